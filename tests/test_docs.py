"""Every Python block of the manual runs. The blocks of a page share their names and a folder."""

import doctest
import re
import sys
import types
from pathlib import Path

import pytest

import exact
import proofs_checks
from proofs_checks.cli.app import invoke

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language="python"):
    fenced = rf"^```{language}\n(.*?)^```"
    return re.findall(fenced, page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = types.ModuleType("manual.example")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    names, before = vars(module), len(vars(module))
    for block in blocks(page):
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


def test_the_index_names_every_page():
    index = ROOT / "docs/index.md"
    others = [page.relative_to(index.parent).as_posix() for page in PAGES[1:] if page != index]
    assert [page for page in others if f"({page})" not in index.read_text("utf-8")] == []


def machine_free(output):
    """The last bits of float64 depend on the processor."""
    return re.sub(r"\d+ of 53 bits", "some bits", output).strip()


def test_the_readme_shows_real_output(capsys):
    [shown] = blocks(PAGES[0], "text")
    assert invoke(["check"]) == 0
    assert machine_free(shown) == machine_free(capsys.readouterr().out)


def test_the_tutorial_shows_real_output(tmp_path, monkeypatch, capsys):
    page = ROOT / "docs/tutorial.md"
    monkeypatch.chdir(tmp_path)
    Path("points.csv").write_text(*blocks(page, "csv"))
    for block in blocks(page, "console"):
        command, _, shown = block.partition("\n")
        assert invoke(command.removeprefix("$ twinbound ").split()) == 0
        assert machine_free(shown) == machine_free(capsys.readouterr().out)
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, "", None, 0)
    result = doctest.DocTestRunner().run(session)
    assert (result.failed, result.attempted > 0) == (0, True)
