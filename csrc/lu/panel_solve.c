/* A small front is taken in strips of a few pivots, whose values stay in registers. A large one goes through
 * the dense kernels. */
#include "../base/dense_solve.h"
#include "../base/kernels.h"
#include "front_panels.h"

enum { STRIP = 4, CHUNK = 256 };

/* For the pivots from k to k + width - 1. */
GBI_INLINE void forward_strip(const FrontPanel *front, int k, int width, Scalar *x)
{
    int p = front->pivots;
    size_t ld = (size_t)(p + front->border);
    const Scalar *L = front->L + k * ld;
    Scalar *own = x + front->first, solved[STRIP];
    for (int i = 0; i < width; i++) {
        solved[i] = own[k + i];
        for (int j = 0; j < i; j++)
            solved[i] -= L[j * ld + k + i] * solved[j];
        own[k + i] = solved[i];
    }
    for (int i = k + width; i < (int)ld; i++) {
        Scalar sum = L[i] * solved[0];
        for (int j = 1; j < width; j++)
            sum += L[j * ld + i] * solved[j];
        x[i < p ? front->first + i : front->rows[i - p]] -= sum;
        KEEP_BRANCH;
    }
}

GBI_INLINE void backward_strip(const FrontPanel *front, int k, int width, Scalar *x)
{
    int p = front->pivots;
    size_t ld = (size_t)(p + front->border);
    Scalar *own = x + front->first, sum[STRIP];
    for (int i = 0; i < width; i++)
        sum[i] = own[k + i];
    for (int j = front->border - 1; j >= 0; j--) {
        for (int i = 0; i < width; i++)
            sum[i] -= front->U[j * p + k + i] * x[front->columns[j]];
        KEEP_BRANCH;
    }
    for (int j = p - 1; j >= k + width; j--) {
        for (int i = 0; i < width; i++)
            sum[i] -= front->L[j * ld + k + i] * own[j];
        KEEP_BRANCH;
    }
    for (int i = width - 1; i >= 0; i--) {
        for (int j = width - 1; j > i; j--)
            sum[i] -= front->L[(k + j) * ld + k + i] * sum[j];
        own[k + i] = sum[i];
    }
}

static void gather(int count, const Scalar *x, const int *nodes, Scalar *part)
{
    for (int i = 0; i < count; i++)
        part[i] = x[nodes[i]];
}

static void scatter(int count, const Scalar *part, const int *nodes, Scalar *x)
{
    for (int i = 0; i < count; i++)
        x[nodes[i]] = part[i];
}

static void forward_wide(const FrontPanel *front, Scalar *x)
{
    int p = front->pivots;
    size_t ld = (size_t)(p + front->border);
    gbi_dense_lower(p, front->L, ld, true, x + front->first);
    for (int done = 0; done < front->border; done += CHUNK) {
        int count = min_int(CHUNK, front->border - done);
        Scalar part[CHUNK];
        gather(count, x, front->rows + done, part);
        gbi_subtract_columns(count, p, front->L + p + done, ld, x + front->first, part);
        scatter(count, part, front->rows + done, x);
    }
}

static void backward_wide(const FrontPanel *front, Scalar *x)
{
    int p = front->pivots;
    for (int done = 0; done < front->border; done += CHUNK) {
        int count = min_int(CHUNK, front->border - done);
        Scalar part[CHUNK];
        gather(count, x, front->columns + done, part);
        gbi_subtract_columns(p, count, front->U + (size_t)done * (size_t)p, (size_t)p, part,
                             x + front->first);
    }
    gbi_dense_upper(p, front->L, (size_t)(p + front->border), x + front->first);
}

static void forward_transposed(const FrontPanel *front, Scalar *x)
{
    int p = front->pivots;
    gbi_dense_upper_transposed(p, front->L, (size_t)(p + front->border), x + front->first);
    for (int done = 0; done < front->border; done += CHUNK) {
        int count = min_int(CHUNK, front->border - done);
        Scalar part[CHUNK];
        gather(count, x, front->columns + done, part);
        gbi_subtract_dots(p, count, front->U + (size_t)done * (size_t)p, (size_t)p, x + front->first, part);
        scatter(count, part, front->columns + done, x);
    }
}

static void backward_transposed(const FrontPanel *front, Scalar *x)
{
    int p = front->pivots;
    size_t ld = (size_t)(p + front->border);
    for (int done = 0; done < front->border; done += CHUNK) {
        int count = min_int(CHUNK, front->border - done);
        Scalar part[CHUNK];
        gather(count, x, front->rows + done, part);
        gbi_subtract_dots(count, p, front->L + p + done, ld, part, x + front->first);
    }
    gbi_dense_lower_transposed(p, front->L, ld, true, x + front->first);
}

GBI_INLINE void strip(const FrontPanel *front, int k, int width, bool forward, Scalar *x)
{
    if (forward)
        forward_strip(front, k, width, x);
    else
        backward_strip(front, k, width, x);
}

GBI_INLINE void solve_front(FrontPanel front, bool forward, bool transposed, Scalar *x)
{
    int p = front.pivots, done = 0;
    if (transposed || (p > STRIP && p + front.border > LARGE_FRONT)) {
        FrontPanel copy = front; /* so that the other stays in registers */
        (transposed ? (forward ? forward_transposed : backward_transposed)
         : forward  ? forward_wide
                    : backward_wide)(&copy, x);
        return;
    }
    for (; done + STRIP <= p; done += STRIP)
        strip(&front, forward ? done : p - done - STRIP, STRIP, forward, x);
    int k = forward ? done : 0;
    if (p - done == 1)
        strip(&front, k, 1, forward, x);
    else if (p - done == 2)
        strip(&front, k, 2, forward, x);
    else if (p - done == 3)
        strip(&front, k, 3, forward, x);
}

static Pool mirrored(const Pool *pool)
{
    return (Pool){pool->size, .value = pool->value, .index = pool->source, .source = pool->index};
}

void gbi_panels_forward(const FrontPanels *panels, bool transposed, Scalar *x)
{
    const Pool rest = transposed ? mirrored(&panels->upper) : panels->lower;
    int split = transposed ? panels->upper_split : panels->lower_split;
    stream(&rest, 0, split, 1, x);
    FrontPanel front = before_panels(panels);
    for (int f = 0; f < panels->count; f++) {
        next_panel(panels, f, &front);
        solve_front(front, true, transposed, x);
    }
    stream(&rest, split, rest.size, 1, x);
}

void gbi_panels_backward(const FrontPanels *panels, bool transposed, Scalar *x)
{
    const Pool rest = transposed ? mirrored(&panels->lower) : panels->upper;
    int split = transposed ? panels->lower_split : panels->upper_split;
    stream(&rest, rest.size - 1, split - 1, -1, x);
    FrontPanel front = {panels->end, .rows = panels->nodes.index + panels->nodes.size,
                        .L = (Scalar *)(panels->values.bytes + panels->values.size)};
    for (int f = panels->count - 1; f >= 0; f--) {
        int pivots = panels->shapes.index[2 * f], border = panels->shapes.index[2 * f + 1];
        front.first -= pivots;
        front.rows -= 2 * border;
        front.L -= panel_entries(pivots, border);
        set_shape(&front, pivots, border);
        solve_front(front, false, transposed, x);
    }
    stream(&rest, split - 1, -1, -1, x);
}
