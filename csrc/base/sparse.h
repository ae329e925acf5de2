/* Read-only views of sparse data, 0-based. */
#ifndef GBI_SPARSE_H
#define GBI_SPARSE_H

/* Entries start to start + len - 1 of a pair of index and value arrays. */
typedef struct {
    int start, len;
} Span;

typedef struct {
    int len;
    const int *index;
    const double *value;
} Sparse;

/* A square matrix by columns, with finite non-zero values and no duplicates. */
typedef struct {
    int n, nonzeros;
    const Span *span;
    const int *index;
    const double *value;
} Columns;

static inline Sparse column_of(const Columns *a, int j)
{
    Span span = a->span[j];
    return (Sparse){span.len, a->index + span.start, a->value + span.start};
}

#endif
