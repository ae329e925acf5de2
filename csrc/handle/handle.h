/* The inside of a gb_factor. */
#ifndef GBI_HANDLE_H
#define GBI_HANDLE_H

#include "../update/basis.h"
#include "checksum.h"

/* What is known about the accuracy of dense solves with the factors as they came from the factorizer. */
typedef enum { UNTESTED, ACCURATE, NEEDS_REFINEMENT } Accuracy;

struct gb_factor {
    Memory memory;
    gb_options options;
    Matrix matrix;
    Basis basis;

    long long factorizations, updates;
    int pending_updates;
    Accuracy accuracy[2]; /* by gb_trans */

    Checksums checksums;
    bool rescaling_tried; /* since the last factorization */

    bool trusting; /* that of Pivoting, while a stored matrix is restored */

    Pool cleaned; /* the vectors of the change under way */
    Arena scratch;
    int *defect; /* defect_count rows, then as many columns */
    int defect_count, rank;
    const char *error;
};

/* Factorizes a matrix, the handle's own or the one it is about to take, into its basis. rows_only is that of
 * Pivoting. */
gb_status gbi_factorize_matrix(gb_factor *f, const Matrix *matrix, bool rows_only);
/* Factorizes into any basis, and reports a defect. */
gb_status gbi_factorize_into(gb_factor *f, Basis *basis, const Columns *a, const Pivoting *pivoting);
/* Puts unit columns where the matrix, just found singular, has no pivot. They become the defect. */
gb_status gbi_repair(gb_factor *f, Matrix *matrix);
/* GB_SINGULAR if A + u v' is, with its defect. */
gb_status gbi_check_rank_one(gb_factor *f, Sparse u, Sparse v);
/* Records the rows and columns without a pivot in a matrix of order n. Returns GB_SINGULAR if it can. */
gb_status gbi_report_defect(gb_factor *f, int n, int count, const int *rows, const int *columns);
/* Sets *vectors to count vectors of the handle's order, one behind the other. */
gb_status gbi_scratch_vectors(gb_factor *f, int count, double **vectors);
/* gb_solve for one column. scratch has room for REFINEMENT_VECTORS vectors. */
enum { REFINEMENT_VECTORS = 4 };
gb_status gbi_solve_checked(gb_factor *f, gb_trans trans, double *x, double *scratch);

static inline gb_status check_trans(gb_factor *f, gb_trans trans)
{
    if (!f)
        return GB_INVALID;
    return (unsigned)trans <= GB_TRANS
               ? GB_OK
               : refuse(&f->error, GB_INVALID, "trans is neither GB_NOTRANS nor GB_TRANS");
}

static inline gb_status invalid(gb_factor *f, const char *cause)
{
    return refuse(&f->error, GB_INVALID, cause);
}

/* Passes on the status of a public call, and makes sure that a failure has a message. */
static inline gb_status conclude(gb_factor *f, gb_status status)
{
    if (status != GB_OK && status != GB_INVALID)
        f->error = gb_strerror(status);
    return status;
}

static inline Pivoting pivoting_for(const gb_factor *f, const Matrix *matrix)
{
    const int search_limit = 4;
    return (Pivoting){.pivot_tol = f->options.pivot_tol,
                      .search_limit = search_limit,
                      .block_triangular = f->options.method == GB_METHOD_BTF,
                      .well_scaled = range_is_well_scaled(matrix->now.smallest, matrix->now.largest),
                      .trusting = f->trusting,
                      .interrupt = f->options.interrupt,
                      .interrupt_context = f->options.interrupt_context};
}

#endif
