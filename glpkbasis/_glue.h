/* The part of _glue.c that is reached through cffi. */
#ifndef GLPKBASIS_GLUE_H
#define GLPKBASIS_GLUE_H

/* For gb_options.interrupt: runs Python's signal handlers, and asks to stop if one raises.
 * glue.raise_interruption() then raises that exception. */
int gbi_py_interrupt(void *context);

#endif
