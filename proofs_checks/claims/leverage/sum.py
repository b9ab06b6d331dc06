"""The online leverage scores sum to O(d log n).

Problem
Row aᵢ scores τᵢ = 1 if it is outside the span of the rows before it, and otherwise min(ℓᵢ, 1),
where ℓᵢ = aᵢᵀG⁺aᵢ for the Gram matrix G of those rows. A has rank r, and V is the squared
volume of the r rows of the first kind. M is the largest entry once A is scaled to integers, and
κ is the online condition number.

Guarantee
    Στᵢ ≤ r + log₂(pdet(AᵀA)/V)        this instance
        ≤ r + r·log₂(n·M²)             sharper below full rank
        ≤ r + r·log₂(n·d·M²/r)         the paper's O(d log n)
    Στᵢ ≤ r + 2r·log₂ κ                the older bound, which the paper improves on

The kernel encloses the sum on all rows, and narrows the enclosure where the bound is nearly
tight. The exact twin's own enclosure must meet the kernel's. Where κ is dear, the report gives a
proved lower bound on it.

Proof
The logarithm is concave, so min(ℓ, 1) ≤ log₂(1 + ℓ). Summed over the rows in the span, the
right side is log₂(pdet/V), by leverage.pdet-product; the other rows add r. Scaling A changes no
score. Nor does cutting A to r independent columns. There V ≥ 1 for integers, and Hadamard's
inequality bounds the determinant by (n·M²)^r. For the older bound, pdet ≤ ‖A‖₂^(2r), and each of
the r heights in V is at least the least nonzero singular value of its prefix.

Example
>>> from proofs_checks import check
>>> found = check([[1, 1, 0], [1, 0, 1], [1, 1, 0]], "leverage.sum").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 3 3
"""

from gmpy2 import isqrt, mpq

from exact.core.result import scientific
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    violated,
    wrong_output,
)
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import COSTLY_RANK, basis_is_costly, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._spectrum import squared_condition
from proofs_checks.claims.leverage._total import total_score
from proofs_checks.kernel.logarithm import under_logarithm
from proofs_checks.runs.leverage import CONDITION, LEVERAGE_SUM, sum_width
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.5 (Sum of Online Leverage Scores)",
    statement="Στᵢ ≤ r + log₂(pdet(AᵀA)/V) ≤ r + r·log₂(n·M²) ≤ r + r·log₂(n·d·M²/r)",
    latex=r"\sum_i \tau_i \le r + \log_2\frac{\mathrm{pdet}(A^\top A)}{V}"
    r" \le r + r\log_2(n M^2) \le r + r\log_2\frac{n d M^2}{r}",
    headline=True,
    rests_on="the kernel alone",
)
def decide(run: Run) -> Finding:
    facts, reported, ours = survey(run), run.output(LEVERAGE_SUM), LEVERAGE_SUM not in run.replaced
    n, rank, precision = run.matrix.rows, facts.rank, run.limits.precision
    if not 0 <= reported.lower <= reported.upper:
        said = "The enclosure of the sum is empty or negative."
        return violated(wrong_output(said), lower=reported.lower, upper=reported.upper)
    # A float estimate is held to the bound alone; the twins' comparison gives its error.
    total = Real.between(reported.lower, reported.upper)
    if ours:
        if fault := _wrong_sum(run, reported.lower, reported.upper):
            return fault
        total = Real(lambda bits: total_score(run, bits))

    def in_integers(label: str, sharp: bool) -> Inequality:
        holds = under_logarithm(total.ends, facts.integer_power(n, sharp=sharp), precision)
        return Inequality(label, total, "≤", facts.integer_bound(n, sharp=sharp), holds, shown=True)

    growth = Real(facts.growth_ends)
    holds = under_logarithm((total - rank).ends, growth.ends, precision)
    older = _older_bound(run, total, holds) if ours else None
    if isinstance(older, Finding):
        return older
    ceiling = facts.integer_ratio(n) ** rank
    under = facts.growth_ends(64)[1] <= ceiling or facts.growth <= ceiling
    return conclude(
        run,
        Inequality("Στ ≤ r + log₂(pdet/V)", total, "≤", rank + log2(growth), holds),
        in_integers("r + r·log₂(n·d·M²/r)", sharp=False),
        *([older] if older else []),
        Inequality("pdet/V ≤ (n·d·M²/r)^r", log2(growth), "≤", log2(ceiling), under),
        in_integers("r + r·log₂(n·M²)", sharp=True),
    )


def _wrong_sum(run: Run, lower: mpq, upper: mpq) -> Finding | None:
    least, most = total_score(run)
    if upper < least or most < lower:
        given, real = scientific(lower, 9), scientific(least, 9)
        said = f"The sum of the scores was reported as {given}, but it is {real}."
    elif upper - lower > mpq(sum_width(run)) * lower:
        said = "The enclosure of the sum is wider than was asked for."
    else:
        return None
    return violated(wrong_output(said), reported=[lower, upper], proved=[least, most])


def _older_bound(run: Run, total: Real, holds: bool | None) -> Inequality | Finding:
    """It follows from the instance's bound, since pdet/V ≤ κ^(2r). So κ itself decides nothing."""
    facts, (low, high) = survey(run), squared_condition(run)
    growth = facts.growth_ends(64)[0]
    if run.matrix.columns <= 2 * COSTLY_RANK and not basis_is_costly(run):
        kappa = run.output(CONDITION)
        narrow = 0 < kappa.lower <= kappa.upper <= kappa.lower * (1 + mpq(1, 2**10))
        meets = low <= kappa.upper**2 and (high is None or kappa.lower**2 <= high)
        if not (narrow and meets and growth <= kappa.upper ** (2 * facts.rank)):
            said = "The enclosure of the online condition number is wrong, or too wide."
            return violated(wrong_output(said), lower=kappa.lower, upper=kappa.upper)
        low, high = kappa.lower**2, kappa.upper**2
    relation = "≈" if high is not None and 100 * high < 101 * low else "≥"
    root = mpq(isqrt(int(low * 2**40)), 2**20)
    bound = facts.rank + log2(max(low**facts.rank, growth))
    label = f"r + 2r·log₂ κ, κ {relation} {scientific(root, 2)}"
    return Inequality(label, total, "≤", bound, holds or None, shown=True)
