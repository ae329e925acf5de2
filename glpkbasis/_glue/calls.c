/* The calls of a Handle on its gb_factor. */
#include "arrays.h"

/* As in SciPy, either case will do. */
static bool read_trans(PyObject *text, gb_trans *trans)
{
    if (!PyUnicode_Check(text) || PyUnicode_GetLength(text) != 1)
        return false;
    Py_UCS4 letter = PyUnicode_ReadChar(text, 0) | ('a' - 'A');
    *trans = letter == 'n' ? GB_NOTRANS : letter == 't' ? GB_TRANS : GB_CONJ_TRANS;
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

/* (b, trans, out) */
static gb_status attempt_solve(Handle *h, int n, PyObject *const *args, PyObject **result)
{
    gb_trans trans;
    int columns;
    Scalar *x;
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
    if (!h->solution && !(h->solution = PyMem_Calloc(1, sizeof(gb_vector))))
        return GB_NO_MEMORY;
    Entries b;
    gb_vector *x = h->solution;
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

/* (u, v, corner): adds the product of the vectors if corner is None, and appends them if it is a number. */
static gb_status attempt_extend(Handle *h, int n, PyObject *const *args, PyObject **result)
{
    (void)result;
    bool product = args[2] == Py_None;
    Scalar corner = 0.0;
    if (!product && !gbi_py_read_number(args[2], &corner))
        return GB_INVALID;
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

/* (indptr, indices, data) of a square matrix in compressed columns. The result tells whether it was taken. */
static gb_status attempt_take(Handle *h, int n, PyObject *const *args, PyObject **result)
{
    (void)n;
    Compressed a;
    gb_status status = GB_INVALID;
    if (gbi_py_view_matrix(args, &a)) {
        PyThreadState *thread = PyEval_SaveThread();
        status = gb_set_matrix(h->factor, a.n, a.start, a.index, a.value);
        PyEval_RestoreThread(thread);
    }
    *result = PyBool_FromLong(status == GB_OK);
    return status == GB_INVALID ? GB_OK : status;
}

static int order(Handle *h)
{
    return gb_get_stats(h->factor).n;
}

static gb_status begin_scope(Handle *h, bool is_batch)
{
    return (is_batch ? gb_begin_batch : gb_begin_trial)(h->factor);
}

static gb_status end_scope(Handle *h, bool commits)
{
    return (commits ? gb_commit : gb_rollback)(h->factor);
}

static void forget_solution(Handle *h)
{
    gb_vector_free(h->solution);
    PyMem_Free(h->solution);
    h->solution = NULL;
}

const Calls gbi_py_calls = {
    {attempt_solve, attempt_solve_sparse, attempt_replace, attempt_extend, attempt_take},
    order,
    begin_scope,
    end_scope,
    forget_solution,
    gbi_py_import_numpy};
