/* glue.Handle: a Lock for a gb_factor, and the solves and changes that take it. _handle.py completes it. */
#include "glue.h"

#include <structmember.h>

/* As in SciPy, either case will do, and "H" is "T" for a real matrix. */
static bool read_trans(PyObject *text, gb_trans *trans)
{
    if (!PyUnicode_Check(text) || PyUnicode_GetLength(text) != 1)
        return false;
    Py_UCS4 letter = PyUnicode_ReadChar(text, 0) | ('a' - 'A');
    *trans = letter == 'n' ? GB_NOTRANS : GB_TRANS;
    return letter == 'n' || letter == 't' || letter == 'h';
}

static bool read_position(PyObject *number, int n, int *position)
{
    Py_ssize_t k = PyNumber_AsSsize_t(number, NULL);
    if (k == -1 && PyErr_Occurred()) {
        PyErr_Clear();
        return false;
    }
    if (PyBool_Check(number) || k < -n || k >= n)
        return false;
    *position = (int)(k < 0 ? k + n : k);
    return true;
}

/* One attempt at a call, on a matrix of order n. It may leave a new reference in *result. */
typedef gb_status Attempt(Handle *h, int n, PyObject *const *args, PyObject **result);

/* (b, trans, out) */
static gb_status attempt_solve(Handle *h, int n, PyObject *const *args, PyObject **result)
{
    gb_trans trans;
    int columns;
    double *x;
    if (!read_trans(args[1], &trans))
        return GB_INVALID;
    gb_status status = gbi_py_copy_columns(args[0], args[2], n, result, &columns, &x);
    if (status == GB_OK) {
        PyThreadState *thread = PyEval_SaveThread();
        status = gb_solve(h->factor, trans, columns, x, n);
        PyEval_RestoreThread(thread);
    }
    return status;
}

/* (b, trans) */
static gb_status attempt_solve_sparse(Handle *h, int n, PyObject *const *args, PyObject **result)
{
    gb_trans trans;
    if (!read_trans(args[1], &trans))
        return GB_INVALID;
    Entries b;
    gb_vector *x = &h->solution;
    gb_status status = gbi_py_read_entries(&b, args[0], n);
    if (status == GB_OK && (x->n < n || !x->value)) {
        int room = Py_MIN(Py_MAX(n, 2 * x->n), GB_MAX_ORDER);
        gb_vector_free(x);
        status = gb_vector_init(x, room);
    }
    if (status == GB_OK) {
        PyThreadState *thread = PyEval_SaveThread();
        status = gb_solve_sparse(h->factor, trans, b.count, b.index, b.value, x);
        PyEval_RestoreThread(thread);
    }
    gbi_py_release_entries(&b);
    if (status == GB_OK && !(*result = gbi_py_gather(x)))
        return GB_NO_MEMORY;
    return status;
}

/* (position, vector, row): replaces a row if row is True, else a column. */
static gb_status attempt_replace(Handle *h, int n, PyObject *const *args, PyObject **result)
{
    (void)result;
    int k;
    if (!read_position(args[0], n, &k))
        return GB_INVALID;
    Entries v;
    gb_status status = gbi_py_read_entries(&v, args[1], n);
    if (status == GB_OK) {
        bool row = args[2] == Py_True;
        PyThreadState *thread = PyEval_SaveThread();
        status = (row ? gb_replace_row : gb_replace_column)(h->factor, k, v.count, v.index, v.value);
        PyEval_RestoreThread(thread);
    }
    gbi_py_release_entries(&v);
    return status;
}

/* (u, v, corner): adds the product of the vectors if corner is None, and appends them if it is a float. */
static gb_status attempt_extend(Handle *h, int n, PyObject *const *args, PyObject **result)
{
    (void)result;
    bool product = args[2] == Py_None;
    double corner = product ? 0.0 : PyFloat_AsDouble(args[2]);
    Entries u, v;
    gb_status first = gbi_py_read_entries(&u, args[0], n), second = gbi_py_read_entries(&v, args[1], n);
    gb_status status = first != GB_OK ? first : second;
    if (status == GB_OK) {
        PyThreadState *thread = PyEval_SaveThread();
        status = product ? gb_rank_one(h->factor, u.count, u.index, u.value, v.count, v.index, v.value)
                         : gb_append(h->factor, u.count, u.index, u.value, v.count, v.index, v.value, corner);
        PyEval_RestoreThread(thread);
    }
    gbi_py_release_entries(&u);
    gbi_py_release_entries(&v);
    return status;
}

