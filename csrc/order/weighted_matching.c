/* Shortest augmenting paths by Dijkstra's method. The row exponents are the dual variables, and the length of
 * an entry is how much lighter it is than the heaviest of its column. */
#include "weighted_matching.h"

#include "matching.h"

/* Makes the parent of row i the root of its tree, and its exponent relative to that. */
static int find_root(int *parent, double *exponent, int i)
{
    int root = i;
    double sum = 0.0;
    for (; parent[root] != root; root = parent[root])
        sum += exponent[root];
    for (int next; i != root; i = next) {
        double own = exponent[i];
        next = parent[i];
        parent[i] = root;
        exponent[i] = sum;
        sum -= own;
    }
    return root;
}

gb_status gbi_level_forest(Memory *memory, const Weights *w, double *exponent)
{
    int *parent = gbi_reallocate(memory, NULL, (size_t)w->n, sizeof *parent);
    if (!parent)
        return GB_NO_MEMORY;
    for (int i = 0; i < w->n; i++)
        parent[i] = i, exponent[i] = 0.0;
    for (int j = 0; j < w->n; j++)
        for (int first = w->span[j].start, k = first + 1; k < first + w->span[j].len; k++) {
            int i = w->index[k], anchor = w->index[first];
            int root = find_root(parent, exponent, anchor), other = find_root(parent, exponent, i);
            if (other != root) {
                exponent[other] = (w->weight[k] - exponent[i]) - (w->weight[first] - exponent[anchor]);
                parent[other] = root;
            }
        }
    for (int i = 0; i < w->n; i++)
        find_root(parent, exponent, i);
    gbi_release(memory, parent);
    return GB_OK;
}

/* Where a row is in the search: in the heap at a place from 0, or one of these. */
enum { UNSEEN = -1, SETTLED = -2 };

typedef struct {
    const Weights *w;
    double *exponent, *distance;
    int *column_of_row, *row_of_column;
    int *reached_from; /* by row: a column */
    int *heap, heap_size, *place;
    int *seen, seen_count;
    long long work; /* entries scanned by the last search */
} Search;

static void lay_out(Arena *arena, void *owner)
{
    Search *s = owner;
    int **arrays[] = {&s->column_of_row, &s->row_of_column, &s->reached_from, &s->heap, &s->place, &s->seen};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        CARVE(arena, *arrays[k], s->w->n);
    CARVE(arena, s->distance, s->w->n);
}

static double scaled_weight(const Search *s, int k)
{
    return s->w->weight[k] - s->exponent[s->w->index[k]];
}

static double heaviest(const Search *s, Span span)
{
    double most = -INFINITY;
    for (int k = span.start; k < span.start + span.len; k++)
        most = larger(scaled_weight(s, k), most);
    return most;
}

static void sift_up(Search *s, int i, int place)
{
    for (; place > 0 && s->distance[s->heap[(place - 1) / 2]] > s->distance[i]; place = (place - 1) / 2)
        s->place[s->heap[place] = s->heap[(place - 1) / 2]] = place;
    s->place[s->heap[place] = i] = place;
}

static int take_nearest(Search *s)
{
    int nearest = s->heap[0], last = s->heap[--s->heap_size], hole = 0;
    for (int child; (child = 2 * hole + 1) < s->heap_size; hole = child) {
        child += child + 1 < s->heap_size && s->distance[s->heap[child + 1]] < s->distance[s->heap[child]];
        s->place[s->heap[hole] = s->heap[child]] = hole;
    }
    sift_up(s, last, hole);
    s->place[nearest] = SETTLED;
    return nearest;
}

/* Reaches the rows of column j, whose matched row is at the given distance. Returns the nearest unmatched row
 * so far, given the one before. */
static int scan_column(Search *s, int j, double distance, int free_row)
{
    Span span = s->w->span[j];
    double most = -INFINITY;
    for (int k = span.start; k < span.start + span.len && s->row_of_column[j] != UNMATCHED; k++)
        most = s->w->index[k] == s->row_of_column[j] ? scaled_weight(s, k) : most;
    distance += s->row_of_column[j] == UNMATCHED ? heaviest(s, span) : most;
    for (int k = span.start; k < span.start + span.len; k++) {
        int i = s->w->index[k], place = s->place[i];
        double further = distance - scaled_weight(s, k);
        if (place == SETTLED || (place != UNSEEN && further >= s->distance[i]))
            continue;
        if (place == UNSEEN)
            s->seen[s->seen_count++] = i;
        s->distance[i] = further;
        s->reached_from[i] = j;
        sift_up(s, i, place == UNSEEN ? s->heap_size++ : place);
        if (s->column_of_row[i] == UNMATCHED && (free_row == UNMATCHED || further < s->distance[free_row]))
            free_row = i;
    }
    s->work += span.len;
    return free_row;
}

/* If there is no path, the rows that were reached stay settled, since no later path can lead through them. */
static void augment_from(Search *s, int j)
{
    s->heap_size = s->seen_count = 0;
    int end = scan_column(s, j, 0.0, UNMATCHED);
    while (s->heap_size > 0 && (end == UNMATCHED || s->distance[s->heap[0]] < s->distance[end])) {
        int i = take_nearest(s);
        end = scan_column(s, s->column_of_row[i], s->distance[i], end);
    }
    if (end == UNMATCHED)
        return;
    for (int t = 0; t < s->seen_count; t++) {
        s->exponent[s->seen[t]] += larger(s->distance[end] - s->distance[s->seen[t]], 0.0);
        s->place[s->seen[t]] = UNSEEN;
    }
    for (int i = end, released; i != UNMATCHED; i = released) {
        int column = s->column_of_row[i] = s->reached_from[i];
        released = s->row_of_column[column];
        s->row_of_column[column] = i;
    }
}

static void match_diagonal(Search *s, int j)
{
    Span span = s->w->span[j];
    s->column_of_row[j] = s->row_of_column[j] = UNMATCHED;
    s->place[j] = UNSEEN;
    for (int k = span.start; k < span.start + span.len; k++)
        if (s->w->index[k] == j && scaled_weight(s, k) == heaviest(s, span))
            s->column_of_row[j] = s->row_of_column[j] = j;
}

gb_status gbi_match_by_weight(Memory *memory, Progress *progress, const Weights *w, double *exponent)
{
    Search s = {.w = w, .exponent = exponent};
    Arena arena = {0};
    gb_status status = gbi_arena_lay_out(memory, &arena, lay_out, &s);
    for (int j = 0; j < w->n && status == GB_OK; j++)
        match_diagonal(&s, j);
    for (int j = 0; j < w->n && status == GB_OK; j++) {
        s.work = 0;
        if (s.row_of_column[j] == UNMATCHED)
            augment_from(&s, j);
        status = advance(progress, 20.0 * (double)s.work);
    }
    gbi_arena_release(memory, &arena);
    return status;
}
