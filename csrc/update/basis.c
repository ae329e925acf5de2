#include "basis.h"

#include "checkpoint.h"

static void lay_out_halves(Arena *arena, void *owner)
{
    Remembered *remembered = owner;
    for (HalfSolve *half = remembered->half; half < remembered->half + 2; half++) {
        CARVE(arena, half->rhs_index, remembered->capacity);
        CARVE(arena, half->rhs_value, remembered->capacity);
        CARVE(arena, half->node, remembered->capacity + 1);
        CARVE(arena, half->value, remembered->capacity + 1);
    }
}

static gb_status reserve_halves(Basis *basis, int capacity)
{
    if (capacity > basis->remembered.capacity) {
        Remembered grown = {.capacity = capacity};
        TRY(gbi_arena_lay_out(basis->memory, &grown.arena, lay_out_halves, &grown));
        gbi_arena_release(basis->memory, &basis->remembered.arena);
        basis->remembered = grown;
    }
    basis_forget(basis);
    return GB_OK;
}

static void release_scratch(Basis *basis)
{
    gbi_factorizer_release(basis->memory, &basis->factorizer);
    gbi_lu_release(basis->memory, &basis->spare);
}

gb_status gbi_basis_prepare(Basis *basis, const Columns *a, const Pivoting *pivoting)
{
    if (basis->factorizations % KEEP_FOR == 0)
        basis->approach = (Approach){.strategy = AUTOMATIC};
    return gbi_factorize(basis->memory, &basis->factorizer, a, pivoting, &basis->approach, &basis->work,
                         &basis->spare);
}

gb_status gbi_basis_adopt(Basis *basis)
{
    TRY(reserve_halves(basis, basis->spare.capacity));
    Lu old = basis->lu;
    basis->lu = basis->spare;
    basis->spare = old;
    gbi_checkpoint_keep(basis, &basis->spare);
    basis->schur.c.n = 0;
    if (basis->lu.layout != 0) { /* two sets of factors take turns */
        gbi_factorizer_release(basis->memory, &basis->factorizer);
        return GB_OK;
    }
    if (basis->factorizations++ % KEEP_FOR == 0 || old.n == 0 || basis->memory->bytes > KEEP_SCRATCH)
        release_scratch(basis);
    return GB_OK;
}

gb_status gbi_basis_copy(Basis *copy, const Basis *basis)
{
    copy->approach = basis->approach;
    copy->factorizations = basis->factorizations;
    TRY(gbi_lu_copy(copy->memory, &copy->lu, &basis->lu));
    TRY(gbi_work_reserve(copy->memory, &copy->work, basis->lu.capacity));
    TRY(reserve_halves(copy, basis->lu.capacity));
    return basis->schur.c.n > 0
               ? gbi_schur_copy(copy->memory, &copy->schur, &basis->schur, basis->schur.c.stride)
               : GB_OK;
}

void gbi_basis_release(Basis *basis)
{
    release_scratch(basis);
    gbi_lu_release(basis->memory, &basis->lu);
    gbi_arena_release(basis->memory, &basis->schur.arena);
    gbi_arena_release(basis->memory, &basis->work.arena);
    gbi_arena_release(basis->memory, &basis->remembered.arena);
    gbi_arena_release(basis->memory, &basis->lane_arena);
    gbi_release(basis->memory, basis->borders.bytes);
    *basis = (Basis){.memory = basis->memory};
}
