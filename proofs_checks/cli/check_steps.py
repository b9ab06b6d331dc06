"""Carries out `twinbound check`: what runs, what is shown, and what is written."""

import sys
from dataclasses import dataclass
from typing import Any

from rich.text import Text

from proofs_checks.base.files import write_atomically
from proofs_checks.base.safe_text import printable
from proofs_checks.candidates.trial import ROUNDED
from proofs_checks.certificates.issuing import write_certificate
from proofs_checks.checking.check import choose, report_on
from proofs_checks.checking.cluster import distributed
from proofs_checks.cli.check_request import DEFAULT_INPUT, Request, check_flags, command_line
from proofs_checks.cli.console import Bar, show, show_json
from proofs_checks.inputs.loading import load
from proofs_checks.report.model import Report
from proofs_checks.report.terminal import report_text
from proofs_checks.runs.run import Run
from proofs_checks.stored import baselines

_FOR_ROUNDED = {
    "float64": "verify it with --numbers binary",
    "float32": "verify it on a float32 copy of the input",
}


@dataclass(frozen=True)
class _Done:
    report: Report
    passed: bool
    # The JSON, or the text.
    shown: Any


def carry_out(request: Request) -> bool:
    """Whether the check passed. The result is shown even if a file then cannot be written."""
    check_flags(request)
    stored = None
    if request.baseline is not None and not request.update_baseline:
        stored = baselines.read_baseline(request.baseline, request.read)
    with Bar() as bar:
        done = (_judge if request.theirs.judges else _check)(request, bar)
    found = baselines.compare(stored, baselines.snapshot(done.report)) if stored else None
    passed = done.passed and not (found and found.failures)
    if request.as_json:
        regressed = {"ok": False} if found and found.failures else {}
        show_json(done.shown | ({"baseline": vars(found)} if found else {}) | regressed)
    else:
        difference = [_difference_text(found, done.passed)] if found else []
        show(Text("\n\n").join([done.shown, *difference]))
    with Bar() as bar:
        bar.announce("writing")
        _write_files(request, done)
    return passed


def _check(request: Request, bar: Bar) -> _Done:
    claims = choose([*(["all"] if request.everything else []), *(request.claim or [])])
    matrix = load(DEFAULT_INPUT if request.source is None else request.source, request.read)
    run = Run(bar.watching(matrix), request.parameters, request.limits)
    report = report_on(distributed(run, request.workers, request.scheduler), claims, bar.announce)
    shown = report.to_json() if request.as_json else report_text(report)
    return _Done(report, report.strictly_ok if request.strict else report.ok, shown)


def _judge(request: Request, bar: Bar) -> _Done:
    from proofs_checks.cli.candidate_steps import judge_candidate

    outcome = judge_candidate(request, bar.announce)
    shown = outcome.to_json() if request.as_json else outcome.text()
    return _Done(outcome.report(), outcome.strictly_ok if request.strict else outcome.ok, shown)


def _write_files(request: Request, done: _Done) -> None:
    """A failed run leaves the last good baseline and certificate as they are."""
    if request.html is not None:
        write_atomically(request.html, done.report.to_html(command=command_line(request)))
    if request.latex is not None:
        write_atomically(request.latex, done.report.to_latex(command=command_line(request)))
    sound = done.passed and bool(done.report.claims)
    baseline = request.baseline if request.update_baseline else None
    for path in (baseline, request.certificate):
        if path is not None and not sound:
            _notice(f"{path}: not written, since the check failed")
    if baseline is not None and sound:
        baselines.write_baseline(baseline, baselines.snapshot(done.report))
    if request.certificate is not None and sound:
        for notice in write_certificate(request.certificate, done.report._run):
            _notice(notice)
        if done.report._run.cuts:
            _notice("the certificate is for the coreset of the unbroken stream, not of the shards")
        for dtype, advice in _FOR_ROUNDED.items():
            if ROUNDED.format(dtype) in done.report._run.matrix.notes:
                _notice(f"the certificate is for the entries as rounded to {dtype}; {advice}")


def _notice(text: str) -> None:
    print(f"twinbound: {printable(text)}", file=sys.stderr)


def _difference_text(found: baselines.Difference, acceptable: bool) -> Text:
    title = Text("The run matches the baseline.", "green")
    if found.failures:
        advice = "; --update-baseline accepts it" * acceptable
        title = Text(f"The run differs from the baseline{advice}.", "bold red")
    failures = [Text(f"  {printable(line)}", "red") for line in found.failures]
    return Text("\n").join([title, *failures, *(Text(f"  ({printable(x)})") for x in found.notes)])
