"""Bytes as text: the encoding, the line endings, and pieces that end with a line."""

import codecs
import re
from collections.abc import Iterator
from io import IncrementalNewlineDecoder
from typing import IO

from proofs_checks.inputs.job import Job, counted, shown

CHUNK_BYTES = 2**17

# Split into cells, a line takes many times its own size.
_LINE_GROWTH = 32
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WIDE = {(0, 1, 0, 1): "utf-16-be", (1, 0, 1, 0): "utf-16-le"}
_WIDE |= {(0, 0, 0, 1): "utf-32-be", (1, 0, 0, 0): "utf-32-le"}
_UNDECODED = re.compile("[\udc80-\udcff]")
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "cp950", "gbk"]


def chunks(job: Job, file: IO[bytes], unicode_breaks: bool = True) -> Iterator[tuple[int, str]]:
    """Pieces of whole lines, each ending in a newline, with the number of its first line."""
    line, rest, page = 1, [""], None
    for text in _decoded(job, file):
        whole, newline, tail = text.rpartition("\n")
        if newline:
            piece, rest = "".join([*rest, whole, newline]), []
            if not piece.isascii():
                if _UNDECODED.search(piece):
                    raw = piece.encode("utf-8", "surrogateescape")
                    page = page or _code_page(job, raw)
                    piece = raw.decode(page, "replace")
                piece = piece.replace("\ufeff", "")
                piece = re.sub("[\x85\u2028\u2029]", "\n", piece) if unicode_breaks else piece
            if "\0" in piece:
                place = line + piece.count("\n", 0, piece.index("\0"))
                cause = "this is binary data in no known format, or text that needs --encoding"
                raise job.error(cause, f"line {place}")
            yield line, piece
            line += piece.count("\n")
        rest.append(tail)
        job.check_loaded(sum(map(len, rest)) * _LINE_GROWTH, "one line", f"line {line}")


def unskipped(job: Job, file: IO[bytes]) -> Iterator[tuple[int, str]]:
    """`chunks`, without the lines that --skip-lines leaves out."""
    if skipped := job.options.skip_lines:
        job.note(f"left out the first {counted(skipped, 'line')}, as asked")
    for line, text in chunks(job, file):
        if line > skipped:
            yield line, text
        elif line + text.count("\n") > skipped + 1:
            yield skipped + 1, text.split("\n", skipped + 1 - line)[-1]


def lines_of(job: Job, file: IO[bytes]) -> Iterator[tuple[int, str]]:
    """Each line of `unskipped`, with its number."""
    for first, text in unskipped(job, file):
        yield from enumerate(text.split("\n")[:-1], first)


def spaced_lines(job: Job, file: IO[bytes]) -> Iterator[tuple[int, list[str]]]:
    """Each line that is not blank, with its number, cut at white space."""
    for first, text in chunks(job, file):
        for number, line in enumerate(text.split("\n"), first):
            if words := line.split():
                yield number, words


def whole_text(job: Job, file: IO[bytes]) -> str:
    """All of a document that cannot be read in pieces."""
    job.check_loaded(file.seek(0, 2), "the whole document")
    text = "".join(_decoded(job, file))
    if not text.isascii() and _UNDECODED.search(text):
        raw = text.encode("utf-8", "surrogateescape")
        text = raw.decode(_code_page(job, raw), "replace")
    return text.lstrip("\ufeff")


def opening(job: Job, file: IO[bytes]) -> str:
    """The first characters, by which a format is known."""
    return next(_decoded(job, file)).lstrip("\ufeff")


def _decoded(job: Job, file: IO[bytes]) -> Iterator[str]:
    file.seek(0)
    raw = file.read(CHUNK_BYTES)
    declared = job.options.encoding or _wide_encoding(raw)
    try:
        "".encode(declared or "utf-8")  # refuses codecs such as zlib, which are not for text
        make = codecs.getincrementaldecoder(declared or "utf-8")
    except (LookupError, ValueError):
        raise job.error(f"--encoding {shown(declared or '')} is not a known encoding") from None
    decoder = IncrementalNewlineDecoder(make("strict" if declared else "surrogateescape"), True)
    line = 1
    try:
        while raw:
            following = file.read(CHUNK_BYTES)
            # DOS ends a file with Ctrl-Z.
            text = decoder.decode(raw, final=not following)
            yield text if following else text.rstrip("\x1a") + "\n"
            line, raw = line + (text.count("\n") if declared else 0), following
    except UnicodeError as error:
        line += raw.count(b"\n", 0, getattr(error, "start", 0))
        cause = f"the text is not valid {declared}; --encoding names another"
        raise job.error(cause, f"line {line}") from None
    yield ""


def _wide_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    quads = len(raw) // 4
    used = tuple(int(2 * raw[i : 4 * quads : 4].count(0) < quads) for i in range(4))
    return next((encoding for shape, encoding in _WIDE.items() if shape == used), None)


def _code_page(job: Job, raw: bytes) -> str:
    """A guess, which can garble a name. Digits and delimiters are the same in every page."""
    page = "cp1252"
    if re.search(rb"[\x80-\xff]{4}", raw):  # whole words outside ASCII: not a Western language
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"[\x40-\xff]++", raw[:CHUNK_BYTES]))
        best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
        page = best.encoding if best else page
    job.note(f"the text is not UTF-8, and was read as {page}; --encoding names another")
    return page
