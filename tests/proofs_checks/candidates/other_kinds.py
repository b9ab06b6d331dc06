"""Valid and faulty code for each further kind of output. Library routines are wrapped in a line."""

import numpy as np

import exact
import numeric


def _lengths(A):
    lengths = np.linalg.norm(A, axis=0)
    return np.where(lengths > 0, lengths, 1)


# Coresets under a contract.


def hull_vertices(A):
    from scipy.spatial import ConvexHull

    return np.unique(ConvexHull(np.vstack([A, -A])).vertices % len(A))


def paper_coreset(A):
    return numeric.linf_coreset(A)


def every_row(A):
    return range(len(A))


def shortest_rows(A):
    return np.argsort(np.linalg.norm(A, axis=1))[:8]


def nothing(A):
    return []


# Scores within a factor, and scores that count their own row.


def qr_scores(A):
    from scipy.linalg import qr

    return (qr(A, mode="economic")[0] ** 2).sum(axis=1)


def sketched_scores(A, seed):
    return ((A @ np.linalg.inv(np.linalg.qr(count_sketch(A, seed), mode="r"))) ** 2).sum(axis=1)


def zero_scores(A):
    return np.zeros(len(A))


def uniform_scores(A):
    return np.full(len(A), A.shape[1] / len(A))


def root_scores(A):
    return np.sqrt(qr_scores(A))


def own_row_scores(A):
    return [qr_scores(A[: i + 1])[-1] for i in range(len(A))]


def own_row_by_pinv(A):
    from scipy.linalg import pinv

    return [row @ pinv(A[: i + 1])[:, i] for i, row in enumerate(A)]


def earlier_rows_scores(A):
    return numeric.online_leverage(A)


def own_row_after_capping(A):
    scores = numeric.online_leverage(A)
    return scores / (1 + scores)


# Ridge scores.


def ridge_hat(A, ridge):
    from sklearn.linear_model import Ridge

    return Ridge(ridge, fit_intercept=False).fit(A, np.eye(len(A))).predict(A).diagonal()


def ridge_by_qr(A, ridge):
    return qr_scores(np.vstack([A, ridge**0.5 * np.eye(A.shape[1])]))[: len(A)]


def ridge_squared(A, ridge):
    return ridge_by_qr(A, ridge**2)


def ridge_times_rows(A, ridge):
    return ridge_by_qr(A, ridge * len(A))


def online_ridge(A, ridge):
    return numeric.online_ridge_leverage(A, ridge)


def online_ridge_by_solving(A, ridge):
    grams = (ridge * np.eye(A.shape[1]) + A[:i].T @ A[:i] for i in range(len(A)))
    return [min(1, a @ np.linalg.solve(gram, a)) for a, gram in zip(A, grams, strict=True)]


# Embeddings.


def count_sketch(A, seed):
    from scipy.linalg import clarkson_woodruff_transform

    return clarkson_woodruff_transform(A, 2000, rng=seed)


def random_projection(A, seed):
    from sklearn.random_projection import GaussianRandomProjection

    return GaussianRandomProjection(400, random_state=seed).fit_transform(A.T).T


def sketching_matrix(A):
    from scipy.sparse import identity

    return identity(len(A), format="csr")


def triangle(A):
    return np.linalg.qr(A, mode="r")


def weighted_rows(A, eps):
    found = exact.spectral_coreset(A, eps)
    return found.indices, found.weights


def unscaled_projection(A):
    return np.random.default_rng(0).normal(size=(50, len(A))) @ A


def unweighted_sample(A):
    return A[::3]


def truncated_svd(A):
    _, values, axes = np.linalg.svd(A, full_matrices=False)
    return (values[:, None] * axes)[:-1]


def root_weights(A, eps):
    indices, weights = weighted_rows(A, eps)
    return indices, np.sqrt(np.array(weights, float))


# Ellipsoids.


def _khachiyan(points, steps):
    weights, rank = np.full(len(points), 1 / len(points)), points.shape[1]
    points = np.linalg.qr(points)[0]
    for _ in range(steps):
        scores = (points @ np.linalg.inv(points.T * weights @ points) * points).sum(axis=1)
        step = (scores.max() - rank) / (rank * (scores.max() - 1) or 1)
        weights *= 1 - step
        weights[scores.argmax()] += step
    return weights


def _stretched(Q, points):
    return Q / (points @ Q * points).sum(axis=1).max()


def khachiyan(A, steps=300):
    weights = _khachiyan(np.c_[np.ones(len(A)), A - A.mean(axis=0)], steps)
    points = A - weights @ A
    return _stretched(np.linalg.inv(points.T * weights @ points), points), weights @ A


def our_ellipsoid(A):
    return exact.minimum_volume_ellipsoid(A).polar()


def khachiyan_unstretched(A):
    """As it is often written: stopped early, with the formula that holds only at the optimum."""
    weights = _khachiyan(np.c_[np.ones(len(A)), A], 20)
    points = A - weights @ A
    return np.linalg.inv(points.T * weights @ points) / A.shape[1], weights @ A


def covariance_ellipsoid(A):
    return khachiyan(A, steps=0)


def forgets_the_centre(A):
    return khachiyan(A)[0]


def cylinder(A):
    Q = np.zeros((A.shape[1],) * 2)
    Q[0, 0] = 0.5 / max(abs(A[:, 0]).max(), 1) ** 2
    return Q


# Fits.


def scipy_lstsq(A, b):
    from scipy.linalg import lstsq

    return lstsq(A / _lengths(A), b, cond=1e-13)[0] / _lengths(A)


def linear_regression(A, b):
    from sklearn.linear_model import LinearRegression

    return LinearRegression(fit_intercept=False).fit(A, b).coef_


def normal_equations(A, b):
    return np.linalg.pinv(A.T @ A) @ A.T @ b


def ridge_fit(A, b):
    return np.linalg.solve(A.T @ A + np.eye(A.shape[1]), A.T @ b)


def median_regression(A, b):
    from sklearn.linear_model import QuantileRegressor

    return QuantileRegressor(alpha=0, fit_intercept=False).fit(A, b).coef_


def penalised_median_regression(A, b):
    from sklearn.linear_model import QuantileRegressor

    return QuantileRegressor(fit_intercept=False).fit(A, b).coef_


def chebyshev(A, b, signs=(1, -1)):
    from scipy.optimize import linprog

    rows = np.vstack([np.c_[sign * A, -np.ones(len(A))] for sign in signs])
    bounds = [(None, None)] * A.shape[1] + [(0, None)]
    return linprog(np.eye(len(bounds))[-1], rows, np.outer(signs, b).ravel(), bounds=bounds).x[:-1]


def one_sided_chebyshev(A, b):
    return chebyshev(A, b, signs=(1,))


def our_l1(A, b):
    return numeric.l1_fit(A, b)


def our_minimax(A, b):
    return numeric.minimax_fit(A, b)


def drops_the_last_rows(A, b):
    return scipy_lstsq(A[:-5], b[:-5]) if len(A) > 5 else scipy_lstsq(A, b)
