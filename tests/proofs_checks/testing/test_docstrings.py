"""The example in the docstring of each public name of `testing` and `hunt` runs."""

import doctest
import sys

import pytest

from proofs_checks import hunt, testing
from proofs_checks.testing import strategies

PUBLIC = [getattr(home, name) for home in (hunt, testing, strategies) for name in home.__all__]


@pytest.mark.parametrize("thing", PUBLIC, ids=lambda thing: thing.__name__)
def test_its_example_runs(thing):
    names = vars(hunt) | vars(strategies) | vars(sys.modules[thing.__module__])
    example = doctest.DocTestParser().get_doctest(thing.__doc__, names, thing.__name__, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried > failed == 0
