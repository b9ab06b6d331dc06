"""Four points in the plane defeat the simple rules, and not the coreset.

Problem
One rule keeps a row that is far in angle from those kept. Another keeps the highest row along
each of some random directions, drawn from --seed. Either may also keep the rows that raise the
rank. The stream is (1, 0), (−1, 0), (1/2, 1/g²), (1/2, 1/g) with g = 2⁴⁰, whatever the input is.
`twinbound run strawmen` tries the rules on the input.

Guarantee
The coreset has Δ* ≤ √|S|. Both rules keep rows of rank 1, so their Δ* is infinite. With the
repair by rank, their Δ* is at least g. The value is the coreset's Δ*.

Proof
The last two rows are nearly parallel to the first. They are also lower along every direction but
a share under 1/g, so eight directions catch one with a chance under 10⁻¹¹. The repair keeps the
third row, and the fourth is g times higher along (0, 1).

Example
>>> from proofs_checks import check
>>> found = check([[1]], "geometry.strawmen").claims[0]
>>> print(found.verdict, found.value)
proved 1
"""

import exact
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.runs.geometry_angles import RULES
from proofs_checks.runs.run import Run

_GROWTH = 2**40


@claim(
    section="Techniques for Online ℓ∞ Subspace Sketch",
    theorem='the paragraph "Strawman Solutions"',
    statement="on one stream, the coreset has Δ* ≤ √|S| and each simple rule has Δ* ≥ 2⁴⁰",
    latex=r"\Delta^*_{\mathrm{coreset}} \le \sqrt{|S|},\quad \Delta^*_{\mathrm{rule}} \ge 2^{40}",
)
def decide(run: Run) -> Finding:
    stream, stated = exact.strawman_stream(_GROWTH), []
    for name, rule in RULES.items():
        indices = rule(exact, stream, run.parameters.seed).indices
        found, witness = exact.distortion(stream, indices), {"stream": stream, "indices": indices}
        if name == "coreset" and not found.spans:
            return violated("the coreset does not span the stream", **witness)
        if name == "coreset":
            bound = sqrt(len(indices))
            stated.append(Inequality("Δ* ≤ √|S|", found.upper, "≤", bound, witness=witness))
        elif found.spans:
            label = f"Δ* by {name}"
            stated.append(Inequality(label, found.lower, "≥", _GROWTH, witness=witness, shown=True))
    note = "on a built-in stream; a simple rule that is not listed has Δ* = ∞"
    return conclude(run, *stated, note=note)
