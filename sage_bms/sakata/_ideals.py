"""The zeros of a Gröbner basis with a finite footprint, and Sage's ideals that answer from one."""

from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Any

from sage.all import ZZ, Sequence, cached_method, gcd, prod
from sage.misc.converting_dict import KeyConvertingDict
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial import MPolynomial

from .._support.arguments import quote, read_finite_field
from .._support.polynomials import periods_of, univariate_ring
from .._support.progress import in_progress
from .._support.saving import saved_as
from .._support.types import Element, Field, Ideal, Index, Polynomial, Reduced, Terms
from ..labels._fields import Embedding
from ._basis import Basis
from ._elimination import converted_basis
from ._orders import named_order, read_order


def zeros_of(
    basis: Basis, field: Field, lift: Callable[[Element], Element] = lambda x: x
) -> list[tuple[Element, ...]]:
    """
    Return the common zeros of a Gröbner basis in a ``field``, into which ``lift`` maps the
    coefficients. A lex basis is triangular, so the coordinates are found from the last to the
    first.
    """
    lex = named_order("lex", basis.variables)
    basis = basis if basis.order.rows == lex.rows else converted_basis(basis, lex)
    ring = univariate_ring(field)

    def substituted(f: Terms, axis: int, rest: tuple[Element, ...]) -> Polynomial:
        coefficients: dict[int, Element] = {}
        for m, c in f.items():
            value = prod(map(pow, rest, m[axis + 1 :]), lift(c))
            coefficients[m[axis]] = coefficients.get(m[axis], 0) + value
        return ring(coefficients)

    points: list[tuple[Element, ...]] = [()]
    for axis in reversed(range(basis.variables)):
        equations = [basis.polynomial(lead) for lead in basis.tails if not any(lead[:axis])]
        points = [
            (root, *rest)
            for rest in in_progress(points, "zeros")
            for root, _ in gcd([substituted(f, axis, rest) for f in equations]).roots()
        ]
    return sorted(points)


def sorted_polynomials(basis: Basis) -> list[Polynomial]:
    """Return the polynomials in the ring of their order, the largest first, as Sage lists them."""
    ring, leads = basis.order.ring(basis.field), sorted(basis.tails, key=basis.order.key)
    return [ring(basis.polynomial(lead)) for lead in reversed(leads)]


class _ZeroDimensional:
    """
    Methods for an ideal of a quotient ring, which answer from its preimage in the polynomial ring.
    """

    ring: Callable[[], Any]
    gens: Callable[[], Any]
    _find_basis: Callable[[], Basis]
    #: The embedding into the splitting field, if the ideal comes from a code.
    _embedding: Embedding | None

    @cached_property
    def _basis(self) -> Basis:
        return self._find_basis()

    def __reduce__(self) -> Reduced:
        return saved_as("zero_dimensional_ideal", self.ring().ideal(self.gens()))

    @cached_method
    def groebner_basis(self, *arguments: object, **options: object) -> Any:
        """Return the reduced Gröbner basis, without the relations of the ring itself."""
        ring, basis = self.ring(), self._basis
        leads = sorted(basis.tails, key=basis.order.key, reverse=True)
        elements = (ring(ring.cover_ring()(basis.polynomial(lead))) for lead in leads)
        return Sequence([f for f in elements if f] or [ring.zero()], ring, immutable=True)

    def dimension(self, *arguments: object, **options: object) -> int:
        """Return the Krull dimension of the quotient: 0, or -1 if the ideal is the whole ring."""
        return ZZ(0 if self._basis.footprint else -1)

    def vector_space_dimension(self) -> int:
        """Return the dimension of the quotient as a vector space."""
        return ZZ(len(self._basis.footprint))

    def normal_basis(self, degree: int | None = None, algorithm: str | None = None) -> Any:
        """Return the monomials of the footprint, or those of one ``degree``, the largest first."""
        cover, basis = self.ring().cover_ring(), self._basis
        exponents = sorted(basis.footprint, key=basis.order.key, reverse=True)
        monomials = [cover({m: 1}) for m in exponents if degree in (None, sum(m))]
        return Sequence(monomials, cover, immutable=True)

    def variety(self, ring: Field | None = None) -> list[dict[Polynomial, Element]]:
        """
        Return the zeros in the base field or in an extension, as dicts keyed by the variables.
        """
        own, embedding = self._basis.field, self._embedding
        field = own if ring is None else read_finite_field(ring)
        if field.characteristic() != own.characteristic() or field.degree() % own.degree():
            raise ValueError(f"ring must be an extension of {own}, not {field}")
        if field is own or embedding is None or embedding.morphism.codomain() is not field:
            embedding = Embedding(own, field)
        cover = self.ring().cover_ring()

        def variable(key: object) -> Polynomial:
            return cover(str(key))

        points = zeros_of(self._basis, field, embedding.lift)
        return [KeyConvertingDict(variable, zip(cover.gens(), p, strict=True)) for p in points]


