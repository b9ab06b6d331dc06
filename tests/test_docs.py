"""Every Python block of the manual runs. The blocks of a page share their names and a folder."""

import re
import sys
import types
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", list(filter(python_blocks, PAGES)), ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = types.ModuleType("manual.example")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    names, before = vars(module), len(vars(module))
    for block in python_blocks(page):
        exec(compile(block, page.name, "exec"), names)
    assert len(names) > before + 1
