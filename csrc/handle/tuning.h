/* The constants of the handle: when it checks, refines and refactorizes. */
#ifndef GBI_HANDLE_TUNING_H
#define GBI_HANDLE_TUNING_H

/* The rows and columns with an acceptable pivot that Markowitz's search looks at (Zlatev 1980). */
enum { SEARCH_LIMIT = 4 };
/* A first factorization with little fill allocates about this many times the memory of the matrix. */
enum { FOOTPRINT = 6 };

/* Updates give way to a factorization once their upkeep has passed its cost, but not before so many. */
enum { FEWEST_UPDATES = 10 };
/* Reused pivots must leave at most this share of an error in each step of refinement: well below what would
 * make a factorization look for null vectors. After pivots that served once or never, up to so many calls go
 * without a plan. */
#define REUSED_CONTRACTION 1e-6
enum { LONGEST_PAUSE = 16 };
/* They need no such trial if a random solution is less than this beside the products in L U. That of a
 * singular matrix would be about the reciprocal of the rounding unit. */
#define MODEST_INVERSE 1e10
/* A rank-one change is refused without a factorization only if it also shrinks the determinant this much. */
#define VANISHING_PIVOT 1e-6
/* Of the rank-one changes that wait for one factorization, so many of the last are judged by their last bits.
 */
enum { JUDGED_PRODUCTS = 32 };
/* A repair that rounding defeats is repeated; more than a second attempt is all but unknown. */
enum { REPAIR_ATTEMPTS = 8 };
/* An update's pivot is beyond doubt if it is this share of the terms that it sums, and its two solves agree
 * this well. */
#define SURE_SHARE 1e-11
#define SURE_AGREEMENT 1e-4

/* A dense solve with fresh factors needs no check if they have less growth than this, left less than this in
 * their trial, and the solution has no non-zero below this share of its largest, where rounding errors could
 * swamp it. */
#define HARMLESS_GROWTH 16.0
#define HARMLESS_TRIAL_ERROR 1e-9
#define HARMLESS_GRADING 1e-9
/* A sparse solve needs none if the factors enlarge rounding errors less than this, and the probes show less
 * than this. */
#define HARMLESS_RISK 200.0
#define HARMLESS_CONDITION 1e12
/* After Givens rotations, a graded one needs them to show less than this. */
#define HARMLESS_DRIFT 1e5
/* A sum of more terms may lose more to rounding than the promise allows. */
enum { LONG_SUM = 4096 };

/* Backward errors. Refinement aims at the good ones, but a sparse solution only at the bad normwise one.
 * Factors that do not reach the bad ones in so many steps give way. */
#define GOOD_NORMWISE 1e-14
#define GOOD_COMPONENTWISE 2e-13
#define BAD_NORMWISE 2e-13
#define BAD_COMPONENTWISE 5e-13
enum { REFINEMENTS = 8 };
/* A correction that leaves less than this share of an entry shows that the entry was rounding error. It
 * becomes zero, or an equation whose terms should all vanish would never be satisfied. */
#define CORRECTED_AWAY 0x1p-16

/* From so many right-hand sides on, they go through the factors side by side. That needs panels unpacked,
 * which takes more to pay for. */
enum { LEAST_FOR_LANES = 3, LEAST_TO_UNPACK = 24 };

#endif
