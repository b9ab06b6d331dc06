"""What MkDocs needs beyond its settings: the API's pages, formulas, and files outside docs/."""

import os
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from markupsafe import Markup
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

from proofs_checks.report.formulas import Typesetter

DOCS = Path(__file__).resolve().parent.parent
# Each page of the API, with the packages whose public names it shows.
API = {
    "twinbound": ["proofs_checks"],
    "exact": ["exact"],
    "numeric": ["numeric"],
    "testing": ["proofs_checks.testing", "proofs_checks.testing.strategies"],
    "hunt": ["proofs_checks.hunt"],
}
_UPWARD_LINK = re.compile(r"(?<=\]\()\.\./[\w./-]+(?=\))")
_FORMULA = re.compile(r"^```math\n(.*?)\n```$", re.DOTALL | re.MULTILINE)
_NOT_PROSE = re.compile(r"(<code\b.*?</code>|<[^>]*>)", re.DOTALL)
# What Unicode cannot lower or raise in a line of text, as in A_S, ‖X‖_F and d^(1/2−1/p).
_SUBSCRIPT = re.compile(r"(?<![A-Za-z_]{2})(?<=\S)_(?:\{([^{}]+)\}|([A-Za-z]′?)(?![A-Za-z_]))")
_SUPERSCRIPT = re.compile(
    r"\^(?:\(((?:[^()]|\([^()]*\))+)\)|(\|[^|]+\||[±−⊗]?(?:\d+(?:\.\d+)?|[^\W_])[ᵢⱼ]?(?![\w(])))"
)
# A browser would break a flag after any of its hyphens.
_FLAG = re.compile(r"(<pre\b.*?</pre>|<[^>]*>)|(?<![\w-])--[a-z][a-z-]*", re.DOTALL)


def on_files(files: Files, config: MkDocsConfig) -> None:
    linked = {path for page in files.documentation_pages() for path in _linked_sources(page)}
    for path in linked:
        copy = {"abs_src_path": str(path), "inclusion": InclusionLevel.NOT_IN_NAV}
        files.append(File.generated(config, _copy_of(path), **copy))
    for name, packages in API.items():
        text = "\n\n".join(_api_page(name, packages))
        files.append(File.generated(config, f"reference/api/{name}.md", content=text))


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    folder, typesetter = (DOCS / page.file.src_uri).parent, Typesetter()

    def relinked(link: re.Match[str]) -> str:
        path = (folder / link[0]).resolve()
        return os.path.relpath(DOCS / _copy_of(path), folder) if _is_source(path) else link[0]

    def typeset(block: re.Match[str]) -> str:
        if (picture := typesetter.formula(block[1])) is None:
            raise PluginError(f"{page.file.src_uri}: cannot typeset {block[1]}")
        html = Markup('<div class="formula" role="img" aria-label="{}">{}</div>')
        return html.format(block[1], picture)

    markdown, formulas = _FORMULA.subn(typeset, _UPWARD_LINK.sub(relinked, markdown))
    return f"{markdown}\n\n<div>{typesetter.glyphs()}</div>" if formulas else markdown


def on_page_content(html: str, **_: object) -> str:
    parts = _NOT_PROSE.split(html)
    parts[::2] = [
        _SUPERSCRIPT.sub(r"<sup>\1\2</sup>", _SUBSCRIPT.sub(r"<sub>\1\2</sub>", prose))
        for prose in parts[::2]
    ]
    return _FLAG.sub(lambda it: it[1] or f'<span class="flag">{it[0]}</span>', "".join(parts))


def _api_page(name: str, packages: list[str]) -> Iterator[str]:
    shown = "twinbound" if name == "twinbound" else f"twinbound.{name}"
    yield f"# {shown}"
    yield "These are the docstrings, as `help` shows them. [The overview](../api.md) sorts them."
    for package in packages:
        prefix = f"{package}.".removeprefix(f"{packages[0]}.")
        for public in sorted(import_module(package).__all__, key=str.lower):
            options = f"heading: {prefix}{public}\n      toc_label: {public}"
            yield f"::: {package}.{public}\n    options:\n      {options}"


def _linked_sources(page: File) -> Iterator[Path]:
    folder = (DOCS / page.src_uri).parent
    paths = ((folder / link).resolve() for link in _UPWARD_LINK.findall(page.content_string))
    return filter(_is_source, paths)


def _is_source(path: Path) -> bool:
    """A link to a file that is missing stays as it is, so that the build reports it."""
    return path.is_file() and not path.is_relative_to(DOCS)


def _copy_of(path: Path) -> str:
    """As text, which a browser shows. A notebook keeps its name, since it is for saving."""
    suffix = "" if path.suffix == ".ipynb" else ".txt"
    return f"source/{path.relative_to(DOCS.parent).as_posix()}{suffix}"
