#include "reorder.h"

#include "extend.h"
#include "tuning.h"

static int place_in(Sparse v, int node)
{
    int place = 0;
    while (place < v.len && v.index[place] != node)
        place++;
    return place < v.len ? place : -1;
}

static bool is_within(const Lu *lu, int node, Sparse reach)
{
    return lu->retired[node] || place_in(reach, node) >= 0;
}

/* Of a node's row of U. */
static bool stays_within(const Lu *lu, int node, Sparse reach)
{
    Sparse row = node < lu->base ? vector_of(&lu->Ut.columns.vectors, node) : (Sparse){0};
    for (int e = 0; e < row.len; e++)
        if (!is_within(lu, row.index[e], reach))
            return false;
    const Chains *added = &lu->Ut.added_columns;
    for (Span rest = added->span[node]; rest.len > 0; rest.len--, rest.start = added->links.index[rest.start])
        if (!is_within(lu, lu->Ut.added_rows.pool.source[rest.start], reach))
            return false;
    return true;
}

/* The values of reach may have cancelled, so its pattern is checked against the rows themselves. */
static bool can_move(const Lu *lu, Sparse reach, Sparse spike)
{
    for (int t = 0; t < reach.len; t++) {
        int node = reach.index[t];
        if ((place_in(spike, node) >= 0) != (t == 0) || (node < lu->base && node >= block_start(lu)) ||
            !stays_within(lu, node, reach))
            return false;
    }
    return true;
}

static Sparse upper_column(const Lu *lu, int node)
{
    return vector_of(node < lu->base ? &lu->Ut.rows.vectors : &lu->Ut.added_rows, node);
}

/* Whether the next node can take the place of an old one in L: nothing reads it, and its row is short. */
static bool can_hand_over(const Lu *lu, int node)
{
    int len = lu->L.rows.vectors.span[node].len;
    return lu->L.added_columns.span[node].len == 0 &&
           (node >= lu->base ? len <= MOST_MOVED : len + lu->L.columns.vectors.span[node].len == 0);
}

/* Gives the next node the row of an old one, or else a copy of its value. A copy can be handed over later, so
 * a row that moves again and again leaves no chain behind. */
static void move_row(Lu *lu, int node)
{
    int row = lu->rows.owner[node];
    lu->rows.owner[lu->size] = -1;
    if (!can_hand_over(lu, node)) {
        gbi_triangle_add(lu, &lu->L, (Sparse){1, &node, &(Scalar){-1.0}}, 1.0, lu->L.probe[node]);
        return;
    }
    gbi_triangle_hand_over(lu, &lu->L, node);
    lu->rows.owner[node] = -1;
    if (row >= 0)
        side_assign(&lu->rows, row, lu->size, lu->rows.scale[row]);
}

/* Gives the next node the column of an old one. The first `moved` nodes of reach have just moved. */
static void move_column(Lu *lu, Sparse reach, int moved, Scalar probe)
{
    Sparse column = upper_column(lu, reach.index[moved]);
    const Pool *pool = &lu->Ut.added_rows.pool;
    int *index = pool->index + pool->size; /* where the copy goes */
    for (int e = 0; e < column.len; e++) {
        int place = place_in((Sparse){moved, reach.index, NULL}, column.index[e]);
        index[e] = place < 0 ? column.index[e] : lu->size - moved + place;
    }
    gbi_triangle_add(lu, &lu->Ut, (Sparse){column.len, index, column.value}, 1.0, probe);
}

gb_status gbi_reorder_update(Memory *memory, Lu *lu, Sparse reach, Sparse spike, double size, Scalar probe,
                             bool *done)
{
    *done = false;
    if (reach.len > MOST_MOVED || lu->size + reach.len > lu->capacity - LEAST_UPDATES)
        return GB_OK;
    if (!lu->retired)
        TRY(gbi_lu_prepare_updates(memory, lu));
    if (!can_move(lu, reach, spike))
        return GB_OK;
    long long entries = spike.len;
    for (int t = 1; t < reach.len; t++)
        entries += upper_column(lu, reach.index[t]).len;
    TRY(gbi_lu_reserve_node(memory, lu, reach.len, entries));
    Scalar gain = (probe - lu->Ut.probe[reach.index[0]]) / reach.value[0];
    for (int t = 0; t < reach.len; t++) {
        int node = reach.index[t], j = lu->columns.owner[node];
        Scalar scale = t == 0 ? 1.0 / spike.value[place_in(spike, node)] : lu->columns.scale[j];
        move_row(lu, node);
        if (t > 0)
            move_column(lu, reach, t, lu->Ut.probe[node] + gain * reach.value[t]);
        gbi_lu_retire(lu, node);
        if (t == 0)
            gbi_triangle_add(lu, &lu->Ut, spike, scale, probe);
        lu->column_size[lu->size] = t == 0 ? size : lu->column_size[node];
        side_assign(&lu->columns, j, lu->size++, scale);
    }
    *done = true;
    return GB_OK;
}
