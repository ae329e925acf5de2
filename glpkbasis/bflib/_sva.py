"""The sparse vector area."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import INT_MAX, Floats, Ints, lib
from ._marshal import checked, entries, integer, position, sparse_vector
from ._structure import Field, IntArray, Owner, Structure


def _vector(sva: Any, k: int) -> tuple[Ints, Floats]:
    start, count = sva.ptr[k], sva.len[k]
    return entries(sva.ind, count, np.int32, start), entries(sva.val, count, first=start)


def dense_rows(sva: Any, ref: int, count: int, width: int) -> Floats:
    """The matrix whose rows are `count` vectors from number `ref`."""
    matrix = np.zeros((count, width))
    for k, row in enumerate(matrix, ref):
        ind, val = _vector(sva, k)
        row[ind - 1] = val
    return matrix


class SVA(Structure):
    """Sparse vectors in one pair of arrays: those that can grow on the left, fixed ones on the right.

    ``SVA(n_max, size)`` starts with room for `n_max` vectors and `size` entries, and grows as needed.
    The area of a factorization is read-only.
    """

    __slots__ = ()

    n_max, n, size = Field[int](), Field[int](), Field[int]()
    m_ptr, r_ptr, head, tail = Field[int](), Field[int](), Field[int](), Field[int]()
    ptr, len, cap, prev, next = IntArray(), IntArray(), IntArray(), IntArray(), IntArray()

    def __init__(self, n_max: int, size: int) -> None:
        sizes = integer("n_max", n_max, 1, INT_MAX - 1), integer("size", size, 1, INT_MAX - 1)
        self._own(Owner(lib.sva_create_area(*sizes), lib.sva_delete_area))

    def vector(self, k: int) -> tuple[Ints, Floats]:
        """The indices and values of vector k."""
        with self._use() as sva:
            return _vector(sva, position("k", k, sva.n))

    def store(self, k: int, ind: ArrayLike, val: ArrayLike) -> None:
        """Overwrites vector k, which must have the capacity."""
        with self._use(change=True) as sva:
            k = position("k", k, sva.n)
            count, indices, values = sparse_vector(ind, val, INT_MAX)
            if count > sva.cap[k]:
                raise ValueError(f"vector {k} has capacity {sva.cap[k]}, too little for {count} entries")
            slots = slice(sva.ptr[k], sva.ptr[k] + count)
            sva.ind[slots], sva.val[slots], sva.len[k] = indices[1 : 1 + count], values[1 : 1 + count], count

    def alloc_vecs(self, count: int) -> int:
        """Adds empty vectors and returns the number of the first."""
        with self._use(change=True) as sva:
            return checked(lib.sva_alloc_vecs(sva, integer("count", count, 1)))

    def resize_area(self, delta: int) -> None:
        """Grows or shrinks the free middle."""
        with self._use(change=True) as sva:
            spare = min(sva.r_ptr - sva.m_ptr, sva.size - 1)
            checked(lib.sva_resize_area(sva, integer("delta", delta, -spare)))

    def defrag_area(self) -> None:
        """Packs the left part; its capacities drop to the lengths."""
        with self._use(change=True) as sva:
            lib.sva_defrag_area(sva)

    def more_space(self, m_size: int) -> None:
        """Packs, then grows, until `m_size` slots are free."""
        with self._use(change=True) as sva:
            checked(lib.sva_more_space(sva, integer("m_size", m_size, 0)))

    def enlarge_cap(self, k: int, new_cap: int, skip: bool = False) -> None:
        """Moves vector k to the end of the left part. With `skip` its values become zeros."""
        with self._use(change=True) as sva:
            k, skip = position("k", k, sva.n), bool(skip)
            checked(lib.sva_enlarge_cap(sva, k, integer("new_cap", new_cap, sva.cap[k] + 1), skip))
            if skip:
                sva.val[sva.ptr[k] : sva.ptr[k] + sva.len[k]] = [0.0] * sva.len[k]

    def reserve_cap(self, k: int, new_cap: int) -> None:
        """Gives vector k, which has no capacity, room in the right part."""
        with self._use(change=True) as sva:
            k = position("k", k, sva.n)
            if sva.cap[k]:
                raise ValueError(f"vector {k} already has capacity {sva.cap[k]}")
            checked(lib.sva_reserve_cap(sva, k, integer("new_cap", new_cap, 1)))

    def make_static(self, k: int) -> None:
        """Moves vector k to the right part."""
        with self._use(change=True) as sva:
            checked(lib.sva_make_static(sva, position("k", k, sva.n)))

    def check_area(self) -> int:
        """0 if the invariants hold."""
        with self._use() as sva:
            return checked(lib.sva_check_area(sva))
