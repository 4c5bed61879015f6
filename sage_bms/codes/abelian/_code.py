"""Abelian codes: the ideals of F[X1, ..., Xs] modulo the X_i^(r_i) - 1."""

from contextlib import suppress

from sage.coding.cyclic_code import CyclicCode
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import quote
from ..._support.compat import embedding_of
from ..._support.types import (
    ElementsLike,
    Field,
    IndexLike,
    IndicesLike,
    Morphism,
    WordsLike,
)
from ...zeros._compiled import common_zeros
from ...zeros._setting import Setting
from ._core import reader_for
from ._ideal import CodeWithZeros


class AbelianCode(CodeWithZeros):
    r"""
    An abelian, or multivariate cyclic, code: the polynomials that vanish at given points.

    A word is a polynomial in `X_1, \dots, X_s` modulo every `X_i^{r_i} - 1`, with its
    coefficients in row-major order. It is a codeword if it vanishes at
    `(\alpha_1^{z_1}, \dots, \alpha_s^{z_s})` for each index `z` of the defining set.
    Two codes are equal if they have the same words.

    INPUT:

    - ``field`` -- a finite field, with `q` elements
    - ``orders`` -- the tuple `(r_1, \dots, r_s)`, each coprime to `q`; or an ``AbelianGroup`` or
      ``AdditiveAbelianGroup`` whose generators have these orders
    - ``zeros`` -- indices, or elements of that group; the defining set is the union of their
      `q`-orbits
    - ``roots`` -- the `\alpha_i`, of order `r_i` in an extension of ``field``; by default
      the powers `g^{(|L| - 1) / r_i}` of the Conway generator `g` of the splitting field `L`
    - ``embedding`` -- a map from ``field`` into the field of the roots; see :meth:`embedding`

    With one variable, the orders and each index may be a plain integer.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), (5, 15), [(0,1), (1,1), (2,1), (3,1), (4,1), (2,3)]); C
        [75, 51] Abelian Code over GF(2) of orders (5, 15)
        sage: c = C.random_element()
        sage: r = channels.StaticErrorRateChannel(C.ambient_space(), 2)(c)
        sage: r in C, C.decoder('BMS').decode_to_code(r) == c
        (False, True)
    """

    _title = "Abelian Code"

    def __init__(
        self,
        field: Field,
        orders: IndexLike,
        zeros: IndicesLike,
        roots: ElementsLike = None,
        embedding: Morphism = None,
    ) -> None:
        self._set_zeros(zeros, lambda: Setting(field, orders, roots, embedding))

    @classmethod
    def _arguments(cls, setting: Setting, zeros: IndicesLike) -> tuple[object, ...]:
        return setting.field, setting.orders, zeros, setting.roots, setting.embedding.morphism

    @classmethod
    def from_nonzeros(
        cls, field: Field, orders: IndexLike, nonzeros: IndicesLike, roots: ElementsLike = None
    ) -> "AbelianCode":
        r"""
        Return the code whose defining set is the complement of the `q`-orbits of ``nonzeros``.

        INPUT:

        - ``field``, ``orders``, ``roots`` -- as for the class
        - ``nonzeros`` -- a list of indices

        OUTPUT: an :class:`AbelianCode`, whose dimension is the total size of these orbits

        EXAMPLES:

        The toric code spanned by some monomials has their negatives as nonzeros::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode.from_nonzeros(GF(7), (6, 6), [(0,0), (-1,0), (0,-1)])
            [36, 3] Abelian Code over GF(7) of orders (6, 6)
        """
        return cls._from_nonzeros(Setting(field, orders, roots), nonzeros)

    @classmethod
    def from_generators(
        cls, field: Field, orders: IndexLike, generators: WordsLike, roots: ElementsLike = None
    ) -> "AbelianCode":
        r"""
        Return the ideal that some polynomials or words generate.

        INPUT:

        - ``field``, ``orders``, ``roots`` -- as for the class
        - ``generators`` -- a list of words or polynomials, one polynomial, or an ideal. A
          polynomial may come from any ring over ``field`` with one variable for each order, and may
          have negative exponents

        OUTPUT: an :class:`AbelianCode`

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: R.<x, y> = GF(2)[]
            sage: AbelianCode.from_generators(GF(2), (3, 5), [(1 + x) * (1 + y)])
            [15, 8] Abelian Code over GF(2) of orders (3, 5)
        """
        return cls._from_generators(Setting(field, orders, roots), generators)

    @classmethod
    def from_linear_code(cls, code: AbstractLinearCode, orders: IndexLike = None) -> "AbelianCode":
        r"""
        Return a linear code as an abelian code. It must be invariant under the shifts.

        INPUT:

        - ``code`` -- any linear code of Sage
        - ``orders`` -- the shape in which a word is read, row by row; by default the length

        OUTPUT: an :class:`AbelianCode` with the same codewords

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode.from_linear_code(codes.GolayCode(GF(3), extended=False))
            [11, 6] Abelian Code over GF(3) of orders (11,)
            sage: AbelianCode.from_linear_code(codes.HammingCode(GF(2), 3))
            Traceback (most recent call last):
            ...
            ValueError: [7, 4] Hamming Code over GF(2) is not invariant under the shifts of the
            orders (7,); its positions may need to be permuted
        """
        if not isinstance(code, AbstractLinearCode):
            raise ValueError(f"code must be a linear code, not {quote(code)}")
        setting = Setting(code.base_field(), code.length() if orders is None else orders)
        if setting.group.size != code.length():
            raise ValueError(
                f"orders {setting.orders} must multiply to the length {code.length()} of the code"
            )
        zeros = common_zeros(setting, map(reader_for(setting).read, code.generator_matrix()))
        if zeros.dimension != code.dimension():
            raise ValueError(
                f"{code} is not invariant under the shifts of the orders {setting.orders}; "
                "its positions may need to be permuted"
            )
        return cls._with_zeros(zeros)

    @classmethod
    def from_cyclic_code(cls, code: CyclicCode) -> "AbelianCode":
        r"""
        Return Sage's ``CyclicCode`` or ``BCHCode`` as an abelian code in one variable.

        The result has the same primitive root and embedding, and therefore the same defining set.
        It encodes systematically, unlike Sage's encoders; ``BMSDecoder(code)`` returns Sage's
        messages.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode.from_cyclic_code(codes.BCHCode(GF(2), 15, 5))
            [15, 7] Abelian Code over GF(2) of orders (15,)
        """
        if not isinstance(code, CyclicCode):
            raise ValueError(f"code must be one of Sage's cyclic or BCH codes, not {quote(code)}")
        # This checks the limits before Sage looks for a root.
        setting = Setting(code.base_field(), code.length())
        # Sage fails to find a root over some fields that have a custom name or modulus.
        with suppress(TypeError):
            root, embedding = code.primitive_root(), embedding_of(code)
            setting = Setting(code.base_field(), code.length(), root, embedding)
        generator = reader_for(setting).read(code.generator_polynomial(), "the generator")
        return cls._with_zeros(common_zeros(setting, [generator]))
