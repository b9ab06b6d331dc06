"""Gathers the commands, and turns their errors into a message and an exit status."""

import importlib
import pkgutil
from typing import Annotated

import typer

from proofs_checks.cli import commands
from proofs_checks.cli.endings import explained
from proofs_checks.cli.help_page import Command, Group


def build() -> typer.Typer:
    app = typer.Typer(
        cls=Group,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=found.name, cls=Group)
            for each in module.app.registered_commands:
                each.cls = Command
        else:
            app.command(found.name, cls=Command)(module.command)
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
        cause = ending.__context__
        if isinstance(cause, typer.Exit) or (cause is not None and ending.code == 2):
            return int(ending.code or 0)
        # Typer and rich end with 1 on a closed pipe or an early end of file, and so may any code.
        return explained((cause and cause.__cause__) or cause or ending)
    except BaseException as error:
        return explained(error)
    return 0
