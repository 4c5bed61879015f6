"""
The kernel: the compiled inner loops, which work on integer tables and never import Sage.

The algorithms are C headers in ``algebra/``, ``arrays/``, ``decoding/``, ``lanes/``, ``searches/``
and ``soft/``. Start with ``decoding/decoder.h``, which outlines the decoding of a word. The Cython
files validate the arguments that come from Python.

This is the only module that knows whether the kernel was built.
"""

import sys
import warnings
from importlib import import_module
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Protocol, cast

from .._support.types import Array

if TYPE_CHECKING:
    # Other modules name these classes in their type annotations.
    from ._kernel import Checks, Enumerator, Field, Lanes, TableRun, _Module, _Searcher  # noqa: F401


class NoKernel(Exception):
    """The kernel is missing or does not support this input. The message gives the reason."""


class Encoder(Protocol):
    def encode(self, messages: Array, codewords: Array, cancel: Event | None = None) -> None: ...


def _why_not_loaded(error: ImportError) -> str:
    package = Path(__file__).parent.parent
    if not isinstance(error, ModuleNotFoundError):
        return f"the kernel in {package} cannot be loaded ({error}); install the package again"
    if any(package.glob("kernel/_kernel.*.so")):
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        return (
            f"the kernel in {package} was built for another Python than {version}; "
            "install the package again"
        )
    if (package.parent / "setup.py").exists():
        return (
            f"{package} is a source checkout with no compiled kernel, and it hides any installed "
            "copy; start Sage in another folder, or install with `pip install --editable .`"
        )
    return (
        f"the kernel in {package} was not built: the install ran without a C compiler, or the "
        "build failed; install again with `pip install --verbose` to see why"
    )


_compiled: "_Module | None" = None
_reason = "sage_bms was installed without a C compiler"
try:
    _compiled = cast("_Module", import_module("._kernel", __name__))
except ImportError as _error:
    _reason = _why_not_loaded(_error)
    warnings.warn(
        "without its kernel, sage_bms decodes a word 10 to 500 times slower, and a batch hundreds "
        f"to thousands of times slower: {_reason}",
        stacklevel=2,
    )


def compiled() -> "_Module":
    """Return the compiled module, or raise ``NoKernel``."""
    if _compiled is None:
        raise NoKernel(_reason)
    return _compiled
