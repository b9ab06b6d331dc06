"""Every Python block of the manual runs. The blocks of a page share their names and a folder."""

import re
import sys
import types
from pathlib import Path

import pytest

import exact
import proofs_checks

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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)[)#]", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_is_listed():
    listed = set(re.findall(r"`(\w+)", (ROOT / "docs/reference/api.md").read_text("utf-8")))
    assert {*exact.__all__, *proofs_checks.__all__} - listed == set()


def test_the_readme_names_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


def test_the_readme_shows_real_output():
    shown = re.search(r"```text\n(.*?)```", PAGES[0].read_text("utf-8"), re.DOTALL)[1]
    printed = repr(proofs_checks.check("random")).splitlines()
    assert [line for line in shown.splitlines() if line != "…" and line not in printed] == []
