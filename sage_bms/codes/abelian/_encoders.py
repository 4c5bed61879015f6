"""The encoders of an abelian code."""

from sage.coding.encoder import Encoder
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import read_flag
from ..._support.saving import saved_as
from ..._support.types import Matrix, Polynomial, Reduced, Ring, Vector, WordLike
from .._encoder import SystematicEncoder
from .._words import read_codeword
from ._core import AbelianCore


class AbelianCodeSystematicEncoder(SystematicEncoder):
    r"""
    The :class:`SystematicEncoder` of an abelian code. A long code needs no matrix for it.

    ALGORITHM:

    The message is placed on a footprint of the nonzeros, as in [Ima1977]_. The check symbols are
    computed by one polynomial division, or one recurrence, for each line of the defining set.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: E = AbelianCode(GF(2), 7, [1]).encoder(); E
        Systematic encoder for [7, 4] Abelian Code over GF(2) of orders (7,)
    """

    def __reduce__(self) -> Reduced:
        return saved_as("AbelianCodeSystematicEncoder", self.code(), self._systematic_positions)


class AbelianCodePolynomialEncoder(Encoder):
    r"""
    The encoder ``'Polynomial'``: it multiplies a ring element by the code's idempotent.

    Ring elements that differ by a multiple of 1 minus the idempotent have the same codeword.
    Exactly one of them is supported on the information set, and unencoding returns that one. In one
    variable, these messages are the polynomials of degree less than the dimension.

    Sage's ``CyclicCode`` multiplies by the generator polynomial instead. So the same codeword
    has another message there.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)])
        sage: X1, X2 = C.ambient_ring().gens()
        sage: E = C.encoder('Polynomial')
        sage: E.unencode(E.encode(X1 + X2^2))
        X1 + X2^2
    """

    def __init__(self, code: AbstractLinearCode) -> None:
        core = code._core
        if not isinstance(core, AbelianCore):
            raise ValueError(f"code must be an AbelianCode or a ConstacyclicCode, not {code}")
        self._core = core
        super().__init__(code)

    def message_space(self) -> Ring:
        r"""
        Return the ambient ring of the code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.encoder('Polynomial').message_space() is C.ambient_ring()
            True
        """
        return self.code().ambient_ring()

    def encode(self, word: Polynomial) -> Vector:
        r"""
        Return the product of a ring element or a polynomial with the idempotent, as a vector.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: X1 = C.ambient_ring().gen()
            sage: C.encode(X1 + 1, 'Polynomial') == C.to_vector((X1 + 1) * C.idempotent())
            True
        """
        labels = self._core.labels
        message = labels.elements(self._core.words.read_ring_element(word, "the message"))
        return labels.vector(labels.of(self._core.zeros.project(message)))

    def generator_matrix(self) -> Matrix:
        r"""
        Raise an error, since the messages of this encoder are ring elements and not vectors.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).generator_matrix('Polynomial')
            Traceback (most recent call last):
            ...
            ValueError: the 'Polynomial' encoder takes ring elements, so it has no generator
            matrix; ask the 'Systematic' encoder
        """
        raise ValueError(
            "the 'Polynomial' encoder takes ring elements, so it has no generator matrix; "
            "ask the 'Systematic' encoder"
        )

    def unencode(self, c: WordLike, nocheck: bool = False) -> Polynomial:
        r"""
        Return the message of a codeword.

        INPUT:

        - ``c`` -- a codeword; any other word raises an ``EncodingError``
        - ``nocheck`` -- whether to skip the test that ``c`` is a codeword

        OUTPUT: an element of the ambient ring, which is supported on the information set

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).unencode([1, 1, 1, 1, 1, 1, 1], 'Polynomial')
            X1^3 + X1^2 + 1
        """
        return self.unencode_nocheck(
            c if read_flag(nocheck, "nocheck") else read_codeword(self._core, c)
        )

    def unencode_nocheck(self, c: WordLike) -> Polynomial:
        r"""
        Return the message of a codeword, without checking that it is one.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.encoder('Polynomial').unencode_nocheck(C.idempotent())
            1
        """
        code = self.code()
        return code.to_polynomial(self._core.zeros.least_preimage(code.to_vector(c).list()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AbelianCodePolynomialEncoder):
            return False
        rings = {(core.orders, core.constants) for core in (self._core, other._core)}
        return len(rings) == 1 and self.code() == other.code()

    def __hash__(self) -> int:
        return hash(self.code())

    def __reduce__(self) -> Reduced:
        return saved_as("AbelianCodePolynomialEncoder", self.code())

    def _repr_(self) -> str:
        return f"Polynomial encoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{Polynomial encoder for }}{self.code()._latex_()}"
