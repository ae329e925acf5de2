/* Greedy elimination on the quotient graph, with approximate degrees (Amestoy, Davis and Duff 1996). The next
 * variable is the one with the least estimate of new fill for each pivot (Rothberg and Eisenstat 1998). */
#include "minimum_fill.h"

#include <stdlib.h>

/* Scores that differ by less than a few percent count as equal. */
enum { SCORES_PER_DOUBLING = 32, SCORES = 56 * SCORES_PER_DOUBLING };

/* A longer list of variables is pruned only once new elements could have covered one in so many of them.
 * Otherwise a hub would cost its whole list for each neighbour. */
enum { SHORT_LIST = 16, STALE_SHARE = 3 };

static int bucket_count(int n)
{
    return 1 << highest_bit((uint64_t)n | 1);
}

static void lay_out(Arena *arena, void *owner)
{
    Ordering *o = owner;
    CARVE(arena, o->vertex, o->n);
    CARVE(arena, o->supernode, o->n);
    CARVE(arena, o->follower, o->n);
    CARVE(arena, o->last_follower, o->n);
    CARVE(arena, o->bucket, bucket_count(o->n));
    CARVE(arena, o->next_in_bucket, o->n);
    CARVE(arena, o->backlog, o->n);
    CARVE(arena, o->by_score, o->n + SCORES);
}

gb_status gbi_ordering_reset(Memory *memory, Ordering *o, int n)
{
    o->n = n;
    o->supernodes = o->lists.size = 0;
    return gbi_arena_lay_out(memory, &o->arena, lay_out, o);
}

/* A binary logarithm of 1 <= x < 2^64 with 23 bits after the point, linear between the powers of two. */
static int logarithm(float x)
{
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits - (127 << 23);
}

/* The score is the logarithm of twice the fill over the root of the weight. clique is the weight of the
 * neighbours that are known to meet each other already. */
GBI_INLINE void enlist(Ordering *o, int i, int clique)
{
    const Vertex *v = &o->vertex[i];
    float fill = (float)(v->degree - clique) * (float)(v->degree + clique - 1);
    int score = max_int(logarithm(fill + 1.0f) - logarithm((float)v->weight) / 2, 0) /
                ((1 << 23) / SCORES_PER_DOUBLING);
    list_insert(o->by_score, i, o->n + score);
    o->least_score = min_int(score, o->least_score);
}

void gbi_ordering_start(Ordering *o)
{
    o->least_score = SCORES;
    o->remaining = 0;
    o->stamp = 2;
    for (int head = o->n; head < o->n + SCORES; head++)
        o->by_score[head] = (Neighbours){head, head};
    for (int k = 0; k < bucket_count(o->n); k++)
        o->bucket[k] = -1;
    for (int i = o->n - 1, end = o->lists.size; i >= 0; i--) {
        Vertex *v = &o->vertex[i];
        *v = (Vertex){v->start, v->len, .weight = v->weight, .degree = v->len, .mark = 1};
        o->follower[i] = -1;
        o->last_follower[i] = i;
        o->remaining += v->weight;
        if (v->weight == 0)
            continue;
        enlist(o, i, 0);
        if (v->len > SHORT_LIST)
            o->backlog[i] = (Backlog){end, v->len, 0};
        end = v->start;
    }
}

static int take_best(Ordering *o)
{
    while (o->by_score[o->n + o->least_score].next >= o->n)
        o->least_score++;
    int p = o->by_score[o->n + o->least_score].next;
    list_remove(o->by_score, p);
    return p;
}

/* An element keeps the number of its supernode where a variable counts its elements. */
static void absorb(Ordering *o, Vertex *element)
{
    element->mark = 0;
    o->supernode[element->elements].parent = o->supernodes;
}

/* Variable j goes wherever i goes from now on. */
static void follow(Ordering *o, int i, int j)
{
    o->follower[o->last_follower[i]] = j;
    o->last_follower[i] = o->last_follower[j];
    o->vertex[j].weight = 0;
}

/* Appends those of the given variables to the newest element that it does not have yet. */
GBI_INLINE int include(Ordering *o, const int *variables, int count, int *element, int len)
{
    for (int k = 0; k < count; k++) {
        Vertex *v = &o->vertex[variables[k]];
        element[len] = variables[k];
        len += v->weight > 0;
        v->weight = -abs(v->weight);
    }
    return len;
}

/* Lists the neighbours of p at the end of the pool, and absorbs its elements. Returns their number. */
static int form_element(Ordering *o, const Vertex *p)
{
    const int *list = o->lists.index + p->start;
    int *element = o->lists.index + o->lists.size, len = 0;
    for (int k = 0; k < p->elements; k++) {
        Vertex *old = &o->vertex[list[k]];
        len = include(o, o->lists.index + old->start, old->len, element, len);
        absorb(o, old);
    }
    return include(o, list + p->elements, p->len - p->elements, element, len);
}

/* Sets the mark of each element that meets the new one to stamp plus the weight of its other variables. */
static void measure_elements(Ordering *o, const int *element, int len)
{
    long long stamp = o->stamp;
    for (int t = 0; t < len; t++) {
        const Vertex v = o->vertex[element[t]];
        list_remove(o->by_score, element[t]);
        for (const int *e = o->lists.index + v.start, *end = e + v.elements; e < end; e++) {
            Vertex *other = &o->vertex[*e];
            long long mark = other->mark >= stamp ? other->mark : stamp + other->degree;
            other->mark = other->mark != 0 ? mark + v.weight : 0;
        }
    }
}

