/* Iterative refinement for A x = 0 multiplies x by G = I - inv(L U) A. If A is regular and the factors are
 * sound, that takes a random x to zero in a step or two. If A is singular, G keeps a null vector, and the
 * steps converge to it, although no pivot need be small. With y the same for A', A counts as singular if
 *
 *     |y'A x| <= CANCELLED |y|' |A| |x|,
 *
 * since changing the last bits of its entries could then make it so. Neither this nor the eigenvalues of G
 * depend on how rows and columns are scaled. Singletons involve no arithmetic, so only the nucleus is tried.
 */
#include "regularity.h"

#include <string.h>

#include "../base/dense_solve.h"
#include "../base/kernels.h"
#include "../base/vectors.h"

/* By node. A connected part of the matrix sums up at its root. */
typedef struct {
    Terms row;            /* (A x)(i) */
    double column_weight; /* |x(j)| (|A|' |y|)(j) */
    double column_miss;   /* |x(j) (A'y)(j)|; at a root, the sum of those */
    int parent;
    Terms product; /* y'A x */
    double size;   /* |y|' |A| |x| */
    int heaviest_row, heaviest_column;
} Node;

typedef struct {
    Elimination *e;
    int first, end; /* the nodes that are tried */
    Scalar *x, *y, *work;
    Node *node; /* only in the search for null vectors */
    bool searching, noisy;
} Trial;

static void lay_out_trial(Arena *arena, void *owner)
{
    Trial *trial = owner;
    int n = trial->e->a.n;
    CARVE(arena, trial->x, n);
    CARVE(arena, trial->work, n);
    CARVE(arena, trial->y, trial->searching ? n : 0);
    CARVE(arena, trial->node, trial->searching ? n : 0);
}

static Sparse column_at(const Trial *trial, int node)
{
    return column_of(&trial->e->a, trial->e->lu->columns.owner[node]);
}

static Scalar reciprocal_pivot(const Lu *lu, int node)
{
    return lu->columns.scale[lu->columns.owner[node]];
}

GBI_INLINE void stream_vectors(const Vectors *vectors, int first, int end, bool forward, Scalar *x)
{
    int from = vectors->span[first].start, to = vectors->span[end - 1].start + vectors->span[end - 1].len;
    stream(&vectors->pool, forward ? from : to - 1, forward ? to : from - 1, forward ? 1 : -1, x);
}

/* The next of a sequence of numbers that differ from 1 by up to NOISE. */
GBI_INLINE double with_noise(uint32_t *seed)
{
    *seed = *seed * 1664525u + 1013904223u;
    return (1.0 - NOISE) + (double)(*seed >> 1) * (NOISE * 0x1p-30);
}

/* w += A x, by nodes. x is zero outside those that are tried. */
GBI_INLINE void multiply(const Trial *trial, const Scalar *x, bool noisy, Scalar *restrict w)
{
    const Columns a = trial->e->a;
    const int *row_node = trial->e->lu->rows.node, *column_node = trial->e->lu->columns.node;
    uint32_t seed = 0;
    if (a.source && 2 * (trial->end - trial->first) > a.n) {
        for (int k = 0; k < a.nonzeros; k++)
            w[row_node[a.index[k]]] +=
                a.value[k] * x[column_node[a.source[k] - 1]] * (noisy ? with_noise(&seed) : 1.0);
        return;
    }
    for (int k = trial->first; k < trial->end; k++) {
        Sparse column = column_at(trial, k);
        for (int t = 0; t < column.len; t++)
            w[row_node[column.index[t]]] += column.value[t] * x[k] * (noisy ? with_noise(&seed) : 1.0);
    }
}

/* x := G x */
static void refine(const Trial *trial, Scalar *x)
{
    const Lu *lu = trial->e->lu;
    int first = trial->first, end = trial->end, block = min_int(block_start(lu), end);
    Scalar *w = memset(trial->work, 0, (size_t)lu->n * sizeof *w);
    if (trial->noisy)
        multiply(trial, x, true, w);
    else
        multiply(trial, x, false, w);
    bool by_panels = lu->panels.count > 0 && end == lu->n;
    if (by_panels)
        gbi_panels_forward(&lu->panels, false, w);
    else
        stream_vectors(&lu->L.columns.vectors, first, end, true, w);
    gbi_dense_lower(end - block, lu->block.entry, lu->block.ld, true, w + block);
    gbi_dense_upper(end - block, lu->block.entry, lu->block.ld, w + block);
    if (by_panels)
        gbi_panels_backward(&lu->panels, false, w);
    else
        stream_vectors(&lu->Ut.rows.vectors, first, end, false, w);
    for (int k = first; k < end; k++)
        x[k] -= w[k] * reciprocal_pivot(lu, k);
}

/* The same with A' and its factors. y is zero outside the nodes that are tried. */
static void refine_transposed(const Trial *trial, Scalar *y)
{
    const Lu *lu = trial->e->lu;
    int first = trial->first, end = trial->end, block = min_int(block_start(lu), end);
    Scalar *w = memset(trial->work, 0, (size_t)lu->n * sizeof *w);
    for (int k = first; k < end; k++)
        w[k] = total(terms_of(column_at(trial, k), y, lu->rows.node)) * reciprocal_pivot(lu, k) -
               gather_dot(vector_of(&lu->Ut.rows.vectors, k), w);
    gbi_dense_upper_transposed(end - block, lu->block.entry, lu->block.ld, w + block);
    gbi_dense_lower_transposed(end - block, lu->block.entry, lu->block.ld, true, w + block);
    for (int k = end - 1; k >= first; k--) {
        w[k] -= gather_dot(vector_of(&lu->L.columns.vectors, k), w);
        y[k] -= w[k];
    }
}

