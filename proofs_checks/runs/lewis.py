"""Lewis weights, and the change of density and the two samplers that rest on them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

import exact
from exact.lewis.density import Density
from exact.lewis.sampling import LewisEmbedding, LewisSample
from exact.lewis.weights import LewisWeights
from proofs_checks.base.errors import InputError
from proofs_checks.runs.arguments import eps_of, number, oversampling_of, q_up_to
from proofs_checks.runs.run import Algorithm, Run


def p_of(run: Run, default: int = 3) -> mpq:
    return number(run, "p", default, "a finite number above 0", lambda p: p > 0)


def embedding_norms(run: Run) -> tuple[mpq, mpq]:
    p = number(run, "p", 3, "a finite number from 2 up", lambda p: p >= 2)
    return p, q_up_to(run, p)


def within_reach(run: Run, compute: Callable[[], Any]) -> Any:
    """The exact twin gives up only on an extreme p, which is the user's to change."""
    try:
        return compute()
    except ArithmeticError as error:
        if run.twin is not exact:
            raise
        raise InputError(f"{run.matrix.name}: {error}; give a --p nearer to 2") from None


def sampled(run: Run, name: str, *arguments: Any, **settings: Any) -> Any:
    """The twin's sampler `name`, at --seed and --oversampling."""
    settings |= {"seed": run.parameters.seed, "oversampling": oversampling_of(run)}
    return within_reach(run, lambda: getattr(run.twin, name)(*arguments, **settings))


@dataclass(frozen=True)
class Coarse:
    """Overestimates of the Lewis weights, and the change of density by them."""

    weights: Any
    density: Density

    @property
    def scales(self) -> Any:
        return self.density.scales

    @property
    def distortion(self) -> Any:
        return self.density.distortion


def coarse_density(run: Run, q: mpq) -> Coarse:
    """Each weight is raised by r/n, and then by a random factor of 1, 2, 4 or 8."""
    lewis, count = run.output(LEWIS_WEIGHTS), max(run.matrix.rows, 1)
    factors = 2 ** np.random.default_rng([run.parameters.seed, 3]).integers(0, 4, count)
    floor = mpq(lewis.rank, count) if run.twin is exact else lewis.rank / count
    weights = [(w + floor) * k for w, k in zip(lewis.weights, factors.tolist(), strict=False)]
    return Coarse(weights, run.twin.change_of_density(weights, p_of(run), q))


def q_of(run: Run, default: mpq) -> mpq:
    return number(run, "q", default, "a finite number above 0", lambda q: q > 0)


LEWIS_WEIGHTS: Algorithm[LewisWeights] = Algorithm(
    "lewis-weights",
    "one-sided ℓp Lewis weights (--p, default 3)",
    lambda run: within_reach(run, lambda: run.twin.lewis_weights(run.rows, p_of(run))),
    compared=("rank", "weights"),
)
LEWIS_SAMPLE: Algorithm[LewisSample] = Algorithm(
    "lewis-sample",
    "rows sampled by their Lewis weights (--p, --eps, --oversampling, --seed)",
    lambda run: sampled(run, "lewis_sample", run.rows, p_of(run), eps_of(run)),
    compared=("indices",),
)
LEWIS_EMBEDDING: Algorithm[LewisEmbedding] = Algorithm(
    "lewis-embedding",
    "the embedding of ℓp in a short ℓq (--p, --q, --eps, --oversampling, --seed)",
    lambda run: sampled(run, "lewis_embedding", run.rows, *embedding_norms(run), eps_of(run)),
    compared=("indices", "distortion"),
)
COARSE_DENSITY: Algorithm[Coarse] = Algorithm(
    "change-of-density",
    "row scales that turn ℓp into ℓq, from coarse overestimates of the weights (--p, --q, --seed)",
    lambda run: within_reach(run, lambda: coarse_density(run, q_of(run, 3 * p_of(run) / 4))),
    compared=("weights", "scales", "distortion"),
)

ALGORITHMS: list[Algorithm[Any]] = [LEWIS_WEIGHTS, LEWIS_SAMPLE, LEWIS_EMBEDDING, COARSE_DENSITY]
