"""Polynomial rings in X1, ..., Xs, and the conversion of a user's polynomials into terms."""

from collections.abc import Iterable, Iterator
from itertools import chain, compress
from math import prod
from operator import lt, mul, sub
from typing import Any

from sage.algebras.group_algebra import GroupAlgebra_class
from sage.all import ZZ, PolynomialRing, Sequence
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial as UnivariatePolynomial
from sage.rings.polynomial.polynomial_quotient_ring_element import PolynomialQuotientRingElement
from sage.rings.quotient_ring_element import QuotientRingElement
from sage.structure.element import Expression

from .arguments import quote, read_element, read_index
from .collector import keep
from .groups import coordinates_of, is_abelian_group, is_in_group_algebra, orders_of
from .types import Element, Field, Index, IndexLike, Polynomial, PolynomialLike, Ring, Terms

_QUOTIENT_TYPES = (QuotientRingElement, PolynomialQuotientRingElement)
_POLYNOMIAL_TYPES = (MPolynomial, UnivariatePolynomial, LaurentPolynomial, *_QUOTIENT_TYPES)
#: From this characteristic on Singular gives wrong results, and Sage 9.5 does not prevent that.
_SINGULAR_CHARACTERISTIC = 2**29


def _names(variables: int) -> list[str]:
    return [f"X{i + 1}" for i in range(variables)]


def polynomial_ring(field: Field, variables: int, term_order: Any = "lex") -> Ring:
    names = _names(variables)
    if isinstance(field, FiniteField) and field.characteristic() >= _SINGULAR_CHARACTERISTIC:
        return _generic_ring(field, names, term_order)
    return keep(PolynomialRing(field, variables, names, order=term_order), field)


def univariate_ring(field: Field) -> Ring:
    return keep(PolynomialRing(field, "x"), field)


def _generic_ring(field: Field, names: Any, term_order: Any) -> Ring:
    """Return Sage's generic polynomial ring, which is slow but free of Singular's limits."""
    ring = PolynomialRing(field, len(names), names, order=term_order, implementation="generic")
    return keep(ring, field)


def ring_for_degree(field: Field, variables: int, degree: int, term_order: Any = "lex") -> Ring:
    """Return a polynomial ring in which an exponent may reach ``degree``."""
    ring = polynomial_ring(field, variables, term_order)
    try:
        ring.gen() ** degree
    except OverflowError:  # Singular keeps an exponent in 16 bits, if there are many variables
        return _generic_ring(field, ring.variable_names(), term_order)
    return ring


def _periods(ring: Ring, orders: Index, constants: tuple[Element, ...]) -> list[Polynomial]:
    return [x**r - c for x, r, c in zip(ring.gens(), orders, constants, strict=True)]


def quotient_ring(
    field: Field, orders: Index, term_order: Any = "lex", constants: tuple[Element, ...] = ()
) -> Ring:
    """Return the polynomial ring modulo all X_i^(r_i) - λ_i. The constants λ_i are 1 by default."""
    ring = ring_for_degree(field, len(orders), 2 * max(orders), term_order)
    periods = _periods(ring, orders, constants or (1,) * len(orders))
    modulus = ring.ideal(periods)
    # These generators are already a Gröbner basis, which Sage 9.5 fails to compute for large p.
    modulus.groebner_basis.set_cache(Sequence(periods, immutable=True))
    return keep(ring.quotient(modulus, names=ring.variable_names()), field)


def periods_of(ring: Ring) -> tuple[Index, tuple[Element, ...]] | None:
    """
    Return the orders r_i and the constants λ_i if ``ring`` is a polynomial ring modulo all the
    X_i^(r_i) - λ_i, and otherwise ``None``.
    """
    if isinstance(ring, GroupAlgebra_class) and is_abelian_group(ring.group()):
        orders = orders_of(ring.group())
        return orders, (ring.base_ring().one(),) * len(orders)
    if not isinstance(ring.one(), _QUOTIENT_TYPES):
        return None
    # In Sage 9.5, a quotient ring in one variable has a modulus, but no defining ideal.
    cover, has_modulus = ring.cover_ring(), isinstance(ring.one(), PolynomialQuotientRingElement)
    modulus = cover.ideal(ring.modulus()) if has_modulus else ring.defining_ideal()
    is_univariate = isinstance(cover.one(), UnivariatePolynomial)
    if not (is_univariate or isinstance(cover.one(), MPolynomial)):
        return None

    def read(relations: Iterable[Polynomial]) -> tuple[Index, tuple[Element, ...]] | None:
        found: dict[int, tuple[int, Element]] = {}
        for f in filter(None, relations):
            constant, term = f.constant_coefficient(), f - f.constant_coefficient()
            if not constant or len(term.coefficients()) != 1 or len(term.variables()) != 1:
                return None
            (unit,) = term.coefficients()
            if not unit.is_unit():
                return None
            period = (
                int(term.degree() if is_univariate else max(term.degrees())),
                -constant * unit.inverse_of_unit(),
            )
            if found.setdefault(term.variables()[0], period) != period:
                return None
        if len(found) < cover.ngens():
            return None
        orders, constants = zip(*(found[x] for x in cover.gens()), strict=True)
        return orders, constants

    return read(modulus.gens()) or (None if is_univariate else read(modulus.groebner_basis()))


