/* The Schur complement, stored by rows and by columns. */
#include "../base/kernels.h"
#include "../base/vectors.h"
#include "rook.h"

void gbi_rook_tidy(Rook *rook, int t)
{
    Line *line = &rook->line[t];
    Crossing *crossing = rook->crossing;
    int *index = rook->entries.index + line->start, len = 0;
    Scalar *value = rook->entries.value + line->start;
    double largest = 0.0, drop = rook->drop;
    for (int k = 0; k < line->len; k++)
        crossing[index[k]].value += value[k];
    for (int k = 0; k < line->len; k++) {
        Crossing *at = &crossing[index[len] = index[k]];
        double size = size_of(value[len] = at->value) * at->active;
        at->value = 0.0;
        largest = larger(size, largest);
        len += size > drop;
    }
    *line = (Line){line->start, len, line->room, len, largest, 0};
}

/* Copies the active lines into a new pool, which has room for extra more entries. */
static gb_status collect_garbage(Rook *rook, long long extra)
{
    int lines = rook->m + rook->n;
    long long used = 0;
    for (int t = 0; t < lines; t++)
        used += rook->crossing[t].active ? rook->line[t].room : 0;
    Pool fresh = {0};
    long long needed = used + extra, generous = 2 * needed + lines;
    TRY(pool_reserve(&rook->memory, &fresh, POOL_VALUES,
                     generous < 2LL * GB_MAX_NONZEROS ? generous : needed));
    for (int t = 0; t < lines; t++) {
        if (!rook->crossing[t].active)
            continue;
        Sparse old = entries_of(rook, t);
        memcpy(fresh.index + fresh.size, old.index, (size_t)old.len * sizeof *old.index);
        memcpy(fresh.value + fresh.size, old.value, (size_t)old.len * sizeof *old.value);
        rook->line[t].start = fresh.size;
        fresh.size += rook->line[t].room;
    }
    gbi_pool_release(&rook->memory, &rook->entries);
    rook->entries = fresh;
    return GB_OK;
}

/* Moves line t to the end of the pool, with room for at least extra more entries. */
static gb_status relocate(Rook *rook, int t, int extra)
{
    Line *line = &rook->line[t];
    Pool *pool = &rook->entries;
    long long room = (line->len + extra) * 3LL / 2 + 2;
    if (pool->size + room >= pool->capacity)
        TRY(collect_garbage(rook, room));
    memcpy(pool->index + pool->size, pool->index + line->start, (size_t)line->len * sizeof *pool->index);
    memcpy(pool->value + pool->size, pool->value + line->start, (size_t)line->len * sizeof *pool->value);
    line->start = pool->size;
    pool->size += line->room = (int)room;
    return GB_OK;
}

/* Line t -= multiplier v, at a cost that does not grow with the line. The pivot's line has left it. */
static gb_status append(Rook *rook, int t, Scalar multiplier, Sparse v)
{
    Line *line = &rook->line[t];
    if (line->len + v.len > line->room)
        TRY(relocate(rook, t, v.len));
    double largest = 0.0;
    for (int k = 0, place = line->start + line->len; k < v.len; k++, place++) {
        rook->entries.index[place] = v.index[k];
        largest = larger(size_of(rook->entries.value[place] = -multiplier * v.value[k]), largest);
    }
    line->len += v.len;
    line->count = max_int(line->count + v.len - 1, 0);
    line->largest += largest;
    line->untidy++;
    return GB_OK;
}

/* Line t -= multiplier v, where v is scattered too, and its lines are not marked with t. */
static gb_status merge(Rook *rook, int t, Scalar multiplier, Sparse v)
{
    Line *line = &rook->line[t];
    Crossing *crossing = rook->crossing;
    int *index = rook->entries.index + line->start, len = 0, met = 0;
    Scalar *value = rook->entries.value + line->start;
    double largest = 0.0, drop = rook->drop;
    for (int k = 0, old_len = line->len; k < old_len; k++) {
        Crossing *at = &crossing[index[len] = index[k]];
        double size = size_of(value[len] = value[k] - multiplier * at->value) * at->active;
        at->mark = t;
        met += at->value != 0.0;
        largest = larger(size, largest);
        len += size > drop;
    }
    if (met < v.len) {
        line->len = len;
        if (len + v.len - met >= line->room)
            TRY(relocate(rook, t, v.len - met));
        index = rook->entries.index + line->start;
        value = rook->entries.value + line->start;
        for (int k = 0; k < v.len; k++) {
            bool fill = crossing[index[len] = v.index[k]].mark != t;
            double size = size_of(value[len] = -multiplier * v.value[k]) * fill;
            largest = larger(size, largest);
            len += size > drop;
        }
    }
    line->len = line->count = len;
    line->largest = largest;
    return GB_OK;
}

static bool is_far_longer(const Line *line, Sparse v)
{
    return v.len == 0 || line->len / APPEND_RATIO > v.len;
}

