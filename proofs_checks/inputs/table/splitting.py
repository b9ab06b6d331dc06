"""Lines of text, cut into cells at a delimiter that the lines themselves show."""

import re
from collections import deque
from collections.abc import Iterator
from functools import cache

from proofs_checks.inputs.job import Job, shown
from proofs_checks.inputs.table.cells import PADDING, Kind, kind
from proofs_checks.inputs.table.records import Record

NO_DELIMITER = "\0"

_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "whitespace": " ", "none": NO_DELIMITER}
_NAMES |= {"comma": ",", "semicolon": ";"}
# In this order, since a comma or a space may stand inside a number.
_CANDIDATES = "\t;|, "
# A spreadsheet's error value and a column named # start a row, not a comment.
_COMMENT = re.compile(r"(?!#N/A|#[A-Z/0]+[!?]|#[,;\t]\w|#{2,}[,;\t]-?\d|%[,;\t]\w)(#|%|//|```)")
_UNSPLIT = re.compile(r"[-+−.\deEdD/]*+(?:[\s,;|]++[-+−.\deEdD/]*+)++")
_OPENING_QUOTE = re.compile(r"(?<!\w)'")
_LONG_RUN = re.compile(r"(\w{30})\w++")
_JUDGED_LENGTH = 2000
_MOST_LINES_IN_A_CELL = 100


def named_delimiter(job: Job, name: str) -> str:
    delimiter = _NAMES.get(name.lower(), name)
    if len(delimiter) != 1 or delimiter in '0123456789+-."\n\r':
        forms = "one character that is no part of a number, or tab, space or none"
        raise job.error(f"--delimiter takes {forms}, not {shown(name)}")
    return delimiter


def is_comment(line: str) -> bool:
    return _COMMENT.match(line.lstrip(PADDING)) is not None


def find_delimiter(lines: list[str]) -> str:
    """For lines that are neither blank nor comments."""
    worded = len(lines) > 2 and lines[0][0].isalpha()  # perhaps a title, such as "Table 1"
    for mark in ";\t" if worded else "":
        if all(line.endswith(mark) for line in lines) and kind(lines[-1][:-1]) is Kind.NUMBER:
            return mark  # one column, in which a comma is the decimal mark
    found = _cleanest([line for line in lines[worded:] if re.search(r"\d", line)][:100])
    if len(lines) > 1 and found not in lines[0]:
        # A cell may hold a list, such as 3;4;5. The header then shows what sets the cells apart.
        for mark in _CANDIDATES.strip(" "):
            widths = {len(split(line, mark)[0]) for line in lines[:100]}
            if len(widths) == 1 and _cuts(lines[0], mark) and ", " not in lines[0]:
                return mark
    return found


def _cleanest(lines: list[str]) -> str:
    """The first candidate that cuts most lines cleanly into numbers."""
    lines = [_LONG_RUN.sub(r"\1", line)[:_JUDGED_LENGTH] for line in lines]
    clean = {mark: sum(_cuts_cleanly(line, mark) for line in lines) for mark in _CANDIDATES}
    uneven = len({line.count("\t") for line in lines}) > 1
    tabs_and_spaces = uneven and 0 < clean["\t"] < clean[" "] == len(lines)
    if tabs_and_spaces and len({len(line.split()) for line in lines}) == 1:
        return " "
    for mark in _CANDIDATES:
        gappy = mark in "\t;" and clean[mark] and all(mark in line for line in lines)
        if 2 * clean[mark] > len(lines) or gappy:
            return mark
    cut = {mark: sum(_cuts(line, mark) for line in lines) for mark in _CANDIDATES}
    best = max(_CANDIDATES, key=lambda mark: (clean[mark], cut[mark]))
    return best if cut[best] else _only_column_delimiter(lines)


def _only_column_delimiter(lines: list[str]) -> str:
    """One column may still have a separator after each number, or before it."""
    for mark in ";|,\t":
        if any(line.rstrip(" ").endswith(mark) or line.startswith(mark) for line in lines):
            return mark
    return " "


def _cuts(line: str, delimiter: str) -> bool:
    return sum(map(bool, split(line, delimiter)[0])) > 1


