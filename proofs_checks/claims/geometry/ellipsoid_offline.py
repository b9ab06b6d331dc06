"""With several passes the factor is √((1 + ε)·r): the price of streaming is the rest.

Problem
John's theorem rounds a symmetric body of dimension r within √r, by its Löwner–John ellipsoid. ε
is --eps, or 1/100.

Algorithm
Khachiyan's steps and Todd and Yıldırım's away steps, in floats, propose weights on a working set
of rows; where they crawl, Newton's method takes over. The weights are rounded to rationals, and
passes add the rows that still score too high.

Guarantee
    E ⊆ K ⊆ √(Σwᵢ)·E,    Σwᵢ ≤ (1 + ε)·r

for the polytope K and E = {x : Σwᵢ⟨aᵢ, x⟩² ≤ 1}, and by polarity for the hull. The polar of E has
at most (1 + ε)^(r/2) times the least volume of an ellipsoid around conv(±A). The value is the
proved factor. The note says how many times larger that of geometry.ellipsoid is.

Proof
The inclusions are those of geometry.ellipsoid, with every row's score checked. Let yᵀPy ≤ 1 on
all rows, and N = Σwᵢaᵢaᵢᵀ. Then tr(PN) ≤ Σwᵢ, so det(PN) ≤ (1 + ε)^r by the inequality of the
means, which bounds the ratio of the volumes.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [2, 0], [0, 2]], "geometry.ellipsoid-offline").claims[0]
>>> print(found.verdict, round(float(found.value), 2))
proved 1.41
"""

from exact.core.result import scientific
from exact.core.rounding import sqrt_down
from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION
from proofs_checks.claims.geometry._rounding import rounding
from proofs_checks.runs.geometry_inputs import ellipsoid_eps
from proofs_checks.runs.geometry_optima import ELLIPSOID, OFFLINE_ELLIPSOID
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="the offline optimum beside Theorem 1.10 (Löwner–John Ellipsoids in Polynomial Space)",
    statement="E ⊆ {x : ‖Ax‖∞ ≤ 1} ⊆ √((1 + ε)·r)·E",
    latex=r"E \subseteq \{x : \|Ax\|_\infty \le 1\} \subseteq \sqrt{(1 + \varepsilon) r}\,E",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    if isinstance(inclusions := rounding(run, OFFLINE_ELLIPSOID), Finding):
        return inclusions
    offline, streaming = (
        abs(rational(run.output(each).factor_squared)) for each in (OFFLINE_ELLIPSOID, ELLIPSOID)
    )
    bound, note = (1 + ellipsoid_eps(run)) * survey(run).rank, ""
    if offline:
        note = f"one pass gives {scientific(sqrt_down(streaming / offline), 3)} times this factor"
    factor = Inequality("√Σwᵢ ≤ √((1 + ε)·r)", sqrt(offline), "≤", sqrt(bound), offline <= bound)
    return conclude(run, factor, *inclusions, note=note)
