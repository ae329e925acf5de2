#include "fhv_update.h"

#include "../exact/arithmetic.h"

/* Smaller entries of the spike and of the eliminated row are dropped, whatever sgf_eps_tol is. */
#define NEGLIGIBLE DBL_EPSILON
/* The most by which the row factor may miss the spike's entry, beside 1 + its size. */
#define GLPK_UPDATE_ERROR 1e-10

/* A row of V that outgrows its room gets half its length and this many entries more. */
enum { ROW_SLACK = 4 };

static void lay_out(Arena *arena, void *owner)
{
    FhvWork *work = owner;
    FHV *fhv = work->fhv;
    int lines = fhv->luf->n + 1;
    CARVE(arena, fhv->hh_ind, fhv->nfs_max + 1LL);
    CARVE(arena, fhv->p0_ind, lines);
    CARVE(arena, fhv->p0_inv, lines);
    CARVE(arena, work->spike, lines);
    CARVE(arena, work->row, lines);
    CARVE(arena, work->multiplier, lines);
    CARVE(arena, work->spike_rows, lines);
    CARVE(arena, work->list, lines);
}

int gbi_fhv_start(Memory *memory, FhvWork *work)
{
    FHV *fhv = work->fhv;
    const LUF *luf = fhv->luf;
    int first = sva_alloc_vecs(luf->sva, fhv->nfs_max);
    if (first < 0)
        return first;
    fhv->hh_ref = first;
    if (gbi_arena_lay_out(memory, &work->arena, lay_out, work) != GB_OK)
        return GB_GLPK_NO_MEMORY;
    for (int k = 1; k <= luf->n; k++)
        set_pair(fhv->p0_ind, fhv->p0_inv, luf->pp_inv[k], k);
    fill(luf->n, work->row, 0.0);
    fill(luf->n, work->multiplier, 0.0);
    return start_shortcuts(memory, work->shortcuts, luf->n, luf);
}

/* x := inv(H) inv(F) x */
static void solve_with_f_and_h(FhvWork *work, double x[])
{
    const FHV *fhv = work->fhv;
    Stored factors = stored_at(fhv->luf->sva, fhv->hh_ref);
    luf_f_solve(&work->shortcuts->f[GB_NOTRANS], x);
    for (int k = 1; k <= fhv->nfs; k++)
        x[fhv->hh_ind[k]] = running_difference(x[fhv->hh_ind[k]], vector_at(factors, k), x);
}

void gbi_fhv_solve(FhvWork *work, gb_trans trans, double x[])
{
    const FHV *fhv = work->fhv;
    double *b = work->spike;
    memcpy(b + 1, x + 1, (size_t)fhv->luf->n * sizeof *b);
    if (trans == GB_NOTRANS) {
        FirstHalf *half = &work->shortcuts->half[GB_NOTRANS];
        bool sparse = note_rhs(half, fhv->luf->n, b);
        solve_with_f_and_h(work, b);
        if (sparse)
            keep_half(half, fhv->luf->n, b);
        luf_v_solve(fhv->luf, b, x);
        return;
    }
    luf_vt_solve(fhv->luf, b, x);
    Stored factors = stored_at(fhv->luf->sva, fhv->hh_ref);
    for (int k = fhv->nfs; k >= 1; k--)
        if (x[fhv->hh_ind[k]] != 0.0)
            scatter(vector_at(factors, k), x[fhv->hh_ind[k]], x);
    luf_ft_solve(&work->shortcuts->f[GB_TRANS], x);
}

/* Lists the places of the entries of x[1..n] that are not negligible, and makes the others zero. */
static int list_entries(int n, double x[], int *list)
{
    int count = 0;
    for (int t = 0, nonzeros = list_nonzeros(n, x + 1, list); t < nonzeros; t++) {
        int i = list[count] = list[t] + 1;
        if (fabs(x[i]) < NEGLIGIBLE)
            x[i] = 0.0;
        else
            count++;
    }
    return count;
}

/* Gives vector k room for len entries in the left part. */
static int make_room(SVA *sva, int k, int len)
{
    if (len <= sva->cap[k])
        return 0;
    int cap = len + len / 2 + ROW_SLACK, code = sva->r_ptr - sva->m_ptr < cap ? sva_more_space(sva, cap) : 0;
    return code ? code : sva_enlarge_cap(sva, k, cap, 0);
}

/* Empties a row or column of V, and takes its entries out of the lines that cross it. */
static void clear_line(SVA *sva, int ref, int line, int crossing_ref)
{
    Sparse entries = vector_at(stored_at(sva, ref), line);
    for (int t = 0; t < entries.len; t++) {
        int k = crossing_ref - 1 + entries.index[t], e = sva->ptr[k], last = e + --sva->len[k];
        while (sva->ind[e] != line)
            e++;
        sva->ind[e] = sva->ind[last];
        sva->val[e] = sva->val[last];
    }
    sva->len[ref - 1 + line] = 0;
}

/* Gives an empty row or column of V the listed entries of x, but for the one on the diagonal. */
static int fill_line(SVA *sva, int ref, int line, int crossing_ref, int count, const int *list,
                     const double x[], int diagonal)
{
    int code = 0;
    for (int t = 0; t < count && !code; t++) {
        int k = crossing_ref - 1 + list[t];
        if (list[t] != diagonal && !(code = make_room(sva, k, sva->len[k] + 1)))
            vector_push(sva, k, line, x[list[t]]);
    }
    if (code || (code = make_room(sva, ref - 1 + line, count)))
        return code;
    for (int t = 0; t < count; t++)
        if (list[t] != diagonal)
            vector_push(sva, ref - 1 + line, list[t], x[list[t]]);
    return 0;
}

