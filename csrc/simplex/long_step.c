#include "long_step.h"

#include <math.h>
#include <stddef.h>

#include "../base/compiler.h"

/* A shorter step is preferred if the pivot is below this share of an earlier one, or of 1 if less. */
#define PIVOT_SHARE 0.1

static double overshot(const gbi_lp_breakpoint *point, double tolerance)
{
    return point->step + tolerance / point->pivot;
}

/* Drops the points beyond one that ends the search by itself. */
static int keep_reachable(gbi_lp_breakpoint *points, int count, double slope, double tolerance)
{
    double limit = INFINITY;
    for (int k = 0; k < count; k++)
        if (points[k].step < limit && points[k].drop >= slope)
            limit = smaller(overshot(&points[k], tolerance), limit);
    int kept = 0;
    for (int k = 0; k < count; k++)
        if (points[k].step <= limit)
            points[kept++] = points[k];
    return kept;
}

static void sift_down(gbi_lp_breakpoint *heap, int count, int k)
{
    gbi_lp_breakpoint moving = heap[k];
    while (k < count / 2) {
        int child = 2 * k + 1;
        child += child + 1 < count && heap[child + 1].step < heap[child].step;
        if (heap[child].step >= moving.step)
            break;
        heap[k] = heap[child];
        k = child;
    }
    heap[k] = moving;
}

/* Moves the nearest point to just behind the shrunken heap. */
static const gbi_lp_breakpoint *pop(gbi_lp_breakpoint *heap, int *count)
{
    gbi_lp_breakpoint nearest = heap[0];
    heap[0] = heap[--*count];
    sift_down(heap, *count, 0);
    heap[*count] = nearest;
    return &heap[*count];
}

gbi_lp_search gbi_lp_long_step(gbi_lp_breakpoint *points, int count, double slope, double tolerance)
{
    gbi_lp_search search = {NULL, NULL, 0};
    count = keep_reachable(points, count, slope, tolerance);
    for (int k = count / 2 - 1; k >= 0; k--)
        sift_down(points, count, k);

    double largest = 0.0;
    int left = count;
    while (left > 0) {
        /* The next group holds the points that tie within the tolerance. */
        int before = left;
        const gbi_lp_breakpoint *best = NULL;
        double limit = INFINITY;
        do {
            const gbi_lp_breakpoint *point = pop(points, &left);
            limit = smaller(overshot(point, tolerance), limit);
            slope -= point->drop;
            if (!best || point->pivot > best->pivot)
                best = point;
        } while (left > 0 && points[0].step <= limit);

        largest = larger(smaller(best->pivot, 1.0), largest);
        if (best->pivot >= PIVOT_SHARE * largest)
            search = (gbi_lp_search){best, points + before, count - before};
        if (slope <= 0.0)
            return search;
    }
    return (gbi_lp_search){NULL, NULL, 0};
}
