"""Functions that validate a user's argument, and return it in a standard form or raise an error."""

import reprlib
from collections.abc import Iterable
from itertools import chain, repeat
from math import inf
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np
from sage.all import GF, SR, ZZ, Rings, parent
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.structure.coerce import py_scalar_to_element
from sage.structure.parent import Parent

from .compat import from_label
from .galois_arrays import check_galois_field, is_galois
from .groups import coordinates_of, is_abelian_group, orders_of
from .types import Array, Element, Field, Index, Ring


def quote(value: Any) -> str:
    """Return the representation of a value for an error message, abbreviated if it is long."""
    shortener = reprlib.Repr()
    shortener.maxother = 80
    return shortener.repr(value)


def is_integer(value: Any) -> bool:
    return type(value) is int or isinstance(value, Integral)  # the first test is far quicker


def _is_exactly_integer(value: Any) -> bool:
    """Return whether a value is exactly an integer, as 63/3 is. Floats are never accepted."""
    if is_integer(value):
        return not isinstance(value, bool)
    home = parent(value)
    if home is SR:
        return bool(value.is_integer())
    if home in Rings():
        return home.is_exact() and home.characteristic() == 0 and value in ZZ
    return isinstance(value, Rational) and value.denominator == 1


def is_coordinate(value: Any) -> bool:
    """Return whether ``value`` can be one entry of an index: an integer or a residue."""
    is_plain = type(value) is int  # this test is far quicker than the others
    return is_plain or isinstance(value, IntegerMod_abstract) or _is_exactly_integer(value)


def read_integer(value: Any, name: str, minimum: int | None = None) -> int:
    if type(value) is not int and not _is_exactly_integer(value):
        raise ValueError(f"{name} must be an integer, not {quote(value)}")
    if minimum is not None and int(value) < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {value}")
    return int(value)


def read_radius(radius: Any, length: int) -> int:
    radius = read_integer(radius, "radius", minimum=0)
    if radius > length:
        raise ValueError(f"radius must not exceed the length {length}, not {radius}")
    return int(radius)


def iterate(values: Any, name: str, items: str) -> Iterable[Any]:
    """
    Iterate over a collection. Strings and ring elements are refused, although they are iterable.
    """
    if not isinstance(values, str | bytes) and not hasattr(values, "is_unit"):
        try:
            return iter(values)
        except TypeError:
            pass
    raise ValueError(f"{name} must be a list of {items}, not {quote(values)}")


def read_index(
    value: Any,
    name: str,
    variables: int | None = None,
    minimum: int | None = None,
    moduli: Index | None = None,
) -> Index:
    """
    Read a tuple of integers or residues. A single number is read as a tuple of length 1.

    An element of an abelian group is read as its exponents. If the entries count modulo some
    ``moduli``, then a residue must determine its entry, and a group must have these orders.
    """
    if not isinstance(value, tuple | list | int) and is_abelian_group(group := parent(value)):
        if moduli is not None and orders_of(group) != moduli:
            raise ValueError(
                f"{name} lies in {group}, whose generators must have the orders {moduli}"
            )
        value = coordinates_of(value)
    is_single = not isinstance(value, tuple | list) and (
        is_coordinate(value) or isinstance(parent(value), FiniteField)
    )
    items = (value,) if is_single else tuple(iterate(value, name, "integers"))
    if not items:
        raise ValueError(f"{name} must have at least one entry, not {quote(value)}")
    pairs = zip(items, chain(moduli or (), repeat(1)), strict=False)
    index = tuple(_read_coordinate(item, f"each entry of {name}", minimum, m) for item, m in pairs)
    if variables is not None and len(index) != variables:
        raise ValueError(
            f"{name} must have one entry for each variable, {variables} in all, not {quote(value)}"
        )
    return index


