"""A claim: a statement of the paper, with the function that decides it."""

import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass

from proofs_checks.claims.common.finding import Finding
from proofs_checks.runs.run import Run, fact

Decide = Callable[[Run], Finding]
EXACT_CORE = "the exact linear algebra of `exact.core`"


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
    # The code that must be right for the verdict to be right, as a phrase.
    rests_on: str = EXACT_CORE

    @property
    def group(self) -> str:
        return self.id.partition(".")[0]


def claim(
    *,
    section: str,
    theorem: str,
    statement: str,
    latex: str,
    headline: bool = False,
    rests_on: str = EXACT_CORE,
) -> Callable[[Decide], Claim]:
    """Makes a module's `decide` a claim. Its path gives the id, and its docstring the text."""

    def build(decide: Decide) -> Claim:
        *_, group, name = decide.__module__.replace("_", "-").split(".")
        text = inspect.cleandoc(sys.modules[decide.__module__].__doc__ or "")
        title, _, explanation = text.partition("\n\n")
        details = (section, theorem, statement, latex, explanation, headline)
        return Claim(f"{group}.{name}", title, *details, fact(decide), rests_on)

    return build
