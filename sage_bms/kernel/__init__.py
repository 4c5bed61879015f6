"""
Compiled loops on integer tables. Nothing here imports Sage.

The stages are C headers in ``algebra/``, ``decoding/`` and ``searches/``; ``decoding/decoder.h``
lays out the path of a word. The Cython files check what Python hands to them.

This is the one place that knows whether the kernel was built.
"""

from importlib import import_module
from typing import Any

try:
    _compiled: Any = import_module("._kernel", __name__)
except ImportError:
    _compiled = None


class NoKernel(Exception):
    """The kernel cannot serve; the message says why."""


def is_built() -> bool:
    return _compiled is not None


def compiled() -> Any:
    """Return the compiled module, or raise ``NoKernel``."""
    if _compiled is None:
        raise NoKernel("sage_bms was installed without a C compiler")
    return _compiled
