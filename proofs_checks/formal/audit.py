"""Checks compiled proofs: each statement is what is proved, and from no axiom of ours."""

import re
from pathlib import Path

from proofs_checks.formal import coq

# Coq's real numbers and their logarithm rest on the first four. MathComp needs the last, to give
# them a choice function.
ALLOWED_AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "Classical_Prop.classic",
        "FunctionalExtensionality.functional_extensionality_dep",
        "Epsilon.epsilon_statement",
    }
)


def statements(sources: Path = coq.SOURCES) -> list[str]:
    """The names that Statements.v defines in its module Statement."""
    text = (sources / "Statements.v").read_text(encoding="utf-8")
    return re.findall(r"\bDefinition\s+([\w']+)", text.partition("\nModule Statement.")[2])


def axioms_used(folder: Path, modules: list[str]) -> list[str]:
    """Has Coq accept, for each statement, the theorem of its name as a proof of it."""
    names = statements(folder)
    if not names:
        raise coq.ProofError("Statements.v has no statement.")
    lines = [f"Require Import {' '.join(modules)}.", "Definition everything :="]
    lines += [f"  conj ({name} : {coq.LIBRARY}.Statements.Statement.{name}) (" for name in names]
    lines += ["  I" + ")" * len(names) + ".", "Print Assumptions everything."]
    printed = coq.compile_text(folder, "Audit.v", "\n".join(lines))
    if printed.strip() == "Closed under the global context":
        return []
    # An entry starts in the first column, and its type may run on in indented lines.
    used = sorted(set(re.findall(r"^\S+", printed, re.MULTILINE)) - {"Axioms:"})
    if others := [name for name in used if name not in ALLOWED_AXIOMS]:
        raise coq.ProofError(f"The proofs assume {', '.join(others)}, which is not allowed.")
    return used


def recheck(folder: Path, modules: list[str]) -> None:
    """Has Coq's separate checker recheck our modules. It takes their libraries as they are."""
    only_ours = [word for module in modules for word in ("-norec", module)]
    summary = coq.run(folder, "coqchk", "-silent", "--output-context", *only_ours)
    # It lists whatever is admitted, or has a check switched off, even if no theorem uses it.
    if assumed := re.findall(rf"\b{coq.LIBRARY}\.\S+", summary):
        raise coq.ProofError(f"These are assumed, and not proved: {', '.join(assumed)}.")
