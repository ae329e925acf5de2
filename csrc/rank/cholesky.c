#include "cholesky.h"

#include "../base/kernels.h"
#include "../order/minimum_fill.h"
#include "tuning.h"

static void lay_out(Arena *arena, void *owner)
{
    Cholesky *f = owner;
    CARVE(arena, f->order, f->n);
    CARVE(arena, f->place, f->n);
    CARVE(arena, f->panel_of, f->n);
    CARVE(arena, f->panel, f->n);
    CARVE(arena, f->pivot, f->n);
    CARVE(arena, f->position, f->n);
    CARVE(arena, f->trial, 2 * f->n);
}

/* The product kernel reads rows four at a time, also beyond the last panel. */
static void lay_out_numeric(Arena *arena, void *owner)
{
    Cholesky *f = owner;
    CARVE(arena, f->rows, f->row_count);
    CARVE(arena, f->values, f->value_count + 3);
    CARVE(arena, f->target_row, f->tallest);
    CARVE(arena, f->factor, (size_t)f->tallest * GBI_PANEL);
    CARVE(arena, f->product, (size_t)f->tallest * GBI_PANEL);
}

/* A supernode joins its parent if that stores few zeros, and is then left with no pivots. Sets size[s] to the
 * variables of its subtree. */
static void amalgamate(Ordering *o, int *size)
{
    memset(size, 0, (size_t)o->supernodes * sizeof *size);
    for (int s = 0; s < o->supernodes; s++) {
        Supernode *own = &o->supernode[s], *parent = own->parent < 0 ? NULL : &o->supernode[own->parent];
        double zeros =
            parent ? (double)own->pivots * (parent->pivots + parent->border - own->border) : INFINITY;
        if (zeros <= RELAXED_ZEROS * own->border) {
            parent->pivots += own->pivots;
            own->pivots = 0;
        }
        size[s] += own->pivots;
        if (parent)
            size[own->parent] += size[s];
    }
}

/* Numbers the variables in postorder, and returns how many. Leaves in panel_of, by step, which supernode it
 * belongs to. */
static int number_variables(Cholesky *f, Ordering *o)
{
    /* end[s] starts as the size of a subtree, and becomes the end of the steps that are left for its
     * children. */
    int *end = f->position, *next_step = f->place, count = 0;
    amalgamate(o, end);
    for (int s = 0; s < o->supernodes; s++)
        count += o->supernode[s].pivots;
    for (int s = o->supernodes - 1, roots_end = count; s >= 0; s--) {
        Supernode *own = &o->supernode[s];
        int *range_end = own->parent < 0 ? &roots_end : &end[own->parent], size = end[s];
        next_step[s] = (end[s] = *range_end - own->pivots) + own->pivots;
        *range_end -= size;
        /* From here on, `parent` is the supernode that holds the pivots. */
        own->parent = own->pivots > 0 ? s : o->supernode[own->parent].parent;
        for (int j = own->leader; j >= 0; j = o->follower[j]) {
            int step = --next_step[own->parent];
            f->order[step] = j;
            f->panel_of[step] = own->parent;
        }
    }
    return count;
}

/* Cuts the supernodes into panels. The steps from `ordered` on are one more. */
static void make_panels(Cholesky *f, int ordered)
{
    for (int k = 0, last = -1; k < f->n; k++) {
        int supernode = k < ordered ? f->panel_of[k] : f->n;
        if (supernode != last || f->panel[f->panels - 1].width == GBI_PANEL)
            f->panel[f->panels++] = (Panel){.first = k};
        f->panel[f->panel_of[k] = f->panels - 1].width++;
        f->place[f->order[k]] = k;
        last = supernode;
    }
}

/* Long columns would slow the ordering down, so they stay out of it and go last. */
static gb_status choose_order(Memory *memory, Progress *progress, Cholesky *f, const Columns *g,
                              double most_flops, Ordering *o)
{
    TRY(gbi_ordering_reset(memory, o, f->n));
    TRY(pool_reserve(memory, &o->lists, POOL_PATTERN, 2LL * g->nonzeros + f->n));
    int longest = (int)(LONG_COLUMN * sqrt(f->n));
    for (int j = 0, last = f->n; j < f->n; j++) {
        Sparse column = column_of(g, j);
        o->vertex[j] = (Vertex){.start = o->lists.size, .weight = column.len <= longest};
        if (column.len > longest)
            f->order[--last] = j;
        for (int k = 0; k < column.len && column.len <= longest; k++) {
            o->lists.index[o->lists.size] = column.index[k];
            o->lists.size += g->span[column.index[k]].len <= longest;
        }
        o->vertex[j].len = o->lists.size - o->vertex[j].start;
    }
    for (gbi_ordering_start(o); o->remaining > 0;) {
        TRY(gbi_ordering_step(memory, o));
        double border = o->supernode[o->supernodes - 1].border;
        if (border * border * border / 3 > most_flops)
            return GB_TOO_LARGE;
        TRY(advance(progress, 200.0 + 60.0 * border));
    }
    make_panels(f, number_variables(f, o));
    return GB_OK;
}

