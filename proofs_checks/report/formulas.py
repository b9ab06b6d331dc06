"""LaTeX formulas as inline SVG, which needs no script, no font and no request."""

import re
from collections.abc import Iterator
from typing import Any

from markupsafe import Markup
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

# Outlines come in units of a hundredth of the font's size.
_EM = 100
# Names that mathtext lacks, and symbols that it spaces otherwise than TeX does.
_SPELLINGS = {
    r"\le": r"\leq",
    r"\ge": r"\geq",
    r"\ne": r"\neq",
    r"\tfrac": r"\frac",
    r"\textstyle": "",
    r"\big": "",
    r"\iff": r"\Longleftrightarrow",
    r"\implies": r"\Longrightarrow",
    r"\top": r"{\mathsf{T}}",
    r"\perp": r"{\!\perp\!}",
    r"\log": r"\,\log",
    r"\min": r"\,\min",
}
_BREAKS = {r"\leq", r"\geq", r"\preceq", r"\subseteq", r"\in", "="}
_OPENERS, _CLOSERS = {"{", "(", "[", r"\{"}, {"}", ")", "]", r"\}"}
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


class Typesetter:
    """Sets the formulas of one page. Each glyph is drawn once, in `glyphs()`."""

    def __init__(self) -> None:
        self._font = FontProperties(family="STIXGeneral", math_fontfamily="stix", size=_EM)
        self._engine: Any = TextToPath()
        self._outlines: dict[str, Any] = {}

    def formula(self, latex: str) -> Markup | None:
        """Pictures between which a line may break; None if mathtext cannot read the formula."""
        try:
            return Markup("<wbr>").join([self._picture(piece) for piece in _pieces(latex)])
        except ValueError:
            return None

    def glyphs(self) -> Markup:
        paths = (
            f'<path id="glyph{number}" d="{_path_data(*outline)}"/>'
            for number, outline in enumerate(self._outlines.values())
        )
        return Markup(f'<svg class="glyphs" aria-hidden="true"><defs>{"".join(paths)}</defs></svg>')

    def _picture(self, latex: str) -> Markup:
        text = f"${latex}$"
        width, height, depth = self._engine.get_text_width_height_descent(text, self._font, True)
        placed, outlines, rules = self._engine.get_glyphs_mathtext(self._font, text)
        self._outlines |= outlines
        numbers = {name: number for number, name in enumerate(self._outlines)}
        shapes = [
            f'<use href="#glyph{numbers[name]}"'
            f' transform="translate({x:.0f} {y:.0f})scale({scale:.2g})"/>'
            for name, x, y, scale in placed
        ]
        shapes += [f'<path d="{_path_data(*rule)}"/>' for rule in rules]
        return Markup(
            f'<svg viewBox="0 {depth - height:.0f} {width:.0f} {height:.0f}"'
            f' style="width:{width / _EM:.2f}em;vertical-align:{-depth / _EM:.2f}em">'
            f'<g transform="scale(1 -1)">{"".join(shapes)}</g></svg>'
        )


def _pieces(latex: str) -> Iterator[str]:
    """The formula in mathtext's spelling, cut before each relation outside all brackets."""
    piece, depth = "", 0
    latex = re.sub(r"\^([*+])", r"^{\\!\1\\!}", latex)
    for written in re.findall(r"\\[a-zA-Z]+|\\.|.", latex):
        token = _SPELLINGS.get(written, written)
        depth += (token in _OPENERS) - (token in _CLOSERS)
        if depth == 0 and token in _BREAKS and piece.strip():
            yield piece
            piece = ""
        piece += r"\dfrac" if depth == 0 and written == r"\frac" else token
        if depth == 0 and token == r"\quad":
            yield piece
            piece = ""
    yield piece


def _path_data(vertices: Any, codes: Any) -> str:
    if len(vertices) == 0:
        return ""
    return "".join(
        _COMMANDS[code] + " ".join(f"{x:.1f}" for x in points) if code in _COMMANDS else "Z"
        for points, code in Path(vertices, codes).iter_segments(simplify=False)
    )
