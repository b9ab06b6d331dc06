"""Carries out `twinbound check`: what runs, what is shown, and what is written."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from rich.text import Text

from proofs_checks.base.files import try_file, write_atomically
from proofs_checks.base.safe_text import printable
from proofs_checks.candidates.trial import ROUNDED
from proofs_checks.certificates.issuing import write_certificate
from proofs_checks.checking.check import Known, choose, report_on
from proofs_checks.checking.cluster.executor import distributed
from proofs_checks.cli.check_request import DEFAULT_INPUT, Request, check_flags, command_line
from proofs_checks.cli.console import Bar, show, show_json
from proofs_checks.cli.endings import explained, notice
from proofs_checks.cli.so_far import SoFar
from proofs_checks.cli.supervisor import start_time
from proofs_checks.cli.watcher import TimeLimit
from proofs_checks.inputs.loading import describe, load
from proofs_checks.report.model import Report
from proofs_checks.report.summary import summary_text
from proofs_checks.report.terminal import table_text
from proofs_checks.runs.run import Run
from proofs_checks.stored import baselines
from proofs_checks.stored.rows import write_csv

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
    # The rows on which a candidate failed.
    witness: Any = None


def carry_out(request: Request) -> int:
    """The exit status. One result that cannot be shown or written holds up no other."""
    check_flags(request)
    limit = None if request.time_limit is None else TimeLimit(request.time_limit, start_time())
    for path in request.outputs.values():
        try_file(path)
    stored = None
    if request.baseline is not None and not request.update_baseline:
        stored = baselines.read_baseline(request.baseline, request.read)
    so_far = None if request.theirs.judges else _nothing_yet(request)
    with Bar(limit, so_far or partial(_gave_up, "the candidate was not judged")) as bar:
        done = _judge(request, bar) if so_far is None else _check(request, bar, so_far)
        found = baselines.compare(stored, baselines.snapshot(done.report)) if stored else None
    statuses = [int(not done.passed or bool(found and found.failures))]
    statuses.append(_attempt(partial(_show, request, done, found)))
    for name, path in request.outputs.items():
        with Bar(limit, partial(_gave_up, _unwritten(request, name))) as bar:
            bar.announce(f"writing {path}")
            try:
                notices, status = _write(request, done, name), 0
            except Exception as error:
                notices, status = [], explained(error)
        for line in notices:
            notice(line)
        statuses.append(status)
    return max(statuses)


def _nothing_yet(request: Request) -> SoFar:
    claims = choose(["all"] * request.everything + (request.claim or []), importing=False)
    left_out = [f"{path}: not written" for path in request.outputs.values()]
    if request.baseline is not None and not request.update_baseline:
        left_out.append(f"{request.baseline}: not compared")
    left_out = [f"{line}, since the check stopped early" for line in left_out]
    source = DEFAULT_INPUT if request.source is None else request.source
    ids = [claim.id for claim in claims]
    return SoFar(source, ids, request.as_json, request.strict, left_out, Known(), request.verbose)


def _unwritten(request: Request, first: str) -> str:
    later = list(request.outputs.values())[list(request.outputs).index(first) :]
    return f"{', '.join(later)}: not written"


def _gave_up(what: str, reason: str) -> int:
    notice(f"{what}, since {reason}")
    return 2


def _check(request: Request, bar: Bar, so_far: SoFar) -> _Done:
    def learn(known: Known) -> None:
        bar.remember(replace(so_far, known=known))

    claims = choose(so_far.claim_ids)
    matrix = load(so_far.source, request.read)
    learn(Known(describe(matrix)))
    run = Run(bar.watching(matrix), request.parameters, request.limits)
    bar.announce("starting")
    cluster = request.workers, request.scheduler, request.sequential
    with distributed(run, *cluster, bar.advance_to) as run:
        report = report_on(run, claims, bar.announce, learn)
    text = table_text if request.verbose else summary_text
    shown = report.to_json() if request.as_json else text(report)
    return _Done(report, report.strictly_ok if request.strict else report.ok, shown)


def _judge(request: Request, bar: Bar) -> _Done:
    from proofs_checks.cli.candidate_steps import judge_candidate

    outcome = judge_candidate(request, bar.announce)
    shown = outcome.to_json() if request.as_json else outcome.text()
    passed = outcome.strictly_ok if request.strict else outcome.ok
    return _Done(outcome.report(), passed, shown, None if outcome.ok else outcome.witness)


def _attempt(step: Callable[[], None]) -> int:
    try:
        step()
    except Exception as error:
        return explained(error)
    return 0


def _show(request: Request, done: _Done, found: baselines.Difference | None) -> None:
    if request.as_json:
        regressed = {"ok": False} if found and found.failures else {}
        show_json(done.shown | ({"baseline": vars(found)} if found else {}) | regressed)
    else:
        difference = [_difference_text(found, done.passed)] if found else []
        show(Text("\n\n").join([done.shown, *difference]))
        if request.strict and not (done.passed or request.theirs.judges) and done.report.ok:
            cause = "a claim is undecided" if done.report.twins_agree else "float64 differs"
            notice(f"nothing is violated, but --strict fails the check since {cause}")


def _write(request: Request, done: _Done, name: str) -> list[str]:
    """Writes the file of the flag `name`, and returns what the user should know about it."""
    path, report = request.outputs[name], done.report
    if name == "witness":
        if done.witness is not None:
            write_csv(path, done.witness)
    elif name in ("html", "latex"):
        render = report.to_html if name == "html" else report.to_latex
        write_atomically(path, render(command=command_line(request)))
    elif not (done.passed and report.claims):
        # A failed run leaves the last good baseline and certificate as they are.
        return [f"{path}: not written, since the check failed"]
    elif name == "baseline":
        baselines.write_baseline(path, baselines.snapshot(report))
    else:
        return write_certificate(path, report._run) + list(_certificate_notices(report._run))
    return []


def _certificate_notices(run: Run) -> Iterator[str]:
    if run.cuts:
        yield "the certificate is for the coreset of the unbroken stream, not of the shards"
    for dtype, advice in _FOR_ROUNDED.items():
        if ROUNDED.format(dtype) in run.matrix.notes:
            yield f"the certificate is for the entries as rounded to {dtype}; {advice}"


def _difference_text(found: baselines.Difference, acceptable: bool) -> Text:
    title = Text("The run matches the baseline.", "green")
    if found.failures:
        advice = "; --update-baseline accepts it" * acceptable
        title = Text(f"The run differs from the baseline{advice}.", "bold red")
    failures = [Text(f"  {printable(line)}", "red") for line in found.failures]
    return Text("\n").join([title, *failures, *(Text(f"  ({printable(x)})") for x in found.notes)])
