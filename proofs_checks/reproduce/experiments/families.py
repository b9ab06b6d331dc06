"""How close each family of matrices comes to each bound."""

from itertools import product

from matplotlib.figure import Figure

from proofs_checks.claims.common.finding import worst
from proofs_checks.inputs import families
from proofs_checks.report.figures import label, panels
from proofs_checks.reproduce import sweeps
from proofs_checks.reproduce.experiment import (
    Experiment,
    Point,
    Record,
    above,
    column,
    distinct,
    where,
)
from proofs_checks.reproduce.experiments.distortion import distortion_record

# Each ratio's field, its name, and its marker.
_RATIOS = (
    ("sum_ratio", "Στ / (r + r·log₂(ndM²/r))", "s"),
    ("size_ratio", "|S| / (r + r·log₂(|S|dM²/r))", "D"),
    ("root_size_ratio", "Δ* / √|S|", "^"),
    ("headline_ratio", "Δ* / √(d·ln n), no theorem", "o"),
)


def points(quick: bool) -> list[Point]:
    shapes = [(32, 2), (128, 4)] if quick else list(product((128, 256), (2, 4, 8)))
    shapes += [] if quick else [(16, 2), (32, 2), (32, 4)]
    names = [*families.FAMILIES, "ladder"]
    return [{"family": name, "n": n, "d": d} for name in names for n, d in shapes]


def measure(point: Point, seed: int) -> list[Record]:
    run = sweeps.run_at(point, seed)
    found = distortion_record(run)
    total, size = (sweeps.decided(claim, run) for claim in ("leverage.sum", "coreset.size"))
    return [
        {
            "sum_ratio": above(total.comparisons[1].ratio),
            "size_ratio": above(size.comparisons[1].ratio),
            "root_size_ratio": round(found["distortion_upper"] / found["root_size"], 6),
            "headline_ratio": round(found["distortion_upper"] / found["root_d_ln_n"], 6),
            "headline": found["headline"],
            "verdict": worst([total.verdict, size.verdict, found["verdict"]]),
        }
    ]


def _highest(records: list[Record], family: str, key: str) -> float:
    return float(max(column(where(records, family=family), key)))


def draw(records: list[Record]) -> Figure:
    figure, [axes] = panels(width=7.5, height=4.6)
    names = distinct(records, "family")
    for place, (key, name, marker) in enumerate(_RATIOS):
        heights = [row + 0.16 * (place - 1.5) for row in range(len(names))]
        axes.plot([_highest(records, each, key) for each in names], heights, marker, label=name)
    axes.axvline(1, color="black", linestyle="--", label="the bound")
    axes.set_yticks(range(len(names)), names)
    axes.set_xlim(left=0)
    axes.invert_yaxis()
    title = "The highest ratio over the sizes tried"
    label(axes, title, "measured value over bound", "family", legend_columns=3)
    return figure


def findings(records: list[Record]) -> list[str]:
    names = distinct(records, "family")
    holding = [
        name for name in names if set(column(where(records, family=name), "headline")) == {"holds"}
    ]
    failing = distinct(where(records, headline="fails"), "family")
    closest = []
    for key, name, _ in _RATIOS[:3]:
        best = max(records, key=lambda each: each[key])
        closest.append(f"{name} reaches {best[key]:.3f} on {best['family']}")
    return [
        f"Evidence, not proof: Δ* ≤ √(d·ln n) holds at every size tried on {', '.join(holding)}.",
        f"It fails, provably, on {', '.join(failing) or 'no family'}.",
        "; ".join(closest) + ".",
    ]


EXPERIMENT = Experiment(
    "families", "How close each family comes to the bounds", points, measure, draw, findings
)
