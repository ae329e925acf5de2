/* What a driver's private field `sgf` points to: the matrix as the factorizers take it, the library's own
 * factorizer, and the exact one. Routines that return int give 0 or a GB_GLPK_* code. */
#ifndef GBI_ENGINE_H
#define GBI_ENGINE_H

#include "../exact/sgf.h"
#include "../factor/block_form.h"
#include "../update/basis.h"
#include "shortcuts.h"

#define gbi_engine_create PRIVATE_NAME(engine_create)
#define gbi_engine_delete PRIVATE_NAME(engine_delete)
#define gbi_engine_read PRIVATE_NAME(engine_read)
#define gbi_engine_import PRIVATE_NAME(engine_import)
#define gbi_engine_factorize PRIVATE_NAME(engine_factorize)
#define gbi_engine_export PRIVATE_NAME(engine_export)
#define gbi_engine_factorize_exactly PRIVATE_NAME(engine_factorize_exactly)

typedef struct {
    Memory memory;
    bool exact;
    Sgf sgf; /* if exact; otherwise the next five */
    Pivoting pivoting;
    Basis basis;
    BlockForm form;     /* for btfint */
    gb_factors factors; /* the basis as plain L and U */
    Arena factors_arena;

    Shortcuts shortcuts; /* for scfint, and for the exact fhvint */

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

Engine *gbi_engine_create(bool exact);
void gbi_engine_delete(Engine *engine);

/* The control fields of an LUFINT or a BTFINT. */
#define CONTROLS_OF(fi)                                                                                      \
    ((SgfControls){(fi)->sgf_piv_tol, (fi)->sgf_piv_lim, (fi)->sgf_suhl != 0, (fi)->sgf_eps_tol})

/* Takes the control fields and the matrix of a call to factorize. */
int gbi_engine_read(Engine *engine, SgfControls controls, int n, gb_column_reader col, void *info);
/* Checks a column of a matrix of order n and copies it behind the entries in use. */
int gbi_engine_import(Engine *engine, int n, int len, const int ind[], const double val[], Sparse *column);
/* Factorizes a into the basis. Returns rank + 1 if it is singular. */
int gbi_engine_factorize(Engine *engine, const Columns *a);
/* Fills factors from the basis. */
int gbi_engine_export(Engine *engine);
/* Factorizes a into sgf. If it is singular, returns the step without a pivot, from 1, or -1. */
int gbi_engine_factorize_exactly(Engine *engine, const Columns *a, bool singletons);

static inline void engine_set_interrupt(Engine *engine, int (*interrupt)(void *context), void *context)
{
    engine->pivoting.interrupt = engine->sgf.progress.interrupt = interrupt;
    engine->pivoting.interrupt_context = engine->sgf.progress.context = context;
}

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
    switch (status) {
    case GB_OK:
        return 0;
    case GB_TOO_LARGE:
        return GB_GLPK_TOO_LARGE;
    case GB_INTERRUPTED:
        return GB_GLPK_INTERRUPTED;
    default:
        return GB_GLPK_NO_MEMORY;
    }
}

#endif
