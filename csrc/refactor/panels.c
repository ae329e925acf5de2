/* A panel is stored by rows, so an update subtracts whole vectors from the rows that it meets, and needs
 * neither a buffer nor a scatter of single entries. */
#include "panels.h"

#ifdef GBI_AVX2
#include "../base/pack.h"
#endif

/* C -= A B, all by rows. B and C are ld apart and `width` wide, a multiple of 4. Row i of the product goes to
 * row position[rows[i]] of C, or to row i if rows is NULL. */
typedef struct {
    const Scalar *a, *b;
    Scalar *c;
    size_t a_ld, ld;
    int depth, width;
    const int *rows, *position;
} Multiplication;

GBI_INLINE Scalar *target_row(const Multiplication *m, int i)
{
    return m->c + (size_t)(m->rows ? m->position[m->rows[i]] : i) * m->ld;
}

static void multiply_portably(const Multiplication *m, int count)
{
    for (int i = 0; i < count; i++) {
        Scalar *restrict c = target_row(m, i);
        for (int k = 0; k < m->depth; k++)
            for (int j = 0; j < m->width; j++)
                c[j] -= m->a[i * m->a_ld + k] * m->b[k * m->ld + j];
    }
}

#ifdef GBI_AVX2
/* A tile of up to 4 rows and TILE_PACKS vectors stays in registers. */
GBI_AVX2 GBI_INLINE void tile(const Multiplication *m, const Scalar *a, Scalar *const *c, int j, int rows,
                              int vectors)
{
    Pack sum[4][3], b[3];
    for (int i = 0; i < rows; i++)
        for (int v = 0; v < vectors; v++)
            sum[i][v] = load_pack(c[i] + j + PACK * v);
    for (int k = 0; k < m->depth; k++) {
        for (int v = 0; v < vectors; v++)
            b[v] = load_pack(m->b + k * m->ld + j + PACK * v);
        for (int i = 0; i < rows; i++)
            for (int v = 0; v < vectors; v++)
                sum[i][v] = minus_multiple(sum[i][v], a[i * m->a_ld + k], b[v]);
    }
    for (int i = 0; i < rows; i++)
        for (int v = 0; v < vectors; v++)
            store_pack(c[i] + j + PACK * v, sum[i][v]);
}

GBI_AVX2 GBI_INLINE void tile_row(const Multiplication *m, int first, int rows)
{
    const Scalar *a = m->a + first * m->a_ld;
    Scalar *c[4];
    for (int i = 0; i < rows; i++)
        c[i] = target_row(m, first + i);
    int j = 0;
    for (; TILE_PACKS == 3 && j + 12 <= m->width && j + 16 != m->width; j += 12)
        tile(m, a, c, j, rows, 3);
    for (; j + 2 * PACK <= m->width; j += 2 * PACK)
        tile(m, a, c, j, rows, 2);
    if (j < m->width)
        tile(m, a, c, j, rows, 1);
}

GBI_AVX2 static void multiply_avx2(const Multiplication *shared, int count)
{
    const Multiplication m = *shared;
    int i = 0;
    for (; i + 4 <= count; i += 4)
        tile_row(&m, i, 4);
    for (; i < count; i++)
        tile_row(&m, i, 1);
}
#endif

static void multiply(const Multiplication *m, int count)
{
#ifdef GBI_AVX2
    if (has_avx2()) {
        multiply_avx2(m, count);
        return;
    }
#endif
    multiply_portably(m, count);
}

/* B := inv(L) B for the unit lower triangle L on top of A, four rows at a time, and then C -= A B for the
 * `count` rows of A below that. */
static void apply(Multiplication m, Scalar *b, int count)
{
    for (int s = 0; s < m.depth && m.depth > 1; s += 4) {
        int rows = min_int(4, m.depth - s);
        if (s > 0)
            multiply(
                &(Multiplication){m.a + s * m.a_ld, b, b + s * m.ld, m.a_ld, m.ld, s, m.width, NULL, NULL},
                rows);
        for (int i = 1; i < rows; i++)
            multiply(&(Multiplication){m.a + (s + i) * m.a_ld + s, b + s * m.ld, b + (s + i) * m.ld, m.a_ld,
                                       m.ld, i, m.width, NULL, NULL},
                     1);
    }
    m.a += m.depth * m.a_ld;
    m.b = b;
    multiply(&m, count);
}

