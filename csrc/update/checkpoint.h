/* A state of a Basis to which it can return exactly.
 *
 * A border only adds to the factors, so it can be cut off again; a Forrest-Tomlin update erases a part of U,
 * and must not be made while there is a checkpoint. The first factorization after one moves the old factors
 * into it. */
#ifndef GBI_CHECKPOINT_H
#define GBI_CHECKPOINT_H

#include "schur.h"

/* Checkpoints nest. Only the first of these can fail. */
gb_status gbi_checkpoint_set(Basis *basis);
/* Each removes the last checkpoint: by going back to it, or by keeping what has happened since. */
void gbi_checkpoint_return(Basis *basis);
void gbi_checkpoint_drop(Basis *basis);

/* Before a border, which may then be logged without a failure. */
gb_status gbi_checkpoint_reserve(Basis *basis);
void gbi_checkpoint_log(Basis *basis, const Change *change);
/* Takes old factors, and leaves them all zero, if a checkpoint needs them. */
void gbi_checkpoint_keep(Basis *basis, Lu *old);

#endif
