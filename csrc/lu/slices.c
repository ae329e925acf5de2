#include "slices.h"

#include "../base/pair.h"
#include "tuning.h"

typedef struct Lane Lane;

typedef struct {
    Slices *slices;
    int *level; /* by node */
    int *by_length, *sorted, *first;
} Slicing;

static void lay_out_slices(Arena *arena, void *owner)
{
    Slicing *s = owner;
    int nodes = s->slices->nodes;
    CARVE(arena, s->slices->head, 2 * (size_t)nodes);
    CARVE(arena, s->slices->lane, nodes);
    CARVE(arena, s->slices->hidden, nodes);
    CARVE(arena, s->level, nodes);
    CARVE(arena, s->by_length, nodes + 1);
    CARVE(arena, s->sorted, nodes);
    CARVE(arena, s->first, nodes + 2);
}

/* Gives each node its length and its level. Returns the highest. */
static int find_levels(Slicing *s, const Pool entries, bool forward)
{
    int *level = memset(s->level, 0, (size_t)s->slices->nodes * sizeof *level), highest = 0;
    Lane *lane = memset(s->slices->lane, 0, (size_t)s->slices->nodes * sizeof *lane);
    for (int k = 0, e = forward ? 0 : entries.size - 1; k < entries.size; k++, e += forward ? 1 : -1) {
        int node = entries.index[e], above = level[entries.source[e]] + 1;
        level[node] = max_int(above, level[node]);
        highest = max_int(above, highest);
        lane[node].len++;
    }
    return highest;
}

/* Turns the counts of the keys up to the last into the places of their first items. */
static void count_off(int *first, int last)
{
    for (int key = 0, place = 0; key <= last; key++) {
        int count = first[key];
        first[key] = place;
        place += count;
    }
}

/* Sorts the rows with entries by rising level, and then by falling length. Returns their number. */
static int sort_by_level(Slicing *s, int highest)
{
    const Lane *lane = s->slices->lane;
    int rows = 0, longest = 0, *first = s->first;
    for (int node = 0; node < s->slices->nodes; node++) {
        s->sorted[rows] = node;
        rows += lane[node].len > 0;
        longest = max_int(lane[node].len, longest);
    }
    memset(first, 0, ((size_t)longest + 1) * sizeof *first);
    for (int t = 0; t < rows; t++)
        first[longest - lane[s->sorted[t]].len]++;
    count_off(first, longest);
    for (int t = 0; t < rows; t++)
        s->by_length[first[longest - lane[s->sorted[t]].len]++] = s->sorted[t];
    memset(first, 0, ((size_t)highest + 1) * sizeof *first);
    for (int t = 0; t < rows; t++)
        first[s->level[s->by_length[t]]]++;
    count_off(first, highest);
    for (int t = 0; t < rows; t++)
        s->sorted[first[s->level[s->by_length[t]]]++] = s->by_length[t];
    return rows;
}

/* Whether the next rows share a level, and need little padding. */
static bool fills_slice(const Slicing *s, const int *row, int left)
{
    if (left < SLICE || s->level[row[SLICE - 1]] != s->level[row[0]])
        return false;
    long long entries = 0;
    for (int k = 0; k < SLICE; k++)
        entries += s->slices->lane[row[k]].len;
    return (double)entries >= LEAST_SLICE_DENSITY * SLICE * s->slices->lane[row[0]].len;
}

/* Returns the number of slices, and in *size that of their entries. */
static int cut_slices(const Slicing *s, int rows, long long *size)
{
    int count = 0, *head = s->slices->head;
    Lane *lane = s->slices->lane;
    for (int t = 0; t < rows && *size <= GB_MAX_NONZEROS; count++) {
        int width = fills_slice(s, s->sorted + t, rows - t) ? SLICE : 1, len = lane[s->sorted[t]].len;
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