/* LU of up to 4 columns without pivoting, row by row. */
GBI_INLINE void factorize_strip(Scalar *a, size_t ld, int height, int width)
{
    Scalar u[4][4];
    for (int i = 0; i < width; i++) {
        for (int j = 0; j < width; j++) {
            Scalar entry = a[i * ld + j];
            for (int k = 0; k < min_int(i, j); k++)
                entry -= a[i * ld + k] * u[k][j];
            a[i * ld + j] = u[i][j] = j < i ? entry * u[j][j] : entry;
        }
        u[i][i] = 1.0 / u[i][i];
    }
    for (Scalar *row = a + width * ld; row < a + height * ld; row += ld)
        for (int j = 0; j < width; j++) {
            Scalar entry = row[j];
            for (int k = 0; k < j; k++)
                entry -= row[k] * u[k][j];
            row[j] = entry * u[j][j];
        }
}

static void factorize_panel(Scalar *a, size_t ld, int height, int width)
{
    for (int c = 0; c < width; c += 4) {
        Scalar *corner = a + c * ld + c;
        if (c > 0)
            apply((Multiplication){a, NULL, corner, ld, ld, c, 4, NULL, NULL}, a + c, height - c);
        if (width - c >= 4)
            factorize_strip(corner, ld, height - c, 4);
        else if (width - c == 2)
            factorize_strip(corner, ld, height - c, 2);
        else
            factorize_strip(corner, ld, height - c, width - c);
    }
}

/* A single column is scattered by node, which spares the look-up of positions. */
static void eliminate_column(const Plan *plan, const Panel *panel, const Update *update, const Update *end)
{
    const int *nodes = plan->panel_rows.index + panel->rows;
    Scalar *column = plan->slot + panel->slot, *restrict x = plan->scattered;
    for (int t = 0; t < panel->height; t++)
        x[nodes[t]] = column[t];
    for (; update < end; update++) {
        const Scalar *a = plan->slot + update->slot;
        const int *rows = plan->panel_rows.index + update->rows, depth = update->depth;
        size_t ld = (size_t)update->ld;
        Scalar *b = x + nodes[update->position];
        if (ld == 1) {
            scatter_subtract((Sparse){update->count, rows, a + 1}, *b, x);
            continue;
        }
        for (int i = 1; i < depth + update->count; i++) {
            Scalar sum = 0.0;
            for (int k = 0; k < min_int(i, depth); k++)
                sum += a[i * ld + k] * b[k];
            *(i < depth ? b + i : x + rows[i - depth]) -= sum;
        }
    }
    for (int t = 0; t <= panel->above; t++)
        column[t] = x[nodes[t]];
    Scalar reciprocal = 1.0 / column[panel->above];
    for (int t = panel->above + 1; t < panel->height; t++)
        column[t] = x[nodes[t]] * reciprocal;
}

double gbi_eliminate_panel(const Plan *plan, const Panel *panel, const Update *first, const Update *end)
{
    double cost = (double)panel->height * panel->above * panel->width / 4;
    if (panel->width == 1) {
        eliminate_column(plan, panel, first, end);
        return cost;
    }
    const int *nodes = plan->panel_rows.index;
    Scalar *c = plan->slot + panel->slot;
    size_t ld = (size_t)panel->ld;
    for (int t = 0; t < panel->height && first < end; t++)
        plan->position[nodes[panel->rows + t]] = t;
    for (const Update *u = first; u < end; u++)
        apply((Multiplication){plan->slot + u->slot, NULL, c, (size_t)u->ld, ld, u->depth, panel->ld,
                               nodes + u->rows, plan->position},
              c + u->position * ld, u->count);
    factorize_panel(c + panel->above * ld, ld, panel->height - panel->above, panel->width);
    return cost;
}
