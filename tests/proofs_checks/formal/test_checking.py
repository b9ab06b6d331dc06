"""`make proofs` can fail. These use tiny Coq files, and skip where Coq is not installed."""

import shutil
from fractions import Fraction
from types import SimpleNamespace

import pytest
import sympy

import exact
from proofs_checks.formal import __main__, against_twin, audit, coq

needs_coq = pytest.mark.skipif(not shutil.which("coqchk"), reason="Coq is not installed")
STATEMENTS = "\nModule Statement.\nDefinition small := 1 <= 2.\nEnd Statement.\n"
PROOF = "Theorem small : Statement.small. Proof. repeat constructor. Qed."


def audited(tmp_path, proof):
    sources, folder = tmp_path / "sources", tmp_path / "built"
    (sources / "proofs").mkdir(parents=True)
    folder.mkdir()
    (sources / "Statements.v").write_text(STATEMENTS)
    (sources / "proofs/Small.v").write_text(f"From Twinbound Require Import Statements.\n{proof}\n")
    modules = coq.build(sources, folder)
    axioms = audit.axioms_used(folder, modules)
    audit.recheck(folder, modules)
    return axioms


@needs_coq
def test_a_sound_proof_passes(tmp_path):
    assert audited(tmp_path, PROOF) == []


@needs_coq
@pytest.mark.parametrize(
    ("proof", "complaint"),
    [
        ("Theorem small : Statement.small. Admitted.", "assume small"),
        ("Axiom all : forall P : Prop, P. Definition small := all Statement.small.", "assume all"),
        ("Theorem small : 1 <= 1. Proof. constructor. Qed.", "expected to have type"),
        ("", "small was not found"),
        (f"{PROOF} Lemma unused : False. Admitted.", "not proved: Twinbound.proofs.Small.unused"),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : Statement.small := loop n.\n"
            "Definition small := loop 0.",
            "assume loop",
        ),
    ],
    ids=["admitted", "axiom", "another statement", "no proof", "unused", "unguarded"],
)
def test_an_unsound_proof_fails(tmp_path, proof, complaint):
    with pytest.raises(coq.ProofError, match=complaint):
        audited(tmp_path, proof)


def test_without_coq_the_packages_are_named(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert __main__.main() == 2
    assert "apt-get install coq libcoq-mathcomp-algebra " in capsys.readouterr().err


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    if advice := coq.missing():
        pytest.skip(advice)
    folder = tmp_path_factory.mktemp("programs")
    coq.compile_text(folder, "Executable.v", (coq.SOURCES / "Executable.v").read_text("utf-8"))
    return folder


def test_coq_gives_known_answers(programs):
    rows = [[Fraction(x) for x in row] for row in [(0, 0), (1, 0), (1, 0), (0, 3), (1, 2)]]
    expected = against_twin.Answer([0, 1, 1, 1, Fraction(1, 2) + Fraction(4, 9)], [1, 2, 3])
    assert against_twin.coq_answers(programs, [rows]) == [expected]


@pytest.mark.parametrize("name", ["online_leverage", "linf_coreset"])
def test_a_wrong_twin_is_noticed(programs, monkeypatch, name):
    true = getattr(exact, name)
    wrong = {
        "online_leverage": lambda rows: [score * (1 - Fraction(1, 2**80)) for score in true(rows)],
        "linf_coreset": lambda rows: SimpleNamespace(indices=true(rows).indices[:-1]),
    }
    monkeypatch.setattr(exact, name, wrong[name])
    with pytest.raises(coq.ProofError, match="differ on the matrix of seed 0"):
        against_twin.compare(programs, range(1))


def test_the_matrices_have_ties_and_deficient_rank():
    matrices = [sympy.Matrix(against_twin.matrix(seed)) for seed in against_twin.SEEDS]
    assert len(matrices) >= 200
    assert sum(A.to_DM().rank() < min(A.shape) for A in matrices) >= 40

    def has_tie(A):
        """Independent rows, and then one of them again, which scores exactly 1."""
        rows = [tuple(row) for row in A.tolist() if any(row)]
        first = next((i for i, row in enumerate(rows) if row in rows[:i]), None)
        return first is not None and sympy.Matrix(rows[:first]).to_DM().rank() == first

    assert sum(map(has_tie, matrices)) >= 40
