import json
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from proofs_checks.claims.common.catalogue import all_claims
from proofs_checks.cli.app import invoke
from proofs_checks.errata.catalogue import ERRATA
from proofs_checks.errata.views import Checked, as_page

# Both sides of each counterexample, from the definitions.
SIDES = {
    "pdet-step": (1, 2),
    "ridge-logarithm": (1 / 5, -2),
    "condition-prefix": (2, 1),
    "keep-test": (1 / 4, 1),
    "own-batch": (1, 0),
    "width-height": (2, 1),
    "volume-exponent": (8**4, 8**2),
    "tensor-equivalence": (16, 4),
    "tensor-weights": (1 / 4, 1),
    "ellipsoid-scale": (2, 1),
    "polar-signs": (2, 1),
    "sketch-root": (1 / 2, 1 / 4),
    "sketch-rounding": (1, 81 / 128),
    "sampling-rate": (0, 2 / 3),
    "merge-error": (9 / 4, 2),
    "sampling-score": (2 / 3, 4 / 7),
    "weights-rank": (1, 2),
    "sampling-scale": (1 / 2, 1),
    "density-constants": (1, 2**-0.25),
    "rounding-sign": (3 / 4, 2),
    "recursion-powers": (3 / 8, 1),
    "ellipsoid-height": (9 / 15**0.5, 2),
    "code-size": (8, 9),
}


def test_every_counterexample_runs_and_refutes(capsys):
    assert invoke(["errata", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["schema"] == 1
    examples = {e["id"]: e["counterexample"] for e in printed["errata"] if e["counterexample"]}
    assert set(examples) == set(SIDES)
    for name, example in examples.items():
        assert example["confirmed"]
        sides = [float(Fraction(example[side][0])) for side in ("left", "right")]
        assert sides == pytest.approx(SIDES[name])


def test_remarks_stand_apart_and_are_not_counted(capsys):
    invoke(["errata", "--json"])
    printed = json.loads(capsys.readouterr().out)
    errata, remarks = ({each["id"] for each in printed[key]} for key in ("errata", "remarks"))
    assert {"program-scaling", "lp-coreset-size"} <= remarks == set(ERRATA) - errata
    invoke(["errata"])
    counted, _, rest = capsys.readouterr().out.partition(f"{len(errata)} errata;")
    assert all(name in rest and name not in counted for name in remarks)
    assert invoke(["errata", "program-scaling"]) == 0
    assert "not errors" in capsys.readouterr().out


def test_each_entry_cites_the_paper_by_number():
    numbered = re.compile(r"(Theorem|Lemma|Corollary|Definition) \w\.\d+|Algorithm \d")
    assert [each.id for each in ERRATA.values() if not numbered.search(each.place)] == []


def test_one_erratum_by_name(capsys):
    assert invoke(["errata", "pdet-step"]) == 0
    assert "reads 1 = 2, which is false" in " ".join(capsys.readouterr().out.split())
    assert invoke(["errata", "pdet"]) == 2
    assert "Did you mean 'pdet-step'" in capsys.readouterr().err


def test_an_example_that_refutes_nothing_fails_the_command(monkeypatch, capsys):
    erratum = ERRATA["pdet-step"]
    harmless = replace(erratum.counterexample, sides=lambda: (1, 1))
    monkeypatch.setitem(ERRATA, "pdet-step", replace(erratum, counterexample=harmless))
    assert invoke(["errata", "pdet-step"]) == 1
    assert "confirmed: 0 of 1" in capsys.readouterr().out


def test_the_claims_that_errata_name_exist():
    assert {each.claim for each in ERRATA.values()} - {None} <= {c.id for c in all_claims()}


def test_the_page_is_current():
    page = (Path(__file__).parents[3] / "docs/reference/errata.md").read_text("utf-8")
    expected = as_page([Checked.of(each) for each in ERRATA.values()])
    assert page == expected, "run python -m proofs_checks.errata > docs/reference/errata.md"
