/* A GLPK program that runs out of memory and recovers as GLPK's manual says, by glp_error_hook and
 * glp_free_env.
 *
 * It is linked with tests/c/support/heap.c, so that it can count the blocks of the C library's allocator and
 * make each request fail. */
#include <glpk.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include "../c/support/check.h"
#include "../c/support/heap.h"

enum { ORDER = 12, LARGE_ORDER = 20000, RECOVERED = -1 };

static const int types[] = {GLP_BF_LUF + GLP_BF_FT, GLP_BF_LUF + GLP_BF_BG, GLP_BF_BTF + GLP_BF_GR};

static jmp_buf recovery;
static char messages[1000];

static void recover(void *info)
{
    (void)info;
    longjmp(recovery, 1);
}

static int keep_message(void *info, const char *text)
{
    (void)info;
    strncat(messages, text, sizeof messages - strlen(messages) - 1);
    return 1;
}

/* min sum x with a cyclic A x >= 1. The basis holds every second column, or all of them. */
static glp_prob *new_problem(int n, int type, int stride)
{
    glp_term_out(GLP_OFF);
    glp_term_hook(keep_message, NULL);
    glp_error_hook(recover, NULL);
    glp_prob *lp = glp_create_prob();
    glp_add_rows(lp, n);
    glp_add_cols(lp, n);
    for (int j = 1; j <= n; j++) {
        glp_set_row_bnds(lp, j, GLP_LO, 1.0, 0.0);
        glp_set_col_bnds(lp, j, GLP_LO, 0.0, 0.0);
        glp_set_obj_coef(lp, j, 1.0);
        glp_set_mat_col(lp, j, 3, (int[]){0, j, j % n + 1, (j + 1) % n + 1}, (double[]){0, 5, 1, 2});
        glp_set_row_stat(lp, j, j % stride ? GLP_BS : GLP_NL);
        glp_set_col_stat(lp, j, j % stride ? GLP_NL : GLP_BS);
    }
    glp_bfcp controls;
    glp_get_bfcp(lp, &controls);
    controls.type = type;
    glp_set_bfcp(lp, &controls);
    return lp;
}

static int solve(glp_prob *lp)
{
    return glp_simplex(lp, NULL);
}

/* Returns what the job does, or RECOVERED. GLPK's environment is then gone. */
static int attempt(int (*job)(glp_prob *), glp_prob *lp)
{
    messages[0] = '\0';
    if (setjmp(recovery)) {
        glp_free_env();
        return RECOVERED;
    }
    return job(lp);
}

TEST(a_failed_allocation_reaches_the_error_hook_and_nothing_leaks)
{
    for (int k = 0; k < COUNT(types); k++) {
        int request = 0;
        for (bool refused = true; refused; request++) {
            note(NOTE_CASE, "type %d, request %d", types[k], request);
            glp_prob *lp = new_problem(ORDER, types[k], 2);
            heap_watch(request, false);
            int code = attempt(solve, lp);
            refused = heap_has_refused();
            heap_unwatch();
            if (refused) {
                CHECK(code == RECOVERED && strstr(messages, "no memory available"));
            } else {
                CHECK(code == 0 && glp_get_status(lp) == GLP_OPT && glp_get_it_cnt(lp) >= ORDER / 2);
                glp_free_env();
            }
            CHECK(heap_blocks() == 0);
        }
        CHECK(request > 40);
    }
}

TEST(glp_mem_usage_counts_the_factors_and_glp_mem_limit_stops_them)
{
    for (int k = 0; k < COUNT(types); k++) {
        glp_prob *lp = new_problem(LARGE_ORDER, types[k], 1);
        int count[2];
        size_t bytes[2];
        long blocks = heap_blocks();
        glp_mem_usage(&count[0], NULL, &bytes[0], NULL);
        CHECK(attempt(glp_factorize, lp) == 0);
        glp_mem_usage(&count[1], NULL, &bytes[1], NULL);
        CHECK(count[1] - count[0] == heap_blocks() - blocks);
        CHECK(bytes[1] - bytes[0] > 3 * LARGE_ORDER * sizeof(double));
        glp_delete_prob(lp);
        glp_mem_usage(&count[1], NULL, NULL, NULL);
        CHECK(count[1] == 0);

        lp = new_problem(LARGE_ORDER, types[k], 1);
        glp_mem_limit((int)(bytes[0] >> 20) + 2);
        CHECK(attempt(glp_factorize, lp) == RECOVERED && strstr(messages, "limit exceeded"));
        CHECK(heap_blocks() == 0);
    }
}
