/* What a driver's private field `sgf` points to: the matrix as the library's factorizer takes it, and that
 * factorizer. Routines that return int give 0 or a GB_GLPK_* code. */
#ifndef GBI_ENGINE_H
#define GBI_ENGINE_H

#include "../factor/block_form.h"
#include "../update/basis.h"
#include "glpkbasis/common.h"

typedef struct {
    Memory memory;
    Pivoting pivoting;
    Basis basis;
    BlockForm form; /* for btfint */

    Columns matrix; /* a view of the next two */
    Span *span;
    Pool entries;

    int room; /* the order that the next arrays serve */
    unsigned char *seen;
    int *len, *step; /* work */
    double *work;
    double *pivot_scale; /* for fhvint, by column: what equilibration multiplied its pivot's row by */
    Arena arena;
} Engine;

Engine *gbi_engine_create(void);
void gbi_engine_delete(Engine *engine);

/* Takes the control fields and the matrix of a call to factorize. */
int gbi_engine_read(Engine *engine, double piv_tol, int piv_lim, int n, gb_column_reader col, void *info);
/* Checks a column of a matrix of order n and copies it behind the entries in use. */
int gbi_engine_import(Engine *engine, int n, int len, const int ind[], const double val[], Sparse *column);
/* Factorizes a into the basis. Returns rank + 1 if it is singular. */
int gbi_engine_factorize(Engine *engine, const Columns *a);

/* Makes the column that was just imported column j, from 0, of the matrix. */
static inline void engine_keep(Engine *engine, int j, int len)
{
    engine->matrix.nonzeros += len - engine->span[j].len;
    engine->span[j] = (Span){engine->entries.size, len};
    engine->entries.size += len;
}

/* For a status other than GB_SINGULAR. */
static inline int glpk_code(gb_status status)
{
    return status == GB_OK ? 0 : status == GB_TOO_LARGE ? GB_GLPK_TOO_LARGE : GB_GLPK_NO_MEMORY;
}

#endif
