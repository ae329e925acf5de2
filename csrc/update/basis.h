/* Factors with their updates. A Basis does not hold the matrix; the handle and GLPK's drivers do.
 *
 * A Forrest-Tomlin update retires nodes and adds as many. A Schur update adds a border node: its row of L is
 * a row of R, its column of U a column of S, and between the two triangles a solve passes through the small
 * dense C on the border nodes. Border nodes come last, so once there is one, all updates are borders. */
#ifndef GBI_BASIS_H
#define GBI_BASIS_H

#include "../base/kernels.h"
#include "../base/stack.h"
#include "../dense/small_lu.h"
#include "../factor/factorize.h"
#include "switch_costs.h"

/* The first half of a sparse solve, with L or with U', which is what an update needs. */
typedef struct {
    int rhs_len; /* negative if nothing is remembered */
    int *rhs_index;
    Scalar *rhs_value;
    int len; /* the result, by rising node, without zeros */
    int *node;
    Scalar *value;
} HalfSolve;

typedef struct {
    HalfSolve half[2]; /* by gb_trans */
    int capacity;
    Arena arena;
} Remembered;

typedef struct {
    SmallLu c;
    Scalar *solved[2]; /* by gb_trans: the border nodes of the HalfSolve after the solve with C */
    Scalar *column, *row, *scratch;
    Arena arena;
} Schur;

typedef struct Checkpoint Checkpoint;

/* Starts as all zero but for memory. */
typedef struct {
    Memory *memory;
    Lu lu;
    Schur schur;
    Work work;
    Remembered remembered;
    SwitchCosts switch_costs[2][2]; /* by gb_trans and by whether the solve is remembered */
    Scalar *lanes;                  /* for several right-hand sides at once */
    Arena lane_arena;

    /* A factorization is built in spare, so that a failure leaves lu alone. */
    Lu spare;
    Factorizer factorizer;
    unsigned factorizations;
    Approach approach; /* the one that worked last */

    Checkpoint *checkpoint; /* the last, or NULL; see checkpoint.h */
    Stack borders;          /* made since the first */
} Basis;

/* Anything but UPDATE_DONE leaves the factors as they were, and calls for a factorization. */
typedef enum {
    UPDATE_DONE,
    UPDATE_FULL,        /* no room for another node */
    UPDATE_SMALL_PIVOT, /* the new matrix may be singular */
    UPDATE_UNSTABLE     /* the new factors would be inaccurate */
} Verdict;

/* Factorizes into spare. After GB_SINGULAR, factorizer.defect tells what is missing. */
gb_status gbi_basis_prepare(Basis *basis, const Columns *a, const Pivoting *pivoting);
/* Puts spare in the place of the factors. */
gb_status gbi_basis_adopt(Basis *basis);
/* copy has only its memory set. On failure it must still be released. */
gb_status gbi_basis_copy(Basis *copy, const Basis *basis);
void gbi_basis_release(Basis *basis);

/* solve.c. In place, with lu or with the factors that wait in spare. */
void gbi_basis_solve_dense(Basis *basis, gb_trans trans, Scalar *x);
void gbi_basis_solve_spare(Basis *basis, gb_trans trans, Scalar *x);
/* These two return false, with x untouched, for an index out of range or a value that is not finite. The
 * first remembers its HalfSolve. */
bool gbi_basis_solve_sparse(Basis *basis, gb_trans trans, Sparse b, gb_vector *x);
bool gbi_basis_solve_vector(Basis *basis, gb_trans trans, const gb_vector *b, gb_vector *x);
/* The HalfSolve of a valid b, remembered or made now. */
const HalfSolve *gbi_basis_half_solve(Basis *basis, gb_trans trans, Sparse b);
/* The solve with C, on the entries x of the border nodes. */
void gbi_solve_border(Basis *basis, gb_trans trans, Scalar *x);

/* solve_lanes.c. Solves in place for up to LANES columns, ld apart, in one pass over the factors. */
gb_status gbi_basis_reserve_lanes(Basis *basis);
void gbi_basis_solve_lanes(Basis *basis, gb_trans trans, int count, Scalar *x, size_t ld);

/* forrest_tomlin.c. Replaces column j. Needs plain LU factors without border nodes. With regular, the new
 * matrix is known to be so, however small the pivot, and the caller answers for the stability. */
gb_status gbi_forrest_tomlin(Basis *basis, int j, Sparse column, bool regular, Verdict *verdict);

static inline void basis_forget(Basis *basis)
{
    basis->remembered.half[GB_NOTRANS].rhs_len = basis->remembered.half[GB_TRANS].rhs_len = -1;
}

static inline int first_border(const Basis *basis)
{
    return basis->lu.size - basis->schur.c.n;
}

/* The dot product of two vectors by node. */
static inline Scalar basis_dot(Basis *basis, Sparse a, Sparse b)
{
    Scalar *x = basis->work.value;
    if (a.len > b.len) {
        Sparse longer = a;
        a = b;
        b = longer;
    }
    for (int e = 0; e < a.len; e++)
        x[a.index[e]] = a.value[e];
    Scalar dot = gather_dot(b, x);
    for (int e = 0; e < a.len; e++)
        x[a.index[e]] = 0.0;
    return dot;
}

#endif
