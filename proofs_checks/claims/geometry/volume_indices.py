"""The indices of k rows of large volume are found without holding any row.

Problem
The rows are projected to m = min(k²·⌈log₂ n⌉, d) coordinates, by draws that are made again from
--seed whenever they are needed. Only the coreset T of the projections is held, and k of those are
chosen greedily.

Guarantee
With probability 2/3, MaxVol ≤ O(k·log n)^k·Vol. The paper states no constant, so the verdict is at
best `tested`. The value is a proved bound on MaxVol/Vol for this seed. The bound takes the constant
as 1, and the note gives the least one that the value allows. A seed that misses is `undecided`.

What holds for every seed can be `violated`: all of geometry.volume, for the projected rows.

Proof
With that many coordinates, one projection nearly keeps the volumes of all choices of k rows. The
paper draws it from a family with a short seed, for which numpy's generator stands in here. A row
of the best choice can be exchanged for one of T at the loss of a factor √|T| = O(k·log n), which
gives the exponent k. MaxVol is bounded as in geometry.volume-projected.

Example
>>> from proofs_checks import check
>>> found = check([[3, 0], [0, 1], [4, 0]], "geometry.volume-indices").claims[0]
>>> print(found.verdict, found.value)
tested 1
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import misreported
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION, _volumes
from proofs_checks.claims.geometry._covers import covering
from proofs_checks.runs.geometry_inputs import indices_dimension, log_rows, picks, projection
from proofs_checks.runs.geometry_optima import VOLUME_INDICES
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.12 (Polynomial Space Streaming Volume Maximization), for indices alone",
    statement="MaxVol ≤ O(k·log n)^k·Vol, with probability 2/3",
    latex=r"\mathrm{MaxVol} \le O(k \log n)^k\,\mathrm{Vol}",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    if flat := _volumes.too_flat(run):
        return flat
    found, k, dimension = run.output(VOLUME_INDICES), picks(run), indices_dimension(run)
    if fault := _volumes.bad_choice(run, found):
        return fault
    projected = projection(run, dimension)
    volume = _volumes.volume_squared(projected, found.indices, k) / dimension**k
    return misreported("volume", found.projected_volume_squared, volume) or _volumes.conclude_seed(
        run,
        found.indices,
        dimension,
        k * log_rows(run),
        2 * k,
        _volumes.greedy_bound(projected, found, k),
        *covering(projected, found.coreset),
    )
