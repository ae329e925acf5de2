/* Lets Ctrl-C, or any signal handler that raises, stop a factorization. */
#ifndef GBI_PY_INTERRUPT_H
#define GBI_PY_INTERRUPT_H

/* For gb_options.interrupt: runs Python's signal handlers, and asks to stop if one raises.
 * glue.raise_interruption() then raises that exception. */
int gbi_py_interrupt(void *context);

#endif
