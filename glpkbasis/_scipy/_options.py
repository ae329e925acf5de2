"""SuperLU's options. Most mean nothing here, but some promise a form of L and U."""

from collections.abc import Mapping
from numbers import Real
from typing import NamedTuple

from .._base import as_integer
from ._tuning import LOOSEST_PIVOT_TOL, STRICTEST_PIVOT_TOL

_ORDERINGS = ("NATURAL", "MMD_ATA", "MMD_AT_PLUS_A", "COLAMD")  # SciPy also takes their positions.
_IGNORED = frozenset(
    "ConditionNumber Equil Fact IterRefine PivotGrowth PrintStat RefineInitialized ReplaceTinyPivot RowPerm "
    "SolveInitialized Trans ILU_DropRule ILU_DropTol ILU_FillFactor ILU_FillTol ILU_MILU ILU_Norm".split()
)


class Pivoting(NamedTuple):
    """What the caller has asked of the pivots."""

    natural: bool = False  # The columns keep their order.
    diagonal: bool = False  # The rows follow the columns, as far as `threshold` allows.
    threshold: float = 1.0  # The least size of a diagonal pivot, relative to its column.

    @property
    def pivot_tol(self) -> float:
        return max(LOOSEST_PIVOT_TOL, min(STRICTEST_PIVOT_TOL, self.threshold))


def pivoting(
    permc_spec: object,
    diag_pivot_thresh: object = None,
    relax: object = None,
    panel_size: object = None,
    options: Mapping[str, object] | None = None,
) -> Pivoting:
    """Checks the arguments of `splu`. Those in `options` override the others."""
    rest = dict(options or {})
    ordering, threshold = rest.pop("ColPerm", permc_spec), rest.pop("DiagPivotThresh", diag_pivot_thresh)
    symmetric = rest.pop("SymmetricMode", False)
    for name, size in ("relax", rest.pop("Relax", relax)), ("panel_size", rest.pop("PanelSize", panel_size)):
        if size is not None:
            as_integer(size, name)
    for name in rest.keys() - _IGNORED:
        raise TypeError(f"options has the key {name!r}, which is no option of SuperLU")
    if threshold is None:
        threshold = 1.0
    if not isinstance(threshold, (float, Real)):
        raise TypeError(f"diag_pivot_thresh must be a number, not {type(threshold).__name__}")
    return Pivoting(_is_natural(ordering), bool(symmetric or threshold == 0), float(threshold))


def _is_natural(ordering: object) -> bool:
    if ordering is None:
        return False
    for position, name in enumerate(_ORDERINGS):
        if _letters(ordering) in (_letters(name), str(position)):
            return position == 0
    raise ValueError(f"permc_spec (ColPerm) must be one of {', '.join(_ORDERINGS)}, not {ordering!r}")


def _letters(name: object) -> str:
    text = name.decode("latin-1") if isinstance(name, bytes) else str(name)
    return text.upper().replace("_", "").replace(" ", "")
