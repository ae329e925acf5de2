/* The module glpkbasis._glue: the calls so short that marshalling through cffi would outweigh them.
 *
 * Each takes C structures by address and accepts only clean arrays: plain, aligned, contiguous
 * ndarrays of float64, int32 or int64. It answers anything else with GB_INVALID, upon which the caller
 * converts its arguments, or finds what is wrong with them. The caller holds the handle's lock. */
#include <Python.h>

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#include "_glue.h"
#include "glpkbasis.h"

/* Too short for a person to notice, and long against the 5 ms that a wait for the GIL can take. */
static const double SIGNAL_POLL_SECONDS = 0.1;

static PyObject *ndarray, *asarray, *empty, *intp; /* NumPy's */
static PyObject *interruption[3];                  /* only the main thread runs signal handlers */

int gbi_py_interrupt(void *context)
{
    static _Thread_local double last_poll;
    struct timespec time;
    (void)context;
    clock_gettime(CLOCK_MONOTONIC, &time);
    double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (now - last_poll < SIGNAL_POLL_SECONDS)
        return 0;
    last_poll = now;

    PyGILState_STATE gil = PyGILState_Ensure();
    bool raised = PyErr_CheckSignals() < 0;
    if (raised) {
        for (int k = 0; k < 3; k++)
            Py_CLEAR(interruption[k]);
        PyErr_Fetch(&interruption[0], &interruption[1], &interruption[2]);
    }
    PyGILState_Release(gil);
    return raised;
}

static PyObject *raise_interruption(PyObject *module, PyObject *unused)
{
    (void)module, (void)unused;
    if (!interruption[0])
        return PyErr_Format(PyExc_KeyboardInterrupt, "the factorization was interrupted");
    PyErr_Restore(interruption[0], interruption[1], interruption[2]);
    interruption[0] = interruption[1] = interruption[2] = NULL;
    return NULL;
}

/* Views a clean array whose type code is one of codes. On false there is nothing to release. */
static bool view_array(PyObject *array, const char *codes, Py_buffer *view)
{
    if ((PyObject *)Py_TYPE(array) != ndarray)
        return false;
    if (PyObject_GetBuffer(array, view, PyBUF_F_CONTIGUOUS | PyBUF_FORMAT) < 0) {
        PyErr_Clear();
        return false;
    }
    /* NumPy puts a prefix before the code of a swapped or unaligned array. */
    if (view->ndim > 0 && strchr(codes, view->format[0]) && !view->format[1])
        return true;
    PyBuffer_Release(view);
    return false;
}

/* The same for an array or a list. The view keeps the array that NumPy makes of a list. */
static bool view_vector(PyObject *vector, const char *codes, Py_buffer *view)
{
    if (!PyList_CheckExact(vector))
        return view_array(vector, codes, view);
    PyObject *array = PyObject_CallOneArg(asarray, vector);
    bool clean = array && view_array(array, codes, view);
    Py_XDECREF(array);
    PyErr_Clear();
    return clean;
}

/* A private copy of a sparse vector, which other threads cannot change while the GIL is released. */
enum { SHORT_VECTOR = 256 };
typedef struct {
    int count;
    int *index;
    double *value;
    int short_index[SHORT_VECTOR];
    double short_value[SHORT_VECTOR];
} Entries;

