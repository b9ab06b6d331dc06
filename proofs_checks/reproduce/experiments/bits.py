"""Bits stored against n."""

from matplotlib.figure import Figure

from proofs_checks.claims.common.finding import worst
from proofs_checks.claims.common.survey import survey
from proofs_checks.report.figures import COLOURS, label, panels
from proofs_checks.reproduce import sweeps
from proofs_checks.reproduce.experiment import Experiment, Point, Record, column, where

_SKETCHES = {"coreset": "coreset.bits", "form": "coreset.quadratic-form"}
_NAMES = {"coreset": "kept rows", "form": "quadratic form"}


def measure(point: Point, seed: int) -> list[Record]:
    run = sweeps.run_at(point, seed)
    record: Record = {
        "input_bits": point["n"] * point["d"] * (survey(run).largest.bit_length() + 1)
    }
    decided = {key: sweeps.decided(claim, run) for key, claim in _SKETCHES.items()}
    for key, finding in decided.items():
        record[f"{key}_bits"] = int(finding.comparisons[0].value or 0)
        record[f"{key}_bound"] = sweeps.bound_in(finding, 0)
    return [record | {"verdict": worst(finding.verdict for finding in decided.values())}]


def draw(records: list[Record]) -> Figure:
    figure, plots = panels(2)
    for axes, family in zip(plots, sweeps.FAMILIES, strict=True):
        own = where(records, family=family)
        sizes = column(own, "n")
        for (key, name), colour in zip(_NAMES.items(), COLOURS, strict=False):
            axes.loglog(sizes, column(own, f"{key}_bits"), "o-", color=colour, label=name)
            axes.loglog(sizes, column(own, f"{key}_bound"), "--", color=colour, label="its bound")
        axes.loglog(sizes, column(own, "input_bits"), "k-.", label="all rows, at fixed width")
        label(axes, f"{family}, d = {own[0]['d']}", "rows n", "bits stored", legend_columns=3)
    return figure


def findings(records: list[Record]) -> list[str]:
    return [
        f"At n = {last['n']:,} on {last['family']}, the kept rows take"
        f" {last['coreset_bits']:,} bits and their quadratic form {last['form_bits']:,}."
        for last in where(records, n=records[-1]["n"])
    ]


EXPERIMENT = Experiment("bits", "Bits stored", sweeps.over_n, measure, draw, findings)
