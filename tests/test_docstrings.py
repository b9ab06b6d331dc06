"""Every public function and class explains itself, with an example that runs."""

import doctest
import inspect
import re
from importlib import import_module

import pytest

PACKAGES = ["exact", "numeric", "proofs_checks", "proofs_checks.hunt", "proofs_checks.testing"]
PACKAGES += ["proofs_checks.testing.strategies"]
PUBLIC = [(package, name) for package in PACKAGES for name in import_module(package).__all__]
# Users receive these, and do not build them.
RECEIVED = {"Case", "InputError", "Report", "WeightedRows"}


@pytest.mark.parametrize(("package", "name"), PUBLIC)
def test_it_has_all_parts_and_its_example_runs(package, name, tmp_path, monkeypatch):
    thing = getattr(import_module(package), name)
    text = inspect.cleandoc(thing.__doc__ or "")
    opening, *parts = re.split(r"^(\w+):$", text, flags=re.MULTILINE)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    assert opening.strip().endswith(".")
    if name not in RECEIVED:
        described = set(re.findall(r"^    \**(\w+):", sections.get("Args", ""), re.MULTILINE))
        taken = {x for x in inspect.signature(thing).parameters if not x.startswith("_")}
        assert described == taken
    assert inspect.isclass(thing) or "Returns" in sections

    monkeypatch.chdir(tmp_path)
    names = vars(import_module(package)) | vars(inspect.getmodule(thing))
    example = doctest.DocTestParser().get_doctest(sections["Example"], names, name, None, 0)
    result = doctest.DocTestRunner().run(example)
    assert (result.failed, result.attempted > 0) == (0, True)
