"""Float implementations as people write them: careful ones, and each usual shortcut."""

import numpy as np


def scaled(A):
    lengths = np.linalg.norm(A, axis=0)
    return A / np.where(lengths > 0, lengths, 1)


def _by_svd(kept, row, floor=None):
    _, values, axes = np.linalg.svd(kept, full_matrices=False)
    live = values > (floor or 1e-13 * values.max(initial=0))
    inside = axes[live] @ row
    if np.linalg.norm(row - inside @ axes[live]) > (floor or 1e-12 * np.linalg.norm(row)):
        return np.inf
    return ((inside / values[live]) ** 2).sum()


def _by_gram(kept, row):
    gram = kept.T @ kept
    if np.linalg.matrix_rank(gram + np.outer(row, row)) > np.linalg.matrix_rank(gram):
        return np.inf
    return row @ np.linalg.pinv(gram) @ row


def _coreset(A, score):
    kept = []
    for index, row in enumerate(A):
        if score(A[kept], row) >= 1:
            kept.append(index)
    return kept


def careful(A):
    return _coreset(scaled(A), _by_svd)


def careful_scores(A):
    rows = scaled(A)
    return [min(1, _by_svd(rows[:index], row)) for index, row in enumerate(rows)]


def inverts_the_gram_matrix(A):
    return _coreset(A, _by_gram)


def inverts_the_scaled_gram_matrix(A):
    return _coreset(scaled(A), _by_gram)


def works_in_float32(A):
    return careful(A.astype(np.float32).astype(np.float64))


def has_an_absolute_tolerance(A):
    return careful(np.where(abs(A) < 1e-14, 0, A))


def ignores_column_scales(A):
    return _coreset(A, _by_svd)
