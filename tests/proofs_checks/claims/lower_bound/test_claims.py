from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq

import exact
from exact.core.block import Block
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.catalogue import claims_of, select
from proofs_checks.claims.lower_bound import _codes, _john
from proofs_checks.claims.lower_bound.online_coreset import scaled_identities
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run


def decided(name, seed=0):
    return select([f"lower-bound.{name}"])[0].decide(Run(Matrix.of([[1]]), Parameters(seed=seed)))


@pytest.mark.parametrize("claim", claims_of("lower-bound"), ids=lambda claim: claim.id)
def test_each_is_proved_and_says_what_it_leaves_open(claim):
    found = decided(claim.id.partition(".")[2], seed=7)
    assert found.verdict == "proved"
    assert "not the bound for all algorithms" in found.note
    assert "for all algorithms" in " ".join(claim.explanation.split())


@pytest.mark.parametrize(("k", "values"), [(3, {-5, -1, 3}), (5, {-9, -1, 7})])
def test_all_pairs_take_golds_three_values(k, values):
    words = _codes.dual_bch(k, 2).astype(float)
    products = words @ words.T
    assert set(products[~np.eye(len(words), dtype=bool)]) == values
    assert _codes.coherence(_codes.dual_bch(k, 2)) == -min(values)


def test_the_certified_ellipsoid_is_what_an_optimiser_finds():
    words = _codes.dual_bch(3, 2).astype(np.int64)
    bobs = _john.cage(words[9], mpq(5, 7))
    points = Block.stack([Block(np.delete(words, 9, axis=0)), bobs.points], 7)
    found = exact.minimum_volume_ellipsoid(points, "1e-6").matrix
    certified = np.array(bobs.form().matrix.fractions(), float)
    assert np.array(found, float) == pytest.approx(certified, abs=0.05)


def test_the_scaled_identities_have_the_stated_condition_number():
    A = scaled_identities(2, 3, 2)
    inverse = max(np.linalg.norm(np.linalg.pinv(A[:i]), 2) for i in range(1, len(A) + 1))
    assert (np.linalg.norm(A, 2) * inverse) ** 2 == pytest.approx(1 + 16 + 16**2 + 16**3)


def test_the_papers_height_does_not_hold_alices_words(monkeypatch):
    cage = _john.cage
    # Slightly over the paper's 1/√31.
    monkeypatch.setattr(_john, "cage", lambda b, _: cage(b, mpq(9, 50)))
    assert decided("ellipsoid").note == "fails: every other word is in E"


@pytest.mark.parametrize("name", ["codes", "restricted", "ellipsoid", "lp-tradeoff"])
def test_a_repeated_word_is_violated(name, monkeypatch):
    build = _codes.dual_bch

    def spoiled(k, terms):
        words = build(k, terms)
        words[3] = words[2]
        return words

    monkeypatch.setattr(_codes, "dual_bch", spoiled)
    assert decided(name).verdict == "violated"


def scaled(form, factor):
    return replace(form, matrix=[[factor * entry for entry in row] for row in form.matrix])


@pytest.mark.parametrize(
    ("name", "owner", "attribute", "spoil"),
    [
        ("restricted", exact, "restricted_coreset", lambda S: replace(S, indices=S.indices[:1])),
        ("restricted", exact, "linf_coreset", lambda S: replace(S, indices=S.indices[:9])),
        ("online-coreset", exact, "linf_coreset", lambda S: replace(S, indices=S.indices[:-1])),
        ("ellipsoid", exact.EllipsoidSketch, "result", lambda form: scaled(form, mpq(1, 100))),
        ("ellipsoid", exact.EllipsoidSketch, "result", lambda form: scaled(form, 100)),
        ("for-all", exact, "linf_quadratic_form", lambda form: scaled(form, 0)),
        ("for-each", exact.LpSketch, "result", lambda form: scaled(form, 0)),
        ("lp-tradeoff", exact, "lp_sketch", lambda form: scaled(form, mpq(1, 100))),
        ("lp-tradeoff", exact, "lp_sketch", lambda form: replace(form, distortion=10**6)),
    ],
)
def test_a_broken_algorithm_is_violated(name, owner, attribute, spoil, monkeypatch):
    sound = getattr(owner, attribute)
    monkeypatch.setattr(owner, attribute, lambda *arguments: spoil(sound(*arguments)))
    assert decided(name).verdict == "violated"
