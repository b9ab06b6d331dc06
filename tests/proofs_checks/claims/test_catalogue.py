import doctest
import importlib

import pytest

from proofs_checks import InputError
from proofs_checks.claims.common.catalogue import all_claims, select


@pytest.mark.parametrize("claim", all_claims(), ids=lambda claim: claim.id)
def test_each_claim_explains_itself_and_its_example_runs(claim):
    assert all([claim.title, claim.section, claim.theorem, claim.statement, claim.latex])
    assert {"Problem", "Guarantee", "Proof", "Example"} <= set(claim.explanation.splitlines())
    module = importlib.import_module("proofs_checks.claims." + claim.id.replace("-", "_"))
    failed, attempted = doctest.testmod(module)
    assert attempted > 0
    assert failed == 0


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("leverage.summ", "leverage.sum"), ("corset", "coreset"), ("sandwich", "coreset.sandwich")],
)
def test_an_unknown_id_suggests_the_nearest(typed, meant):
    with pytest.raises(InputError, match=f"Did you mean '{meant}'"):
        select([typed])


def test_a_claim_asked_for_twice_is_decided_once():
    ids = [claim.id for claim in select(["coreset.size", "coreset"])]
    assert ids[0] == "coreset.size"
    assert len(ids) == len(set(ids)) > 1
