"""What the page, the notebook's view and the LaTeX table all say."""

from collections import Counter
from dataclasses import fields
from typing import Any

from proofs_checks.claims.common.finding import Verdict
from proofs_checks.report.results import Results
from proofs_checks.report.sentences import breaking, series, spoken

MEANINGS = {
    Verdict.PROVED: "holds on this input, by exact or rigorously enclosed arithmetic",
    Verdict.TESTED: "no counterexample in the sample that its note names",
    Verdict.NOT_APPLICABLE: "a hypothesis fails on this input",
    Verdict.UNDECIDED: "a limit on precision or work was reached",
    Verdict.VIOLATED: "fails, with an exact witness",
}


def answer(report: Results) -> str:
    """The whole report in a sentence."""
    if (candidate := report._candidate) is not None:
        if candidate.fault:
            return f"On {_matrix(report)}, the candidate fails: it {candidate.fault}."
        return f"For the candidate on {_matrix(report)}, {_outcome(report)}."
    # These claims build matrices of their own, and say nothing about the input.
    own = [result.claim.group == "lower-bound" for result in report.claims]
    if all(own):
        return f"On the lower bounds' own instances, {_outcome(report)}."
    instances = " and the lower bounds' own instances" * any(own)
    return f"On {_matrix(report)}{instances}, {_outcome(report)}{_twins(report)}."


def _matrix(report: Results) -> str:
    if "matrices" in report.input:
        return f"the battery's {report.input['matrices']:,} matrices"
    return f"this {report.input['rows']:,} × {report.input['columns']:,} matrix"


def _outcome(report: Results) -> str:
    counts, total = Counter(result.verdict for result in report.claims), len(report.claims)
    if len(counts) == 1:
        subject = {1: "the claim is", 2: "both claims are"}.get(total, f"all {total} claims are")
        return f"{subject} {spoken(*counts)}"
    order = sorted(counts, key=lambda v: (v != Verdict.VIOLATED, list(Verdict).index(v)))
    parts = (f"{counts[v]} {'is' if counts[v] == 1 else 'are'} {spoken(v)}" for v in order)
    return series(parts).replace(" ", f" of {total} claims ", 1)


def _twins(report: Results) -> str:
    if breaking(report.twins):
        return "; float64 gives an output that breaks a theorem"
    if not report.twins_agree:
        return "; float64 parts from exact arithmetic"
    return "; float64 makes the same decisions" if report.twins else ""


def python_call(report: Results) -> str:
    """The call that makes this report again, given the matrix as it was read."""
    run = report._run
    arguments = ["A", repr([result.id for result in report.claims]), *_changed(run.parameters)]
    if limits := _changed(run.limits):
        arguments.append(f"limits=twinbound.Limits({', '.join(limits)})")
    if run.cuts:
        arguments.append(f"workers={len(run.cuts) + 1}")
    return f"twinbound.check({', '.join(arguments)})"


def _changed(settings: Any) -> list[str]:
    given = {f.name: getattr(settings, f.name) for f in fields(settings)}
    changed = [f.name for f in fields(settings) if repr(given[f.name]) != repr(f.default)]
    return [f"{name}={_literal(given[name])}" for name in changed]


def _literal(value: Any) -> str:
    """Python that needs no import. A fraction is written as the text that stands for it."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    finite = isinstance(value, float) and abs(value) < float("inf")
    return repr(value if isinstance(value, int) or finite else str(value))
