"""twinbound run"""

import os
from enum import StrEnum
from typing import Annotated, Any

import typer

from proofs_checks.base.errors import InputError
from proofs_checks.base.files import try_file
from proofs_checks.base.parameters import Limits, Parameters
from proofs_checks.cli.flags import INPUT_HELP, JsonFlag, with_flags
from proofs_checks.inputs.options import ReadOptions


class Twin(StrEnum):
    EXACT = "exact"
    FLOAT = "float"


def _saving(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="Saved sketches")


@with_flags
def command(
    name: Annotated[
        str | None, typer.Argument(metavar="ALGORITHM", help="Leave it out to list them.")
    ] = None,
    source: Annotated[str | None, typer.Argument(metavar="INPUT", help=INPUT_HELP)] = None,
    *,
    twin: Annotated[
        Twin, typer.Option(metavar="exact|float", help="Which arithmetic.")
    ] = Twin.EXACT,
    as_json: JsonFlag = False,
    checkpoint: Annotated[
        str | None, _saving("FILE", "Save the sketch here as it goes, and at the end.")
    ] = None,
    checkpoint_every: Annotated[int, _saving("ROWS", "Rows between two saves.")] = 100_000,
    resume: Annotated[
        str | None, _saving("FILE", "Go on from this sketch, past the rows of INPUT that it saw.")
    ] = None,
    extend: Annotated[
        str | None, _saving("FILE", "Go on from this sketch, with INPUT as the next rows.")
    ] = None,
    parameters: Parameters,
    limits: Limits,
    read: ReadOptions,
) -> None:
    """Run one algorithm of one twin, and print its output."""
    from proofs_checks.cli.console import Bar, show, show_json
    from proofs_checks.comparison.agreement import float_output
    from proofs_checks.inputs.loading import describe, load
    from proofs_checks.report import listings, outputs
    from proofs_checks.runs.catalogue import algorithm_named, all_algorithms
    from proofs_checks.runs.run import Run
    from proofs_checks.stored.sketches.checkpoints import Plan, run_in_steps

    if name is None:
        summaries = {each.name: each.summary for each in all_algorithms().values()}
        return show_json(summaries) if as_json else show(listings.two_columns(summaries))
    algorithm = algorithm_named(name)
    if source is None:
        raise InputError(f"`twinbound run {name}` needs an INPUT. {INPUT_HELP}")
    plan = Plan(checkpoint, checkpoint_every, resume, extend)
    if checkpoint is not None and os.path.realpath(checkpoint) == os.path.realpath(source):
        raise InputError(f"{source}: given both as the INPUT and as --checkpoint")
    if checkpoint is not None:
        try_file(checkpoint)
    with Bar() as bar:
        run = Run(bar.watching(load(source, read)), parameters, limits)
        bar.announce(name)
        if checkpoint is resume is extend is None:
            output = run.output(algorithm) if twin == Twin.EXACT else float_output(run, algorithm)
        else:
            try:
                output = run_in_steps(run, algorithm, twin, plan, read)
            except (ArithmeticError, ValueError) as error:
                output = error
    if isinstance(output, InputError):
        raise output
    if isinstance(output, Exception):
        cause = f"float64 breaks down: {output}. Try --twin exact."
        raise InputError(f"{run.matrix.name}: {cause if twin == Twin.FLOAT else output}")
    if as_json:
        return show_json(outputs.output_data(name, twin, describe(run.matrix), output))
    return show(outputs.output_text(name, twin, describe(run.matrix), output))
