/* Each row and column holds LANES values side by side, so an entry of A is read once for all of them. */
#include "residual.h"

typedef struct {
    Scalar sum[LANES];
    double size[LANES];
} Equation;

static Equation *equations_of(const Matrix *matrix, const Systems *s)
{
    return (Equation *)(s->scratch + (size_t)LANES * matrix->now.n);
}

GBI_INLINE void subtract(Equation *restrict equation, Scalar entry, const Scalar *restrict x)
{
    KEEP_LOOP
    for (int lane = 0; lane < LANES; lane++) {
        equation->sum[lane] -= entry * x[lane];
        equation->size[lane] += size_of(entry * x[lane]);
    }
}

GBI_INLINE void evaluate_lanes(const Matrix *matrix, const Systems *s, BackwardError *error)
{
    size_t n = (size_t)matrix->now.n;
    Scalar *restrict x = s->scratch;
    Equation *restrict equation = equations_of(matrix, s);
    const Scalar *b_of[LANES], *x_of[LANES];
    double least[LANES], miss[LANES] = {0}, size[LANES] = {0}, ratio[LANES] = {0}, overflow[LANES] = {0};
    for (int lane = 0; lane < LANES; lane++) { /* spare lanes repeat the last */
        b_of[lane] = s->b + min_int(lane, s->count - 1) * n;
        x_of[lane] = s->x + min_int(lane, s->count - 1) * s->ld;
        least[lane] = least_size(matrix, gbi_largest((int)n, b_of[lane]));
    }
    for (size_t i = 0; i < n; i++)
        for (int lane = 0; lane < LANES; lane++) {
            x[i * LANES + lane] = x_of[lane][i];
            equation[i].sum[lane] = b_of[lane][i];
            equation[i].size[lane] = size_of(b_of[lane][i]) + least[lane];
        }
    const Pool pool = matrix->pool;
    for (int k = 0; k < pool.size; k++) {
        size_t i = (size_t)pool.index[k], j = (size_t)pool.source[k] - 1;
        if (pool.source[k] > 0)
            subtract(&equation[s->trans == GB_TRANS ? j : i], pool.value[k],
                     x + (s->trans == GB_TRANS ? i : j) * LANES);
    }
    for (size_t i = 0; i < n; i++) {
        KEEP_LOOP
        for (int lane = 0; lane < LANES; lane++) {
            double own = size_of(equation[i].sum[lane]);
            miss[lane] = larger(own, miss[lane]);
            size[lane] = larger(equation[i].size[lane], size[lane]);
            ratio[lane] = larger(own / equation[i].size[lane], ratio[lane]);
            overflow[lane] += 0.0 * own;
        }
    }
    for (int lane = 0; lane < s->count; lane++)
        error[lane] = overflow[lane] == 0.0 ? (BackwardError){miss[lane] / size[lane], ratio[lane]}
                                            : (BackwardError){INFINITY, INFINITY};
}

#ifdef GBI_AVX2
GBI_AVX2 static void evaluate_avx2(const Matrix *matrix, const Systems *s, BackwardError *error)
{
    evaluate_lanes(matrix, s, error);
}
#endif

void gbi_residual_lanes(const Matrix *matrix, const Systems *s, BackwardError *error)
{
#ifdef GBI_AVX2
    if (has_avx2()) {
        evaluate_avx2(matrix, s, error);
        return;
    }
#endif
    evaluate_lanes(matrix, s, error);
}

void gbi_lane_misses(const Matrix *matrix, const Systems *s, int lane, Scalar *r)
{
    const Equation *equation = equations_of(matrix, s);
    for (int i = 0; i < matrix->now.n; i++)
        r[i] = zero_below(equation[i].sum[lane], SATISFIED * equation[i].size[lane]);
}
