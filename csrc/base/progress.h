/* The cost of a long computation so far, and the user's way to stop it. */
#ifndef GBI_PROGRESS_H
#define GBI_PROGRESS_H

#include "glpkbasis.h"

typedef struct {
    int (*interrupt)(void *context); /* may be NULL */
    void *context;
    double cost, next_poll; /* in about a cycle each */
} Progress;

/* Adds to the cost, and every few milliseconds looks for an interrupt. */
static inline gb_status advance(Progress *progress, double cost)
{
    const double poll_interval = 1e7;
    if ((progress->cost += cost) < progress->next_poll)
        return GB_OK;
    progress->next_poll = progress->cost + poll_interval;
    return progress->interrupt && progress->interrupt(progress->context) ? GB_INTERRUPTED : GB_OK;
}

#endif