/* Row k of L lies in the panels on the paths of the elimination tree from the entries of G up to k. Counts
 * the rows of each panel, and lists them if there is room. */
static gb_status find_rows(Progress *progress, Cholesky *f, const Columns *g)
{
    for (int k = 0; k < f->n; k++) {
        Sparse column = column_of(g, f->order[k]);
        int own = f->panel_of[k], count = 0;
        Panel *panel = &f->panel[own];
        if (k == panel->first)
            panel->parent = -1, panel->height = 0;
        if (f->rows)
            f->rows[panel->rows + panel->height] = k;
        panel->height++;
        panel->mark = k;
        for (int e = 0; e < column.len; e++) {
            int p = min_int(f->panel_of[f->place[column.index[e]]], own);
            for (panel = &f->panel[p]; panel->mark != k; panel = &f->panel[panel->parent], count++) {
                panel->parent = panel->parent < 0 ? own : panel->parent;
                panel->mark = k;
                if (f->rows)
                    f->rows[panel->rows + panel->height] = k;
                panel->height++;
            }
        }
        TRY(advance(progress, 5.0 * (column.len + count)));
    }
    return GB_OK;
}

gb_status gbi_cholesky_analyze(Memory *memory, Progress *progress, Cholesky *f, const Columns *g,
                               double most_flops)
{
    Ordering ordering = {0};
    f->n = g->n;
    TRY(gbi_arena_lay_out(memory, &f->arena, lay_out, f));
    gb_status status = choose_order(memory, progress, f, g, most_flops, &ordering);
    gbi_pool_release(memory, &ordering.lists);
    gbi_arena_release(memory, &ordering.arena);
    TRY(status);
    TRY(find_rows(progress, f, g));
    for (Panel *panel = f->panel; panel < f->panel + f->panels; panel++) {
        double entries = (double)panel->height * panel->width;
        if (f->value_count + entries > GB_MAX_NONZEROS || (f->flops += entries * panel->height) > most_flops)
            return GB_TOO_LARGE;
        panel->rows = f->row_count, f->row_count += panel->height;
        panel->values = f->value_count, f->value_count += (int)entries;
        f->tallest = max_int(panel->height, f->tallest);
    }
    TRY(gbi_arena_lay_out(memory, &f->numeric_arena, lay_out_numeric, f));
    return find_rows(progress, f, g);
}

/* Fills a panel with its part of G, and notes the positions of its rows. */
static void load(Cholesky *f, const Panel *panel, const Columns *g)
{
    double *block = f->values + panel->values;
    for (int i = 0; i < panel->height; i++)
        f->position[f->rows[panel->rows + i]] = i;
    memset(block, 0, (size_t)panel->height * (size_t)panel->width * sizeof *block);
    for (int c = 0; c < panel->width; c++, block += panel->height) {
        Sparse column = column_of(g, f->order[panel->first + c]);
        for (int e = 0; e < column.len; e++) {
            int i = f->place[column.index[e]];
            block[i > panel->first + c ? f->position[i] : c] = column.value[e];
        }
        block[c] = 1.0;
    }
}

/* Puts a panel on the list of the one that holds its first row not yet done. */
static void enlist(Cholesky *f, Panel *panel)
{
    if (panel->done == panel->height)
        return;
    Panel *target = &f->panel[f->panel_of[f->rows[panel->rows + panel->done]]];
    panel->next = target->waiting;
    target->waiting = (int)(panel - f->panel);
}

/* y(index) += a x. The indices rise, and are often a run. */
GBI_INLINE void scatter_add(int count, double a, const double *x, const int *index, double *y)
{
    if (count >= LEAST_RUN && index[count - 1] - index[0] == count - 1)
        gbi_subtract_multiple(count, -a, x, y + index[0]);
    else
        for (int i = 0; i < count; i++)
            y[index[i]] += a * x[i];
}

/* target -= L(I,K) D(K) L(J,K)', where K is the source, I its rows not yet done, and J those of them that are
 * columns of the target. Returns the cost. */
static double update(Cholesky *f, const Panel *target, Panel *source)
{
    const int *rows = f->rows + source->rows + source->done;
    const double *L = f->values + source->values + source->done, *D = f->pivot + source->first;
    int ld = source->height, count = ld - source->done, depth = source->width, columns = 1;
    while (columns < count && rows[columns] < target->first + target->width)
        columns++;
    int *target_row = f->target_row;
    for (int i = 0; i < count; i++)
        target_row[i] = f->position[rows[i]];
    bool blocked = depth >= LEAST_BLOCK;
    if (blocked) {
        for (int c = 0; c < columns; c++)
            for (int k = 0; k < depth; k++)
                f->factor[k + c * ld] = L[c + k * ld] * D[k];
        memset(f->product, 0, (size_t)ld * (size_t)columns * sizeof *f->product);
        gbi_subtract_product((count + 3) / 4 * 4, columns, depth, L, f->factor, f->product, (size_t)ld);
    }
    for (int c = 0; c < columns; c++) {
        double *column = f->values + target->values + (rows[c] - target->first) * target->height;
        if (blocked) {
            scatter_add(count - c, 1.0, f->product + c + c * ld, target_row + c, column);
            continue;
        }
        for (int k = 0; k < depth; k++)
            scatter_add(count - c, -L[c + k * ld] * D[k], L + c + k * ld, target_row + c, column);
    }
    source->done += columns;
    return (double)count * columns * (2 + depth / LEAST_BLOCK);
}

