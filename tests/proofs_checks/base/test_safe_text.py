import pytest

from proofs_checks.base.safe_text import csv_cell, printable


def test_controls_are_spelled_out():
    assert printable("a\x1b[2J\r\n\x9b\u202e\udc80") == r"a\x1b[2J\r\n\x9b\u202e\udc80"


def test_ordinary_text_is_kept():
    assert printable("größe [m²] 温度\xa0") == "größe [m²] 温度\xa0"


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "＝1"])
def test_a_formula_becomes_text(text):
    assert csv_cell(text) == "'" + text


@pytest.mark.parametrize("text", ["-3", "-1/3", "+1.5e-7", "a=b", ""])
def test_numbers_and_names_are_kept(text):
    assert csv_cell(text) == text


def test_a_tab_cannot_hide_a_formula():
    assert csv_cell("\t=1") == r"\t=1"
