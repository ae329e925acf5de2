#include "drivers.h"

Driver driver_create(int side, Mode mode, int update_limit)
{
    Driver d = {.lib = &library[side == GLPK ? GLPK : OURS], .upd = 1 + mode % 2};
    if (mode == LU_FT && (d.eta = (side == EXACT ? fhvint_create_exact : d.lib->fhvint_create)()))
        d.eta->nfs_max = update_limit;
    if (mode != LU_FT &&
        (d.schur = (side == EXACT ? scfint_create_exact : d.lib->scfint_create)(1 + mode / 2)))
        d.schur->nn_max = update_limit;
    return d;
}

void driver_delete(Driver d)
{
    if (d.eta)
        d.lib->fhvint_delete(d.eta);
    else
        d.lib->scfint_delete(d.schur);
}

int driver_factorize(Driver d, int n, gb_column_reader col, void *info)
{
    return d.eta ? d.lib->fhvint_factorize(d.eta, n, col, info)
                 : d.lib->scfint_factorize(d.schur, n, col, info);
}

int driver_update(Driver d, int j, const Column *column)
{
    if (d.eta)
        return d.lib->fhvint_update(d.eta, j, column->len, column->ind, column->val);
    return d.lib->scfint_update(d.schur, d.upd, j, column->len, column->ind, column->val);
}

Vector driver_solve(Driver d, int transposed, Vector b)
{
    if (d.eta)
        (transposed ? d.lib->fhvint_btran : d.lib->fhvint_ftran)(d.eta, b.at);
    else
        (transposed ? d.lib->scfint_btran : d.lib->scfint_ftran)(d.schur, b.at);
    return b;
}

double driver_estimate(Driver d)
{
    return d.eta ? d.lib->fhvint_estimate(d.eta) : d.lib->scfint_estimate(d.schur);
}

int driver_is_valid(Driver d)
{
    return d.eta ? d.eta->valid : d.schur->valid;
}

int driver_updates(Driver d)
{
    return d.eta ? d.eta->fhv.nfs : d.schur->scf.nn;
}

static int initial_is_valid(Driver d)
{
    return d.eta                    ? d.eta->lufi->valid
           : d.schur->scf.type == 1 ? d.schur->u.lufi->valid
                                    : d.schur->u.btfi->valid;
}

int same_validity(Driver a, Driver b)
{
    return driver_is_valid(a) == driver_is_valid(b) && initial_is_valid(a) == initial_is_valid(b);
}

int driver_solves(Driver d, const Matrix *a)
{
    Vector b = random_vector(a->n, 0.3), x = driver_solve(d, 0, b), y = driver_solve(d, 1, b);
    return solves(a, 0, &x, &b) && solves(a, 1, &y, &b);
}

int exchange_column(Driver d, Matrix *a, Column *column)
{
    Vector entering = random_vector(a->n, 4.0 / a->n), pivots = driver_solve(d, 0, entering);
    int j = 1;
    for (int k = 2; k <= a->n; k++)
        if (fabs(pivots.at[k]) > fabs(pivots.at[j]))
            j = k;
    set_column(a, j, &entering);
    *column = column_from(a->n, &entering);
    return j;
}
