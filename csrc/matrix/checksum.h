/* Tests a sparse solve at the cost of its non-zeros. For fixed random weights r, the weighted sum of the
 * residual b - A x is r'b - (A'r)'x, and it is small only if, all but surely, the residual is. */
#ifndef GBI_CHECKSUM_H
#define GBI_CHECKSUM_H

#include "matrix.h"

typedef struct {
    bool valid;
    int capacity;
    int follows_left; /* each leaves its rounding errors in the products */
    Scalar *weight;
    Scalar *product[2]; /* by gb_trans: A'r, A r */
    double largest;     /* of these and of the entries of A */
    /* The sum of the squares of the entries, in units of `unit`, and its peak. Once most of it is gone,
     * largest is too lenient and the products hold the rounding errors of larger entries. */
    double unit, squares, peak;
    Arena arena;
} Checksums;

/* A weighted sum, and the largest of the values in it. */
typedef struct {
    Scalar sum;
    double largest;
} Weighed;

gb_status gbi_checksums_make(Memory *memory, Checksums *sums, const Matrix *matrix);
/* Follows the edit that the matrix has just had, or with undone its undo, which is about to come. */
void gbi_checksums_follow(Checksums *sums, const Matrix *matrix, bool undone);
Weighed gbi_weigh_sparse(const Scalar *weight, Sparse v);
Weighed gbi_weigh_vector(const Scalar *weight, int n, const gb_vector *v);
bool gbi_checksums_agree(const Checksums *sums, gb_trans trans, int n, Weighed b, const gb_vector *x);

#endif
