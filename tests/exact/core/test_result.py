from gmpy2 import mpq

import exact
from exact.core.result import folded, short


def test_a_long_fraction_is_shortened_and_still_whole():
    # The second row scores (1/3¹⁰⁰)² against the first.
    total = exact.online_leverage_sum([[3**100], [1]], relative_width=0)
    assert "lower=≈1," in repr(total)
    assert f"{9**100 + 1}/{9**100}" in total._repr_html_()


def test_an_integer_past_pythons_limit_is_shown():
    assert short(10**5000) == "≈1e+5000"
    assert "1" + "0" * 5000 in folded(10**5000)


def test_what_is_nested_is_whole_and_escaped():
    view = folded(
        {"<b>": [exact.online_leverage_sum([[3**100], [1]], relative_width=0), mpq(1, 3)]}
    )
    assert str(9**100) in view
    assert "<b>" not in view
    assert short({"half": mpq(1, 2), "flag": True}) == "{half: 1/2, flag: True}"
