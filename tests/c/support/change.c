#include "change.h"
#include "check.h"
#include "heap.h"

#include <math.h>

const char *const kind_names[KIND_COUNT] = {"replace_column", "replace_row", "rank_one", "append", "delete"};

gb_status change_handle(gb_factor *f, Change change)
{
    switch (change.kind) {
    case REPLACE_COLUMN:
        return gb_replace_column(f, change.j, ENTRIES(change.column));
    case REPLACE_ROW:
        return gb_replace_row(f, change.i, ENTRIES(change.row));
    case RANK_ONE:
        return gb_rank_one(f, ENTRIES(change.column), ENTRIES(change.row));
    case APPEND:
        return gb_append(f, ENTRIES(change.column), ENTRIES(change.row), change.corner);
    default:
        return gb_delete(f, change.i, change.j);
    }
}

static Entries surviving_entries(Matrix a, Change change)
{
    bool shrinks = change.kind == DELETE;
    int lost_row = shrinks || change.kind == REPLACE_ROW ? change.i : -1;
    int lost_column = shrinks || change.kind == REPLACE_COLUMN ? change.j : -1;
    Entries entries = {0};
    for (int j = 0; j < a.n; j++)
        for (int k = a.start[j]; k < a.start[j + 1]; k++) {
            int i = a.index[k];
            if (i != lost_row && j != lost_column)
                entries_add(&entries, i - (shrinks && i > lost_row), j - (shrinks && j > lost_column),
                            a.value[k]);
        }
    return entries;
}

Matrix change_matrix(Matrix a, Change change)
{
    Entries entries = surviving_entries(a, change);
    Sparse u = change.column, v = change.row;
    bool grows = change.kind == APPEND;
    if (grows)
        entries_add(&entries, a.n, a.n, change.corner);
    if (grows || change.kind == REPLACE_COLUMN)
        for (int k = 0; k < u.len; k++)
            entries_add(&entries, u.index[k], grows ? a.n : change.j, u.value[k]);
    if (grows || change.kind == REPLACE_ROW)
        for (int k = 0; k < v.len; k++)
            entries_add(&entries, grows ? a.n : change.i, v.index[k], v.value[k]);
    if (change.kind == RANK_ONE)
        for (int k = 0; k < u.len; k++)
            for (int t = 0; t < v.len; t++)
                entries_add(&entries, u.index[k], v.index[t], u.value[k] * v.value[t]);
    return matrix_assemble(a.n + grows - (change.kind == DELETE), entries);
}

void change_free(Change change)
{
    sparse_free(change.column);
    sparse_free(change.row);
}

Change blind_change(Kind kind, int n, int len)
{
    Change change = {.kind = n > 0 ? kind : APPEND};
    change.i = random_below(n);
    change.j = random_below(n);
    change.column = sparse_random(n, 1 + random_below(len));
    change.row = sparse_random(n, 1 + random_below(len));
    change.corner = n > 0 && one_in(4) ? 0.0 : random_value();
    if (change.kind == RANK_ONE) /* whole numbers keep the products exact */
        for (int k = 0; k < change.column.len; k++)
            change.column.value[k] = copysign(ceil(fabs(change.column.value[k])), change.column.value[k]);
    return change;
}

static double *solve_for(Sparse b, int n, gb_trans trans, Solver *solve, void *context)
{
    double *dense = sparse_to_dense(b, n), *x = solve(context, trans, dense);
    free(dense);
    return x;
}

/* A random position among the large entries of the solution for b, which is first made non-zero. */
static int large_position(Sparse *b, int n, gb_trans trans, Solver *solve, void *context)
{
    double *x = solve_for(*b, n, trans, solve, context), threshold = 0.3 * vector_norm(n, x);
    int position = -1;
    for (int i = 0, seen = 0; i < n; i++)
        if (fabs(x[i]) > threshold && one_in(++seen))
            position = i;
    free(x);
    if (position >= 0)
        return position;
    b->value[0] += 1.0;
    return large_position(b, n, trans, solve, context);
}

/* row' inv(A) column. */
static double inverse_form(Change change, int n, Solver *solve, void *context)
{
    double *x = solve_for(change.column, n, GB_NOTRANS, solve, context), sum = 0.0;
    for (int k = 0; k < change.row.len; k++)
        sum += change.row.value[k] * x[change.row.index[k]];
    free(x);
    return sum;
}

Change steered_change(Kind kind, int n, int len, Solver *solve, void *context)
{
    Change change = blind_change(kind, n, len);
    switch (change.kind) {
    case REPLACE_COLUMN:
        change.j = large_position(&change.column, n, GB_NOTRANS, solve, context);
        break;
    case REPLACE_ROW:
        change.i = large_position(&change.row, n, GB_TRANS, solve, context);
        break;
    case RANK_ONE:
        if (inverse_form(change, n, solve, context) < 0.0)
            for (int k = 0; k < change.row.len; k++)
                change.row.value[k] = -change.row.value[k];
        break;
    case APPEND:
        change.corner = copysign(random_value(), -inverse_form(change, n, solve, context));
        break;
    default:
        sparse_free(change.column);
        change.column = sparse_unit(change.i, 1.0);
        change.j = large_position(&change.column, n, GB_NOTRANS, solve, context);
    }
    return change;
}

Change dependent_change(Kind kind, Matrix a)
{
    int target = kind == APPEND ? -1 : random_below(a.n);
    double *weight = NEW(double, a.n);
    for (int terms = random_below(4); terms > 0; terms--) {
        int k = random_below(a.n);
        weight[k] = random_below(5) - 2;
    }
    if (target >= 0)
        weight[target] = kind == RANK_ONE ? -1.0 : 0.0;
    double *line = matrix_times(a, kind == REPLACE_ROW ? GB_TRANS : GB_NOTRANS, weight);

    Change change = {.kind = kind, .i = target, .j = target};
    *(kind == REPLACE_ROW ? &change.row : &change.column) = sparse_from_dense(a.n, line);
    if (kind == RANK_ONE)
        change.row = sparse_unit(target, 1.0);
    if (kind == APPEND) {
        change.row = sparse_random(a.n, 3);
        for (int k = 0; k < change.row.len; k++)
            change.corner += change.row.value[k] * weight[change.row.index[k]];
    }
    free(weight);
    free(line);
    return change;
}

Matrix singular_from(Matrix a, int losses)
{
    for (int k = 0; k < losses; k++) {
        Change change = dependent_change(one_in(2) ? REPLACE_COLUMN : REPLACE_ROW, a);
        Matrix next = change_matrix(a, change);
        change_free(change);
        matrix_free(a);
        a = next;
    }
    return a;
}
