"""Where float64 leaves the exact twin, by condition number and entry size."""

import math
from itertools import pairwise, product
from random import Random
from statistics import median

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from numeric.core.factor import TOLERANCE
from proofs_checks.comparison.agreement import FLOAT_BITS, compare
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.figures import COLOURS, label, panels
from proofs_checks.reproduce.experiment import Experiment, Point, Record, column, distinct, where
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.leverage import CONDITION, ONLINE_SCORES
from proofs_checks.runs.run import Run

_N, _D, _LARGEST_EXPONENT = 32, 8, 1024


def points(quick: bool) -> list[Point]:
    shears = (
        (0, 4, 11, 23, 45, 91, 256) if quick else (0, 2, 4, 7, 11, 16, 23, 32, 45, 64, 91, 152, 256)
    )
    sizes = (16, 48, 64, 1016, 1032) if quick else (12, 16, 32, 48, 64, 128, 1016, 1032)
    shared = {"n": _N, "d": _D, "matrices": 3 if quick else 8}
    return [{"shear": m, "entry_bits": bits} | shared for bits, m in product(sizes, shears)]


def _sheared(draw: Random, shear: int, bits: int) -> Run:
    """Random rows times I + shear·(the shift), whose condition number is about shear^d."""
    reach = 2**bits // (shear + 1)
    rows = [[0, *(draw.randint(-reach, reach) for _ in range(_D))] for _ in range(_N)]
    return Run(Matrix.of([[x + shear * before for before, x in pairwise(row)] for row in rows]))


def measure(point: Point, seed: int) -> list[Record]:
    shear, bits = point["shear"], point["entry_bits"]
    draw = Random(f"{seed} {shear} {bits}")
    runs = [_sheared(draw, shear, bits) for _ in range(point["matrices"])]
    lost = [compare(run, ONLINE_SCORES).error_bits for run in runs]
    return [
        {
            "log2_kappa": round(median(math.log2(run.output(CONDITION).lower) for run in runs), 2),
            "share_parted": sum(not compare(run, CORESET).agree for run in runs) / len(runs),
            "score_error_bits": median(FLOAT_BITS if each is None else each for each in lost),
        }
    ]


def draw(records: list[Record]) -> Figure:
    figure, (left, right) = panels(2, width=5.2, height=4.3)
    _map(left, records, "share_parted", 1, "share of matrices", "float64 keeps other rows")
    _map(
        right,
        records,
        "score_error_bits",
        FLOAT_BITS,
        "bits of 53, median",
        "its error in the online scores",
    )
    return figure


def _map(axes: Axes, records: list[Record], key: str, top: int, unit: str, title: str) -> None:
    sizes = distinct(records, "entry_bits")
    cells = [column(where(records, entry_bits=bits), key) for bits in sizes]
    mesh = axes.pcolormesh(
        list(_conditions(records).values()),
        range(len(sizes)),
        cells,
        cmap="Oranges",
        vmin=0,
        vmax=top,
    )
    scale = axes.figure.colorbar(mesh, ax=axes, label=unit)
    # Left as vectors, where matplotlib would embed a bitmap.
    assert scale.solids is not None
    scale.solids.set(rasterized=False, edgecolor="face")
    axes.set_yticks(range(len(sizes)), list(map(str, sizes)))
    axes.axvline(-math.log2(TOLERANCE), color=COLOURS[2], label="κ = 1/(the rank tolerance)")
    axes.axvline(FLOAT_BITS, color=COLOURS[5], label="κ = 2^53")
    limits = (FLOAT_BITS, ":", "entries are rounded"), (_LARGEST_EXPONENT, "--", "entries overflow")
    for limit, style, name in limits:
        place = sum(bits <= limit for bits in sizes) - 0.5
        axes.axhline(place, color=COLOURS[5], linestyle=style, label=name)
    axes.grid(False)
    x, y = "log₂ of the online condition number κ", "bits in an entry (not to scale)"
    label(axes, f"{title} ({_N} × {_D})", x, y)


def _conditions(records: list[Record]) -> dict[int, float]:
    """The median log₂ κ of each column of the map."""
    shears = distinct(records, "shear")
    return {m: median(column(where(records, shear=m), "log2_kappa")) for m in shears}


def findings(records: list[Record]) -> list[str]:
    parted = [r for r in records if r["entry_bits"] <= _LARGEST_EXPONENT and r["share_parted"]]
    if not parted:
        return ["Evidence, not proof: within float64's range, the twins keep the same rows."]
    least = min(_conditions(records)[shear] for shear in column(parted, "shear"))
    return [
        "Evidence, not proof: within float64's range, the twins first keep different rows at"
        f" κ ≈ 2^{least:.0f}. These matrices are random, so they have no ties, which part the twins"
        " at any κ."
    ]


EXPERIMENT = Experiment(
    "float-map", "Where float64 leaves the exact twin", points, measure, draw, findings
)
