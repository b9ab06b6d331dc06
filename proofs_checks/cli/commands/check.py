"""twinbound check"""

from typing import Annotated

import typer

from proofs_checks.cli.flags import INPUT_HELP, JsonFlag, with_flags
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.parameters import Limits, Parameters

DEFAULT_INPUT = "random"


@with_flags
def command(
    source: Annotated[str | None, typer.Argument(metavar="[INPUT]", help=INPUT_HELP)] = None,
    *,
    claim: Annotated[
        list[str] | None,
        typer.Option(metavar="ID|GROUP", help="What to decide (default: leverage and coreset)."),
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Decide every claim.")] = False,
    as_json: JsonFlag = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail also on an undecided claim or parted twins.")
    ] = False,
    certificate: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the evidence for `twinbound verify`.")
    ] = None,
    parameters: Parameters,
    limits: Limits,
    read: ReadOptions,
) -> None:
    """Decide the paper's claims on a matrix, and compare the twins."""
    from proofs_checks.algorithms.run import Run
    from proofs_checks.checking import choose, report_on
    from proofs_checks.cli.console import Bar, show, show_json
    from proofs_checks.inputs.loading import load
    from proofs_checks.report.terminal import report_text

    claims = choose([*(["all"] if everything else []), *(claim or [])])
    with Bar() as bar:
        matrix = load(DEFAULT_INPUT if source is None else source, read)
        run = Run(bar.watching(matrix), parameters, limits)
        report = report_on(run, claims, bar.announce)
        if certificate:
            from proofs_checks.certificates.issuing import write_certificate

            write_certificate(certificate, run)
    if as_json:
        show_json(report.to_json())
    else:
        show(report_text(report))
    raise typer.Exit(0 if (report.strictly_ok if strict else report.ok) else 1)
