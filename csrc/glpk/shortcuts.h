/* What a driver knows beyond GLPK's structures, and uses to save work without changing a bit. */
#ifndef GBI_SHORTCUTS_H
#define GBI_SHORTCUTS_H

#include "../base/memory.h"
#include "area.h"
#include "arrays.h"
#include "glpkbasis/scf.h"

#define gbi_scf_solve PRIVATE_NAME(scf_solve)
#define gbi_scf_update PRIVATE_NAME(scf_update)

/* The most non-zeros of a vector that counts as sparse, as the columns of most LPs do. A vector is searched
 * for them a piece at a time, so that a dense one is soon given up. */
enum { FEW_NONZEROS = 64, PIECE = 64 };

typedef struct {
    int count; /* negative if there are more than a few */
    int place[FEW_NONZEROS + PIECE];
} FewNonzeros;

/* Lists the places of the non-zeros of x[1..n], in ascending order. */
static inline void list_few(int n, const double x[], FewNonzeros *few)
{
    int count = 0;
    for (int first = 1; first <= n && count <= FEW_NONZEROS; first += PIECE) {
        int end = count + list_nonzeros(min_int(PIECE, n + 1 - first), x + first, few->place + count);
        while (count < end)
            few->place[count++] += first;
    }
    few->count = count <= FEW_NONZEROS ? count : -1;
}

/* The first half of the last solve with a sparse right-hand side. A simplex method has solved with the
 * entering column, or its negative, and with the leaving unit vector, before an update needs those halves
 * again. */
typedef struct {
    FewNonzeros rhs;
    double value[FEW_NONZEROS];
    double *result;
} FirstHalf;

/* Starts as all zero. The arrays are by gb_trans. */
typedef struct {
    int n;
    LUF f[2]; /* for the solves with F: the factorization's sequence, less the empty columns or rows */
    FirstHalf half[2];
    Arena arena;
} Shortcuts;

static inline void lay_out_shortcuts(Arena *arena, void *owner)
{
    Shortcuts *shortcuts = owner;
    for (int trans = 0; trans < 2; trans++) {
        CARVE(arena, shortcuts->f[trans].pp_inv, shortcuts->n + 1);
        CARVE(arena, shortcuts->half[trans].result, shortcuts->n + 1);
    }
}

static inline void skip_empty_lines(LUF *view, const LUF *luf, int ref)
{
    const int *len = stored_at(luf->sva, ref).len;
    int count = 0, *sequence = view->pp_inv;
    for (int k = 1; k <= luf->n; k++) {
        sequence[count + 1] = luf->pp_inv[k];
        count += len[luf->pp_inv[k]] > 0;
    }
    *view = *luf;
    view->n = count;
    view->pp_inv = sequence;
}

/* After a factorization of order n. luf is NULL in block form, where F is the identity. Returns 0 or a
 * GB_GLPK_* code. */
static inline int start_shortcuts(Memory *memory, Shortcuts *shortcuts, int n, const LUF *luf)
{
    shortcuts->n = n;
    shortcuts->half[GB_NOTRANS].rhs.count = shortcuts->half[GB_TRANS].rhs.count = -1;
    if (gbi_arena_lay_out(memory, &shortcuts->arena, lay_out_shortcuts, shortcuts) != GB_OK)
        return GB_GLPK_NO_MEMORY;
    if (luf) {
        skip_empty_lines(&shortcuts->f[GB_NOTRANS], luf, luf->fc_ref);
        skip_empty_lines(&shortcuts->f[GB_TRANS], luf, luf->fr_ref);
    }
    return 0;
}

/* Takes note of a sparse right-hand side, and returns whether b is one. keep_half must then follow. */
static inline bool note_rhs(FirstHalf *half, int n, const double b[])
{
    FewNonzeros few;
    list_few(n, b, &few);
    if (few.count < 0)
        return false;
    half->rhs.count = few.count;
    for (int t = 0; t < few.count; t++)
        half->value[t] = b[half->rhs.place[t] = few.place[t]];
    return true;
}

static inline void keep_half(FirstHalf *half, int n, const double x[])
{
    memcpy(half->result + 1, x + 1, (size_t)n * sizeof *x);
}

/* Replaces x by its first half, if x or -x is the right-hand side that was noted. Rounding is symmetric, so
 * only the signs of zeros may differ from those of a new solve. */
static inline bool recall_half(const FirstHalf *half, int n, double x[])
{
    FewNonzeros few;
    list_few(n, x, &few);
    if (few.count < 0 || few.count != half->rhs.count)
        return false;
    double sign = few.count > 0 && x[few.place[0]] != half->value[0] ? -1.0 : 1.0;
    for (int t = 0; t < few.count; t++)
        if (x[half->rhs.place[t]] != sign * half->value[t])
            return false;
    for (int i = 1; i <= n; i++)
        x[i] = sign * half->result[i];
    return true;
}

/* scf.c. These are scf_a_solve or scf_at_solve, and scf_update_aug. work holds their last three arguments.
 * shortcuts may be NULL, and must be for an h of -0. */
void gbi_scf_solve(SCF *scf, Shortcuts *shortcuts, gb_trans trans, double x[], double w[], double *work[3]);
int gbi_scf_update(SCF *scf, Shortcuts *shortcuts, double b[], double d[], double f[], double g[], double h,
                   int upd, double *work[3]);

#endif
