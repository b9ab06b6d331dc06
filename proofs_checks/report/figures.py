"""The plots' shared look, and SVG text that is the same whenever the data is.

Figures are built without pyplot, so no window opens and no global setting of the user's changes.
"""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
GREY = "#666666"

_STYLE: dict[Any, Any] = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": f"cycler(color={COLOURS})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "font.size": 9,
    "grid.color": "#E6E6E6",
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    # Text stays text: small files that can be searched and read aloud.
    "svg.fonttype": "none",
    "svg.hashsalt": "twinbound",
}


@contextmanager
def styled() -> Iterator[None]:
    """Build a figure inside this, so that the user's matplotlib settings do not reach it."""
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        yield


def panels(count: int = 1, *, width: float = 4.8, height: float = 4.0) -> tuple[Figure, list[Axes]]:
    """A figure of `count` plots side by side, each of that many inches."""
    figure = Figure(figsize=(count * width, height), layout=ConstrainedLayoutEngine())
    return figure, list(figure.subplots(1, count, squeeze=False)[0])


def label(axes: Axes, title: str, x: str, y: str, *, legend_columns: int = 2) -> None:
    """Names the plot and its axes, and puts the legend below, where it hides no data."""
    axes.set(title=title, xlabel=x, ylabel=y)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=legend_columns)


def svg_text(figure: Figure) -> str:
    """From `<svg` on, so that it serves both as a file and inside a page."""
    text = io.StringIO()
    unstamped = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    with styled():
        figure.savefig(text, format="svg", metadata=unstamped)
    return text.getvalue()[text.getvalue().index("<svg") :]
