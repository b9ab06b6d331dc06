"""|S| against n and d."""

from matplotlib.figure import Figure

from proofs_checks.reproduce import sweeps
from proofs_checks.reproduce.experiment import Experiment, Point, Record
from proofs_checks.reproduce.sweeps import Curve
from proofs_checks.runs.coreset import CORESET


def measure(point: Point, seed: int) -> list[Record]:
    run = sweeps.run_at(point, seed)
    finding = sweeps.decided("coreset.size", run)
    return [{"size": len(run.output(CORESET).indices)} | sweeps.against_d_ln_n(point, finding)]


def draw(records: list[Record]) -> Figure:
    curves = [
        Curve("size", "|S|", "o-"),
        Curve("instance_bound", "r + log₂(pdet(G_S)/V)", ":"),
        Curve("explicit_bound", "r + r·log₂(|S|dM²/r)", "--"),
    ]
    return sweeps.both_sweeps(records, "rows kept", curves, Curve("d_ln_n", "d·ln n", "-."))


def findings(records: list[Record]) -> list[str]:
    return [sweeps.constants(records, "size", "d_ln_n", "|S| ≤ C·d·ln n")]


EXPERIMENT = Experiment(
    "coreset-size", "The size of the ℓ∞ coreset", sweeps.over_n_and_d, measure, draw, findings
)
