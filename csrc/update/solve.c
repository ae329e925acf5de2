/* A solve enters the nodes from one side, goes forward through one triangle, through C, backward through the
 * other triangle, and leaves by the other side. */
#include <string.h>

#include "../base/kernels.h"
#include "../lu/triangle.h"
#include "basis.h"

/* Enters b again, with its duplicates summed before they are scaled, since they may cancel. */
static void sum_duplicates(Work *work, const Side in, Sparse b, int size)
{
    for (int e = 0; e < b.len; e++)
        work->value[in.node[b.index[e]]] = 0.0;
    for (int e = 0; e < b.len; e++)
        work->value[in.node[b.index[e]]] += b.value[e];
    gbi_work_unmark(work, 0, size);
    for (int e = 0; e < b.len; e++) {
        unsigned node = (unsigned)in.node[b.index[e]];
        work->value[node] *= work->word[node >> 6] & bit(node) ? 1.0 : in.scale[b.index[e]];
        work_mark(work, node);
    }
    if (work->dense)
        gbi_work_unmark(work, 0, size);
}

/* Value e of b is b.value[e] if packed, else b.value[b.index[e]]. */
GBI_INLINE bool enter(Basis *basis, Route route, Sparse b, bool packed, bool dense)
{
    const Lu *lu = &basis->lu;
    Work work = basis->work;
    const Side in = *route.in;
    int first_marked = first_to_mark(lu, route.forward);
    bool duplicates = false;
    int e = 0;
    for (unsigned n = (unsigned)lu->n; e < b.len && (unsigned)b.index[e] < n; e++) {
        int i = b.index[e], node = in.node[i];
        Scalar given = b.value[packed ? e : i], value = given * in.scale[i];
        if (!is_finite(given))
            break;
        bool fresh = work.value[node] == 0.0;
        duplicates |= !fresh;
        work.value[node] += value;
        if (!dense && (packed || node >= first_marked))
            work_mark(&work, (unsigned)node);
        else if (!dense && fresh && value != 0.0)
            work.list[work.count++] = node;
    }
    basis->work.top = work.top;
    basis->work.count = work.count;
    basis->work.dense = dense;
    if (e == b.len) {
        if (packed && duplicates)
            sum_duplicates(&basis->work, in, b, lu->size);
        return true;
    }
    gbi_work_unmark(&basis->work, 0, lu->size);
    basis->work.dense = true;
    gbi_work_clear(&basis->work, lu->size);
    return false;
}

/* The choices between sparse and dense in one solve. */
typedef struct {
    Route route;
    SwitchCosts *costs;     /* NULL if there are few nodes */
    float break_even_count; /* for the second half */
    int first_limit, second_limit;
} Plan;

/* A dense first half forces a dense second half, which is a cost only if that would have been sparse. */
GBI_INLINE Plan plan_for(Basis *basis, gb_trans trans, bool remembered)
{
    const Lu *lu = &basis->lu;
    Plan plan = {route_of(lu, trans), NULL, 0.0f, FIXED_LIMIT, -1};
    if (lu->base < FEW_NODES)
        return plan;
    plan.costs = &basis->switch_costs[trans][remembered];
    plan.break_even_count = break_even(lu, plan.route.backward, false);
    int limit = cheapest_limit(plan.costs, plan.break_even_count);
    plan.first_limit = (int)(FIRST_HALF_SHARE * break_even(lu, plan.route.forward, true)) + limit;
    plan.second_limit = min_int(limit, lu->size);
    return plan;
}

GBI_INLINE bool enter_sparse(Basis *basis, const Plan *plan, Sparse b, bool packed)
{
    basis->work.sparse_limit = plan->first_limit;
    return b.len > FIRST_HALF_SHARE * (float)plan->first_limit ? enter(basis, plan->route, b, packed, true)
                                                               : enter(basis, plan->route, b, packed, false);
}

void gbi_solve_border(Basis *basis, gb_trans trans, Scalar *x)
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
    Scalar *value = half->value;
    if (work.dense) {
        len = gbi_list_nonzeros(basis->lu.size, work.value, node);
        for (int t = 0; t < len; t++)
            value[t] = work.value[node[t]];
    } else {
        for (int t = 0; t < work.count; t++) {
            node[len] = work.list[t];
            value[len] = work.value[work.list[t]];
            len += value[len] != 0.0;
        }
    }
    half->len = len;
    half->rhs_len = b.len <= basis->remembered.capacity ? b.len : -1;
    for (int e = 0; e < half->rhs_len; e++) {
        half->rhs_index[e] = b.index[e];
        half->rhs_value[e] = b.value[e];
    }
}

