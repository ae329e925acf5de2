/* The Forrest-Tomlin update on GLPK's structures, A = F H V, as the exact fhvint uses it. */
#ifndef GBI_FHV_UPDATE_H
#define GBI_FHV_UPDATE_H

#include "glpkbasis/fhv.h"
#include "shortcuts.h"

#define gbi_fhv_start PRIVATE_NAME(fhv_start)
#define gbi_fhv_solve PRIVATE_NAME(fhv_solve)
#define gbi_fhv_update PRIVATE_NAME(fhv_update)

/* The codes of fhvint_update. */
enum { FHV_SINGULAR = 1, FHV_TINY_PIVOT, FHV_TINY_NEW_PIVOT, FHV_LIMIT_REACHED, FHV_INACCURATE };

/* An FHV's arrays, and its work space. Starts as all zero but for the first two fields. */
typedef struct {
    FHV *fhv;
    Shortcuts *shortcuts;
    double *spike;      /* by row */
    double *row;        /* by column: the row being eliminated, and otherwise zero */
    double *multiplier; /* by row: the new row factor, and otherwise zero */
    int *spike_rows, *list;
    Arena arena;
} FhvWork;

/* Makes H the identity, after a factorization of fhv->luf. Returns 0 or a GB_GLPK_* code. */
int gbi_fhv_start(Memory *memory, FhvWork *work);
/* In place; x counts from 1. */
void gbi_fhv_solve(FhvWork *work, gb_trans trans, double x[]);
/* Replaces column j by a checked column that counts from 0. Returns what fhvint_update does. */
int gbi_fhv_update(FhvWork *work, int j, Sparse column);

#endif
