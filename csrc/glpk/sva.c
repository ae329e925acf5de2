#include "glpkbasis/sva.h"

#include <limits.h>
#include <string.h>

#include "area.h"
#include "arrays.h"

/* Of vectors and of slots, so that r_ptr = size + 1 is an int. */
enum { MAX_COUNT = INT_MAX - 1 };

static int free_slots(const SVA *sva)
{
    return sva->r_ptr - sva->m_ptr;
}

static int is_vector(const SVA *sva, int k)
{
    return 1 <= k && k <= sva->n;
}

/* count, doubled until it reaches needed <= MAX_COUNT. */
static int doubled(long long count, long long needed)
{
    while (count < needed)
        count *= 2;
    return count < MAX_COUNT ? (int)count : MAX_COUNT;
}

static int resize_vectors(SVA *sva, int n_max)
{
    if (!RESIZE_ALL(n_max, &sva->ptr, &sva->len, &sva->cap, &sva->prev, &sva->next))
        return 0;
    sva->n_max = n_max;
    return 1;
}

static int resize_slots(SVA *sva, int size)
{
    return resize_ints(&sva->ind, size) && resize_doubles(&sva->val, size);
}

static void move_entries(SVA *sva, int to, int from, int count)
{
    memmove(sva->ind + to, sva->ind + from, (size_t)count * sizeof *sva->ind);
    memmove(sva->val + to, sva->val + from, (size_t)count * sizeof *sva->val);
}

SVA *sva_create_area(int n_max, int size)
{
    if (n_max < 1 || n_max > MAX_COUNT || size < 1 || size > MAX_COUNT)
        return NULL;
    SVA *sva = zeroed(1, sizeof *sva);
    if (!sva || !resize_vectors(sva, n_max) || !resize_slots(sva, size)) {
        sva_delete_area(sva);
        return NULL;
    }
    sva->size = size;
    sva->m_ptr = 1;
    sva->r_ptr = size + 1;
    return sva;
}

void sva_delete_area(SVA *sva)
{
    if (sva)
        FREE_ALL(sva->ptr, sva->len, sva->cap, sva->prev, sva->next, sva->ind, sva->val, sva);
}

int sva_alloc_vecs(SVA *sva, int count)
{
    if (count < 1)
        return GB_GLPK_INVALID;
    if (count > MAX_COUNT - sva->n)
        return GB_GLPK_TOO_LARGE;
    int first = sva->n + 1, last = sva->n + count;
    if (last > sva->n_max && !resize_vectors(sva, doubled(sva->n_max, last)))
        return GB_GLPK_NO_MEMORY;
    size_t bytes = (size_t)count * sizeof(int);
    memset(sva->ptr + first, 0, bytes);
    memset(sva->len + first, 0, bytes);
    memset(sva->cap + first, 0, bytes);
    memset(sva->prev + first, -1, bytes);
    memset(sva->next + first, -1, bytes);
    sva->n = last;
    return first;
}

int sva_resize_area(SVA *sva, int delta)
{
    if (delta > MAX_COUNT - sva->size)
        return GB_GLPK_TOO_LARGE;
    if (delta < -free_slots(sva) || sva->size + delta < 1)
        return GB_GLPK_INVALID;
    if (delta > 0 && !resize_slots(sva, sva->size + delta))
        return GB_GLPK_NO_MEMORY;
    move_entries(sva, sva->r_ptr + delta, sva->r_ptr, sva->size + 1 - sva->r_ptr);
    for (int k = 1; k <= sva->n; k++)
        if (sva->ptr[k] >= sva->r_ptr)
            sva->ptr[k] += delta;
    sva->r_ptr += delta;
    sva->size += delta;
    if (delta < 0)
        resize_slots(sva, sva->size); /* if this fails, the larger arrays serve as well */
    return 0;
}

void sva_defrag_area(SVA *sva)
{
    int k = sva->head;
    sva->head = sva->tail = 0;
    sva->m_ptr = 1;
    while (k) {
        int after = sva->next[k];
        if (sva->len[k]) {
            move_entries(sva, sva->m_ptr, sva->ptr[k], sva->len[k]);
            gbi_area_place(sva, k, sva->len[k], AREA_LEFT);
        } else {
            sva->ptr[k] = sva->cap[k] = 0;
            sva->prev[k] = sva->next[k] = -1;
        }
        k = after;
    }
}

