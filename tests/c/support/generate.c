#include "generate.h"
#include "check.h"
#include "heap.h"
#include "reference.h"

#include <math.h>

const char *const shape_names[SHAPE_COUNT] = {"diagonal", "triangular", "blocks",
                                              "banded",   "scattered",  "dense"};

/* The row of column j's k-th entry off the diagonal: -1 after the last, j or beyond n for none. */
static int next_row(Shape shape, int n, int j, int k, int block_begin, int block_end)
{
    switch (shape) {
    case SHAPE_TRIANGULAR:
        return k < 2 ? j + 1 + random_below(k ? n - j : 8) : -1;
    case SHAPE_BLOCKS:
        if (k < 3)
            return block_begin + random_below(block_end - block_begin);
        return k == 3 && one_in(3) ? random_below(block_end) : -1;
    case SHAPE_BANDED:
        return k < 4 ? (j + n + random_below(9) - 4 % n) % n : -1;
    case SHAPE_SCATTERED:
        return k < 4 ? random_below(n) : -1;
    case SHAPE_DENSE:
        return k < n ? k : -1;
    default:
        return -1;
    }
}

/* Each diagonal entry gains `weight` times the sum of the sizes of the others in its column. */
static Matrix weighted_matrix(Shape shape, int n, double weight)
{
    int *row = random_permutation(n), *column = random_permutation(n);
    Entries entries = {0};
    for (int j = 0, begin = 0, end = 0; j < n; j++) {
        if (j == end) {
            begin = j;
            end = j + 1 + random_below(n - j < 12 ? n - j : 12);
        }
        double sum = 0.0;
        for (int k = 0, i; (i = next_row(shape, n, j, k, begin, end)) >= 0; k++)
            if (i != j && i < n) {
                double value = random_value();
                entries_add(&entries, row[i], column[j], value);
                sum += fabs(value);
            }
        double diagonal = shape == SHAPE_DIAGONAL && !one_in(4) ? 1.0 : random_value();
        entries_add(&entries, row[j], column[j], diagonal + copysign(weight * sum, diagonal));
    }
    free(row);
    free(column);
    return matrix_assemble(n, entries);
}

Matrix dominant_matrix(Shape shape, int n)
{
    return weighted_matrix(shape, n, 1.0);
}

Matrix regular_matrix(Shape shape, int n)
{
    for (double weight = 0.0;; weight += 0.25) {
        Matrix a = weighted_matrix(shape, n, weight);
        Reference r = reference_factorize(a);
        bool regular = clearly_regular(r);
        reference_free(r);
        if (regular)
            return a;
        matrix_free(a);
    }
}
