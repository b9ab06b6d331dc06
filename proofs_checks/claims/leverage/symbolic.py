"""The identities hold for all real entries, in small shapes.

Problem
The other claims decide the identities on the numbers given. Here the entries are unknowns, and
the input plays no part. A has r independent rows B and at most one more row cᵀB, for (r, d) =
(1, 2), (2, 2), (1, 3) and (2, 3).

Guarantee
Both pseudodeterminant steps and the determinant–volume identity hold as identities of
polynomials, once their denominators are cleared. The value is the number of identities that
hold.

Proof
sympy expands both sides. The pdet of a matrix of rank r is taken as the sum of its principal
r×r minors.

Example
>>> from proofs_checks import check
>>> found = check([[1]], "leverage.symbolic").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 18 18
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, all_hold, conclude
from proofs_checks.claims.leverage import SECTION
from proofs_checks.runs.run import Run

_SHAPES = ((1, 2), (2, 2), (1, 3), (2, 3))


@claim(
    section=SECTION,
    theorem="Lemmas 3.5 and 3.6 (pseudodeterminants) and 3.7 (Determinant volume identity)",
    statement="the pdet steps and V = ∏‖aᵢ⊥‖² are polynomial identities for r ≤ 2, d ≤ 3",
    latex=r"\mathrm{pdet}(G + aa^\top)/\mathrm{pdet}(G) \in"
    r" \{1 + a^\top G^+ a,\ \|a^\perp\|_2^2\}",
    rests_on="sympy",
)
def decide(run: Run) -> Finding:
    found = [(shape, *each) for shape in _SHAPES for each in _identities(*shape)]
    failures = [
        {"identity": name, "rank": rank, "columns": d, "difference": str(difference)}
        for (rank, d), name, difference in found
        if difference != 0
    ]
    return conclude(run, all_hold("identities that hold", len(found), failures))


def _identities(rank: int, d: int) -> Iterator[tuple[str, Any]]:
    """Each identity's name, and its left side minus its right side."""
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix

    ring = ZZ[tuple(f"x{k}" for k in range(rank * d + 2 * rank + d))]
    unknowns = iter(ring.gens)

    def unknown(rows: int, columns: int) -> Any:
        entries = [[next(unknowns) for _ in range(columns)] for _ in range(rows)]
        return DomainMatrix(entries, (rows, columns), ring)

    basis, extra, mix, new = unknown(rank, d), unknown(1, rank), unknown(1, rank), unknown(1, d)
    adjugate, volume = (basis * basis.transpose()).adj_det()
    # volume · a⊥, which has no denominator.
    height = new * volume - new * basis.transpose() * adjugate.to_dense() * basis
    squared_height = _form(height, DomainMatrix.eye(d, ring))
    identity = DomainMatrix.eye(rank, ring).to_dense()
    for coordinates in (identity, identity.vstack(extra)):
        rows = coordinates * basis
        before = _pdet(rows, rank)
        # With A = CB and a = cᵀB, the score is cᵀ(CᵀC)⁻¹c.
        inverse, scale = (coordinates.transpose() * coordinates).adj_det()
        after = _pdet(rows.vstack(mix * basis), rank)
        yield "in the span", after * scale - before * (scale + _form(mix, inverse))
        if rank < d:
            after = _pdet(rows.vstack(new), rank + 1)
            yield "new row", after * volume**2 - before * squared_height
    wider = basis.vstack(new)
    yield "volume", (wider * wider.transpose()).det() * volume - squared_height


def _pdet(rows: Any, rank: int) -> Any:
    gram = rows.transpose() * rows
    minors = map(list, combinations(range(gram.shape[0]), rank))
    return sum((-1) ** rank * gram.extract(minor, minor).charpoly()[-1] for minor in minors)


def _form(row: Any, matrix: Any) -> Any:
    return (row * matrix.to_dense() * row.transpose()).to_list()[0][0]
