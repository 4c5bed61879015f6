"""
Arrays of the ``galois`` package, whose entries are labels. They are recognized without an import.
"""

from typing import Any

import numpy as np
from sage.all import GF, ZZ
from sage.rings.finite_rings.finite_field_base import FiniteField

from .types import Field, Polynomial


def is_galois(value: Any) -> bool:
    return isinstance(value, np.ndarray) and hasattr(type(value), "irreducible_poly")


def _modulus(array: Any) -> Polynomial:
    p = int(type(array).characteristic)
    return GF(p)["x"](ZZ(int(type(array).irreducible_poly)).digits(p))


def field_of_galois(array: Any) -> Field:
    """Return a Sage field in which the labels of ``array`` denote the same elements."""
    default = GF(int(type(array).order))
    if _has_field(array, default):
        return default
    return GF(default.order(), "a", modulus=_modulus(array))


def _has_field(array: Any, field: Field) -> bool:
    if not isinstance(field, FiniteField) or field.order() != type(array).order:
        return False
    return field.degree() == 1 or field.modulus().list() == _modulus(array).list()


def check_galois_field(array: Any, field: Field, name: str) -> None:
    if _has_field(array, field):
        return
    given = _describe(type(array).order, _modulus(array))
    wanted = _describe(field.order(), field.modulus()) if isinstance(field, FiniteField) else field
    raise ValueError(
        f"{name} is a galois array over {given}, but it must lie in {wanted}; "
        "build both fields with the same size and modulus"
    )


def _describe(size: int, modulus: Polynomial) -> str:
    return f"GF({size})" if modulus.degree() == 1 else f"GF({size}) with the modulus {modulus}"
