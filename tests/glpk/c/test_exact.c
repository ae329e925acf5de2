/* The exact mode against GLPK, bit for bit. */
#include <glpk.h>
#include <setjmp.h>

#include "drivers.h"

/* Few different sizes make ties and exact cancellations; many make the threshold and the tolerances matter.
 */
static double hard_entry(int kind)
{
    static const double decimals[] = {0.1, 0.2, 0.3, 0.7, 1.0};
    switch (kind) {
    case 0:
        return random_int(0, 1) ? 1.0 : -1.0;
    case 1:
        return copysign(decimals[random_int(0, 4)], random_entry());
    case 2:
        return random_entry();
    case 3:
        return random_entry() * pow(10.0, random_int(-3, 3));
    default:
        return random_entry() * pow(10.0, one_in(4) ? random_int(-24, 0) : 0);
    }
}

/* A sample's pattern with other values, and now and then with more or fewer entries, or a repeated column. */
static Matrix *hard_matrix(int sample, int values)
{
    Matrix *a = sample_matrix(sample % 7 == 6 && !one_in(4) ? sample - 1 : sample);
    int n = a->n, lost = one_in(6) ? random_int(2, 10 * n) : 0, added = one_in(2) ? random_int(0, 3 * n) : 0;
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= n; j++)
            if (a->at[i][j] != 0.0)
                a->at[i][j] = lost && one_in(lost) ? 0.0 : hard_entry(values);
    while (added-- > 0) {
        int i = random_int(1, n), j = random_int(1, n);
        a->at[i][j] = hard_entry(values);
    }
    if (one_in(12)) {
        Vector repeated = matrix_column(a, 1);
        set_column(a, n, &repeated);
    }
    return a;
}

/* With zeros of both signs. */
static Vector hard_vector(int n)
{
    Vector b = random_vector(n, 0.002 * (1 << random_int(0, 9)));
    for (int i = 1, negative = one_in(2); i <= n; i++)
        if (b.at[i] == 0.0 && negative && one_in(2))
            b.at[i] = -0.0;
    return b;
}

#define COPY_CONTROLS(to, from)                                                                              \
    ((to)->sgf_piv_tol = (from).sgf_piv_tol, (to)->sgf_piv_lim = (from).sgf_piv_lim,                         \
     (to)->sgf_suhl = (from).sgf_suhl, (to)->sgf_eps_tol = (from).sgf_eps_tol)

static LUFINT random_controls(void)
{
    static const double thresholds[] = {0.1, 0.1, 1e-3, 0.5, 0.99, 1.0};
    static const double drops[] = {DBL_EPSILON, DBL_EPSILON, DBL_EPSILON, 0.0, 1e-6, 0.1};
    static const int limits[] = {4, 4, 1, 2, 1000};
    LUFINT controls = {.sgf_piv_tol = thresholds[random_below(COUNT(thresholds))]};
    controls.sgf_piv_lim = limits[random_below(COUNT(limits))];
    controls.sgf_suhl = !one_in(3);
    controls.sgf_eps_tol = drops[random_below(COUNT(drops))];
    return controls;
}

static void set_controls(Driver d, LUFINT controls)
{
    if (d.schur && d.schur->scf.type == 2)
        COPY_CONTROLS(d.schur->u.btfi, controls);
    else
        COPY_CONTROLS(d.eta ? d.eta->lufi : d.schur->u.lufi, controls);
}

static int same_ints(int n, const int a[], const int b[])
{
    return memcmp(a + 1, b + 1, (size_t)n * sizeof *a) == 0;
}

#define SAME_PERMUTATIONS(n, a, b)                                                                           \
    (same_ints(n, (a)->pp_ind, (b)->pp_ind) && same_ints(n, (a)->pp_inv, (b)->pp_inv) &&                     \
     same_ints(n, (a)->qq_ind, (b)->qq_ind) && same_ints(n, (a)->qq_inv, (b)->qq_inv))

