/* The module glpkbasis._glue serves the calls so short that marshalling through cffi would outweigh them.
 *
 * It reads only clean vectors: lists, and plain, aligned, contiguous ndarrays of the matrix's type, int32 or
 * int64. Anything else is GB_INVALID here, and is then converted, or found to be wrong, in _handle.py. */
#ifndef GBI_PY_GLUE_H
#define GBI_PY_GLUE_H

#include <Python.h>

#include <stdbool.h>

#include "glpkbasis.h"
#include "lock.h"

typedef struct Calls Calls;

typedef struct {
    Lock lock;
    const Calls *calls; /* for real or for complex values, as the next two are */
    void *factor;
    void *solution;     /* the gb_vector of the last sparse solve, or NULL */
    PyObject *repaired; /* see Factorization */
    PyObject *scopes;   /* (address of the block, repaired, outer scopes) for the innermost open one */
} Handle;

/* One attempt at a call, on a matrix of order n. It may leave a new reference in *result. */
typedef gb_status Attempt(Handle *h, int n, PyObject *const *args, PyObject **result);
typedef enum { CALL_SOLVE, CALL_SOLVE_SPARSE, CALL_REPLACE, CALL_EXTEND, CALL_TAKE, CALLS } Call;

struct Calls {
    Attempt *attempt[CALLS];
    int (*order)(Handle *h);
    gb_status (*begin_scope)(Handle *h, bool is_batch);
    gb_status (*end_scope)(Handle *h, bool commits);
    void (*forget_solution)(Handle *h);
    int (*import_numpy)(void);
};

extern const Calls gbi_py_calls, gbi_z_py_calls;
extern PyTypeObject gbi_py_handle_type, gbi_py_block_type;

PyObject *gbi_py_raise_interruption(PyObject *module, PyObject *unused);

#endif
