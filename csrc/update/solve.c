/* A solve enters the nodes from one side, goes forward through one triangle, through C, backward through the
 * other triangle, and leaves by the other side. */
#include <string.h>

#include "../factor/triangle.h"
#include "basis.h"

/* A sparse solve drops values below this share of its right-hand side, but never the size of an entry of
 * it. They are mostly what cancellation left, and would spread until the result is dense. */
#define DROP 1e-15

/* The number of nodes after which full sweeps are likely to be the cheaper way to finish. */
static int sparse_limit(const Lu *lu)
{
    return 8 + lu->size / 10;
}

/* Value e of b is b.value[e] if packed, else b.value[b.index[e]]. */
GBI_INLINE bool enter(Basis *basis, const Side *side, Sparse b, bool packed, bool dense)
{
    const Lu *lu = &basis->lu;
    Work work = basis->work;
    const Side in = *side;
    double smallest = INFINITY, largest = 0.0, not_finite = 0.0;
    int e = 0;
    for (unsigned n = (unsigned)lu->n; e < b.len && (unsigned)b.index[e] < n; e++) {
        int i = b.index[e], node = in.node[i];
        double given = b.value[packed ? e : i], value = given * in.scale[i];
        work.value[node] += value;
        if (!dense)
            work_mark(&work, (unsigned)node);
        not_finite += given - given;
        largest = larger(fabs(value), largest);
        if (value != 0.0)
            smallest = smaller(fabs(value), smallest);
    }
    basis->work.top = work.top;
    basis->work.dense = dense;
    /* Equilibration only has to make neighbouring rows comparable, so sizes say little if it was needed. */
    basis->work.tiny = lu->scaled || largest == INFINITY ? 0.0 : smaller(DROP * largest, 0.5 * smallest);
    if (e == b.len && not_finite == 0.0)
        return true;
    gbi_work_unmark(&basis->work, 0, lu->size);
    basis->work.dense = true;
    gbi_work_clear(&basis->work, lu->size);
    return false;
}

GBI_INLINE bool enter_sparse(Basis *basis, const Side *side, Sparse b, bool packed)
{
    basis->work.sparse_limit = sparse_limit(&basis->lu);
    return b.len > basis->work.sparse_limit ? enter(basis, side, b, packed, true)
                                            : enter(basis, side, b, packed, false);
}

void gbi_solve_border(Basis *basis, gb_trans trans, double *x)
{
    Schur *schur = &basis->schur;
    (trans == GB_TRANS ? gbi_small_solve_transposed : gbi_small_solve)(&schur->c, x, schur->scratch);
    basis->lu.upkeep += (20.0 + 0.4 * schur->c.n) * schur->c.n;
}

static void through_border(Basis *basis, gb_trans trans)
{
    Work *work = &basis->work;
    int first = first_border(basis), size = basis->lu.size;
    if (first == size || (!work->dense && (work->count == 0 || work->list[work->count - 1] < first)))
        return;
    gbi_solve_border(basis, trans, work->value + first);
    if (work->dense)
        return;
    while (work->count > 0 && work->list[work->count - 1] >= first)
        work->count--;
    for (int node = first; node < size; node++) {
        work->list[work->count] = node;
        work->count += work->value[node] != 0.0;
    }
}

static void remember(Basis *basis, HalfSolve *half, Sparse b)
{
    const Work work = basis->work;
    int len = 0, *node = half->node;
    double *value = half->value;
    if (work.dense) {
        for (int k = 0, size = basis->lu.size; k < size; k++) {
            node[len] = k;
            value[len] = work.value[k];
            len += significant(work.value[k], work.tiny);
        }
    } else {
        for (int t = 0; t < work.count; t++) {
            node[len] = work.list[t];
            value[len] = work.value[work.list[t]];
            len += value[len] != 0.0;
        }
    }
    half->len = len;
    half->rhs_len = b.len <= basis->half_capacity ? b.len : -1;
    for (int e = 0; e < half->rhs_len; e++) {
        half->rhs_index[e] = b.index[e];
        half->rhs_value[e] = b.value[e];
    }
}

