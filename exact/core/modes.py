"""Refuse to compute in a floating-point mode for which the proofs do not hold.

The mode belongs to a thread, and any library that it calls can change it. So it is never
remembered: each `Block` that is made asks again, and so does the little work that needs no block.
BLAS's own threads are not asked, since `rounding.gamma` allows for any mode in them.
"""

import struct

# Made from their bits and held in variables, so that no compiler folds the probe's arithmetic.
_LEAST, _LEAST_NORMAL, _LARGE, _ONE, _QUARTER_ULP = struct.unpack(
    "<5d", struct.pack("<5Q", 1, 1 << 52, 2000 << 52, 1023 << 52, (1023 - 54) << 52)
)

_FAST_MATH = (
    "A library built with -ffast-math or -Ofast sets this when it is loaded, and so does "
    "torch.set_flush_denormal(True)"
)
_FESETROUND = "Some library, often one for interval arithmetic, called fesetround and left it so"


class FloatingPointModeError(ValueError):
    """The calling thread does not use the default arithmetic of IEEE 754."""


def require_default_mode() -> None:
    """Raise unless this thread rounds to nearest and keeps subnormal numbers."""
    nearest = _ONE + _QUARTER_ULP == _ONE - _QUARTER_ULP
    if not (nearest and _LEAST + _LEAST):
        raise FloatingPointModeError(
            f"this thread's floating-point mode is {' and '.join(_mode_names())}, in which an "
            f"exact result could be wrong. {_FAST_MATH if nearest else _FESETROUND}. Restore the "
            "default mode, or run twinbound in a process without that library"
        )


def _mode_names() -> list[str]:
    names = []
    # Only its bits show a subnormal result to a thread that reads such numbers as zero.
    if not any(struct.pack("d", _LEAST_NORMAL / 2)):
        names.append("flush-to-zero")
    if not _LEAST * _LARGE:
        names.append("denormals-are-zero")
    if _ONE + _QUARTER_ULP > _ONE:
        names.append("rounding upward")
    elif -_ONE - _QUARTER_ULP < -_ONE:
        names.append("rounding downward")
    elif _ONE - _QUARTER_ULP < _ONE:
        names.append("rounding toward zero")
    return names
