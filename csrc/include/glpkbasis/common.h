/* What GLPK's factorization modules share. This is an independent implementation of their interface.
 *
 * Vectors, rows and columns count from 1, and element 0 of an array is unused. A permutation matrix
 * is a pair of arrays: xx_ind[i] = j and xx_inv[j] = i when its entry (i, j) is 1.
 *
 * Each header maps its plain names to symbols with the prefix GB_PREFIX, so that a program can link
 * GLPK as well.
 *
 * A driver from a *_create_exact gives GLPK 5.0's pivots, factors, solutions, estimates and return codes in
 * every bit. One from a *_create has the library's own factorizer. The routines on the structures round as
 * GLPK's do in either case. */
#ifndef GLPKBASIS_COMMON_H
#define GLPKBASIS_COMMON_H

#ifndef GB_PREFIX
#define GB_PREFIX gb_
#endif
#define GB_PASTE(prefix, name) prefix##name
#define GB_PREFIXED(prefix, name) GB_PASTE(prefix, name)
#define GB_NAME(name) GB_PREFIXED(GB_PREFIX, name)

/* Exchanges map[first] with map[second], and mends the inverse. */
#define GB_SWAP_IN(map, inverse, first, second)                                                              \
    do {                                                                                                     \
        int gb_first = (first), gb_second = (second), gb_old = map[gb_first];                                \
        map[gb_first] = map[gb_second];                                                                      \
        map[gb_second] = gb_old;                                                                             \
        inverse[map[gb_first]] = gb_first;                                                                   \
        inverse[gb_old] = gb_second;                                                                         \
    } while (0)

#ifdef __cplusplus
extern "C" {
#endif

/* Returned where GLPK would abort. Its own codes, counts and vector numbers are -1 or more. */
enum {
    GB_GLPK_INVALID = -2,    /* a bad argument, column or control field, or no valid factorization */
    GB_GLPK_NO_MEMORY = -3,  /* an allocation failed */
    GB_GLPK_TOO_LARGE = -4,  /* beyond a limit that the routine states */
    GB_GLPK_INTERRUPTED = -5 /* see lufint_set_interrupt */
};

/* Writes column j to ind[1..len] and val[1..len], which have room for n entries, and returns len.
 * A column is valid if its rows are distinct and in 1..n and its values finite. Zeros are dropped. */
typedef int (*gb_column_reader)(void *info, int j, int ind[], double val[]);

#ifdef __cplusplus
}
#endif

#endif
