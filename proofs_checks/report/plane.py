"""A picture of the coreset of points in the plane. Its coordinates are floats and prove nothing."""

import io
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from scipy.spatial import ConvexHull

import exact
from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.products import product
from proofs_checks.base.errors import InputError
from proofs_checks.base.keywords import suggesting_keywords
from proofs_checks.base.safe_text import printable
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.options import DEFAULTS, ReadOptions

_MOST_DOTS = 5000
_POINTS, _KEPT, _ELLIPSES = "#56606b", "#d55e00", "#0072b2"


class _Picture(Figure):
    def _repr_png_(self) -> bytes:
        """Notebooks draw a plain Figure only once pyplot has been used."""
        return encoded(self, "png")


@dataclass(frozen=True)
class _Scene:
    """Each axis is in units of 10 to the power in `exponents`."""

    exponents: list[int]
    dots: Floats
    kept: Floats
    hull: Floats
    kept_hull: Floats
    ellipse: Floats


@suggesting_keywords
def plot(A: Any, *, read: ReadOptions = DEFAULTS) -> Figure:
    """Draw a two-column input with its coreset, both symmetric hulls, and both ellipses.

    The kept rows are found exactly. The drawing is in floats, and decides nothing.

    Args:
        A: A matrix, the path of a file, or the name of a built-in example.
        read: How the input is read. Use `columns` to choose two of a wider one.

    Returns:
        A matplotlib figure, which a notebook shows and `savefig` writes to a file.

    Example:
        >>> from twinbound import plot
        >>> plot([[2, 0], [0, 2], [1, 1]]).axes[0].get_xlabel()
        'column 0'
    """
    matrix = load(A, read)
    if matrix.columns != 2:
        advice = "; choose two with --columns 0,1" if matrix.columns > 2 else ""
        raise InputError(f"{matrix.name}: a plot needs 2 columns, not {matrix.columns}{advice}")
    scene, figure = _scene(matrix), _Picture(figsize=(7, 7), layout="constrained")
    axes = figure.add_subplot()
    _draw(axes, scene, matrix.rows)
    axes.set_title(_legible(matrix.name), parse_math=False)
    names = matrix.column_names or ("column 0", "column 1")
    for axis, name, exponent in zip((axes.xaxis, axes.yaxis), names, scene.exponents, strict=True):
        unit = f", in units of 1e{exponent}" if exponent else ""
        axis.set_label_text(_legible(name) + unit, parse_math=False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def encoded(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=120)
    return buffer.getvalue()


def _legible(name: str) -> str:
    """A character that the font lacks would be an empty box, so its code stands for it."""
    known = get_font(findfont(FontProperties())).get_charmap()
    return "".join(c if ord(c) in known else f"[U+{ord(c):04X}]" for c in printable(name))


def _draw(axes: Axes, scene: _Scene, rows: int) -> None:
    size = len(scene.kept)
    shown = f"{rows:,}" if len(scene.dots) == rows else f"{len(scene.dots):,} of {rows:,}"
    (x, y), (kept_x, kept_y) = scene.dots.T, scene.kept.T
    axes.scatter(x, y, s=9, color=_POINTS, lw=0, zorder=3, label=f"points ({shown})")
    axes.scatter(kept_x, kept_y, s=48, color=_KEPT, ec="white", zorder=4, label=f"kept ({size})")
    for corners, colour, label in [
        (scene.hull, _POINTS, "hull of ± all points"),
        (scene.kept_hull, _KEPT, "hull of ± the kept points"),
    ]:
        axes.fill(*corners.T, facecolor=(colour, 0.1), edgecolor=colour, label=label)
    inner = scene.ellipse / math.sqrt(size or 1)
    axes.plot(*scene.ellipse.T, color=_ELLIPSES, label="outer ellipse")
    axes.plot(*inner.T, color=_ELLIPSES, ls="--", label=f"inner ellipse: the outer over √{size}")
    narrow, wide = sorted(np.abs(scene.ellipse).max(axis=0))
    if scene.exponents[0] == scene.exponents[1] and wide <= 8 * narrow:
        axes.set_aspect("equal", adjustable="datalim")


def _scene(matrix: Matrix) -> _Scene:
    kept = matrix.take(exact.linf_coreset(matrix).indices)
    exponents = [_exponent(kept[:, j : j + 1].largest_entry()) for j in range(2)]
    units = Block.of_fractions([[mpq(10) ** -exponents[0], 0], [0, mpq(10) ** -exponents[1]]], 2)

    def placed(rows: Block) -> Floats:
        return rounding.scaled_floats(product(rows, units), 0)

    dots = placed(matrix.take(range(0, matrix.rows, math.ceil(matrix.rows / _MOST_DOTS))))
    if len(kept) == 0:
        return _Scene(exponents, dots, placed(kept), dots[:1], dots[:1], dots[:1])
    # Whitened, the hull is round however thin the data is, so floats find its corners.
    gram = Gram.of([kept], 2)
    whitener, corners = gram.whitener(2.0**-20), kept
    for block in matrix:
        both = Block.stack([corners, block], 2)
        corners = both[np.unique(_corners(whitener.apply(both)) % len(both))]

    def outline(rows: Block) -> Floats:
        return np.vstack([placed(rows), -placed(rows)])[_corners(whitener.apply(rows))]

    angles = np.linspace(0, 2 * np.pi, 361)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])[:, : gram.rank]
    ellipse = circle @ whitener.apply(kept).T @ placed(kept)
    return _Scene(exponents, dots, placed(kept), outline(corners), outline(kept), ellipse)


def _corners(points: Floats) -> Array:
    """The hull's corners in order, as positions among the points and then their negatives."""
    both = np.vstack([points, -points])
    if both.shape[1] == 1:
        return np.array([both.argmin(), both.argmax()])
    return np.asarray(ConvexHull(both).vertices)


def _exponent(largest: mpq) -> int:
    """0 for a size that the axis can label itself."""
    digits = round(rounding.magnitude(largest) * math.log10(2)) if largest else 0
    return digits if abs(digits) > 20 else 0