def is_polynomial(value: Any) -> bool:
    """Return whether ``value`` is a polynomial, or lies in a quotient ring or a group algebra."""
    is_formal_sum = hasattr(value, "monomial_coefficients")  # a quick test that most values fail
    return isinstance(value, _POLYNOMIAL_TYPES) or (is_formal_sum and is_in_group_algebra(value))


def is_foreign_polynomial(value: Any) -> bool:
    """
    Return whether ``value`` is a polynomial of NumPy or galois, which may list its terms in
    reverse.
    """
    return callable(value) and (hasattr(value, "coeffs") or hasattr(value, "coef"))


class PolynomialReader:
    """
    Reads polynomials modulo the X_i^(r_i) - λ_i, where the λ_i are the ``constants``.

    On a twisted torus, an exponent is first multiplied by the matrix ``basis``.
    """

    def __init__(
        self,
        field: Field,
        orders: Index,
        constants: tuple[Element, ...] | None = None,
        basis: tuple[Index, ...] | None = None,
    ) -> None:
        self.field, self.orders, self.basis = field, orders, basis
        self.constants = constants or (field.one(),) * len(orders)
        #: The last ring that has passed ``_check_ring``, which takes longer than decoding a word.
        self._checked_ring: Ring = None

    def read(self, f: PolynomialLike, name: str) -> Terms:
        """Read a polynomial, a ring element, a constant, or a dict of coefficients by exponent."""
        if (plain := self.plain_terms(f, name)) is not None:
            return dict(zip(zip(*plain[0], strict=True), plain[1], strict=True))
        terms: Terms = {}
        for exponent, coefficient in self._pairs(f, name):
            index, factor = self._reduced(exponent)
            terms[index] = terms.get(index, self.field.zero()) + factor * coefficient
        return {index: coefficient for index, coefficient in terms.items() if coefficient}

    def plain_terms(
        self, f: PolynomialLike, name: str
    ) -> tuple[list[list[int]], list[Element]] | None:
        """
        Return the exponents of each variable, and the nonzero coefficients, of a polynomial that
        needs no conversion and no reduction. Return ``None`` for any other input.
        """
        if self.basis is not None or not is_polynomial(f):
            return None
        f, count = self._lifted(f, name), len(self.orders)
        if f.base_ring() is not self.field or isinstance(f, LaurentPolynomial):
            return None
        if isinstance(f, UnivariatePolynomial):
            if f.parent().is_sparse():  # its list of coefficients could be huge
                return None
            symbols = f.list()
            exponents = [list(compress(range(len(symbols)), symbols))]
            coefficients = [symbols[e] for e in exponents[0]]
        else:
            numbers = list(chain.from_iterable(f.exponents(as_ETuples=False)))
            exponents = [numbers[axis::count] for axis in range(count)]
            is_binary = self.field.order() == 2  # Sage takes five times as long for coefficients
            coefficients = [self.field.one()] * len(exponents[0]) if is_binary else f.coefficients()
        degrees = (max(along, default=0) for along in exponents)
        return (exponents, coefficients) if all(map(lt, degrees, self.orders)) else None

    def read_exponent(self, exponent: IndexLike, name: str) -> Index:
        """Read an exponent of the polynomial that has this ``name``."""
        periods = None if self.basis else self.orders
        return read_index(exponent, f"an exponent of {name}", len(self.orders), moduli=periods)

    def _reduced(self, exponent: Index) -> tuple[Index, Element]:
        if self.basis is not None:
            exponent = tuple(sum(map(mul, exponent, c)) for c in zip(*self.basis, strict=True))
        turns, index = zip(*map(divmod, exponent, self.orders), strict=True)
        powers = (c**turn for c, turn in zip(self.constants, turns, strict=True) if turn)
        return index, prod(powers, start=self.field.one())

    def _pairs(self, f: PolynomialLike, name: str) -> Iterator[tuple[Index, Element]]:
        if isinstance(f, str) or (isinstance(f, Expression) and f.variables()):
            kind = "string" if isinstance(f, str) else "symbolic expression"
            raise ValueError(
                f"{name} is the {kind} {quote(f)}; take its variables from a "
                "polynomial ring, as in R.<x, y> = GF(2)[]"
            )
        if isinstance(f, FractionFieldElement):  # x^-1 in an ordinary ring
            if len(f.denominator().monomials()) != 1:
                raise ValueError(f"{name} may only be divided by a monomial, not be {quote(f)}")
            ((shift, unit),) = self._pairs(f.denominator(), name)
            if not unit:
                raise ValueError(f"{name} has a denominator that is zero in {self.field}")
            for exponent, coefficient in self._pairs(f.numerator(), name):
                yield tuple(map(sub, exponent, shift)), coefficient / unit
        elif isinstance(f, dict) or is_polynomial(f):
            for key, value in (f if isinstance(f, dict) else self._lifted(f, name).dict()).items():
                exponent = self.read_exponent(key, name)
                yield exponent, read_element(value, self.field, f"a coefficient of {name}")
        else:
            yield (0,) * len(self.orders), read_element(f, self.field, name)

    def _lifted(self, f: Polynomial, name: str) -> Polynomial:
        """Check the ring of ``f``, and lift ``f`` to a polynomial if that ring is a quotient."""
        if f.parent() is not self._checked_ring:
            self._check_ring(f, name)
            self._checked_ring = f.parent()
        if not isinstance(f, _POLYNOMIAL_TYPES):
            terms = {coordinates_of(g): c for g, c in f.monomial_coefficients().items()}
            return _generic_ring(f.base_ring(), _names(len(self.orders)), "lex")(terms)
        return f.lift() if isinstance(f, _QUOTIENT_TYPES) else f

    def _check_ring(self, f: Polynomial, name: str) -> None:
        ring, orders = f.parent(), self.orders
        if ring.base_ring() is not ZZ:
            read_element(ring.base_ring().one(), self.field, f"each coefficient of {name}")
        if is_in_group_algebra(f):
            is_plain = self.basis is None and all(c == 1 for c in self.constants)
            if not is_plain or orders_of(ring.group()) != orders:
                raise ValueError(
                    f"{name} belongs to {ring}, which is not the ring of orders {orders} and "
                    f"constants {self.constants}"
                )
            return
        if ring.ngens() != len(orders):
            raise ValueError(
                f"{name} must be a polynomial in {len(orders)} variable(s), "
                f"but {quote(f)} belongs to a ring with {ring.ngens()}"
            )
        names = [variable.upper() for variable in ring.variable_names()]
        if set(names) == set(_names(len(names))) and names != _names(len(names)):
            raise ValueError(
                f"{name} has the variables {ring.variable_names()}, which could be matched by name "
                "or by place; sort them, as in PolynomialRing(field, sorted(names))(f)"
            )
        if not isinstance(f, _QUOTIENT_TYPES):
            return
        if self.basis is not None or not self._is_our_quotient(ring):
            raise ValueError(f"{name} belongs to {ring}, which is not the ring of orders {orders}")

    def _is_our_quotient(self, ring: Ring) -> bool:
        if (periods := periods_of(ring)) is None or periods[0] != self.orders:
            return False
        constants = (read_element(c, self.field, "a constant") for c in periods[1])
        return tuple(constants) == self.constants


def check_variable_names(polynomials: Iterable[PolynomialLike]) -> None:
    """
    Refuse polynomials whose rings order the same variable names differently, as that is ambiguous.
    """
    places: dict[str, tuple[int, tuple[str, ...]]] = {}
    for f in polynomials:
        if isinstance(f, (*_POLYNOMIAL_TYPES, FractionFieldElement)):
            names = f.parent().variable_names()
            for place, variable in enumerate(names):
                first_place, first_names = places.setdefault(variable, (place, names))
                if first_place != place:
                    raise ValueError(
                        f"the variables are {first_names} in one polynomial and {names} in "
                        "another, so they could be matched by name or by place; take all "
                        "polynomials from one ring"
                    )
