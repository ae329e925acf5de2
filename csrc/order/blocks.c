#include "blocks.h"

#include "components.h"
#include "matching.h"

static void list_matched_first(int n, int rank, const int *column_of_row, const int *row_of_column,
                               int *row_order, int *column_order)
{
    int matched = 0, spare_row = rank, spare_column = rank;
    for (int k = 0; k < n; k++) {
        if (column_of_row[k] == UNMATCHED) {
            row_order[spare_row++] = k;
        } else {
            row_order[matched] = k;
            column_order[matched++] = column_of_row[k];
        }
        if (row_of_column[k] == UNMATCHED)
            column_order[spare_column++] = k;
    }
}

int gbi_find_blocks(int n, const Span *span, const int *index, int *row_order, int *column_order,
                    int *block_start, int *block_count, int *work)
{
    *block_count = block_start[0] = 0;
    if (n == 0)
        return 0;
    int *column_of_row = work, *row_of_column = work + n, *scratch = row_of_column + n;
    int rank = gbi_match(n, span, index, column_of_row, row_of_column, scratch);
    if (rank < n) {
        list_matched_first(n, rank, column_of_row, row_of_column, row_order, column_order);
        return rank;
    }
    *block_count = gbi_strong_components(n, span, index, column_of_row, row_order, block_start, scratch);
    for (int k = 0; k < n; k++)
        column_order[k] = column_of_row[row_order[k]];
    return n;
}
