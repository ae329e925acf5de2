/* How lufint and btfint put either factorizer's result into GLPK's structures. */
#ifndef GBI_LUF_STORE_H
#define GBI_LUF_STORE_H

#include "../exact/sgf.h"
#include "area.h"
#include "glpkbasis.h"
#include "glpkbasis/luf.h"

#define gbi_luf_store PRIVATE_NAME(luf_store)
#define gbi_luf_store_exact PRIVATE_NAME(luf_store_exact)

/* Fills luf, whose n, area, vector numbers and arrays are set, with the factors of one diagonal block of a
 * block diagonal matrix. The block begins at row and column `first`, from 0, and was eliminated in the steps
 * step[0..n) of factors. len is work for 1..n. Returns 0 or a GB_GLPK_* code. */
int gbi_luf_store(LUF *luf, const gb_factors *factors, int first, const int *step, AreaPart v_part,
                  int len[]);
/* The same with all of sgf. */
int gbi_luf_store_exact(LUF *luf, const Sgf *sgf, AreaPart v_part, int len[]);

#endif
