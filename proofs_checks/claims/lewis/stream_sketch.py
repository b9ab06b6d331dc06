"""A few passes give a sketch of ℓp in ℓq whose distortion has no log n.

Problem
For 2 ≤ q ≤ p, go from a stream to scaled rows whose ℓq norm is Q(x). Each method that --p allows is
run: quadratic for p < 4, tensor from 4, and averaged. Their default --p is 3, 5 and 6.

Algorithm
The passes of lewis.stream-quadratic or lewis.stream-averaged give every row a weight. The tensor
method makes those of lewis.stream-tensor, with a lewis.tensor-coreset in place of each form. A last
pass scales the rows by w^(1/q−1/p), and gives them to merge-and-reduce for ℓq.

Guarantee
Let k = ⌊p/4⌋ + 1 for the tensor method and 1 otherwise, and R be the rank of A^⊗k. Let S be 3R, 8R
and 3.1R for the three methods. With probability at least 2/3, all of these hold:

    ‖Ax‖ₚ ≤ Q(x) ≤ (1+ε)·S^(max(1/2k, 1/q)·(1−q/p))·‖Ax‖ₚ    for all x
    passes ≤ 1 + the bound of lewis.passes
    bits held ≤ those of the forms, and of the B rows of lp.merge-and-reduce or of each coreset

A stored row counts its entries, its index and 64 bits of scale. The stream counts the passes; for
the tensor method their bound takes r = 1, as a coreset may lose rank. The constant and the audit
are as in lp.merge-and-reduce. As R ≤ d^k, the distortion is the paper's O(d^((1−q/p)/2)) for
q ≥ 2k. For a smaller q, this is all that the argument for Theorem 8.12 gives.

Proof
The weights are one-sided for ℓ_(p/k) on A^⊗k and sum to at most S. lewis.change-of-density takes
that norm to ℓ_(q/k), and the k-th roots of the two are the norms of Ax and of its scaled rows. Each
coreset errs by a factor under 2 − p/4k, which the contraction keeps from adding up to more than
e^(1/2), so twice the last weights are one-sided. docs/internals/lewis-weights.md has that step.

Example
>>> from proofs_checks import check
>>> found = check("random:n=200,d=2", "lewis.stream-sketch", p=3, trials=1).claims[0]
>>> print(found.verdict, found.value < found.bound)
tested True
"""

from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from exact.lp.ledger import Ledger
from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.directions import Norm
from proofs_checks.claims.common.fields import misreported
from proofs_checks.claims.common.finding import Finding, Inequality, Verdict, out_of_range, worst
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import Draw, Sampler, insist, judge
from proofs_checks.claims.common.sampled.embedding import truth
from proofs_checks.claims.common.sampled.rows import norm_draw, scaled_input, tiered
from proofs_checks.claims.common.sampled.tiers import Tiers
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.lewis import STREAMING
from proofs_checks.claims.lewis._judged import only_zeros
from proofs_checks.claims.lewis._streams import Setting, entry_bits, narrowed
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.lewis import p_of, q_of
from proofs_checks.runs.lewis_sketches import RANGES, STREAM_SKETCHES, sketch_norms
from proofs_checks.runs.lewis_streams import AVERAGED, QUADRATIC, TENSOR, CountedStream
from proofs_checks.runs.run import Run

_ENTRIES = 12_500
_ROWS_A_MONOMIAL = 200
_MOST_DEGREE = 8
# With a contraction rate nearer to 1 than this, each seed takes dozens of passes.
_SLOWEST = mpq(7, 8)
_WEIGHTS = {"quadratic": (QUADRATIC, 3), "tensor": (TENSOR, 8), "averaged": (AVERAGED, mpq(31, 10))}


