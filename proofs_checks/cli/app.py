"""Gathers the commands, and turns their errors into a message and an exit status."""

import importlib
import pkgutil
import sys
from typing import Annotated

import typer

from proofs_checks.base.errors import InputError
from proofs_checks.base.safe_text import printable
from proofs_checks.cli import commands


def build() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=found.name)
        else:
            app.command(found.name)(module.command)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from proofs_checks.base.versions import versions

        print(f"twinbound {versions()['twinbound']}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Decide the bounds of Woodruff and Yasuda (FOCS 2022) on your matrix, exactly."""


def invoke(arguments: list[str]) -> int:
    """Run the command in this process, and return its exit status."""
    try:
        build()(arguments, prog_name="twinbound")
    except SystemExit as ending:
        return int(ending.code or 0)
    except InputError as error:
        lines = map(printable, str(error).split("\n"))
        print("twinbound: " + "\n".join(lines), file=sys.stderr)
        return 2
    except MemoryError:
        print("twinbound: out of memory; try fewer columns", file=sys.stderr)
        return 2
    return 0
