import sys

import pytest

from proofs_checks.base.errors import InputError
from proofs_checks.base.user_code import load_function


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "lib").mkdir()
    files = {
        "theirs.py": "print(0)\nSIZE = 3\nclass K:\n  def of(): return 2\ndef pick(): return 1",
        "lib/exact.py": "from beside import seven\ndef pick(): return seven",
        "lib/beside.py": "seven = 7",
        "raises.py": "\n1 / 0",
        "leaves.py": "raise SystemExit(0)",
        "needs.py": "import absent_library",
        "unparsed.py": "def (",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    yield
    for name in ("theirs", "beside", "exact_"):
        sys.modules.pop(name, None)


@pytest.mark.parametrize(
    ("name", "value"),
    [("theirs:pick", 1), ("theirs:K.of", 2), ("theirs.py:pick", 1), ("lib/exact.py:pick", 7)],
)
def test_finds_the_function_and_keeps_standard_output_clean(name, value, capsys):
    import exact

    assert load_function(name)() == value
    assert capsys.readouterr().out == ""
    assert sys.modules["exact"] is exact


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("theirs", "write MODULE:FUNCTION"),
        ("absent:f", "no module 'absent'"),
        ("absent.inner:f", "no module 'absent.inner'"),
        ("absent.py:f", "no file absent.py"),
        ("theirs:pik", "Did you mean 'pick'"),
        ("theirs:SIZE", "of type int"),
        ("raises:f", r"ZeroDivisionError.*\(raises.py, line 2\)"),
        ("leaves:f", "SystemExit"),
        ("needs:f", "No module named 'absent_library'"),
        ("unparsed.py:f", "SyntaxError.*line 1"),
    ],
)
def test_says_what_is_wrong(name, message):
    with pytest.raises(InputError, match=message):
        load_function(name)
