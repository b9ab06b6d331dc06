"""The seeds whose draws a randomised sketch holds: its own, and those of all merged into it."""

from typing import Any


def merged_seeds(sketch: Any, other: Any) -> list[int]:
    """The seeds beside its own that `sketch` holds once it has taken in `other`."""
    ours, theirs = ({each.seed, *each._merged_seeds} for each in (sketch, other))
    if shared := ours & theirs:
        raise ValueError(
            f"both sketches hold draws of seed {min(shared)}; they need different seeds,"
            " or their draws are not independent"
        )
    return sorted((ours | theirs) - {sketch.seed})
