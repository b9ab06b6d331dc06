"""A thin spherical shell that holds every point.

Woodruff and Yasuda, Theorem "Minimum Width Spherical Shell in Polynomial Space": lift the offset
y = aᵢ − a₁ to b = (−2y, ‖y‖²), so that ⟨b, (c, 1)⟩ = ‖y − c‖² − ‖c‖², and take the ℓ∞ coreset.
The paper's second coreset, for the outer radius, is not needed.
"""

import math
from dataclasses import dataclass

import numpy as np

from numeric.core.factor import TOLERANCE, Factor, squared_norms
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, finite, stream
from numeric.enclosure import Enclosure
from numeric.geometry._anchored import AnchoredSketch
from numeric.geometry._centre import best_centre
from numeric.geometry._kept import State, length


@dataclass(frozen=True, repr=False, eq=False)
class Shell(Result):
    """Every point has inner_squared ≤ ‖a − centre‖² ≤ outer_squared.

    No shell with its centre in the points' affine hull is thinner than `least_width`. If they lie
    in a hyperplane and on no sphere, `normal` is orthogonal to it: the width tends to 0 as the
    centre leaves along it, so no centre is best. `indices` are the first and the kept points.
    """

    centre: Floats
    inner_squared: float
    outer_squared: float
    least_width: float
    normal: Floats | None
    indices: list[int]

    def width(self) -> Enclosure:
        """The outer radius less the inner."""
        gap = self.outer_squared - self.inner_squared
        found = gap and gap / (math.sqrt(self.outer_squared) + math.sqrt(self.inner_squared))
        return Enclosure(found, found)


class ShellSketch(AnchoredSketch):
    """The streaming form of `spherical_shell`, with its guarantee.

    It holds the first point, and the coreset of the lifted offsets from it. `update(rows)` takes
    more rows, and `result()` gives what `spherical_shell` would give for all rows so far.

    Args:
        d: The number of columns.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> found = numeric.ShellSketch(1).update([[1]]).update([[5]]).result()
        >>> round(float(found.centre[0]), 6)
        3.0
    """

    def __init__(self, d: int, *, tolerance: float = TOLERANCE) -> None:
        super().__init__(d, extra_columns=1, tolerance=tolerance)
        # Offsets are measured in this power of 2, so that y and ‖y‖² are of one size.
        self._unit = 0.0

    def result(self) -> Shell:
        if self.rows_seen == 0:
            raise ValueError("a shell needs at least one point")
        lifted, unit = self._kept.rows, self._unit
        span = Factor.of([lifted[:, :-1]], self.d, self.tolerance)
        core = np.column_stack([lifted[:, :-1] @ span.basis, lifted[:, -1]])
        least, normal = 0.0, None
        with np.errstate(all="ignore"):
            if self._kept.factor.rank <= span.rank:
                # ‖y‖² is linear in y, so the points lie on a sphere.
                centre = np.linalg.lstsq(core[:, :-1], -core[:, -1])[0]
            else:
                centre, least = best_centre(core)
                normal = span.frame[:, span.rank].copy() if span.rank < self.d else None
            through_anchor, reach = centre @ centre, length(core @ np.append(centre, 1))
            radii = np.array([max(through_anchor - reach, 0), through_anchor + reach])
            inner, outer = finite(radii * unit * unit, "a squared radius").tolist()
            centre = self._anchor[0] + unit * (span.basis @ centre)
        return Shell(centre, inner, outer, unit * least, normal, self._indices())

    def _image(self, offsets: Floats) -> Floats:
        if not self._unit and offsets.any():
            first = np.abs(offsets[offsets.any(axis=1).argmax()]).max()
            self._unit = math.ldexp(0.5, math.frexp(first)[1])
        offsets = offsets / (self._unit or 1)
        return np.column_stack([-2 * offsets, squared_norms(offsets)])

    def _held(self) -> State:
        return super()._held() | {"unit": self._unit}

    def _restore(self, state: State) -> None:
        super()._restore(state)
        self._unit = float(state["unit"])


def spherical_shell(A: MatrixLike, *, tolerance: float = TOLERANCE) -> Shell:
    """In one pass, a thin spherical shell that holds every point.

    Its width is at most 5√|S| times that of any shell centred in the points' affine hull, where S
    is the ℓ∞ coreset of the points lifted to a paraboloid (Theorem 1.13). In float64 this holds
    unless rounding misleads it.

    Args:
        A: The matrix, or its rows one after another.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `Shell`, with its `centre`, `inner_squared` and `outer_squared`, the `least_width` that no
        such shell beats, and the kept `indices`. `normal` is None unless the points lie in a
        hyperplane and on no sphere. Its `width()` encloses the difference of the radii.

    Example:
        >>> import numeric
        >>> found = numeric.spherical_shell([[3, 4], [5, 0], [-4, 3], [0, -5]])
        >>> round(float(found.outer_squared), 6)
        25.0
    """
    columns, parts = stream(A)
    return ShellSketch(columns, tolerance=tolerance)._read(parts).result()
