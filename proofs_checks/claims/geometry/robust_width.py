"""A cascade of k + 1 coresets gives the width without k outliers.

Problem
E_k(x, A) is the (k+1)-th largest of the |⟨aᵢ, x⟩|, or 0 if there are at most k rows. The
coresets T₀, …, T_k each read what the one before drops, and T is their union. --k is 2 unless
it is given.

Guarantee
Every row outside T scores at most 1 against each Tⱼ, so that

    E_k(x, A_T) ≤ E_k(x, A) ≤ √(max|Tⱼ|)·E_k(x, A_T)    for all x

Each Tⱼ obeys coreset.size. The value is the highest of those scores. The second line is the true
ratio along --point, where the sketch's answer is checked too.

Proof
If T has the k + 1 highest rows along x, the two are equal. Otherwise a row outside T is at least
E_k(x, A) high. Each Tⱼ covers it, and so has a row that is at least 1/√|Tⱼ| as high. The Tⱼ are
disjoint, so those are k + 1 different rows of T.

Example
>>> from proofs_checks import check
>>> found = check([[8], [4], [2], [1]], "geometry.robust-width", k=1).claims[0]
>>> print(found.verdict, round(float(found.value), 9))
proved 0.25
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import Cover, bad_indices, cover
from proofs_checks.claims.common.fields import faulty, misreported, wrong_rows
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.coreset._kept import kept_survey, size_bounds
from proofs_checks.claims.geometry import KERNEL_COVER, SECTION
from proofs_checks.claims.geometry._heights import (
    answer,
    column,
    ratio_at_point,
    robust_height,
)
from proofs_checks.runs.geometry_extents import ROBUST_CORESET, ROBUST_WIDTH
from proofs_checks.runs.geometry_inputs import direction, outliers
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 1.8 (k-Robust Directional Width in Polynomial Space)",
    statement="E_k(x, A_T) ≤ E_k(x, A) ≤ √(max|Tⱼ|)·E_k(x, A_T) for all x",
    latex=r"E_k(x, A_T) \le E_k(x, A) \le \sqrt{\max_j |T_j|}\,E_k(x, A_T)",
    rests_on=KERNEL_COVER,
)
def decide(run: Run) -> Finding:
    found, k, x = run.output(ROBUST_CORESET), outliers(run), column(run, direction(run))
    union = [index for level in found.levels for index in level]
    if fault := bad_indices(union, run.matrix.rows):
        return fault
    if sorted(union) != sorted(found.indices) or len(found.levels) > k + 1:
        return faulty("the kept rows are not the union of k + 1 levels", levels=found.levels)
    if fault := wrong_rows(run, found) or misreported("k", found.k, k):
        return fault
    # One empty level stands for all that are missing.
    levels = [*map(tuple, found.levels), ()][: k + 1]
    covers = (cover(run.matrix, kept_survey(run, level).gram, union) for level in levels)
    largest = max(levels, key=len)
    truth, kept = (robust_height(rows, x, k) for rows in (run.matrix, [run.matrix.take(union)]))
    return misreported("factor", found.factor_squared, len(largest)) or conclude(
        run,
        max(covers, key=_badness).inequality(),
        *size_bounds(run, largest, by_our_rule=False),
        ratio_at_point(truth, kept, len(largest), x),
        *answer(run, ROBUST_WIDTH, ROBUST_CORESET, truth, kept, len(largest)),
    )


def _badness(found: Cover) -> tuple[bool, object]:
    return not found.holds, found.highest.ends(64)[1] if found.highest else 0
