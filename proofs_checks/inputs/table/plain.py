"""Clean lines of short decimals, read by numpy eight characters at a time.

Whatever is not plainly `-digits.digits` makes these functions return None. The careful reader
then takes the same lines, so it alone decides what is an error and what an odd cell means.
"""

import re

import numpy as np

from exact.core.block import Array, Block

MAX_DIGITS = 18

_LEAD = 24  # bytes before the text, so that three words can be read back from any cell's end
_ZEROS = np.uint64(0x3030303030303030)
_LAST_BYTES = np.array([2**64 - 2 ** (64 - 8 * count) for count in range(9)], np.uint64)
_POWERS = 10 ** np.arange(MAX_DIGITS + 1, dtype=np.int64)


def split(text: str, delimiter: str, width: int) -> tuple[bytes, Array, Array] | None:
    """The text's bytes, and where each cell starts and ends in them: one row a line."""
    if "'" in text and re.search(r"(?<!\w)'", text):  # a cell in single quotes
        return None
    if not (found := _cut(text, delimiter, width)) or '"' not in text:
        return found
    raw, starts, ends = found
    quotes = np.frombuffer(raw, np.uint8) == ord('"')
    quoted = quotes[starts] & quotes[ends - 1] & (ends - starts > 1)
    # Any other quote may hide a delimiter or a line break.
    simple = 2 * np.count_nonzero(quoted) == np.count_nonzero(quotes)
    return (raw, starts + quoted, ends - quoted) if simple else None


def _cut(text: str, delimiter: str, width: int) -> tuple[bytes, Array, Array] | None:
    if any(mark in text for mark in "#%`") or ("/" in text and "//" in text):
        return None
    if not delimiter.isascii() or (delimiter == " " and not text.isascii()):
        return None
    if delimiter != " " and " " in text:
        text = text.replace(delimiter + " ", delimiter)
    raw = b"0" * (_LEAD - 1) + b"\n" + text.encode()
    codes = np.frombuffer(raw, np.uint8)
    breaks = codes == ord("\n")
    lines = int(np.count_nonzero(breaks)) - 1
    if delimiter == " ":
        gaps = (codes == ord(" ")) | (codes == ord("\t")) | breaks
        if np.count_nonzero(codes <= ord(" ")) != np.count_nonzero(gaps):
            return None
        edges = np.flatnonzero(gaps[1:] != gaps[:-1])[1:] + 1
        if len(edges) != 2 * lines * width:
            return None
        starts, ends = edges[::2].reshape(lines, width), edges[1::2].reshape(lines, width)
        newlines = np.flatnonzero(breaks)
        aligned = (newlines[:-1] < starts[:, 0]).all() and (ends[:, -1] <= newlines[1:]).all()
        return (raw, starts, ends) if aligned else None
    marks = np.flatnonzero(breaks | (codes == ord(delimiter)))
    count, ragged = divmod(len(marks) - 1, lines)
    if ragged or count < width or not breaks[marks[::count]].all():
        return None
    starts, ends = (marks[:-1] + 1).reshape(lines, count), marks[1:].reshape(lines, count)
    if (starts[:, width:] != ends[:, width:]).any():
        return None
    return raw, starts[:, :width], ends[:, :width]


def decimals(raw: bytes, starts: Array, ends: Array, mark: str | None) -> Block | None:
    """The cells as a block. While the decimal mark is unknown, only integers pass."""
    shape, starts, ends = starts.shape, starts.ravel(), ends.ravel()
    negative = np.frombuffer(raw, np.uint8).take(starts) == ord("-")
    lengths = ends - starts - negative
    longest = int(lengths.max())
    if longest > MAX_DIGITS + 1:
        return None
    words = np.ndarray(len(raw) - 7, "<u8", raw, strides=(1,))
    values = np.zeros(len(ends), np.uint64)
    marks, places = np.zeros(len(ends), np.uint8), np.zeros(len(ends), np.uint8)
    for back in range(0, longest, 8):
        word = words[ends - (back + 8)] ^ _ZEROS
        word &= _LAST_BYTES.take(lengths - back, mode="clip")
        digits = word.astype("<u8", copy=False).view(np.uint8)
        scale = np.where(marks, _POWERS[back - 1], _POWERS[back]).view(np.uint64) if back else None
        if strangers := np.count_nonzero(digits > 9):
            is_mark = digits == ord(mark or "0") ^ ord("0")
            if mark is None or np.count_nonzero(is_mark) != strangers:
                return None
            flags = is_mark.view("<u8")
            found = np.bitwise_count(flags)
            before = flags - found  # the bytes before the mark, which move up into its place
            word = (word & ~(before | flags * np.uint64(255))) | ((word & before) << np.uint64(8))
            places += found * (back + 7 - (np.bitwise_count(before) >> 3))
            marks += found
        values += _eight_digits(word) if scale is None else _eight_digits(word) * scale
    lengths -= marks
    if marks.max() > 1 or lengths.min() < 1 or lengths.max() > MAX_DIGITS:
        return None
    signed = values.view(np.int64) * (1 - 2 * negative.view(np.int8))
    return _over_one_denominator(signed.reshape(shape), places.reshape(shape), lengths)


def _eight_digits(word: Array) -> Array:
    """Digits into pairs, pairs into fours, and fours into the number. The first byte leads."""
    for bits, mask in ((8, 0x00FF00FF00FF00FF), (16, 0x0000FFFF0000FFFF), (32, 0xFFFFFFFF)):
        word *= np.uint64((10 ** (bits // 8) << bits) + 1)
        word >>= np.uint64(bits)
        word &= np.uint64(mask)
    return word


def _over_one_denominator(values: Array, places: Array, lengths: Array) -> Block:
    most = int(places.max())
    if most == 0:
        return Block(values)
    factors = _POWERS.take(most - places)
    if int((lengths - places.ravel()).max()) + most > MAX_DIGITS:
        return Block.of_integers(values.astype(object) * factors.astype(object), 10**most)
    values *= factors
    while most and not (values[0] % 10).any() and not (values % 10).any():
        values, most = values // 10, most - 1
    return Block(values, 10**most)
