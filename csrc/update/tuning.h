/* The constants of the updates, and of the choice between hypersparse and full sweeps. */
#ifndef GBI_UPDATE_TUNING_H
#define GBI_UPDATE_TUNING_H

/* An update's pivot below this, relative to the vectors it came from, has lost over half its digits. */
#define SMALL_PIVOT 1e-9
/* If a matrix is singular, the probes show about the reciprocal of the rounding errors, which grow with sums
 * of more than LONG_TERMS terms. The rest is a margin for the chance in the probes. */
#define SUSPECT_CONDITION 1e11
#define LONG_TERMS 1000.0

/* Forrest-Tomlin: the rounding errors of the old factors reach the new ones multiplied by about the row eta.
 * That matters when the new matrix is the better conditioned, which a pivot far larger than its column shows.
 */
#define LARGE_PIVOT 1e4
#define LARGE_MULTIPLIER 1e8
/* An update without a row eta copies the nodes that it moves, so beyond this many a row eta is cheaper. */
enum { MOST_MOVED = 8 };

/* Schur: a solve loses about as many digits as w is larger than q. Beyond the first, refinement would be
 * slow. Up to the second, an append can do without C. */
#define LARGE_AMPLIFICATION 1e9
#define PLAIN_AMPLIFICATION 1e4
/* C costs its order squared in each solve; the limit only bounds its memory. */
enum { FIRST_STRIDE = 20, MOST_BORDERS = 1000 };

/* Below this many bytes in all, a basis that is factorized again and again keeps its scratch. It drops that,
 * and the approach that worked, every KEEP_FOR times, or the hardest matrix so far would set the memory and
 * the time. The period is odd, so that lu and spare take turns. */
#define KEEP_SCRATCH ((size_t)1 << 26)
enum { KEEP_FOR = 7 };

/* The limits on a hypersparse sweep that compete, in units of the break-even count, and the share of their
 * record that outlasts a solve. */
enum { LIMITS = 4 };
#define LIMIT_SHARES {1.5f, 0.5f, 0.15f, 0.0f}
#define COST_MEMORY 0.9f
/* The first half of a solve tends to grow, so it turns to full sweeps at this share of the break-even count.
 */
#define FIRST_HALF_SHARE 0.6f
/* With fewer nodes, choosing costs more than it saves: the first half has this limit, and the second is full.
 */
enum { FEW_NODES = 100, FIXED_LIMIT = 10 };

#endif
