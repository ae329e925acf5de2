/* A counting sort. */
#ifndef GBI_SORT_H
#define GBI_SORT_H

#include <string.h>

/* Copies the items by rising key[item], and keeps the order of equal ones. Keys lie from 0 to last, and so do
 * the places of the scratch. */
static inline void sort_by_key(int count, const int *items, const int *key, int last, int *scratch,
                               int *sorted)
{
    int *next = memset(scratch, 0, ((size_t)last + 1) * sizeof *next);
    for (int t = 0; t < count; t++)
        next[key[items[t]]]++;
    for (int k = 0, place = 0; k <= last; k++) {
        int equal = next[k];
        next[k] = place;
        place += equal;
    }
    for (int t = 0; t < count; t++)
        sorted[next[key[items[t]]]++] = items[t];
}

#endif
