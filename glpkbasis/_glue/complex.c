/* The files that depend on the type of the values, compiled for complex ones. */
#include "glue.h"

#include "../../csrc/complex/names.h"

#define gbi_py_calls gbi_z_py_calls
#define gbi_py_copy_columns gbi_z_py_copy_columns
#define gbi_py_gather gbi_z_py_gather
#define gbi_py_import_numpy gbi_z_py_import_numpy
#define gbi_py_read_entries gbi_z_py_read_entries
#define gbi_py_read_number gbi_z_py_read_number
#define gbi_py_release_entries gbi_z_py_release_entries
#define gbi_py_restore gbi_z_py_restore
#define gbi_py_view_matrix gbi_z_py_view_matrix

#include "arrays.c"
#include "calls.c"
#include "restore.c"
