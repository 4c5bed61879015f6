"""The differences between the supported versions of Sage, from 9.5 on."""

import numpy as np
from sage.all import ZZ
from sage.categories.map import Map
from sage.coding.cyclic_code import CyclicCode

from .types import Array, Element, Field, Morphism


def to_label(element: Element) -> int:
    """Return the integer whose digits in base p are the coordinates of ``element``."""
    if element.parent().degree() == 1:
        return int(element)
    if hasattr(element, "to_integer"):
        return int(element.to_integer())
    return int(element.polynomial().change_ring(ZZ)(element.parent().characteristic()))


def from_label(field: Field, label: int) -> Element:
    """Invert :func:`to_label`."""
    if field.degree() == 1:
        return field(label)
    if hasattr(field, "from_integer"):
        return field.from_integer(ZZ(label))
    return field(field.polynomial_ring()(ZZ(label).digits(field.characteristic())))


def embedding_of(code: CyclicCode) -> Morphism:
    """
    Return the embedding of a cyclic code's field into its splitting field. Sage 9.5 wraps this map.
    """
    embedding = code.field_embedding()
    return embedding if isinstance(embedding, Map) else embedding.embedding()


def has_nonzero(labels: Array, axis: int) -> Array:
    """
    Return ``labels.any(axis)`` as booleans. NumPy 1, which comes with Sage 9.5, returns objects for
    the labels of a large field.
    """
    return np.asarray(np.logical_or.reduce(labels, axis, dtype=bool))
