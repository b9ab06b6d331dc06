import shutil
import subprocess
from dataclasses import replace

import pytest

from proofs_checks import ReadOptions, check
from proofs_checks.claims.common.catalogue import all_claims
from proofs_checks.report.latex_text import escaped


def test_a_row_has_the_verdict_and_both_sides(violated_report):
    table = check([[1, 0], [1, 0], [1, 0]], "coreset.size").to_latex(command="twinbound check a")
    assert r"\texttt{coreset.size} & proved & $2$ & $\le$ & $2$ & $1$ \\" in table
    assert table.startswith("% twinbound check a\n")
    assert r"violated & $1 \cdot 10^{60}$ & $\nleq$ & $1$" in violated_report.to_latex()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\input{x}", r"$\backslash$input$\{$x$\}$"),
        ("50% a_b & #1 ^^5c", r"50\% a\_b \& \#1 \^{}\^{}5c"),
        ("--p\n", r"-{}-p$\backslash$n"),
        ("Δ ≤ λ₂", r"$\Delta$ $\le$ $\lambda$\textsubscript{2}"),
        ("éx̂中", r"\'{e}\^{x}[U+4E2D]"),
    ],
)
def test_text_stays_text(text, expected):
    assert escaped(text) == expected


def test_the_caption_says_what_was_left_out(tmp_path):
    (path := tmp_path / "a.csv").write_text("1,2\n3,NA\n5,7\n")
    report = check(path, "coreset.size", read=ReadOptions(drop_missing=True))
    [note] = report.input["notes"]
    assert f"({escaped(note)})." in report.to_latex()


def test_the_caption_credits_the_paper_for_its_own_claims_only():
    def mine(case):
        return case.rank <= case.d

    assert "Woodruff" not in check([[1]], mine).to_latex()
    assert "(FOCS 2022) and other claims, " in check([[1]], [mine, "coreset.size"]).to_latex()
    assert "(FOCS 2022), checked" in check([[1]], "coreset.size").to_latex()


def test_a_command_stays_inside_its_comment(hostile_report):
    table = hostile_report.to_latex(command="a\n\\input{b}é")
    assert table.isascii()
    assert table.splitlines()[0] == r"% a\n\input{b}\xe9"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex on PATH")
def test_every_formula_compiles_and_fits_the_page(hostile_report, violated_report, tmp_path):
    results = [replace(hostile_report.claims[0], claim=claim) for claim in all_claims()]
    tables = replace(hostile_report, claims=results).to_latex() + violated_report.to_latex()
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    (tmp_path / "paper.tex").write_text(f"{preamble}\n{tables}\\end{{document}}\n")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout
    assert "Float too large" not in done.stdout
