"""Puts the calling thread in another floating-point mode, through the C library."""

import ctypes
import ctypes.util
import platform
from contextlib import contextmanager

AVAILABLE = platform.machine() == "x86_64" and platform.libc_ver()[0] == "glibc"
# The bits of the SSE control register, which is the eighth word of glibc's fenv_t.
_CONTROL_WORD = 7
_FLUSHING = {"flush-to-zero": 0x8000, "denormals-are-zero": 0x40}
_ROUNDING = {"rounding downward": 0x400, "rounding upward": 0x800, "rounding toward zero": 0xC00}
MODES = [*_FLUSHING, *_ROUNDING]
_LIBM = ctypes.CDLL(ctypes.util.find_library("m")) if AVAILABLE else None


@contextmanager
def mode(*names):
    before, changed = (ctypes.c_uint32 * 8)(), (ctypes.c_uint32 * 8)()
    _LIBM.fegetenv(before)
    try:
        for name in names:
            if name in _ROUNDING:
                _LIBM.fesetround(_ROUNDING[name])
            else:
                _LIBM.fegetenv(changed)
                changed[_CONTROL_WORD] |= _FLUSHING[name]
                _LIBM.fesetenv(changed)
        yield
    finally:
        _LIBM.fesetenv(before)
