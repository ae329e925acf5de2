/* Each node holds LANES values side by side, so an entry of the factors is read once for all of them and
 * the arithmetic fills whole vector registers. */
#include <string.h>

#include "../lu/triangle.h"
#include "basis.h"

static void lay_out_lanes(Arena *arena, void *owner)
{
    Basis *basis = owner;
    CARVE(arena, basis->lanes, (uint_least64_t)basis->work.capacity * LANES + LANES);
}

gb_status gbi_basis_reserve_lanes(Basis *basis)
{
    return gbi_arena_lay_out(basis->memory, &basis->lane_arena, lay_out_lanes, basis);
}

#if defined(GBI_GNU) && !defined(GBI_COMPLEX)
typedef double Half __attribute__((vector_size(LANES / 2 * sizeof(double)), may_alias));
enum { PARTS = 2 };
#else
typedef Scalar Half;
enum { PARTS = LANES };
#endif

GBI_INLINE void forward(const Vectors *vectors, int from, int to, Half *w)
{
    for (int node = from; node < to; node++) {
        Sparse v = vector_of(vectors, node);
        Half sum[PARTS];
        for (int p = 0; p < PARTS; p++)
            sum[p] = w[(size_t)node * PARTS + p];
        for (int e = 0; e < v.len; e++)
            for (int p = 0; p < PARTS; p++)
                sum[p] -= v.value[e] * w[(size_t)v.index[e] * PARTS + p];
        for (int p = 0; p < PARTS; p++)
            w[(size_t)node * PARTS + p] = sum[p];
    }
}

GBI_INLINE void backward(const Vectors *vectors, int from, int to, Half *w)
{
    for (int node = to - 1; node >= from; node--) {
        Sparse v = vector_of(vectors, node);
        Half own[PARTS];
        for (int p = 0; p < PARTS; p++)
            own[p] = w[(size_t)node * PARTS + p];
        for (int e = 0; e < v.len; e++) {
            Half *target = w + (size_t)v.index[e] * PARTS;
            Scalar value = v.value[e];
            for (int p = 0; p < PARTS; p++)
                target[p] -= value * own[p];
        }
    }
}

typedef enum { FORWARD_BLOCK, BORDER, BACKWARD_BLOCK } DensePart;

/* The dense parts take one lane at a time, through the work vector. */
static void dense_part(Basis *basis, gb_trans trans, DensePart part, int count, Scalar *w)
{
    const Lu *lu = &basis->lu;
    Route route = route_of(lu, trans);
    int order = part == BORDER ? basis->schur.c.n : lu->block.order;
    Scalar *x = basis->work.value;
    w += (size_t)(part == BORDER ? first_border(basis) : block_start(lu)) * LANES;
    for (int lane = 0; lane < count && order > 0; lane++) {
        for (int k = 0; k < order; k++)
            x[k] = w[(size_t)k * LANES + lane];
        if (part == BORDER)
            gbi_solve_border(basis, trans, x);
        else
            gbi_solve_block(lu, part == FORWARD_BLOCK ? route.forward : route.backward, part == FORWARD_BLOCK,
                            x);
        for (int k = 0; k < order; k++) {
            w[(size_t)k * LANES + lane] = x[k];
            x[k] = 0.0;
        }
    }
}

GBI_INLINE void solve(Basis *basis, gb_trans trans, int count, Scalar *x, size_t ld)
{
    const Lu *lu = &basis->lu;
    Route route = route_of(lu, trans);
    const Side in = *route.in, out = *route.out;
    size_t line = LANES * sizeof(Scalar);
    Scalar *w = (Scalar *)((char *)basis->lanes + (line - (uintptr_t)basis->lanes % line) % line);
    if (count < LANES || lu->size > lu->n)
        memset(w, 0, (size_t)lu->size * line);
    for (int i = 0; i < lu->n; i++) {
        Scalar *values = w + (size_t)in.node[i] * LANES, scale = in.scale[i];
        for (int lane = 0; lane < count; lane++)
            values[lane] = x[lane * ld + i] * scale;
    }
    forward(&route.forward->rows.vectors, 0, lu->base, (Half *)w);
    dense_part(basis, trans, FORWARD_BLOCK, count, w);
    forward(&route.forward->added_rows, lu->base, lu->size, (Half *)w);
    dense_part(basis, trans, BORDER, count, w);
    backward(&route.backward->added_rows, lu->base, lu->size, (Half *)w);
    dense_part(basis, trans, BACKWARD_BLOCK, count, w);
    backward(&route.backward->rows.vectors, 0, lu->base, (Half *)w);
    for (int j = 0; j < lu->n; j++) {
        const Scalar *values = w + (size_t)out.node[j] * LANES, scale = out.scale[j];
        for (int lane = 0; lane < count; lane++)
            x[lane * ld + j] = values[lane] * scale;
    }
}

GBI_INLINE void solve_unrolled(Basis *basis, gb_trans trans, int count, Scalar *x, size_t ld)
{
    if (count == LANES)
        solve(basis, trans, LANES, x, ld);
    else
        solve(basis, trans, count, x, ld);
}

#ifdef GBI_AVX2
GBI_AVX2 static void solve_avx2(Basis *basis, gb_trans trans, int count, Scalar *x, size_t ld)
{
    solve_unrolled(basis, trans, count, x, ld);
}
#endif

void gbi_basis_solve_lanes(Basis *basis, gb_trans trans, int count, Scalar *x, size_t ld)
{
    basis->lu.upkeep += 3.0 * ((double)basis->lu.L.added_rows.pool.size + basis->lu.Ut.added_rows.pool.size);
#ifdef GBI_AVX2
    if (has_avx2()) {
        solve_avx2(basis, trans, count, x, ld);
        return;
    }
#endif
    solve_unrolled(basis, trans, count, x, ld);
}
