"""SuperLU's options. Most mean nothing here, but some promise a form of L and U."""

from collections.abc import Mapping
from numbers import Real
from typing import NamedTuple

from .._base import as_integer
from ._tuning import STRICT_ORDER, STRICT_PIVOT_TOL, USUAL_PIVOT_TOL

_ORDERINGS = ("NATURAL", "MMD_ATA", "MMD_AT_PLUS_A", "COLAMD")  # SciPy also takes their positions.
_IGNORED = frozenset(
    "ConditionNumber Equil Fact IterRefine PivotGrowth PrintStat RefineInitialized ReplaceTinyPivot RowPerm "
    "SolveInitialized Trans ILU_DropRule ILU_DropTol ILU_FillFactor ILU_FillTol ILU_MILU ILU_Norm".split()
)


class Pivoting(NamedTuple):
    """What the caller has asked of the pivots."""

    natural: bool = False  # The columns keep their order.
    diagonal: bool = False  # The rows follow the columns, as far as `threshold` allows.
    threshold: float | None = None  # The least size of a diagonal pivot, relative to its column.

    def pivot_tol(self, order: int) -> float:
        if self.threshold is None:
            return STRICT_PIVOT_TOL if order <= STRICT_ORDER else USUAL_PIVOT_TOL
        return max(USUAL_PIVOT_TOL, min(1.0, self.threshold))


DEFAULT = Pivoting()


def pivoting(
    permc_spec: object,
    diag_pivot_thresh: object = None,
    relax: object = None,
    panel_size: object = None,
    options: Mapping[str, object] | None = None,
) -> Pivoting:
    """Checks the arguments of `splu`. Those in `options` override the others."""
    if permc_spec is diag_pivot_thresh is relax is panel_size is options is None:
        return DEFAULT
    rest = dict(options or {})
    ordering, threshold = rest.pop("ColPerm", permc_spec), rest.pop("DiagPivotThresh", diag_pivot_thresh)
    symmetric = rest.pop("SymmetricMode", False)
    for name, size in ("relax", rest.pop("Relax", relax)), ("panel_size", rest.pop("PanelSize", panel_size)):
        if size is not None:
            as_integer(size, name)
    for name in rest.keys() - _IGNORED:
        raise TypeError(f"options has the key {name!r}, which is no option of SuperLU")
    if not (threshold is None or isinstance(threshold, (float, Real))):
        raise TypeError(f"diag_pivot_thresh must be a number, not {type(threshold).__name__}")
    least = None if threshold is None else float(threshold)
    return Pivoting(_is_natural(ordering), bool(symmetric) or least == 0, least)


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
