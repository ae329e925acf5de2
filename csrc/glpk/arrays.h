/* Arrays that count from 1, and the heap that all of this folder's memory comes from. */
#ifndef GBI_ARRAYS_H
#define GBI_ARRAYS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "contract.h"

#define gbi_heap_resize PRIVATE_NAME(heap_resize)
#define gbi_heap_free PRIVATE_NAME(heap_free)

/* As realloc and free. The drop-ins take the memory from GLPK. */
void *gbi_heap_resize(void *block, size_t bytes);
void gbi_heap_free(void *block);

static inline void *resized(void *array, size_t last, size_t size)
{
    return last < SIZE_MAX / size ? gbi_heap_resize(array, (last + 1) * size) : NULL;
}

/* As calloc, for count > 0. */
static inline void *zeroed(size_t count, size_t size)
{
    void *array = resized(NULL, count - 1, size);
    return array ? memset(array, 0, count * size) : NULL;
}

/* These two make room for elements 0 to last. They return 0 if that fails, and the array then stays. */
static inline int resize_ints(int **array, size_t last)
{
    int *moved = resized(*array, last, sizeof **array);
    if (moved)
        *array = moved;
    return moved != NULL;
}

static inline int resize_doubles(double **array, size_t last)
{
    double *moved = resized(*array, last, sizeof **array);
    if (moved)
        *array = moved;
    return moved != NULL;
}

/* resize_ints for each array of a list that ends with NULL. */
static inline int resize_each(size_t last, int **arrays[])
{
    while (*arrays && resize_ints(*arrays, last))
        arrays++;
    return *arrays == NULL;
}

static inline void free_each(size_t count, void *arrays[])
{
    for (size_t k = 0; k < count; k++)
        gbi_heap_free(arrays[k]);
}

#define RESIZE_ALL(last, ...) resize_each(last, (int **[]){__VA_ARGS__, NULL})
#define FREE_ALL(...) free_each(sizeof((void *[]){__VA_ARGS__}) / sizeof(void *), (void *[]){__VA_ARGS__})

static inline void fill(int n, double x[], double value)
{
    for (int k = 1; k <= n; k++)
        x[k] = value;
}

/* Lists the places, from 0, of the non-zeros among x[0..n), and returns their number. index has n entries.
 * Eight zeros in a row cost one test. */
static inline int list_nonzeros(int n, const double *x, int *index)
{
    int count = 0;
    for (int first = 0; first < n; first += 8) {
        int end = n - first < 8 ? n : first + 8;
        uint64_t bits[8], any = end - first < 8;
        if (!any) {
            memcpy(bits, x + first, sizeof bits);
            any = (bits[0] | bits[1] | bits[2] | bits[3] | bits[4] | bits[5] | bits[6] | bits[7]) << 1;
        }
        for (int i = first; any && i < end; i++) {
            index[count] = i;
            count += x[i] != 0.0;
        }
    }
    return count;
}

/* The entry of a right-hand side, with the +1 or -1 added that takes it away from zero. */
static inline double grown(double entry)
{
    return entry >= 0.0 ? entry + 1.0 : entry - 1.0;
}

/* Makes entry (i, j) of a permutation matrix 1. */
static inline void set_pair(int ind[], int inv[], int i, int j)
{
    ind[i] = j;
    inv[j] = i;
}

#endif
