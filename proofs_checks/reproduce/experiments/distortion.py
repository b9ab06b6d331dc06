"""Δ* against n and d."""

from matplotlib.figure import Figure

from proofs_checks.claims.own.case import Case
from proofs_checks.claims.own.conjecture import headline
from proofs_checks.reproduce import sweeps
from proofs_checks.reproduce.experiment import Experiment, Point, Record, above, below
from proofs_checks.reproduce.sweeps import Curve, bound_in
from proofs_checks.runs.coreset import DISTORTION
from proofs_checks.runs.run import Run


def distortion_record(run: Run) -> Record:
    finding, found = sweeps.decided("coreset.distortion", run), run.output(DISTORTION)
    literal = headline(Case(run))
    return {
        "distortion_lower": below(found.lower),
        "distortion_upper": above(found.upper),
        "root_size": bound_in(finding, 0),
        "explicit_bound": bound_in(finding, 1),
        "root_d_ln_n": above(literal.right.number),
        "headline": {True: "holds", False: "fails", None: "undecided"}[literal.holds],
        "verdict": finding.verdict,
        "distortion_exact": "" if found.value is None else str(found.value),
    }


def measure(point: Point, seed: int) -> list[Record]:
    return [distortion_record(sweeps.run_at(point, seed))]


def draw(records: list[Record]) -> Figure:
    curves = [
        Curve("distortion_upper", "Δ*", "o-"),
        Curve("root_size", "√|S|", ":"),
        Curve("explicit_bound", "√(r + r·log₂(ndM²/r))", "--"),
    ]
    reference = Curve("root_d_ln_n", "√(d·ln n)", "-.")
    return sweeps.both_sweeps(records, "true distortion Δ* of the coreset", curves, reference)


def findings(records: list[Record]) -> list[str]:
    return [
        sweeps.constants(records, "distortion_upper", "root_d_ln_n", "Δ* ≤ C·√(d·ln n)"),
        sweeps.constants(records, "distortion_upper", "root_size", "Δ* ≤ C·√|S|"),
    ]


EXPERIMENT = Experiment(
    "distortion", "The coreset's true distortion", sweeps.over_n_and_d, measure, draw, findings
)
