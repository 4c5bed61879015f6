"""
Extension fields, embeddings and roots of unity, chosen by rules that are the same in every Sage.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, count
from math import lcm, prod

from sage.all import (
    GF,
    ZZ,
    Hom,
    conway_polynomial,
    exists_conway_polynomial,
    matrix,
    parent,
    pari,
    vector,
)
from sage.categories.morphism import SetMorphism
from sage.groups.generic import order_from_multiple
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_prime_modn import FiniteField_prime_modn

from .._support.arguments import is_integer, iterate, quote, read_element
from .._support.collector import keep
from .._support.compat import from_label, to_label
from .._support.limits import MAX_LENGTH, TooLarge, check_field_size
from .._support.polynomials import univariate_ring
from .._support.types import Element, ElementsLike, Field, Index, Morphism

_REMEMBERED_ELEMENTS = 2**16
#: Up to this size, factoring the order of a field's group and taking logarithms in it are quick.
_MAX_FACTORED = 2**64


def is_conway(field: Field) -> bool:
    p, degree = field.characteristic(), field.degree()
    return exists_conway_polynomial(p, degree) and (
        degree == 1 or field.modulus().list() == conway_polynomial(p, degree).list()
    )


def standard_extension(field: Field, degree: int) -> Field:
    """
    Return the default field of this ``degree`` over the prime field, which may be ``field`` itself.
    """
    p = field.characteristic()
    check_field_size(int(p), int(degree))
    has_conway = exists_conway_polynomial(p, degree)
    if degree == field.degree() and (is_conway(field) or not has_conway):
        return field
    # Without a Conway polynomial, Sage's default would factor p^degree - 1. The method of Adleman
    # and Lenstra avoids that, and is deterministic.
    options = {} if has_conway else {"name": f"z{degree}", "modulus": "adleman-lenstra"}
    extension = GF(p**degree, **options)
    return keep(extension, extension)


def has_order(x: Element, order: int) -> bool:
    return x**order == 1 and all(x ** (order // p) != 1 for p in ZZ(order).prime_divisors())


def root_of_unity(field: Field, order: int) -> Element:
    """
    Return a root of unity of this order: a power of the Conway generator, or else of the first
    element by label that yields one.
    """
    p, cofactor = field.characteristic(), (field.order() - 1) // order
    if field.degree() == 1 and is_conway(field):
        return field(-conway_polynomial(p, 1)[0]) ** cofactor
    # The label p is the generator, so a Conway field takes the first candidate.
    labels = count(p if field.degree() > 1 else 1)
    powers = (from_label(field, label) ** cofactor for label in labels)
    return next(x for x in powers if has_order(x, order))


def order_of_root(root: Element) -> int:
    """Return the multiplicative order of a root, or raise ``TooLarge`` if it is hard to find."""
    if not root:
        raise ValueError("each root must be a root of unity, not 0")
    units = root.parent().order() - 1
    limit = units if units < _MAX_FACTORED else MAX_LENGTH
    factors = units.factor() if units < _MAX_FACTORED else units.factor(limit=limit)
    small = [(p, e) for p, e in factors if p <= limit]
    multiple = ZZ(prod(p**e for p, e in small))
    if root**multiple != 1:
        raise TooLarge(
            f"the order of the root {quote(root)} has a prime factor past the limit of 2^20 for "
            "fields of more than 2^64 elements"
        )
    return int(order_from_multiple(root, multiple, [p for p, _ in small], operation="*"))


def read_roots(
    roots: ElementsLike, field: Field | None, orders: Index | None, embedding: Morphism = None
) -> tuple[Element, ...]:
    """
    Convert a user's roots into one common extension of ``field``, which may be ``None`` for any.

    A root that lies in ``field`` itself is mapped by the ``embedding``, if one is given.
    """
    if is_integer(roots) or isinstance(parent(roots), FiniteField):
        roots = [roots]
    roots = list(iterate(roots, "roots", "elements of a finite field"))
    if orders is not None and len(roots) != len(orders):
        raise ValueError(
            f"roots must hold one root for each of the orders {orders}, not {len(roots)}"
        )
    homes = [parent(root) for root in roots if not is_integer(root)]
    homes += [] if field is None else [field]
    if not homes or not all(isinstance(home, FiniteField) for home in homes):
        raise ValueError(f"roots must be elements of a finite field, not {quote(roots)}")
    for home in homes:
        if home.characteristic() != homes[-1].characteristic():
            raise ValueError(f"roots must lie in an extension of {homes[-1]}, not in {home}")
    roots = [read_element(x, homes[0], "a root") if is_integer(x) else x for x in roots]
    for root, order in zip(roots, orders or (), strict=False):
        if not has_order(root, order):
            raise ValueError(
                f"the root for the order {order} must have multiplicative order {order}, "
                f"but {quote(root)} in {root.parent()} does not"
            )
    common = _common_extension(homes)
    chosen = {field: embedding} if field is not common else {}
    return tuple(Embedding(x.parent(), common, chosen.get(x.parent())).lift(x) for x in roots)


def _common_extension(fields: Sequence[Field]) -> Field:
    degree = lcm(*(int(field.degree()) for field in fields))
    check_field_size(int(fields[0].characteristic()), degree)
    large_enough = [field for field in fields if field.degree() == degree]
    return large_enough[0] if large_enough else standard_extension(fields[0], degree)


class Embedding:
    """
    The embedding of a finite field into an extension, and its partial inverse.

    Unless ``chosen`` gives the map, the generator goes to its Conway image where that is a
    root of its modulus, and otherwise to the root with the least label.
    """

    def __init__(self, field: Field, extension: Field, chosen: Morphism = None) -> None:
        self._field, self._extension = field, extension
        keep(self, extension)
        if chosen is not None and chosen not in Hom(field, extension):
            raise ValueError(
                f"embedding must map {field} into {extension}, the field of the roots, "
                f"not be {quote(chosen)}"
            )
        if field.degree() == 1:
            self.morphism = _prime_field_map(field, extension)
        else:
            image = self._image_of_generator() if chosen is None else chosen(field.gen())
            self.morphism = field.hom([image], extension)
        # The map from a field into itself may also be a nontrivial automorphism.
        self.is_identity = field is extension and self.morphism(field.gen()) == field.gen()
        # Both directions are cached: Sage takes microseconds for ``lift`` and milliseconds for the
        # inverse.
        self.lift = lru_cache(_REMEMBERED_ELEMENTS)(self.morphism)
        self.restrict = lru_cache(_REMEMBERED_ELEMENTS)(self._restrict)
        powers = (self.lift(field.gen()) ** i for i in range(field.degree()))
        basis = matrix(field.prime_subfield(), list(map(coordinates, powers)))
        self._pivots = basis.pivots()
        self._inverse = basis.matrix_from_columns(self._pivots).inverse()

    def _image_of_generator(self) -> Element:
        field, extension = self._field, self._extension
        modulus = univariate_ring(extension)(list(map(int, field.modulus())))
        image = extension.gen() ** ((extension.order() - 1) // (field.order() - 1))
        if not modulus(image):
            return image
        p, root = field.characteristic(), _some_root(field, extension)
        conjugates = accumulate(range(field.degree() - 1), lambda x, _: x**p, initial=root)
        return min(conjugates, key=to_label)

    def _restrict(self, x: Element) -> Element:
        """Return the preimage of ``x`` in the base field, or ``None`` if there is none."""
        if self.is_identity:
            return x
        digits = coordinates(x)
        solution = vector(self._field.prime_subfield(), [digits[i] for i in self._pivots])
        label = ZZ([int(c) for c in solution * self._inverse], self._field.characteristic())
        candidate = from_label(self._field, label)
        return candidate if self.lift(candidate) == x else None


def _prime_field_map(field: Field, extension: Field) -> Morphism:
    if isinstance(field, FiniteField_prime_modn) or field is extension:
        return field.hom(extension)
    # Sage cannot map a prime field that was built with impl=... into another.
    return SetMorphism(Hom(field, extension), lambda x: extension(int(x)))


def _some_root(field: Field, extension: Field) -> Element:
    """
    Return one root of the modulus of ``field``. PARI finds one much faster than Sage finds all.
    """
    small, large = (pari(f.modulus().change_variable_name("x")).ffgen() for f in (field, extension))
    root = pari.ffmap(pari.ffembed(small, large), small)
    digits = [int(c) for c in pari("(root) -> Vecrev(root.pol)")(root)]
    return from_label(extension, int(ZZ(digits, field.characteristic())))


def coordinates(x: Element) -> list[int]:
    """Return the coordinates of ``x`` over the prime field."""
    field = x.parent()
    return ZZ(to_label(x)).digits(field.characteristic(), padto=field.degree())
