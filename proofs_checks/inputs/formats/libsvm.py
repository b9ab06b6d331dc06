"""LIBSVM and SVMlight files: a label, then index:value pairs."""

import re
from dataclasses import replace
from itertools import takewhile
from typing import IO

from proofs_checks.inputs.arrays.sparse import Entries
from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.text import spaced_lines
from proofs_checks.inputs.job import Job, shown

_PAIR = re.compile(r"(\d{1,18}):(.+)", re.ASCII)
_ROW = re.compile(r"\s*+(?:[^\s:]++(?:\s++|$))?(?:qid:\d++\s*+)?(?:\d++:[-+.\w]++(?:\s++|$))*+")
_CLOCK = re.compile(r"[012]?\d:[0-5]\d")
_FIRST_TWO = re.compile(r"\s1:\S++\s++2:")
_LABEL = "label"


def looks_like(opening: str) -> bool:
    """Whether most lines are a label and pairs, and the pairs are not just times of day."""
    lines = [line.partition("#")[0] for line in opening[:20_000].split("\n")[:50]]
    lines = [line for line in lines if line.strip()]
    rows = [line for line in lines if _ROW.fullmatch(line)]
    pairs = [word for line in rows for word in line.split() if ":" in word]
    times = all(map(_CLOCK.fullmatch, pairs)) and not all(map(_FIRST_TWO.search, lines))
    return bool(pairs) and 2 * len(rows) >= len(lines) and not times


def decode(job: Job, file: IO[bytes]) -> Decoded:
    entries, rows, last, first = Entries(job), 0, -1, 1
    labelled = _LABEL in map(str.strip, (job.options.columns or "").split(","))
    labels: list[tuple[str, str]] = []
    for number, line in spaced_lines(job, file):
        words = list(takewhile(lambda word: not word.startswith("#"), line))
        seen: set[int] = set()
        if labelled and words:
            labels.append(("" if ":" in words[0] else words[0], f"line {number}, column 1"))
        for position, word in enumerate(words):
            place = f"line {number}, column {position + 1}"
            if position == 0 and ":" not in word:
                if not labelled:
                    job.note(f"left out the label of each line; --columns :,{_LABEL} keeps it")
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
    width = last + 1 - first
    if not labelled:
        return entries.decoded(rows, width, first)
    for row, (text, place) in enumerate(labels):
        entries.add(row, last + 1, entries.value(text, place), place)
    names = [*(f"feature {index}" for index in range(first, last + 1)), _LABEL]
    # Positions count the features alone.
    decoded = entries.decoded(rows, width + 1, first)
    return replace(decoded, width=width, names=names, appended=_LABEL)
