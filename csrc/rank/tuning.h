/* The constants of the rank-revealing LU and of the normal equations. */
#ifndef GBI_RANK_TUNING_H
#define GBI_RANK_TUNING_H

#include <float.h>

/* A pivot is at least this share of the largest entry of its row and of its column. Below a half, so that the
 * common ratio of 2 leaves a choice. */
#define ROOK_THRESHOLD 0.4

/* A line of more weight is deferred. When only such lines are left, the limit rises by the second factor. */
#define FIRST_WEIGHT_LIMIT 16.0
#define WEIGHT_LIMIT_STEP 4.0
/* From this limit on, the pivots that have made the lines heavy are looked for: those of which they hold at
 * least the second multiple. After so many new starts without them, the elimination goes on as it is. */
#define HEAVY_WEIGHT 256.0
#define CULPRIT_MULTIPLE 16.0
enum { MOST_RESTARTS = 12 };
/* Random vectors that estimate the weights. Four fall short by a factor of 10 once in 5,000 times. */
enum { PROBES = 4 };
/* A sum whose square is this many times the sum of the squares of its terms is beyond the chance of the
 * probes. */
#define ALIGNED 4.0

/* The default tolerance is DBL_EPSILON times the larger dimension, or this if that is less: rounding does not
 * shrink in step with a matrix. */
enum { LEAST_SIZE = 32 };
/* Entries up to this share of the largest of A are dropped, but none above the second share of the tolerance.
 */
#define DROP_SHARE (2 * DBL_EPSILON)
#define DROP_SHARE_OF_TOLERANCE (1.0 / 16)
/* Entries of a null vector up to this size are dropped: they are rounding beside the 1 that it holds. */
#define NULL_VECTOR_DROP DBL_EPSILON
/* A basis is refused if its residual is this many times the tolerance, or than the least if that is more. */
#define TOLERABLE 1e4
#define LEAST_RESIDUAL 1e-12
/* Steps of the power method for an extreme singular value, which is needed only to within a small factor. */
enum { POWER_STEPS = 3 };

/* Markowitz's search ends after so many lines that hold an acceptable pivot. */
enum { SEARCHED_LINES = 4 };
/* An update is appended to a line, and summed later, if the line is so many times longer than the update. */
enum { APPEND_RATIO = 32 };
/* The dense kernels are about this many times faster for each entry. Steps of less than the least cost are
 * too cheap to matter, and keep U sparse. */
enum { DENSE_GAIN = 150, LEAST_DENSE_COST = 200 };

/* B'B is formed if it has at most so many entries for each of B, beside those that any matrix may have. */
#define GRAM_FILL 20.0
#define SMALL_GRAM 1e5
/* Down to this eigenvalue of B'B, a solve gains four digits or more. A long sum of equal terms has an error
 * in proportion to their number, so the eigenvalue must also have the second size for each term. */
#define SAFE_EIGENVALUE 1e-11
#define SAFE_PER_TERM (1e3 * DBL_EPSILON)
/* From there to this one, B'B serves if a trial shows that each solve leaves at most this share of the error.
 */
#define LEAST_EIGENVALUE (4 * DBL_EPSILON)
#define SLOWEST_REFINEMENT 0.03
/* Then these many solves are enough. A correction of this relative size leaves nothing for another. */
enum { MOST_NORMAL_SOLVES = 12 };
#define CONVERGED 1e-11
/* A column is long from this multiple of the root of the order. */
#define LONG_COLUMN 10.0
/* A supernode joins its parent if that stores at most so many zeros for each row of its border. */
#define RELAXED_ZEROS 1.0
/* A panel is worth the dense kernels from this width, which is at least the 4 rows that they take at a time.
 * A run of rows is from this length. */
enum { LEAST_BLOCK = 4, LEAST_RUN = 12 };
/* Null vectors come from the normal equations only while that is cheaper than rook pivoting, which takes as
 * long as a solve takes for so many entries: for each entry of B, and in any case. Each vector takes so many
 * solves, and so many flops of a factorization take the time of one entry. */
#define ROOK_ENTRIES 100.0
#define ROOK_OVERHEAD 5e4
#define NULL_VECTOR_SOLVES 3.0
#define FLOPS_PER_ENTRY 15.0
/* A larger entry in one, beside its 1, shows that other columns of B are better conditioned. */
#define LARGEST_NULL_ENTRY 100.0
/* An estimate of the least singular value proves a rank if it is this far above the tolerance. */
#define PROOF_MARGIN 10.0

#endif
