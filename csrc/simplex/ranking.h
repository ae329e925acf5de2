/* Finds the largest of many merits, at a cost that follows the number of those that changed. */
#ifndef GBI_LP_RANKING_H
#define GBI_LP_RANKING_H

#define GBI_LP_BLOCK 32

/* Each block of merits remembers its largest. A merit of zero marks no candidate. */
typedef struct {
    int blocks;
    double *merit; /* blocks * GBI_LP_BLOCK entries */
    double *best;  /* by block: the largest merit, or infinity if that must be looked for */
    int *leader;   /* by block: where that merit is, or -1 if it must be looked for */
} gbi_lp_ranking;

/* Must follow a change to merit[index[k]], k < count. */
void gbi_lp_rank(gbi_lp_ranking *ranking, int count, const int *index);
/* Must follow any other change. */
void gbi_lp_rank_all(gbi_lp_ranking *ranking);
/* Takes out the candidate of largest merit; -1 if there is none. */
int gbi_lp_take_best(gbi_lp_ranking *ranking);

#endif
