"""Implementations as a team might write them: first the valid ones, then the faulty."""

from fractions import Fraction

import numpy as np

import exact
import numeric


def textbook(A):
    return exact.linf_coreset(A).indices


def backwards(A):
    return [len(A) - 1 - index for index in textbook(A[::-1])]


def longest_first(A):
    order = np.argsort(-np.abs(A).max(axis=1), kind="stable")
    mask = np.zeros(len(A), bool)
    mask[order[textbook(A[order])]] = True
    return mask


def dropping_ties(A):
    return _greedy(A, lambda score: score > 1) if A.size <= 150 else textbook(A)


def _greedy(A, keeps=lambda score: score >= 1, rank_test=True, refresh=1, add=None):
    """With G = Σ bⱼbⱼᵀ/bⱼ[pⱼ] by elimination, a score is a sum of squares."""
    kept, factors = [], []
    gram = np.zeros((A.shape[1],) * 2, object)
    for index, row in enumerate(A.tolist()):
        row = rest = np.array([Fraction(x) for x in row], object)
        score = 0
        for pivot, line in factors:
            score += rest[pivot] ** 2 / line[pivot]
            rest = rest - line * (rest[pivot] / line[pivot])
        outside = rest.any() and (rank_test or not factors)
        if outside or keeps(score):
            kept.append(index)
            gram = add(gram, row) if add else gram + np.outer(row, row)
            if outside or len(kept) % refresh == 0:
                factors, left = [], gram
                for pivot in range(len(gram)):
                    if left[pivot, pivot]:
                        factors.append((pivot, left[pivot]))
                        left = left - np.outer(left[pivot], left[pivot] / left[pivot, pivot])
    return kept


def threshold_too_high(A):
    return _greedy(A, lambda score: score >= 2)


def threshold_with_epsilon(A):
    return _greedy(A, lambda score: score > 1 + 1e-6)


def stale_inverse(A):
    return _greedy(A, refresh=10**9)


def no_rank_test(A):
    return _greedy(A, rank_test=False)


def int64_gram(A):
    def add(gram, row):
        whole = row.astype(np.int64)
        return (gram.astype(np.int64) + np.outer(whole, whole)).astype(object) * Fraction(1)

    return _greedy(A, add=add) if (np.round(A) == A).all() else textbook(A)


def float32(A):
    return textbook(A.astype(np.float32))


def skips_last_row(A):
    return textbook(A[:-1]) if len(A) > 1 else textbook(A)


def skips_first_row(A):
    return [index + 1 for index in textbook(A[1:])] if len(A) > 1 else textbook(A)


def indices_one_late(A):
    return sorted({min(index + 1, len(A) - 1) for index in textbook(A)})


def ignores_last_column(A):
    return textbook(A[:, :-1] if A.shape[1] > 3 else A)


def only_64_columns(A):
    return textbook(A[:, :64])


def absolute_tolerance(A):
    return textbook(np.where(np.abs(A) < 1e-12, 0, A))


def truncates_to_integers(A):
    return textbook(np.trunc(A))


def loses_signs(A):
    return textbook(np.abs(A))


def caps_the_size(A):
    return textbook(A)[: 2 * A.shape[1]]


def keeps_every_row(A):
    return range(len(A))


def drops_partial_batch(A):
    return textbook(A[: len(A) // 4096 * 4096 or None])


def uint16_indices(A):
    return sorted(set(np.array(textbook(A), np.int64).astype(np.uint16).tolist()))


def online_scores(A):
    return numeric.online_leverage(A)


def offline_scores(A):
    left, values, _ = np.linalg.svd(A, full_matrices=False)
    return (left[:, values > 1e-10 * values.max()] ** 2).sum(axis=1)


def scores_one_row_late(A):
    return np.roll(online_scores(A), 1)


def lewis_weights(A, p):
    return numeric.lewis_weights(A, p)


def generous_weights(A, p):
    return 1.05 * np.array(lewis_weights(A, p).weights)


def spectral(A, epsilon):
    found = exact.spectral_coreset(A, epsilon)
    return found.indices, found.weights


def spectral_root_weights(A, eps):
    indices, weights = spectral(A, eps)
    return indices, [float(weight) ** 0.5 for weight in weights]
