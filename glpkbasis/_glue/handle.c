/* glue.Handle: a Lock for a gb_factor, and the solves and changes that take it. _handle.py completes it. */
#include "glue.h"

#include <structmember.h>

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
static PyObject *call(PyObject *self, Call which, const char *converter, PyObject *const *args,
                      Py_ssize_t count)
{
    Handle *h = (Handle *)self;
    if (!gbi_py_lock(&h->lock))
        return NULL;
    PyObject *result = NULL, *converted;
    Attempt *attempt = h->calls->attempt[which];
    int n = h->calls->order(h);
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
    return call(self, CALL_SOLVE, "convert_solve", args, count);
}

static PyObject *solve_sparse(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return call(self, CALL_SOLVE_SPARSE, "convert_solve_sparse", args, count);
}

static PyObject *replace(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return call(self, CALL_REPLACE, "convert_replace", args, count);
}

static PyObject *extend(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return call(self, CALL_EXTEND, "convert_extend", args, count);
}

static PyObject *take(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return call(self, CALL_TAKE, NULL, args, count);
}

/* (name, address, is_complex): the address is that of a gb_factor or gb_z_factor that outlives its use here.
 */
static int initialize(PyObject *self, PyObject *args, PyObject *keywords)
{
    (void)keywords;
    Handle *h = (Handle *)self;
    PyObject *name;
    unsigned long long address;
    int is_complex;
    if (!PyArg_ParseTuple(args, "UKp", &name, &address, &is_complex))
        return -1;
    if (h->calls)
        h->calls->forget_solution(h);
    h->calls = is_complex ? &gbi_z_py_calls : &gbi_py_calls;
    Py_XSETREF(h->lock.name, Py_NewRef(name));
    h->factor = (void *)(uintptr_t)address;
    return 0;
}

static void deallocate(PyObject *self)
{
    Handle *h = (Handle *)self;
    if (h->calls)
        h->calls->forget_solution(h);
    Py_XDECREF(h->repaired);
    Py_XDECREF(h->scopes);
    gbi_py_lock_type.tp_dealloc(self);
}

static PyMethodDef methods[] = {
    {"solve", (PyCFunction)(void (*)(void))solve, METH_FASTCALL, NULL},
    {"solve_sparse", (PyCFunction)(void (*)(void))solve_sparse, METH_FASTCALL, NULL},
    {"replace", (PyCFunction)(void (*)(void))replace, METH_FASTCALL, NULL},
    {"extend", (PyCFunction)(void (*)(void))extend, METH_FASTCALL, NULL},
    {"take", (PyCFunction)(void (*)(void))take, METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef members[] = {
    {"repaired", T_OBJECT_EX, offsetof(Handle, repaired), 0, NULL},
    {"blocks", T_INT, offsetof(Handle, lock.blocks), READONLY, NULL},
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
    if (gbi_py_calls.import_numpy() < 0 || gbi_z_py_calls.import_numpy() < 0 || gbi_py_watch_forks() < 0)
        return NULL;
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &gbi_py_lock_type) < 0 ||
                   PyModule_AddType(module, &gbi_py_handle_type) < 0 ||
                   PyModule_AddType(module, &gbi_py_block_type) < 0))
        Py_CLEAR(module);
    return module;
}
