"""The online leverage scores sum to O(d log n).

Problem
Row aᵢ scores τᵢ = 1 if it is outside the span of the rows before it, and otherwise min(ℓᵢ, 1),
where ℓᵢ = aᵢᵀG⁺aᵢ for the Gram matrix G of those rows. A has rank r, and V is the squared
volume of the r rows of the first kind. M is the largest entry once A is scaled to integers, and
κ is the online condition number.

Guarantee
    Στᵢ ≤ r + log₂(pdet(AᵀA)/V)        this instance
        ≤ r + r·log₂(n·d·M²/r)         the paper's O(d log n)
    Στᵢ ≤ r + 2r·log₂ κ                the older bound, which the paper improves on

The sum is a proved enclosure. It is narrowed where the bound is nearly tight, and is held
against the definition on the first rows.

Proof
The logarithm is concave, so min(ℓ, 1) ≤ log₂(1 + ℓ). Summed over the rows in the span, the
right side is log₂(pdet/V), by leverage.pdet-product; the other rows add r. Scaling A changes no
score. For integers V ≥ 1, and the r eigenvalues sum to at most n·d·M², so their product is at
most (n·d·M²/r)^r. For the older bound, pdet ≤ ‖A‖₂^(2r), and each of the r heights in V is at
least the least nonzero singular value of its prefix.

Example
>>> from proofs_checks import check
>>> found = check([[1, 1, 0], [1, 0, 1], [1, 1, 0]], "leverage.sum").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 3 3
"""

from gmpy2 import mpq

import exact
from exact.core.result import scientific
from exact.core.rounding import round_down, round_up
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.finding import decide as compare
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import cheap_whole, exact_head, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._steps import steps
from proofs_checks.runs.leverage import CONDITION, LEVERAGE_SUM
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem='Theorem "Sum of Online Leverage Scores"',
    statement="Στᵢ ≤ r + log₂(pdet(AᵀA)/V) ≤ r + r·log₂(n·d·M²/r)",
    latex=r"\sum_i \tau_i \le r + \log_2\frac{\mathrm{pdet}(A^\top A)}{V}"
    r" \le r + r\log_2\frac{n d M^2}{r}",
    headline=True,
)
def decide(run: Run) -> Finding:
    facts, reported = survey(run), run.output(LEVERAGE_SUM)
    if not 0 <= reported.lower <= reported.upper:
        return violated(
            "the enclosure is empty or negative", lower=reported.lower, upper=reported.upper
        )
    growth = facts.pdet / facts.volume
    bound = facts.rank + log2(growth)
    total, limit = Real.between(reported.lower, reported.upper), ""
    consistency = []
    # A float estimate is held to the bound alone; the twins' comparison gives its error.
    if LEVERAGE_SUM not in run.replaced:
        consistency = _against_definition(run, reported.lower, reported.upper)
        total, limit = _narrowed(run, total, bound)
    side_by_side = [Inequality("Στ ≤ r + log₂(pdet/V)", total, "≤", bound)]
    integer_bound = facts.integer_bound(run.matrix.rows)
    side_by_side.append(Inequality("r + r·log₂(n·d·M²/r)", total, "≤", integer_bound, shown=True))
    if cheap_whole(run) is run:
        side_by_side.append(_older_bound(run, total, growth))
    else:
        limit = limit or "κ is left out at this rank, unless --exact-rows covers all rows"
    ceiling = facts.integer_ratio(run.matrix.rows) ** facts.rank
    chain = Inequality("pdet/V ≤ (n·d·M²/r)^r", log2(growth), "≤", log2(ceiling), growth <= ceiling)
    return conclude(run, *side_by_side, chain, *consistency, note=limit)


def _older_bound(run: Run, total: Real, growth: mpq) -> Inequality:
    rank, kappa = survey(run).rank, run.output(CONDITION)
    lower, upper = kappa.lower ** (2 * rank), kappa.upper ** (2 * rank)
    # κ^(2r) ≥ pdet/V, which sharpens the enclosure just enough to decide a tie.
    lower = max(lower, min(growth, upper))
    label = f"r + 2r·log₂ κ, κ ≈ {scientific(kappa.lower, 2)}"
    return Inequality(label, total, "≤", rank + log2(Real.between(lower, upper)), shown=True)


def _against_definition(run: Run, lower: mpq, upper: mpq) -> list[Inequality]:
    """The enclosure must hold the first rows' sum, plus between 0 and 1 for each later row."""
    head = exact_head(run)
    scores = [step.capped for step in steps(head)]
    later_basis = sum(index >= head.matrix.rows for index in survey(run).basis_indices)
    least = sum(map(round_down, scores)) + later_basis
    most = sum(map(round_up, scores)) + run.matrix.rows - len(scores)
    return [
        Inequality("the enclosure's top ≥ the first rows' sum", upper, "≥", least),
        Inequality("the enclosure's bottom ≤ the most that the rows can add", lower, "≤", most),
    ]


def _narrowed(run: Run, total: Real, bound: Real) -> tuple[Real, str]:
    """A narrower enclosure if the bound falls inside this one, and the limit that stopped it."""
    for width in (2.0**-1000, 0):
        if compare(Inequality("", total, "≤", bound), run.limits.precision).holds is not None:
            break
        if width == 0 and exact_head(run) is not run:
            return total, "the bound is within 2⁻¹⁰⁰⁰ of the sum; raise --exact-rows to all rows"
        narrower = exact.online_leverage_sum(run.rows, relative_width=width)
        total = Real.between(narrower.lower, narrower.upper)
    return total, ""
