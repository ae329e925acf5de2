#include "area.h"

#include <limits.h>
#include <string.h>

#include "arrays.h"
#include "column.h"

void gbi_area_release(SVA *sva, int k)
{
    int before = sva->prev[k], after = sva->next[k];
    if (in_left_part(sva, k)) {
        if (before > 0)
            sva->cap[before] += sva->cap[k];
        *(before ? &sva->next[before] : &sva->head) = after;
        *(after ? &sva->prev[after] : &sva->tail) = before;
    }
    sva->ptr[k] = sva->len[k] = sva->cap[k] = 0;
    sva->prev[k] = sva->next[k] = -1;
}

void gbi_area_place(SVA *sva, int k, int cap, AreaPart part)
{
    sva->cap[k] = cap;
    if (part == AREA_RIGHT) {
        sva->ptr[k] = sva->r_ptr -= cap;
        return;
    }
    sva->ptr[k] = sva->m_ptr;
    sva->m_ptr += cap;
    sva->prev[k] = sva->tail;
    sva->next[k] = 0;
    *(sva->tail ? &sva->next[sva->tail] : &sva->head) = k;
    sva->tail = k;
}

int gbi_area_reset(SVA *sva, int count)
{
    sva->n = sva->head = sva->tail = 0;
    sva->m_ptr = 1;
    sva->r_ptr = sva->size + 1;
    int first = sva_alloc_vecs(sva, count);
    return first < 0 ? first : 0;
}

int gbi_area_lay_out(SVA *sva, int ref, int n, const int len[], AreaPart part, Sweep order)
{
    long long total = 0;
    for (int k = 1; k <= n; k++) {
        total += len[k];
        if (sva->cap[ref - 1 + k])
            gbi_area_release(sva, ref - 1 + k);
    }
    if (total > sva->r_ptr - sva->m_ptr) {
        int code = total > INT_MAX ? GB_GLPK_TOO_LARGE : sva_more_space(sva, (int)total);
        if (code)
            return code;
    }
    for (int t = 1; t <= n; t++) {
        int position = (part == AREA_LEFT) != order.backward ? t : n + 1 - t; /* the right part grows down */
        int k = order.sequence ? order.sequence[position] : position;
        if (len[k])
            gbi_area_place(sva, ref - 1 + k, len[k], part);
    }
    return 0;
}

int gbi_area_transpose(SVA *sva, int n, int from_ref, int to_ref, AreaPart part, Sweep order, int len[])
{
    memset(len + 1, 0, (size_t)n * sizeof *len);
    Stored from = stored_at(sva, from_ref);
    for (int k = 1; k <= n; k++)
        for (int p = from.ptr[k], end = p + from.len[k]; p < end; p++)
            len[from.ind[p]]++;
    int code = gbi_area_lay_out(sva, to_ref, n, len, part, order);
    if (code)
        return code;
    from = stored_at(sva, from_ref);
    for (int k = n; k >= 1; k--)
        for (int p = from.ptr[k], end = p + from.len[k]; p < end; p++)
            vector_push(sva, to_ref - 1 + from.ind[p], k, from.val[p]);
    return 0;
}

/* Replaces vector k by a column that column_import has checked. */
static int store_column(SVA *sva, int k, AreaPart part, int len, const int *index, const double *value)
{
    gbi_area_release(sva, k);
    if (len == 0)
        return 0;
    int code = part == AREA_LEFT ? sva_enlarge_cap(sva, k, len, 0) : sva_reserve_cap(sva, k, len);
    for (int t = 0; t < len && !code; t++)
        vector_push(sva, k, index[t] + 1, value[t]);
    return code;
}

int gbi_area_load(SVA *sva, int ref, int n, AreaPart part, gb_column_reader col, void *info, int ind[],
                  double val[])
{
    unsigned char *seen = zeroed((size_t)n + 1, 1);
    int result = seen ? 0 : GB_GLPK_NO_MEMORY;
    for (int j = 1; j <= n && result >= 0; j++) {
        int len = column_import(n, col(info, j, ind, val), ind, val, seen, ind + 1, val + 1);
        int code = len < 0 ? len : store_column(sva, ref - 1 + j, part, len, ind + 1, val + 1);
        result = code ? code : result + len;
    }
    gbi_heap_free(seen);
    return result;
}

static int indices_within(Stored m, int n)
{
    for (int k = 1; k <= n; k++)
        for (int p = m.ptr[k], end = p + m.len[k]; p < end; p++)
            if (m.ind[p] < 1 || m.ind[p] > n)
                return 0;
    return 1;
}

/* The entries of a matrix by columns, chained along its rows. */
typedef struct {
    int *first;         /* per row: a slot, or 0 */
    int *next, *column; /* per slot */
    int *place;         /* per column: its slot in the row being compared, or 0 */
} RowChains;

static int row_differs(Stored rows, int i, const RowChains *chains)
{
    int unmatched = rows.len[i];
    for (int p = rows.ptr[i], end = p + rows.len[i]; p < end; p++)
        chains->place[rows.ind[p]] = p;
    for (int q = chains->first[i]; q; q = chains->next[q], unmatched--) {
        int p = chains->place[chains->column[q]];
        if (!p || rows.val[p] != rows.val[q])
            return 1;
        chains->place[chains->column[q]] = 0;
    }
    return unmatched != 0;
}

int gbi_area_check_transpose(const SVA *sva, int n, int rows_ref, int columns_ref)
{
    Stored rows = stored_at(sva, rows_ref), columns = stored_at(sva, columns_ref);
    if (!indices_within(rows, n) || !indices_within(columns, n))
        return 1;
    size_t lines = (size_t)n + 1, slots = (size_t)sva->size + 1;
    int *work = zeroed(lines + slots, 2 * sizeof *work);
    if (!work)
        return GB_GLPK_NO_MEMORY;
    RowChains chains = {work, work + lines, work + lines + slots, work + lines + 2 * slots};
    for (int j = 1; j <= n; j++) {
        for (int p = columns.ptr[j], end = p + columns.len[j]; p < end; p++) {
            chains.column[p] = j;
            chains.next[p] = chains.first[columns.ind[p]];
            chains.first[columns.ind[p]] = p;
        }
    }
    int differs = 0;
    for (int i = 1; i <= n && !differs; i++)
        differs = row_differs(rows, i, &chains);
    gbi_heap_free(work);
    return differs;
}
