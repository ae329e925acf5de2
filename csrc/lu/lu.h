/* The factors, stored in pivot order.
 *
 *     R A C = L U,    R and C diagonal,    L unit lower and U unit upper triangular
 *
 * A place in pivot order is a node. R equilibrates the rows; C holds the reciprocals of the pivots. The
 * factorization makes the first `base` nodes. Each update adds one more, with a row of L and a column of U,
 * so an updated factorization is still two triangles, and one set of solves serves all settings.
 *
 * U is stored as the lower triangle Ut = U', so that both are treated alike: the rows of Ut are the columns
 * of U. A triangle keeps each entry twice, by columns and by rows, once something needs more than a solve
 * with A. Until then, the factors of fronts are only panels. */
#ifndef GBI_LU_H
#define GBI_LU_H

#include "front_panels.h"

/* How the rows, or the columns, of A meet the nodes. */
typedef struct {
    int *node;     /* by row or column */
    Scalar *scale; /* by row or column: the diagonal of R or C */
    int *owner;    /* by node: its row or column, or -1 if it has none */
} Side;

typedef struct {
    Packed columns, rows; /* entries between base nodes, outside the dense block */
    Vectors added_rows;   /* the rows of later nodes; shares the spans of `rows` */
    Chains added_columns; /* the same entries by columns */
    Scalar *probe;        /* by node: see estimate.h */
} Triangle;

/* The last `order` base nodes, with L and U between them in one matrix, by columns. */
typedef struct {
    int order;
    size_t ld;
    Scalar *entry;
    Arena arena;
} DenseBlock;

/* How R was chosen. */
typedef enum { UNSCALED, SCALED_BY_ROWS, SCALED_WITH_COLUMNS, SCALED_BY_MATCHING } ScaleKind;

typedef struct {
    int n; /* the order of A */
    int base, size, capacity;
    int twins; /* base nodes beyond the pivots; see block_form.h */
    Side rows, columns;
    Triangle L, Ut;
    DenseBlock block;
    FrontPanels panels; /* serve dense solves, until an update changes the base nodes */
    bool only_panels;   /* the triangles are yet to be unpacked from them */
    bool has_rows;
    unsigned layout; /* the number of the refactorization plan whose pattern it has, or 0 */

    /* Nodes whose row and column a Forrest-Tomlin update took out of U. Entries of other vectors may still
     * reach them; what they collect there is discarded. */
    bool *retired;
    int *retired_list, retired_count;
    double *column_size; /* by node: the largest entry of its column of U, the diagonal included */
    double condition;    /* see estimate.h; 0 until the probes are made */

    ScaleKind scaling;
    int blocks;      /* diagonal blocks */
    double growth;   /* the largest entry that elimination made, over the largest that its column had */
    double risk;     /* the same or more: how far the factors or an update may enlarge rounding errors */
    bool triangular; /* the factorization found only singletons, and no update followed */
    int longest;     /* about the most terms that a sum in a solve can have */
    /* What the first and the last step of refinement left of a random error; see regularity.c. */
    double trial_error, contraction;
    double cost;   /* of the factorization, in about a cycle each */
    double upkeep; /* what updates have added to the cost of solves since */

    Arena arena;
    Arena update_arena; /* spans of added_columns, and retired nodes; set up by the first update */
} Lu;

/* Empty factors for `base` nodes and some updates, in the old storage where it fits. */
gb_status gbi_lu_reset(Memory *memory, Lu *lu, int n, int base);
/* Makes factors that have only the columns of L and of U ready for solves with A. */
void gbi_lu_survey(Lu *lu);
/* Makes those columns from the panels, unless they are there. */
gb_status gbi_lu_unpack(Memory *memory, Lu *lu);
/* Adds the rows of both, unless they are there. Everything else needs them. */
gb_status gbi_lu_add_rows(Memory *memory, Lu *lu);
/* Drops the rows and the slices, which have to follow new values in the columns. */
void gbi_lu_drop_copies(Lu *lu);
/* Makes slices of the triangles that have had many full sweeps. */
gb_status gbi_lu_slice(Memory *memory, Lu *lu);
/* Sets up update_arena, for factors without updates. */
gb_status gbi_lu_prepare_updates(Memory *memory, Lu *lu);
gb_status gbi_dense_block_reserve(Memory *memory, DenseBlock *block, int rows, int columns);
/* On failure the copy must still be released. */
gb_status gbi_lu_copy(Memory *memory, Lu *copy, const Lu *lu);
void gbi_lu_release(Memory *memory, Lu *lu);
long long gbi_lu_nonzeros(const Lu *lu);

/* Each column of a dense block has at least three rows to spare, so that kernels can work on four at a time.
 */
static inline size_t dense_ld(int rows)
{
    size_t ld = (size_t)(rows + 6) / 4 * 4;
    return ld % 64 == 0 ? ld + 4 : ld; /* or the columns would compete for the same cache lines */
}

/* What a sweep through one of its triangles runs over. */
static inline Packed *packed_of(Lu *lu, bool upper, bool forward)
{
    Triangle *triangle = upper ? &lu->Ut : &lu->L;
    return forward ? &triangle->columns : &triangle->rows;
}

static inline void side_assign(Side *side, int owner, int node, Scalar scale)
{
    side->node[owner] = node;
    side->scale[owner] = scale;
    side->owner[node] = owner;
}

/* The column of the pivot in row i of factors without updates. In block triangular form the two have twin
 * nodes, of which the row's ends its column of U with the column's. */
static inline int pivot_column(const Lu *lu, int i)
{
    int node = lu->rows.node[i];
    if (lu->columns.owner[node] < 0) {
        Sparse v = vector_of(&lu->Ut.rows.vectors, node);
        node = v.index[v.len - 1];
    }
    return lu->columns.owner[node];
}

/* How much slower scattered work gets as the nodes outgrow the caches. */
static inline double cache_penalty(int nodes)
{
    return 1.0 + smaller(nodes / 25000.0, 3.0);
}

static inline int block_start(const Lu *lu)
{
    return lu->base - lu->block.order;
}

#endif
