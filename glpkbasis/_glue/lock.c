#include "lock.h"

#include <pthread.h>

unsigned long gbi_py_generation;

/* The thread that made the last fork, and the generation from which on it has made them all. Its number
 * alone would not tell it from a lost thread, because a child gives those numbers to new threads. */
static unsigned long survivor, survivor_since;

/* Runs inside fork, so before any Python code of the child, and maybe without the GIL. */
static void count_fork(void)
{
    unsigned long thread = PyThread_get_thread_ident();
    if (thread != survivor) {
        survivor = thread;
        survivor_since = gbi_py_generation;
    }
    gbi_py_generation++;
}

int gbi_py_watch_forks(void)
{
    static bool watching;
    if (!watching && pthread_atfork(NULL, NULL, count_fork) != 0) {
        PyErr_NoMemory();
        return -1;
    }
    watching = true;
    return 0;
}

/* Forgets the threads that waited in an earlier generation, and finds out whether the holder is still there.
 */
static void catch_up(Lock *lock)
{
    if (lock->users == 0 || lock->generation == gbi_py_generation)
        return;
    if (lock->holder && (lock->holder != survivor || lock->generation < survivor_since))
        lock->abandoned = true;
    lock->users = lock->holder != 0;
    lock->generation = gbi_py_generation;
    lock->gate = NULL; /* a lost thread may have been inside it, so it is not safe even to free */
}

static bool make_gate(Lock *lock)
{
    if (!(lock->gate = PyThread_allocate_lock())) {
        PyErr_NoMemory();
        return false;
    }
    PyThread_acquire_lock(lock->gate, NOWAIT_LOCK);
    return true;
}

/* False with an exception. */
static bool wait_at_gate(Lock *lock)
{
    unsigned long generation = gbi_py_generation;
    PyThread_type_lock gate = lock->gate;
    bool raised = false;
    lock->users++;
    while (!raised) {
        PyThreadState *thread = PyEval_SaveThread();
        PyLockStatus status = PyThread_acquire_lock_timed(gate, -1, true);
        PyEval_RestoreThread(thread);
        if (status == PY_LOCK_ACQUIRED) {
            lock->holder = PyThread_get_thread_ident();
            return true;
        }
        raised = PyErr_CheckSignals() < 0;
        if (generation != gbi_py_generation) /* a signal handler forked, and the child has no queue */
            return !raised && gbi_py_lock(lock);
    }

    /* The gate may have opened meanwhile, for this thread alone. */
    if (PyThread_acquire_lock(gate, NOWAIT_LOCK))
        gbi_py_unlock(lock);
    else
        lock->users--;
    return false;
}

bool gbi_py_lock_contended(Lock *lock)
{
    catch_up(lock);
    if (lock->users == 0)
        return gbi_py_lock(lock);
    if (lock->abandoned) {
        PyErr_Format(
            PyExc_RuntimeError,
            "the %S cannot be used in this process, which was forked while another thread was in "
            "the middle of a call, trial or batch on it; fork between those, or start processes with 'spawn'",
            lock->name);
        return false;
    }
    if (lock->holder == PyThread_get_thread_ident() && lock->between_calls) {
        lock->between_calls = false;
        return true;
    }
    if (lock->holder == PyThread_get_thread_ident()) {
        PyErr_Format(PyExc_RuntimeError,
                     "the %S is in the middle of another call, and cannot be used from inside one of its "
                     "own calls",
                     lock->name);
        return false;
    }
    return (lock->gate || make_gate(lock)) && wait_at_gate(lock);
}

void gbi_py_unlock_contended(Lock *lock)
{
    catch_up(lock);
    lock->holder = 0;
    if (--lock->users > 0)
        PyThread_release_lock(lock->gate);
}

static PyObject *enter(PyObject *self, PyObject *unused)
{
    (void)unused;
    return gbi_py_lock((Lock *)self) ? Py_NewRef(self) : NULL;
}

static PyObject *leave(PyObject *self, PyObject *exception)
{
    (void)exception;
    gbi_py_unlock((Lock *)self);
    Py_RETURN_NONE;
}

/* (name) */
static int initialize(PyObject *self, PyObject *args, PyObject *keywords)
{
    (void)keywords;
    PyObject *name;
    if (!PyArg_ParseTuple(args, "U", &name))
        return -1;
    Py_XSETREF(((Lock *)self)->name, Py_NewRef(name));
    return 0;
}

static void deallocate(PyObject *self)
{
    Lock *lock = (Lock *)self;
    catch_up(lock);
    if (lock->gate) {
        PyThread_release_lock(lock->gate);
        PyThread_free_lock(lock->gate);
    }
    Py_XDECREF(lock->name);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {
    {"__enter__", enter, METH_NOARGS, NULL},
    {"__exit__", leave, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject gbi_py_lock_type = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "glpkbasis._glue.Lock",
    .tp_basicsize = sizeof(Lock),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .tp_new = PyType_GenericNew,
    .tp_init = initialize,
    .tp_dealloc = deallocate,
    .tp_methods = methods,
};
