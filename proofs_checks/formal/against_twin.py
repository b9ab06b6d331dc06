"""Runs Executable.v inside Coq on seeded matrices, and holds the exact twin to its answers."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import exact
from proofs_checks.formal import coq

Rows = list[list[Fraction]]
SEEDS = range(240)

# Each row gives three integers: its score's numerator and denominator, and 1 if it is kept.
_PREAMBLE = f"""
From Coq Require Import QArith List.
From {coq.LIBRARY} Require Import Executable.
Import ListNotations.
Definition answer d A := flat_map
  (fun '(score, kept) => [Qnum score; Zpos (Qden score); Z.b2z kept])
  (combine (q_scores d A) (q_decisions d [] A)).
Set Printing Depth 1000000.
"""


@dataclass(frozen=True)
class Answer:
    scores: list[Fraction]
    kept: list[int]


def matrix(seed: int) -> Rows:
    draw = random.Random(seed)
    return _KINDS[seed % len(_KINDS)](draw, draw.randint(3, 12), draw.randint(1, 5))


def _integers(draw: random.Random, n: int, d: int, size: int = 9) -> Rows:
    return [[Fraction(draw.randint(-size, size)) for _ in range(d)] for _ in range(n)]


def _signs(draw: random.Random, n: int, d: int) -> Rows:
    return _integers(draw, n, d, 1)


def _fractions(draw: random.Random, n: int, d: int) -> Rows:
    return [[entry / draw.randint(1, 4) for entry in row] for row in _integers(draw, n, d)]


def _low_rank(draw: random.Random, n: int, d: int) -> Rows:
    rank = draw.randint(1, d)
    columns = _integers(draw, d + 1, rank, 3)
    mixes = _integers(draw, n, rank, 2)
    return [[sum(map(Fraction.__mul__, mix, c), Fraction(0)) for c in columns] for mix in mixes]


def _repeated(draw: random.Random, n: int, d: int) -> Rows:
    """The first repeat of an independent row scores exactly 1."""
    pool = [*_integers(draw, d, d), [Fraction(0)] * d]
    return [draw.choice(pool) for _ in range(n)]


def _nearly_repeated(draw: random.Random, n: int, d: int) -> Rows:
    """Scores that differ from 1 by less than a float can show."""
    rows = _repeated(draw, min(n, 4), min(d, 2))
    scales = [1 + Fraction(draw.randint(-1, 1), 2**56) for _ in rows]
    return [[scale * entry for entry in row] for scale, row in zip(scales, rows, strict=True)]


_KINDS: tuple[Callable[[random.Random, int, int], Rows], ...] = (
    _integers,
    _signs,
    _fractions,
    _low_rank,
    _repeated,
    _nearly_repeated,
)


def coq_answers(folder: Path, matrices: list[Rows]) -> list[Answer]:
    """`folder` holds the compiled Executable.v."""
    calls = [f"Eval vm_compute in answer {len(rows[0])} {_literal(rows)}." for rows in matrices]
    printed = coq.compile_text(folder, "Cases.v", "\n".join([_PREAMBLE, *calls]))
    answers = []
    for listed in re.findall(r"= \[(.*?)\]", printed, re.DOTALL):
        numbers = [int(number) for number in re.findall(r"-?\d+", listed)]
        scores = list(map(Fraction, numbers[::3], numbers[1::3]))
        answers.append(Answer(scores, [row for row, kept in enumerate(numbers[2::3]) if kept]))
    return answers


def twin_answer(rows: Rows) -> Answer:
    scores = [Fraction(int(s.numerator), int(s.denominator)) for s in exact.online_leverage(rows)]
    return Answer(scores, list(exact.linf_coreset(rows).indices))


def compare(folder: Path, seeds: range = SEEDS) -> None:
    matrices = [matrix(seed) for seed in seeds]
    for seed, rows, proved in zip(seeds, matrices, coq_answers(folder, matrices), strict=True):
        if (found := twin_answer(rows)) != proved:
            raise coq.ProofError(
                f"The exact twin and Coq differ on the matrix of seed {seed}, {_literal(rows)}.\n"
                f"Coq:  {_described(proved)}\ntwin: {_described(found)}"
            )


def _literal(rows: Rows) -> str:
    lists = ("; ".join(f"{x.numerator} # {x.denominator}" for x in row) for row in rows)
    return "[" + "; ".join(f"[{entries}]" for entries in lists) + "]"


def _described(answer: Answer) -> str:
    return f"scores {', '.join(map(str, answer.scores))}; kept rows {answer.kept}"
