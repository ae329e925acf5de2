/* The constants of the driver, the scaling and the verdict on singularity. */
#ifndef GBI_FACTOR_TUNING_H
#define GBI_FACTOR_TUNING_H

/* Fronts along the diagonal start once Markowitz's count reaches a step, and that times the order left is
 * enough work to pay for an ordering. Pairs by size make the pattern symmetric, so they have to see more fill
 * first; their work is in multiples of the active entries. */
enum { DIAGONAL_STEP = 9, DIAGONAL_WORK = 40000 };
enum { PAIRED_STEP = 50, PAIRED_WORK = 5, PAIRED_ORDER = 500 };
/* They start at once if at most this share of the columns is below this length. */
#define MOST_SHORT 0.125
enum { PAIRED_LENGTH = 10 };

/* From FRONTS_ORDER on, a band goes to fronts without a search for pivots. So does a symmetric pattern of
 * this mean degree, if its square times the order is this much work. */
enum { MESH_WORK = 10000 };
#define MESH_DEGREE 3.5
/* With shorter columns, Markowitz's rule may make far less fill than a wide band holds. */
enum { WIDE_BAND_LENGTH = 8 };
/* A plan on pairs by size is turned down if it costs more than this for each variable, and has more than this
 * share of them in its root. Markowitz's rule then goes on, until it has cost as much as the plan. */
#define CHEAP_PLAN 3000.0
#define LARGEST_ROOT 0.16
/* Between updates the size of the factors counts for more. */
#define LARGEST_ROOT_IN_UPDATES 0.1
/* If it finishes, the next factorization makes no plan until it has cost this many times as much. */
#define NEXT_ALLOWANCE 1.5

/* An attempt gives up after so many pivots in rows that are long, and so many times as long as the pivot
 * column. (In the large fronts of a mesh, both are equally long.) Rows of more than LONG_ROW entries are then
 * damped. */
enum { LONG_PIVOTS = 4, LOPSIDED = 16, LONG_ROW = 100 };
/* Growth beyond this would cost more digits than the solves can spare. */
#define GROWTH_LIMIT 3e4
/* Below this order, or this share of non-zeros, sparse vectors solve faster than a dense block. */
enum { LEAST_BLOCK = 16 };
#define LEAST_BLOCK_DENSITY 0.3

/* Rows and columns whose largest entries differ by less than this factor are left as they are, unless they
 * are so extreme that their products come close to overflow. */
#define WELL_SCALED 0x1p24
#define EXTREME 0x1p400
/* The variance of the exponents within rows. Below the first, the scale of the columns does no harm. Column
 * scales explain it if, after so many sweeps, they leave less than the second share of it. */
#define HARMLESS_VARIANCE 36.0
#define UNEXPLAINED 0.15
enum { MEAN_SWEEPS = 4 };
/* Rows stay as they are if, in a sample of the columns, the first share has a large diagonal entry, and row
 * scales would spoil the second. */
#define GOOD_DIAGONAL 0.9
#define SPOILED 0.05
#define LARGE_DIAGONAL 0.1
/* They also stay if this share has a diagonal entry that fronts would take. */
#define FULL_USABLE 0.97
#define USABLE_DIAGONAL 0.01
enum { DIAGONAL_SAMPLE = 100 };

/* Bounds on the exponents of row scales, and on how far apart those of a matching may lie. */
enum { LARGEST_EXPONENT = 1000, WIDEST_SPREAD = 900 };

/* Judging suspect pivots may cost this many factorizations. After that only the last, the smallest, are
 * judged. */
enum { BUDGET = 10, ALWAYS_JUDGED = 16 };
/* For so few, dense solves with panels cost less than unpacking those for sparse solves. */
enum { FEW_SUSPECTS = 8 };
/* Factors are sound if each step of iterative refinement leaves at most this share of an error. */
#define SOUND_CONTRACTION 1e-4
/* Far more than it takes to make a lost pivot zero, and enough that terms which cancel seldom get the same.
 */
#define NOISE 0x1p-45
/* A null vector keeps about 1 / sqrt(n) of a random one, and this little only once in millions. */
#define VANISHED 1e-9
/* Under a bad scaling, the first steps may enlarge x. And |y|' |A| |x| may have to fall through the whole
 * range of the exponents, by the rounding unit in each step. It has settled once a step leaves this share of
 * it. */
enum { TRANSIENT_STEPS = 2, MOST_STEPS = 48 };
#define SETTLED 0.1
/* y'A x may also vanish by accident. The sizes of its terms, by rows and by columns, must stay below this
 * share. */
#define NEARLY_NULL 1e-6

#endif