gb_status gbi_rook_update(Rook *rook, Sparse factors, Scalar pivot, Sparse v, Probe of_pivot)
{
    /* Tidying uses the values of the crossings, so it comes before v is scattered there. */
    for (int k = 0; k < factors.len; k++) {
        const Line *line = &rook->line[factors.index[k]];
        if (line->untidy && (!is_far_longer(line, v) || line->len + v.len > line->room))
            gbi_rook_tidy(rook, factors.index[k]);
    }
    for (int k = 0; k < v.len; k++)
        rook->crossing[v.index[k]] = (Crossing){v.value[k], -1, true};
    double cost = 0.0;
    for (int k = 0; k < factors.len; k++) {
        int t = factors.index[k];
        Scalar multiplier = factors.value[k] / pivot;
        bool appends = is_far_longer(&rook->line[t], v);
        TRY(appends ? append(rook, t, multiplier, v) : merge(rook, t, multiplier, v));
        cost += 40 + 4.0 * (appends ? v.len : rook->line[t].len);
        update_probe(rook, t, multiplier, of_pivot);
        list_line(rook, t);
    }
    for (int k = 0; k < v.len; k++)
        rook->crossing[v.index[k]].value = 0.0;
    return advance(&rook->progress, cost);
}

/* The largest singular value, from below: the power method on [0 A; A^H 0], started at the longest line. */
static double estimate_norm(Rook *rook)
{
    int lines = rook->m + rook->n, longest = 0;
    Scalar *x = rook->held_value;
    double most = 0.0;
    for (int t = 0; t < lines; t++) {
        Sparse line = entries_of(rook, t);
        double sum = 0.0;
        for (int k = 0; k < line.len; k++)
            sum += square_of(line.value[k]);
        if (sum > most)
            most = sum, longest = t;
        x[t] = 0.0;
    }
    if (most == 0.0)
        return 0.0;
    x[longest] = 1.0;
    double norm = 1.0;
    for (int step = 0, of_rows = longest < rook->m; step < POWER_STEPS; step++, of_rows = !of_rows) {
        for (int t = of_rows ? 0 : rook->m, end = of_rows ? rook->m : lines; t < end; t++) {
            if (x[t] == 0.0)
                continue;
            Sparse line = entries_of(rook, t);
            Scalar share = conjugate(x[t]) / norm;
            for (int k = 0; k < line.len; k++)
                x[line.index[k]] += share * line.value[k];
            x[t] = 0.0;
        }
        norm = of_rows ? norm_2(rook->n, x + rook->m) : norm_2(rook->m, x);
    }
    return norm;
}

/* Gives each line its place, with some room to grow. */
static gb_status place_lines(Rook *rook, const int *start, const int *index)
{
    int m = rook->m, lines = m + rook->n;
    for (int k = start[0]; k < start[rook->n]; k++) {
        if ((unsigned)index[k] >= (unsigned)m)
            return GB_INVALID;
        rook->line[index[k]].room++;
    }
    for (int j = 0; j < rook->n; j++)
        rook->line[m + j].room = start[j + 1] - start[j];
    long long entries = start[rook->n] - start[0];
    int spare = entries + lines < GB_MAX_NONZEROS / 2 ? 2 : 0;
    TRY(pool_reserve(&rook->memory, &rook->entries, POOL_VALUES,
                     (2 + spare / 2) * (entries + spare / 2 * lines)));
    for (int t = 0; t < lines; t++) {
        rook->line[t].start = rook->entries.size;
        rook->entries.size += rook->line[t].room += spare;
    }
    return GB_OK;
}

static void push(Rook *rook, int t, int crossing, Scalar value)
{
    int place = rook->line[t].start + rook->line[t].len++;
    rook->entries.index[place] = crossing;
    rook->entries.value[place] = value;
}

gb_status gbi_rook_load(Rook *rook, const int *start, const int *index, const Scalar *value, double tol)
{
    int m = rook->m, count = start[rook->n] - start[0], exponent;
    if (!gbi_all_finite(count, value + start[0]))
        return GB_INVALID;
    TRY(place_lines(rook, start, index));
    frexp(gbi_largest(count, value + start[0]), &exponent);
    rook->scale[0] = ldexp(1.0, -exponent / 2);
    rook->scale[1] = ldexp(1.0, exponent / 2 - exponent);
    double largest = 0.0;
    for (int j = 0; j < rook->n; j++) {
        for (int k = start[j]; k < start[j + 1]; k++)
            push(rook, m + j, index[k], scaled(rook, value[k]));
        gbi_rook_tidy(rook, m + j);
        largest = larger(rook->line[m + j].largest, largest);
        Sparse column = entries_of(rook, m + j);
        for (int k = 0; k < column.len; k++) {
            Line *row = &rook->line[column.index[k]];
            push(rook, column.index[k], m + j, column.value[k]);
            row->largest = larger(size_of(column.value[k]), row->largest);
            row->count++;
        }
    }
    rook->norm = larger(estimate_norm(rook), largest);
    rook->negligible = tol * rook->norm;
    rook->drop = largest * smaller(DROP_SHARE, DROP_SHARE_OF_TOLERANCE * tol);
    return advance(&rook->progress, 30.0 * count);
}
