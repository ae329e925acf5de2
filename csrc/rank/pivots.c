/* What both phases do with a rook pivot: judge it, and record it. */
#include "rook.h"

void gbi_rook_deactivate(Rook *rook, int t)
{
    rook->crossing[t].active = false;
    rook->active[t >= rook->m]--;
    list_remove(rook->by_count, t);
}

/* The 2-norm of a line whose largest entry is near the pivot. */
static double length_of(Sparse v, double pivot_size)
{
    double sum = 0.0;
    for (int k = 0; k < v.len; k++)
        sum += square_of(v.value[k] / pivot_size);
    return pivot_size * sqrt(sum);
}

int gbi_rook_judge(Rook *rook, int a, int b, Scalar pivot, Sparse in_a, Sparse in_b)
{
    double weight_a = sqrt(squared_weight(rook, a)), weight_b = sqrt(squared_weight(rook, b));
    double size = size_of(pivot), weight = weight_a * weight_b, negligible = rook->negligible;
    if (size <= negligible * weight) {
        /* In a tall or wide matrix, a singular value is spread over a whole line. */
        double length_a = length_of(in_a, size), length_b = length_of(in_b, size);
        if (length_a <= negligible * weight_a && length_b <= negligible * weight_b)
            return in_a.len > in_b.len ? a : b;
        if (larger(length_a, length_b) <= negligible * weight)
            return weight_a > weight_b ? a : b;
    }
    rook->inverse.largest = larger(weight / size, rook->inverse.largest);
    rook->inverse.squares += (weight / size) * (weight / size);
    rook->pivot[ROWS][rook->rank] = min_int(a, b);
    rook->pivot[COLUMNS][rook->rank++] = max_int(a, b);
    gbi_rook_deactivate(rook, a);
    gbi_rook_deactivate(rook, b);
    return -1;
}

/* Knuth's linear congruential generator. */
double gbi_rook_random(Rook *rook)
{
    rook->random = rook->random * 6364136223846793005u + 1442695040888963407u;
    return sqrt(12.0) * ((double)(int64_t)(rook->random >> 11) * 0x1p-53 - 0.5);
}

void gbi_rook_pivot_probes(Rook *rook, int a, int b, Scalar pivot, Probe *of_a, Probe *of_b)
{
    for (int p = 0; p < PROBES; p++) {
        of_a->sample[p] = rook->probe[a].sample[p] + gbi_rook_random(rook);
        of_b->sample[p] = rook->probe[b].sample[p] + gbi_rook_random(rook);
    }
    const Probe *row = a < b ? of_a : of_b, *column = a < b ? of_b : of_a;
    for (int p = 0; p < PROBES; p++) {
        Scalar solved = row->sample[p] / pivot;
        for (int q = 0; q < PROBES; q++)
            rook->inverse.sample[p][q] += solved * column->sample[q];
    }
}

/* The largest term tells the norm of the sum, unless its Frobenius norm shows that many point the same way.
 */
double gbi_rook_condition(const Rook *rook)
{
    const InverseSize *inverse = &rook->inverse;
    double squares = 0.0;
    for (int p = 0; p < PROBES; p++)
        for (int q = 0; q < PROBES; q++)
            squares += square_of(inverse->sample[p][q]) / (PROBES * PROBES);
    return larger(1.0,
                  rook->norm * (squares > ALIGNED * inverse->squares ? sqrt(squares) : inverse->largest));
}

gb_status gbi_rook_keep(Rook *rook, int t, Sparse v, Scalar pivot)
{
    Side side = t < rook->m ? COLUMNS : ROWS;
    if (!rook->keeps[side])
        return GB_OK;
    Pool *pool = &rook->multipliers[side];
    TRY(pool_reserve(&rook->memory, pool, POOL_VALUES, v.len));
    for (int k = 0; k < v.len; k++) {
        pool->index[pool->size] = v.index[k];
        pool->value[pool->size] = v.value[k] / pivot;
        pool->size += rook->crossing[v.index[k]].active && size_of(v.value[k]) > rook->drop;
    }
    rook->step_start[side][rook->rank] = pool->size;
    return GB_OK;
}
