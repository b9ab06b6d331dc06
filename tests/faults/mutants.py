"""Mutants of a source file, made by cosmic-ray's operators. No file is ever written."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator

ROOT = Path(__file__).resolve().parents[2]

# One replacement for each operator, where cosmic-ray would try them all.
_BINARY = "Add_Sub Sub_Add Mul_Div Div_Mul FloorDiv_Mul Mod_FloorDiv Pow_Mul"
_BITWISE = "LShift_RShift RShift_LShift BitAnd_BitOr BitOr_BitAnd BitXor_BitOr"
_COMPARISONS = "Lt_LtE LtE_Lt Gt_GtE GtE_Gt Eq_NotEq NotEq_Eq Is_IsNot IsNot_Is"
_OPERATORS = [
    *(f"ReplaceBinaryOperator_{pair}" for pair in f"{_BINARY} {_BITWISE}".split()),
    *(f"ReplaceComparisonOperator_{pair}" for pair in _COMPARISONS.split()),
    *(f"ReplaceUnaryOperator_Delete_{sign}" for sign in ("USub", "Invert", "Not")),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    *("ReplaceBreakWithContinue", "ReplaceContinueWithBreak", "AddNot"),
    *("NumberReplacer", "ZeroIterationForLoop"),
]


@dataclass(frozen=True)
class Mutant:
    path: Path
    line: int
    # The function that it is in, or "" for what runs at import.
    function: str
    operator: str
    occurrence: int

    @cache  # noqa: B019
    def source(self):
        return mutate_code(_text(self.path), _operator(self.operator), self.occurrence)

    def name(self):
        """The file, the function and the changed line. It does not move when other lines do."""
        pairs = zip(_text(self.path).splitlines(), self.source().splitlines(), strict=False)
        changed = next(new for old, new in pairs if old != new)
        return f"{self.path.stem}.{self.function}: {' '.join(changed.split())}"


def mutants(path):
    nodes, found = list(ast_nodes(get_ast(_text(path)))), []
    for name in _OPERATORS:
        places = [(n, start) for n in nodes for start, _ in _operator(name).mutation_positions(n)]
        # A number has two mutants, one more and one less, and the first is taken.
        step = 2 if name == "NumberReplacer" else 1
        for occurrence, (node, (line, _)) in list(enumerate(places))[::step]:
            if not _in_annotation(node):
                found.append(Mutant(path, line, _function(node), name, occurrence))
    return sorted(found, key=lambda mutant: mutant.line)


@cache
def _text(path):
    return path.read_text(encoding="utf-8")


@cache
def _operator(name):
    return get_operator(f"core/{name}")()


def _function(node):
    function = node.search_ancestor("funcdef")
    return function.name.value if function else ""


def _in_annotation(node):
    while node.parent:
        before = node.get_previous_sibling()
        typed = node.parent.type in ("tfpdef", "annassign") and before == ":"
        if typed or before == "->":
            return True
        node = node.parent
    return False
