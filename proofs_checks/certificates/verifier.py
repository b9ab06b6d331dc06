"""Rechecks a twinbound certificate against the rows, with Python's standard library alone.

    python verifier.py CERTIFICATE INPUT.csv        exit 0 valid, 1 invalid, 2 unreadable

A certificate chooses the kept rows S, one direction x, and from version 2 on, weights that make
rows out of the kept rows. Every other field is computed again here, in integers, and must be the
same. Floats serve only to print the bounds.
"""

import argparse
import csv
import hashlib
import json
import math
import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, zip_longest
from operator import mul
from typing import Any

FORMAT, VERSION = "twinbound-certificate", 2
LIMITS = {"max_columns": 10_000, "max_digits": 100_000, "max_exponent": 10_000, "max_mb": 16}
# No names of columns: the mark of an index, a value in words, and a mistyped number.
NO_NAME = re.compile(r"Unnamed: |(?i:true|false|n/?a|nan|inf|infinity|null|none)$|[OolI][\d.]+$")
INTEGER = re.compile("0|-?[1-9][0-9]*")
Row = list[int]
# Each call gives the rows again from the first, as ints and Fractions.
Rows = Callable[[], Iterable[Sequence[Any]]]
Whole = Callable[[], Iterator[Row]]


class Invalid(Exception):
    """The certificate says something false about these rows."""


