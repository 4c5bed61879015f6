"""Words in the shapes that users give them."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from sage.all import ZZ, VectorSpace
from sage.structure.element import Matrix
from sage.structure.element import Vector as SageVector

from .._support.arguments import quote, read_element
from .._support.polynomials import is_polynomial, read_terms
from .._support.types import Element, Field, Polynomial, Vector
from ..zeros._setting import Setting


def make_vector(space: Any, entries: Iterable[tuple[int, Element]]) -> Vector:
    """Return a new vector from pairs of position and element."""
    # Over GF(2) this is ten times quicker than converting a list.
    vector = space.zero_vector()
    for position, value in entries:
        if value:
            vector[position] = value
    return vector


def read_vector(value: Any, field: Field, length: int, name: str) -> Vector:
    """Return a vector or a list as a dense vector. The result may be ``value`` itself."""
    is_vector = isinstance(value, SageVector)
    is_list = isinstance(value, Sequence) and not isinstance(value, str | bytes)
    if not (is_vector or is_list or (isinstance(value, np.ndarray) and value.ndim == 1)):
        raise ValueError(
            f"{name} must be a vector or a list of length {length}, not {quote(value)}"
        )
    if len(value) != length:
        raise ValueError(f"{name} must have length {length}, not {len(value)}")
    space = VectorSpace(field, length)
    if is_vector and value.parent() is space:
        return value
    if is_vector and value.base_ring() is not ZZ:
        read_element(value.base_ring().one(), field, f"each entry of {name}")
    entries = (read_element(entry, field, f"an entry of {name}") for entry in value)
    return make_vector(space, enumerate(entries))


def read_polynomial(f: Polynomial, setting: Setting, name: str) -> Vector:
    """Return a polynomial, a ring element or a constant as a vector."""
    terms = read_terms(f, setting.field, setting.orders, name)
    space = VectorSpace(setting.field, setting.group.size)
    return make_vector(space, ((setting.group.position(m), c) for m, c in terms.items()))


def read_word(word: Any, setting: Setting, name: str = "the word") -> Vector:
    """Return a vector, list, polynomial, ring element or matrix as a vector, perhaps itself."""
    if is_polynomial(word):
        return read_polynomial(word, setting, name)
    if isinstance(word, Matrix):
        if word.dimensions() != setting.orders:
            raise ValueError(
                f"{name} is a matrix of shape {word.dimensions()}, "
                f"but the code has the orders {setting.orders}"
            )
        word = word.list()
    return read_vector(word, setting.field, setting.group.size, name)