static bool first_half(Basis *basis, gb_trans trans, Route route, Sparse b)
{
    if (!enter_sparse(basis, route.in, b, true))
        return false;
    gbi_forward(&basis->lu, route.forward, &basis->work);
    remember(basis, &basis->half[trans], b);
    if (basis->schur.c.n > 0) {
        through_border(basis, trans);
        memcpy(basis->schur.solved[trans], basis->work.value + first_border(basis),
               (size_t)basis->schur.c.n * sizeof(double));
    }
    return true;
}

const HalfSolve *gbi_basis_half_solve(Basis *basis, gb_trans trans, Sparse b)
{
    const HalfSolve *half = &basis->half[trans];
    bool same = half->rhs_len == b.len;
    for (int e = 0; same && e < b.len; e++)
        same = half->rhs_index[e] == b.index[e] && half->rhs_value[e] == b.value[e];
    if (!same) {
        first_half(basis, trans, route_of(&basis->lu, trans), b);
        gbi_work_clear(&basis->work, basis->lu.size);
    }
    return half;
}

static void erase_vector(gb_vector *x)
{
    if (x->count > x->n / 8)
        memset(x->value, 0, (size_t)x->n * sizeof(double));
    else
        for (int t = 0; t < x->count; t++)
            x->value[x->index[t]] = 0.0;
}

static void leave_dense(Basis *basis, const Side out, gb_vector *x)
{
    const double *w = basis->work.value, tiny = basis->work.tiny;
    int n = basis->lu.n, count = 0, *index = x->index;
    double *value = x->value;
    if (x->n > n)
        erase_vector(x);
    for (int j = 0; j < n; j++) {
        double found = w[out.node[j]], product = found * out.scale[j];
        uint64_t bits, keep = significant(found, tiny);
        memcpy(&bits, &product, sizeof bits);
        bits &= -keep;
        memcpy(&value[j], &bits, sizeof bits);
        index[count] = j;
        count += (int)keep;
    }
    x->count = count;
    gbi_work_clear(&basis->work, basis->lu.size);
}

static void leave_sparse(Work *work, const Side out, gb_vector *x)
{
    erase_vector(x);
    int count = 0, *index = x->index;
    double *w = work->value, *value = x->value;
    for (int t = 0, listed = work->count; t < listed; t++) {
        int node = work->list[t], j = out.owner[node];
        if (j >= 0) {
            value[j] = w[node] * out.scale[j];
            index[count++] = j;
        }
        w[node] = 0.0;
    }
    x->count = count;
    work->count = 0;
}

static void second_half(Basis *basis, Route route, gb_vector *x)
{
    Work *work = &basis->work;
    work->dense |= work->count > work->sparse_limit;
    if (!work->dense)
        work_mark_listed(work);
    gbi_backward(&basis->lu, route.backward, work);
    if (work->dense)
        leave_dense(basis, *route.out, x);
    else
        leave_sparse(work, *route.out, x);
}

bool gbi_basis_solve_sparse(Basis *basis, gb_trans trans, Sparse b, gb_vector *x)
{
    Route route = route_of(&basis->lu, trans);
    if (!first_half(basis, trans, route, b))
        return false;
    second_half(basis, route, x);
    return true;
}

bool gbi_basis_solve_vector(Basis *basis, gb_trans trans, const gb_vector *b, gb_vector *x)
{
    Route route = route_of(&basis->lu, trans);
    if (!enter_sparse(basis, route.in, (Sparse){b->count, b->index, b->value}, false))
        return false;
    gbi_forward(&basis->lu, route.forward, &basis->work);
    through_border(basis, trans);
    second_half(basis, route, x);
    return true;
}

void gbi_basis_solve_dense(Basis *basis, gb_trans trans, double *x)
{
    Lu *lu = &basis->lu;
    Work *work = &basis->work;
    Route route = route_of(lu, trans);
    const Side in = *route.in, out = *route.out;
    double *w = work->value;
    int n = lu->n;
    for (int i = 0; i < n; i++)
        w[in.node[i]] = x[i] * in.scale[i];
    work->dense = true;
    work->tiny = 0.0;
    gbi_forward(lu, route.forward, work);
    through_border(basis, trans);
    gbi_backward(lu, route.backward, work);
    for (int j = 0; j < n; j++)
        x[j] = w[out.node[j]] * out.scale[j];
    gbi_work_clear(work, lu->size);
}