/* Takes what element p covers out of the list of its variable i, and puts p in. Returns false if nothing else
 * is left. There is room, since i met p directly or through an element that is now absorbed. */
static bool prune(Ordering *o, int i, int p, int found)
{
    Vertex *v = &o->vertex[i];
    int *list = o->lists.index + v->start, len = 0;
    long long outside = 0;
    unsigned hash = 0;
    for (int k = 0; k < v->elements; k++) {
        int e = list[len] = list[k];
        Vertex *other = &o->vertex[e];
        if (other->mark == o->stamp)
            absorb(o, other);
        if (other->mark != 0) {
            outside += other->mark - o->stamp;
            hash += (unsigned)e;
            len++;
        }
    }
    int elements = len, variables = v->len - v->elements;
    Backlog *backlog = variables > SHORT_LIST ? &o->backlog[i] : NULL;
    if (backlog && (backlog->met += found) * (long long)STALE_SHARE < variables &&
        v->start + elements + variables < backlog->end) {
        for (int k = 0; k < min_int(v->elements - elements, variables); k++)
            list[elements + k] = list[v->len - 1 - k];
        outside += backlog->weight;
        hash = (unsigned)i * 2654435761u;
        len += variables;
    } else {
        int of_variables = 0;
        for (int k = v->elements; k < v->len; k++) {
            int j = list[len] = list[k], weight = o->vertex[j].weight;
            if (weight > 0) {
                of_variables += weight;
                hash += (unsigned)j;
                len++;
            }
        }
        outside += of_variables;
        if (backlog)
            backlog->weight = of_variables, backlog->met = 0;
    }
    list[len] = list[elements];
    list[elements] = p;
    v->len = len + 1;
    v->elements = elements + 1;
    v->degree = outside < v->degree ? (int)outside : v->degree;
    v->hash = hash;
    return len > 0;
}

static bool same_list(Ordering *o, const Vertex *v, const Vertex *w)
{
    if (v->hash != w->hash || v->len != w->len || v->elements != w->elements)
        return false;
    const int *index = o->lists.index;
    o->stamp++;
    for (int k = v->start; k < v->start + v->len; k++)
        o->vertex[index[k]].mark = o->stamp;
    for (int k = w->start; k < w->start + w->len; k++)
        if (o->vertex[index[k]].mark != o->stamp)
            return false;
    return true;
}

/* Merges the variables of the new element that have the same neighbours. */
static void merge_alike(Ordering *o, const int *element, int len)
{
    unsigned mask = (unsigned)min_int(bucket_count(o->n), 4 * bucket_count(len)) - 1;
    for (int t = 0; t < len; t++) {
        int j = element[t], *bucket = &o->bucket[o->vertex[j].hash & mask], i = *bucket;
        while (i >= 0 && !same_list(o, &o->vertex[i], &o->vertex[j]))
            i = o->next_in_bucket[i];
        if (i < 0) {
            o->next_in_bucket[j] = *bucket;
            *bucket = j;
        } else {
            o->vertex[i].weight += o->vertex[j].weight;
            follow(o, i, j);
        }
    }
    for (int t = 0; t < len; t++)
        o->bucket[o->vertex[element[t]].hash & mask] = -1;
}

/* Returns the element's variables to the lists by score, and drops the merged ones. Returns how many stay. */
static int score_variables(Ordering *o, int *element, int len, int border)
{
    int kept = 0;
    for (int t = 0; t < len; t++) {
        Vertex *v = &o->vertex[element[t]];
        if (v->weight == 0)
            continue;
        v->weight = -v->weight;
        v->degree = min_int(v->degree + border, o->remaining) - v->weight;
        enlist(o, element[kept++] = element[t], border - v->weight);
    }
    return kept;
}

gb_status gbi_ordering_step(Memory *memory, Ordering *o)
{
    int p = take_best(o);
    Vertex *pivot = &o->vertex[p];
    TRY(pool_reserve(memory, &o->lists, POOL_PATTERN, pivot->degree));
    Supernode supernode = {p, pivot->weight, 0, -1};
    pivot->weight = 0;
    int *element = o->lists.index + o->lists.size, found = form_element(o, pivot), len = 0;
    measure_elements(o, element, found);
    for (int t = 0; t < found; t++) {
        int i = element[len] = element[t];
        if (prune(o, i, p, found)) {
            supernode.border -= o->vertex[i].weight;
            len++;
        } else {
            supernode.pivots -= o->vertex[i].weight;
            follow(o, p, i);
        }
    }
    o->remaining -= supernode.pivots;
    o->stamp += o->n;
    merge_alike(o, element, len);
    o->stamp++;
    len = score_variables(o, element, len, supernode.border);
    *pivot = (Vertex){o->lists.size, len, .elements = o->supernodes, .degree = supernode.border, .mark = 1};
    o->lists.size += len;
    o->supernode[o->supernodes++] = supernode;
    return GB_OK;
}
