/* The rows and columns that a singular matrix leaves without a pivot. */
#include <string.h>

#include "handle.h"

gb_status gbi_report_defect(gb_factor *f, int n, int count, const int *rows, const int *columns)
{
    int *defect = gbi_reallocate(&f->memory, f->defect, 2 * (size_t)count, sizeof *defect);
    if (!defect)
        return GB_NO_MEMORY;
    memcpy(defect, rows, (size_t)count * sizeof *defect);
    memcpy(defect + count, columns, (size_t)count * sizeof *defect);
    f->defect = defect;
    f->defect_count = count;
    f->rank = n - count;
    return GB_SINGULAR;
}

gb_defect gb_get_defect(const gb_factor *f)
{
    if (!f || f->defect_count == 0)
        return (gb_defect){.rank = f ? f->matrix.now.n : 0};
    return (gb_defect){f->rank, f->defect_count, f->defect, f->defect + f->defect_count};
}
