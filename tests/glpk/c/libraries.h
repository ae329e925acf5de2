/* The routines of this library and of GLPK side by side. */
#ifndef LIBRARIES_H
#define LIBRARIES_H

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <glpkbasis/fhvint.h>
#include <glpkbasis/scfint.h>

#include "../../c/support/check.h"
#include "../../c/support/heap.h"

/* clang-format off */
#define ROUTINES(X) \
    X(sva_create_area) X(sva_delete_area) X(sva_alloc_vecs) X(sva_resize_area) X(sva_defrag_area) \
    X(sva_more_space) X(sva_enlarge_cap) X(sva_reserve_cap) X(sva_make_static) X(sva_check_area) \
    X(luf_store_v_cols) X(luf_build_v_rows) X(luf_build_f_rows) X(luf_build_v_cols) X(luf_check_f_rc) \
    X(luf_check_v_rc) X(luf_f_solve) X(luf_ft_solve) X(luf_v_solve) X(luf_vt_solve) X(luf_vt_solve1) \
    X(luf_estimate_norm) \
    X(btf_store_a_cols) X(btf_make_blocks) X(btf_check_blocks) X(btf_build_a_rows) X(btf_a_solve) \
    X(btf_at_solve) X(btf_at_solve1) X(btf_estimate_norm) \
    X(ifu_expand) X(ifu_bg_update) X(ifu_gr_update) X(ifu_a_solve) X(ifu_at_solve) \
    X(scf_r0_solve) X(scf_s0_solve) X(scf_r_prod) X(scf_rt_prod) X(scf_s_prod) X(scf_st_prod) \
    X(scf_a_solve) X(scf_at_solve) X(scf_add_r_row) X(scf_add_s_col) X(scf_update_aug) \
    X(lufint_create) X(lufint_factorize) X(lufint_delete) \
    X(btfint_create) X(btfint_factorize) X(btfint_delete) \
    X(scfint_create) X(scfint_factorize) X(scfint_update) X(scfint_ftran) X(scfint_btran) \
    X(scfint_estimate) X(scfint_delete) \
    X(fhvint_create) X(fhvint_factorize) X(fhvint_update) X(fhvint_ftran) X(fhvint_btran) \
    X(fhvint_estimate) X(fhvint_delete)
/* clang-format on */

/* Some of GLPK's routines are void where ours return int: their result is never read. Its checkers
 * abort when they find a fault. */
#define MEMBER(name) __typeof__(name) *name;
typedef struct {
    ROUTINES(MEMBER)
} Library;

enum { OURS, GLPK, SIDES };
extern const Library library[SIDES];

#define EACH_SIDE(side) for (int side = 0; side < SIDES; side++)

#endif