/* Moves the line at position `from` to position `to`. Those that it passes move one place back. */
static void move_line(int line_at[], int position[], int from, int to)
{
    int line = line_at[from];
    for (int k = from; k < to; k++)
        set_pair(line_at, position, k, line_at[k + 1]);
    set_pair(line_at, position, to, line);
}

static bool reaches_left_of_diagonal(const LUF *luf, int p)
{
    Sparse row = vector_at(stored_at(luf->sva, luf->vr_ref), p);
    for (int t = 0; t < row.len; t++)
        if (luf->qq_inv[row.index[t]] < luf->pp_ind[p])
            return true;
    return false;
}

/* Eliminates work->row against the rows at positions first to end - 1, and lists those with a multiplier. */
static int eliminate_row(FhvWork *work, int first, int end)
{
    const LUF *luf = work->fhv->luf;
    Stored rows = stored_at(luf->sva, luf->vr_ref);
    int count = 0;
    for (int k = first; k < end; k++) {
        int j = luf->qq_ind[k];
        double entry = work->row[j];
        if (entry == 0.0)
            continue;
        work->row[j] = 0.0;
        if (fabs(entry) < NEGLIGIBLE)
            continue;
        int i = work->list[count++] = luf->pp_inv[k];
        scatter(vector_at(rows, i), work->multiplier[i] = entry / luf->vr_piv[i], work->row);
    }
    return count;
}

/* Whether the row factor takes the new pivot back to the spike's entry in row p. */
static bool is_accurate(const FhvWork *work, int p, int spike_len)
{
    double entry = work->spike[p], recomputed = work->fhv->luf->vr_piv[p];
    for (int t = 0; t < spike_len; t++)
        recomputed += work->multiplier[work->spike_rows[t]] * work->spike[work->spike_rows[t]];
    return !(fabs(entry - recomputed) / (1.0 + fabs(entry)) > GLPK_UPDATE_ERROR);
}

/* Appends the row factor with target p and the count listed multipliers to H. */
static int add_row_factor(FhvWork *work, int p, int count, int spike_len)
{
    FHV *fhv = work->fhv;
    SVA *sva = fhv->luf->sva;
    if (fhv->nfs == fhv->nfs_max)
        return FHV_LIMIT_REACHED;
    int k = fhv->hh_ref + fhv->nfs, code = sva_reserve_cap(sva, k, count);
    if (code)
        return code;
    fhv->hh_ind[++fhv->nfs] = p;
    bool accurate = is_accurate(work, p, spike_len);
    for (int t = 0; t < count; t++) {
        vector_push(sva, k, work->list[t], work->multiplier[work->list[t]]);
        work->multiplier[work->list[t]] = 0.0;
    }
    return accurate ? 0 : FHV_INACCURATE;
}

/* Makes row p, which has moved from position home to that of column j, triangular again. */
static int restore_triangle(FhvWork *work, int p, int j, int home, int spike_len)
{
    LUF *luf = work->fhv->luf;
    Sparse old = vector_at(stored_at(luf->sva, luf->vr_ref), p);
    for (int t = 0; t < old.len; t++)
        work->row[old.index[t]] = old.value[t];
    work->row[j] = work->spike[p];
    clear_line(luf->sva, luf->vr_ref, p, luf->vc_ref);
    int multipliers = eliminate_row(work, home, luf->pp_ind[p]);
    if (fabs(luf->vr_piv[p] = work->row[j]) < GLPK_LEAST_PIVOT)
        return FHV_TINY_NEW_PIVOT;
    int code = multipliers ? add_row_factor(work, p, multipliers, spike_len) : 0;
    if (code)
        return code;
    int count = list_entries(luf->n, work->row, work->list);
    code = fill_line(luf->sva, luf->vr_ref, p, luf->vc_ref, count, work->list, work->row, j);
    for (int t = 0; t < count; t++)
        work->row[work->list[t]] = 0.0;
    return code;
}

int gbi_fhv_update(FhvWork *work, int j, Sparse column)
{
    LUF *luf = work->fhv->luf;
    double *spike = work->spike;
    fill(luf->n, spike, 0.0);
    for (int t = 0; t < column.len; t++)
        spike[column.index[t] + 1] = column.value[t];
    FirstHalf *half = &work->shortcuts->half[GB_NOTRANS];
    if (!recall_half(half, luf->n, spike))
        solve_with_f_and_h(work, spike);
    half->rhs.count = -1; /* H is about to change */
    int len = list_entries(luf->n, spike, work->spike_rows);

    int home = luf->qq_inv[j], p = luf->pp_inv[home], reach = 0;
    for (int t = 0; t < len; t++)
        reach = max_int(reach, luf->pp_ind[work->spike_rows[t]]);
    if (reach < home)
        return FHV_SINGULAR;
    clear_line(luf->sva, luf->vc_ref, j, luf->vr_ref);
    int code = fill_line(luf->sva, luf->vc_ref, j, luf->vr_ref, len, work->spike_rows, spike, p);
    if (code)
        return code;
    move_line(luf->pp_inv, luf->pp_ind, home, reach);
    move_line(luf->qq_ind, luf->qq_inv, home, reach);
    if (reaches_left_of_diagonal(luf, p))
        return restore_triangle(work, p, j, home, len);
    return fabs(luf->vr_piv[p] = spike[p]) < GLPK_LEAST_PIVOT ? FHV_TINY_PIVOT : 0;
}
