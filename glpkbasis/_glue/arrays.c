#include "arrays.h"

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <numpy/arrayobject.h>

enum { SCALAR_TYPE = sizeof(Scalar) == sizeof(double) ? NPY_DOUBLE : NPY_CDOUBLE };

bool gbi_py_read_number(PyObject *number, Scalar *value)
{
    if (!PyFloat_Check(number) && !((int)SCALAR_TYPE == NPY_CDOUBLE && PyComplex_Check(number)))
        return false;
    double parts[] = {PyComplex_RealAsDouble(number),
                      PyFloat_Check(number) ? 0.0 : PyComplex_ImagAsDouble(number)};
    memcpy(value, parts, sizeof *value);
    return true;
}

int gbi_py_import_numpy(void)
{
    import_array1(-1);
    return 0;
}

static bool is_clean(PyObject *array)
{
    return PyArray_CheckExact(array) && PyArray_ISCARRAY_RO((PyArrayObject *)array) &&
           PyArray_NDIM((PyArrayObject *)array) == 1;
}

bool gbi_py_view_matrix(PyObject *const *arrays, Compressed *a)
{
    PyArrayObject *start = (PyArrayObject *)arrays[0], *index = (PyArrayObject *)arrays[1],
                  *value = (PyArrayObject *)arrays[2];
    if (!is_clean(arrays[0]) || !is_clean(arrays[1]) || !is_clean(arrays[2]) ||
        PyArray_TYPE(start) != NPY_INT32 || PyArray_TYPE(index) != NPY_INT32 ||
        PyArray_TYPE(value) != SCALAR_TYPE)
        return false;
    npy_intp n = PyArray_DIM(start, 0) - 1, count = PyArray_DIM(value, 0);
    *a = (Compressed){(int)n, PyArray_DATA(start), PyArray_DATA(index), PyArray_DATA(value)};
    return n >= 0 && n <= GB_MAX_ORDER && a->start[0] == 0 && a->start[n] == count &&
           PyArray_DIM(index, 0) == count;
}

/* A new reference to the clean one-dimensional array that an array or a list is, or else NULL. */
static PyArrayObject *clean_vector(PyObject *vector)
{
    PyObject *array = PyList_CheckExact(vector) ? PyArray_FROM_O(vector) : Py_NewRef(vector);
    if (!array)
        PyErr_Clear();
    else if (!is_clean(array))
        Py_CLEAR(array);
    return (PyArrayObject *)array;
}

static gb_status reserve_entries(Entries *entries, Py_ssize_t count)
{
    if (count <= SHORT_VECTOR)
        return GB_OK;
    if (count > GB_MAX_NONZEROS)
        return GB_TOO_LARGE;
    Scalar *block = PyMem_Malloc((size_t)count * (sizeof(Scalar) + sizeof(int)));
    if (!block)
        return GB_NO_MEMORY;
    entries->value = block;
    entries->index = (int *)(block + count);
    return GB_OK;
}

void gbi_py_release_entries(Entries *entries)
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
    const Scalar *dense = PyArray_DATA(values);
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
    const Scalar *value = PyArray_DATA(values);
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

gb_status gbi_py_read_entries(Entries *entries, PyObject *vector, int n)
{
    entries->count = 0;
    entries->index = entries->short_index;
    entries->value = entries->short_value;

    bool pair = PyTuple_Check(vector) && PyTuple_GET_SIZE(vector) == 2;
    PyArrayObject *indices = pair ? clean_vector(PyTuple_GET_ITEM(vector, 0)) : NULL;
    PyArrayObject *values = clean_vector(pair ? PyTuple_GET_ITEM(vector, 1) : vector);
    gb_status status = GB_INVALID;
    if (values && PyArray_TYPE(values) == SCALAR_TYPE && (indices || !pair))
        status = pair ? copy_pair(entries, indices, values, n) : copy_dense(entries, values, n);
    Py_XDECREF(indices);
    Py_XDECREF(values);
    return status;
}

gb_status gbi_py_copy_columns(PyObject *array, PyObject *out, int n, PyObject **copy, int *columns,
                              Scalar **data)
{
    PyArrayObject *b = (PyArrayObject *)array;
    if (!PyArray_CheckExact(array) || PyArray_TYPE(b) != SCALAR_TYPE || PyArray_ISBYTESWAPPED(b) ||
        PyArray_NDIM(b) < 1 || PyArray_NDIM(b) > 2 || PyArray_DIM(b, 0) != n)
        return GB_INVALID;
    npy_intp size = PyArray_SIZE(b);
    if (size > GB_MAX_NONZEROS)
        return GB_INVALID;
    PyArrayObject *x = (PyArrayObject *)out;
    if (out != Py_None && !(PyArray_CheckExact(out) && PyArray_TYPE(x) == SCALAR_TYPE &&
                            PyArray_ISFARRAY(x) && PyArray_SAMESHAPE(b, x)))
        return GB_INVALID;
    if (!(*copy = out == Py_None ? PyArray_NewCopy(b, NPY_FORTRANORDER) : Py_NewRef(out)) ||
        (out != Py_None && out != array && PyArray_CopyInto(x, b) < 0))
        return GB_NO_MEMORY;
    *columns = n > 0 ? (int)(size / n) : 0;
    *data = PyArray_DATA((PyArrayObject *)*copy);
    return GB_OK;
}

PyObject *gbi_py_gather(gb_vector *x)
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
    PyObject *values = indices ? PyArray_SimpleNew(1, &size, SCALAR_TYPE) : NULL;
    PyObject *pair = values ? PyTuple_Pack(2, indices, values) : NULL;
    if (pair) {
        npy_intp *index = PyArray_DATA((PyArrayObject *)indices);
        Scalar *value = PyArray_DATA((PyArrayObject *)values);
        for (int k = 0; k < count; k++) {
            index[k] = x->index[k];
            value[k] = x->value[x->index[k]];
        }
    }
    Py_XDECREF(indices);
    Py_XDECREF(values);
    return pair;
}