/* Both libraries number their vectors alike. After an update, only the order within V's lines may differ. */
static void check_same_luf(const LUF *a, const LUF *b, bool updated)
{
    int n = a->n;
    CHECK(n == b->n && SAME_PERMUTATIONS(n, a, b) && same_bits(n, a->vr_piv, b->vr_piv));
    CHECK(a->fr_ref == b->fr_ref && a->fc_ref == b->fc_ref && a->vr_ref == b->vr_ref &&
          a->vc_ref == b->vc_ref);
    CHECK(same_lists(a->sva, b->sva, a->fc_ref, n) && same_lists(a->sva, b->sva, a->fr_ref, n));
    CHECK((updated ? same_vectors : same_lists)(a->sva, b->sva, a->vr_ref, n));
    CHECK((updated ? same_vectors : same_lists)(a->sva, b->sva, a->vc_ref, n));
}

static LUF block_of(const BTF *btf, int block)
{
    int at = btf->beg[block] - 1;
    return (LUF){btf->beg[block + 1] - btf->beg[block],
                 btf->sva,
                 btf->fr_ref + at,
                 btf->fc_ref + at,
                 btf->vr_ref + at,
                 btf->vr_piv + at,
                 btf->vc_ref + at,
                 btf->p1_ind + at,
                 btf->p1_inv + at,
                 btf->q1_ind + at,
                 btf->q1_inv + at};
}

static void check_same_btf(const BTF *a, const BTF *b)
{
    int n = a->n;
    CHECK(a->num == b->num && same_ints(a->num + 1, a->beg, b->beg) && SAME_PERMUTATIONS(n, a, b));
    CHECK(same_lists(a->sva, b->sva, a->ac_ref, n) && same_lists(a->sva, b->sva, a->ar_ref, n));
    CHECK(same_bits(n, a->vr_piv, b->vr_piv));
    for (int block = 1; block <= a->num; block++) {
        LUF ours = block_of(a, block), theirs = block_of(b, block);
        if (ours.n > 1)
            check_same_luf(&ours, &theirs, false);
    }
}

static void check_same_scf(const SCF *a, const SCF *b)
{
    CHECK(a->nn == b->nn && SAME_PERMUTATIONS(a->n0 + a->nn, a, b) && same_ifu(&a->ifu, &b->ifu));
    CHECK(same_lists(a->sva, b->sva, a->rr_ref, a->nn) && same_lists(a->sva, b->sva, a->ss_ref, a->nn));
    if (a->type == 1)
        check_same_luf(a->a0.luf, b->a0.luf, false);
    else
        check_same_btf(a->a0.btf, b->a0.btf);
}

static void check_same_fhv(const FHV *a, const FHV *b, bool updated)
{
    check_same_luf(a->luf, b->luf, updated);
    CHECK(a->nfs == b->nfs && a->nfs_max == b->nfs_max && a->hh_ref == b->hh_ref);
    CHECK(same_ints(a->nfs, a->hh_ind, b->hh_ind) && same_lists(a->luf->sva, b->luf->sva, a->hh_ref, a->nfs));
    CHECK(same_ints(a->luf->n, a->p0_ind, b->p0_ind) && same_ints(a->luf->n, a->p0_inv, b->p0_inv));
    CHECK(sva_check_area(a->luf->sva) == 0);
}

static Vector check_same_solution(Driver ours, Driver theirs, int n, int transposed, Vector b)
{
    Vector x = driver_solve(ours, transposed, b);
    CHECK(same_bits(n, x.at, driver_solve(theirs, transposed, b).at));
    return x;
}

static void check_same_drivers(Driver ours, Driver theirs, int n, bool updated)
{
    if (ours.eta)
        check_same_fhv(&ours.eta->fhv, &theirs.eta->fhv, updated);
    else
        check_same_scf(&ours.schur->scf, &theirs.schur->scf);
    for (int transposed = 0; transposed < 2; transposed++)
        check_same_solution(ours, theirs, n, transposed, hard_vector(n));
    if (ours.eta && ours.eta->fhv.nfs > 0) /* GLPK aborts */
        CHECK(isnan(driver_estimate(ours)));
    else
        CHECK(driver_estimate(ours) == driver_estimate(theirs));
}

