#include "glue.h"

#include <time.h>

#include "interrupt.h"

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

PyObject *gbi_py_raise_interruption(PyObject *module, PyObject *unused)
{
    (void)module, (void)unused;
    if (!interruption[0])
        return PyErr_Format(PyExc_KeyboardInterrupt, "the factorization was interrupted");
    PyErr_Restore(interruption[0], interruption[1], interruption[2]);
    interruption[0] = interruption[1] = interruption[2] = NULL;
    return NULL;
}
