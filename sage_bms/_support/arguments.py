"""Strict readers of arguments: each returns a clean value or says what is wrong."""

import reprlib
from collections.abc import Iterable
from numbers import Integral
from typing import Any

from sage.all import ZZ, Rings, parent
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.structure.coerce import py_scalar_to_element

from .types import Element, Field, Index, Ring


def quote(value: Any) -> str:
    """Show a bad value in a message, cut short if it is long."""
    shortener = reprlib.Repr()
    shortener.maxother = 80
    return shortener.repr(value)


def is_integer(value: Any) -> bool:
    return isinstance(value, Integral)


def read_integer(value: Any, name: str, minimum: int | None = None) -> int:
    if not is_integer(value) or isinstance(value, bool):
        raise ValueError(f"{name} must be an integer, not {quote(value)}")
    if minimum is not None and value < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {value}")
    return int(value)


def iterate(values: Any, name: str, items: str) -> Iterable[Any]:
    """Iterate over a collection; a ring element is none, even if Sage can iterate over it."""
    if not isinstance(values, str | bytes) and not hasattr(values, "is_unit"):
        try:
            return iter(values)
        except TypeError:
            pass
    raise ValueError(f"{name} must be a list of {items}, not {quote(values)}")


def read_index(
    value: Any, name: str, variables: int | None = None, minimum: int | None = None
) -> Index:
    """Read a tuple of integers; a plain integer stands for a tuple of one."""
    items = (value,) if is_integer(value) else iterate(value, name, "integers")
    index = tuple(read_integer(item, f"each entry of {name}", minimum) for item in items)
    if not index:
        raise ValueError(f"{name} must have at least one entry, not {quote(value)}")
    if variables is not None and len(index) != variables:
        raise ValueError(
            f"{name} must have one entry for each variable, {variables} in all, not {quote(value)}"
        )
    return index


def read_finite_field(field: Any) -> Field:
    if not isinstance(field, FiniteField):
        raise ValueError(f"field must be a finite field such as GF(4), not {quote(field)}")
    return field


def _embeds(source: Ring, field: Field) -> bool:
    if source.characteristic() != field.characteristic():
        return False
    # Sage's coercions between extension fields depend on what ran before.
    if isinstance(field, FiniteField) and isinstance(source, FiniteField) and source.degree() > 1:
        return False
    return field.has_coerce_map_from(source)


def read_element(value: Any, field: Field, name: str) -> Element:
    """
    Return ``value`` in ``field``, if that takes no guess.

    Calling the field would not do: it reads 2 as 0 in GF(4), and converts between
    unrelated fields.
    """
    if parent(value) is field:
        return value
    if is_integer(value):
        p = field.characteristic()
        if p and not -p < value < p:
            raise ValueError(
                f"{name} is the integer {value}, but a plain integer must lie strictly between "
                f"{-p} and {p}; give an element of {field} instead"
            )
        return field(ZZ(int(value)))
    value = py_scalar_to_element(value)
    source = parent(value)
    if source in Rings() and _embeds(source, field):
        return field.coerce(value)
    raise ValueError(
        f"{name} must lie in the field {field}, but {quote(value)} belongs to {source}"
    )