/* The tuple that the named method makes of the arguments. */
static PyObject *convert(PyObject *self, const char *converter, PyObject *const *args, Py_ssize_t count)
{
    PyObject *method = PyObject_GetAttrString(self, converter);
    PyObject *converted = method ? PyObject_Vectorcall(method, args, (size_t)count, NULL) : NULL;
    Py_XDECREF(method);
    return converted;
}

/* Makes the attempt under the lock, again with converted arguments if they were refused, and has the method
 * `check` raise what a failure means. */
static PyObject *call(PyObject *self, Attempt *attempt, const char *converter, PyObject *const *args,
                      Py_ssize_t count)
{
    Handle *h = (Handle *)self;
    if (!gbi_py_lock(&h->lock))
        return NULL;
    PyObject *result = NULL, *converted;
    int n = gb_get_stats(h->factor).n;
    gb_status status = attempt(h, n, args, &result);
    if (status == GB_INVALID && (converted = convert(self, converter, args, count))) {
        Py_CLEAR(result);
        status = attempt(h, n, PySequence_Fast_ITEMS(converted), &result);
        Py_DECREF(converted);
    }
    if (status != GB_OK) {
        Py_CLEAR(result);
        if (!PyErr_Occurred())
            result = PyObject_CallMethod(self, "check", "i", (int)status);
    } else if (!result) {
        result = Py_NewRef(Py_None);
    }
    gbi_py_unlock(&h->lock);
    return result;
}

static PyObject *solve(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return call(self, attempt_solve, "convert_solve", args, count);
}

static PyObject *solve_sparse(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return call(self, attempt_solve_sparse, "convert_solve_sparse", args, count);
}

static PyObject *replace(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return call(self, attempt_replace, "convert_replace", args, count);
}

static PyObject *extend(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return call(self, attempt_extend, "convert_extend", args, count);
}

/* (name, address): the address is that of a gb_factor that outlives the handle. */
static int initialize(PyObject *self, PyObject *args, PyObject *keywords)
{
    (void)keywords;
    Handle *h = (Handle *)self;
    PyObject *name;
    unsigned long long address;
    if (!PyArg_ParseTuple(args, "UK", &name, &address))
        return -1;
    Py_XSETREF(h->lock.name, Py_NewRef(name));
    h->factor = (gb_factor *)(uintptr_t)address;
    return 0;
}

static void deallocate(PyObject *self)
{
    Handle *h = (Handle *)self;
    gb_vector_free(&h->solution);
    Py_XDECREF(h->repaired);
    Py_XDECREF(h->scopes);
    gbi_py_lock_type.tp_dealloc(self);
}

static PyMethodDef methods[] = {
    {"solve", (PyCFunction)(void (*)(void))solve, METH_FASTCALL, NULL},
    {"solve_sparse", (PyCFunction)(void (*)(void))solve_sparse, METH_FASTCALL, NULL},
    {"replace", (PyCFunction)(void (*)(void))replace, METH_FASTCALL, NULL},
    {"extend", (PyCFunction)(void (*)(void))extend, METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef members[] = {
    {"repaired", T_OBJECT_EX, offsetof(Handle, repaired), 0, NULL},
    {NULL, 0, 0, 0, NULL},
};

PyTypeObject gbi_py_handle_type = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "glpkbasis._glue.Handle",
    .tp_basicsize = sizeof(Handle),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .tp_base = &gbi_py_lock_type,
    .tp_init = initialize,
    .tp_dealloc = deallocate,
    .tp_methods = methods,
    .tp_members = members,
};

static PyMethodDef functions[] = {
    {"raise_interruption", gbi_py_raise_interruption, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "glpkbasis._glue", .m_size = -1,
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__glue(void)
{
    if (gbi_py_import_numpy() < 0 || gbi_py_watch_forks() < 0)
        return NULL;
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &gbi_py_lock_type) < 0 ||
                   PyModule_AddType(module, &gbi_py_handle_type) < 0 ||
                   PyModule_AddType(module, &gbi_py_block_type) < 0))
        Py_CLEAR(module);
    return module;
}
