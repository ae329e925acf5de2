/* Solves an MPS file by GLPK's simplex method, with whichever factorization it is linked to.
 *
 *     dropin FILE MODE METHOD    prints: verdict, objective, iterations, digest, processor seconds
 *
 * The digest covers each basis change with its return code, and every bit of the primal and dual solution.
 * To see the changes, link with -Wl,--wrap=_glp_fhvint_update,--wrap=_glp_scfint_update.
 *
 * The settings are those of glpsol, without its presolver. */
#include <glpk.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static uint64_t digest;

/* Each step is a bijection, so one changed word always changes the digest. */
static void digest_word(uint64_t word)
{
    digest = (digest ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    digest ^= digest >> 32;
}

static void digest_value(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    digest_word(bits);
}

static int digest_change(int code, int j, int len, const int ind[], const double val[])
{
    digest_word((uint64_t)code);
    digest_word((uint64_t)j);
    for (int t = 1; t <= len; t++) {
        digest_word((uint64_t)ind[t]);
        digest_value(val[t]);
    }
    return code;
}

int __real__glp_fhvint_update(void *fi, int j, int len, const int ind[], const double val[]);
int __real__glp_scfint_update(void *fi, int upd, int j, int len, const int ind[], const double val[]);

int __wrap__glp_fhvint_update(void *fi, int j, int len, const int ind[], const double val[])
{
    return digest_change(__real__glp_fhvint_update(fi, j, len, ind, val), j, len, ind, val);
}

int __wrap__glp_scfint_update(void *fi, int upd, int j, int len, const int ind[], const double val[])
{
    return digest_change(__real__glp_scfint_update(fi, upd, j, len, ind, val), j, len, ind, val);
}

static void digest_solution(glp_prob *lp)
{
    for (int i = 1; i <= glp_get_num_rows(lp); i++) {
        digest_word((uint64_t)glp_get_row_stat(lp, i));
        digest_value(glp_get_row_prim(lp, i));
        digest_value(glp_get_row_dual(lp, i));
    }
    for (int j = 1; j <= glp_get_num_cols(lp); j++) {
        digest_word((uint64_t)glp_get_col_stat(lp, j));
        digest_value(glp_get_col_prim(lp, j));
        digest_value(glp_get_col_dual(lp, j));
    }
}

static int factorization_type(const char *mode)
{
    static const struct {
        const char *name;
        int type;
    } modes[] = {{"lu-ft", GLP_BF_LUF + GLP_BF_FT},
                 {"lu-bg", GLP_BF_LUF + GLP_BF_BG},
                 {"lu-gr", GLP_BF_LUF + GLP_BF_GR},
                 {"btf-bg", GLP_BF_BTF + GLP_BF_BG},
                 {"btf-gr", GLP_BF_BTF + GLP_BF_GR}};
    for (size_t k = 0; k < sizeof modes / sizeof *modes; k++)
        if (strcmp(mode, modes[k].name) == 0)
            return modes[k].type;
    return 0;
}

static const char *verdict(glp_prob *lp)
{
    switch (glp_get_status(lp)) {
    case GLP_OPT:
        return "optimal";
    case GLP_NOFEAS:
        return "infeasible";
    case GLP_UNBND:
        return "unbounded";
    default:
        return "unsolved";
    }
}

int main(int argc, char **argv)
{
    int type = argc == 4 ? factorization_type(argv[2]) : 0;
    if (!type || (strcmp(argv[3], "primal") != 0 && strcmp(argv[3], "dual") != 0)) {
        fputs("usage: dropin FILE lu-ft|lu-bg|lu-gr|btf-bg|btf-gr primal|dual\n", stderr);
        return 2;
    }
    glp_term_out(GLP_OFF);
    glp_prob *lp = glp_create_prob();
    if (glp_read_mps(lp, GLP_MPS_DECK, NULL, argv[1]) && glp_read_mps(lp, GLP_MPS_FILE, NULL, argv[1])) {
        fprintf(stderr, "GLPK cannot read %s\n", argv[1]);
        return 2;
    }
    glp_bfcp factorization;
    glp_get_bfcp(lp, &factorization);
    factorization.type = type;
    glp_set_bfcp(lp, &factorization);
    glp_scale_prob(lp, GLP_SF_AUTO);
    glp_adv_basis(lp, 0);

    glp_smcp simplex;
    glp_init_smcp(&simplex);
    simplex.meth = strcmp(argv[3], "dual") == 0 ? GLP_DUAL : GLP_PRIMAL;
    simplex.it_lim = 50 * (glp_get_num_rows(lp) + glp_get_num_cols(lp)); /* only a stalled run gets here */
    clock_t begin = clock();
    glp_simplex(lp, &simplex);
    double seconds = (double)(clock() - begin) / CLOCKS_PER_SEC;
    digest_solution(lp);
    printf("%s %.17g %d %016" PRIx64 " %.6f\n", verdict(lp), glp_get_obj_val(lp), glp_get_it_cnt(lp), digest,
           seconds);
    glp_delete_prob(lp);
    return 0;
}
