"""The systematic encoder that all our codes share."""

from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.coding.linear_code_no_metric import LinearCodeSystematicEncoder

from .._support.arguments import quote, read_flag
from .._support.saving import saved_as
from .._support.types import Matrix, Reduced, Vector, WordLike
from ._core import Core
from ._words import read_codeword


class SystematicEncoder(LinearCodeSystematicEncoder):
    r"""
    The default encoder, ``'Systematic'``: the message is part of the codeword.

    INPUT:

    - ``code`` -- a code of this package
    - ``systematic_positions`` -- where the message goes; by default the first information set

    EXAMPLES::

        sage: from sage_bms import HermitianCode
        sage: E = HermitianCode(GF(4), 4).encoder()
        sage: E.systematic_positions(), E.encode([1, 0, 0, 0])
        ((0, 1, 2, 4), (1, 0, 0, 1, 0, 1, z2 + 1, z2))
    """

    def __init__(self, code: AbstractLinearCode, systematic_positions: Any = None) -> None:
        if not isinstance(getattr(code, "_core", None), Core):
            raise ValueError(
                f"code must be a code of sage_bms, such as FastLinearCode(code), not {quote(code)}"
            )
        self._core: Core = code._core
        super().__init__(code, systematic_positions)

    def systematic_positions(self) -> tuple[int, ...]:
        r"""
        Return the positions of a codeword that hold its message.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(0, 1), (1, 1)]).encoder().systematic_positions()
            (0, 1, 2, 3, 6)
        """
        return self._systematic_positions or tuple(self._core.information_set.tolist())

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
        return self._core.generator_matrix

    def encode(self, word: WordLike) -> Vector:
        r"""
        Return the codeword of a message, which is a vector, a list or an array.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).encoder().encode([1, 0, 1, 1])
            (1, 0, 1, 1, 1, 0, 0)
        """
        core = self._core
        message = core.messages.read(word, "the message")
        if self._systematic_positions:
            return core.labels.vector(message) * self.generator_matrix()
        return core.labels.vector(core.encode(message[None])[0])

    def unencode_nocheck(self, c: WordLike) -> Vector:
        r"""
        Return the symbols of a word at the systematic positions.

        ``unencode`` does the same, once it has checked that the word is a codeword.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).encoder().unencode_nocheck([1, 0, 1, 1, 0, 0, 0])
            (1, 0, 1, 1)
        """
        core = self._core
        chosen = self._systematic_positions
        positions = np.array(chosen, dtype=np.int64) if chosen else core.information_set
        return core.labels.vector(core.words.read(c)[positions])

    def unencode(self, c: WordLike, nocheck: bool = False) -> Vector:
        r"""
        Return the message of a codeword.

        INPUT:

        - ``c`` -- a codeword; any other word raises an ``EncodingError``
        - ``nocheck`` -- whether to skip the test that ``c`` is a codeword

        OUTPUT: a vector

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).encoder().unencode([1, 0, 1, 1, 1, 0, 0])
            (1, 0, 1, 1)
        """
        nocheck = read_flag(nocheck, "nocheck")
        return self.unencode_nocheck(c if nocheck else read_codeword(self._core, c))

    def __hash__(self) -> int:
        return hash(self.code())

    def __reduce__(self) -> Reduced:
        return saved_as("SystematicEncoder", self.code(), self._systematic_positions)
