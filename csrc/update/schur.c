/* The two half solves of a border give v and f - R v, and w and g - S'w. Then w joins R, v joins S, and C
 * gains the column f - R v, the row g - S'w and the corner h - w'v. Each border is scaled to size one, so
 * that the pivots of C can be compared whatever the units of A. */
#include "schur.h"

#include <string.h>

#include "../base/kernels.h"
#include "../lu/triangle.h"
#include "checkpoint.h"
#include "estimate.h"
#include "extend.h"

static void lay_out(Arena *arena, void *owner)
{
    Schur *schur = owner;
    size_t stride = (size_t)schur->c.stride;
    CARVE(arena, schur->c.f, stride * stride);
    CARVE(arena, schur->c.u, stride * stride);
    CARVE(arena, schur->solved[GB_NOTRANS], stride);
    CARVE(arena, schur->solved[GB_TRANS], stride);
    CARVE(arena, schur->column, stride);
    CARVE(arena, schur->row, stride);
    CARVE(arena, schur->scratch, stride);
}

gb_status gbi_schur_copy(Memory *memory, Schur *copy, const Schur *schur, int stride)
{
    Schur made = {.c = {.stride = stride, .n = schur->c.n}};
    TRY(gbi_arena_lay_out(memory, &made.arena, lay_out, &made));
    gbi_small_assign(&made.c, &schur->c);
    *copy = made;
    return GB_OK;
}

static gb_status reserve_border(Basis *basis)
{
    Schur old = basis->schur;
    if (old.c.n < old.c.stride)
        return GB_OK;
    TRY(gbi_schur_copy(basis->memory, &basis->schur, &old,
                       old.c.stride ? 2 * old.c.stride + 4 : FIRST_STRIDE));
    gbi_arena_release(basis->memory, &old.arena);
    basis_forget(basis);
    return GB_OK;
}

/* One side of the border: v or w, and its entries in C. */
typedef struct {
    Sparse outer;
    Scalar *inner;
    double size;  /* the largest entry of both */
    double reach; /* the same after the solve with C */
    Scalar probe; /* the product of the outer part with the probe of the triangle that it joins */
    double whole; /* about the largest entry of the whole solution */
    Scalar scale;
} Edge;

static Edge solve_edge(Basis *basis, gb_trans trans, Sparse b, Scalar *inner)
{
    const HalfSolve *half = gbi_basis_half_solve(basis, trans, b);
    int first = first_border(basis), len = half->len, order = basis->schur.c.n;
    memset(inner, 0, (size_t)order * sizeof *inner);
    for (; len > 0 && half->node[len - 1] >= first; len--)
        inner[half->node[len - 1] - first] = half->value[len - 1];
    double size = gbi_largest(half->len, half->value);
    double reach = larger(gbi_largest(order, basis->schur.solved[trans]), size);
    const Scalar *probe = route_of(&basis->lu, trans).backward->probe;
    Sparse outer = {len, half->node, half->value};
    Scalar along = gather_dot(outer, probe);
    Scalar whole = at_least(along + gbi_dot(order, basis->schur.solved[trans], probe + first), reach);
    return (Edge){outer, inner, size, reach, along, size_of(whole), size > 0.0 ? 1.0 / size : 1.0};
}

static void remove_owner(Side *side, int owner, int n, int size)
{
    side->owner[side->node[owner]] = -1;
    memmove(side->node + owner, side->node + owner + 1, (size_t)(n - 1 - owner) * sizeof *side->node);
    memmove(side->scale + owner, side->scale + owner + 1, (size_t)(n - 1 - owner) * sizeof *side->scale);
    for (int node = 0; node < size; node++)
        side->owner[node] -= side->owner[node] > owner;
}

static void move_owner(Side *side, int owner, int node, Scalar scale)
{
    side->owner[side->node[owner]] = -1;
    side_assign(side, owner, node, scale);
}

static void assign_owners(Lu *lu, const Change *change, Scalar row_scale, Scalar column_scale)
{
    int node = lu->size++;
    lu->rows.owner[node] = lu->columns.owner[node] = -1;
    switch (change->kind) {
    case REPLACE_COLUMN:
        move_owner(&lu->columns, change->j, node, column_scale);
        break;
    case REPLACE_ROW:
        move_owner(&lu->rows, change->i, node, row_scale);
        break;
    case APPEND:
        side_assign(&lu->rows, lu->n, node, row_scale);
        side_assign(&lu->columns, lu->n++, node, column_scale);
        break;
    case DELETE:
        remove_owner(&lu->rows, change->i, lu->n, lu->size);
        remove_owner(&lu->columns, change->j, lu->n--, lu->size);
        break;
    case RANK_ONE:
        break;
    }
}

