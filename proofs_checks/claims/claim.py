"""A claim: a statement of the paper, with the function that decides it."""

import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass

from proofs_checks.algorithms.run import Run, fact
from proofs_checks.claims.finding import Finding

Decide = Callable[[Run], Finding]


@dataclass(frozen=True)
class Claim:
    id: str
    title: str
    # The title of the paper's section, and the name of the result in it.
    section: str
    theorem: str
    # The same formula for a terminal and for LaTeX's math mode.
    statement: str
    latex: str
    explanation: str
    headline: bool
    decide: Decide

    @property
    def group(self) -> str:
        return self.id.partition(".")[0]


def claim(
    *, section: str, theorem: str, statement: str, latex: str, headline: bool = False
) -> Callable[[Decide], Claim]:
    """Makes a module's `decide` a claim. Its path gives the id, and its docstring the text."""

    def build(decide: Decide) -> Claim:
        *_, group, name = decide.__module__.replace("_", "-").split(".")
        text = inspect.cleandoc(sys.modules[decide.__module__].__doc__ or "")
        title, _, explanation = text.partition("\n\n")
        details = (section, theorem, statement, latex, explanation, headline)
        return Claim(f"{group}.{name}", title, *details, fact(decide))

    return build
