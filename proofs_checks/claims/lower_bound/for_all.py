"""A "for all" sketch of any finite distortion holds (d − 1)(d − 2)/2 bits.

Problem
A finite distortion must give 0 just where Ax = 0, so the sketch reveals A's kernel. The paper
cites a large family of matrices with different kernels; this claim builds one. It decides all 64
matrices at d = 5, and reads 465 random bits (--seed) back from our sketch at d = 32. It does not
prove the Ω(d²) bits for all algorithms: that step is a counting argument.

Guarantee
Row i of T says x_{i+1} = 2xᵢ + Σ_{j<i} c_{ij}·xⱼ, for any bits c. T has rank d − 1, and
    Q_T(x_S) = 0 just when S = T,    where x_S spans the kernel of S

Proof
With x₀ = 1, each entry is over the sum of those before it. So x_{i+1} − 2xᵢ is a sum of earlier
entries in only one way, which taking the largest first finds, and the kernel gives back the bits.

Example
>>> from proofs_checks import check
>>> found = check([[1]], "lower-bound.for-all").claims[0]
>>> print(found.verdict, found.value)
proved 465
"""

from itertools import product as tuples

import numpy as np
from gmpy2 import mpq

import exact
from exact.core.block import Block
from exact.core.gram import Gram
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, all_hold, conclude
from proofs_checks.claims.lower_bound import NOT_ALL
from proofs_checks.runs.run import Run

_SMALL, _LARGE = 5, 32


@claim(
    section="Additional Lower Bounds for the Subspace Sketch Problem",
    theorem='Theorem B.1 (the Ω(d²) bound in the "for all" model)',
    statement="at d = 5 and 32, the zeros of the sketch give back (d − 1)(d − 2)/2 bits of A",
    latex=r"Q_T(x_S) = 0 \iff S = T, \quad \log_2 |\mathcal{T}| = (d - 1)(d - 2)/2",
    rests_on="the exact null spaces of `exact.core`",
)
def decide(run: Run) -> Finding:
    family = [_encoded(list(bits), _SMALL) for bits in tuples((0, 1), repeat=_capacity(_SMALL))]
    kernels, confused = [_kernel(T) for T in family], []
    for place, T in enumerate(family):
        sketch = exact.linf_quadratic_form(T)
        if (zeros := [k for k, x in enumerate(kernels) if sketch.query_squared(x) == 0]) != [place]:
            confused.append({"matrix": T.fractions(), "zero_at": [kernels[k] for k in zeros]})
    secret = np.random.default_rng(run.parameters.seed).integers(0, 2, _capacity(_LARGE)).tolist()
    form = exact.linf_quadratic_form(_encoded(secret, _LARGE)).matrix
    read = _decoded(_kernel(Block.of_fractions(form, _LARGE)))
    right = sum(ours == theirs for ours, theirs in zip(secret, read, strict=False))
    return conclude(
        run,
        Inequality("bits read back from our sketch", right, "=", len(secret)),
        all_hold("each small matrix is told from the others", len(family), confused),
        note=f"the encoding at d = {_SMALL} and {_LARGE}, {NOT_ALL}",
    )


def _capacity(d: int) -> int:
    return (d - 1) * (d - 2) // 2


def _encoded(bits: list[int], d: int) -> Block:
    T = 2 * np.eye(d - 1, d, dtype=np.int64) - np.eye(d - 1, d, 1, dtype=np.int64)
    T[np.tril_indices(d - 1, -1)] = bits
    return Block(T)


def _kernel(rows: Block) -> list[mpq]:
    """The one x with x₀ = 1 that the rows kill, or nothing."""
    null = Gram.of([rows], rows.columns).span.null.T.fractions()
    return [entry / null[0][0] for entry in null[0]] if len(null) == 1 and null[0][0] else []


def _decoded(x: list[mpq]) -> list[int]:
    bits = []
    for i in range(len(x) - 1):
        rest, row = x[i + 1] - 2 * x[i], [0] * i
        for j in reversed(range(i)):
            row[j] = int(rest >= x[j])
            rest -= row[j] * x[j]
        bits += row
    return bits
