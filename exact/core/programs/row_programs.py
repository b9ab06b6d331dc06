"""The programs min ‖c‖₁ with A_Sᵀc = a of one set of kept rows, and what is known about them."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.programs.l1_bounds import L1Bounds
from exact.core.programs.l1_simplex import Optimum, minimise_l1
from exact.core.programs.pivoting import Corner

_REMEMBERED_BYTES = 2**28
# What a dictionary entry and a small array cost beside the weights.
_ENTRY_BYTES = 256
# Each row under study holds a weight for every kept row.
_WEIGHT_ENTRIES = 2**20


class RowPrograms:
    """For kept rows of a positive rank, and rows a in their span."""

    def __init__(self, kept: Block, gram: Gram) -> None:
        self.kept, self.gram = kept, gram
        self.bounds = L1Bounds(kept, gram.whitener(2.0**-20))
        self.rows_at_once = max(_WEIGHT_ENTRIES // len(kept), 1)
        # The best basis of each row that was solved exactly.
        self.solved: dict[tuple[mpq, ...], list[int]] = {}
        self._weights: dict[bytes, Array] = {}

    @cached_property
    def independent_columns(self) -> Block:
        return self.kept[:, self.gram.span.pivots].integral()

    def solve(
        self, row: Block, guess: Corner | None, before_pivot: Callable[[], None] = lambda: None
    ) -> Optimum:
        """The exact optimum, whether or not the `guess` is right."""
        order, signs = np.arange(len(self.kept)), np.ones(len(self.kept), np.int64)
        if guess is not None:
            order = np.concatenate([guess.basis, np.setdiff1d(order, guess.basis)])
            signs[guess.basis] = guess.signs
        target = row[:, self.gram.span.pivots]
        best = minimise_l1(self.independent_columns, target, order, signs, before_pivot)
        self.solved[tuple(row.fractions()[0])] = best.basis
        return best

    def remember(self, whitened: Floats, weights: Floats) -> None:
        """Hold on to weights that were dear to find, while there is room."""
        room = _REMEMBERED_BYTES // (4 * len(self.kept) + _ENTRY_BYTES) - len(self._weights)
        with np.errstate(all="ignore"):
            for key, found in zip(self._keys(whitened[: max(room, 0)]), weights, strict=False):
                self._weights[key] = found.astype(np.float32)

    def recall(self, whitened: Floats) -> dict[int, Array]:
        """By position. Rows that differ only past float32's digits share their weights."""
        keys = enumerate(self._keys(whitened) if self._weights else [])
        return {k: self._weights[key] for k, key in keys if key in self._weights}

    def _keys(self, whitened: Floats) -> list[bytes]:
        # A row's last digits depend on the block that it was whitened in, so they are left out.
        probes = np.random.default_rng(0).standard_normal((whitened.shape[1], 3))
        with np.errstate(all="ignore"):
            return [key.tobytes() for key in (whitened @ probes).astype(np.float32)]
