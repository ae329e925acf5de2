/* Feeds compressed columns to GLPK's drivers, so that no Python code runs per column. */
#ifndef GBI_BFLIB_READER_H
#define GBI_BFLIB_READER_H

/* A gb_column_reader whose info is a gb_matrix. It writes nothing for a column longer than the order. */
int gbi_read_compressed(void *info, int j, int ind[], double val[]);

#endif
