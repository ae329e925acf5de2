/* Sorts the pivots into recorded ones and supernodes, gives each entry its slot, and lists the operations. */
#include <limits.h>
#include <stdlib.h>

#include "../base/sort.h"
#include "plan.h"

enum { NOT_RECORDED = INT_MAX };

typedef struct {
    Plan *plan;
    int *level;    /* by node */
    int *panel_of; /* by node */
    int *seen_by;  /* by node: the last panel that has it as a row */
    Panel *panel;  /* recorded pivots have one too */
    int *start;    /* by node: where it is in the record */
    int *listed;   /* by node: the entries of its row of U that are there */
    int *sorted, *counts;
    int panels, levels;
    long long slots, record;
} Schedule;

static void lay_out_scratch(Arena *arena, void *owner)
{
    Schedule *s = owner;
    CARVE(arena, s->level, s->plan->n);
    CARVE(arena, s->panel_of, s->plan->n);
    CARVE(arena, s->seen_by, s->plan->n);
    CARVE(arena, s->panel, s->plan->n);
    CARVE(arena, s->start, s->plan->n);
    CARVE(arena, s->listed, s->plan->n);
    CARVE(arena, s->sorted, s->plan->n);
    CARVE(arena, s->counts, max_int(s->plan->n + 1, SHAPE_LENGTHS * SHAPE_LENGTHS));
}

static void lay_out_schedule(Arena *arena, void *owner)
{
    Schedule *s = owner;
    Plan *plan = s->plan;
    CARVE(arena, plan->slot, s->slots);
    CARVE(arena, plan->record, s->record);
    CARVE(arena, plan->panel, plan->panels);
}

static long long products_of(const Pattern *pattern, int node)
{
    return (long long)column_len(pattern, node) * pattern->row_len[node];
}

static long long record_size(const Pattern *pattern, int node)
{
    long long len = column_len(pattern, node), strips = (len + RECORDED_STRIP - 1) / RECORDED_STRIP;
    return len > 0 ? RECORD_HEAD + (len + strips) * pattern->row_len[node] : 0;
}

static int level_after(int level)
{
    return level + (level != NOT_RECORDED);
}

/* A pivot comes a level after all that update its row or its column, and is recorded only if those are. */
static void find_levels(Schedule *s)
{
    Plan *plan = s->plan;
    const Pattern *pattern = &plan->pattern;
    const int *index = pattern->entries.index;
    int *level = memset(s->level, 0, (size_t)plan->n * sizeof *level);
    plan->is_triangular = true;
    for (int j = 0, lowest = 0; j < plan->n; j++) {
        lowest = j % LEVELLED_PIVOTS == 0 ? s->levels : lowest;
        level[j] = max_int(lowest, level[j]);
        for (int e = pattern->start[j]; e < pattern->diagonal[j]; e++)
            if (column_len(pattern, index[e]) > 0)
                level[j] = max_int(level_after(level[index[e]]), level[j]);
        long long products = products_of(pattern, j), len = column_len(pattern, j);
        if (j >= plan->pivots.block_start || products > RECORDED_SHARE * (len + pattern->row_len[j]))
            level[j] = NOT_RECORDED;
        for (int e = pattern->diagonal[j] + 1; e < pattern->start[j + 1] && products > 0; e++)
            level[index[e]] = max_int(level_after(level[j]), level[index[e]]);
        plan->is_triangular &= products == 0;
        if (level[j] != NOT_RECORDED) {
            s->levels = max_int(level[j] + 1, s->levels);
            s->record += record_size(pattern, j);
        }
    }
}

/* Whether column j of L is that of j - 1 without its first entry. */
static bool continues(const Schedule *s, int j)
{
    const Pattern *pattern = &s->plan->pattern;
    int len = column_len(pattern, j) + 1;
    return s->level[j - 1] == NOT_RECORDED && s->level[j] == NOT_RECORDED &&
           j != s->plan->pivots.block_start && column_len(pattern, j - 1) == len &&
           memcmp(pattern->entries.index + pattern->diagonal[j - 1] + 1,
                  pattern->entries.index + pattern->diagonal[j], (size_t)len * sizeof(int)) == 0;
}

typedef struct {
    double entries, work;
} Size;

/* Adds the rows of column j of U above the panel to its list, and their sizes to those of the list and of all
 * columns. */