static void leave(void *place)
{
    longjmp(*(jmp_buf *)place, 1);
}

static int keep_quiet(void *info, const char *text)
{
    (void)info, (void)text;
    return 1;
}

enum { ABORTED = INT_MIN };

/* After an abort, all that GLPK held is gone. */
static int factorize_or_abort(Driver d, Matrix *a)
{
    static jmp_buf place;
    glp_term_hook(keep_quiet, NULL);
    glp_error_hook(leave, &place);
    if (setjmp(place)) {
        glp_free_env();
        return ABORTED;
    }
    int code = driver_factorize(d, a->n, read_column_shuffled, a);
    glp_error_hook(NULL, NULL);
    return code;
}

static bool has_zero_pivot(Driver d, int n)
{
    const double *pivot = d.eta                    ? d.eta->fhv.luf->vr_piv
                          : d.schur->scf.type == 1 ? d.schur->scf.a0.luf->vr_piv
                                                   : d.schur->scf.a0.btf->vr_piv;
    while (n > 0 && pivot[n] != 0.0)
        n--;
    return n > 0;
}

/* Whether GLPK, before it gave up, had divided a column by zero at the given step of a plain LU. */
static bool has_divided_by_zero(Driver d, int step)
{
    if (d.schur && d.schur->scf.type == 2)
        return false;
    const LUF *luf = (d.eta ? d.eta->lufi : d.schur->u.lufi)->luf;
    int p = luf->pp_inv[step];
    return luf->vr_piv[p] == 0.0 && luf->sva->len[luf->fc_ref - 1 + p] > 0;
}

/* Returns GLPK's code, or ABORTED, or ours if GLPK has accepted a pivot of zero. */
static int check_same_factorization(Driver ours, Driver theirs, Matrix *a)
{
    int code = driver_factorize(ours, a->n, read_column_shuffled, a),
        expected = factorize_or_abort(theirs, a);
    if (expected == ABORTED || (expected == 0 && has_zero_pivot(theirs, a->n)) ||
        (0 < code && code < expected && has_divided_by_zero(theirs, code))) {
        CHECK(code > 0 && !driver_is_valid(ours));
        return expected ? expected : code;
    }
    note(NOTE_CALL, "code %d, GLPK's %d", code, expected);
    CHECK(code == expected && same_validity(ours, theirs));
    if (code == 0)
        check_same_drivers(ours, theirs, a->n, false);
    return code;
}

TEST(exact_factorizations_equal_glpks_under_all_control_fields)
{
    static const Mode modes[] = {LU_BG, BTF_BG, LU_FT};
    int regular = 0, singular = 0, lost_singleton = 0, aborted = 0;
    for (int k = 0; k < COUNT(modes); k++) {
        Driver ours = driver_create(EXACT, modes[k], 0);
        for (int sample = 0; sample < 420; sample++) {
            Driver theirs = driver_create(GLPK, modes[k], 0);
            LUFINT controls = random_controls();
            note(NOTE_CASE, "mode %d, sample %d, drop tolerance %g", modes[k], sample, controls.sgf_eps_tol);
            set_controls(ours, controls);
            set_controls(theirs, controls);
            int code = check_same_factorization(ours, theirs, hard_matrix(sample, sample % 5));
            ++*(code == ABORTED ? &aborted : code < 0 ? &lost_singleton : code ? &singular : &regular);
            if (code != ABORTED)
                driver_delete(theirs);
        }
        driver_delete(ours);
    }
    CHECK(regular > 600 && singular > 50 && lost_singleton > 0 && aborted > 10);
}

/* Replaces a column as a simplex method would, mostly on a sound pivot. Its solves, which the update may make
 * use of, are mostly for the column that enters and the one that leaves. */