@claim(
    section=STREAMING,
    theorem="Theorems 8.7, 8.12 and 8.14 (Subspace sketch in a stream)",
    statement="Pr[‖Ax‖ₚ ≤ Q(x) ≤ O(d^((1−q/p)/2))·‖Ax‖ₚ for all x] ≥ 2/3, in few passes and bits",
    latex=r"\Pr[\forall x:\ \|Ax\|_p \le Q(x) \le O(d^{(1-q/p)/2})\,\|Ax\|_p] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    methods = [
        method
        for method, (default, least, limit) in RANGES.items()
        if least <= (p := p_of(run, default)) < limit and 2 <= q_of(run, mpq(2)) <= p
    ]
    if not methods:
        return out_of_range("the sketches need 2 ≤ q ≤ p < 1000")
    findings: dict[str, Finding | None] = {}
    for method in methods:
        findings[method] = latest = _decide(run, method)
        if latest is not None and latest.verdict == Verdict.VIOLATED:
            break
    ran = [each for each in findings.values() if each is not None]
    verdict = worst(each.verdict for each in ran)
    deciding = next(each for each in ran if each.verdict == verdict)
    shown = {
        m: each for m, each in findings.items() if each is deciding or verdict == Verdict.TESTED
    }
    comparisons = [
        replace(
            each,
            label=f"{method}: {each.label}",
            shown=each.shown or (k == 0 and found is not deciding),
        )
        for method, found in shown.items()
        for k, each in enumerate(found.comparisons if found else ())
    ]
    notes = (
        f"{m}: {each.note if each else 'too much work at this --p'}" for m, each in shown.items()
    )
    return replace(deciding, comparisons=tuple(comparisons), note=". ".join(notes))


def _decide(run: Run, method: str) -> Finding | None:
    """None where the method is too slow. The averaged one never is."""
    (p, q), eps, (algorithm, factor) = sketch_norms(run, method), eps_of(run), _WEIGHTS[method]
    k = int(p // 4) + 1 if method == "tensor" else 1
    if k > _MOST_DEGREE or (method != "averaged" and p / k / 2 - 1 > _SLOWEST):
        return None
    rows = affordable_head(run, _ENTRIES).matrix.rows
    part, cut = narrowed(run, k, max(rows // _ROWS_A_MONOMIAL, k + 1), _ENTRIES)
    if survey(part).rank == 0:
        return only_zeros(cut)
    setting, count, d = (
        Setting(algorithm, part, cut, p / k, k),
        part.matrix.rows,
        part.matrix.columns,
    )
    spread = Real.of(factor * setting.problem.rank) ** (max(mpq(1, 2 * k), 1 / q) * (1 - q / p))
    bound = ((1 + eps) * spread * (1 + mpq(1, 2**14))).ends(64)[1]
    last, coreset = Tiers(d, q, eps), Tiers(d, mpq(2 * k), 2 * (1 - p / (4 * k)) / 5, k)
    row_bits = d * (survey(part).largest.bit_length() + 1) + count.bit_length() + 64
    passes = Real.of(setting.most_passes(count.bit_length() if k > 1 else setting.doublings))

    def draw(constant: mpq, seed: int, own: Any) -> Draw:
        stream, ledgers = CountedStream(part.rows), list[Ledger]()
        settings = {"method": method, "seed": seed, "oversampling": constant, "ledgers": ledgers}
        fresh = part.twin.lewis_stream_sketch(stream, p, q, eps, **settings)
        output, (*earlier, final) = own or fresh, ledgers
        plain = norm_draw(
            truth(part, p),
            lambda: Norm(scaled_input(part, output), q),
            (mpq(1), min(output.distortion, bound)),
            seed,
            len(output.indices),
            lambda: insist(misreported("number of passes", output.passes, stream.passes)),
        )
        steps = [*((coreset, each) for each in earlier), (last, final)]
        found = tiered(part, plain, output, steps, constant)
        stated = [Inequality("passes", stream.passes, "≤", passes + 1, shown=True)]
        # A coreset that is too thin may give weights of any sum.
        if not any(each.reductions for each in earlier):
            stated.append(Inequality("the distortion stated", output.distortion, "≤", bound))
        bits = found.held * row_bits
        if k == 1:
            stated.append(longest := entry_bits(setting, final.forms))
            bits += len(final.forms) * d * (d + 1) // 2 * (longest.value + 1)
        return replace(found, space=bits, stated=stated)

    def most_bits(constant: mpq) -> Any:
        if k > 1:
            kept = coreset.most_rows(count, constant)
            return (kept + max(kept, last.most_rows(count, constant))) * row_bits
        forms = passes if method == "averaged" else 1
        triangles = forms * (d * (d + 1) // 2) * (setting.most_entry_bits() + 1)
        return triangles + last.most_rows(count, constant) * row_bits

    lowest = max((last, coreset)[: 1 + (k > 1)], key=lambda tiers: tiers.lowest(count).ends(64))
    sampler = Sampler(draw, lowest.lowest(count), most_bits, "bits", count * row_bits, seeds=3)
    return judge(part, sampler, part.output(STREAM_SKETCHES[method]), sample=cut)