/* The largest entry of q when the columns of the factors have size one. */
static double size_of_row(const Lu *lu, Sparse q)
{
    double size = 0.0;
    for (int t = 0; t < q.len; t++) {
        int j = q.index[t];
        size =
            larger(size_of(q.value[t] * lu->columns.scale[j]) / lu->column_size[lu->columns.node[j]], size);
    }
    return size;
}

static void add_edges(Lu *lu, const Edge *row, const Edge *column)
{
    double sign = random_term(lu->size);
    lu->column_size[lu->size] = larger(column->size * size_of(column->scale), 1.0);
    gbi_triangle_add(lu, &lu->L, row->outer, row->scale, sign - row->scale * row->probe);
    gbi_triangle_add(lu, &lu->Ut, column->outer, column->scale,
                     sign * lu->column_size[lu->size] - column->scale * column->probe);
}

static void expand_complement(Schur *schur, const Edge *row, const Edge *column, Scalar corner, bool givens)
{
    for (int k = 0; k < schur->c.n; k++) {
        row->inner[k] *= row->scale;
        column->inner[k] *= column->scale;
    }
    gbi_small_expand(&schur->c, column->inner, row->inner, corner * row->scale * column->scale);
    gbi_small_restore(&schur->c, givens, 0.0);
}

gb_status gbi_schur_update(Basis *basis, const Change *change, bool givens, bool regular, Verdict *verdict)
{
    Lu *lu = &basis->lu;
    Schur *schur = &basis->schur;
    *verdict = UPDATE_FULL;
    if (lu->size == lu->capacity || schur->c.n == MOST_BORDERS)
        return GB_OK;
    TRY(reserve_border(basis));
    double condition = condition_of(lu), row_size = size_of_row(lu, change->row);
    Edge column = solve_edge(basis, GB_NOTRANS, change->column, schur->column);
    Edge row = solve_edge(basis, GB_TRANS, change->row, schur->row);
    Scalar corner = change->corner - basis_dot(basis, row.outer, column.outer), pivot = corner;
    for (int k = 0; k < schur->c.n; k++)
        pivot -= row.inner[k] * schur->solved[GB_NOTRANS][k];
    double given = size_of(change->corner), gained = row.whole / size_of(pivot) * column.whole;
    bool plain = change->kind == APPEND && schur->c.n == 0 && row.size <= PLAIN_AMPLIFICATION * row_size;
    if (plain) { /* scaled as a factorization would, since a size taken from the row before would drift */
        row.scale = lu->scaling == UNSCALED
                        ? 1.0
                        : 1.0 / larger(gbi_largest(change->row.len, change->row.value), given);
        column.scale = 1.0 / (pivot * row.scale);
    } else if (column.size == 0.0) {
        column.scale = 1.0 / (given * row.scale);
    } else if (given > row.size * column.size) {
        row.scale = column.size / given;
    }
    *verdict = UPDATE_SMALL_PIVOT;
    bool suspect = !(size_of(pivot) > SMALL_PIVOT * larger(row.reach * column.reach, given)) ||
                   may_be_singular(lu, gained);
    if ((suspect && !regular) || !isnormal(size_of(pivot * row.scale)) || !isnormal(size_of(row.scale)) ||
        !isnormal(size_of(column.scale)))
        return GB_OK;
    *verdict = UPDATE_UNSTABLE;
    if (!regular && row.size > LARGE_AMPLIFICATION * row_size)
        return GB_OK;

    TRY(gbi_lu_reserve_node(basis->memory, lu, row.outer.len, column.outer.len));
    TRY(gbi_checkpoint_reserve(basis));
    gbi_checkpoint_log(basis, change);
    if (!plain) {
        expand_complement(schur, &row, &column, corner, givens);
        lu->upkeep += (40.0 + 0.5 * schur->c.n) * schur->c.n;
    }
    add_edges(lu, &row, &column);
    lu->condition = larger(gained, condition);
    lu->risk = INFINITY; /* the amplifications of several borders compound in ways that have no cheap bound */
    assign_owners(lu, change, row.scale, column.scale);
    basis_forget(basis);
    *verdict = UPDATE_DONE;
    return GB_OK;
}
