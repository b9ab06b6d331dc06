"""The streaming algorithms make O(log log n) and O(log n) passes.

Problem
Each algorithm that --p allows reads a stream that counts its passes. Let L = ⌈log₂(n/r)⌉ and
c = |p/2 − 1|; for the tensor power, p/k and its rank stand for p and r.

Guarantee
    quadratic and tensor:    passes ≤ 2 + ln(32·c·L/p)/ln(1/c), or 1 if 32·c·L ≤ p
    averaged:                passes ≤ max(2L, 1)

The paper's lemma on the averaged algorithm prints log log n passes; its theorem has log n.

Proof
One pass finds n, r and AᵀA. The weights' powers then start within |1−2/p|·L bits of their limit,
and each further pass multiplies that by c, until 1/16 is left. For the mean, see
lewis.stream-averaged.

Example
>>> from proofs_checks import check
>>> found = check([[1]] * 256, "lewis.passes", p=1).claims[0]
>>> print(found.verdict, found.value, round(float(found.bound), 6))
proved 8 9.0
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict, conclude
from proofs_checks.claims.lewis import STREAMING
from proofs_checks.claims.lewis._streams import Setting, allows, setting
from proofs_checks.runs.lewis_streams import ALGORITHMS
from proofs_checks.runs.run import Run


@claim(
    section=STREAMING,
    theorem="Lemmas 8.6 and 8.13 (Lewis quadratic in a stream)",
    statement="passes ≤ 2 + ln(32·c·L/p)/ln(1/c), and ≤ 2L for the mean, with L = ⌈log₂(n/r)⌉",
    latex=r"T \le 2 + \ln(32cL/p)/\ln(1/c),\quad T_{\mathrm{mean}} \le 2L",
    rests_on="a stream that counts its passes, and the rank from `exact.core`",
)
def decide(run: Run) -> Finding:
    settings = [setting(run, algorithm) for algorithm in ALGORITHMS]
    counted = [each for each in settings if isinstance(each, Setting)]
    if not counted:
        excuses = [each for each in settings if isinstance(each, Finding)]
        return max(excuses, key=lambda each: each.verdict == Verdict.UNDECIDED)
    counts = [
        Inequality(
            each.algorithm.name,
            each.part.output(each.algorithm).passes,
            "≤",
            each.most_passes(each.doublings),
            shown=each is not counted[0],
        )
        for each in counted
    ]
    cut = ", ".join(each.algorithm.name for each in counted if each.sample)
    ran = [each.algorithm for each in counted]
    left = ", ".join(each.name for each in ALGORITHMS if each not in ran and allows(run, each))
    gaps = [cut and f"{cut} ran on a part of the matrix", left and f"{left} did not run"]
    return conclude(run, *counts, sample="; ".join(filter(None, gaps)))
