/* gb_rank and gb_null_space. */
#include "../base/vectors.h"
#include "rook.h"
#include "skeleton.h"

static void lay_out(Arena *arena, void *owner)
{
    Rook *rook = owner;
    int lines = rook->m + rook->n, most_pivots = min_int(rook->m, rook->n);
    CARVE(arena, rook->line, lines);
    CARVE(arena, rook->crossing, lines);
    CARVE(arena, rook->probe, lines);
    CARVE(arena, rook->by_count, lines + max_int(rook->m, rook->n) + 1);
    CARVE(arena, rook->held_index, lines + 1);
    CARVE(arena, rook->held_value, lines + 1);
    CARVE(arena, rook->delay, lines);
    for (Side side = ROWS; side <= COLUMNS; side++) {
        CARVE(arena, rook->pivot[side], most_pivots);
        CARVE(arena, rook->step_start[side], most_pivots + 1);
    }
}

static gb_status check_shape(int m, int n, const int *start)
{
    if (m < 0 || n < 0 || (n > 0 && !start))
        return GB_INVALID;
    if (m > GB_MAX_ORDER || n > GB_MAX_ORDER)
        return GB_TOO_LARGE;
    for (int j = 0; j < n; j++)
        if (start[j] < 0 || start[j + 1] < start[j])
            return GB_INVALID;
    return n > 0 && start[n] - start[0] > GB_MAX_NONZEROS ? GB_TOO_LARGE : GB_OK;
}

/* Readies all but the delays for an elimination. */
static void reset(Rook *rook)
{
    int m = rook->m, n = rook->n;
    for (int t = 0; t < m + n; t++) {
        rook->line[t] = (Line){0};
        rook->crossing[t] = (Crossing){.active = true};
        rook->probe[t] = (Probe){{0}};
    }
    for (int t = 0; t <= m + n + max_int(m, n); t++)
        rook->by_count[t] = (Neighbours){t, t};
    for (Side side = ROWS; side <= COLUMNS; side++) {
        rook->active[side] = side == ROWS ? m : n;
        rook->step_start[side][0] = rook->multipliers[side].size = 0;
    }
    rook->entries.size = rook->rank = rook->admitted_delay = 0;
    rook->weight_limit = FIRST_WEIGHT_LIMIT;
    rook->inverse = (InverseSize){0};
    rook->drop = 0.0;
    rook->abandoned = false;
}

/* rook is zero but for its shape and what it keeps. */
static gb_status factorize(Rook *rook, const int *start, const int *index, const Scalar *value, double tol,
                           const gb_options *options)
{
    int m = rook->m, n = rook->n;
    TRY(check_shape(m, n, start));
    bool empty = n == 0 || start[n] == start[0];
    if (!(tol < 1.0) || (!empty && (!index || !value)))
        return GB_INVALID;
    if (options) {
        if (!options->allocator.reallocate != !options->allocator.release)
            return GB_INVALID;
        rook->memory.allocator = options->allocator;
        rook->progress = (Progress){.interrupt = options->interrupt, .context = options->interrupt_context};
    }
    if (empty)
        return GB_OK;
    TRY(gbi_arena_lay_out(&rook->memory, &rook->arena, lay_out, rook));
    memset(rook->delay, 0, (size_t)m + (size_t)n);
    if (tol < 0.0)
        tol = max_int(max_int(m, n), LEAST_SIZE) * DBL_EPSILON;
    for (;; rook->restarts++) {
        reset(rook);
        TRY(gbi_rook_load(rook, start, index, value, tol));
        TRY(gbi_rook_sparse_phase(rook));
        if (!rook->abandoned)
            return GB_OK;
        rook->keeps[ROWS] = rook->keeps[COLUMNS] = true; /* to find the lines to postpone */
    }
}

static void release(Rook *rook)
{
    gbi_pool_release(&rook->memory, &rook->entries);
    for (Side side = ROWS; side <= COLUMNS; side++)
        gbi_pool_release(&rook->memory, &rook->multipliers[side]);
    gbi_arena_release(&rook->memory, &rook->arena);
    gbi_arena_release(&rook->memory, &rook->dense_arena);
}

/* Whether A takes a random combination of the basis to zero. */
static bool is_null(Rook *rook, const int *start, const int *index, const Scalar *value,
                    const gb_matrix *basis)
{
    if (rook->rank == 0 || basis->n == 0)
        return true;
    Scalar *image = rook->held_value, *x = image + rook->m;
    for (int t = 0; t < rook->m + rook->n; t++)
        image[t] = 0.0;
    for (int f = 0; f < basis->n; f++) {
        double share = gbi_rook_random(rook);
        for (int e = basis->start[f]; e < basis->start[f + 1]; e++)
            x[basis->index[e]] += share * basis->value[e];
    }
    for (int j = 0; j < rook->n; j++)
        for (int k = start[j]; k < start[j + 1]; k++)
            image[index[k]] += scaled(rook, value[k]) * x[j];
    double allowed = TOLERABLE * larger(rook->negligible, LEAST_RESIDUAL * rook->norm);
    return norm_2(rook->m, image) <= allowed * norm_2(rook->n, x);
}

gb_status gbi_find_skeleton(int m, int n, const int *start, const int *index, const Scalar *value, double tol,
                            const gb_options *options, gbi_skeleton *skeleton)
{
    Rook rook = {.m = m, .n = n, .keeps[COLUMNS] = skeleton->basis_limit >= 0};
    skeleton->basis = (gb_matrix){0};
    gb_status status = factorize(&rook, start, index, value, tol, options);
    if (status == GB_OK && skeleton->basis_limit >= 0)
        status = gbi_rook_null_space(&rook, skeleton->basis_limit, &skeleton->basis);
    if ((skeleton->inaccurate =
             skeleton->basis.start && !is_null(&rook, start, index, value, &skeleton->basis)))
        gb_matrix_free(&skeleton->basis);
    if (status == GB_OK) {
        skeleton->rank = rook.rank;
        skeleton->condition = gbi_rook_condition(&rook);
        for (int k = 0; k < rook.rank && skeleton->rows; k++)
            skeleton->rows[k] = pivot_line(&rook, ROWS, k);
        for (int k = 0; k < rook.rank && skeleton->columns; k++)
            skeleton->columns[k] = pivot_line(&rook, COLUMNS, k) - m;
    }
    release(&rook);
    return status;
}

gb_status gb_rank(int m, int n, const int *start, const int *index, const Scalar *value, double tol,
                  const gb_options *options, int *rank, int *rows, int *columns, double *condition)
{
    gbi_skeleton skeleton = {rows, columns, .basis_limit = -1};
    TRY(rank ? gbi_find_skeleton(m, n, start, index, value, tol, options, &skeleton) : GB_INVALID);
    *rank = skeleton.rank;
    if (condition)
        *condition = skeleton.condition;
    return GB_OK;
}

gb_status gb_null_space(int m, int n, const int *start, const int *index, const Scalar *value, double tol,
                        const gb_options *options, gb_matrix *basis)
{
    if (!basis)
        return GB_INVALID;
    gbi_skeleton skeleton = {.basis_limit = GB_MAX_NONZEROS};
    gb_status status = gbi_find_skeleton(m, n, start, index, value, tol, options, &skeleton);
    *basis = skeleton.basis;
    TRY(status);
    return basis->start ? GB_OK : skeleton.inaccurate ? GB_SINGULAR : GB_TOO_LARGE;
}
