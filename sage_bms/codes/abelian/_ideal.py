"""The base class of abelian and constacyclic codes, which are ideals given by their zeros."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar, Self

import numpy as np
from sage.all import ZZ, FiniteFields, Sequence, cached_method, latex, parent
from sage.coding.linear_code import AbstractLinearCode
from sage.rings.ideal import Ideal_generic

from ..._support.arguments import is_coordinate, iterate, quote, read_flag, read_integer
from ..._support.galois_arrays import is_galois
from ..._support.polynomials import (
    check_variable_names,
    is_polynomial,
    periods_of,
    quotient_ring,
    univariate_ring,
)
from ..._support.types import (
    Element,
    ElementsLike,
    Field,
    Graphics,
    Ideal,
    Index,
    IndexLike,
    IndicesLike,
    Morphism,
    Polynomial,
    PolynomialLike,
    Reduced,
    Ring,
    Vector,
    WordLike,
    WordsLike,
)
from ...labels._labels import labels_of
from ...labels._reader import WordReader, is_row
from ...plots import plot_defining_set
from ...sakata._basis import Basis
from ...sakata._ideals import ideal_with_basis, sorted_polynomials
from ...sakata._orders import read_order
from ...zeros import _bounds
from ...zeros._compiled import common_zeros
from ...zeros._defining_set import DefiningSet
from ...zeros._products import zeros_of_product
from ...zeros._setting import Setting
from .._base import CodeWithCore
from ._core import AbelianCore, reader_for
from ._encoders import AbelianCodePolynomialEncoder, AbelianCodeSystematicEncoder


class CodeWithZeros(CodeWithCore):
    """
    An ideal of F[X1, ..., Xs] modulo the X_i^(r_i) - λ_i. Each subclass has its own constructor.
    """

    _title: ClassVar[str]
    _registered_encoders: ClassVar[dict[str, type]] = {
        "Systematic": AbelianCodeSystematicEncoder,
        "Polynomial": AbelianCodePolynomialEncoder,
    }
    _registered_decoders: ClassVar[dict[str, type]] = {}
    _encoder_class = AbelianCodeSystematicEncoder
    _core: AbelianCore

    def _set_zeros(self, zeros: IndicesLike, setting_of: Callable[[], Setting]) -> None:
        """Initialize from a user's indices, or from a ``DefiningSet``."""
        #: The zeros as the user named them, for the legend of a picture.
        self._named_zeros: list[Index] = []
        if not isinstance(zeros, DefiningSet):
            setting = setting_of()
            self._named_zeros = setting.read_indices(zeros, "zeros")
            zeros = DefiningSet.of_indices(setting, self._named_zeros)
        self._zeros, self._setting = zeros, zeros.setting
        super().__init__(AbelianCore(zeros))

    @classmethod
    def _arguments(cls, setting: Setting, zeros: IndicesLike) -> tuple[object, ...]:
        """Return the arguments with which the class builds the code of these zeros."""
        raise NotImplementedError

    @classmethod
    def _with_zeros(cls, zeros: DefiningSet) -> Self:
        build: Callable[..., Self] = cls
        return build(*cls._arguments(zeros.setting, zeros))

    @classmethod
    def _plain_class(cls) -> type["CodeWithZeros"]:
        """
        Return ``AbelianCode`` or ``ConstacyclicCode``, whichever ``cls`` is or is derived from.
        """
        return next(base for base in cls.__mro__ if "_title" in vars(base))

    @classmethod
    def _from_nonzeros(cls, setting: Setting, nonzeros: IndicesLike) -> Self:
        indices = setting.read_indices(nonzeros, "nonzeros")
        return cls._with_zeros(DefiningSet.of_indices(setting, indices).complement)

    @classmethod
    def _from_generators(cls, setting: Setting, generators: WordsLike) -> Self:
        if isinstance(generators, Ideal_generic):
            generators = generators.gens()
        elif is_polynomial(generators):
            generators = [generators]
        polynomials = list(iterate(generators, "generators", "polynomials"))
        if len(polynomials) > 1 and not any(is_row(f) or _has_variables(f) for f in polynomials):
            raise ValueError(
                f"generators is {quote(generators)}, which looks like the symbols of one word; "
                "put the word or its polynomial into a list, as in [word]"
            )
        check_variable_names(polynomials)
        words = (reader_for(setting).read_ring_element(f, "a generator") for f in polynomials)
        return cls._with_zeros(common_zeros(setting, words))

    @classmethod
    def from_ideal(cls, ideal: Ideal, roots: ElementsLike = None) -> Self:
        r"""
        Return the code of an ideal. Its ring gives the field, the orders and the constants.

        INPUT:

        - ``ideal`` -- an ideal of a polynomial ring over a finite field modulo all
          `X_i^{r_i} - \lambda_i`, or of the algebra of an ``AbelianGroup``. For an
          :class:`AbelianCode`, each `\lambda_i` must be 1
        - ``roots`` -- as for the constructor

        OUTPUT: a code of this class

        EXAMPLES::

            sage: from sage_bms import AbelianCode, ConstacyclicCode
            sage: R.<x, y> = GF(2)[]
            sage: A = R.quotient([x^3 - 1, y^5 - 1])
            sage: AbelianCode.from_ideal(A.ideal([(1 + x) * (1 + y)]))
            [15, 8] Abelian Code over GF(2) of orders (3, 5)
            sage: S.<t> = GF(3)[]
            sage: ConstacyclicCode.from_ideal(S.quotient(t^4 + 1).ideal(t^2 + t + 2))
            [4, 2] Constacyclic Code over GF(3) of orders (4,) and constants (2,)
        """
        if not isinstance(ideal, Ideal_generic):
            raise ValueError(f"ideal must be an ideal of a quotient ring, not {quote(ideal)}")
        ring = ideal.ring()
        if (periods := periods_of(ring)) is None:
            raise ValueError(
                "ideal must lie in a polynomial ring modulo exactly one relation x^r - 1 for each "
                "variable x, or x^r - c with c != 0 for a ConstacyclicCode, as in "
                f"R.quotient([x^3 - 1, y^5 - 1]); but it lies in {ring}"
            )
        setting = Setting(ring.base_ring(), periods[0], roots, None, periods[1])
        if setting.is_twisted and not hasattr(cls, "constants"):
            raise ValueError(
                f"the ring has the constants {setting.constants} in place of 1; use "
                "ConstacyclicCode.from_ideal"
            )
        return cls._from_generators(setting, ideal)

    def _of_same_kind(self, zeros: DefiningSet) -> "CodeWithZeros":
        return self._plain_class()._with_zeros(zeros)

    def __reduce__(self) -> Reduced:
        zeros = self._setting.public_indices(self._zeros.representatives)
        return self._saved_as(self._plain_class().__name__, *self._arguments(self._setting, zeros))

    def _repr_(self) -> str:
        return (
            f"[{self.length()}, {self.dimension()}] {self._title} "
            f"over GF({self._setting.q}) of orders {self.orders()}"
        )

    def _latex_(self) -> str:
        return (
            rf"[{self.length()}, {self.dimension()}] \textnormal{{ {self._title} over }} "
            rf"{latex(self.base_field())} \textnormal{{ of orders }} "
            f"({', '.join(map(str, self.orders()))})"
        )

    def orders(self) -> Index:
        r"""
        Return `(r_1, \dots, r_s)`, whose product is the length.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), [(1, 1)]).orders()
            (3, 5)
        """
        return tuple(map(ZZ, self._setting.orders))

    def roots(self) -> tuple[Element, ...]:
        r"""
        Return the roots of unity `(\alpha_1, \dots, \alpha_s)`, in the splitting field.

        For a constacyclic code they are the `\delta_i`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: g = GF(16).gen()
            sage: AbelianCode(GF(2), (3, 5), [(1, 1)]).roots() == (g^5, g^3)
            True
        """
        return self._setting.public_roots

    def splitting_field(self) -> Field:
        r"""
        Return the splitting field `L`, in which the roots lie.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (5, 7), [(1, 1)]).splitting_field()
            Finite Field in z12 of size 2^12
        """
        return self._setting.extension

    def embedding(self) -> Morphism:
        r"""
        Return the map from the base field into the splitting field.

        By default the generator goes to its Conway image, or else to the least root of its modulus.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: F.<w> = GF(4)
            sage: AbelianCode(F, (5, 5), [(0, 1)]).embedding()(w)
            z4^2 + z4
        """
        return self._setting.embedding.morphism

    def defining_set(self) -> list[Index]:
        r"""
        Return the indices at which every codeword vanishes, sorted.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), [(1, 1)]).defining_set()
            [(1, 1), (1, 4), (2, 2), (2, 3)]
        """
        return self._setting.public_indices(self._zeros.indices())

    def nonzeros(self) -> list[Index]:
        r"""
        Return the indices that are not in the :meth:`defining_set`, sorted.

        Their number is the dimension of the code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).nonzeros()
            [(0,), (3,), (5,), (6,)]
        """
        return self._setting.public_indices(self._zeros.complement.indices())

    def fourier_transform(self, word: WordLike) -> dict[Index, Element]:
        r"""
        Return the value of a word at every index, as a dict.

        These values lie in the :meth:`splitting_field`. They are the discrete Fourier transform of
        the word, also called its Mattson-Solomon coefficients. The word is a codeword if and only
        if it has the value 0 on the :meth:`defining_set`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).fourier_transform([1, 1, 0, 1, 0, 0, 0])
            {(0,): 1, (1,): 0, (2,): 0, (3,): z3^2 + z3, (4,): 0, (5,): z3^2, (6,): z3}
        """
        setting, group = self._setting, self._setting.group
        values = self._core.splitting_field.transform(self._core.words.read(word))
        indices = setting.public_indices(group.indices(np.arange(group.size)))
        return dict(zip(indices, labels_of(setting.extension).elements(values), strict=True))

    def inverse_fourier_transform(self, values: Mapping[IndexLike, Element]) -> Vector:
        r"""
        Return the word that has the given values. This inverts :meth:`fourier_transform`.

        INPUT:

        - ``values`` -- a dict from indices to elements of the :meth:`splitting_field`; a missing
          index has the value 0. The value at `qj` must be the `q`-th power of the value at `j`,
          since the word would otherwise not lie over the base field

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.inverse_fourier_transform({j: 1 for j in C.nonzeros()})
            (0, 1, 1, 0, 1, 0, 0)
        """
        setting, group = self._setting, self._setting.group
        if not isinstance(values, Mapping):
            raise TypeError(f"values must be a dict from indices to elements, not {quote(values)}")
        indices = setting.read_indices(list(values), "values")
        if len(set(indices)) < len(indices):
            raise ValueError(f"values has two keys that are equal modulo {setting.moduli}")
        reader = WordReader(setting.extension, len(indices))
        labels = np.zeros(group.size, dtype=reader.labels.dtype)
        if indices:
            lift = setting.embedding.lift
            given = [lift(x) if parent(x) is setting.field else x for x in values.values()]
            labels[group.positions(np.array(indices))] = reader.read(given, "the list of values")
        word = self._core.splitting_field.inverse_transform(labels)
        if word is None:
            raise ValueError(
                f"these values give no word over GF({setting.q}): the value at {setting.q} j must "
                f"be the value at j raised to the power {setting.q}, for every index j"
            )
        return self.to_vector(word)

    def defining_orbits(self) -> list[list[Index]]:
        r"""
        Return the defining set, partitioned into its `q`-orbits.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), [(0, 0), (2, 0)]).defining_orbits()
            [[(0, 0)], [(1, 0), (2, 0)]]
        """
        orbits = self._setting.orbits.partition(self._zeros.mask)
        return list(map(self._setting.public_indices, orbits))

    @cached_method
    def ambient_ring(self) -> Ring:
        r"""
        Return the quotient ring whose elements are the words.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: X1, X2 = AbelianCode(GF(2), (3, 5), [(1, 1)]).ambient_ring().gens()
            sage: X1^4 * X2^7
            X1*X2^2
        """
        setting = self._setting
        return quotient_ring(setting.field, setting.orders, constants=setting.constants)

    def to_polynomial(self, word: WordLike) -> Polynomial:
        r"""
        Return a word as an element of the :meth:`ambient_ring`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(5), (2, 3), [(1, 1)]).to_polynomial([1, 0, 2, 0, 3, 0])
            -2*X1*X2 + 2*X2^2 + 1
        """
        core, ring = self._core, self.ambient_ring()
        labels = core.words.read(word)
        (support,) = labels.nonzero()
        exponents = zip(*self._setting.group.coordinates(support).T.tolist(), strict=True)
        terms = dict(zip(exponents, core.labels.elements(labels[support]), strict=True))
        return ring.element_class(ring, ring.cover_ring()(terms), reduce=False)

    def _univariate(self, zeros: DefiningSet, name: str) -> Polynomial:
        """Return the monic polynomial whose roots are the α^z for z in ``zeros``."""
        if self._setting.group.variables > 1:
            raise ValueError(
                f"only a code in one variable has a {name} polynomial, not one of orders "
                f"{self.orders()}; see idempotent()"
            )
        ring = univariate_ring(self.base_field())
        if not zeros.dimension:
            return ring.gen() ** self.length() - self._setting.constants[0]
        # The codeword of the last unit message is a shifted multiple of this polynomial.
        last = np.arange(zeros.dimension) == zeros.dimension - 1
        return ring(self._of_same_kind(zeros).encode(last).list()[zeros.dimension - 1 :]).monic()

    def generator_polynomial(self) -> Polynomial:
        r"""
        Return the monic polynomial of least degree in a code in one variable.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).generator_polynomial()
            x^3 + x + 1
        """
        return self._univariate(self._zeros, "generator")

    def check_polynomial(self) -> Polynomial:
        r"""
        Return `x^n - 1`, or `x^n - \lambda`, divided by the :meth:`generator_polynomial`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).check_polynomial()
            x^4 + x^2 + x + 1
        """
        return self._univariate(self._zeros.complement, "check")

    @cached_method
    def idempotent(self) -> Polynomial:
        r"""
        Return the generating idempotent of the code, as an element of the :meth:`ambient_ring`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: e = AbelianCode(GF(2), 7, [1]).idempotent(); e
            X1^4 + X1^2 + X1
            sage: e^2 == e
            True
        """
        return self.to_polynomial(self._zeros.idempotent())

    def ideal(self) -> Ideal:
        r"""
        Return the code as an ideal of the :meth:`ambient_ring`.

        Its ``variety(C.splitting_field())`` consists of the points of the defining set; see
        :func:`zero_dimensional_ideal`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(1, 1)])
            sage: C.to_polynomial(C.random_element()) in C.ideal()
            True
        """
        ideal = self.ambient_ring().ideal([self.idempotent()])
        return ideal_with_basis(ideal, partial(self._basis, "lex"), self._setting.embedding)

    def _basis(self, order: Any) -> Basis:
        return self._core.groebner_basis(read_order(order, len(self._setting.orders)))

    def groebner_basis(self, order: Any = "lex") -> Any:
        r"""
        Return the reduced Gröbner basis of the code, as an ideal of the polynomial ring.

        That ideal includes the relations `X_i^{r_i} - \lambda_i`. In one variable, its basis is the
        generator polynomial.

        INPUT:

        - ``order`` -- a monomial order, as for :func:`berlekamp_massey_sakata`

        OUTPUT: a sequence of polynomials over the base field, the largest first

        ALGORITHM:

        The ideal of the points `\alpha^z` for the zeros `z`, by the elimination of [MB1982]_. The
        time is cubic in the number of zeros.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 1)])
            sage: C.groebner_basis()
            [X1^2 + X1*X2 + X1 + X2, X2^2 + X2 + 1]
        """
        basis = self._basis(order)
        return Sequence(sorted_polynomials(basis), basis.order.ring(basis.field), immutable=True)

    def footprint(self, order: Any = "lex") -> list[Index]:
        r"""
        Return the exponents of the monomials that lead no polynomial of the code.

        They are a set of check positions, so the other positions are an information set.

        INPUT:

        - ``order`` -- a monomial order, as for :func:`berlekamp_massey_sakata`

        OUTPUT: a sorted list of `n - k` indices

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 3), [(1, 2)])
            sage: C.footprint(), C.footprint('graded')
            ([(0, 0), (0, 1)], [(0, 0), (1, 0)])
        """
        return sorted(self._basis(order).footprint)

    def dual_code(self) -> "CodeWithZeros":
        r"""
        Return the dual code, whose zeros are the inverses of the nonzeros of this code.

        The dual of a constacyclic code has the inverse constants. A root is kept if its constant
        equals its own inverse.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).dual_code().defining_set()
            [(0,), (1,), (2,), (4,)]
        """
        return self._of_same_kind(self._zeros.dual)

    def hermitian_dual_code(self) -> "CodeWithZeros":
        r"""
        Return the dual for the form `\sum x_i y_i^s`, over a field of `s^2` elements.

        The zeros of this dual are the nonzeros of the code, raised to the power `-s`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(4), 5, [1])
            sage: C.hermitian_dual_code().defining_set(), C.hermitian_dual_code().is_subcode(C)
            ([(0,), (1,), (4,)], True)
        """
        return self._of_same_kind(self._zeros.complement.power(-self._core.conjugation()))

    def product_code(self, other: AbstractLinearCode) -> CodeWithCore:
        r"""
        Return the product code: the arrays whose lines along the first axes lie in this code, and
        along the other axes in ``other``. Its distance is the product of the two distances.

        If ``other`` is abelian or constacyclic too, then so is the product, on the joined orders.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: B = AbelianCode(GF(2), 63, [1, 3])
            sage: C = B.product_code(B); C, C.minimum_distance()
            ([3969, 2601] Abelian Code over GF(2) of orders (63, 63), 25)
        """
        other = self._read_operand(other)
        if isinstance(other._core, AbelianCore):
            # A constacyclic factor makes the product constacyclic.
            is_twisted = other._core.setting.is_twisted
            model = other if is_twisted and isinstance(other, CodeWithZeros) else self
            with suppress(ValueError):  # the joined orders may be past a limit
                zeros = zeros_of_product(self._zeros, other._core.zeros)
                if zeros.setting.is_twisted == model._setting.is_twisted:
                    product = model._of_same_kind(zeros)
                    product._core.factors = self._core, other._core
                    return product
        return self._plain_product(other)

    def _combined(self, other: AbstractLinearCode, is_sum: bool) -> CodeWithCore:
        """
        The sum or intersection of two ideals of one ring is an ideal, with the roots of the first.
        """
        if not (isinstance(other, CodeWithZeros) and self._core.has_ring_of(other._core)):
            return super()._combined(other, is_sum)
        mask, other_mask = self._zeros.mask, self._core.zeros_of(other._core).mask
        zeros = mask & other_mask if is_sum else mask | other_mask
        return self._of_same_kind(DefiningSet(self._setting, zeros))

    def apparent_distance(self, optimize_roots: bool = True) -> int:
        r"""
        Return the strong apparent distance `sd^*(C)`, a lower bound on the minimum distance.

        The apparent distance generalizes the BCH bound to several variables. It is 0 for the zero
        code.

        INPUT:

        - ``optimize_roots`` -- whether to take the best value over all choices of roots (default),
          or the value for the code's own roots

        OUTPUT: a nonnegative integer

        ALGORITHM:

        The bound of [Cam1970]_, in the strong form of [BBS2016]_.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 31, [3, 5])
            sage: C.apparent_distance(), C.apparent_distance(optimize_roots=False)
            (5, 3)
        """
        optimize_roots = read_flag(optimize_roots, "optimize_roots")
        return ZZ(_bounds.apparent_distance(self._zeros, optimize_roots))

    def has_apparent_distance(self, distance: int) -> bool:
        r"""
        Return whether the :meth:`apparent_distance` is at least ``distance``.

        This stops as soon as the answer is known, so it is faster than computing the bound.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)])
            sage: C.has_apparent_distance(4), C.has_apparent_distance(6)
            (True, False)
        """
        return _bounds.has_apparent_distance(self._zeros, read_integer(distance, "distance"))

    def concatenation_bound(self) -> int:
        r"""
        Return the concatenation bound, a lower bound on the minimum distance.

        It is never below the :meth:`apparent_distance`, and the :class:`MultistageDecoder` corrects
        all errors of less than half this weight. It is 0 for the zero code.

        ALGORITHM:

        The bound for generalized concatenated codes [BGG2020]_, applied to the lines of the array.
        Each line code uses its own best BCH bound, and an axis of composite order may be split
        into coprime factors. If planning exceeds a fixed budget of a few seconds, the splits and
        then the separate steps are dropped.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode.from_nonzeros(GF(2), 63, [1, 15])
            sage: C.apparent_distance(), C.concatenation_bound(), C.minimum_distance()
            (18, 24, 24)
        """
        return ZZ(self._core.concatenation_bound() if self.dimension() else 0)

    def bch_bound(self) -> int:
        r"""
        Return the multivariate BCH bound on the minimum distance, best over all roots.

        If `\delta_i - 1` consecutive slices across axis `i` consist of zeros, the bound is the
        product of the `\delta_i`. It is 0 for the zero code.

        EXAMPLES::

            sage: from sage_bms import MultivariateBCHCode
            sage: MultivariateBCHCode(GF(16), (15, 15), (3, 5)).bch_bound()
            15
        """
        return ZZ(_bounds.bch_bound(self._zeros))

    def plot(self, **options: object) -> Graphics:
        r"""
        Draw the defining set on its grid, orbit by orbit. A third variable gives slices.

        INPUT:

        - ``options`` -- options of Sage's ``show``, such as ``figsize`` and ``title``

        OUTPUT: a ``Graphics`` object

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)]).plot()
            Graphics object consisting of ... graphics primitives
        """
        named = set(self._setting.public_indices(self._named_zeros))
        orbits = [sorted(orbit, key=lambda z: z not in named) for orbit in self.defining_orbits()]
        return plot_defining_set(self._setting.moduli, orbits, **options)


def _has_variables(f: PolynomialLike) -> bool:
    """Return whether ``f`` is given as a polynomial, and not as a plain symbol."""
    return not (np.isscalar(f) or is_galois(f) or is_coordinate(f) or parent(f) in FiniteFields())
