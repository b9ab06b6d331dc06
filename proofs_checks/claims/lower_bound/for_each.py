"""A "for each" sketch of any finite distortion solves INDEX on d bits.

Problem
Alice's matrix is one row: the indicator of her subset of the columns. Bob asks about e_b. This
claim plays all 128 subsets and 7 indices at d = 7, against our ℓ∞ and ℓ4 sketches, through a saved
state. It does not prove the Ω(d) bits for all algorithms: that step is the cited bound on INDEX.

Guarantee
    Q(e_b) > 0 just when b is in the subset

Proof
‖A e_b‖_p is the b-th bit for every p, and a finite distortion keeps 0 apart from 1.

Example
>>> from proofs_checks import check
>>> found = check([[1]], "lower-bound.for-each").claims[0]
>>> print(found.verdict, found.value)
proved 1792
"""

from itertools import product as tuples

import numpy as np

import exact
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, all_hold, conclude
from proofs_checks.claims.lower_bound import NOT_ALL
from proofs_checks.runs.run import Run

_D = 7


@claim(
    section="Additional Lower Bounds for the Subspace Sketch Problem",
    theorem='Theorem B.3 (the Ω(d) bound in the "for each" model)',
    statement="at d = 7, the sketch of a set's indicator is positive at e_b just for b in the set",
    latex=r"Q(e_b) > 0 \iff b \in A",
    rests_on="the exact products of `exact.core`",
)
def decide(run: Run) -> Finding:
    games, lost = 0, []
    for row in tuples((0, 1), repeat=_D):
        for sketch in (exact.LinfQuadraticForm(_D), exact.LpSketch(_D, 4)):
            received = type(sketch).from_state(sketch.update([row]).to_state()).result()
            for b, query in enumerate(np.eye(_D, dtype=np.int64)):
                games += 1
                if (received.query_squared(query) > 0) != row[b]:
                    lost.append({"row": list(row), "index": b, "sketch": type(sketch).__name__})
    note = f"the reduction at d = {_D}, {NOT_ALL}"
    return conclude(run, all_hold("Bob answers rightly", games, lost), note=note)