def _cuts_cleanly(line: str, delimiter: str) -> bool:
    cells = [cell for cell in split(line, delimiter)[0] if cell]
    if len(line) == _JUDGED_LENGTH:
        cells = cells[:-1]
    kinds = list(map(kind, cells))
    for cell, its_kind in zip(cells, kinds, strict=True):
        # Between commas, "5 200" is more likely the middle of "1,5 200,5" than a number.
        spaced = delimiter == "," and " " in cell and '"' not in line
        if (its_kind is Kind.GARBLED or (spaced and its_kind is Kind.NUMBER)) and (
            _UNSPLIT.fullmatch(cell)
        ):
            return False
    return len(cells) > 1 and Kind.NUMBER in kinds


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    quoted = r'"((?:[^"]|"")*+)'
    # Single quotes must close on their line, and round the whole cell: most are apostrophes.
    single = r"'(?!(?i:true|false)')((?:[^']|'')*+)'"
    if delimiter == " ":
        cell = rf'{quoted}(?:"(?=[ \t]|\Z)|(\Z))|{single}(?=[ \t]|\Z)|([^ \t]*+)'
        return re.compile(rf"[ \t]*+(?:{cell})([ \t]++|\Z)")
    mark = re.escape(delimiter)
    cell = rf' *+{quoted}(?:" *+|(\Z))| *+{single} *+|([^{mark}]*+)'
    return re.compile(rf"(?:{cell})({mark}|\Z)")


def split(line: str, delimiter: str) -> tuple[list[str], bool, bool]:
    """The cells, whether all of them were in quotes, and whether the last quote is still open."""
    if delimiter == " ":
        line = line.strip(PADDING)
    if '"' not in line and not ("'" in line and _OPENING_QUOTE.search(line)):
        if delimiter != " ":
            return [cell.strip(PADDING) for cell in line.split(delimiter)], False, False
        if line.isascii() and line.isprintable() and "#" not in line:
            return line.split(), False, False
        cells = re.split(r"[ \t]++", re.sub(r"[ \t]#[ \t].*", "", line).rstrip())
        return [cell.strip(PADDING) for cell in cells], False, False
    cells, quoted = [], True
    for match in _cell_pattern(delimiter).finditer(line):
        double, unclosed, single, bare, separator = match.groups()
        if bare == "#" and delimiter == " " and cells and separator and '"' not in line:
            break
        cell = bare or (double or "").replace('""', '"') or (single or "").replace("''", "'")
        cells.append(cell.strip(PADDING))
        quoted = quoted and not bare
        if not separator:
            break
    return cells, quoted, unclosed is not None


class Splitter:
    """Cuts chunks into records. A quoted cell may run on into the chunks that follow."""

    def __init__(self, job: Job, delimiter: str, following: Iterator[tuple[int, str]]) -> None:
        self.comments = 0
        self.possible_rows: list[Record] = []  # comments of the last chunk that start like a label
        self._job, self._delimiter, self._following = job, delimiter, following
        self._lines: deque[tuple[int, str]] = deque()

    def records(self, first_line: int, text: str) -> list[Record]:
        self._lines.extend(enumerate(text.split("\n")[:-1], first_line))
        records, self.possible_rows = [], []
        comments = self._job.options.comments
        while self._lines:
            number, line = self._lines.popleft()
            if not line.strip(PADDING):
                continue
            if comments is not False and is_comment(line):
                self.comments += 1
                if comments is None and self._delimiter in line:
                    cells = split(line, self._delimiter)[0]
                    self.possible_rows += [Record(number, cells)] if cells[0].strip("#%/") else []
                continue
            if len(line) > self._job.options.max_columns:
                bare = re.sub(r'"[^"]*+"', "0", line)
                width = len(bare.split()) if self._delimiter == " " else bare.count(self._delimiter)
                self._job.check_shape(1, width, f"line {number}")
            cells, quoted, unclosed = split(line, self._delimiter)
            while unclosed:
                line += "\n" + (more := self._next_line(number, line, len(cells)))
                if '"' in more:
                    cells, quoted, unclosed = split(line, self._delimiter)
            self._job.check_shape(1, len(cells) - 1, f"line {number}")
            records.append(Record(number, cells, quoted, line[0]))
        return records

    def _next_line(self, number: int, so_far: str, column: int) -> str:
        if not self._lines:
            first_line, text = next(self._following, (0, ""))
            self._lines.extend(enumerate(text.split("\n")[:-1], first_line))
        if not self._lines or so_far.count("\n") >= _MOST_LINES_IN_A_CELL:
            raise self._job.error("a quote is never closed", f"line {number}, column {column}")
        self._job.check_loaded(32 * len(so_far), "one row", f"line {number}")
        self._job.note("a quoted cell runs over several lines, which count as one row")
        return self._lines.popleft()[1]
