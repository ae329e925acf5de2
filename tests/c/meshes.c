/* Matrices with much fill, which are eliminated in fronts. */
#include "support/verify.h"

#include <math.h>

typedef enum { DOMINANT, INDEFINITE, NO_DIAGONAL, THINNED, UNEVEN_ROWS, BORDERED, MESH_KINDS } MeshKind;

/* Small enough for the dense reference, with steps that are large enough for fronts. */
enum { SIDE = 9, UNKNOWNS = 4, MESH_ORDER = SIDE * SIDE * UNKNOWNS, BORDER = 3 };

static double mesh_entry(MeshKind kind, int i, int j)
{
    if (i >= MESH_ORDER || j >= MESH_ORDER)
        return random_value();
    int p = i / UNKNOWNS, q = j / UNKNOWNS;
    if (abs(p / SIDE - q / SIDE) > 1 || abs(p % SIDE - q % SIDE) > 1 || (kind == NO_DIAGONAL && p == q) ||
        (kind == THINNED && i != j && one_in(5)))
        return 0.0;
    double value = i == j && (kind == DOMINANT || kind == UNEVEN_ROWS) ? 64.0 : random_value();
    return kind == UNEVEN_ROWS ? ldexp(value, i * 5 % 11) : value;
}

/* Regular, and far enough from singular for every check. */
static Matrix mesh_matrix(MeshKind kind)
{
    for (int n = MESH_ORDER + (kind == BORDERED ? BORDER : 0);;) {
        Entries entries = {0};
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                entries_add(&entries, i, j, mesh_entry(kind, i, j));
        Matrix a = matrix_assemble(n, entries);
        Reference reference = reference_factorize(a);
        bool regular = clearly_regular(reference);
        reference_free(reference);
        if (regular)
            return a;
        matrix_free(a);
    }
}

TEST(meshes_match_the_reference_before_and_after_changes)
{
    FOR_EACH_SETTING (options)
        for (MeshKind kind = 0; kind < MESH_KINDS; kind++) {
            options.pivot_tol = one_in(3) ? 1.0 : 0.1;
            note(NOTE_CASE, "mesh of kind %d, pivot_tol %g", kind, options.pivot_tol);
            Subject s = subject_new(mesh_matrix(kind), &options);
            verify_subject(&s);
            verify_factors(&s);
            verify_determinant(&s);
            subject_wander(&s, 2);
            verify_subject(&s);
            CHECK_OK(gb_refactorize(s.f));
            verify_subject(&s);
            subject_free(&s);
        }
}

TEST(a_singular_mesh_is_refused_with_its_rank)
{
    for (MeshKind kind = 0; kind < MESH_KINDS; kind++) {
        note(NOTE_CASE, "mesh of kind %d", kind);
        Subject s = subject_new(mesh_matrix(kind), NULL);
        Matrix a = singular_from(matrix_clone(s.a), 3);
        CHECK_STATUS(gb_set_matrix(s.f, COLUMNS(a)), GB_SINGULAR);
        verify_defect(gb_get_defect(s.f), a, exact_rank(a));
        verify_subject(&s);
        matrix_free(a);
        subject_free(&s);
    }
}

typedef enum { PLAIN, WITH_BORDER, WITH_GAPS } Variant;

/* A torus with a lopsided stencil, and with its rows in another order than its columns. A side that is
 * shorter than the root of the order makes it solid. If WITH_GAPS, two rows are empty, and one column. */
static Matrix unsymmetric_mesh(int n, int side, Variant variant)
{
    const int offset[] = {0, 1, -1, side, side * side % n + side + 1, -2 * side};
    Entries entries = {0};
    for (int j = 0; j < n; j++) {
        for (int k = 0; k < COUNT(offset); k++) {
            int i = (j + offset[k] + n) * 7 % n;
            if (variant != WITH_GAPS || (i > 1 && j != n / 2))
                entries_add(&entries, i, j, random_value());
        }
        if (variant == WITH_BORDER) {
            entries_add(&entries, n, j, random_value());
            entries_add(&entries, j, n, random_value());
        }
    }
    return matrix_assemble(n + (variant == WITH_BORDER), entries);
}

TEST(unsymmetric_meshes_are_solved_before_and_after_changes)
{
    FOR_EACH_SETTING (options) {
        int side = one_in(2) ? 60 : 15;
        Subject s = subject_new(unsymmetric_mesh(3600, side, one_in(2) ? WITH_BORDER : PLAIN), &options);
        verify_subject(&s);
        subject_wander(&s, 2);
        verify_subject(&s);
        subject_free(&s);
    }
}

TEST(a_mesh_with_no_complete_pairing_is_refused)
{
    Subject s = subject_new(dominant_matrix(SHAPE_BANDED, 5), NULL);
    Matrix a = unsymmetric_mesh(3600, 60, WITH_GAPS);
    CHECK_STATUS(gb_set_matrix(s.f, COLUMNS(a)), GB_SINGULAR);
    CHECK(gb_get_defect(s.f).rank == 3598);
    verify_subject(&s);
    matrix_free(a);
    subject_free(&s);
}

TEST(memory_may_run_out_in_the_fronts)
{
    Matrix meshes[] = {mesh_matrix(UNEVEN_ROWS), mesh_matrix(BORDERED), unsymmetric_mesh(54 * 54, 54, PLAIN)};
    for (int k = 0; k < COUNT(meshes); k++) {
        Subject s = subject_new(meshes[k], NULL);
        for (long failing = 0, requests = 1; failing <= requests; failing++) {
            note(NOTE_CASE, "mesh %d, allocation %ld fails", k, failing);
            gb_factor *copy, *original = s.f;
            CHECK_OK(gb_copy(&copy, original));
            heap_watch(failing, one_in(2));
            gb_status status = gb_refactorize(s.f = copy);
            CHECK_STATUS(status, heap_has_refused() ? GB_NO_MEMORY : GB_OK);
            requests = heap_unwatch();
            verify_dense_solve(&s, GB_NOTRANS, 1, 0);
            CHECK_OK(gb_refactorize(copy));
            verify_dense_solve(&s, GB_TRANS, 1, 0);
            gb_free(copy);
            s.f = original;
        }
        subject_free(&s);
    }
}

TEST(memory_may_run_out_while_panels_are_unpacked)
{
    for (MeshKind kind = 0; kind < MESH_KINDS; kind++) {
        Subject s = subject_new(mesh_matrix(kind), NULL);
        gb_status status = GB_NO_MEMORY;
        for (long failing = 0; status == GB_NO_MEMORY; failing++) {
            note(NOTE_CASE, "mesh of kind %d, allocation %ld fails", kind, failing);
            gb_factor *copy, *original = s.f;
            heap_watch(failing, false);
            if ((status = gb_copy(&copy, original)) == GB_OK)
                status = gb_begin_trial(s.f = copy);
            heap_unwatch();
            verify_dense_solve(&s, GB_NOTRANS, 1, 0);
            if (copy)
                verify_dense_solve(&s, GB_TRANS, 1, 0);
            gb_free(copy);
            s.f = original;
        }
        CHECK_OK(status);
        subject_free(&s);
    }
}
