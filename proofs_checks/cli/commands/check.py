"""twinbound check"""

from typing import Annotated, Any

import typer

from proofs_checks.base.parameters import Limits, Parameters
from proofs_checks.cli.candidate_flags import CandidateFlags
from proofs_checks.cli.flags import INPUT_HELP, JsonFlag, option, with_flags
from proofs_checks.inputs.options import ReadOptions


def _file(text: str) -> Any:
    return option("Files", "FILE", text)


@with_flags
def command(
    source: Annotated[str | None, typer.Argument(metavar="INPUT", help=INPUT_HELP)] = None,
    *,
    claim: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ID|GROUP",
            help="What to decide (default: leverage and coreset), or your own FILE.py:FUNCTION.",
        ),
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Decide every claim.")] = False,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="Show every claim, in a table.")
    ] = False,
    as_json: JsonFlag = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail also on an undecided claim or parted twins.")
    ] = False,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Stop then, and print what has been decided."),
    ] = None,
    html: Annotated[str | None, _file("Write the report as one page, with plots.")] = None,
    latex: Annotated[str | None, _file("Write the claims as a LaTeX table.")] = None,
    certificate: Annotated[str | None, _file("Write the evidence for `twinbound verify`.")] = None,
    baseline: Annotated[str | None, _file("Fail if the run is worse than this stored one.")] = None,
    update_baseline: Annotated[
        bool,
        typer.Option("--update-baseline", help="Write the baseline.", rich_help_panel="Files"),
    ] = False,
    theirs: CandidateFlags,
    workers: Annotated[
        int | None, option("Many machines", "N", "Start this many local workers.")
    ] = None,
    scheduler: Annotated[
        str | None, option("Many machines", "ADDRESS", "Join a running cluster.")
    ] = None,
    sequential: Annotated[
        bool,
        typer.Option(
            "--sequential",
            help="Give the report of one process, not the union of the shards' coresets.",
            rich_help_panel="Many machines",
        ),
    ] = False,
    parameters: Parameters,
    limits: Limits,
    read: ReadOptions,
) -> None:
    """Decide the paper's claims on a matrix and compare the twins, or judge your own code."""
    flags = dict(locals())
    from proofs_checks.cli.check_request import Request
    from proofs_checks.cli.check_steps import carry_out

    raise typer.Exit(carry_out(Request(**flags)))
