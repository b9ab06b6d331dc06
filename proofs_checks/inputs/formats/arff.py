"""Weka's ARFF files, dense or sparse. The matrix holds the numeric attributes."""

import re
from collections.abc import Iterator
from typing import IO, NamedTuple

from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.text import lines_of
from proofs_checks.inputs.job import Job, shown
from proofs_checks.inputs.table.declared import declared_table
from proofs_checks.inputs.table.records import Record

_START = re.compile(r"(?:\s*+[%#].*+)*+\s*+@relation\b", re.IGNORECASE)
_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+["]"""
_ATTRIBUTE = re.compile(rf"@attribute\s++({_QUOTED}|[^\s{{]++)\s*+(\{{.*|[a-z]++)", re.IGNORECASE)
# A value, a brace, a comma, or a comment. A quote that is never closed is a token of its own.
_TOKEN = re.compile(rf"""{_QUOTED}|[^\s,{{}}%'"][^\s,{{}}%]*+|%.*|\S""")
_PLAIN = re.compile(r"""[^\s{}%'"]*+""")
_TYPES = {"numeric": "", "real": "", "integer": ""}
_TYPES |= {kind: f"declared as {kind}" for kind in ("nominal", "string", "date", "relational")}

Lines = Iterator[tuple[int, str]]


class _Attribute(NamedTuple):
    name: str
    kind: str
    default: str  # the value where a sparse row gives none


def looks_like(opening: str, suffix: str) -> bool:
    declares = suffix == ".arff" and re.search(r"^[ \t]*+@", opening, re.MULTILINE)
    return bool(declares or _START.match(opening))


def decode(job: Job, file: IO[bytes]) -> Decoded:
    stripped = ((number, line.strip()) for number, line in lines_of(job, file))
    lines = ((number, line) for number, line in stripped if line[:1] not in ("", "%"))
    attributes = _attributes(job, lines)
    defaults = [attribute.default for attribute in attributes]
    rows = (Record(number, _values(job, number, line, defaults)) for number, line in lines)
    optional = {j: why for j, attribute in enumerate(attributes) if (why := _TYPES[attribute.kind])}
    return declared_table(job, rows, [attribute.name for attribute in attributes], optional)


def _attributes(job: Job, lines: Lines) -> list[_Attribute]:
    found: list[_Attribute] = []
    depth = 0  # the attributes inside a relational one are no columns
    for number, line in lines:
        word, place = line.split()[0].lower(), f"line {number}"
        if word == "@data":
            if _tokens(line)[1:]:
                raise job.error("the rows must start on the line below @data", place)
            return found
        if word == "@end":
            depth = max(depth - 1, 0)
        elif match := _ATTRIBUTE.match(line):
            kind = "nominal" if match[2].startswith("{") else match[2].lower()
            if kind not in _TYPES:
                raise job.error(f"{shown(kind)} is not a type of attribute", place)
            first = "".join(_tokens(match[2])[1:2]) if kind == "nominal" else "?"
            if not depth:
                found.append(
                    _Attribute(_bare(match[1]), kind, _bare(first) if _TYPES[kind] else "0")
                )
                job.check_shape(1, len(found), place)
            depth += kind == "relational"
            # A long list of nominal values may go on over several lines.
            while kind == "nominal" and "}" not in _tokens(line):
                line = next(lines, (0, "}"))[1]
        elif not word.startswith(("@relation", "@input", "@output", "#")):  # the last are KEEL's
            raise job.error(f"expected @attribute or @data, not {shown(line)}", place)
    raise job.error("the file ends before @data")


def _values(job: Job, number: int, line: str, defaults: list[str]) -> list[str]:
    if _PLAIN.fullmatch(tight := line.replace(", ", ",")):
        values = tight.removesuffix(",").split(",")
        return values if all(values) else [value or "?" for value in values]
    tokens, place = _tokens(line), f"line {number}"
    if "'" in tokens or '"' in tokens:
        raise job.error("a quote is never closed", place)
    if len(tokens) > 3 and tokens[-3::2] == ["{", "}"]:
        job.note("left out the weights of the rows")
        del tokens[-3:]
    if tokens[0] != "{":
        if ",," in "".join(token if token == "," else "x" for token in [",", *tokens]):
            raise job.error("a value is empty; ARFF writes a missing one as ?", place)
        return [_bare(token) or "?" for token in tokens if token != ","]
    words = [token for token in tokens[1:] if token != ","]
    if words[-1:] != ["}"] or len(words) % 2 == 0:
        raise job.error("a sparse row is written {index value, index value}", place)
    values, last = list(defaults), -1
    for index, value in zip(words[:-1:2], words[1::2], strict=True):
        if not re.fullmatch(r"[0-9]{1,18}", index) or not last < int(index) < len(values):
            cause = f"{shown(index)} is not an index from {last + 1} to {len(values) - 1}"
            raise job.error(cause, place)
        values[last := int(index)] = _bare(value) or "?"
    return values


def _tokens(line: str) -> list[str]:
    return [token for token in _TOKEN.findall(line) if not token.startswith("%")]


def _bare(token: str) -> str:
    quoted = token.startswith(("'", '"'))
    return re.sub(r"\\([\\'\"%])", r"\1", token[1:-1]).strip() if quoted else token
