/* The sizes and field offsets of GLPK 5.0's structures, where a pointer has 8 bytes. */
#include <stddef.h>

#include "libraries.h"

#define SIZE(type, bytes) _Static_assert(sizeof(type) == bytes, "size of " #type);
#define AT(type, field, offset) _Static_assert(offsetof(type, field) == offset, #type "." #field);

/* clang-format off */
SIZE(SVA, 96) AT(SVA, n_max, 0) AT(SVA, n, 4) AT(SVA, ptr, 8) AT(SVA, len, 16) AT(SVA, cap, 24)
AT(SVA, size, 32) AT(SVA, m_ptr, 36) AT(SVA, r_ptr, 40) AT(SVA, head, 44) AT(SVA, tail, 48)
AT(SVA, prev, 56) AT(SVA, next, 64) AT(SVA, ind, 72) AT(SVA, val, 80) AT(SVA, talky, 88)

SIZE(LUF, 80) AT(LUF, n, 0) AT(LUF, sva, 8) AT(LUF, fr_ref, 16) AT(LUF, fc_ref, 20) AT(LUF, vr_ref, 24)
AT(LUF, vr_piv, 32) AT(LUF, vc_ref, 40) AT(LUF, pp_ind, 48) AT(LUF, pp_inv, 56) AT(LUF, qq_ind, 64)
AT(LUF, qq_inv, 72)

SIZE(BTF, 136) AT(BTF, n, 0) AT(BTF, sva, 8) AT(BTF, pp_ind, 16) AT(BTF, pp_inv, 24) AT(BTF, qq_ind, 32)
AT(BTF, qq_inv, 40) AT(BTF, num, 48) AT(BTF, beg, 56) AT(BTF, ar_ref, 64) AT(BTF, ac_ref, 68)
AT(BTF, fr_ref, 72) AT(BTF, fc_ref, 76) AT(BTF, vr_ref, 80) AT(BTF, vr_piv, 88) AT(BTF, vc_ref, 96)
AT(BTF, p1_ind, 104) AT(BTF, p1_inv, 112) AT(BTF, q1_ind, 120) AT(BTF, q1_inv, 128)

SIZE(IFU, 24) AT(IFU, n_max, 0) AT(IFU, n, 4) AT(IFU, f, 8) AT(IFU, u, 16)

SIZE(SCF, 104) AT(SCF, n, 0) AT(SCF, n0, 4) AT(SCF, type, 8) AT(SCF, a0, 16) AT(SCF, nn_max, 24)
AT(SCF, nn, 28) AT(SCF, sva, 32) AT(SCF, rr_ref, 40) AT(SCF, ss_ref, 44) AT(SCF, ifu, 48)
AT(SCF, pp_ind, 72) AT(SCF, pp_inv, 80) AT(SCF, qq_ind, 88) AT(SCF, qq_inv, 96)

SIZE(FHV, 48) AT(FHV, luf, 0) AT(FHV, nfs_max, 8) AT(FHV, nfs, 12) AT(FHV, hh_ind, 16) AT(FHV, hh_ref, 24)
AT(FHV, p0_ind, 32) AT(FHV, p0_inv, 40)

SIZE(LUFINT, 80) AT(LUFINT, n_max, 0) AT(LUFINT, valid, 4) AT(LUFINT, sva, 8) AT(LUFINT, luf, 16)
AT(LUFINT, sgf, 24) AT(LUFINT, sva_n_max, 32) AT(LUFINT, sva_size, 36) AT(LUFINT, delta_n0, 40)
AT(LUFINT, delta_n, 44) AT(LUFINT, sgf_updat, 48) AT(LUFINT, sgf_piv_tol, 56) AT(LUFINT, sgf_piv_lim, 64)
AT(LUFINT, sgf_suhl, 68) AT(LUFINT, sgf_eps_tol, 72)

SIZE(BTFINT, 72) AT(BTFINT, n_max, 0) AT(BTFINT, valid, 4) AT(BTFINT, sva, 8) AT(BTFINT, btf, 16)
AT(BTFINT, sgf, 24) AT(BTFINT, sva_n_max, 32) AT(BTFINT, sva_size, 36) AT(BTFINT, delta_n0, 40)
AT(BTFINT, delta_n, 44) AT(BTFINT, sgf_piv_tol, 48) AT(BTFINT, sgf_piv_lim, 56) AT(BTFINT, sgf_suhl, 60)
AT(BTFINT, sgf_eps_tol, 64)

SIZE(SCFINT, 168) AT(SCFINT, valid, 0) AT(SCFINT, scf, 8) AT(SCFINT, u, 112) AT(SCFINT, w1, 120)
AT(SCFINT, w2, 128) AT(SCFINT, w3, 136) AT(SCFINT, w4, 144) AT(SCFINT, w5, 152) AT(SCFINT, nn_max, 160)

SIZE(FHVINT, 72) AT(FHVINT, valid, 0) AT(FHVINT, fhv, 8) AT(FHVINT, lufi, 56) AT(FHVINT, nfs_max, 64)

    /* clang-format on */
