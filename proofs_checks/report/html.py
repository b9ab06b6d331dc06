"""The report as one page that needs nothing else, and as a notebook draws it."""

from contextlib import suppress
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from exact.core.result import folded
from proofs_checks.base.errors import InputError
from proofs_checks.base.safe_text import printable
from proofs_checks.base.versions import versions
from proofs_checks.claims.common.finding import Comparison
from proofs_checks.formal.theorems import formal_note
from proofs_checks.inputs.job import counted
from proofs_checks.report import digits, sentences, wording
from proofs_checks.report.listings import PAPER, PAPER_ADDRESS
from proofs_checks.report.results import Decided, Results


def report_page(report: Results, command: str | None = None) -> str:
    from proofs_checks.report.formulas import Typesetter
    from proofs_checks.report.growth_plots import growth_plots

    return (
        _templates()
        .get_template("page.html.j2")
        .render(
            report=report,
            command=command or wording.python_call(report),
            from_python=not command,
            typesetter=Typesetter(),
            candidate=report._candidate,
            plots={} if report._candidate else growth_plots(report._run),
            shards=len(report._run.cuts) + 1,
            versions=versions(),
            paper=PAPER,
            paper_address=PAPER_ADDRESS,
            formal_note=formal_note,
        )
    )


def report_view(report: Results) -> str:
    plots = {}
    if sentences.bounds(report):
        from proofs_checks.report.growth_plots import growth_plots

        # The plots read the input again, and its file may be gone by now.
        with suppress(InputError):
            plots = growth_plots(report._run)
    return _templates().get_template("view.html.j2").render(report=report, plots=plots)


def claim_view(result: Decided) -> str:
    return _templates().get_template("view.html.j2").render(report=None, result=result)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("proofs_checks.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {"wording": wording, "sentences": sentences}
    templates.globals |= {"digits": digits, "filled": _filled, "counted": counted}
    templates.filters["folded"] = lambda value: Markup(folded(value))
    return templates


def _visible(value: Any) -> Any:
    """Escaping leaves control characters alone, and one of them can reverse the text after it."""
    return printable(value) if type(value) is str else value


def _filled(comparison: Comparison) -> float | None:
    """How much of an upper bound the value takes, in percent."""
    ratio, bound = comparison.ratio, comparison.bound
    if comparison.relation != "≤" or ratio is None or bound is None or bound <= 0:
        return None
    return round(100 * float(min(max(ratio, 0), 1)), 1)
