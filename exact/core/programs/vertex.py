"""A float guess at an optimal basis of min ‖c‖₁ with Bᵀc = a. It proves nothing.

Where the best c uses few rows, a solver's x lies inside a face of ‖Bx‖∞ ≤ 1, and names no basis.
The exact simplex method would need many steps that gain nothing to find one. Sliding x to a corner
of that face keeps ⟨a, x⟩, and is cheap in floats.
"""

import numpy as np

from exact.core.block import Array, Floats

_NOISE = 1e-9


def corner_preference(rows: Floats, guess: tuple[Floats, Floats] | None) -> tuple[Array, Array]:
    """Whitened rows in order of their likely place in the best basis, and their likely signs."""
    if guess is None:
        return np.arange(len(rows)), np.ones(len(rows), np.int64)
    sizes, heights = np.abs(guess[0]), rows @ guess[1]
    order = np.lexsort((-np.abs(heights), -sizes))
    basis = order[sizes[order] > _NOISE * sizes.max()].tolist()
    # How fast each height changes along the directions that keep those of the basis.
    rates = rows @ np.linalg.qr(rows[basis].T, mode="complete")[0][:, len(basis) :]
    while rates.shape[1]:
        along = rates[:, 0]
        moving = np.flatnonzero(np.abs(along) > _NOISE * np.abs(along).max())
        if len(moving) == 0:
            break
        steps = np.maximum(1 - heights[moving] * np.sign(along[moving]), 0) / np.abs(along[moving])
        first = moving[steps <= steps.min() + _NOISE]
        basis.append(row := int(first[np.abs(along[first]).argmax()]))
        heights = heights + steps.min() * along
        pivot = int(np.abs(rates[row]).argmax())
        rates = np.delete(
            rates - np.outer(rates[:, pivot], rates[row] / rates[row, pivot]), pivot, 1
        )
    rest = order[~np.isin(order, basis)]
    return np.concatenate([np.array(basis, rest.dtype), rest]), np.where(heights < 0, -1, 1)
