#include "checkpoint.h"

#include "estimate.h"
#include "extend.h"

struct Checkpoint {
    Checkpoint *outer;
    size_t log_size;
    Schur schur;
    bool kept;
    Lu lu; /* if kept, the factors as the last logged border left them */

    /* What borders, solves and factorizations change beside. */
    double risk, condition, upkeep;
    int longest;
    bool triangular;
    SwitchCosts switch_costs[2][2];
    unsigned factorizations;
    Approach approach;
};

/* The nodes and scales of a row and a column before a border took them over. */
typedef struct {
    ChangeKind kind;
    int owner[2], node[2];
    Scalar scale[2];
} Border;

gb_status gbi_checkpoint_set(Basis *basis)
{
    Lu *lu = &basis->lu;
    TRY(gbi_lu_add_rows(basis->memory, lu)); /* these two now, or each trial would do them again */
    condition_of(lu);
    Checkpoint *point = gbi_reallocate(basis->memory, NULL, 1, sizeof *point);
    if (!point)
        return GB_NO_MEMORY;
    point->schur = (Schur){0};
    if (basis->schur.c.n > 0 &&
        gbi_schur_copy(basis->memory, &point->schur, &basis->schur, basis->schur.c.n) != GB_OK) {
        gbi_release(basis->memory, point);
        return GB_NO_MEMORY;
    }
    point->outer = basis->checkpoint;
    point->log_size = basis->borders.size;
    point->kept = false;
    point->risk = lu->risk, point->condition = lu->condition, point->upkeep = lu->upkeep;
    point->longest = lu->longest, point->triangular = lu->triangular;
    memcpy(point->switch_costs, basis->switch_costs, sizeof point->switch_costs);
    point->factorizations = basis->factorizations, point->approach = basis->approach;
    basis->checkpoint = point;
    return GB_OK;
}

static bool is_logging(const Basis *basis)
{
    return basis->checkpoint && !basis->checkpoint->kept;
}

gb_status gbi_checkpoint_reserve(Basis *basis)
{
    return is_logging(basis) ? stack_reserve(basis->memory, &basis->borders, sizeof(Border)) : GB_OK;
}

static bool takes_over(ChangeKind kind, bool column)
{
    return kind == DELETE || kind == (column ? REPLACE_COLUMN : REPLACE_ROW);
}

void gbi_checkpoint_log(Basis *basis, const Change *change)
{
    if (!is_logging(basis))
        return;
    Border border = {.kind = change->kind, .owner = {change->i, change->j}};
    for (int column = 0; column < 2; column++) {
        const Side *side = column ? &basis->lu.columns : &basis->lu.rows;
        if (takes_over(change->kind, column)) {
            border.node[column] = side->node[border.owner[column]];
            border.scale[column] = side->scale[border.owner[column]];
        }
    }
    stack_push(&basis->borders, &border, sizeof border);
}

void gbi_checkpoint_keep(Basis *basis, Lu *old)
{
    if (is_logging(basis)) {
        basis->checkpoint->lu = *old;
        basis->checkpoint->kept = true;
        *old = (Lu){0};
    }
}

static void make_room(const Lu *lu, Side *side, int owner)
{
    memmove(side->node + owner + 1, side->node + owner, (size_t)(lu->n - owner) * sizeof *side->node);
    memmove(side->scale + owner + 1, side->scale + owner, (size_t)(lu->n - owner) * sizeof *side->scale);
    for (int node = 0; node < lu->size; node++)
        side->owner[node] += side->owner[node] >= owner;
}

static void remove_border(Lu *lu, const Border *border)
{
    lu->size--;
    gbi_triangle_remove(lu, &lu->L);
    gbi_triangle_remove(lu, &lu->Ut);
    for (int column = 0; column < 2; column++) {
        Side *side = column ? &lu->columns : &lu->rows;
        if (border->kind == DELETE)
            make_room(lu, side, border->owner[column]);
        if (takes_over(border->kind, column))
            side_assign(side, border->owner[column], border->node[column], border->scale[column]);
    }
    lu->n += (border->kind == DELETE) - (border->kind == APPEND);
}

static void remove_checkpoint(Basis *basis)
{
    Checkpoint *point = basis->checkpoint;
    basis->checkpoint = point->outer;
    gbi_arena_release(basis->memory, &point->schur.arena);
    gbi_release(basis->memory, point);
}

void gbi_checkpoint_return(Basis *basis)
{
    Checkpoint *point = basis->checkpoint;
    Lu *lu = &basis->lu;
    if (point->kept) {
        gbi_lu_release(basis->memory, lu);
        *lu = point->lu;
    }
    for (Border border; basis->borders.size > point->log_size;) {
        stack_pop(&basis->borders, &border, sizeof border);
        remove_border(lu, &border);
    }
    gbi_small_assign(&basis->schur.c, &point->schur.c);
    lu->risk = point->risk, lu->condition = point->condition, lu->upkeep = point->upkeep;
    lu->longest = point->longest, lu->triangular = point->triangular;
    memcpy(basis->switch_costs, point->switch_costs, sizeof point->switch_costs);
    basis->factorizations = point->factorizations, basis->approach = point->approach;
    basis_forget(basis);
    remove_checkpoint(basis);
}

void gbi_checkpoint_drop(Basis *basis)
{
    Checkpoint *point = basis->checkpoint;
    if (!point->outer || point->outer->kept)
        basis->borders.size = point->log_size;
    bool kept = point->kept;
    Lu old = kept ? point->lu : (Lu){0};
    remove_checkpoint(basis);
    if (kept) {
        gbi_checkpoint_keep(basis, &old);
        gbi_lu_release(basis->memory, &old);
    }
}
