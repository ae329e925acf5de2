// SuiteSparseQR behind a C interface, for bench/rank.py. All settings are its defaults.
#include <SuiteSparseQR.hpp>

#include <algorithm>

namespace
{

using Index = SuiteSparse_long;

struct Session {
    cholmod_common common;
    cholmod_sparse a{};

    Session(Index m, Index n, Index *start, Index *index, double *value)
    {
        cholmod_l_start(&common);
        a.nrow = m, a.ncol = n, a.nzmax = start[n];
        a.p = start, a.i = index, a.x = value;
        a.itype = CHOLMOD_LONG, a.xtype = CHOLMOD_REAL, a.dtype = CHOLMOD_DOUBLE;
        a.sorted = a.packed = true;
    }
    ~Session()
    {
        cholmod_l_finish(&common);
    }
};

} // namespace

// The rank, from R alone.
extern "C" Index spqr_rank(Index m, Index n, Index *start, Index *index, double *value)
{
    Session session(m, n, start, index, value);
    cholmod_sparse *r = nullptr;
    Index *order = nullptr;
    Index rank = SuiteSparseQR<double>(SPQR_ORDERING_DEFAULT, SPQR_DEFAULT_TOL, 0, &session.a, &r, &order,
                                       &session.common);
    cholmod_l_free_sparse(&r, &session.common);
    cholmod_l_free(n, sizeof(Index), order, &session.common);
    return rank;
}

// The rank, from a factorization that keeps Q as Householder vectors. They stand for the null space of A'.
extern "C" Index spqr_factorize(Index m, Index n, Index *start, Index *index, double *value)
{
    Session session(m, n, start, index, value);
    auto *qr =
        SuiteSparseQR_factorize<double>(SPQR_ORDERING_DEFAULT, SPQR_DEFAULT_TOL, &session.a, &session.common);
    Index rank = qr ? qr->rank : -1;
    SuiteSparseQR_free(&qr, &session.common);
    return rank;
}

// Least squares if A is tall or square, and the solution of least norm if it is wide. Returns -1 on failure.
extern "C" Index spqr_solve(Index m, Index n, Index *start, Index *index, double *value, double *b, double *x)
{
    Session session(m, n, start, index, value);
    cholmod_dense right{};
    right.nrow = right.nzmax = right.d = m, right.ncol = 1;
    right.x = b, right.xtype = CHOLMOD_REAL, right.dtype = CHOLMOD_DOUBLE;
    cholmod_dense *found = SuiteSparseQR_min2norm<double>(SPQR_ORDERING_DEFAULT, SPQR_DEFAULT_TOL, &session.a,
                                                          &right, &session.common);
    if (!found)
        return -1;
    std::copy_n(static_cast<double *>(found->x), n, x);
    cholmod_l_free_dense(&found, &session.common);
    return 0;
}
