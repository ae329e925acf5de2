/* The pattern of each column of L + U is what its entries of A reach in the graph of L (Gilbert and Peierls
 * 1988), with symmetric pruning of that graph (Eisenstat and Liu 1992). */
#include "plan.h"

typedef struct {
    Plan *plan;
    int *seen_by;
    int *pruned_end; /* by node: where the part of its column of L ends that a search needs, or -1 for all of
                        it */
    int *next;       /* by row, in the sort */
} Search;

static void lay_out_search(Arena *arena, void *owner)
{
    Search *s = owner;
    CARVE(arena, s->seen_by, s->plan->n);
    CARVE(arena, s->pruned_end, s->plan->n);
    CARVE(arena, s->next, s->plan->n + 1);
}

/* Moves the nodes below a bound to the front, and returns their number. */
static int partition(int *nodes, int count, int bound)
{
    int front = 0;
    for (int t = 0; t < count; t++) {
        int node = nodes[t];
        nodes[t] = nodes[front];
        nodes[front] = node;
        front += node < bound;
    }
    return front;
}

GBI_INLINE int visit(const Search *s, int j, int node, int *list, int count)
{
    list[count] = node;
    count += s->seen_by[node] != j;
    s->seen_by[node] = j;
    return count;
}

/* Lists the nodes of column j, and returns their number. */
static int reach(const Search *s, int j, int *list)
{
    const Plan *plan = s->plan;
    const Pattern *pattern = &plan->pattern;
    int column = plan->pivots.column[j], block = plan->pivots.block_start, count = visit(s, j, j, list, 0);
    for (int node = block; node < plan->n && j >= block; node++)
        count = visit(s, j, node, list, count);
    for (int k = plan->start[column]; k < plan->start[column + 1]; k++)
        count = visit(s, j, plan->pivots.row_node[plan->index[k]], list, count);
    for (int t = 0; t < count; t++) {
        int k = list[t];
        if (k >= min_int(j, block))
            continue;
        int end = s->pruned_end[k] < 0 ? pattern->start[k + 1] : s->pruned_end[k];
        for (int e = pattern->diagonal[k] + 1; e < end; e++)
            count = visit(s, j, pattern->entries.index[e], list, count);
    }
    return count;
}

/* If U(k, j) and L(j, k) are both entries, then k reaches the nodes after j through j. */
static void prune(const Search *s, int j)
{
    const Pattern *pattern = &s->plan->pattern;
    int *index = pattern->entries.index;
    for (int t = pattern->start[j]; t < pattern->diagonal[j]; t++) {
        int k = index[t], first = pattern->diagonal[k] + 1, end = pattern->start[k + 1], e = first;
        if (s->pruned_end[k] >= 0 || k >= s->plan->pivots.block_start)
            continue;
        while (e < end && index[e] != j)
            e++;
        if (e < end)
            s->pruned_end[k] = first + partition(index + first, end - first, j + 1);
    }
}

/* Transposes twice. */
static gb_status sort(Memory *memory, const Search *s)
{
    Pattern *pattern = &s->plan->pattern;
    int n = s->plan->n, size = pattern->entries.size, *index = pattern->entries.index, *end = s->next;
    int *by_rows = gbi_reallocate(memory, NULL, (size_t)size, sizeof *by_rows), *place = s->seen_by;
    if (!by_rows)
        return GB_NO_MEMORY;
    memset(end, 0, ((size_t)n + 1) * sizeof *end);
    for (int e = 0; e < size; e++)
        end[index[e] + 1]++;
    for (int i = 0; i < n; i++)
        end[i + 1] += end[i];
    for (int j = 0; j < n; j++) {
        pattern->row_len[j] = end[j]; /* so far: where its row reaches the diagonal */
        place[j] = pattern->start[j];
        for (int e = pattern->start[j]; e < pattern->start[j + 1]; e++)
            by_rows[end[index[e]]++] = j;
    }
    for (int i = 0, e = 0; i < n; i++) {
        pattern->row_len[i] = end[i] - pattern->row_len[i] - 1;
        for (; e < end[i]; e++)
            index[place[by_rows[e]]++] = i;
    }
    gbi_release(memory, by_rows);
    return GB_OK;
}

static gb_status search(Memory *memory, Progress *progress, const Search *s, long long limit, bool *done)
{
    Pattern *pattern = &s->plan->pattern;
    int n = s->plan->n;
    for (int j = 0; j < n; j++)
        s->seen_by[j] = s->pruned_end[j] = -1;
    pattern->start[0] = 0;
    for (int j = 0; j < n; j++) {
        TRY(pool_reserve(memory, &pattern->entries, POOL_PATTERN, n));
        int *list = pattern->entries.index + pattern->start[j], count = reach(s, j, list);
        int above = partition(list, partition(list, count, j + 1), j);
        pattern->diagonal[j] = pattern->start[j] + above;
        pattern->start[j + 1] = pattern->entries.size += count;
        if (pattern->entries.size > limit)
            return GB_OK;
        prune(s, j);
        TRY(advance(progress, 30.0 * count));
    }
    *done = true;
    return sort(memory, s);
}

gb_status gbi_find_pattern(Memory *memory, Progress *progress, Plan *plan, long long limit, bool *done)
{
    Search s = {.plan = plan};
    Arena arena = {0};
    *done = false;
    gb_status status = gbi_arena_lay_out(memory, &arena, lay_out_search, &s);
    if (status == GB_OK)
        status = search(memory, progress, &s, limit, done);
    gbi_arena_release(memory, &arena);
    return status;
}