def read_orders(orders: Any, name: str = "orders", variables: int | None = None) -> Index:
    """Read the orders of some cyclic groups, or an abelian group whose generators have them."""
    if is_abelian_group(orders):
        orders = orders_of(orders)
    elif isinstance(orders, Parent):
        raise ValueError(
            f"{name} must be the orders of cyclic groups, such as (12, 6), or an AbelianGroup, not "
            f"{orders}; for a non-abelian group, pass matrices to FastLinearCode or CSSCode"
        )
    return read_index(orders, name, variables, minimum=1)


def _read_coordinate(value: Any, name: str, minimum: int | None, modulus: int) -> int:
    if isinstance(value, IntegerMod_abstract) and value.modulus() % modulus == 0:
        value = int(value)
    elif type(value) is not int and isinstance(parent(value), FiniteField | IntegerModRing_generic):
        raise ValueError(
            f"{name} must be an integer, not the element {quote(value)} of {parent(value)}; "
            "if that element z is a power of a root, then its exponent is discrete_log(z, root)"
        )
    return read_integer(value, name, minimum)


def read_flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {quote(value)}")
    return bool(value)


def read_positions(positions: Any, length: int) -> Array:
    """Read one position or a collection of positions, and return the distinct ones, sorted."""
    listed = [positions] if is_coordinate(positions) else iterate(positions, "L", "positions")
    distinct = sorted({read_integer(p, "each position", minimum=0) for p in listed})
    if distinct and distinct[-1] >= length:
        raise ValueError(f"each position must be below the length {length}, not {distinct[-1]}")
    return np.array(distinct, dtype=np.int64)


def is_prime_field(ring: object) -> bool:
    """Return whether ``ring`` is a prime field, including one that was built as ``Zmod(p)``."""
    if isinstance(ring, FiniteField):
        return bool(ring.degree() == 1)
    return isinstance(ring, IntegerModRing_generic) and bool(ring.is_field())


def read_finite_field(field: Any) -> Field:
    if not isinstance(field, FiniteField) and is_prime_field(field):
        return GF(field.order())
    if not isinstance(field, FiniteField):
        raise ValueError(f"field must be a finite field such as GF(4), not {quote(field)}")
    return field


def _embeds(source: Ring, field: Field) -> bool:
    if source.characteristic() != field.characteristic():
        return False
    # Sage's coercions between extension fields depend on earlier computations, so avoid them.
    if isinstance(field, FiniteField) and isinstance(source, FiniteField):
        return bool(source.degree() == 1)
    return field.has_coerce_map_from(source)


def _hint_at_labels(field: Field) -> str:
    if not isinstance(field, FiniteField) or field.degree() == 1:
        return ""
    return ", or, if these are the labels of a word, wrap them in np.array"


def read_element(value: Any, field: Field, name: str) -> Element:
    """
    Convert ``value`` into an element of ``field``, if the conversion is unambiguous.

    Calling ``field(value)`` is unsafe: it reads 2 as 0 in GF(4), and it converts between unrelated
    fields.
    """
    if parent(value) is field:
        return value
    if is_galois(value) and not value.ndim:
        check_galois_field(value, field, name)
        return from_label(field, int(value))
    if is_integer(value) or isinstance(value, np.bool_):
        p = field.characteristic()
        if p and not -p < int(value) < p:
            raise ValueError(
                f"{name} is the integer {value}, but a plain integer must lie strictly between "
                f"{-p} and {p}; give an element of {field} instead{_hint_at_labels(field)}"
            )
        return field(ZZ(int(value)))
    value = py_scalar_to_element(value)
    source = parent(value)
    if source in Rings() and _embeds(source, field):
        # Two implementations of the same prime field may have no coercion between them.
        return field(int(value)) if isinstance(source, FiniteField) else field.coerce(value)
    raise ValueError(
        f"{name} must lie in the field {field}, but {quote(value)} belongs to {source}"
    )


def read_seconds(seconds: Any) -> float:
    if not isinstance(seconds, Real) or isinstance(seconds, bool) or not 0 <= float(seconds) < inf:
        raise ValueError(
            f"seconds must be a finite number that is not negative, not {quote(seconds)}"
        )
    return float(seconds)