static gb_status reserve_entries(Entries *entries, Py_ssize_t count)
{
    if (count <= SHORT_VECTOR)
        return GB_OK;
    if (count > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    double *block = PyMem_Malloc((size_t)count * (sizeof(double) + sizeof(int)));
    if (!block)
        return GB_NO_MEMORY;
    entries->value = block;
    entries->index = (int *)(block + count);
    return GB_OK;
}

static void release_entries(Entries *entries)
{
    if (entries->value != entries->short_value)
        PyMem_Free(entries->value);
}

static gb_status copy_dense(Entries *entries, const Py_buffer *values, int n)
{
    if (values->ndim != 1 || values->shape[0] != n)
        return GB_INVALID;
    gb_status status = reserve_entries(entries, n);
    if (status != GB_OK)
        return status;
    const double *dense = values->buf;
    int count = 0;
    for (int i = 0; i < n; i++)
        if (dense[i] != 0.0) {
            entries->index[count] = i;
            entries->value[count++] = dense[i];
        }
    entries->count = count;
    return GB_OK;
}

static gb_status copy_pair(Entries *entries, const Py_buffer *indices, const Py_buffer *values, int n)
{
    if (indices->ndim != 1 || values->ndim != 1 || indices->shape[0] != values->shape[0])
        return GB_INVALID;
    gb_status status = reserve_entries(entries, values->shape[0]);
    if (status != GB_OK)
        return status;
    entries->count = (int)values->shape[0];
    for (int k = 0; k < entries->count; k++) {
        int64_t i = indices->itemsize == 4 ? ((int32_t *)indices->buf)[k] : ((int64_t *)indices->buf)[k];
        if (i < -n || i >= n)
            return GB_INVALID;
        entries->index[k] = (int)(i < 0 ? i + n : i);
        entries->value[k] = ((double *)values->buf)[k];
    }
    return GB_OK;
}

/* Reads a vector of length n: dense, or a tuple (indices, values). Always release the entries. */
static gb_status read_entries(Entries *entries, PyObject *vector, int n)
{
    entries->count = 0;
    entries->index = entries->short_index;
    entries->value = entries->short_value;

    bool pair = PyTuple_Check(vector) && PyTuple_GET_SIZE(vector) == 2;
    Py_buffer indices, values;
    if (!view_vector(pair ? PyTuple_GET_ITEM(vector, 1) : vector, "d", &values))
        return GB_INVALID;
    gb_status status = GB_INVALID;
    if (!pair) {
        status = copy_dense(entries, &values, n);
    } else if (view_vector(PyTuple_GET_ITEM(vector, 0), "ilq", &indices)) {
        status = copy_pair(entries, &indices, &values, n);
        PyBuffer_Release(&indices);
    }
    PyBuffer_Release(&values);
    return status;
}

/* A new array of count entries, float64 unless dtype is given, and the address of its data. */
static PyObject *new_array(int count, PyObject *dtype, void **data)
{
    PyObject *size = PyLong_FromLong(count);
    PyObject *array = size ? PyObject_CallFunctionObjArgs(empty, size, dtype, NULL) : NULL;
    Py_XDECREF(size);
    Py_buffer view;
    if (!array || PyObject_GetBuffer(array, &view, PyBUF_WRITABLE) < 0) {
        Py_XDECREF(array);
        return NULL;
    }
    *data = view.buf;
    PyBuffer_Release(&view);
    return array;
}

/* The non-zeros of x as a tuple (indices, values). Drops the zeros from its list. */
static PyObject *gather(gb_vector *x)
{
    int count = 0;
    for (int k = 0; k < x->count; k++) {
        int i = x->index[k];
        x->index[count] = i;
        count += x->value[i] != 0.0;
    }
    x->count = count;

    void *index, *value;
    PyObject *indices = new_array(count, intp, &index);
    PyObject *values = indices ? new_array(count, NULL, &value) : NULL;
    if (!values) {
        Py_XDECREF(indices);
        return NULL;
    }
    for (int k = 0; k < count; k++) {
        ((Py_ssize_t *)index)[k] = x->index[k];
        ((double *)value)[k] = x->value[x->index[k]];
    }
    PyObject *pair = PyTuple_Pack(2, indices, values);
    Py_DECREF(indices);
    Py_DECREF(values);
    return pair;
}

/* solve(factor, trans, x) -> status. Overwrites x, of shape (n,) or (n, k). */
static PyObject *solve(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
    (void)module, (void)count;
    gb_factor *factor = PyLong_AsVoidPtr(args[0]);
    gb_trans trans = (gb_trans)PyLong_AsLong(args[1]);
    Py_buffer x;
    if (!view_array(args[2], "d", &x))
        return PyLong_FromLong(GB_INVALID);

    int n = gb_get_stats(factor).n;
    Py_ssize_t columns = x.ndim == 1 ? 1 : x.shape[1];
    gb_status status = GB_INVALID;
    if (x.ndim <= 2 && x.shape[0] == n && columns <= INT_MAX) {
        PyThreadState *thread = PyEval_SaveThread();
        status = gb_solve(factor, trans, (int)columns, x.buf, n);
        PyEval_RestoreThread(thread);
    }
    PyBuffer_Release(&x);
    return PyLong_FromLong(status);
}

/* solve_sparse(factor, trans, b, work) -> (indices, values), or a status other than GB_OK.
 * work is a gb_vector, empty at first, which is enlarged as needed. */
static PyObject *solve_sparse(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
    (void)module, (void)count;
    gb_factor *factor = PyLong_AsVoidPtr(args[0]);
    gb_trans trans = (gb_trans)PyLong_AsLong(args[1]);
    gb_vector *x = PyLong_AsVoidPtr(args[3]);
    int n = gb_get_stats(factor).n;

    Entries b;
    gb_status status = read_entries(&b, args[2], n);
    if (status == GB_OK && (x->n < n || !x->value)) {
        int room = Py_MIN(Py_MAX(n, 2 * x->n), GB_MAX_ORDER);
        gb_vector_free(x);
        status = gb_vector_init(x, room);
    }
    if (status == GB_OK) {
        PyThreadState *thread = PyEval_SaveThread();
        status = gb_solve_sparse(factor, trans, b.count, b.index, b.value, x);
        PyEval_RestoreThread(thread);
    }
    release_entries(&b);
    return status == GB_OK ? gather(x) : PyLong_FromLong(status);
}

/* replace(factor, row, position, vector) -> status. Replaces a row if row is True, else a column. */
static PyObject *replace(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
    (void)module, (void)count;
    gb_factor *factor = PyLong_AsVoidPtr(args[0]);
    bool row = args[1] == Py_True;
    int n = gb_get_stats(factor).n;
    Py_ssize_t position = PyNumber_AsSsize_t(args[2], NULL);
    if (PyErr_Occurred() || PyBool_Check(args[2]) || position < -n || position >= n) {
        PyErr_Clear();
        return PyLong_FromLong(GB_INVALID);
    }
    int k = (int)(position < 0 ? position + n : position);

    Entries v;
    gb_status status = read_entries(&v, args[3], n);
    if (status == GB_OK) {
        PyThreadState *thread = PyEval_SaveThread();
        status = row ? gb_replace_row(factor, k, v.count, v.index, v.value)
                     : gb_replace_column(factor, k, v.count, v.index, v.value);
        PyEval_RestoreThread(thread);
    }
    release_entries(&v);
    return PyLong_FromLong(status);
}

/* extend(factor, column, row, corner) -> status. Adds the product of the vectors to the matrix if corner is
 * None, and appends them if it is a float. */
static PyObject *extend(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
    (void)module, (void)count;
    gb_factor *factor = PyLong_AsVoidPtr(args[0]);
    bool product = args[3] == Py_None;
    double corner = product ? 0.0 : PyFloat_AsDouble(args[3]);
    int n = gb_get_stats(factor).n;

    Entries u, v;
    gb_status first = read_entries(&u, args[1], n), second = read_entries(&v, args[2], n);
    gb_status status = first != GB_OK ? first : second;
    if (status == GB_OK) {
        PyThreadState *thread = PyEval_SaveThread();
        status = product ? gb_rank_one(factor, u.count, u.index, u.value, v.count, v.index, v.value)
                         : gb_append(factor, u.count, u.index, u.value, v.count, v.index, v.value, corner);
        PyEval_RestoreThread(thread);
    }
    release_entries(&u);
    release_entries(&v);
    return PyLong_FromLong(status);
}

static PyMethodDef functions[] = {
    {"raise_interruption", raise_interruption, METH_NOARGS, NULL},
    {"solve", (PyCFunction)(void (*)(void))solve, METH_FASTCALL, NULL},
    {"solve_sparse", (PyCFunction)(void (*)(void))solve_sparse, METH_FASTCALL, NULL},
    {"replace", (PyCFunction)(void (*)(void))replace, METH_FASTCALL, NULL},
    {"extend", (PyCFunction)(void (*)(void))extend, METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "glpkbasis._glue", .m_size = -1,
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__glue(void)
{
    PyObject *numpy = PyImport_ImportModule("numpy");
    bool found = numpy && (ndarray = PyObject_GetAttrString(numpy, "ndarray")) &&
                 (asarray = PyObject_GetAttrString(numpy, "asarray")) &&
                 (empty = PyObject_GetAttrString(numpy, "empty")) &&
                 (intp = PyObject_CallMethod(numpy, "dtype", "s", "intp"));
    Py_XDECREF(numpy);
    return found ? PyModule_Create(&definition) : NULL;
}
