"""twinbound plot"""

from pathlib import Path
from typing import Annotated

import typer

from proofs_checks.base.errors import InputError
from proofs_checks.cli.flags import INPUT_HELP, with_flags
from proofs_checks.inputs.options import ReadOptions

_KINDS = ("png", "svg", "pdf")


@with_flags
def command(
    source: Annotated[str, typer.Argument(metavar="INPUT", help=INPUT_HELP)],
    *,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .png, .svg or .pdf file.")
    ],
    read: ReadOptions,
) -> None:
    """Draw two columns: the points, the kept ones, both hulls and both ellipses."""
    if (kind := output.suffix[1:].lower()) not in _KINDS:
        raise InputError(f"{output}: --output takes a name that ends in .png, .svg or .pdf")

    from proofs_checks.base.files import try_file, write_atomically
    from proofs_checks.cli.console import Bar
    from proofs_checks.report.plane import encoded, plot

    try_file(output)
    with Bar() as bar:
        bar.announce("drawing")
        write_atomically(output, encoded(plot(source, read=read), kind))