static void start_at_random(const Trial *trial, Scalar *x)
{
    memset(x, 0, (size_t)trial->e->a.n * sizeof *x);
    fill_random(trial->end - trial->first, x + trial->first);
}

/* An overflow gives infinity. */
static double largest_tried(const Trial *trial, const Scalar *x)
{
    return gbi_range(trial->end - trial->first, x + trial->first).largest;
}

static void divide_by(const Trial *trial, Scalar *x, double largest)
{
    double reciprocal = 1.0 / larger(largest, DBL_MIN);
    for (int k = trial->first; k < trial->end; k++)
        x[k] *= reciprocal;
}

/* Divides x by its largest entry, unless it has overflowed. */
static bool normalize(const Trial *trial, Scalar *x)
{
    double largest = largest_tried(trial, x);
    divide_by(trial, x, largest);
    return largest < INFINITY;
}

static gb_status pay_for_step(Elimination *e)
{
    return spend(e, 2.0 * (double)gbi_lu_nonzeros(e->lu));
}

gb_status gbi_try_factors(Elimination *e, int rank, bool noisy)
{
    Trial trial = {.e = e, .first = e->singletons, .end = rank, .noisy = noisy};
    Lu *lu = e->lu;
    lu->trial_error = lu->contraction = 0.0;
    if (trial.first >= trial.end)
        return GB_OK;
    TRY(gbi_arena_lay_out(e->memory, &e->arena, lay_out_trial, &trial));
    start_at_random(&trial, trial.x);
    double left = 1.0;
    for (int step = 0;; step++) {
        TRY(pay_for_step(e));
        refine(&trial, trial.x);
        left *= lu->contraction = largest_tried(&trial, trial.x);
        if (step == 0)
            lu->trial_error = left;
        if (left <= VANISHED || left == INFINITY ||
            (step >= TRANSIENT_STEPS && lu->contraction > SOUND_CONTRACTION))
            return GB_OK;
        divide_by(&trial, trial.x, lu->contraction);
    }
}

static int root_of(Node *node, int k)
{
    while (node[k].parent != k)
        k = node[k].parent = node[node[k].parent].parent;
    return k;
}

static double row_weight(const Trial *trial, int k)
{
    return size_of(trial->y[k]) * trial->node[k].row.size;
}

/* Evaluates y'A x on each connected part by itself, so that one factorization serves them all. Returns
 * the whole of |y|' |A| |x|. */
static double weigh_parts(const Trial *trial)
{
    Node *node = trial->node;
    for (int k = trial->first; k < trial->end; k++)
        node[k] = (Node){.parent = k, .heaviest_row = k, .heaviest_column = k};
    for (int k = trial->first; k < trial->end; k++) {
        Sparse column = column_at(trial, k);
        Terms terms = {0.0, 0.0, 0.0};
        for (int t = 0; t < column.len; t++) {
            int i = trial->e->lu->rows.node[column.index[t]];
            if (i < trial->first || i >= trial->end)
                continue;
            Scalar term = column.value[t] * trial->x[k];
            add_term(&node[i].row, term);
            add_term(&terms, trial->y[i] * term);
            int root = root_of(node, k);
            node[root_of(node, i)].parent = root;
        }
        node[k].column_weight = terms.size;
        node[k].column_miss = size_of(total(terms));
    }
    double size = 0.0;
    for (int k = trial->first; k < trial->end; k++) {
        size += node[k].column_weight;
        Node *root = &node[root_of(node, k)];
        add_term(&root->product, trial->y[k] * total(node[k].row));
        root->size += node[k].column_weight;
        root->column_miss += root != &node[k] ? node[k].column_miss : 0.0;
        if (row_weight(trial, k) > row_weight(trial, root->heaviest_row))
            root->heaviest_row = k;
        if (node[k].column_weight > node[root->heaviest_column].column_weight)
            root->heaviest_column = k;
    }
    return size;
}

/* Without the row and the column that weigh most in y'A x, a part is as far from singular as it can be. */
static void list_singular_parts(const Trial *trial, Pool *dependent)
{
    const Lu *lu = trial->e->lu;
    for (const Node *part = trial->node + trial->first; part < trial->node + trial->end; part++)
        if (isnormal(DBL_EPSILON * part->size) && size_of(total(part->product)) <= CANCELLED * part->size &&
            larger(part->product.size, part->column_miss) <= NEARLY_NULL * part->size)
            pool_push(dependent, lu->columns.owner[part->heaviest_column], lu->rows.owner[part->heaviest_row],
                      0.0);
}

gb_status gbi_find_null_vectors(Elimination *e, int rank, Pool *dependent)
{
    Trial *trial = &(Trial){.e = e, .first = e->singletons, .end = rank, .searching = true};
    TRY(gbi_lu_unpack(e->memory, e->lu));
    TRY(gbi_arena_lay_out(e->memory, &e->arena, lay_out_trial, trial));
    TRY(pool_reserve(e->memory, dependent, POOL_SOURCES, trial->end - trial->first));
    start_at_random(trial, trial->x);
    start_at_random(trial, trial->y);
    double size = INFINITY;
    for (int step = 0, calm = 0, known = dependent->size;
         step < MOST_STEPS && calm <= TRANSIENT_STEPS && dependent->size == known; step++) {
        TRY(pay_for_step(e));
        refine(trial, trial->x);
        refine_transposed(trial, trial->y);
        if (!normalize(trial, trial->x) || !normalize(trial, trial->y))
            break;
        if (step >= TRANSIENT_STEPS) {
            double before = size;
            size = weigh_parts(trial);
            calm += size >= SETTLED * before;
            list_singular_parts(trial, dependent);
        }
    }
    return GB_OK;
}
