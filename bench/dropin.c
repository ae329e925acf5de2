/* Solves an MPS file by GLPK's simplex method, with whichever factorization it is linked to.
 *
 *     dropin FILE MODE    prints: verdict, objective, iterations, processor seconds
 *
 * The settings are those of glpsol, without its presolver. */
#include <glpk.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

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
    int type = argc == 3 ? factorization_type(argv[2]) : 0;
    if (!type) {
        fputs("usage: dropin FILE lu-ft|lu-bg|lu-gr|btf-bg|btf-gr\n", stderr);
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
    simplex.it_lim = 50 * (glp_get_num_rows(lp) + glp_get_num_cols(lp)); /* only a stalled run gets here */
    clock_t begin = clock();
    glp_simplex(lp, &simplex);
    double seconds = (double)(clock() - begin) / CLOCKS_PER_SEC;
    printf("%s %.17g %d %.6f\n", verdict(lp), glp_get_obj_val(lp), glp_get_it_cnt(lp), seconds);
    glp_delete_prob(lp);
    return 0;
}
