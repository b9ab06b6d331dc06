"""What a fit achieves on the input, and how low the optimum is proved to be."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.products import gram_of, product
from exact.core.programs.fit_bounds import dual_bound, norm_bounds, residuals
from exact.core.scalars import rational
from proofs_checks.claims.common.fields import wrong_lengths
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict, conclude
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.survey import Survey, cheap_whole, sample_of, survey
from proofs_checks.runs.regression import arranged, held
from proofs_checks.runs.run import Run, input_fact

# An optimum is offline, so the rows are held: about this many machine words of them.
_HELD_WORDS = 2_000_000


def held_part(run: Run) -> Run:
    """The rows on which the regression claims are decided: all of them, where that is cheap."""
    if run.limits.exact_rows is None:
        words = run.matrix.columns * (1 + survey(run).largest.bit_length() / 64) ** 2
        return cheap_whole(run).head(max(int(_HELD_WORDS / words), 24))
    return run.head(run.limits.exact_rows)


def conclude_on(part: Run, run: Run, *inequalities: Inequality, note: str = "") -> Finding:
    lone = "the only column is fitted by a constant" if run.matrix.columns == 1 else ""
    remarks = "; ".join(filter(None, [lone, note]))
    return conclude(run, *inequalities, sample=sample_of(part, run), note=remarks)


@input_fact
def joined(run: Run, p: Any = None) -> Run:
    """The run on [A b], on which other claims vouch for what a fit is computed from."""
    return Run(arranged(run), replace(run.parameters, p=p), run.limits)


def arranged_survey(run: Run) -> Survey:
    return survey(joined(run))


def exactly(values: Iterable[Any]) -> list[mpq]:
    return [value if isinstance(value, mpq) else rational(value) for value in values]


def malformed(run: Run, fit: Any) -> Finding | None:
    """`violated` unless x has an entry for each column of A, and any dual one for each row."""
    rows = held(run)
    needed = {"x": rows.columns - 1, "dual": len(rows)}
    return wrong_lengths(fit, **{name: n for name, n in needed.items() if hasattr(fit, name)})


def cost(rows: Block, x: Iterable[Any], p: Any) -> tuple[mpq, mpq]:
    """Bounds on ‖Ax − b‖_p."""
    return norm_bounds(residuals(rows, exactly(x)), p)


def optimum(rows: Block, fit: Any, p: Any) -> tuple[mpq, mpq]:
    """Bounds on min ‖Ax − b‖_p that hold whatever the fit's x and dual are."""
    lower = dual_bound(rows, gram_of(rows), Block.of_fractions([exactly(fit.dual)], len(rows)), p)
    return lower, cost(rows, fit.x, p)[1]


def within(label: str, rows: Block, x: Any, best: Any, p: Any, factor: Any) -> Inequality:
    """‖Ax − b‖_p over the optimum ≤ factor, with `best` as the certificate of the optimum."""
    reached, least = cost(rows, x, p), optimum(rows, best, p)
    witness = {"x": exactly(x), "residual": reached, "better_x": exactly(best.x), "optimum": least}
    if least[0] == 0:
        bound = Real.between(*least) * factor
        return Inequality(label, Real.between(*reached), "≤", bound, witness=witness)
    # No x beats the optimum, and with A = 0 every x attains it.
    floor = max(reached[0] / least[1], mpq(1))
    ratio = Real.between(floor, reached[1] / least[0] if rows[:, :-1].peak else floor)
    return Inequality(label, ratio, "≤", factor, witness=witness)


def minimises(form: Block, x: list[mpq], stated: Any) -> list[Inequality]:
    """That x is the shortest minimiser of a quadratic form at (−x, 1), with the stated minimum."""
    moments, row = residuals(form, x), Block.of_fractions([x], len(x))
    least = (moments[-1:] - product(row, moments[:-1])).entry(0, 0)
    outside = int(Gram.of_matrix(form[:-1, :-1]).span.outside(row)[0])
    return [
        Inequality("the squared residual is as stated", least, "=", stated),
        Inequality(
            "the gradient at x is 0", moments[:-1].largest_entry(), "=", 0, witness={"x": x}
        ),
        Inequality("x has no part that A kills", outside, "=", 0, witness={"x": x}),
    ]


def conclude_near(part: Run, run: Run, *inequalities: Inequality, note: str = "") -> Finding:
    """`conclude_on`, where the optimum is only enclosed, and more precision would not narrow it."""
    found = conclude_on(part, run, *inequalities, note=note)
    if found.verdict != Verdict.UNDECIDED:
        return found
    label = next(each.label for each in found.comparisons if each.holds is None)
    weak = f"the solver's dual vector is too weak to decide that {label}"
    return replace(found, note=f"{weak}; a --p nearer to 2 is easier for it")


def decide_optimal(part: Run, run: Run, fit: Any, p: Any) -> Finding:
    """That x attains the bound that the dual gives, and that this is the stated residual."""
    if fault := malformed(part, fit):
        return fault
    lower, reached = optimum(held(part), fit, p)
    witness = {"x": exactly(fit.x), "residual": reached, "dual_bound": lower}
    moments = product(Block.of_fractions([exactly(fit.dual)], len(fit.dual)), held(part))
    return conclude_on(
        part,
        run,
        Inequality("the residual = the dual bound", reached, "=", lower, witness=witness),
        Inequality("the stated residual is the true one", fit.residual, "=", reached),
        Inequality("Aᵀ·dual = 0", moments[:, :-1].largest_entry(), "=", 0),
        Inequality("⟨b, dual⟩ = the residual", moments[:, -1:].entry(0, 0), "=", reached),
    )
