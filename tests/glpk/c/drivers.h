/* scfint and fhvint behind one face, in GLPK's five modes. */
#ifndef DRIVERS_H
#define DRIVERS_H

#include "matrices.h"

typedef enum { LU_BG, LU_GR, BTF_BG, BTF_GR, LU_FT, MODES } Mode;

#define EACH_MODE(mode) for (Mode mode = 0; mode < MODES; mode++)

/* A further side for driver_create: ours, in the exact mode. */
enum { EXACT = SIDES };

#define EACH_OF_OURS(side) for (int side = OURS; side <= EXACT; side += EXACT - OURS)

/* One of schur and eta is set, unless memory was short. */
typedef struct {
    const Library *lib;
    SCFINT *schur;
    FHVINT *eta;
    int upd;
} Driver;

Driver driver_create(int side, Mode mode, int update_limit);
void driver_delete(Driver d);
int driver_factorize(Driver d, int n, gb_column_reader col, void *info);
int driver_update(Driver d, int j, const Column *column);
Vector driver_solve(Driver d, int transposed, Vector b);
double driver_estimate(Driver d);
int driver_is_valid(Driver d);
int driver_updates(Driver d);
/* Of two drivers, and of those that they hold for the initial matrix. */
int same_validity(Driver a, Driver b);

/* Whether both solves hold for a random right-hand side. */
int driver_solves(Driver d, const Matrix *a);
/* Puts a random column in a as the simplex method would, where its pivot is largest. Returns the place. */
int exchange_column(Driver d, Matrix *a, Column *column);

#endif
