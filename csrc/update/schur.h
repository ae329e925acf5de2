/* Changes as borders of a Schur complement (Makhorin 2014). The matrix gains a column p, a row q and a
 * corner h; rows and columns that it no longer has stay on as nodes without an owner.
 *
 *     change              p     q     h     the new node owns
 *     replace column j    a     e_j   0     column j
 *     replace row i       e_i   a     0     row i
 *     append              column, row, corner     both
 *     delete i, j         e_i   e_j   0     nothing
 *     A += u v'           u     v     -1    nothing */
#ifndef GBI_SCHUR_H
#define GBI_SCHUR_H

#include "basis.h"

typedef enum { REPLACE_COLUMN, REPLACE_ROW, APPEND, DELETE, RANK_ONE } ChangeKind;

typedef struct {
    ChangeKind kind;
    int i, j;
    Sparse column, row;
    Scalar corner;
} Change;

/* An append to factors without a Schur complement borders the triangles themselves, if that is stable.
 * regular is that of gbi_forrest_tomlin. */
gb_status gbi_schur_update(Basis *basis, const Change *change, bool givens, bool regular, Verdict *verdict);
/* copy becomes schur with room for stride borders. It holds nothing before, nor after a failure. */
gb_status gbi_schur_copy(Memory *memory, Schur *copy, const Schur *schur, int stride);

#endif
