/* Rook pivoting in a dense Schur complement. The steps of a panel are applied together, so the search brings
 * each row and column that it visits up to date by itself. */
#include "../base/kernels.h"
#include "rook.h"

/* S is the Schur complement or its transpose, whichever is tall.
 *
 * Steps `applied` to k - 1 are pending: their columns of L and rows of U lie in place. A dependent row is
 * zero, and a dependent column has been moved beyond q. */
typedef struct {
    Rook *rook;
    Side of_rows;
    int p, q, k, applied;
    size_t ld; /* p rounded up to a multiple of 4 */
    Scalar *S;
    int *row_line, *column_line;
    Scalar *row, *column; /* the last that were brought up to date, from position k on */
} Dense;

static void lay_out_dense(Arena *arena, void *owner)
{
    Dense *dense = owner;
    CARVE(arena, dense->S, (uint_least64_t)dense->ld * (uint_least64_t)dense->q);
    CARVE(arena, dense->row_line, dense->p);
    CARVE(arena, dense->column_line, dense->q);
    CARVE(arena, dense->row, dense->q);
    CARVE(arena, dense->column, dense->p);
}

static Scalar *at(const Dense *dense, int i, int j)
{
    return dense->S + (size_t)i + (size_t)j * dense->ld;
}

static gb_status gather(Dense *dense)
{
    Rook *rook = dense->rook;
    if ((double)dense->p * dense->q > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    TRY(gbi_arena_lay_out(&rook->memory, &rook->dense_arena, lay_out_dense, dense));
    memset(dense->S, 0, dense->ld * (size_t)dense->q * sizeof *dense->S);
    int *position = rook->held_index;
    for (int t = dense->of_rows == ROWS ? 0 : rook->m, i = 0; i < dense->p; t++)
        if (rook->crossing[t].active)
            dense->row_line[position[t] = i++] = t;
    for (int t = dense->of_rows == ROWS ? rook->m : 0, j = 0; j < dense->q; t++) {
        if (!rook->crossing[t].active)
            continue;
        Sparse column = entries_of(rook, t);
        for (int k = 0; k < column.len; k++)
            if (rook->crossing[column.index[k]].active)
                *at(dense, position[column.index[k]], j) += column.value[k];
        dense->column_line[j++] = t;
    }
    gbi_pool_release(&rook->memory, &rook->entries);
    return GB_OK;
}

static Sparse current_column(const Dense *dense, int j)
{
    int k = dense->k, len = dense->p - k;
    memcpy(dense->column + k, at(dense, k, j), (size_t)len * sizeof(Scalar));
    gbi_subtract_columns(len, k - dense->applied, at(dense, k, dense->applied), dense->ld,
                         at(dense, dense->applied, j), dense->column + k);
    return (Sparse){len, dense->row_line + k, dense->column + k};
}

static Sparse current_row(const Dense *dense, int i)
{
    int k = dense->k, len = dense->q - k, pending = k - dense->applied;
    Scalar multipliers[GBI_PANEL];
    for (int step = 0; step < pending; step++)
        multipliers[step] = *at(dense, i, dense->applied + step);
    for (int j = k; j < dense->q; j++)
        dense->row[j] = *at(dense, i, j);
    gbi_subtract_dots(pending, len, at(dense, dense->applied, k), dense->ld, multipliers, dense->row + k);
    return (Sparse){len, dense->column_line + k, dense->row + k};
}

/* The place in v of its largest entry that is at least `least` and not deferred, or -1. */
static int best_entry(const Rook *rook, Sparse v, double least)
{
    int best = -1;
    for (int k = 0; k < v.len; k++) {
        double size = size_of(v.value[k]);
        if (size >= least && size > 0.0 && !is_deferred(rook, v.index[k]))
            best = k, least = size;
    }
    return best;
}

static void swap_lines(Scalar *a, Scalar *b, int count, size_t stride, int *line_a, int *line_b)
{
    for (size_t k = 0; k < (size_t)count * stride; k += stride) {
        Scalar kept = a[k];
        a[k] = b[k];
        b[k] = kept;
    }
    int kept = *line_a;
    *line_a = *line_b;
    *line_b = kept;
}

static void swap_columns(Dense *dense, int a, int b)
{
    int first = dense->applied;
    swap_lines(at(dense, first, a), at(dense, first, b), dense->p - first, 1, &dense->column_line[a],
               &dense->column_line[b]);
}

static void discard(Dense *dense, int t, int i, int j)
{
    gbi_rook_deactivate(dense->rook, t);
    if (t == dense->column_line[j])
        swap_columns(dense, j, --dense->q);
    else
        for (int place = dense->applied; place < dense->q; place++)
            *at(dense, i, place) = 0.0;
}

/* Takes the pivot at (i, j), whose row and column are current. */
static gb_status eliminate(Dense *dense, int i, int j)
{
    Rook *rook = dense->rook;
    int k = dense->k++, first = dense->applied;
    Scalar pivot = dense->column[i];
    swap_columns(dense, k, j);
    swap_lines(at(dense, k, first), at(dense, i, first), dense->q - first, dense->ld, &dense->row_line[k],
               &dense->row_line[i]);
    dense->column[i] = dense->column[k];
    dense->row[j] = dense->row[k];
    Probe of_row, of_column;
    gbi_rook_pivot_probes(rook, dense->row_line[k], dense->column_line[k], pivot, &of_row, &of_column);
    for (i = k + 1; i < dense->p; i++)
        update_probe(rook, dense->row_line[i], *at(dense, i, k) = dense->column[i] / pivot, of_row);
    for (j = k + 1; j < dense->q; j++)
        update_probe(rook, dense->column_line[j], (*at(dense, k, j) = dense->row[j]) / pivot, of_column);
    k++;
    if (k - first == GBI_PANEL && k < dense->p && k < dense->q) {
        gbi_subtract_product((int)dense->ld - k, dense->q - k, GBI_PANEL, at(dense, k, first),
                             at(dense, first, k), at(dense, k, k), dense->ld);
        dense->applied = k;
    }
    TRY(gbi_rook_keep(rook, dense->row_line[k - 1],
                      (Sparse){dense->q - k, dense->column_line + k, dense->row + k}, pivot));
    TRY(gbi_rook_keep(rook, dense->column_line[k - 1],
                      (Sparse){dense->p - k, dense->row_line + k, dense->column + k}, pivot));
    return advance(&rook->progress, 0.25 * (dense->p - k) * (dense->q - k));
}

/* Walks from column j along rows and columns to a rook pivot, and takes it or discards a line. *moved tells
 * whether it did: the way may end at a deferred line. */
static gb_status walk(Dense *dense, int j, bool *moved)
{
    Rook *rook = dense->rook;
    *moved = false;
    if (is_deferred(rook, dense->column_line[j]))
        return GB_OK;
    for (double reached = 0.0;;) {
        TRY(advance(&rook->progress, (double)GBI_PANEL * (dense->p + dense->q - 2 * dense->k)));
        Sparse column = current_column(dense, j);
        double largest = gbi_largest(column.len, column.value);
        if (largest <= rook->drop) {
            *moved = true;
            discard(dense, dense->column_line[j], -1, j);
            return GB_OK;
        }
        int i = dense->k + best_entry(rook, column, ROOK_THRESHOLD * largest);
        if (i < dense->k)
            return GB_OK;
        Sparse row = current_row(dense, i);
        Scalar pivot = dense->column[i];
        double least = ROOK_THRESHOLD * gbi_largest(row.len, row.value);
        /* If the entries have stopped growing, the row and the column disagree by rounding alone. */
        if (size_of(pivot) >= least || size_of(pivot) <= reached) {
            *moved = true;
            int dependent =
                gbi_rook_judge(rook, dense->row_line[i], dense->column_line[j], pivot, row, column);
            if (dependent < 0)
                return eliminate(dense, i, j);
            discard(dense, dependent, i, j);
            return GB_OK;
        }
        reached = size_of(pivot);
        if ((j = dense->k + best_entry(rook, row, least)) < dense->k)
            return GB_OK;
    }
}

gb_status gbi_rook_dense_phase(Rook *rook)
{
    Side longer = rook->active[ROWS] >= rook->active[COLUMNS] ? ROWS : COLUMNS;
    int p = rook->active[longer], q = rook->active[!longer];
    Dense dense = {rook, longer, p, q, .ld = ((size_t)p + 3) / 4 * 4};
    TRY(gather(&dense));
    while (rook->active[ROWS] > 0 && rook->active[COLUMNS] > 0) {
        bool stuck = true, moved;
        for (int j = dense.k; j < dense.q && rook->active[longer] > 0; j = max_int(j + !moved, dense.k)) {
            TRY(walk(&dense, j, &moved));
            stuck &= !moved;
        }
        if (stuck && !gbi_rook_relax(rook))
            break;
    }
    return GB_OK;
}
