"""
The format of saved objects.

A pickle names one function, ``sage_bms.restore``, and gives it a public name and plain
arguments. No private module or attribute is stored, so these are free to change.
"""

import dataclasses
import sys
from typing import Any

FORMAT_VERSION = 1


def restore(version: int, name: str, arguments: tuple[Any, ...]) -> Any:
    r"""
    Rebuild a saved object. Sage's ``load`` and ``pickle`` call this for you.

    INPUT:

    - ``version`` -- the version of the format in which the object was saved
    - ``name`` -- the name of a public constructor of ``sage_bms``
    - ``arguments`` -- its positional arguments

    EXAMPLES::

        sage: from sage_bms import restore
        sage: restore(1, 'AbelianCode', (GF(2), (3, 5), [(1, 1)]))
        [15, 11] Abelian Code over GF(2) of orders (3, 5)
    """
    if version > FORMAT_VERSION:
        raise ValueError(
            f"this object was saved in format {version}, and this release of sage_bms "
            f"reads formats up to {FORMAT_VERSION}; upgrade sage_bms"
        )
    return getattr(sys.modules["sage_bms"], name)(*arguments)


restore.__module__ = "sage_bms"


def saved_as(name: str, *arguments: Any) -> tuple[Any, ...]:
    """Return the value of ``__reduce__`` for an object equal to ``sage_bms.name(*arguments)``."""
    return restore, (FORMAT_VERSION, name, arguments)


class SavedByFields:
    """A base for public dataclasses, which are saved as their fields in order."""

    def __reduce__(self: Any) -> tuple[Any, ...]:
        values = (getattr(self, field.name) for field in dataclasses.fields(self))
        return saved_as(type(self).__name__, *values)