static void eliminate(Cholesky *f, const Panel *panel, double least, unsigned char *used)
{
    double *L = f->values + panel->values, *D = f->pivot + panel->first;
    for (int c = 0, ld = panel->height; c < panel->width; c++) {
        double *column = L + c * ld;
        for (int k = 0; k < c; k++)
            f->factor[k] = L[c + k * ld] * D[k];
        if (c > 0)
            gbi_subtract_columns(ld - c, c, L + c, (size_t)ld, f->factor, column + c);
        bool kept = used[f->order[panel->first + c]] &= column[c] >= least;
        D[c] = kept ? column[c] : 0.0;
        double reciprocal = column[c] = kept ? 1.0 / D[c] : 0.0;
        for (int i = c + 1; i < ld; i++)
            column[i] *= reciprocal;
    }
}

gb_status gbi_cholesky_factorize(Progress *progress, Cholesky *f, const Columns *g, double least,
                                 unsigned char *used)
{
    for (int p = 0; p < f->panels; p++)
        f->panel[p].waiting = -1;
    for (Panel *panel = f->panel; panel < f->panel + f->panels; panel++) {
        double cost = (double)panel->height * panel->width * panel->width;
        load(f, panel, g);
        for (int p = panel->waiting, next; p >= 0; p = next) {
            next = f->panel[p].next;
            cost += update(f, panel, &f->panel[p]);
            enlist(f, &f->panel[p]);
        }
        eliminate(f, panel, least, used);
        panel->done = panel->width;
        enlist(f, panel);
        TRY(advance(progress, cost));
    }
    return GB_OK;
}

/* x := inv(L) x, in the columns of one panel. The dense kernel takes the rows below a wide one. */
static void forward(const Cholesky *f, const Panel *panel, double *x, double *work)
{
    const int *rows = f->rows + panel->rows;
    const double *L = f->values + panel->values;
    int ld = panel->height, width = panel->width, end = width < LEAST_BLOCK ? ld : width;
    for (int c = 0; c < width; c++) {
        double multiple = x[panel->first + c];
        for (int i = c + 1; i < end; i++)
            x[rows[i]] -= multiple * L[i + c * ld];
    }
    if (end == ld)
        return;
    memset(work, 0, (size_t)(ld - end) * sizeof *work);
    gbi_subtract_columns(ld - end, width, L + end, (size_t)ld, x + panel->first, work);
    for (int i = end; i < ld; i++)
        x[rows[i]] += work[i - end];
}

/* x := inv(D L') x, likewise. */
static void backward(const Cholesky *f, const Panel *panel, double *x, double *work)
{
    const int *rows = f->rows + panel->rows;
    const double *L = f->values + panel->values;
    int ld = panel->height, width = panel->width, end = width < LEAST_BLOCK ? ld : width;
    double *own = x + panel->first;
    for (int c = 0; c < width; c++)
        own[c] *= L[c + c * ld];
    for (int i = end; i < ld; i++)
        work[i - end] = x[rows[i]];
    if (end < ld)
        gbi_subtract_dots(ld - end, width, L + end, (size_t)ld, work, own);
    for (int c = width; c-- > 0;) {
        double sum = own[c];
        for (int i = c + 1; i < end; i++)
            sum -= L[i + c * ld] * x[rows[i]];
        own[c] = sum;
    }
}

void gbi_cholesky_solve(const Cholesky *f, double *x, double *work)
{
    for (int p = 0; p < f->panels; p++)
        forward(f, &f->panel[p], x, work);
    for (int p = f->panels; p-- > 0;)
        backward(f, &f->panel[p], x, work);
}

/* By inverse iteration from a vector without a pattern: the fractional parts of k^2 times the golden ratio.
 */
double gbi_cholesky_least_eigenvalue(Cholesky *f)
{
    double *x = f->trial, before = 0.0;
    for (int k = 0; k < f->n; k++)
        x[k] = (double)(int64_t)(((uint64_t)k * (uint64_t)k + 1) * 0x9e3779b97f4a7c15u >> 11) * 0x1p-53 - 0.5;
    for (int step = 0; step < POWER_STEPS; step++) {
        before = gbi_dot(f->n, x, x);
        gbi_cholesky_solve(f, x, x + f->n);
    }
    return before > 0.0 ? sqrt(before / gbi_dot(f->n, x, x)) : 0.0;
}

void gbi_cholesky_release(Memory *memory, Cholesky *f)
{
    gbi_arena_release(memory, &f->numeric_arena);
    gbi_arena_release(memory, &f->arena);
}
