"""k greedy rows of the coreset have nearly the largest volume.

Problem
Vol is the volume of the parallelepiped of the chosen rows, and MaxVol the largest of any k rows
of A. e_k is the k-th elementary symmetric function of the eigenvalues of G_S. --k is 2 unless it
is given.

Guarantee
    MaxVol² ≤ e_k ≤ k!·C(|S|, k)·Vol² ≤ |S|^k·Vol²

The value is √e_k/Vol, which bounds MaxVol/Vol without a search. On a small input a second line
has the true ratio, by brute force.

Proof
Any k rows are W·A_S, where each row of W has length at most 1 because no row scores over 1. Their
squared volume is at most det(WWᵀ) ≤ 1 times the product of the k largest eigenvalues, which is a
term of e_k. Let the j-th greedy row be at squared distance ρⱼ from the span of the earlier ones.
No kept row is farther, so the eigenvalues from the j-th on sum to at most (|S| − j + 1)·ρⱼ. The
product of these k sums has every term of e_k, and the ρⱼ multiply to Vol².

Example
>>> from proofs_checks import check
>>> found = check([[3, 0], [0, 1], [4, 0]], "geometry.volume").claims[0]
>>> print(found.verdict, found.value)
proved 5/4
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import misreported
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION, _volumes
from proofs_checks.claims.geometry._covers import covering
from proofs_checks.runs.geometry_inputs import picks
from proofs_checks.runs.geometry_optima import VOLUME
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.12 (Polynomial Space Streaming Volume Maximization), without the projection",
    statement="MaxVol² ≤ e_k(G_S) ≤ k!·C(|S|, k)·Vol²",
    latex=r"\mathrm{MaxVol}^2 \le e_k(G_S) \le k!\binom{|S|}{k}\,\mathrm{Vol}^2",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    if flat := _volumes.too_flat(run):
        return flat
    found, k = run.output(VOLUME), picks(run)
    if fault := _volumes.bad_choice(run, found):
        return fault
    volume = _volumes.volume_squared(run, found.indices, k)
    top = _volumes.ceiling(run, found.coreset, k)
    fault = misreported("volume", found.volume_squared, volume)
    return (fault or misreported("ceiling", found.ceiling_squared, top)) or conclude(
        run,
        _volumes.greedy_bound(run, found, k),
        *covering(run, found.coreset),
        *_volumes.true_ratio(run, volume, top),
    )
