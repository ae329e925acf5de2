#include "front_panels.h"

#include "../base/kernels.h"

gb_status gbi_panels_add(Memory *memory, FrontPanels *panels, int pivots, int border, FrontPanel *front)
{
    size_t bytes = panel_entries(pivots, border) * sizeof(Scalar);
    if (panels->values.size + bytes > GB_MAX_NONZEROS * (uint_least64_t)sizeof(Scalar))
        return GB_TOO_LARGE;
    TRY(pool_reserve(memory, &panels->shapes, POOL_PATTERN, 2));
    TRY(pool_reserve(memory, &panels->nodes, POOL_PATTERN, 2LL * border));
    *front = (FrontPanel){panels->end, .rows = panels->nodes.index + panels->nodes.size,
                          .L = (Scalar *)(panels->values.bytes + panels->values.size)};
    set_shape(front, pivots, border);
    panels->shapes.index[panels->shapes.size++] = pivots;
    panels->shapes.index[panels->shapes.size++] = border;
    panels->nodes.size += 2 * border;
    panels->values.size += bytes;
    panels->end += pivots;
    panels->count++;
    return GB_OK;
}

bool gbi_panels_are_finite(const FrontPanels *panels)
{
    return gbi_all_finite((int)(panels->values.size / sizeof(Scalar)),
                          (const Scalar *)panels->values.bytes) &&
           gbi_all_finite(panels->lower.size, panels->lower.value) &&
           gbi_all_finite(panels->upper.size, panels->upper.value);
}

/* The start of a count is for the row of its node, and the len for the column. */
int gbi_panels_longest(const FrontPanels *panels, int nodes, Span *counts)
{
    memset(counts, 0, (size_t)nodes * sizeof *counts);
    for (int side = 0; side < 2; side++) {
        const Pool pool = side ? panels->upper : panels->lower;
        for (int e = 0; e < pool.size; e++)
            counts[pool.index[e]].start++, counts[pool.source[e]].len++;
    }
    int longest = 0, widest = 0;
    FrontPanel front = before_panels(panels);
    for (int f = 0; f < panels->count; f++) {
        next_panel(panels, f, &front);
        widest = max_int(front.pivots + front.border, widest);
        for (int k = 0; k < front.border; k++) {
            counts[front.rows[k]].start += front.pivots;
            counts[front.columns[k]].len += front.pivots;
        }
    }
    for (int k = 0; k < nodes; k++)
        longest = max_int(max_int(counts[k].start, counts[k].len), longest);
    return max_int(longest, widest);
}

/* Adds the non-zeros of x to the column of a node, or with `counting` only to its length. Entry k has the
 * index names[k], or first + k if names is NULL. */
GBI_INLINE void unpack_run(Vectors *to, int node, int count, const Scalar *x, const int *names, int first,
                           bool counting)
{
    const Pool out = to->pool;
    int end = to->span[node].start + to->span[node].len;
    for (int k = 0; k < count; k++) {
        if (counting) {
            end += x[k] != 0.0;
        } else if (x[k] != 0.0) {
            out.source[end] = node;
            out.index[end] = names ? names[k] : first + k;
            out.value[end++] = x[k];
        }
    }
    to->span[node].len = end - to->span[node].start;
}

GBI_INLINE void unpack_all(const FrontPanels *panels, Vectors *L, Vectors *U, bool counting)
{
    for (int side = 0; side < 2; side++) {
        const Pool pool = side ? panels->upper : panels->lower;
        for (int e = 0; e < pool.size; e++)
            unpack_run(side ? U : L, pool.source[e], 1, pool.value + e, pool.index + e, 0, counting);
    }
    FrontPanel front = before_panels(panels);
    for (int f = 0; f < panels->count; f++) {
        next_panel(panels, f, &front);
        int p = front.pivots, b = front.border;
        for (int k = 0; k < p; k++) {
            const Scalar *column = front.L + (size_t)k * (size_t)(p + b);
            int node = front.first + k;
            unpack_run(U, node, k, column, NULL, front.first, counting);
            unpack_run(L, node, p - k - 1, column + k + 1, NULL, node + 1, counting);
            unpack_run(L, node, b, column + p, front.rows, 0, counting);
        }
        for (int j = 0; j < b; j++)
            unpack_run(U, front.columns[j], p, front.U + (size_t)j * (size_t)p, NULL, front.first, counting);
    }
}

/* Turns the lengths into the starts of empty columns with that much room. */
static gb_status place_columns(Memory *memory, Vectors *columns, int nodes)
{
    int end = 0;
    for (int k = 0; k < nodes; k++) {
        int len = columns->span[k].len;
        columns->span[k] = (Span){end, 0};
        end += len;
    }
    return pool_reserve(memory, &columns->pool, POOL_SOURCES, end);
}

gb_status gbi_panels_unpack(Memory *memory, const FrontPanels *panels, int nodes, Vectors *L, Vectors *U)
{
    memset(L->span, 0, (size_t)nodes * sizeof *L->span);
    memset(U->span, 0, (size_t)nodes * sizeof *U->span);
    unpack_all(panels, L, U, true);
    TRY(place_columns(memory, L, nodes));
    TRY(place_columns(memory, U, nodes));
    unpack_all(panels, L, U, false);
    L->pool.size = L->span[nodes - 1].start + L->span[nodes - 1].len;
    U->pool.size = U->span[nodes - 1].start + U->span[nodes - 1].len;
    return GB_OK;
}

gb_status gbi_panels_copy(Memory *memory, FrontPanels *copy, const FrontPanels *panels)
{
    *copy = (FrontPanels){0};
    if (panels->count == 0)
        return GB_OK;
    *copy = (FrontPanels){panels->count,
                          panels->first,
                          panels->end,
                          .lower_split = panels->lower_split,
                          .upper_split = panels->upper_split,
                          .nonzeros = panels->nonzeros};
    TRY(gbi_pool_copy(memory, &copy->shapes, POOL_PATTERN, &panels->shapes));
    TRY(gbi_pool_copy(memory, &copy->nodes, POOL_PATTERN, &panels->nodes));
    TRY(gbi_pool_copy(memory, &copy->lower, POOL_SOURCES, &panels->lower));
    TRY(gbi_pool_copy(memory, &copy->upper, POOL_SOURCES, &panels->upper));
    TRY(stack_reserve(memory, &copy->values, panels->values.size));
    stack_push(&copy->values, panels->values.bytes, panels->values.size);
    return GB_OK;
}

void gbi_panels_release(Memory *memory, FrontPanels *panels)
{
    Pool *pools[] = {&panels->shapes, &panels->nodes, &panels->lower, &panels->upper};
    for (size_t k = 0; k < sizeof pools / sizeof *pools; k++)
        gbi_pool_release(memory, pools[k]);
    gbi_release(memory, panels->values.bytes);
    *panels = (FrontPanels){0};
}
