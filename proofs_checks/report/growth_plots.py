"""The page's two plots: the running Στ and the coreset's size, each against its bounds."""

import re
from base64 import b64encode
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup
from matplotlib.ticker import EngFormatter, NullFormatter

from proofs_checks.report.figures import COLOURS, GREY, label, panels, styled, svg_text
from proofs_checks.report.prefixes import Bounded, prefixes
from proofs_checks.runs.run import Run, fact

_SUM = (
    "the sum, Στ",
    "this input's bound, r + log₂(pdet(G)/V)",
    "general bound, r + r·log₂(i·d·M²/r)",
)
_SIZE = (
    "rows kept, |S|",
    "this input's bound, r + log₂(pdet(G_S)/V)",
    "general bound, r + r·log₂(|S|·d·M²/r)",
)


@dataclass(frozen=True)
class Plot:
    title: str
    svg: str

    def inline(self, prefix: str) -> Markup:
        """Ids and style sheets are shared by the whole page, so neither may stay as it is."""
        svg = re.sub(r'<style.*?</style>| xmlns(:xlink)?="[^"]*"', "", self.svg, flags=re.DOTALL)
        return Markup(re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", svg))

    def address(self) -> str:
        """For an image, since a notebook that is not trusted drops inline SVG."""
        return f"data:image/svg+xml;base64,{b64encode(self.svg.encode()).decode()}"


@fact
def growth_plots(run: Run) -> dict[str, Plot]:
    """By the id of the headline claim that each illustrates."""
    found = prefixes(run)
    rows = [prefix.rows for prefix in found]
    sums, sizes = [each.leverage_sum for each in found], [each.coreset_size for each in found]
    return {
        "leverage.sum": _plot("The sum of the online leverage scores", rows, sums, _SUM),
        "coreset.distortion": _plot("The rows that the coreset keeps", rows, sizes, _SIZE),
    }


def _plot(title: str, rows: list[int], points: list[Bounded], names: tuple[str, ...]) -> Plot:
    curves: tuple[tuple[list[Any], str, str], ...] = (
        ([point.value for point in points], COLOURS[0], "o-"),
        ([point.instance_bound for point in points], COLOURS[1], ".--"),
        ([point.integer_bound for point in points], GREY, ".:"),
    )
    with styled():
        figure, [axes] = panels(width=3.9, height=3.5)
        for name, (heights, colour, style) in reversed(list(zip(names, curves, strict=True))):
            if known := [height for height in heights if height is not None]:
                axes.plot(rows, known, style, color=colour, label=name, markersize=3)
        # Long entries make a bound so loose that it would flatten the value.
        if (top := axes.get_ylim()[1]) > 12 * max(points[-1].value, 1):
            axes.set_yscale("symlog", linthresh=1, linscale=0.3)
            axes.yaxis.set_major_formatter(EngFormatter(sep=""))
            top *= 1.5
        axes.set(xscale="log", ylim=(0, top))
        axes.xaxis.set(major_formatter=EngFormatter(sep=""), minor_formatter=NullFormatter())
        axes.set_xlim(0.9, max(1.1 * rows[-1], 10))
        label(axes, title, "rows read, i", "", legend_columns=1)
        return Plot(title, svg_text(figure))
