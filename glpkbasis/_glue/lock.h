/* glue.Lock: makes threads take turns at an object, and refuses where a wait would never end: in the thread
 * that holds it, and in a process forked while another thread held it.
 *
 * A fork ends the other threads without releasing their references. So an object that one of them left half
 * changed is never freed in the child, provided that whoever holds a lock refers to what it guards. */
#ifndef GBI_PY_LOCK_H
#define GBI_PY_LOCK_H

#include <Python.h>

#include <stdbool.h>

/* The GIL guards the fields, so a lock that nobody contends costs no system call and no atomic operation. */
typedef struct {
    PyObject ob_base;
    int users;                /* threads that hold the lock or wait for it */
    int blocks;               /* `with` blocks for which the holder keeps it between its calls */
    bool between_calls;       /* in one of those */
    bool abandoned;           /* a fork left its holder behind, who stays a user for good */
    unsigned long holder;     /* 0 if there is none */
    unsigned long generation; /* of the process whose threads are the users */
    PyThread_type_lock gate; /* made at the first wait; open only while the lock passes to a waiting thread */
    PyObject *name;          /* of what it guards, for messages */
} Lock;

extern PyTypeObject gbi_py_lock_type;
/* The number of forks that lead to this process. */
extern unsigned long gbi_py_generation;

/* Negative, with an exception, on failure. */
int gbi_py_watch_forks(void);
bool gbi_py_lock_contended(Lock *lock);
void gbi_py_unlock_contended(Lock *lock);

/* False with an exception. */
static inline bool gbi_py_lock(Lock *lock)
{
    if (lock->users > 0)
        return gbi_py_lock_contended(lock);
    lock->users = 1;
    lock->holder = PyThread_get_thread_ident();
    lock->generation = gbi_py_generation;
    return true;
}

static inline void gbi_py_unlock(Lock *lock)
{
    if (lock->blocks > 0) {
        lock->between_calls = true;
    } else if (lock->users > 1) {
        gbi_py_unlock_contended(lock);
    } else {
        lock->users = 0;
        lock->holder = 0;
    }
}

#endif
