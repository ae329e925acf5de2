/* The module glpkbasis._glue: the calls so short that marshalling through cffi would outweigh them.
 *
 * Each takes C structures by address, and only clean arrays: plain, aligned, contiguous ndarrays of float64,
 * int32 or int64. It answers anything else with GB_INVALID, upon which the caller converts its arguments, or
 * finds what is wrong with them. The caller holds the handle's lock. */
#include <Python.h>

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <numpy/arrayobject.h>

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#include "_glue.h"
#include "glpkbasis.h"

/* Too short for a person to notice, and long against the 5 ms that a wait for the GIL can take. */
static const double SIGNAL_POLL_SECONDS = 0.1;

static PyObject *interruption[3]; /* only the main thread runs signal handlers */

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

static bool is_clean(PyObject *array)
{
    return PyArray_CheckExact(array) && PyArray_ISFARRAY_RO((PyArrayObject *)array);
}

/* A new reference to the clean one-dimensional array that an array or a list is, or else NULL. */
static PyArrayObject *clean_vector(PyObject *vector)
{
    PyObject *array = PyList_CheckExact(vector) ? PyArray_FROM_O(vector) : Py_NewRef(vector);
    if (!array)
        PyErr_Clear();
    else if (!is_clean(array) || PyArray_NDIM((PyArrayObject *)array) != 1)
        Py_CLEAR(array);
    return (PyArrayObject *)array;
}

/* As in SciPy, either case will do, and "H" is "T" for a real matrix. */
static bool read_trans(PyObject *text, gb_trans *trans)
{
    if (!PyUnicode_Check(text) || PyUnicode_GetLength(text) != 1)
        return false;
    Py_UCS4 letter = PyUnicode_ReadChar(text, 0) | ('a' - 'A');
    *trans = letter == 'n' ? GB_NOTRANS : GB_TRANS;
    return letter == 'n' || letter == 't' || letter == 'h';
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

static gb_status copy_dense(Entries *entries, PyArrayObject *values, int n)
{
    if (PyArray_DIM(values, 0) != n)
        return GB_INVALID;
    gb_status status = reserve_entries(entries, n);
    if (status != GB_OK)
        return status;
    const double *dense = PyArray_DATA(values);
    int count = 0;
    for (int i = 0; i < n; i++)
        if (dense[i] != 0.0) {
            entries->index[count] = i;
            entries->value[count++] = dense[i];
        }
    entries->count = count;
    return GB_OK;
}

static gb_status copy_pair(Entries *entries, PyArrayObject *indices, PyArrayObject *values, int n)
{
    npy_intp count = PyArray_DIM(values, 0);
    int type = PyArray_TYPE(indices);
    bool narrow = type == NPY_INT32;
    if (!(narrow || type == NPY_INT64) || PyArray_DIM(indices, 0) != count)
        return GB_INVALID;
    gb_status status = reserve_entries(entries, count);
    if (status != GB_OK)
        return status;
    const void *index = PyArray_DATA(indices);
    const double *value = PyArray_DATA(values);
    for (int k = 0; k < count; k++) {
        int64_t i = narrow ? ((const int32_t *)index)[k] : ((const int64_t *)index)[k];
        if (i < -n || i >= n)
            return GB_INVALID;
        entries->index[k] = (int)(i < 0 ? i + n : i);
        entries->value[k] = value[k];
    }
    entries->count = (int)count;
    return GB_OK;
}

/* Reads a vector of length n: dense, or a tuple (indices, values). Always release the entries. */
static gb_status read_entries(Entries *entries, PyObject *vector, int n)
{
    entries->count = 0;
    entries->index = entries->short_index;
    entries->value = entries->short_value;

    bool pair = PyTuple_Check(vector) && PyTuple_GET_SIZE(vector) == 2;
    PyArrayObject *indices = pair ? clean_vector(PyTuple_GET_ITEM(vector, 0)) : NULL;
    PyArrayObject *values = clean_vector(pair ? PyTuple_GET_ITEM(vector, 1) : vector);
    gb_status status = GB_INVALID;
    if (values && PyArray_TYPE(values) == NPY_DOUBLE && (indices || !pair))
        status = pair ? copy_pair(entries, indices, values, n) : copy_dense(entries, values, n);
    Py_XDECREF(indices);
    Py_XDECREF(values);
    return status;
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

    npy_intp size = count;
    PyObject *indices = PyArray_SimpleNew(1, &size, NPY_INTP);
    PyObject *values = indices ? PyArray_SimpleNew(1, &size, NPY_DOUBLE) : NULL;
    PyObject *pair = values ? PyTuple_Pack(2, indices, values) : NULL;
    if (pair) {
        npy_intp *index = PyArray_DATA((PyArrayObject *)indices);
        double *value = PyArray_DATA((PyArrayObject *)values);
        for (int k = 0; k < count; k++) {
            index[k] = x->index[k];
            value[k] = x->value[x->index[k]];
        }
    }
    Py_XDECREF(indices);
    Py_XDECREF(values);
    return pair;
}

/* solve(factor, trans, x) -> status. Overwrites x, of shape (n,) or (n, k), with k in the range of int. */
static PyObject *solve(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
    (void)module, (void)count;
    gb_factor *factor = PyLong_AsVoidPtr(args[0]);
    gb_trans trans;
    PyArrayObject *x = (PyArrayObject *)args[2];
    int n = gb_get_stats(factor).n;
    if (!read_trans(args[1], &trans) || !is_clean(args[2]) || PyArray_TYPE(x) != NPY_DOUBLE ||
        PyArray_NDIM(x) < 1 || PyArray_NDIM(x) > 2 || PyArray_DIM(x, 0) != n)
        return PyLong_FromLong(GB_INVALID);
    int columns = n > 0 ? (int)(PyArray_SIZE(x) / n) : 0;

    PyThreadState *thread = PyEval_SaveThread();
    gb_status status = gb_solve(factor, trans, columns, PyArray_DATA(x), n);
    PyEval_RestoreThread(thread);
    return PyLong_FromLong(status);
}

/* solve_sparse(factor, trans, b, work) -> (indices, values), or a status other than GB_OK.
 * work is a gb_vector, empty at first, which is enlarged as needed. */
static PyObject *solve_sparse(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
    (void)module, (void)count;
    gb_factor *factor = PyLong_AsVoidPtr(args[0]);
    gb_trans trans;
    if (!read_trans(args[1], &trans))
        return PyLong_FromLong(GB_INVALID);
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
    import_array();
    return PyModule_Create(&definition);
}
