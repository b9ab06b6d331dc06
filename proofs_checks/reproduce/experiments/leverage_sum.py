"""Στ against n and d."""

from matplotlib.figure import Figure

from proofs_checks.reproduce import sweeps
from proofs_checks.reproduce.experiment import Experiment, Point, Record, above, below
from proofs_checks.reproduce.sweeps import Curve
from proofs_checks.runs.leverage import LEVERAGE_SUM


def measure(point: Point, seed: int) -> list[Record]:
    run = sweeps.run_at(point, seed)
    finding, total = sweeps.decided("leverage.sum", run), run.output(LEVERAGE_SUM)
    ends = {"sum_lower": below(total.lower), "sum_upper": above(total.upper)}
    return [ends | sweeps.against_d_ln_n(point, finding)]


def draw(records: list[Record]) -> Figure:
    curves = [
        Curve("sum_upper", "Στ", "o-"),
        Curve("instance_bound", "r + log₂(pdet/V)", ":"),
        Curve("explicit_bound", "r + r·log₂(ndM²/r)", "--"),
    ]
    y = "sum of online leverage scores"
    return sweeps.both_sweeps(records, y, curves, Curve("d_ln_n", "d·ln n", "-."))


def findings(records: list[Record]) -> list[str]:
    return [sweeps.constants(records, "sum_upper", "d_ln_n", "Στ ≤ C·d·ln n")]


EXPERIMENT = Experiment(
    "leverage-sum",
    "The sum of online leverage scores",
    sweeps.over_n_and_d,
    measure,
    draw,
    findings,
)
