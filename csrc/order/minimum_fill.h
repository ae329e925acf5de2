/* A fill-reducing order for a symmetric pattern, as a tree of supernodes of variables. */
#ifndef GBI_MINIMUM_FILL_H
#define GBI_MINIMUM_FILL_H

#include "../base/lists.h"
#include "../base/pool.h"
#include "../base/sparse.h"

/* A variable, or the element that its elimination leaves: the clique of its neighbours. */
typedef struct {
    int start, len; /* its list: a variable's elements and then its variables, or an element's variables */
    int elements;   /* how many of a variable's list are elements */
    int weight; /* the variables that it stands for, negated in the newest element; 0 if it is no variable */
    int degree; /* the weight of an element's list; for a variable, a bound on that of its neighbours */
    unsigned hash;
    long long mark; /* 0 for an element that another has absorbed */
} Vertex;

/* About the variables in the list of a variable, which are pruned only now and then if they are many. */
typedef struct {
    int end;    /* of the room for the whole list */
    int weight; /* theirs when they were last pruned */
    int met;    /* the variables of the elements that it has joined since */
} Backlog;

/* Variables that are eliminated together. */
typedef struct {
    int leader;         /* the first of them; `follower` chains the others */
    int pivots, border; /* their number, and that of the later variables that they meet */
    int parent;         /* a later supernode that meets all of those, or -1 */
} Supernode;

typedef struct {
    int n;
    Vertex *vertex;
    Pool lists;
    Supernode *supernode; /* in the order of elimination */
    int supernodes;
    int *follower; /* by variable: the next of its supernode, or -1 */

    /* Scratch. */
    int *last_follower, *bucket, *next_in_bucket;
    Backlog *backlog;
    Neighbours *by_score;
    int least_score, remaining;
    long long stamp;
    Arena arena;
} Ordering;

/* Of L, in the columns of the supernode. */
static inline long long supernode_entries(Supernode supernode)
{
    return supernode.pivots * (supernode.border + supernode.pivots / 2LL);
}

/* Makes room for n vertices. The caller then gives each its start, len and weight, which is 1, or 0 to leave
 * it out. A list names each neighbour once, and the lists lie in the order of their vertices. */
gb_status gbi_ordering_reset(Memory *memory, Ordering *ordering, int n);
/* Then these two make the supernodes: one call of the second for each, until no variable remains. */
void gbi_ordering_start(Ordering *ordering);
gb_status gbi_ordering_step(Memory *memory, Ordering *ordering);

#endif