class Unreadable(Exception):
    """A file cannot be read as what it should be."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Invalid(failure)


def limit(limits: dict[str, int], name: str, size: float, what: str) -> None:
    if size > limits[name]:
        flag = "--" + name.replace("_", "-")
        raise Unreadable(f"{what} is past the limit of {limits[name]:,}; {flag} raises it")


def dot(left: Iterable[int], right: Iterable[int]) -> int:
    total: int = sum(map(mul, left, right))
    return total


def products(left: Sequence[Sequence[int]], right: Sequence[Sequence[int]]) -> list[Row]:
    return [[dot(a, b) for b in right] for a in left]


def determinant(matrix: list[Row]) -> int:
    """Bareiss's elimination. The matrix is positive definite, so no pivot is 0."""
    previous = 1
    while matrix:
        (pivot, *top), *below = matrix
        matrix = [
            [(pivot * x - first * y) // previous for x, y in zip(rest, top, strict=True)]
            for first, *rest in below
        ]
        previous = pivot
    return previous


class Span:
    """The span of the rows added. On the `pivots` columns alone, they have the same rank."""

    def __init__(self, columns: int) -> None:
        self.pivots: list[int] = []
        # For each other column j, a vector that kills the span: its entries on the pivots, at j.
        self.null: dict[int, tuple[Row, int]] = {j: ([], 1) for j in range(columns)}

    def misses(self, row: Row) -> dict[int, int]:
        """The row's products with the null vectors, where not 0. Empty for a row of the span."""
        part = [row[j] for j in self.pivots]
        return {j: s for j, (z, t) in self.null.items() if (s := dot(z, part) + t * row[j])}

    def extend(self, row: Row) -> tuple[Row, int] | None:
        """For a row outside: a vector z on the new pivots that kills the old span, and ⟨row, z⟩."""
        if not (misses := self.misses(row)):
            return None
        new = min(misses)
        on_pivots, last = self.null.pop(new)
        z, s = [*on_pivots, last], misses[new]
        for j, (other, t) in self.null.items():
            mixed = [s * x - misses.get(j, 0) * y for x, y in zip([*other, 0], z, strict=True)]
            common = math.gcd(*mixed, s * t)
            self.null[j] = [x // common for x in mixed], s * t // common
        self.pivots.append(new)
        return z, s


class Scores:
    """Holds det(G) and adj(G) for a Gram matrix G on its pivots. Then aᵀG⁺a = aᵀadj(G)a/det(G)."""

    def __init__(self, columns: int) -> None:
        self.span, self.det = Span(columns), 1
        self.adjugate: list[Row] = []

    def form(self, row: Row) -> tuple[Row, int]:
        """adj(G)·a and aᵀadj(G)a."""
        part = [row[j] for j in self.span.pivots]
        image = [dot(line, part) for line in self.adjugate]
        return image, dot(image, part)

    def excess(self, row: Row) -> int:
        """Has the sign of the row's score minus 1, and is positive outside the span."""
        return 1 if self.span.misses(row) else self.form(row)[1] - self.det

    def add(self, row: Row) -> tuple[int, int]:
        """Add aaᵀ to G, and return the row's online score as numerator and denominator."""
        (u, q), old, det = self.form(row), self.adjugate, self.det
        if outside := self.span.extend(row):
            # With Gz = 0 and s = ⟨a, z⟩: G⁻¹ becomes (I − zaᵀ/s)·G⁻¹·(I − azᵀ/s) + zzᵀ/s².
            (z, s), u, old = outside, [*u, 0], [[*line, 0] for line in [*old, [0] * len(u)]]
            t, w = z[-1] ** 2, [(q + det) * x - s * y for x, y in zip(z, u, strict=True)]
            self.adjugate = [
                [(s * s * x + z[i] * w[j] - s * u[i] * z[j]) // t for j, x in enumerate(line)]
                for i, line in enumerate(old)
            ]
            self.det = det * s * s // t
            return 1, 1
        # Sherman and Morrison's formula, cleared of fractions.
        self.det = grown = det + q
        for i, (line, weight) in enumerate(zip(old, u, strict=True)):
            for j in range(i + 1):
                line[j] = old[j][i] = (grown * line[j] - weight * u[j]) // det
        return min(q, det), det


def survey(rows: Whole, columns: int) -> tuple[list[int], list[int], int, int]:
    """The rows that raise the rank, the pivot columns, pdet(AᵀA), and V."""
    span = Span(columns)
    basis = {index: row for index, row in enumerate(rows()) if span.extend(row)}
    lines, stream = [[0] * columns for _ in basis], rows()
    while chunk := list(zip(*islice(stream, 1024), strict=True)):
        for line, more in zip(lines, products([chunk[j] for j in span.pivots], chunk), strict=True):
            line[:] = map(sum, zip(line, more, strict=True))
    # G = Lᵀ·core⁻¹·L for its pivot lines L, so its nonzero eigenvalues are those of core⁻¹·LLᵀ.
    core = [[line[j] for j in span.pivots] for line in lines]
    pdet, new = determinant(products(lines, lines)) // determinant(core), list(basis.values())
    return list(basis), span.pivots, pdet, determinant(products(new, new))


def affordable(n: int, r: int, pdet: int) -> bool:
    """Whether to score each row against the rows before it takes a few minutes at most."""
    return n * r**2 * (pdet.bit_length() + 512) ** 2 <= 2**47


def thousandths(rows: Whole, columns: int) -> int:
    """⌊1000·Στᵢ⌋. Each score is rounded down and up, and summed as it is only in a tie."""
    bits = 128
    for _ in range(2):
        scores, low, high = Scores(columns), 0, 0
        for top, bottom in map(scores.add, rows()):
            units, rest = divmod(1000 * top << bits, bottom)
            low, high = low + units, high + units + (rest > 0)
        if low >> bits == high >> bits:
            return int(low >> bits)
        # Enough to tell a near tie that a few rows make, since det(G) bounds their denominators.
        bits += 4 * scores.det.bit_length()
    tops: Counter[int] = Counter()
    for top, bottom in map(Scores(columns).add, rows()):
        common = math.gcd(top, bottom)
        tops[bottom // common] += top // common
    # Adding in pairs keeps the terms equally long. One running sum would take quadratic time.
    terms = list(tops.items())
    while len(terms) > 1:
        pairs = zip_longest(terms[::2], terms[1::2], fillvalue=(1, 0))
        terms = [(q * s, p * s + t * q) for (q, p), (s, t) in pairs]
    return int(1000 * terms[0][1] // terms[0][0])


def agree(name: str, stated: Any, **found: Any) -> None:
    """Each field must have the value found, and its type too: in JSON, true and 1.0 are not 1."""
    for key, value in found.items():
        given, truth = json.dumps(stated[key]), json.dumps(value)
        require(given == truth, f"{name}.{key} is {given[:72]}, but the rows give {truth[:72]}")


def check_shape(certificate: dict[str, Any], limits: dict[str, int]) -> None:
    sections = {
        "input": "sha256 rows columns scale largest",
        "leverage": "rank basis pdet volume sum_thousandths",
        "coreset": "indices size pdet volume by_rule",
        "distortion": "direction row lower upper_squared"
        + " weights" * (certificate["version"] > 1),
    }
    require(set(certificate) == {"format", "version", *sections}, "a section is missing or unknown")
    for name, keys in sections.items():
        fits = isinstance(certificate[name], dict) and set(certificate[name]) == set(keys.split())
        require(fits, f"{name} must have just the keys {keys}")
    kept, x = certificate["coreset"]["indices"], certificate["distortion"]["direction"]
    counts = isinstance(kept, list) and all(type(i) is int and i >= 0 for i in kept)
    require(counts and kept == sorted(set(kept)), "coreset.indices must be rising row indices")
    texts = isinstance(x, list) and all(isinstance(entry, str) for entry in x)
    whole = texts and all(map(INTEGER.fullmatch, x))
    require(whole, "distortion.direction must be integers, written as text")
    longest = max(map(len, x), default=0)
    limit(limits, "max_digits", longest, "the length of an entry of the direction")
    weights = certificate["distortion"].get("weights")
    require(isinstance(weights, dict | None), "distortion.weights must be an object or null")
    for key, text in (weights or {}).items():
        words = text.split(" ") if isinstance(text, str) else []
        fits = len(words) == len(kept) + 1 and all(map(INTEGER.fullmatch, words))
        form = "a positive denominator and then an integer for each kept row"
        require(
            fits and words[0][0] not in "-0", f"distortion.weights[{key[:20]!a}] must be {form}"
        )
        limit(limits, "max_digits", max(map(len, words)), "the length of a weight")


def check_input(stated: Any, rows: Rows, limits: dict[str, int]) -> Whole:
    """Binds the certificate to the rows, and returns them scaled to integers."""

    def hashed() -> Iterator[Sequence[Any]]:
        digest = hashlib.sha256()
        for row in rows():
            digest.update(",".join(map(str, row)).encode() + b"\n")
            yield row
        if digest.digest() == hashlib.sha256().digest():
            raise Unreadable("the input has no rows")
        require(digest.hexdigest() == stated["sha256"], "input.sha256 is not that of these rows")

    n, d, scale, largest = 0, 0, 1, 0
    for row in hashed():
        n, d, largest = n + 1, len(row), max(largest, *map(abs, row))
        scale = math.lcm(scale, *(x.denominator for x in row))
        limit(limits, "max_digits", scale.bit_length() * 0.3, "the common denominator's length")
    agree("input", stated, rows=n, columns=d, scale=str(scale), largest=str(largest * scale))
    return lambda: ([x.numerator * (scale // x.denominator) for x in row] for row in hashed())


def check_coreset(
    stated: Any, rows: Whole, n: int, d: int, with_rule: bool
) -> tuple[list[Row], Scores]:
    """Checks the figures of the kept rows. Returns those rows, and the scores against them."""
    chosen, scores, kept = set(stated["indices"]), Scores(d), []
    by_rule = True if with_rule else None
    require(max(chosen, default=0) < n, "coreset.indices names a row past the last")
    for index, row in enumerate(rows()):
        by_rule = by_rule and bool(scores.excess(row) >= 0) == (index in chosen)
        if index in chosen:
            scores.add(row)
            kept.append(row)
    _, _, pdet, volume = survey(lambda: iter(kept), d)
    agree("coreset", stated, size=len(kept), pdet=str(pdet), volume=str(volume), by_rule=by_rule)
    return kept, scores


def check_cover(stated: Any, rows: Whole, kept: list[Row], scores: Scores) -> None:
    """Shows that each row is in the span of the kept rows and scores at most 1.

    If there are weights, also that each row is Σcₖ·(kept row k) for some c with ‖c‖₁ ≤ `lower`.
    """
    bound, unused = Fraction(stated["lower"]), dict(stated.get("weights") or {})
    p, q, det = bound.numerator, bound.denominator, scores.det
    columns = list(zip(*kept, strict=True))
    on_pivots = [[row[j] for j in scores.span.pivots] for row in kept]
    # The least-squares c has ‖c‖₁² ≤ |S|·‖c‖₂² = |S|·score, so a form up to this needs no more.
    harmless = p * p * det // (q * q * max(len(kept), 1))
    shown = set(map(tuple, kept))
    for index, row in enumerate(rows()):
        image, form = scores.form(row)
        covered = form <= det and not scores.span.misses(row)
        require(covered, f"the kept rows do not cover row {index}")
        if stated.get("weights") is None:
            continue
        below, given = 1, [0] * len(kept)
        if str(index) in unused:
            below, *given = map(int, unused.pop(str(index)).split(" "))
            rest = [below * x - dot(given, column) for x, column in zip(row, columns, strict=False)]
            image = scores.form(rest)[0]
            shown.add(tuple(row))
        elif form <= harmless or tuple(row) in shown or tuple(-x for x in row) in shown:
            continue
        # What the given weights miss lies in the span, and A_S·G⁺·rest are weights that make it.
        norm = sum(abs(c * det + dot(a, image)) for c, a in zip(given, on_pivots, strict=True))
        failure = f"distortion.weights do not show that row {index} is within distortion.lower"
        require(norm * q <= p * det * below, failure)
    require(not unused, "distortion.weights has a key that is not the index of a row")


def check_direction(stated: Any, rows: Whole, kept: list[Row], pivots: list[int], d: int) -> None:
    require(len(stated["direction"]) == d, "distortion.direction must have an entry a column")
    x = list(map(int, stated["direction"]))
    normal = math.gcd(*x) == min(len(pivots), 1) and {j for j in range(d) if x[j]} <= set(pivots)
    require(normal, "distortion.direction must be in lowest terms, and 0 off the pivot columns")
    index, height = max(enumerate(dot(row, x) for row in rows()), key=lambda pair: abs(pair[1]))
    require(height >= 0, "distortion.direction must point towards its highest row")
    reach = max((abs(dot(row, x)) for row in kept), default=0)
    require(reach or not pivots, f"the kept rows do not cover row {index}")
    lower = Fraction(int(height), int(reach)) if pivots else 1
    agree("distortion", stated, row=index, lower=str(lower), upper_squared=max(len(kept), 1))


def verify(certificate: Any, rows: Rows, limits: dict[str, int] = LIMITS) -> list[str]:
    """The statements established. Python's limit on the digits of an int must be lifted."""
    if not isinstance(certificate, dict) or certificate.get("format") != FORMAT:
        raise Unreadable("this is not a twinbound certificate")
    if (version := json.dumps(certificate.get("version"))) not in ("1", "2"):
        raise Unreadable(f"it is of version {version[:20]}; past {VERSION}, get a newer verifier")
    check_shape(certificate, limits)
    given, leverage, coreset = (certificate[name] for name in ("input", "leverage", "coreset"))
    whole = check_input(given, rows, limits)
    n, d, largest = given["rows"], given["columns"], int(given["largest"])
    basis, pivots, pdet, volume = survey(whole, d)
    r = len(basis)
    agree("leverage", leverage, rank=r, basis=basis, pdet=str(pdet), volume=str(volume))
    cheap = affordable(n, r, pdet)
    kept, scores = check_coreset(coreset, whole, n, d, cheap or certificate["version"] == 1)
    check_direction(certificate["distortion"], whole, kept, pivots, d)
    check_cover(certificate["distortion"], whole, kept, scores)
    size, step = len(kept), 2 * d * largest**2
    require(2**size * r**r <= (size * step) ** r, "|S| is over r + r·log₂(|S|·d·M²/r)")
    require(2**r * pdet * r**r <= volume * (n * step) ** r, "pdet/V is over (n·d·M²/r)^r")
    doubled = int(coreset["volume"]) << (size - r) <= int(coreset["pdet"])
    require(doubled or not coreset["by_rule"], "|S| is over r + log₂(pdet(G_S)/V_S)")
    agree("leverage", leverage, sum_thousandths=thousandths(whole, d) if cheap else None)
    return statements(certificate)


def statements(certificate: Any) -> list[str]:
    given, leverage, coreset = (certificate[name] for name in ("input", "leverage", "coreset"))
    n, d, r, size = given["rows"], given["columns"], leverage["rank"], coreset["size"]
    pdet, volume = int(leverage["pdet"]), int(leverage["volume"])
    total = leverage["sum_thousandths"]
    shape = f"A is {n} × {d} of rank r = {r}, with SHA-256 {given['sha256']}."
    if r == 0:
        return [shape, "Computed exactly: A is zero, so every score is 0 and no row is kept."]

    def sharp(of: Any) -> float:
        return float(r + math.log2(int(of["pdet"])) - math.log2(int(of["volume"])))

    def general(rows: int) -> float:
        return float(r + r * (math.log2(rows * d * int(given["largest"]) ** 2) - math.log2(r)))

    chain = f"r + log₂(pdet(AᵀA)/V) ≈ {sharp(leverage):.3f} ≤ r + r·log₂(n·d·M²/r)"
    computed = [f"{chain} ≈ {general(n):.3f}"]
    cited, bound = [], "Στᵢ ≤ r + log₂(pdet(AᵀA)/V)"
    if total is not None:
        computed.append(f"{total / 1000:.3f} ≤ Στᵢ < {(total + 1) / 1000:.3f}, from every score")
    # pdet/V ≥ leading·2^shift, and 2^e ≤ N just when e is less than N's length in bits.
    shift = pdet.bit_length() - volume.bit_length() - 64
    leading = math.floor(Fraction(pdet, volume) / Fraction(2) ** shift)
    if total is not None and total + 1 - 1000 * (r + shift) < (leading**1000).bit_length():
        computed.append(bound)
    else:
        cited.append(f"{bound}, as pdet = V·∏(1 + ℓᵢ) and min(ℓ, 1) ≤ log₂(1 + ℓ)")
    computed.append(f"|S| = {size} ≤ r + r·log₂(|S|·d·M²/r) ≈ {general(size):.3f}")
    if coreset["by_rule"]:
        computed.append(f"|S| ≤ r + log₂(pdet(G_S)/V_S) ≈ {sharp(coreset):.3f}")
        computed.append("S is just the set that the paper's online rule keeps")
    lower = float(Fraction(certificate["distortion"]["lower"]))
    computed.append("every row lies in the span of A_S, with aᵢᵀG_S⁺aᵢ ≤ 1")
    computed.append(f"Δ* ≥ distortion.lower ≈ {lower:.6f}, the ratio along the given direction")
    cited.append("‖A_S x‖∞ ≤ ‖Ax‖∞ ≤ ‖A_S x‖₂ ≤ √|S|·‖A_S x‖∞ for all x, by Cauchy–Schwarz")
    cited.append(f"so Δ* ≤ √|S| ≈ {size**0.5:.3f} ≤ √(r + r·log₂(n·d·M²/r)), as |S| ≤ n")
    unshown = ["Not shown: that no direction is worse. This certificate holds no weights for that."]
    if certificate["distortion"].get("weights") is not None:
        computed.append("every row is A_Sᵀc for weights c with ‖c‖₁ ≤ distortion.lower")
        cited.append(f"Δ* = distortion.lower ≈ {lower:.6f} exactly, by Hölder's inequality")
        unshown = []
    computed, cited = ([f"  {line}" for line in lines] for lines in (computed, cited))
    cited += unshown
    key = "A is scaled to integers. M = max |aᵢⱼ|, and V = det(BBᵀ) for the first row basis B."
    key += " τᵢ are the online leverage scores, S the kept rows, and Δ* = max ‖Ax‖∞/‖A_S x‖∞."
    return [shape, key, "Computed exactly:", *computed, "Follows from that by a lemma:", *cited]


def read_certificate(path: str, limits: dict[str, int]) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("a key is given twice")
        return dict(pairs)

    with open(path, "rb") as file:
        data = file.read(limits["max_mb"] * 2**20 + 1)
    limit(limits, "max_mb", len(data) / 2**20, f"{path}: its size in megabytes")
    try:
        # No true count has 40 digits, and to convert a very long one would take minutes.
        return json.loads(data, object_pairs_hook=unique, parse_int=lambda text: int(text[:40]))
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"{path}: it is cut short, or not a certificate: {error}") from None


def number(cell: str, limits: dict[str, int]) -> int | Fraction:
    limit(limits, "max_digits", len(cell), "the length of an entry")
    if re.fullmatch("[+-]?[0-9]+", cell):
        return int(cell)
    decimal = re.fullmatch(r"[+-]?(?=\.?[0-9])[0-9]*(?:\.[0-9]*)?(?:[eE]([+-]?[0-9]+))?", cell)
    if not decimal and not re.fullmatch("[+-]?(0|[1-9][0-9]*)/[1-9][0-9]*", cell):
        raise Unreadable(f"{cell[:30]!a} is not a number; `twinbound verify` reads more forms")
    limit(limits, "max_exponent", abs(int((decimal and decimal[1]) or 0)), "an exponent")
    return Fraction(cell)


def is_name(cell: str) -> bool:
    begins_well = cell[:1].isalpha() or cell[:1] == "_"
    return begins_well and not cell.isnumeric() and not NO_NAME.match(cell)


def read_csv(
    path: str, limits: dict[str, int], note: Callable[[str], object] = str
) -> Iterator[list[Any]]:
    """Commas between the cells; then perhaps a header, quotes, empty lines and # comments.

    `note` is told of the text that is not taken as rows.
    """
    if os.path.exists(path) and not os.path.isfile(path):
        raise Unreadable(f"{path}: it is read several times, so it must be a plain file")
    with open(path, encoding="utf-8-sig") as file:
        width, place, most = 0, 0, limits["max_mb"] * 2**20
        try:
            while line := file.readline(most + 1):
                place += 1
                limit(limits, "max_mb", len(line) / 2**20, "a line's size in megabytes")
                if len(line.strip().splitlines()) > 1:
                    raise Unreadable("it holds a character that some readers take for a line end")
                if comment := line.startswith(("# ", "#\n")):
                    note("Lines that begin with # were taken as comments.")
                if comment or not line.strip():
                    continue
                quoted = csv.reader([line], skipinitialspace=True, strict=True)
                cells = next(quoted) if '"' in line else line.split(",")
                cells = [cell.strip(" \t\n") for cell in cells]
                limit(limits, "max_columns", len(cells), "the number of columns")
                if width not in (0, len(cells)):
                    raise Unreadable(f"it has {len(cells)} cells, and the first line {width}")
                if width or not all(map(is_name, cells)):
                    yield [number(cell, limits) for cell in cells]
                else:
                    note(f"Line {place}, {line.strip()[:60]!r}, was taken as the columns' names.")
                width = len(cells)
        except (Unreadable, UnicodeError, csv.Error) as error:
            raise Unreadable(f"{path}, line {place or 1}: {error}") from None


def main() -> int:
    parser = argparse.ArgumentParser(description="Recheck a twinbound certificate.")
    parser.add_argument("certificate")
    parser.add_argument("input", help="a CSV file of integers, decimals or fractions")
    for name, default in LIMITS.items():
        parser.add_argument("--" + name.replace("_", "-"), type=int, default=default, metavar="N")
    given = vars(parser.parse_args())
    sys.set_int_max_str_digits(0)
    notes: set[str] = set()
    try:
        certificate = read_certificate(given["certificate"], given)
        found = verify(certificate, lambda: read_csv(given["input"], given, notes.add), given)
        lines, status = ["valid", *found], 0
    except Invalid as error:
        lines, status = [f"invalid: {error}"], 1
    except KeyboardInterrupt:
        return 130
    except Exception as error:  # Left to Python, it would end with 1, which means "invalid".
        lines, status = [f"unreadable: {str(error) or type(error).__name__}"], 2
    try:
        with open(2 if status == 2 else 1, "wb", closefd=False) as stream:
            stream.write("\n".join([*lines, *sorted(notes), ""]).encode(errors="replace"))
    except BrokenPipeError:
        pass
    except OSError:
        return 2
    return status


if __name__ == "__main__":
    sys.exit(main())
