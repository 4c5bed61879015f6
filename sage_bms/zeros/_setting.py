"""
The setting of an abelian code: its field, its index group, and roots of unity in an extension.

A constacyclic code has X^r = λ on an axis, where the *constant* λ has some multiplicative order e.
The roots of X^r - λ are the δ α^z, where δ has order r e and α = δ^e. Multiplying the symbol at
position p by the *twist* δ^p therefore turns a codeword into a word of an abelian code over the
extension field, with the zeros z. Inside the package an index is this z, whereas users give the
exponent j = 1 + e z of δ. If λ = 1, then δ = α and j = z, and there is no twist.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, count, repeat
from math import gcd, lcm
from operator import add, mul, truediv
from typing import Any

import numpy as np
from sage.all import ZZ, Mod, discrete_log, parent
from sage.rings.finite_rings.finite_field_base import FiniteField

from .._support.arguments import (
    is_integer,
    iterate,
    quote,
    read_element,
    read_finite_field,
    read_index,
)
from .._support.collector import keep
from .._support.limits import check_root_order
from .._support.types import (
    Array,
    Element,
    ElementsLike,
    Field,
    Index,
    IndexLike,
    IndicesLike,
    Morphism,
)
from ..labels._arithmetic import arithmetic_of
from ..labels._fields import Embedding, read_roots, root_of_unity, standard_extension
from ..labels._labels import labels_of
from ._group import IndexGroup, Orbits


def read_constants(constants: ElementsLike, field: Field, variables: int) -> tuple[Element, ...]:
    """Read a nonzero element for each variable. ``None`` stands for all ones."""
    if constants is None:
        return (field.one(),) * variables
    is_single = is_integer(constants) or isinstance(parent(constants), FiniteField)
    given = [constants] if is_single else list(iterate(constants, "constants", "elements"))
    if len(given) != variables:
        raise ValueError(
            f"constants must have one entry for each variable, {variables} in all, "
            f"not be {quote(constants)}"
        )
    read = tuple(read_element(constant, field, "a constant") for constant in given)
    if not all(read):
        raise ValueError(f"each of the constants must be nonzero, not {quote(constants)}")
    return read


class Setting:
    """
    A ``field`` F, a ``group`` of indices z, and the ``roots`` α in the ``extension`` L of F.

    The argument ``roots`` gives the δ, as in the public interface. They are stored as
    ``public_roots``.
    """

    def __init__(
        self,
        field: Field,
        orders: IndexLike,
        roots: ElementsLike = None,
        embedding: Morphism = None,
        constants: ElementsLike = None,
    ) -> None:
        self.field = field = read_finite_field(field)
        self.group = IndexGroup(orders)
        self.orders = self.group.orders
        self.q = int(field.order())
        self.constants = read_constants(constants, field, self.group.variables)
        #: The orders e of the constants, and the moduli r e of the public indices j.
        self.strides = tuple(1 if c == 1 else int(c.multiplicative_order()) for c in self.constants)
        self.moduli = tuple(map(mul, self.orders, self.strides))
        check_root_order(lcm(*self.moduli))
        self.is_twisted = self.moduli != self.orders
        #: The public index j that corresponds to z = 0.
        self._first = tuple(int(e > 1) for e in self.strides)
        # The conjugate of j = 1 + e z is q j = 1 + e (q z + (q - 1) / e).
        axes = zip(self._first, self.strides, self.orders, strict=True)
        shift = tuple(j * (self.q - 1) // e % r for j, e, r in axes)
        self.orbits = Orbits(self.q, self.group, shift)
        if roots is None:
            deltas = self._default_roots()
        else:
            deltas = read_roots(roots, field, self.moduli, embedding)
        self.extension = deltas[0].parent()
        keep(self, self.extension, sum(self.orders))
        self.embedding = Embedding(field, self.extension, embedding)
        fits = zip(deltas, self.orders, self.strides, self.constants, strict=True)
        self.public_roots = tuple(
            self._root_for_constant(*axis, is_given=roots is not None) for axis in fits
        )
        self.roots = tuple(map(pow, self.public_roots, self.strides))

    def _default_roots(self) -> tuple[Element, ...]:
        exponent = lcm(*self.moduli)
        degree = self.field.degree() * Mod(self.q, exponent).multiplicative_order()
        root = root_of_unity(standard_extension(self.field, degree), exponent)
        return tuple(root ** (exponent // order) for order in self.moduli)

    def _root_for_constant(
        self, root: Element, r: int, e: int, constant: Element, is_given: bool
    ) -> Element:
        """
        Return the first power of a default root of order r e whose r-th power is the constant.
        """
        if e == 1 or root**r == self.embedding.lift(constant):
            return root
        if is_given:
            raise ValueError(
                f"the root for the order {r} must have the constant {constant} as its power {r}, "
                f"but {quote(root)} does not"
            )
        logarithm = int(discrete_log(self.embedding.lift(constant), root**r, ZZ(e)))
        return root ** _unit_congruent_to(logarithm, e, r * e)

    def power(self, t: int) -> tuple["Setting", Array]:
        """
        Return the setting of the constants λ^t, and for each point the position of its power t.

        The integer t must be prime to all moduli. Where λ^t = λ, the root stays.
        """
        exponents = [
            _unit_congruent_to(t, e, m) for e, m in zip(self.strides, self.moduli, strict=True)
        ]
        setting = self
        if set(exponents) != {1}:
            roots = tuple(map(pow, self.public_roots, exponents))
            constants = [c**t for c in self.constants]
            setting = Setting(self.field, self.orders, roots, self.embedding.morphism, constants)
        # With the root δ^v, the point δ^(j t) has the index j t / v.
        factors = [t * pow(v, -1, m) % m for v, m in zip(exponents, self.moduli, strict=True)]
        axes = zip(factors, self._first, self.strides, strict=True)
        return setting, self.group.scaling(factors, [j * (f - 1) // e for f, j, e in axes])

    def on_axes(self, axes: slice) -> "Setting":
        """Return the setting of some of the variables, with the same roots."""
        roots, embedding = self.public_roots[axes], self.embedding.morphism
        return Setting(self.field, self.orders[axes], roots, embedding, self.constants[axes])

    def has_extension_of(self, other: "Setting") -> bool:
        """Return whether both have the same base field, embedded alike in the same extension."""
        if (self.field, self.extension) != (other.field, other.extension):
            return False
        return bool(self.embedding.lift(self.field.gen()) == other.embedding.lift(self.field.gen()))

    def read_index(self, index: IndexLike, name: str, is_step: bool = False) -> Index:
        """
        Convert a user's index j into the internal index z. A step is a difference of two indices.
        """
        given = read_index(index, name, self.group.variables, moduli=self.moduli)
        first = (0,) * len(given) if is_step else self._first
        parts = [divmod(j - j0, e) for j, j0, e in zip(given, first, self.strides, strict=True)]
        if any(rest for _, rest in parts):
            raise ValueError(
                f"{name} must be {0 if is_step else 1} modulo the orders {self.strides} of the "
                f"constants, in each entry, not {quote(index)}"
            )
        return tuple(z % r for (z, _), r in zip(parts, self.orders, strict=True))

    def read_indices(self, indices: IndicesLike, name: str, is_step: bool = False) -> list[Index]:
        listed = iterate(indices, name, "indices")
        return [self.read_index(index, f"an index in {name}", is_step) for index in listed]

    def public_indices(self, indices: Sequence[Index], is_step: bool = False) -> list[Index]:
        """Convert internal indices z into the public indices j."""
        if not self.is_twisted:
            return list(indices)
        first = (0,) * len(self.orders) if is_step else self._first
        return [tuple(map(add, first, map(mul, z, self.strides))) for z in indices]

    @property
    def _twist_roots(self) -> list[Element]:
        return list(map(pow, self.public_roots, self._first))

    def twist_labels(self) -> Array:
        """
        Return the label of δ^p for each position p. Multiplying the symbols by these factors turns
        a word of a constacyclic code into a word of an abelian code.
        """
        positions = self.group.coordinates(np.arange(self.group.size))
        roots = labels_of(self.extension).of(self._twist_roots)
        return arithmetic_of(self.extension).monomial_values(positions, roots[None])[:, 0]

    def twisted(
        self, values: list[Element], positions: Iterable[int], sign: int = 1
    ) -> list[Element]:
        """
        Multiply the ``values`` at some ``positions`` by the twist, or with ``sign`` -1 divide.
        """
        if not self.is_twisted:
            return values
        twist, operation = self._twist, mul if sign > 0 else truediv
        return [operation(x, twist[p]) for x, p in zip(values, positions, strict=True)]

    @cached_property
    def _twist(self) -> list[Element]:
        """
        The elements δ^p, as running products. Over a field without tables, converting
        :meth:`twist_labels` instead would take 30 to over 100 times as long.
        """
        values = [one := self.extension.one()]
        for root, order in zip(self._twist_roots, self.orders, strict=True):
            powers = list(accumulate(repeat(root, order - 1), mul, initial=one))
            values = [value * power for value in values for power in powers]
        return values

    @cached_property
    def powers(self) -> list[list[Element]]:
        """For each axis, all powers of its root."""
        one = self.extension.one()
        return [
            list(accumulate(repeat(root, order - 1), mul, initial=one))
            for root, order in zip(self.roots, self.orders, strict=True)
        ]

    def characters(self, exponent: Index, indices: Sequence[Index]) -> list[Element]:
        """Return the monomial X^exponent at the points α^index. The two roles are symmetric."""
        values = [self.extension.one()] * len(indices)
        for axis, (row, e) in enumerate(zip(self.powers, exponent, strict=True)):
            if e:
                pairs = zip(values, indices, strict=True)
                values = [value * row[e * index[axis] % len(row)] for value, index in pairs]
        return values

    def points(self, positions: Any) -> Array:
        """Return the labels of the points α^p, in the shape (positions, variables)."""
        roots = labels_of(self.extension).of(list(self.roots))
        return arithmetic_of(self.extension).power(roots, self.group.coordinates(positions))

    def lift_word(self, word: list[Element]) -> list[Element]:
        """Map a word over the base field into the extension, and twist it."""
        lifted = word if self.embedding.is_identity else list(map(self.embedding.lift, word))
        return self.twisted(lifted, range(len(word)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Setting)
            and self.has_extension_of(other)
            and (self.orders, self.public_roots) == (other.orders, other.public_roots)
        )

    def __hash__(self) -> int:
        return hash((self.q, self.orders))


def _unit_congruent_to(residue: int, e: int, modulus: int) -> int:
    """
    Return the least positive unit modulo ``modulus`` that is ``residue`` modulo its divisor e.
    """
    return next(u for u in count(residue % e or e, e) if gcd(u, modulus) == 1)