static bool first_half(Basis *basis, gb_trans trans, const Plan *plan, Sparse b)
{
    if (!enter_sparse(basis, plan, b, true))
        return false;
    gbi_forward(&basis->lu, plan->route.forward, &basis->work);
    remember(basis, &basis->remembered.half[trans], b);
    if (basis->schur.c.n > 0) {
        through_border(basis, trans);
        memcpy(basis->schur.solved[trans], basis->work.value + first_border(basis),
               (size_t)basis->schur.c.n * sizeof(Scalar));
    }
    return true;
}

const HalfSolve *gbi_basis_half_solve(Basis *basis, gb_trans trans, Sparse b)
{
    const HalfSolve *half = &basis->remembered.half[trans];
    bool same = half->rhs_len == b.len;
    for (int e = 0; same && e < b.len; e++)
        same = half->rhs_index[e] == b.index[e] && half->rhs_value[e] == b.value[e];
    if (!same) {
        Plan plan = plan_for(basis, trans, true);
        first_half(basis, trans, &plan, b);
        gbi_work_clear(&basis->work, basis->lu.size);
    }
    return half;
}

static void erase_vector(gb_vector *x)
{
    if (x->count > x->n / 8)
        memset(x->value, 0, (size_t)x->n * sizeof(Scalar));
    else
        for (int t = 0; t < x->count; t++)
            x->value[x->index[t]] = 0.0;
}

static void leave_dense(Basis *basis, const Side out, gb_vector *x)
{
    if (x->n > basis->lu.n)
        erase_vector(x);
    x->count = gbi_gather(basis->lu.n, basis->work.value, out.node, out.scale, x->index, x->value);
    gbi_work_clear(&basis->work, basis->lu.size);
}

static void leave_sparse(Work *work, const Side out, gb_vector *x)
{
    erase_vector(x);
    int count = 0, *index = x->index;
    Scalar *w = work->value, *value = x->value;
    for (const int *next = work->list, *end = next + work->count; next < end; next++) {
        ptrdiff_t node = *next, j = out.owner[node];
        Scalar found = j >= 0 ? w[node] * out.scale[j] : 0.0;
        if (found != 0.0)
            value[j] = found, index[count++] = (int)j;
        w[node] = 0.0;
    }
    x->count = count;
    work->count = 0;
}

static void second_half(Basis *basis, const Plan *plan, gb_vector *x)
{
    Work *work = &basis->work;
    work->sparse_limit = plan->second_limit;
    work->dense |= work->count > work->sparse_limit;
    gbi_backward(&basis->lu, plan->route.backward, work);
    if (work->dense)
        leave_dense(basis, *plan->route.out, x);
    else
        leave_sparse(work, *plan->route.out, x);
    if (plan->costs)
        record_cost(plan->costs, x->count, plan->break_even_count);
}

bool gbi_basis_solve_sparse(Basis *basis, gb_trans trans, Sparse b, gb_vector *x)
{
    Plan plan = plan_for(basis, trans, true);
    if (!first_half(basis, trans, &plan, b))
        return false;
    second_half(basis, &plan, x);
    return true;
}

bool gbi_basis_solve_vector(Basis *basis, gb_trans trans, const gb_vector *b, gb_vector *x)
{
    Plan plan = plan_for(basis, trans, false);
    if (!enter_sparse(basis, &plan, (Sparse){b->count, b->index, b->value}, false))
        return false;
    gbi_forward(&basis->lu, plan.route.forward, &basis->work);
    through_border(basis, trans);
    second_half(basis, &plan, x);
    return true;
}

static void solve_dense(Basis *basis, Lu *lu, gb_trans trans, Scalar *x)
{
    Work *work = &basis->work;
    Route route = route_of(lu, trans);
    const Side in = *route.in, out = *route.out;
    Scalar *w = work->value;
    int n = lu->n;
    for (ptrdiff_t i = 0; i + 2 <= n; i += 2)
        scatter_pair(w, places_at(in.node + i), pair_times(pair_at(x + i), pair_at(in.scale + i)));
    if (n % 2)
        w[in.node[n - 1]] = x[n - 1] * in.scale[n - 1];
    work->dense = true;
    gbi_forward(lu, route.forward, work);
    if (lu == &basis->lu)
        through_border(basis, trans);
    gbi_backward(lu, route.backward, work);
    for (ptrdiff_t j = 0; j + 2 <= n; j += 2)
        store_pair(x + j, pair_times(gather_pair(w, places_at(out.node + j)), pair_at(out.scale + j)));
    if (n % 2)
        x[n - 1] = w[out.node[n - 1]] * out.scale[n - 1];
    gbi_work_clear(work, lu->size);
}

void gbi_basis_solve_dense(Basis *basis, gb_trans trans, Scalar *x)
{
    solve_dense(basis, &basis->lu, trans, x);
}

void gbi_basis_solve_spare(Basis *basis, gb_trans trans, Scalar *x)
{
    solve_dense(basis, &basis->spare, trans, x);
}