static void add_rows_above(Schedule *s, const Panel *panel, int j, Size *listed, Size *all)
{
    const Pattern *pattern = &s->plan->pattern;
    Pool *rows = &s->plan->panel_rows;
    for (const int *k = pattern->entries.index + pattern->start[j]; *k < panel->first; k++) {
        double work = s->level[*k] == NOT_RECORDED ? column_len(pattern, *k) : 0.0;
        all->entries++, all->work += work;
        if (s->seen_by[*k] != s->panels) {
            s->seen_by[rows->index[rows->size++] = *k] = s->panels;
            listed->entries++, listed->work += work;
        }
    }
}

static int compare(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* Makes the panel that starts at node `first`. */
static void make_panel(Schedule *s, int first)
{
    const Pattern *pattern = &s->plan->pattern;
    Pool *rows = &s->plan->panel_rows;
    Panel panel = {.first = first, .slot = (int)s->slots, .rows = rows->size};
    int own = column_len(pattern, first) + 1;
    Size listed = {own, own}, all = {0.0, 0.0};
    for (int j = first; j == first || (j < s->plan->n && panel.width < WIDEST_SUPERNODE && continues(s, j));
         j++) {
        all.entries += own, all.work += own;
        add_rows_above(s, &panel, j, &listed, &all);
        if ((panel.width + 1) * larger(listed.entries / all.entries, listed.work / all.work) > MOST_PADDING)
            break;
        panel.above = rows->size - panel.rows;
        panel.width++;
        s->panel_of[j] = s->panels;
    }
    if (panel.width > 1)
        qsort(rows->index + panel.rows, (size_t)panel.above, sizeof(int), compare);
    memcpy(rows->index + panel.rows + panel.above, pattern->entries.index + pattern->diagonal[first],
           (size_t)own * sizeof(int));
    panel.height = panel.above + own;
    rows->size = panel.rows + panel.height;
    panel.ld = panel.width == 1 ? 1 : (panel.width + 3) / 4 * 4;
    s->slots += (long long)panel.height * panel.ld;
    s->plan->panels += s->level[first] == NOT_RECORDED;
    s->panel[s->panels++] = panel;
}

/* Gives the recorded pivots their places: by level, and then by shape, so that their branches are
 * predictable. */
static void order_record(const Schedule *s)
{
    Plan *plan = s->plan;
    const Pattern *pattern = &plan->pattern;
    int count = 0, *shape = s->start, *by_shape = s->listed;
    for (int j = 0; j < plan->n; j++) {
        s->sorted[count] = j;
        count += s->level[j] != NOT_RECORDED && column_len(pattern, j) > 0;
        shape[j] = min_int(column_len(pattern, j), SHAPE_LENGTHS - 1) * SHAPE_LENGTHS +
                   min_int(pattern->row_len[j], SHAPE_LENGTHS - 1);
    }
    sort_by_key(count, s->sorted, shape, SHAPE_LENGTHS * SHAPE_LENGTHS - 1, s->counts, by_shape);
    sort_by_key(count, by_shape, s->level, s->levels, s->counts, s->sorted);
    for (int t = 0; t < count; t++) {
        s->start[s->sorted[t]] = plan->recorded;
        s->listed[s->sorted[t]] = 0;
        plan->recorded += (int)record_size(pattern, s->sorted[t]);
    }
}

/* Records what pivot k does to the column at hand, whose slots are as in list_column. */
static void record_update(const Schedule *s, int k, int first, int ld)
{
    const Pattern *pattern = &s->plan->pattern;
    const int *position = s->plan->position, *row = pattern->entries.index + pattern->diagonal[k] + 1;
    int *strip = s->plan->record + s->start[k] + RECORD_HEAD, entry = s->listed[k]++;
    for (int left = column_len(pattern, k), width; left > 0; left -= width) {
        width = min_int(left, RECORDED_STRIP);
        int *slots = strip + entry * (1 + width);
        *slots++ = first + position[k] * ld;
        for (int t = 0; t < width; t++)
            slots[t] = first + position[*row++] * ld;
        strip += pattern->row_len[k] * (1 + width);
    }
}

/* Lists the slots and the recorded operations of column j. Its entry in row i has slot first + position[i] *
 * ld. */
static void list_column(const Schedule *s, int j, int first, int ld)
{
    Plan *plan = s->plan;
    const Pattern *pattern = &plan->pattern;
    const int *index = pattern->entries.index, *position = plan->position;
    int column = plan->pivots.column[j], pivot = plan->pivot_slot[j] = first + position[j] * ld;
    for (int k = plan->start[column]; k < plan->start[column + 1]; k++)
        plan->place[k] = first + position[plan->pivots.row_node[plan->index[k]]] * ld;
    for (int e = pattern->start[j]; e < pattern->diagonal[j] && index[e] < plan->pivots.block_start; e++) {
        int k = index[e];
        plan->upper.index[plan->upper.size++] = first + position[k] * ld;
        if (s->level[k] != NOT_RECORDED && column_len(pattern, k) > 0)
            record_update(s, k, first, ld);
    }
    int len = j < plan->pivots.block_start ? column_len(pattern, j) : 0;
    if (s->level[j] != NOT_RECORDED && len > 0) {
        int *head = plan->record + s->start[j];
        head[PIVOT_SLOT] = pivot, head[LOWER_START] = plan->lower;
        head[LOWER_LEN] = len, head[UPPER_LEN] = pattern->row_len[j];
    }
    plan->lower += len;
}

/* The rows of a panel that belong to an earlier supernode are the last of that, since its part of L is dense.
 */
static gb_status list_updates(Memory *memory, const Schedule *s, Panel *panel)
{
    Plan *plan = s->plan;
    for (int position = 0, depth; position < panel->above; position += depth) {
        int k = plan->panel_rows.index[panel->rows + position];
        const Panel *source = &s->panel[s->panel_of[k]];
        int below = source->above + source->width;
        depth = source->first + source->width - k;
        if (s->level[k] != NOT_RECORDED || column_len(&plan->pattern, k) == 0)
            continue;
        Update update = {plan->pivot_slot[k],   source->ld, depth, position, source->rows + below,
                         source->height - below};
        TRY(stack_reserve(memory, &plan->updates, sizeof update));
        stack_push(&plan->updates, &update, sizeof update);
    }
    panel->updates_end = (int)(plan->updates.size / sizeof(Update));
    return GB_OK;
}

/* The pivots and the entries of U are read in pairs, so each list ends with a harmless one more. */
static void repeat_last(Plan *plan)
{
    plan->pivot_slot[plan->n] = plan->upper.index[plan->upper.size] = plan->pivot_slot[plan->n - 1];
    plan->pivots.column[plan->n] = plan->pivots.column[plan->n - 1];
}

static gb_status schedule(Memory *memory, Schedule *s, bool *done)
{
    Plan *plan = s->plan;
    find_levels(s);
    memset(s->seen_by, -1, (size_t)plan->n * sizeof(int));
    for (int first = 0; first < plan->n && s->slots < INT_MAX; first += s->panel[s->panels - 1].width) {
        TRY(pool_reserve(memory, &plan->panel_rows, POOL_PATTERN, plan->n));
        make_panel(s, first);
    }
    if (s->slots >= INT_MAX || s->record >= INT_MAX)
        return GB_OK;
    plan->slots = (int)s->slots;
    long long upper = 0;
    for (int j = 0; j < plan->pivots.block_start; j++)
        upper += plan->pattern.row_len[j];
    TRY(gbi_arena_lay_out(memory, &plan->schedule_arena, lay_out_schedule, s));
    TRY(pool_reserve(memory, &plan->upper, POOL_PATTERN, upper));
    order_record(s);
    plan->panels = 0;
    for (Panel *panel = s->panel; panel < s->panel + s->panels; panel++) {
        for (int t = 0; t < panel->height; t++)
            plan->position[plan->panel_rows.index[panel->rows + t]] = t;
        for (int c = 0; c < panel->width; c++)
            list_column(s, panel->first + c, panel->slot + c, panel->ld);
        if (s->level[panel->first] == NOT_RECORDED) {
            TRY(list_updates(memory, s, panel));
            plan->panel[plan->panels++] = *panel;
        }
    }
    repeat_last(plan);
    *done = true;
    return GB_OK;
}

gb_status gbi_schedule(Memory *memory, Plan *plan, bool *done)
{
    Schedule s = {.plan = plan};
    Arena arena = {0};
    *done = false;
    gb_status status = gbi_arena_lay_out(memory, &arena, lay_out_scratch, &s);
    if (status == GB_OK)
        status = schedule(memory, &s, done);
    gbi_arena_release(memory, &arena);
    return status;
}
