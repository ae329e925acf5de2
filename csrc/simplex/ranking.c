#include "ranking.h"

#include <math.h>

#include "../base/compiler.h"

static void forget(gbi_lp_ranking *ranking, int block)
{
    ranking->best[block] = INFINITY;
    ranking->leader[block] = -1;
}

static void search(gbi_lp_ranking *ranking, int block)
{
    const double *merit = ranking->merit + block * GBI_LP_BLOCK;
    double even = 0.0, odd = 0.0;
    for (int i = 0; i < GBI_LP_BLOCK; i += 2) {
        even = larger(merit[i], even);
        odd = larger(merit[i + 1], odd);
    }
    double best = larger(even, odd);
    int leader = 0;
    while (best > 0.0 && merit[leader] != best)
        leader++;
    ranking->best[block] = best;
    ranking->leader[block] = block * GBI_LP_BLOCK + leader;
}

void gbi_lp_rank(gbi_lp_ranking *ranking, int count, const int *index)
{
    if (count > 4 * ranking->blocks) { /* Searching every block costs no more. */
        gbi_lp_rank_all(ranking);
        return;
    }
    for (int k = 0; k < count; k++) {
        int i = index[k], block = i / GBI_LP_BLOCK;
        if (ranking->merit[i] > ranking->best[block]) {
            ranking->best[block] = ranking->merit[i];
            ranking->leader[block] = i;
        } else if (ranking->leader[block] == i && ranking->merit[i] != ranking->best[block]) {
            forget(ranking, block);
        }
    }
}

void gbi_lp_rank_all(gbi_lp_ranking *ranking)
{
    for (int block = 0; block < ranking->blocks; block++)
        forget(ranking, block);
}

int gbi_lp_take_best(gbi_lp_ranking *ranking)
{
    int winner = -1;
    double best = 0.0;
    for (int block = 0; block < ranking->blocks; block++) {
        if (ranking->best[block] <= best)
            continue;
        if (ranking->leader[block] < 0)
            search(ranking, block);
        if (ranking->best[block] > best) {
            best = ranking->best[block];
            winner = ranking->leader[block];
        }
    }
    if (winner >= 0) {
        ranking->merit[winner] = 0.0;
        forget(ranking, winner / GBI_LP_BLOCK);
    }
    return winner;
}
