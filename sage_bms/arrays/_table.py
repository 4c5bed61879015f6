"""The known entries of an array, as arrays for the kernel and as a dict for the Python engine."""

from functools import cached_property

from sage.rings.finite_rings.finite_field_base import FiniteField

from .._support.types import Array, Element, Field, Index, Terms
from ..labels._arithmetic import arithmetic_of
from ..labels._labels import labels_of
from ..sakata._indices import as_tuples, box_indices

_LARGEST_PRIME_WITH_LABELS = 2**31


def is_finite_field(field: Field) -> bool:
    """Return whether the elements have labels, which those of a finite quotient ring do not."""
    return isinstance(field, FiniteField)


def has_labels(field: Field) -> bool:
    """
    Return whether tables over this field store labels, which is the case if the kernel supports it.
    """
    if not is_finite_field(field):
        return False
    is_small_prime = field.degree() == 1 and field.order() <= _LARGEST_PRIME_WITH_LABELS
    return is_small_prime or arithmetic_of(field).has_tables


class Table:
    """
    Distinct ``indices``, of shape (entries, variables), with their ``values`` in ``field``.

    The values are labels if the field :func:`has_labels`, and Sage's elements otherwise.
    """

    def __init__(self, field: Field, indices: Array, values: Array) -> None:
        self.field, self.indices, self.values = field, indices, values
        self.variables = indices.shape[1]
        #: The sides of the box, if the entries are known to fill one in row-major order.
        self.box: Index | None = None

    @classmethod
    def of_box(cls, field: Field, values: Array) -> "Table":
        table = cls(field, box_indices(values.shape), values.ravel())
        table.box = values.shape
        return table

    def __len__(self) -> int:
        return len(self.values)

    def elements(self, values: Array) -> list[Element]:
        return labels_of(self.field).elements(values) if has_labels(self.field) else list(values)

    @cached_property
    def coefficients(self) -> Array:
        """The values as labels if the field is finite, however large, and otherwise as elements."""
        if has_labels(self.field) or not is_finite_field(self.field):
            return self.values
        return labels_of(self.field).of(list(self.values))

    @cached_property
    def entries(self) -> Terms:
        return dict(zip(as_tuples(self.indices), self.elements(self.values), strict=True))

    def index(self, number: int) -> Index:
        return tuple(self.indices[number].tolist())
