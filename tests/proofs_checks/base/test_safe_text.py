import io
import sys

import pytest

from proofs_checks import check
from proofs_checks.base.safe_text import csv_cell, for_standard_output, printable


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


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "Δ* ≤ 2×10⁻¹², τᵢ², 名"),
        ("cp1252", "Delta* <= 2×10^-12, tau_i², \\u540d"),
        ("ascii", "Delta* <= 2x10^-12, tau_i^2, \\u540d"),
    ],
)
def test_a_report_prints_in_any_encoding(monkeypatch, encoding, expected):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), encoding))
    assert for_standard_output("Δ* ≤ 2×10⁻¹², τᵢ², 名") == expected
    print(check([[1, 0], [1, 2], [3, 1]]), flush=True)
    shown = written.getvalue().decode(encoding)
    assert ("3 x 2" if encoding == "ascii" else "3 × 2") in shown
    assert "nothing violated" in shown
