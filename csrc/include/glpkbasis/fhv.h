/* Forrest-Tomlin factors A = F H V. F and V are those of luf, but F keeps the row sequence of the
 * factorization. H is the product of nfs row factors, each the identity but for one row.
 *
 * Only an exact driver stores them here. Any other keeps them private, in the form that solves fastest. It
 * sets luf->n, nfs_max and nfs, and counts every update in nfs. */
#ifndef GLPKBASIS_FHV_H
#define GLPKBASIS_FHV_H

#include "luf.h"

typedef struct FHV {
    LUF *luf;
    int nfs_max, nfs;     /* the most row factors allowed, and their number */
    int *hh_ind;          /* the row in which factor k differs from the identity */
    int hh_ref;           /* those rows without their diagonal: nfs_max vectors in the area of luf */
    int *p0_ind, *p0_inv; /* P as the factorization left it */
} FHV;

#endif