@cache
def _class_for(sage_class: type) -> type:
    """The class of Sage's ideal depends on the ring and on the version of Sage."""
    return type("ZeroDimensionalIdeal", (_ZeroDimensional, sage_class), {})


def ideal_with_basis(
    ideal: Ideal, find_basis: Callable[[], Basis], embedding: Embedding | None = None
) -> Ideal:
    """Return a copy of an ideal of a quotient ring, whose preimage has the basis that is found."""
    copy = ideal.ring().ideal(ideal.gens())
    sage_class: type = type(copy)
    copy.__class__ = _class_for(sage_class)
    copy._find_basis, copy._embedding = find_basis, embedding
    return copy


def _basis_by_singular(ideal: Ideal) -> Basis:
    ring = ideal.ring()
    cover = ring.cover_ring()
    preimage = ring.defining_ideal() + cover.ideal([f.lift() for f in ideal.gens()])

    def exponent(monomial: Polynomial) -> Index:
        return tuple(map(int, monomial.degrees()))

    tails = {
        exponent(f.lm()): {exponent(m): c / f.lc() for c, m in f - f.lt()}
        for f in preimage.groebner_basis()
    }
    footprint = frozenset(map(exponent, preimage.normal_basis()))
    order = read_order(cover.term_order(), cover.ngens())
    return Basis(cover.base_ring(), order, tails, footprint)


def zero_dimensional_ideal(ideal: Ideal) -> Ideal:
    r"""
    Return the same ideal of a code's ambient ring, with methods that respect the ring's relations.

    On an ideal of a quotient ring, Sage's ``dimension`` is wrong, and its ``variety``,
    ``normal_basis`` and ``vector_space_dimension`` fail. The ideals that this package returns have
    these four methods corrected. This function corrects them for others, such as a sum of two.

    INPUT:

    - ``ideal`` -- an ideal of a multivariate polynomial ring over a finite field, modulo all
      `X_i^{r_i} - \lambda_i`

    OUTPUT: an equal ideal

    EXAMPLES::

        sage: from sage_bms import AbelianCode, zero_dimensional_ideal
        sage: I, J = (AbelianCode(GF(7), 6, zeros).ideal() for zeros in ([0, 1], [1, 2]))
        sage: zero_dimensional_ideal(I + J).variety()
        [{X1: 3}]
    """
    ring = ideal.ring() if isinstance(ideal, Ideal_generic) else None
    is_quotient = hasattr(ring, "cover_ring") and periods_of(ring) is not None
    if not (is_quotient and isinstance(ideal.ring().cover_ring().one(), MPolynomial)):
        raise ValueError(
            f"ideal must lie in a ring such as C.ambient_ring(), not be {quote(ideal)}"
        )
    read_finite_field(ideal.base_ring())
    return ideal_with_basis(ideal, partial(_basis_by_singular, ideal))
