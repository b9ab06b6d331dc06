"""The order and the look of the flags in `--help`."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

# The panels that most users need, and those that few do. Any other comes between them.
_FIRST = ("Files", "Reading")
_LAST = ("Parameters", "Many machines", "Limits on work", "Limits on input")


def _place(flag: Any) -> int:
    panel = getattr(flag, "rich_help_panel", None)
    if panel in _FIRST:
        return _FIRST.index(panel) - len(_FIRST)
    return _LAST.index(panel) + 1 if panel in _LAST else 0


def _arranged(flags: list[Any]) -> list[Any]:
    """Typer would show the Python types."""
    for flag in flags:
        if flag.param_type_name == "argument":
            flag.display_type_rich = lambda ctx: None
        elif flag.metavar is None:
            flag.metavar = "" if flag.is_flag else "VALUE"
    return sorted(flags, key=_place)


class Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _arranged(super().get_params(ctx))


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _arranged(super().get_params(ctx))