/* Doubles the area until its middle has `least` slots, and `wanted` if the limit allows. */
static int grow_middle(SVA *sva, int least, int wanted)
{
    if (free_slots(sva) >= wanted)
        return 0;
    long long used = sva->size - free_slots(sva);
    if (used + least > MAX_COUNT)
        return GB_GLPK_TOO_LARGE;
    return sva_resize_area(sva, doubled(sva->size, used + wanted) - sva->size);
}

int sva_more_space(SVA *sva, int m_size)
{
    if (m_size < 0)
        return GB_GLPK_INVALID;
    sva_defrag_area(sva);
    /* A middle as large as the left part pays for the next packing. */
    return grow_middle(sva, m_size, m_size >= sva->m_ptr ? m_size : sva->m_ptr - 1);
}

/* Moves vector k to cap new slots in the given part. */
static int relocate(SVA *sva, int k, int cap, AreaPart part, int skip_values)
{
    int code = grow_middle(sva, cap, cap);
    if (code)
        return code;
    int from = sva->ptr[k], len = sva->len[k];
    gbi_area_release(sva, k);
    if (cap > 0)
        gbi_area_place(sva, k, cap, part);
    if (skip_values)
        memmove(sva->ind + sva->ptr[k], sva->ind + from, (size_t)len * sizeof *sva->ind);
    else
        move_entries(sva, sva->ptr[k], from, len);
    sva->len[k] = len;
    return 0;
}

int sva_enlarge_cap(SVA *sva, int k, int new_cap, int skip)
{
    if (!is_vector(sva, k) || new_cap <= sva->cap[k])
        return GB_GLPK_INVALID;
    return relocate(sva, k, new_cap, AREA_LEFT, skip);
}

int sva_reserve_cap(SVA *sva, int k, int new_cap)
{
    if (!is_vector(sva, k) || sva->cap[k] != 0 || new_cap < 1)
        return GB_GLPK_INVALID;
    return relocate(sva, k, new_cap, AREA_RIGHT, 0);
}

int sva_make_static(SVA *sva, int k)
{
    if (!is_vector(sva, k))
        return GB_GLPK_INVALID;
    return sva->ptr[k] >= sva->r_ptr ? 0 : relocate(sva, k, sva->len[k], AREA_RIGHT, 0);
}

/* The length of the chain, or -1 unless it runs through the left part in address order. */
static int chain_length(const SVA *sva)
{
    int count = 0, last = 0, unclaimed = 1;
    for (int k = sva->head; k; last = k, k = sva->next[k], count++) {
        if (!is_vector(sva, k) || sva->prev[k] != last || sva->cap[k] < 1 || sva->ptr[k] < unclaimed ||
            sva->cap[k] > sva->m_ptr - sva->ptr[k])
            return -1;
        unclaimed = sva->ptr[k] + sva->cap[k];
    }
    return last == sva->tail ? count : -1;
}

/* Whether vector k is sound as one without slots or in the right part. Its links do not count: GLPK
 * leaves old ones behind. */
static int is_sound_outside_chain(const SVA *sva, int k)
{
    if (sva->cap[k] == 0)
        return sva->ptr[k] == 0;
    return sva->ptr[k] >= sva->r_ptr && sva->cap[k] <= sva->size + 1 - sva->ptr[k];
}

int sva_check_area(SVA *sva)
{
    if (sva->n < 0 || sva->n > sva->n_max || sva->m_ptr < 1 || sva->m_ptr > sva->r_ptr ||
        sva->r_ptr - 1 > sva->size)
        return 1;
    int chained = 0;
    for (int k = 1; k <= sva->n; k++) {
        if (sva->len[k] < 0 || sva->len[k] > sva->cap[k])
            return 1;
        chained += !is_sound_outside_chain(sva, k);
    }
    return chained != chain_length(sva);
}
