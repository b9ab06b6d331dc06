"""LIBSVM and SVMlight files: a label, then index:value pairs."""

import re
from itertools import takewhile
from typing import IO

from proofs_checks.inputs.decoding import spaced_lines
from proofs_checks.inputs.job import Job, shown
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.sparse import Entries

_PAIR = re.compile(r"(\d{1,18}):(.+)", re.ASCII)
_ROW = re.compile(r"\s*+(?:[^\s:]++(?:\s++|$))?(?:qid:\d++\s*+)?(?:\d++:[-+.\w]++(?:\s++|$))*+")
_CLOCK = re.compile(r"[012]?\d:[0-5]\d")


def looks_like(opening: str) -> bool:
    """Whether most lines are a label and pairs, and the pairs are not just times of day."""
    lines = [line.partition("#")[0] for line in opening[:20_000].split("\n")[:50]]
    lines = [line for line in lines if line.strip()]
    rows = [line for line in lines if _ROW.fullmatch(line)]
    pairs = [word for line in rows for word in line.split() if ":" in word]
    return 2 * len(rows) >= len(lines) and not all(map(_CLOCK.fullmatch, pairs))


def read(job: Job, file: IO[bytes]) -> Matrix:
    entries, rows, last, first = Entries(job), 0, -1, 1
    for number, line in spaced_lines(job, file):
        words = list(takewhile(lambda word: not word.startswith("#"), line))
        seen: set[int] = set()
        for position, word in enumerate(words):
            place = f"line {number}, column {position + 1}"
            if position == 0 and ":" not in word:
                job.note("left out the label at the start of each line")
            elif position <= 1 and word.startswith("qid:"):
                job.note("left out the query ids")
            elif not (pair := _PAIR.fullmatch(word)):
                raise job.error(f"expected index:value, not {shown(word)}", place)
            elif (index := int(pair[1])) in seen:
                raise job.error(f"index {index} is given twice", place)
            else:
                if index > last:
                    job.check_shape(rows + 1, index, place)
                seen.add(index)
                last, first = max(last, index), min(first, index)
                entries.add(rows, index, entries.value(pair[2], place), place)
        rows += bool(words)
    if last < 0:
        raise job.error("there are no index:value pairs")
    job.note(f"took indices {first} to {last} as the columns")
    return entries.matrix(rows, last + 1 - first, first)
