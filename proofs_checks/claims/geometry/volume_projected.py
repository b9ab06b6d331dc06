"""After a Gaussian projection to few coordinates, k rows of large volume are still found.

Problem
The rows are projected to m = max(⌈(log₂ n)/2⌉, k + 1) coordinates, by draws from --seed. T is the
coreset of the projections. The rows of T are held, and k of them are chosen greedily.

Guarantee
With probability 2/3, MaxVol ≤ O(m·k·log³ n)^(k/2)·Vol. The paper states no constant, so the
verdict is at best `tested`. The value is a proved bound on MaxVol/Vol for this seed. The bound
takes the constant as 1, and the note gives the least one that the value allows. A seed that misses
is `undecided`.

What holds for every seed can be `violated`: T covers all projections, T obeys coreset.size, and
the choice meets the greedy bound of geometry.volume within T.

Proof
The projection's effect on volumes is that of Mahabadi, Razenshteyn, Woodruff and Zhou, as the
paper cites it. The factor is the paper's, with C = (log n)/m. The rest is geometry.volume.

MaxVol is found by brute force on a small input. Otherwise k passes each take the row that is
farthest from the span of those taken, at the squared distance ρⱼ. The j-th eigenvalue of any k
rows' Gram matrix is at most k·ρⱼ, so MaxVol² ≤ kᵏ·ρ₁⋯ρ_k. Hadamard's inequality gives ρ₁ᵏ too.

Example
>>> from proofs_checks import check
>>> found = check([[3, 0], [0, 1], [4, 0]], "geometry.volume-projected").claims[0]
>>> print(found.verdict, found.value)
tested 1
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import misreported, wrong_lengths
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION, _volumes
from proofs_checks.claims.geometry._covers import covering
from proofs_checks.runs.geometry_inputs import log_rows, picks, projection, rows_dimension
from proofs_checks.runs.geometry_optima import PROJECTED_VOLUME
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.12 (Polynomial Space Streaming Volume Maximization)",
    statement="MaxVol ≤ O(m·k·log³ n)^(k/2)·Vol, with probability 2/3",
    latex=r"\mathrm{MaxVol} \le O(m k \log^3 n)^{k/2}\,\mathrm{Vol}",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    if flat := _volumes.too_flat(run):
        return flat
    found, k, dimension = run.output(PROJECTED_VOLUME), picks(run), rows_dimension(run)
    if fault := _volumes.bad_choice(run, found):
        return fault
    volume = _volumes.volume_squared(run, found.indices, k)
    fault = wrong_lengths(found, ceiling_squared=None)
    return (fault or misreported("volume", found.volume_squared, volume)) or _volumes.conclude_seed(
        run,
        found.indices,
        dimension,
        dimension * k * log_rows(run) ** 3,
        k,
        _volumes.greedy_bound(run, found, k),
        *covering(projection(run, dimension), found.coreset),
    )
