/* The counters of a Forrest-Tomlin factorization, in GLPK's layout. The factors themselves are private
 * to fhvint.h, in the form that solves fastest. */
#ifndef GLPKBASIS_FHV_H
#define GLPKBASIS_FHV_H

#include "luf.h"

typedef struct FHV {
    LUF *luf;         /* only its n is set */
    int nfs_max, nfs; /* the most updates allowed, and those made since the factorization */
    int *hh_ind;      /* this field and the rest are zero */
    int hh_ref;
    int *p0_ind, *p0_inv;
} FHV;

#endif
