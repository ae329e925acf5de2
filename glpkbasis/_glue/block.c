/* glue.Block(handle, is_batch): the `with` block of a trial or a batch, which keeps the handle's lock
 * throughout. It is in C so that no signal can come between taking the lock and entering the block. */
#include "glue.h"

typedef struct {
    PyObject ob_base;
    Handle *handle;
    int is_batch;
} Block;

/* Gives the lock back, and has the handle raise what a failure means. */
static PyObject *conclude(Handle *h, gb_status status)
{
    PyObject *result =
        status == GB_OK ? Py_NewRef(Py_None) : PyObject_CallMethod((PyObject *)h, "check", "i", (int)status);
    gbi_py_unlock(&h->lock);
    return result;
}

static PyObject *enter(PyObject *self, PyObject *unused)
{
    (void)unused;
    Handle *h = ((Block *)self)->handle;
    if (!gbi_py_lock(&h->lock))
        return NULL;
    PyObject *scopes =
        Py_BuildValue("NOO", PyLong_FromVoidPtr(self), h->repaired, h->scopes ? h->scopes : Py_None);
    if (!scopes) {
        gbi_py_unlock(&h->lock);
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    gb_status status = h->calls->begin_scope(h, ((Block *)self)->is_batch);
    PyEval_RestoreThread(thread);
    if (status == GB_OK) {
        Py_XSETREF(h->scopes, scopes);
        h->lock.blocks++;
    } else {
        Py_DECREF(scopes);
    }
    return conclude(h, status);
}

/* (type, exception, traceback) */
static PyObject *leave(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    Handle *h = ((Block *)self)->handle;
    if (h->lock.blocks == 0 || h->lock.holder != PyThread_get_thread_ident() ||
        PyLong_AsVoidPtr(PyTuple_GET_ITEM(h->scopes, 0)) != self) {
        PyErr_SetString(PyExc_RuntimeError,
                        "trials and batches must end in the thread that began them, the innermost first");
        return NULL;
    }
    if (!gbi_py_lock(&h->lock))
        return NULL;
    bool commits = ((Block *)self)->is_batch && count > 0 && args[0] == Py_None;
    PyThreadState *thread = PyEval_SaveThread();
    gb_status status = h->calls->end_scope(h, commits);
    PyEval_RestoreThread(thread);
    if (!commits || status != GB_OK)
        Py_SETREF(h->repaired, Py_NewRef(PyTuple_GET_ITEM(h->scopes, 1)));
    Py_SETREF(h->scopes, Py_NewRef(PyTuple_GET_ITEM(h->scopes, 2)));
    h->lock.blocks--;
    return conclude(h, status);
}

static PyObject *create(PyTypeObject *type, PyObject *args, PyObject *keywords)
{
    (void)keywords;
    PyObject *handle;
    int is_batch;
    if (!PyArg_ParseTuple(args, "O!p", &gbi_py_handle_type, &handle, &is_batch))
        return NULL;
    Block *block = (Block *)type->tp_alloc(type, 0);
    if (block) {
        block->handle = (Handle *)Py_NewRef(handle);
        block->is_batch = is_batch;
    }
    return (PyObject *)block;
}

static void deallocate(PyObject *self)
{
    Py_XDECREF(((Block *)self)->handle);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {
    {"__enter__", enter, METH_NOARGS, NULL},
    {"__exit__", (PyCFunction)(void (*)(void))leave, METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject gbi_py_block_type = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "glpkbasis._glue.Block",
    .tp_basicsize = sizeof(Block),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = create,
    .tp_dealloc = deallocate,
    .tp_methods = methods,
};
