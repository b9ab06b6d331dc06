"""Lewis weights, and the two samplers that rest on them."""

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

import exact
from exact.lewis.sampling import LewisEmbedding, LewisSample
from exact.lewis.weights import LewisWeights
from proofs_checks.base.errors import InputError
from proofs_checks.runs.arguments import number
from proofs_checks.runs.run import Algorithm, Run


def p_of(run: Run, default: int = 3) -> mpq:
    return number(run, "p", default, "a finite number above 0", lambda p: p > 0)


def eps_of(run: Run) -> mpq:
    return number(run, "eps", "1/2", "a number above 0 and below 1", lambda eps: 0 < eps < 1)


def oversampling_of(run: Run) -> mpq:
    return number(run, "oversampling", 1, "a number above 0", lambda constant: constant > 0)


def embedding_norms(run: Run) -> tuple[mpq, mpq]:
    p = number(run, "p", 3, "a finite number from 2 up", lambda p: p >= 2)
    return p, number(run, "q", 2, f"a number from 2 to p = {p}", lambda q: 2 <= q <= p)


def within_reach(run: Run, compute: Callable[[], Any]) -> Any:
    """The exact twin gives up only on an extreme p, which is the user's to change."""
    try:
        return compute()
    except ArithmeticError as error:
        if run.twin is not exact:
            raise
        raise InputError(f"{run.matrix.name}: {error}; give a --p nearer to 2") from None


def sample_with(run: Run, oversampling: mpq, seed: int) -> Any:
    arguments = run.rows, p_of(run), eps_of(run)
    return within_reach(
        run, lambda: run.twin.lewis_sample(*arguments, oversampling=oversampling, seed=seed)
    )


def embedding_with(run: Run, oversampling: mpq, seed: int) -> Any:
    arguments = run.rows, *embedding_norms(run), eps_of(run)
    return within_reach(
        run, lambda: run.twin.lewis_embedding(*arguments, oversampling=oversampling, seed=seed)
    )


LEWIS_WEIGHTS: Algorithm[LewisWeights] = Algorithm(
    "lewis-weights",
    "one-sided ℓp Lewis weights (--p, default 3)",
    lambda run: within_reach(run, lambda: run.twin.lewis_weights(run.rows, p_of(run))),
    compared=("rank", "weights"),
)
LEWIS_SAMPLE: Algorithm[LewisSample] = Algorithm(
    "lewis-sample",
    "rows sampled by their Lewis weights (--p, --eps, --oversampling, --seed)",
    lambda run: sample_with(run, oversampling_of(run), run.parameters.seed),
    compared=("indices",),
)
LEWIS_EMBEDDING: Algorithm[LewisEmbedding] = Algorithm(
    "lewis-embedding",
    "the embedding of ℓp in a short ℓq (--p, --q, --eps, --oversampling, --seed)",
    lambda run: embedding_with(run, oversampling_of(run), run.parameters.seed),
    compared=("indices", "distortion"),
)

ALGORITHMS: list[Algorithm[Any]] = [LEWIS_WEIGHTS, LEWIS_SAMPLE, LEWIS_EMBEDDING]
