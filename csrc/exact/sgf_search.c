/* Markowitz's rule, over the shortest columns and rows. The earlier wins every tie. */
#include "arithmetic.h"
#include "sgf.h"

#include <limits.h>

enum { NONE = -1 };

/* The acceptable entry of a line whose crossing line is shortest. */
typedef struct {
    int crossing, len;
} Candidate;

static bool is_acceptable(const Sgf *sgf, int i, double value)
{
    return !(fabs(value) < sgf->controls.pivot_tol * sgf->largest[i]);
}

/* These two stop at a crossing line that is no longer than the line itself. */
static Candidate examine_column(Sgf *sgf, int j)
{
    Candidate best = {NONE, INT_MAX};
    Span span = sgf->columns.span[j];
    for (int e = span.start; e < span.start + span.len && best.len > span.len; e++) {
        int i = sgf->columns.pool.index[e], len = sgf->rows.span[i].len;
        if (len < best.len && is_acceptable(sgf, i, sgf->rows.pool.value[find_entry(&sgf->rows, i, j)]))
            best = (Candidate){i, len};
    }
    return best;
}

static Candidate examine_row(Sgf *sgf, int i)
{
    Candidate best = {NONE, INT_MAX};
    Sparse row = row_of(sgf, i);
    for (int t = 0; t < row.len && best.len > row.len; t++) {
        int len = sgf->columns.span[row.index[t]].len;
        if (len < best.len && is_acceptable(sgf, i, row.value[t]))
            best = (Candidate){row.index[t], len};
    }
    return best;
}

typedef struct {
    int p, q, candidates;
    long long cost;
} Search;

/* Examines the columns or the rows of one length. Returns whether the search is over. */
GBI_INLINE bool examine_bucket(Sgf *sgf, bool columns, int len, Search *search)
{
    Neighbours *bucket = columns ? sgf->columns.bucket : sgf->rows.bucket;
    for (int line = bucket[sgf->n + len].next, next; line < sgf->n; line = next) {
        next = bucket[line].next;
        sgf->progress.cost += len;
        Candidate found = columns ? examine_column(sgf, line) : examine_row(sgf, line);
        if (found.crossing == NONE) {
            if (columns && sgf->controls.suhl) {
                list_remove(bucket, line);
                sgf->parked[line] = true;
            }
            continue;
        }
        long long cost = (long long)(len - 1) * (found.len - 1);
        if (found.len <= len || cost < search->cost) {
            search->p = columns ? found.crossing : line;
            search->q = columns ? line : found.crossing;
            search->cost = cost;
        }
        if (found.len <= len || ++search->candidates == sgf->controls.search_limit)
            return true;
    }
    return false;
}

/* The front line of length 1, and the line that crosses it. */
static bool find_singleton(const Lines *lines, int n, int *line, int *crossing)
{
    *line = lines->bucket[n + 1].next;
    if (*line < n)
        *crossing = lines->pool.index[lines->span[*line].start];
    return *line < n;
}

bool gbi_sgf_search(Sgf *sgf, int *p, int *q)
{
    if (find_singleton(&sgf->columns, sgf->n, q, p) || find_singleton(&sgf->rows, sgf->n, p, q))
        return true;
    Search search = {NONE, NONE, 0, LLONG_MAX};
    for (int len = 2; len <= sgf->n - sgf->step; len++)
        if (examine_bucket(sgf, true, len, &search) || examine_bucket(sgf, false, len, &search))
            break;
    *p = search.p;
    *q = search.q;
    return search.p != NONE;
}
