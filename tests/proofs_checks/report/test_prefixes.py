import math
from types import SimpleNamespace

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from proofs_checks import check
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.prefixes import prefixes
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.run import Run


def by_definition(rows):
    """Στ, r + log₂(pdet/V), and the function of a count that gives r + r·log₂(count·d·M²/r)."""
    d = len(rows[0])
    gram, basis, total = sympy.zeros(d), sympy.zeros(0, d), 0
    for a in map(sympy.Matrix, rows):
        if basis.col_join(a.T).rank() > basis.rows:
            basis, total = basis.col_join(a.T), total + 1
        else:
            total += min((a.T * gram.pinv() * a)[0], 1)
        gram += a * a.T
    r = basis.rows
    pdet = abs(gram.charpoly().all_coeffs()[r])
    entries = [x for row in rows for x in row]
    M = max(map(abs, entries)) * math.lcm(*(x.q for x in entries))
    instance = r + math.log2(pdet / (basis * basis.T).det())
    return total, instance, lambda count: r and r + r * math.log2(count * d * M**2 / r)


entries = st.sampled_from([0, 0, 1, -1, 2, 50, "1/3", "-5/2"]).map(sympy.Rational)


@settings(max_examples=15)
@given(st.lists(st.lists(entries, min_size=2, max_size=2), min_size=1, max_size=6))
def test_each_prefix_has_its_own_value_and_bounds(rows):
    run = Run(Matrix.of(rows))
    found = prefixes(run)
    assert [prefix.rows for prefix in found] == list(range(1, len(rows) + 1))
    for prefix in found:
        total, instance, integer = by_definition(rows[: prefix.rows])
        expected = [float(total), instance, integer(prefix.rows)]
        assert list(vars(prefix.leverage_sum).values()) == pytest.approx(expected)
        kept = [rows[i] for i in run.output(CORESET).indices if i < prefix.rows]
        expected = [len(kept), by_definition(kept)[1] if kept else 0, integer(len(kept))]
        assert list(vars(prefix.coreset_size).values()) == pytest.approx(expected)


def test_a_long_stream_gets_few_points_and_the_harmonic_sum():
    # Row i of a column of ones scores 1/i, and the Gram matrix of n rows is n.
    found = prefixes(Run(Matrix.of([[1]] * 50_000)))
    assert len(found) <= 60
    assert found[-1].rows == 50_000
    for prefix in found:
        harmonic = math.fsum(1 / i for i in range(1, prefix.rows))
        assert prefix.leverage_sum.value == pytest.approx(1 + harmonic, rel=1e-4)
        assert prefix.leverage_sum.instance_bound == pytest.approx(1 + math.log2(prefix.rows))


def test_the_last_prefix_is_what_the_claims_report():
    report = check("low-rank:n=80,d=4", ["leverage.sum", "coreset.size"])
    last = prefixes(report._run)[-1]
    for plotted, result in zip((last.leverage_sum, last.coreset_size), report.claims, strict=True):
        first, second = result.finding.comparisons[:2]
        expected = [float(x) for x in (first.value, first.bound, second.bound)]
        assert list(vars(plotted).values()) == pytest.approx(expected)


def test_a_bound_is_drawn_only_where_it_applies():
    ones = Matrix.of([[1]] * 8)
    # Each half keeps two rows, with a bound of 1 + log₂ 2.
    assert vars(prefixes(Run(ones, cuts=(4,)))[-1].coreset_size) == {
        "value": 4,
        "instance_bound": 4,
        "integer_bound": None,
    }
    foreign = Run(ones).replacing({CORESET: SimpleNamespace(indices=[0, 1, 2, 3])})
    assert vars(prefixes(foreign)[-1].coreset_size) == {
        "value": 4,
        "instance_bound": None,
        "integer_bound": 3,
    }