static int check_same_update(Driver ours, Driver theirs, int n, int values)
{
    Vector entering = random_vector(n, one_in(8) ? 0.7 : 3.0 / n), unit = {{0}};
    double size = one_in(30) ? pow(10.0, random_int(-17, 9)) : 1.0, sign = one_in(2) ? 1.0 : -1.0;
    for (int i = 1; i <= n; i++)
        if (entering.at[i] != 0.0)
            entering.at[i] = size * hard_entry(values);
    Vector pivots = check_same_solution(ours, theirs, n, 0, entering);
    int j = random_int(1, n);
    for (int k = 1, tries = one_in(20) ? 0 : n; k <= tries; k++)
        if (fabs(pivots.at[k]) > 3.0 * fabs(pivots.at[j]))
            j = k;
    unit.at[one_in(4) ? random_int(1, n) : j] = 1.0;
    check_same_solution(ours, theirs, n, 1, unit);
    for (int i = 1, changed = one_in(4) ? random_int(1, n) : 0; i <= n; i++)
        entering.at[i] *= i == changed ? -sign : sign;
    Column column = column_from(n, &entering);
    int code = driver_update(ours, j, &column);
    CHECK(code == driver_update(theirs, j, &column) && same_validity(ours, theirs));
    if (code == 0 && one_in(10)) { /* the same again, with no solve in between */
        code = driver_update(ours, j, &column);
        CHECK(code == driver_update(theirs, j, &column));
    }
    return code;
}

TEST(exact_updates_equal_glpks_with_all_their_codes)
{
    EACH_MODE (mode) {
        int codes[6] = {0};
        Driver ours = driver_create(EXACT, mode, 0);
        for (int sample = 0; sample < (mode == LU_FT ? 280 : 70); sample++) {
            Driver theirs = driver_create(GLPK, mode, sample % 3 ? 6 : 45);
            *(ours.eta ? &ours.eta->nfs_max : &ours.schur->nn_max) = sample % 3 ? 6 : 45;
            note(NOTE_CASE, "mode %d, sample %d", mode, sample);
            Matrix *a = hard_matrix(sample, sample % 5);
            int first = check_same_factorization(ours, theirs, a), code = first;
            for (int step = 0; step < 60 && code == 0; step++) {
                note(NOTE_STEP, "update %d", step);
                codes[code = check_same_update(ours, theirs, a->n, sample % 5)]++;
                if (code == 0 && step % 3 == 0)
                    check_same_drivers(ours, theirs, a->n, true);
            }
            if (first != ABORTED)
                driver_delete(theirs);
        }
        driver_delete(ours);
        for (int code = 0; code <= (mode == LU_FT ? 5 : 2); code++) {
            note(NOTE_CASE, "mode %d, code %d", mode, code);
            CHECK(codes[code] > 0);
        }
    }
}

TEST(exact_drivers_refuse_a_negative_drop_tolerance)
{
    Matrix *a = sample_matrix(3);
    LUFINT *fi = lufint_create_exact();
    for (int k = 0; k < 2; k++) {
        fi->sgf_eps_tol = k ? -1.0 : NAN;
        CHECK(lufint_factorize(fi, a->n, read_column, a) == GB_GLPK_INVALID);
    }
    lufint_delete(fi);
}

TEST(macros_exchange_rows_and_columns)
{
    int pp_ind[] = {0, 3, 1, 2}, pp_inv[] = {0, 2, 3, 1}, qq_ind[] = {0, 2, 3, 1}, qq_inv[] = {0, 3, 1, 2};
    luf_swap_u_rows(pp_ind[2], 3);
    CHECK(same_ints(3, pp_inv, (int[]){0, 1, 3, 2}) && same_ints(3, pp_ind, (int[]){0, 1, 3, 2}));
    luf_swap_u_cols(1, 2);
    CHECK(same_ints(3, qq_ind, (int[]){0, 3, 2, 1}) && same_ints(3, qq_inv, (int[]){0, 3, 2, 1}));
    scf_swap_q_cols(1, 2);
    scf_swap_q_cols(3, 3);
    CHECK(same_ints(3, qq_inv, (int[]){0, 2, 3, 1}) && same_ints(3, qq_ind, (int[]){0, 3, 1, 2}));
}
