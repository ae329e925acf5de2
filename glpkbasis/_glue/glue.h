/* The module glpkbasis._glue serves the calls so short that marshalling through cffi would outweigh them.
 *
 * It reads only clean vectors: lists, and plain, aligned, contiguous ndarrays of float64, int32 or int64.
 * Anything else is GB_INVALID here, and is then converted, or found to be wrong, in _handle.py. */
#ifndef GBI_PY_GLUE_H
#define GBI_PY_GLUE_H

#include <Python.h>

#include <stdbool.h>

#include "glpkbasis.h"
#include "lock.h"

typedef struct {
    Lock lock;
    gb_factor *factor;
    gb_vector solution; /* of the last sparse solve */
    PyObject *repaired; /* see Factorization */
    PyObject *scopes;   /* (address of the block, repaired, outer scopes) for the innermost open one */
} Handle;

extern PyTypeObject gbi_py_handle_type, gbi_py_block_type;

/* A private copy of a sparse vector, which other threads cannot change while the GIL is released. */
enum { SHORT_VECTOR = 256 };
typedef struct {
    int count;
    int *index;
    double *value;
    int short_index[SHORT_VECTOR];
    double short_value[SHORT_VECTOR];
} Entries;

/* Reads a vector of length n: dense, or a tuple (indices, values). Always release the entries. */
gb_status gbi_py_read_entries(Entries *entries, PyObject *vector, int n);
void gbi_py_release_entries(Entries *entries);

/* Copies a float64 ndarray of shape (n,) or (n, k) into out, or into a new one if that is None, in Fortran
 * order. */
gb_status gbi_py_copy_columns(PyObject *array, PyObject *out, int n, PyObject **copy, int *columns,
                              double **data);
/* The non-zeros of x as a tuple (indices, values), or NULL with an exception. Drops the zeros from its list.
 */
PyObject *gbi_py_gather(gb_vector *x);

/* Negative, with an exception, on failure. */
int gbi_py_import_numpy(void);
PyObject *gbi_py_raise_interruption(PyObject *module, PyObject *unused);

#endif
