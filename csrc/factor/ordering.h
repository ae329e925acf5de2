/* A fill-reducing order for a symmetric pattern, as a tree of groups of variables. */
#ifndef GBI_ORDERING_H
#define GBI_ORDERING_H

#include "../base/pool.h"
#include "../base/sparse.h"
#include "lists.h"

/* A variable, or the element that its elimination leaves: the clique of its neighbours. */
typedef struct {
    int start, len; /* its list: a variable's elements and then its variables, or an element's variables */
    int elements;   /* how many of a variable's list are elements */
    int weight; /* the variables that it stands for, negated in the newest element; 0 if it is no variable */
    int degree; /* the weight of an element's list; for a variable, a bound on that of its neighbours */
    unsigned hash;
    long long mark; /* 0 for an element that another has absorbed */
} Vertex;

/* Variables that are eliminated together. */
typedef struct {
    int leader;         /* the first of them; `follower` chains the others */
    int pivots, border; /* their number, and that of the later variables that they meet */
    int parent;         /* a later group that meets all of those, or -1 */
} Group;

typedef struct {
    int n;
    Vertex *vertex;
    Pool lists;
    Group *group; /* in the order of elimination */
    int groups;
    int *follower; /* by variable: the next of its group, or -1 */

    /* Scratch. */
    int *last_follower, *bucket, *next_in_bucket;
    Neighbours *by_score;
    int least_score, remaining;
    long long stamp;
    Arena arena;
} Ordering;

/* Of L, in the columns of the group. */
static inline long long group_entries(Group group)
{
    return group.pivots * (group.border + group.pivots / 2LL);
}

/* Makes room for n vertices. The caller then gives each its start, len and weight, which is 1, or 0 to leave
 * it out. A list names each neighbour once. */
gb_status gbi_ordering_reset(Memory *memory, Ordering *ordering, int n);
/* Then these two make the groups: one call of the second for each, until no variable remains. */
void gbi_ordering_start(Ordering *ordering);
gb_status gbi_ordering_step(Memory *memory, Ordering *ordering);

#endif
