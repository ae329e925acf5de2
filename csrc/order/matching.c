/* A greedy start after Karp and Sipser, which is exact on triangular patterns and cycles, and then
 * phases of disjoint depth-first searches for augmenting paths, after Pothen and Fan. */
#include "matching.h"

#include <limits.h>
#include <string.h>

typedef struct {
    int n, size;
    const Span *span;
    const int *index;
    int *column_of_row, *row_of_column;
} Matching;

/* Per row, the columns that the greedy start has yet to decide. */
typedef struct {
    int *count;
    int *sum;    /* exclusive or of their numbers: the column itself once count is 1 */
    int *forced; /* stack of rows whose count fell to 1 */
    int forced_count;
} Choices;

typedef struct {
    int *visited;   /* per row: the last phase that passed it */
    int *lookahead; /* per column: how many of its first rows are known to be matched */
    int *path;      /* columns, from an unmatched one */
    int *tried;     /* per column of the path: how many of its rows were tried */
} Search;

static void pair(Matching *m, int i, int j)
{
    m->column_of_row[i] = j;
    m->row_of_column[j] = i;
}

static void match_unit_columns(Matching *m, Choices *choices)
{
    for (int j = 0; j < m->n; j++) {
        const int *rows = m->index + m->span[j].start;
        int len = m->span[j].len;
        if (len == 1 && m->column_of_row[rows[0]] == UNMATCHED) {
            pair(m, rows[0], j);
            m->size++;
            continue;
        }
        m->row_of_column[j] = UNMATCHED;
        for (int t = 0; t < len; t++) {
            choices->count[rows[t]]++;
            choices->sum[rows[t]] ^= j;
        }
    }
}

static void take(Matching *m, Choices *choices, int i, int j)
{
    pair(m, i, j);
    m->size++;
    const int *rows = m->index + m->span[j].start;
    for (int t = 0, len = m->span[j].len; t < len; t++) {
        int row = rows[t];
        choices->sum[row] ^= j;
        if (--choices->count[row] == 1 && m->column_of_row[row] == UNMATCHED)
            choices->forced[choices->forced_count++] = row;
    }
}

static void take_forced(Matching *m, Choices *choices)
{
    while (choices->forced_count > 0) {
        int i = choices->forced[--choices->forced_count];
        if (choices->count[i] == 1)
            take(m, choices, i, choices->sum[i]);
    }
}

/* The unmatched row of column j with the fewest other choices. */
static int neediest_row(const Matching *m, const Choices *choices, int j)
{
    const int *rows = m->index + m->span[j].start;
    int best = UNMATCHED, fewest = INT_MAX;
    for (int t = 0; t < m->span[j].len; t++) {
        if (m->column_of_row[rows[t]] == UNMATCHED && choices->count[rows[t]] < fewest) {
            best = rows[t];
            fewest = choices->count[best];
        }
    }
    return best;
}

static void match_greedily(Matching *m, int *work)
{
    size_t n = (size_t)m->n;
    Choices choices = {work, work + n, work + 2 * n, 0};
    memset(work, 0, 2 * n * sizeof *work);
    match_unit_columns(m, &choices);
    for (int i = 0; i < m->n; i++)
        if (choices.count[i] == 1 && m->column_of_row[i] == UNMATCHED)
            choices.forced[choices.forced_count++] = i;
    take_forced(m, &choices);
    for (int j = 0; j < m->n && m->size < m->n; j++) {
        int i = m->row_of_column[j] == UNMATCHED ? neediest_row(m, &choices, j) : UNMATCHED;
        if (i != UNMATCHED) {
            take(m, &choices, i, j);
            take_forced(m, &choices);
        }
    }
}

static int free_row(const Matching *m, Search *search, int j)
{
    const int *rows = m->index + m->span[j].start;
    int t = search->lookahead[j], len = m->span[j].len;
    while (t < len && m->column_of_row[rows[t]] != UNMATCHED)
        t++;
    search->lookahead[j] = t;
    return t < len ? rows[t] : UNMATCHED;
}

/* The next row of the path's last column that this phase has not passed. Phases scan in turn from
 * either end, so that no order of the entries misleads them all. */
static int next_row(const Matching *m, Search *search, int depth, int phase)
{
    Span span = m->span[search->path[depth]];
    for (int t = search->tried[depth]; t < span.len; t++) {
        int i = m->index[span.start + (phase & 1 ? t : span.len - 1 - t)];
        if (search->visited[i] != phase) {
            search->visited[i] = phase;
            search->tried[depth] = t + 1;
            return i;
        }
    }
    return UNMATCHED;
}

static void augment_from(Matching *m, Search *search, int j, int phase)
{
    int depth = -1, i;
    for (;;) {
        search->path[++depth] = j;
        search->tried[depth] = 0;
        if ((i = free_row(m, search, j)) != UNMATCHED)
            break;
        while ((i = next_row(m, search, depth, phase)) == UNMATCHED)
            if (--depth < 0)
                return;
        j = m->column_of_row[i];
    }
    search->visited[i] = phase;
    for (; depth >= 0; depth--) {
        int released = m->row_of_column[search->path[depth]];
        pair(m, i, search->path[depth]);
        i = released;
    }
    m->size++;
}

static void augment(Matching *m, int *work)
{
    size_t n = (size_t)m->n;
    Search search = {work, work + n, work + 2 * n, work + 3 * n};
    memset(work, 0, 2 * n * sizeof *work);
    for (int phase = 1, before = -1; before < m->size && m->size < m->n; phase++) {
        before = m->size;
        for (int j = 0; j < m->n; j++)
            if (m->row_of_column[j] == UNMATCHED)
                augment_from(m, &search, j, phase);
    }
}

/* A full diagonal is kept, since the elimination may gain from it. */
static bool match_diagonal(Matching *m)
{
    for (int j = 0; j < m->n; j++) {
        int k = m->span[j].start, end = k + m->span[j].len;
        while (k < end && m->index[k] != j)
            k++;
        if (k == end)
            return false;
        pair(m, j, j);
    }
    return true;
}

int gbi_match(int n, const Span *span, const int *index, int *column_of_row, int *row_of_column, int *work)
{
    Matching m = {n, 0, span, index, column_of_row, row_of_column};
    if (match_diagonal(&m))
        return n;
    for (int i = 0; i < n; i++)
        column_of_row[i] = UNMATCHED;
    match_greedily(&m, work);
    if (m.size < n)
        augment(&m, work);
    return m.size;
}

void gbi_extend_matching(int n, const Span *span, const int *index, int *column_of_row, int *row_of_column,
                         int *work)
{
    Matching m = {n, 0, span, index, column_of_row, row_of_column};
    for (int j = 0; j < n; j++)
        m.size += row_of_column[j] != UNMATCHED;
    augment(&m, work);
}
