"""The encoders of an abelian code."""

from typing import Any

from sage.coding.encoder import Encoder
from sage.coding.linear_code_no_metric import LinearCodeSystematicEncoder

from ..._support.saving import saved_as
from ..._support.types import Matrix, Polynomial, Ring, Vector
from .._words import make_vector, read_polynomial, read_vector, read_word


class AbelianCodeSystematicEncoder(LinearCodeSystematicEncoder):
    r"""
    The default encoder of an abelian code, ``'Systematic'``: the message is part of the codeword.

    On the default positions it works by interpolation and forms no matrix.

    INPUT:

    - ``code`` -- an :class:`AbelianCode`
    - ``systematic_positions`` -- where the message goes; by default the first information set

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: E = AbelianCode(GF(2), 7, [1]).encoder(); E
        Systematic encoder for [7, 4] Abelian Code over GF(2) of orders (7,)
    """

    def systematic_positions(self) -> tuple[int, ...]:
        r"""
        Return the positions of a codeword that hold its message.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(0, 1), (1, 1)]).encoder().systematic_positions()
            (0, 1, 2, 3, 6)
        """
        return self._systematic_positions or self.code()._zeros.information_set

    def generator_matrix(self) -> Matrix:
        r"""
        Return the generator matrix that is the identity on the systematic positions.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [0, 1]).encoder().generator_matrix()
            [1 0 0 1 0 1 1]
            [0 1 0 1 1 1 0]
            [0 0 1 0 1 1 1]
        """
        if self._systematic_positions:
            return super().generator_matrix()
        return self.code()._generator_matrix()

    def encode(self, word: Any) -> Vector:
        r"""
        Return the codeword of a message, which is a vector or a list.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).encoder().encode([1, 0, 1, 1])
            (1, 0, 1, 1, 1, 0, 0)
        """
        code = self.code()
        message = read_vector(word, code.base_field(), code.dimension(), "the message")
        if self._systematic_positions:
            return message * self.generator_matrix()
        return code._zeros.encode(message)

    def unencode_nocheck(self, c: Any) -> Vector:
        r"""
        Return the symbols of a word at the systematic positions.

        ``unencode`` does the same, once it has checked that the word is a codeword.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).encoder().unencode_nocheck([1, 0, 1, 1, 0, 0, 0])
            (1, 0, 1, 1)
        """
        symbols = read_word(c, self.code()._setting).list()
        message = (symbols[position] for position in self.systematic_positions())
        return make_vector(self.message_space(), enumerate(message))

    def __eq__(self, other: object) -> bool:
        return bool(super().__eq__(other))

    def __hash__(self) -> int:
        return hash(self.code())

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as("AbelianCodeSystematicEncoder", self.code(), self._systematic_positions)


class AbelianCodePolynomialEncoder(Encoder):
    r"""
    The encoder ``'Polynomial'``: it multiplies a ring element by the code's idempotent.

    Elements that differ by a multiple of 1 minus the idempotent have the same codeword.
    Just one of them has all its monomials in the information set, and unencoding returns
    that one. In one variable these are the polynomials of degree below the dimension.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)])
        sage: X1, X2 = C.ambient_ring().gens()
        sage: E = C.encoder('Polynomial')
        sage: E.unencode(E.encode(X1 + X2^2))
        X1 + X2^2
    """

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
        code = self.code()
        return code._zeros.project(read_polynomial(word, code._setting, "the message"))

    def unencode_nocheck(self, c: Any) -> Polynomial:
        r"""
        Return the message of a codeword, without checking that it is one.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.encoder('Polynomial').unencode_nocheck(C.idempotent())
            1
        """
        code = self.code()
        return code.to_polynomial(code._zeros.least_preimage(read_word(c, code._setting)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, AbelianCodePolynomialEncoder)
            and self.code().orders() == other.code().orders()
            and self.code() == other.code()
        )

    def __hash__(self) -> int:
        return hash(self.code())

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as("AbelianCodePolynomialEncoder", self.code())

    def _repr_(self) -> str:
        return f"Polynomial encoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{Polynomial encoder for }}{self.code()._latex_()}"
