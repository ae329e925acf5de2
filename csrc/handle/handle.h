/* The inside of a gb_factor. */
#ifndef GBI_HANDLE_H
#define GBI_HANDLE_H

#include "../matrix/checksum.h"
#include "../matrix/residual.h"
#include "../refactor/plan.h"
#include "../update/checkpoint.h"
#include "tuning.h"

/* Which backward error a solution is held to. */
typedef enum { UNCHECKED, NORMWISE, COMPONENTWISE } Check;

/* What the end of a trial puts back, beside the matrix and the factors. */
typedef struct {
    long long factorizations, updates;
    int pending_updates;
    bool rescaled[MATCHED + 1]; /* by ScaleChoice: whether a solve has asked for it, for this matrix */
    bool lagging;               /* in a batch, the matrix has had changes that the factors could not follow */
    int first_product;          /* where in `products` those start that the factors have not seen */
    int given_entries;          /* stored in the last matrix given whole */
} State;

typedef struct Scope Scope; /* a trial or a batch; see scope.c */

/* set_matrix.c. A plan, and whether making one is worth a try. */
typedef struct {
    Plan plan;
    unsigned plans; /* made so far */
    int uses, pause, calls_to_wait;
    bool needs_trial; /* the size of the inverse has not been enough to tell */
} Reuse;

struct gb_factor {
    Memory memory;
    gb_options options;
    Matrix matrix;
    Basis basis;

    State state;
    Reuse reuse;

    Scope *scope;  /* the innermost, or NULL */
    int batches;   /* among the scopes */
    Stack edits;   /* of the matrix, since the outermost began */
    Pool products; /* rank-one changes that wait for a factorization: the source is 0 in u, and 1 in v */

    Checksums checksums;
    Residual residual;

    bool trusting; /* that of Pivoting, while a stored matrix is restored */

    Pool cleaned; /* the vectors of the change under way */
    Arena scratch;
    int *defect; /* defect_count rows, then as many columns */
    int defect_count, rank;
    const char *error;
};

/* A handle that is yet to get its first matrix, or NULL. */
gb_factor *gbi_create(const gb_options *options);

/* Factorizes a matrix, the handle's own or the one it is about to take, into its basis. */
gb_status gbi_factorize_matrix(gb_factor *f, const Matrix *matrix, ScaleChoice scales);
/* Its two steps. The first works on any basis, leaves the factors in spare, and reports a defect. */
gb_status gbi_prepare_factors(gb_factor *f, Basis *basis, const Matrix *matrix, const Pivoting *pivoting);
gb_status gbi_adopt_factors(gb_factor *f, ScaleChoice scales);
/* Puts unit columns where the matrix, just found singular, has no pivot. They become the defect. */
gb_status gbi_repair(gb_factor *f, Matrix *matrix);
/* Looks at a change that is yet to be made. Sets *regular if it surely leaves the matrix so, and returns
 * GB_SINGULAR, with the defect, if it is a rank-one change that surely does not. */
gb_status gbi_check_pivot(gb_factor *f, const Change *change, bool *regular);
/* Factorizes the handle's matrix, and judges the products that it has gained. */
gb_status gbi_catch_up(gb_factor *f);

/* scope.c. Puts a matrix in the place of the handle's, which a scope may keep. */
void gbi_take_matrix(gb_factor *f, const Matrix *matrix);
/* Whether the edits of the matrix have to be logged. */
bool gbi_logs_edits(const gb_factor *f);
/* The size of the matrix's pool when the scopes began to log its edits, or 0. */
int gbi_pinned_entries(const gb_factor *f);

/* Records the rows and columns without a pivot in a matrix of order n. Returns GB_SINGULAR if it can. */
gb_status gbi_report_defect(gb_factor *f, int n, int count, const int *rows, const int *columns);
/* Sets *vectors to count vectors of the handle's order, one behind the other. */
gb_status gbi_scratch_vectors(gb_factor *f, int count, Scalar **vectors);
/* gb_solve without the checks of its arguments. Uses the scratch vectors. */
gb_status gbi_solve_columns(gb_factor *f, gb_trans trans, int nrhs, Scalar *x, size_t ld);
/* Makes the solution that the factors gave pass the check, as far as can be. A sparse one lists no zeros. */
gb_status gbi_settle(gb_factor *f, System system, Check check);

/* Checks several dense solutions at once, and refines them once if enough fail. Those that pass become
 * UNCHECKED. */
void gbi_screen_lanes(gb_factor *f, const Systems *systems, Check *check);

/* Makes the factors those of the matrix, and adds their rows if they are needed. */
static inline gb_status prepare_to_solve(gb_factor *f, bool rows)
{
    if (f->state.lagging)
        TRY(gbi_catch_up(f));
    return rows && !f->basis.lu.has_rows ? gbi_lu_add_rows(&f->memory, &f->basis.lu) : GB_OK;
}

/* Whether the factors are one L and one U, and not in block triangular form. */
static inline bool has_plain_lu(const gb_factor *f)
{
    return f->options.method == GB_METHOD_LU && f->basis.lu.twins == 0;
}

/* Whether the entries differ so much that a normwise error says little. */
static inline bool is_badly_scaled(const Matrix *matrix)
{
    return !range_is_well_scaled(matrix->now.smallest, matrix->now.largest);
}

static inline gb_status check_trans(gb_factor *f, gb_trans trans)
{
    if (!f)
        return GB_INVALID;
    return trans == GB_NOTRANS || trans == GB_TRANS || trans == GB_CONJ_TRANS
               ? GB_OK
               : refuse(&f->error, GB_INVALID, "trans is none of GB_NOTRANS, GB_TRANS and GB_CONJ_TRANS");
}

/* A^H x = b is A' conj(x) = conj(b), so below the public solves there are only two directions. */
static inline gb_trans direction_of(gb_trans trans)
{
    return trans == GB_NOTRANS ? GB_NOTRANS : GB_TRANS;
}

static inline bool conjugates(gb_trans trans)
{
    return trans == GB_CONJ_TRANS && sizeof(Scalar) > sizeof(double);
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
    return (Pivoting){.pivot_tol = f->options.pivot_tol,
                      .search_limit = SEARCH_LIMIT,
                      .block_triangular = f->options.method == GB_METHOD_BTF,
                      .may_split = true,
                      .well_scaled = !is_badly_scaled(matrix),
                      .moderate = range_is_moderate(matrix->now.smallest, matrix->now.largest),
                      .trusting = f->trusting,
                      .interrupt = f->options.interrupt,
                      .interrupt_context = f->options.interrupt_context};
}

#endif
