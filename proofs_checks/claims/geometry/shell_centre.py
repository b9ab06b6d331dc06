"""The shell is within 5√|S| of the thinnest about any centre in the points' affine hull.

Problem
The notation is that of geometry.shell, and G = B_SᵀB_S. The sketch returns a width t beside its
shell. For points of full dimension, the affine hull is the whole space.

Guarantee
G − 5|S|·diag(t², …, t², t⁴) is positive semidefinite on the centres of the affine hull, so that

    t ≤ the width of every shell with such a centre,    R − r ≤ 5√|S|·t

This is the paper's theorem with Δ in place of Δ^(3/2). It does not say that the centre is near a
best one, and there may be none. If the points lie in a hyperplane and on no sphere, the width
tends to 0 as the centre leaves along `normal`; the note says so.

Proof
Let a shell about c be thinner than t. The first point is at distance ‖c‖, so each |⟨bᵢ, (c, 1)⟩|
is under 2t‖c‖ + t², whose square is at most 5(t²‖c‖² + t⁴). Summed over S, that contradicts the
semidefiniteness. The algorithm takes the largest t, and a c at which the form vanishes. There
g² = 5|S|·t²·(‖c‖² + t²) ≤ 5|S|·t²·R², so R − r ≤ 2g/R ≤ √20·√|S|·t. The step to 5 pays for
rounding, and for a far centre in place of one at infinity.

Example
>>> from proofs_checks import check
>>> found = check([[0, 0], [4, 0], [0, 4], [4, 4], [2, 1]], "geometry.shell-centre").claims[0]
>>> print(found.verdict)
proved
"""

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.products import gram_of, product
from exact.core.scalars import rational
from exact.core.semidefinite import is_semidefinite
from exact.core.vectors import projected
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import faulty, wrong_lengths
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict, conclude
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION, shell
from proofs_checks.claims.geometry._heights import column
from proofs_checks.runs.geometry_extents import SHELL
from proofs_checks.runs.geometry_inputs import lifted, offsets
from proofs_checks.runs.run import Run

_FLAT = "the points are flat: for centres in their hull; far outside it the width tends to 0"


@claim(
    section=SECTION,
    theorem="Theorem 1.13 (Minimum Width Spherical Shell in Polynomial Space)",
    statement="R − r ≤ 5√|S|·(the least width of a shell centred in the affine hull)",
    latex=r"R - r \le 5\sqrt{|S|}\,\inf_c\,(R^*(c) - r^*(c))",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    if (enclosing := shell.decide.decide(run)).verdict != Verdict.PROVED:
        return enclosing
    found, gram = run.output(SHELL), survey(offsets(run)).gram
    least, kept = rational(found.least_width), found.indices[1:]
    if least < 0 or (least > 0 and not _is_lower_bound(run, kept, least)):
        return faulty("the kept rows do not prove the least width", least=least, indices=kept)
    width = shell.thickness(rational(found.inner_squared), rational(found.outer_squared))
    flat = least > 0 and gram.rank < gram.columns
    if found.normal is not None and (fault := wrong_lengths(found, normal=gram.columns)):
        return fault
    normal = Block.zeros(gram.columns, 1) if found.normal is None else column(run, found.normal)
    if flat != (normal.peak > 0) or product(gram.matrix, normal).peak:
        return faulty("the normal is missing, or is not the points' own", normal=found.normal)
    return conclude(
        run,
        Inequality("R − r ≤ 5√|S|·t", width, "≤", 5 * sqrt(len(kept)) * least),
        note=_FLAT if flat else "",
        witness={"least_width": least},
    )


def _is_lower_bound(run: Run, kept: list[int], t: mpq) -> bool:
    """A centre of the hull is the projection of one vector that is 0 off the pivots."""
    span = survey(offsets(run)).gram.span
    used = [*span.pivots, span.columns]
    form = gram_of(lifted(run).matrix.take(kept))[np.ix_(used, used)]
    lengths = projected(Block.identity(span.columns)[:, span.pivots], span)[span.pivots]
    top = lengths.times(t**2).beside(Block.zeros(span.rank, 1))
    allowed = Block.stack([top, Block.identity(len(used))[-1:].times(t**4)], len(used))
    return bool(kept) and is_semidefinite(form - allowed.times(5 * len(kept)))
