"""What a candidate is held to, where that is not what `twinbound claims` states of our own code."""

from dataclasses import replace

from proofs_checks.claims.common.claim import Claim

# Each claim's title, its statement, and the same in LaTeX. δ is --accuracy.
_SCORES = "|sᵢ − τᵢ| ≤ δ·max(τᵢ, 1/n)", r"|s_i - \tau_i| \le \delta\,\max(\tau_i, 1/n)"
_FACTOR = "τᵢ/C ≤ sᵢ ≤ C·τᵢ", r"\tau_i/C \le s_i \le C\,\tau_i"
_SIZE = "The output has at most the N rows of --max-size.", "|S| ≤ N", r"|S| \le N"
# The scores of each kind, by the start of their claims' ids.
_WHICH = {"": "online", "offline-": "offline", "ridge-": "online ridge"}
_WHICH |= {"offline-ridge-": "offline ridge"}
_FITS = {"least-squares": ("₂", "2"), "l1": ("₁", "1"), "minimax": ("∞", r"\infty")}
_STATEMENTS = {
    **{
        f"leverage.{stem}{by}": (f"The scores s are the {which} scores τ, {how}.", *statement)
        for stem, which in _WHICH.items()
        for by, how, statement in (
            ("accuracy", "to the accuracy δ", _SCORES),
            ("factor", "within the factor C", _FACTOR),
        )
    },
    **{
        f"regression.{name}": (
            "The fit x is within a factor C of the best fit z. C is 1 + δ unless it is given.",
            f"‖Ax − b‖{norm} ≤ C·‖Az − b‖{norm} + δ²·‖b‖{norm}",
            rf"\|Ax - b\|_{p} \le C\,\|Az - b\|_{p} + \delta^2\,\|b\|_{p}",
        )
        for name, (norm, p) in _FITS.items()
    },
    "coreset.max-size": _SIZE,
    "spectral.max-size": _SIZE,
    "coreset.max-distortion": (
        "The true distortion is at most the X of --max-distortion.",
        "‖Ax‖∞ ≤ X·‖A_S x‖∞ for all x",
        r"\|Ax\|_\infty \le X\,\|A_S x\|_\infty",
    ),
    "coreset.span": (
        "The kept rows span all rows, so the distortion is finite.",
        "Δ* < ∞",
        r"\Delta^* < \infty",
    ),
    "spectral.embedding": (
        "The sketch B keeps every squared length within 1 ± ε.",
        "(1−ε)‖Ax‖² ≤ ‖Bx‖² ≤ (1+ε)‖Ax‖² for all x",
        r"(1-\varepsilon)\|Ax\|_2^2 \le \|Bx\|_2^2 \le (1+\varepsilon)\|Ax\|_2^2",
    ),
    "geometry.ellipsoid": (
        "The ellipsoid with the matrix Q and the centre c holds every point, to the accuracy δ.",
        "(aᵢ − c)ᵀQ(aᵢ − c) ≤ 1 + δ",
        r"(a_i - c)^\top Q\,(a_i - c) \le 1 + \delta",
    ),
    "geometry.ellipsoid-volume": (
        "On geometric average, the axes are at most C times those of the least ellipsoid.",
        "(vol E / vol E*)^(1/r) ≤ C",
        r"(\mathrm{vol}\,E / \mathrm{vol}\,E^*)^{1/r} \le C",
    ),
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
