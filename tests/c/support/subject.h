/* A handle together with the matrix it ought to hold. */
#ifndef SUBJECT_H
#define SUBJECT_H

#include "change.h"
#include "check.h"
#include "generate.h"
#include "heap.h"
#include "reference.h"

enum { SETTING_COUNT = 7 };

/* Default options with the k-th allowed pair of method and update, which failures then name. */
gb_options setting(int k);

#define FOR_EACH_SETTING(options)                                                                            \
    for (int setting_ = 0; setting_ < SETTING_COUNT; setting_++)                                             \
        for (gb_options options = setting(setting_), *once_ = &options; once_; once_ = NULL)

typedef struct {
    gb_factor *f;
    Matrix a;
    Reference reference; /* of a; lu is NULL if the order is too large, and residuals alone are checked */
    gb_vector x, y;      /* longer than the order, and never cleared between solves */
} Subject;

/* Both take over the matrix; the second also the handle. */
Subject subject_new(Matrix a, const gb_options *options);
Subject subject_adopt(Matrix a, gb_factor *f);
Subject subject_copy(const Subject *s);
void subject_free(Subject *s);

/* A change with a large pivot, and vectors of up to `len` entries. */
Change subject_propose(Subject *s, Kind kind, int len);
/* Makes and frees a change. A clearly regular result must be accepted, and a singular one refused.
 * A change between the two is not tried. Returns whether the matrix changed. */
bool subject_change(Subject *s, Change change);
/* Makes `count` accepted changes of random kinds. */
void subject_wander(Subject *s, int count);

#endif
