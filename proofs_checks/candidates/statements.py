"""What a candidate is held to, where that is not what `twinbound claims` states of our own code."""

from dataclasses import replace

from proofs_checks.claims.common.claim import Claim

# Each claim's title, its statement, and the same in LaTeX. δ is --accuracy.
_SCORES = "|sᵢ − τᵢ| ≤ δ·max(τᵢ, 1/n)", r"|s_i - \tau_i| \le \delta\,\max(\tau_i, 1/n)"
_STATEMENTS = {
    "coreset.size": (
        "The coreset keeps O(d log n) rows.",
        "|S| ≤ r + r·log₂(|S|·d·M²/r)",
        r"|S| \le r + r\log_2\frac{|S| d M^2}{r}",
    ),
    "spectral.sandwich": (
        "The weighted rows are within 1 ± ε of the Gram matrix.",
        "(1−ε)AᵀA ⪯ Σ wᵢaᵢaᵢᵀ ⪯ (1+ε)AᵀA",
        r"(1-\varepsilon)A^\top A \preceq \sum_i w_i a_i a_i^\top \preceq (1+\varepsilon)A^\top A",
    ),
    "spectral.size": (
        "The spectral coreset keeps O(d log² n/ε²) rows.",
        "|S| ≤ (r + 2r·ln(n·d·M²/r)/ln(1 + 3ε²/4))·max(log₂ n, 1)",
        r"|S| \le (r + 2r\ln(n d M^2/r)/\ln(1 + 3\varepsilon^2/4))\,\max(\log_2 n, 1)",
    ),
    "leverage.accuracy": ("The scores s are the online ones, to the accuracy δ.", *_SCORES),
    "leverage.offline-accuracy": (
        "The scores s are the offline ones, to the accuracy δ.",
        *_SCORES,
    ),
    "leverage.sum": (
        "The scores s meet the bound on the sum, to the accuracy δ.",
        "Σsᵢ ≤ (1 + δ)·(r + log₂(pdet(AᵀA)/V)) + δ",
        r"\sum_i s_i \le (1+\delta)(r + \log_2(\mathrm{pdet}(A^\top A)/V)) + \delta",
    ),
    "leverage.offline-sum": (
        "The scores s sum to the rank, to the accuracy δ.",
        "|Σsᵢ − r| ≤ (r + 1)·δ",
        r"|\sum_i s_i - r| \le (r+1)\,\delta",
    ),
    "lewis.one-sided": (
        "The weights are one-sided Lewis weights, to the accuracy δ.",
        "τᵢ(W^(1/2−1/p)A) ≤ (1 + δ)^(1+2|1−2/p|)·wᵢ",
        r"\tau_i(W^{1/2-1/p}A) \le (1+\delta)^{1+2|1-2/p|}\,w_i",
    ),
    "lewis.sum": (
        "The weights sum to little more than the rank.",
        "Σwᵢ ≤ (1 + max(δ, 1/10))·r",
        r"\sum_i w_i \le (1 + \max(\delta, 1/10))\,r",
    ),
}


def restated(claim: Claim) -> Claim:
    if claim.id not in _STATEMENTS:
        return claim
    title, statement, latex = _STATEMENTS[claim.id]
    return replace(claim, title=title, statement=statement, latex=latex)
