"""A Löwner–John ellipsoid within (√3/2)·d/μ would solve INDEX.

Problem
Alice streams any subset A of Gold's 1,024 words of length d = 31, whose inner products are at
most μ = 9. Bob adds points of his own, and asks whether his word b is in the ellipsoid. This
claim decides a repaired form of the paper's reduction for every A and b, and plays one A (--seed)
against our streaming ellipsoid. It does not prove the Ω(n) bits for all algorithms.

The paper puts Bob's points at height 1 along b, and takes Alice's to be no higher. Hers reach
μ/√d > 1: see `twinbound errata ellipsoid-height`. Raising Bob's to μ/√d repairs the step.

Guarantee
With uⱼ = d·eⱼ − bⱼ·b, Bob adds ±uⱼ ± (μ/d)·b and ±2uⱼ. Let E be the Löwner–John ellipsoid.
    b is in A:    b is in E
    b is not:     b is in α·E only for α² ≥ 3d²/(4μ²), whatever A is

Proof
Weights 2/(3d) on the first kind of point and 1 − 4/(3d) on the second sum to d, and give a form
M in which each of them scores 1. Every word but b scores at most 1. By John's theorem, E is then
the ellipsoid of M, in which b scores 3d²/(4μ²). Changing signs by a word maps the code to
itself, so one b stands for all. Our ellipsoid lies in √|S|·E, which is too coarse for Bob.

Example
>>> from proofs_checks import check
>>> found = check([[1]], "lower-bound.ellipsoid").claims[0]
>>> print(found.verdict, found.value)
proved 961/108
"""

import numpy as np
from gmpy2 import mpq

import exact
from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.geometry.ellipsoid import Ellipsoid
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.lower_bound import NOT_ALL, _codes, _john
from proofs_checks.runs.run import Run

_QUERIES = 3


@claim(
    section="Löwner–John Ellipsoids",
    theorem="Theorem 4.7 (the lower bound for Löwner–John ellipsoids), repaired",
    statement="on Gold's code of length 31, a word not in A is outside α·E for α² < 3d²/(4μ²)",
    latex=r"b \notin A \implies b \notin \alpha E \quad (\alpha^2 < 3d^2/(4\mu^2))",
    rests_on="the exact scores of `exact.core`, and John's theorem",
)
def decide(run: Run) -> Finding:
    words = _codes.dual_bch(5, 2).astype(np.int64)
    d, mu = words.shape[1], _codes.coherence(words)
    bobs = _john.cage(words[0], mpq(mu, d))
    form = bobs.form()
    if form.rank < d or min(bobs.weights) < 0:
        return violated("Bob's points give no ellipsoid", rank=form.rank)
    gap, *others = form.exact_scores(Block(words))
    inequalities = [
        Inequality("Bob's word scores 3d²/(4μ²)", gap, "≥", mpq(3 * d * d, 4 * mu * mu)),
        Inequality("every other word is in E", max(others), "≤", 1),
        Inequality("Bob's points are in E", max(form.exact_scores(bobs.points)), "≤", 1),
        Inequality("John's weights sum to d", sum(bobs.weights), "=", d),
        _codes.is_group(words),
    ]
    holds = _codes.alices_set(len(words), run.parameters.seed)
    message = exact.EllipsoidSketch(d).update(words[holds]).to_state()
    for member in (True, False):
        for b in words[holds == member][-_QUERIES:]:
            sketch = exact.EllipsoidSketch.from_state(message)
            ours = sketch.update(_john.cage(b, mpq(mu, d)).points).result()
            inequalities.append(_played(ours, b, None if member else gap))
    return conclude(run, *inequalities, note=f"the repaired reduction at d = {d}, {NOT_ALL}")


def _played(ours: Ellipsoid, b: Array, gap: mpq | None) -> Inequality:
    """Where b is in our ellipsoid. `gap` is its score in E, or None if Alice holds it."""
    form, witness = Gram.of_matrix(Block.of_fractions(ours.matrix, len(b))), {"word": b.tolist()}
    if form.rank < len(b):
        return Inequality("our ellipsoid has full rank", form.rank, "=", len(b), witness=witness)
    [score] = form.exact_scores(Block(b[None]))
    if gap is None:
        return Inequality("Alice's word is in our ellipsoid", score, "≤", 1, witness=witness)
    reach = score * len(ours.indices)
    return Inequality("our ellipsoid lies in √|S|·E", reach, "≥", gap, witness=witness)
