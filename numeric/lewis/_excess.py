"""How far weights are from the Lewis weights' defining equation."""

import numpy as np

from numeric.core.factor import Factor, squared_norms
from numeric.core.rows import Floats


class Reweighted:
    """The nonzero rows, at the positions `live`, in a basis of their span."""

    def __init__(self, rows: Floats, factor: Factor, p: float) -> None:
        self.rank, self.p = factor.rank, p
        self.live = np.flatnonzero(rows.any(axis=1))
        rows = rows[self.live]
        # Each row's size is kept apart, so that a short row's score does not underflow.
        self._exponents = np.frexp(np.abs(rows).max(axis=1))[1]
        with np.errstate(under="ignore"):
            units = np.ldexp(rows, -self._exponents[:, None])
        self._units = units if factor.rank == factor.columns else units @ factor.basis

    def excess(self, log_w: Floats) -> Floats:
        """log₂ of τᵢ(W^(1/2−1/p)A)/wᵢ."""
        from scipy.linalg import blas

        sizes = (1 / 2 - 1 / self.p) * log_w + self._exponents
        with np.errstate(all="ignore"):
            triangle = np.linalg.qr(self._units * np.exp2(sizes - sizes.max())[:, None], "r")
            scores = squared_norms(blas.dtrsm(1.0, triangle, self._units.T, trans_a=1).T)
            excess = np.log2(scores) + 2 * (self._exponents - sizes.max()) - 2 / self.p * log_w
        if not np.isfinite(excess).all():
            raise FloatingPointError("the reweighted rows are singular in float64")
        return np.asarray(excess)
