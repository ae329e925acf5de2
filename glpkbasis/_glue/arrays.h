/* From and to NumPy's arrays and Python's numbers. */
#ifndef GBI_PY_ARRAYS_H
#define GBI_PY_ARRAYS_H

#include <Python.h>

#include "../../csrc/base/sparse.h"
#include "glue.h"

/* A private copy of a sparse vector, which other threads cannot change while the GIL is released. */
enum { SHORT_VECTOR = 256 };
typedef struct {
    int count;
    int *index;
    Scalar *value;
    int short_index[SHORT_VECTOR];
    Scalar short_value[SHORT_VECTOR];
} Entries;

/* Reads a vector of length n: dense, or a tuple (indices, values). Always release the entries. */
gb_status gbi_py_read_entries(Entries *entries, PyObject *vector, int n);
void gbi_py_release_entries(Entries *entries);

/* Copies an ndarray of Scalar of shape (n,) or (n, k) into out, or into a new one if that is None, in Fortran
 * order. */
gb_status gbi_py_copy_columns(PyObject *array, PyObject *out, int n, PyObject **copy, int *columns,
                              Scalar **data);
/* The non-zeros of x as a tuple (indices, values), or NULL with an exception. Drops the zeros from its list.
 */
PyObject *gbi_py_gather(gb_vector *x);

/* Negative, with an exception, on failure. */
int gbi_py_import_numpy(void);
/* False unless indptr, indices and data are clean arrays that fit together. Their entries are not checked. */
bool gbi_py_view_matrix(PyObject *const *arrays, Compressed *a);
/* False for anything but a float, or a complex if Scalar is. */
bool gbi_py_read_number(PyObject *number, Scalar *value);

#endif
