"""How results show themselves: long lists shortened, the whole value still at hand."""

from dataclasses import fields
from html import escape
from typing import Any

import numpy as np

_SHOWN_ITEMS = 12


class Result:
    """The base of every result, each a `@dataclass(frozen=True, repr=False, eq=False)`."""

    def _shown(self) -> list[tuple[str, Any]]:
        instance: Any = self
        return [(f.name, getattr(self, f.name)) for f in fields(instance) if f.repr]

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={_text(value, _SHOWN_ITEMS)}" for name, value in self._shown())
        return f"{type(self).__name__}({shown})"

    def _repr_html_(self) -> str:
        rows = []
        for name, value in self._shown():
            cell, whole = escape(_text(value, _SHOWN_ITEMS)), escape(_text(value, None))
            if cell != whole:
                cell = f"<details><summary>{cell}</summary><code>{whole}</code></details>"
            rows.append(f'<tr><th>{name}</th><td style="text-align:left">{cell}</td></tr>')
        return f"<table><caption>{type(self).__name__} (float64)</caption>{''.join(rows)}</table>"


def _text(value: Any, limit: int | None) -> str:
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    if not isinstance(value, list | tuple):
        return repr(value)
    items = [_text(item, limit) for item in value[:limit]]
    more = [f"… {len(value) - len(items)} more"] if len(items) < len(value) else []
    return f"[{', '.join(items + more)}]"
