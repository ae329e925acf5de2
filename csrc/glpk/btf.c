#include "glpkbasis/btf.h"

#include "../exact/arithmetic.h"
#include "area.h"
#include "arrays.h"
#include "btf_block.h"

int btf_store_a_cols(BTF *btf, gb_column_reader col, void *info, int ind[], double val[])
{
    return gbi_area_load(btf->sva, btf->ac_ref, btf->n, AREA_RIGHT, col, info, ind, val);
}

int btf_make_blocks(BTF *btf)
{
    Stored columns = stored_at(btf->sva, btf->ac_ref);
    int n = btf->n, count = 0, rank = GB_GLPK_NO_MEMORY;
    for (int j = 1; j <= n; j++)
        count += columns.len[j];
    Span *span = resized(NULL, n, sizeof *span);
    int *index = resized(NULL, count + GBI_BLOCK_ORDER_WORK(n), sizeof *index);
    if (span && index) {
        for (int j = 1, end = 0; j <= n; j++) {
            span[j - 1] = (Span){end, columns.len[j]};
            for (int t = 0; t < columns.len[j]; t++)
                index[end++] = columns.ind[columns.ptr[j] + t] - 1;
        }
        rank =
            order_blocks(btf, &(Progress){0}, &(Columns){n, count, span, index, NULL, NULL}, index + count);
    }
    gbi_heap_free(span);
    gbi_heap_free(index);
    return rank;
}

static int is_permutation(int n, const int ind[], const int inv[])
{
    for (int i = 1; i <= n; i++)
        if (ind[i] < 1 || ind[i] > n || inv[ind[i]] != i)
            return 0;
    return 1;
}

static int is_partition(int n, int num, const int beg[])
{
    if (num < 1 || num > n || beg[1] != 1 || beg[num + 1] != n + 1)
        return 0;
    for (int b = 1; b <= num; b++)
        if (beg[b] >= beg[b + 1])
            return 0;
    return 1;
}

int btf_check_blocks(BTF *btf)
{
    int n = btf->n, inside = 0, diagonal = 0;
    if (!is_partition(n, btf->num, btf->beg) || !is_permutation(n, btf->pp_ind, btf->pp_inv) ||
        !is_permutation(n, btf->qq_ind, btf->qq_inv))
        return 1;
    Stored columns = stored_at(btf->sva, btf->ac_ref);
    for (int k = 1, b = 1; k <= n; k++) {
        b += k == btf->beg[b + 1];
        int j = btf->qq_ind[k];
        for (int p = columns.ptr[j], end = p + columns.len[j]; p < end; p++) {
            int i = columns.ind[p];
            if (i < 1 || i > n || btf->pp_ind[i] >= btf->beg[b + 1])
                return 1;
            inside += btf->pp_ind[i] >= btf->beg[b];
            diagonal += btf->pp_ind[i] == k;
        }
    }
    return inside > 0 && diagonal != n;
}

int btf_build_a_rows(BTF *btf, int len[])
{
    return gbi_area_transpose(btf->sva, btf->n, btf->ac_ref, btf->ar_ref, AREA_RIGHT, BY_NUMBER, len);
}

/* w[1..count] := b at the given places, and whether any of them is non-zero. */
static int gather(int count, const int place[], const double b[], double w[])
{
    int any = 0;
    for (int k = 1; k <= count; k++)
        any |= (w[k] = b[place[k]]) != 0.0;
    return any;
}

/* Stores a block's solution w in x, and takes what it contributes out of the other blocks' b. */
static void substitute(int count, const int place[], const double w[], Stored coupling, double b[],
                       double x[])
{
    for (int k = 1; k <= count; k++)
        if ((x[place[k]] = w[k]) != 0.0)
            scatter(vector_at(coupling, place[k]), w[k], b);
}

static void solve_block(const BTF *btf, int block, double b[], double x[], double w1[], double w2[])
{
    LUF luf = block_factors(btf, block);
    int offset = btf->beg[block] - 1, any = gather(luf.n, btf->pp_inv + offset, b, w1);
    if (any) {
        luf_f_solve(&luf, w1);
        luf_v_solve(&luf, w1, w2);
    } else {
        fill(luf.n, w2, 0.0);
    }
    substitute(luf.n, btf->qq_ind + offset, w2, stored_at(btf->sva, btf->ac_ref), b, x);
}

static void solve_block_transposed(const BTF *btf, int block, double b[], double x[], double w1[],
                                   double w2[], int grow)
{
    LUF luf = block_factors(btf, block);
    int offset = btf->beg[block] - 1, any = gather(luf.n, btf->qq_ind + offset, b, w1) || grow;
    if (any) {
        (grow ? luf_vt_solve1 : luf_vt_solve)(&luf, w1, w2);
        luf_ft_solve(&luf, w2);
    } else {
        fill(luf.n, w2, 0.0);
    }
    substitute(luf.n, btf->pp_inv + offset, w2, stored_at(btf->sva, btf->ar_ref), b, x);
}

void btf_a_solve(BTF *btf, double b[], double x[], double w1[], double w2[])
{
    Stored columns = stored_at(btf->sva, btf->ac_ref);
    const int *beg = btf->beg, *row = btf->pp_inv, *column = btf->qq_ind;
    for (int block = btf->num; block >= 1; block--) {
        int k = beg[block];
        if (beg[block + 1] - k > 1)
            solve_block(btf, block, b, x, w1, w2);
        else if (b[row[k]] == 0.0)
            x[column[k]] = zero_over(b[row[k]], btf->vr_piv[k]);
        else
            scatter(vector_at(columns, column[k]), x[column[k]] = b[row[k]] / btf->vr_piv[k], b);
    }
}

static inline void at_sweep(const BTF *btf, double b[], double x[], double w1[], double w2[], int grow)
{
    Stored rows = stored_at(btf->sva, btf->ar_ref);
    const int *beg = btf->beg, *row = btf->pp_inv, *column = btf->qq_ind;
    for (int block = 1, num = btf->num; block <= num; block++) {
        int k = beg[block];
        double entry = grow ? grown(b[column[k]]) : b[column[k]];
        if (beg[block + 1] - k > 1)
            solve_block_transposed(btf, block, b, x, w1, w2, grow);
        else if (entry == 0.0)
            x[row[k]] = zero_over(entry, btf->vr_piv[k]);
        else
            scatter(vector_at(rows, row[k]), x[row[k]] = entry / btf->vr_piv[k], b);
    }
}

void btf_at_solve(BTF *btf, double b[], double x[], double w1[], double w2[])
{
    at_sweep(btf, b, x, w1, w2, 0);
}

void btf_at_solve1(BTF *btf, double e[], double y[], double w1[], double w2[])
{
    at_sweep(btf, e, y, w1, w2, 1);
}

double btf_estimate_norm(BTF *btf, double w1[], double w2[], double w3[], double w4[])
{
    double *y = w2, *z = w1;
    fill(btf->n, w1, 0.0);
    btf_at_solve1(btf, w1, y, w3, w4);
    double y_norm = sum_of_sizes(btf->n, y + 1);
    btf_a_solve(btf, y, z, w3, w4);
    return sum_of_sizes(btf->n, z + 1) / y_norm;
}
