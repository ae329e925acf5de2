#include "slices.h"

#include "../base/pair.h"
#include "../base/sort.h"
#include "tuning.h"

typedef struct Lane Lane;

typedef struct {
    Slices *slices;
    int *level, *len; /* by node */
    int *by_length, *sorted, *scratch;
} Slicing;

static void lay_out_slices(Arena *arena, void *owner)
{
    Slicing *s = owner;
    int nodes = s->slices->nodes;
    CARVE(arena, s->slices->head, 2 * (size_t)nodes);
    CARVE(arena, s->slices->lane, nodes);
    CARVE(arena, s->slices->hidden, nodes);
    CARVE(arena, s->level, nodes);
    CARVE(arena, s->by_length, nodes);
    CARVE(arena, s->sorted, nodes);
    CARVE(arena, s->scratch, nodes + 1);
    CARVE(arena, s->len, nodes);
}

/* Gives each node its length and its level. Returns the highest. */
static int find_levels(Slicing *s, const Pool entries, bool forward)
{
    int *level = memset(s->level, 0, (size_t)s->slices->nodes * sizeof *level), highest = 0;
    int *len = memset(s->len, 0, (size_t)s->slices->nodes * sizeof *len);
    for (int k = 0, e = forward ? 0 : entries.size - 1; k < entries.size; k++, e += forward ? 1 : -1) {
        int node = entries.index[e], above = level[entries.source[e]] + 1;
        level[node] = max_int(above, level[node]);
        highest = max_int(above, highest);
        len[node]++;
    }
    return highest;
}

/* Sorts the rows with entries by level, and then by length. Returns their number. */
static int sort_by_level(Slicing *s, int highest)
{
    int rows = 0, longest = 0;
    for (int node = 0; node < s->slices->nodes; node++) {
        s->sorted[rows] = node;
        rows += s->len[node] > 0;
        longest = max_int(s->len[node], longest);
    }
    sort_by_key(rows, s->sorted, s->len, longest, s->scratch, s->by_length);
    sort_by_key(rows, s->by_length, s->level, highest, s->scratch, s->sorted);
    return rows;
}

/* Whether the next rows share a level, and need little padding. */
static bool fills_slice(const Slicing *s, const int *row, int left)
{
    if (left < SLICE || s->level[row[SLICE - 1]] != s->level[row[0]])
        return false;
    long long entries = 0;
    for (int k = 0; k < SLICE; k++)
        entries += s->len[row[k]];
    return (double)entries >= LEAST_SLICE_DENSITY * SLICE * s->len[row[SLICE - 1]];
}

/* Returns the number of slices, and in *size that of their entries. */
static int cut_slices(const Slicing *s, int rows, long long *size)
{
    int count = 0, *head = s->slices->head;
    Lane *lane = memset(s->slices->lane, 0, (size_t)s->slices->nodes * sizeof *lane);
    for (int t = 0; t < rows && *size <= GB_MAX_NONZEROS; count++) {
        int width = fills_slice(s, s->sorted + t, rows - t) ? SLICE : 1,
            len = s->len[s->sorted[t + width - 1]];
        int end = (int)(*size + (long long)width * len);
        *head++ = width == 1 ? -end : end;
        for (int k = 0; k < width; k++)
            lane[ *head++ = s->sorted[t++]] = (Lane){(int)*size + k, width, 0};
        *size += (long long)width * len;
    }
    return count;
}

gb_status gbi_slices_make(Memory *memory, Slices *slices, const Pool *entries, int nodes, bool forward)
{
    Slicing s = {.slices = slices};
    slices->nodes = nodes;
    TRY(gbi_arena_lay_out(memory, &slices->arena, lay_out_slices, &s));
    long long size = 0;
    int count = cut_slices(&s, sort_by_level(&s, find_levels(&s, *entries, forward)), &size);
    if (size > GB_MAX_NONZEROS)
        return GB_OK;
    TRY(pool_reserve(memory, &slices->entries, POOL_VALUES, size));
    const Pool in = *entries, out = slices->entries;
    /* The padding reads a node that has no entries, and so keeps its value. */
    for (int e = 0, idle = forward ? 0 : nodes - 1; e < size; e++)
        out.index[e] = idle, out.value[e] = 0.0;
    for (int k = 0, e = forward ? 0 : in.size - 1; k < in.size; k++, e += forward ? 1 : -1) {
        Lane *lane = &slices->lane[in.index[e]];
        int place = lane->start + lane->step * lane->len++;
        out.index[place] = in.source[e];
        out.value[place] = in.value[e];
    }
    slices->count = count;
    return GB_OK;
}

void gbi_slices_erase(Slices *slices, int node)
{
    if (slices->count == 0)
        return;
    Lane lane = slices->lane[node];
    for (int k = 0; k < lane.len; k++)
        slices->entries.value[lane.start + k * lane.step] = 0.0;
}

static void run_slices(const Slices *slices, Scalar *restrict x)
{
    _Static_assert(SLICE == 4, "a slice is two pairs");
    const int *head = slices->head, *index = slices->entries.index;
    const Scalar *value = slices->entries.value;
    ptrdiff_t e = 0;
    for (int left = slices->count; left > 0; left--) {
        ptrdiff_t end = *head++;
        if (end < 0) {
            Scalar sum = x[*head];
            for (; e < -end; e++) {
                sum -= value[e] * x[index[e]];
                KEEP_BRANCH;
            }
            x[*head++] = sum;
            continue;
        }
        Places front = places_at(head), back = places_at(head + 2);
        Pair a = gather_pair(x, front), b = gather_pair(x, back);
        do {
            a = pair_minus(a, pair_at(value + e), gather_pair(x, places_at(index + e)));
            b = pair_minus(b, pair_at(value + e + 2), gather_pair(x, places_at(index + e + 2)));
            KEEP_BRANCH;
        } while ((e += SLICE) < end);
        scatter_pair(x, front, a);
        scatter_pair(x, back, b);
        head += SLICE;
    }
}

/* The nodes that are done have passed their values on, so they are zero for the time. */
void gbi_sweep_slices(const Slices *slices, Work *work, int from, int to)
{
    Scalar *x = work->value, *hidden = slices->hidden;
    int count = 0, *list = work->list;
    for (int t = 0; t < work->count && from < to; t++) {
        int node = list[count] = list[t];
        if (node >= from && node < to && x[node] != 0.0) {
            hidden[count++] = x[node];
            x[node] = 0.0;
        }
    }
    run_slices(slices, x);
    for (int t = 0; t < count; t++)
        x[list[t]] = hidden[t];
}

void gbi_slices_release(Memory *memory, Slices *slices)
{
    gbi_arena_release(memory, &slices->arena);
    gbi_pool_release(memory, &slices->entries);
    *slices = (Slices){0};
}
