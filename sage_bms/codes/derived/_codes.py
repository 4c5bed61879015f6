"""
The public classes of derived codes, which keep a reference to their original code.

The punctured and the extended code are also subclasses of Sage's classes, whose encoders and
decoders accept nothing else.
"""

from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from sage.all import ZZ
from sage.coding.extended_code import ExtendedCode
from sage.coding.linear_code import LinearCode
from sage.coding.punctured_code import PuncturedCode

from ..._support.arguments import (
    quote,
    read_flag,
    read_positions,
)
from ..._support.types import Array, Matrix, Reduced, Vector, WordLike
from .._base import CodeWithCore
from .._core import Core, SpannedCore
from .._fast import FastLinearCode
from .._words import MessageBasis
from ..varieties._code import AffineVarietyCode
from ..varieties._core import VarietyCore
from ._cores import ExtendedCore, PuncturedCore, ShortenedCore


def _read_removed(positions: Any, length: int) -> Array:
    if len(removed := read_positions(positions, length)) == length:
        raise ValueError("the code must keep at least one position")
    return removed


class ShortenedCode(CodeWithCore):
    r"""
    The words of ``code`` that are zero at some ``positions``, without these positions.

    This is what ``code.shortened(positions)`` returns.

    EXAMPLES::

        sage: from sage_bms import AbelianCode, ShortenedCode
        sage: S = ShortenedCode(AbelianCode(GF(2), 23, [1]), range(4))
        sage: S, S.minimum_distance(), S.best_decoder().decoding_radius()
        ([19, 8] linear code over GF(2), 7, 3)
    """

    _registered_encoders: ClassVar[dict[str, type]] = dict(LinearCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, type]] = dict(LinearCode._registered_decoders)

    def __init__(self, code: CodeWithCore, positions: Any) -> None:
        if not isinstance(code, CodeWithCore):
            raise ValueError(f"code must be a code of sage_bms, not {quote(code)}")
        self._original_code, self._removed = code, _read_removed(positions, int(code.length()))
        super().__init__(ShortenedCore(code._core, self._removed))

    def original_code(self) -> CodeWithCore:
        r"""
        Return the code that was shortened.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).shortened([0]).original_code()
            [7, 4] Abelian Code over GF(2) of orders (7,)
        """
        return self._original_code

    def __reduce__(self) -> Reduced:
        return self._saved_as("ShortenedCode", self._original_code, tuple(self._removed.tolist()))


class FastPuncturedCode(CodeWithCore, PuncturedCode):
    _registered_encoders: ClassVar[dict[str, type]] = dict(PuncturedCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, type]] = dict(PuncturedCode._registered_decoders)

    def __init__(self, code: CodeWithCore, positions: Any) -> None:
        self._removed = _read_removed(positions, int(code.length()))
        self._original_code, self._positions = code, set(map(ZZ, self._removed.tolist()))
        core = PuncturedCore(code._core, self._removed)
        super().__init__(core, "PuncturedMatrix")

    _repr_, _latex_ = PuncturedCode._repr_, PuncturedCode._latex_

    def random_element(self, *args: Any, **kwds: object) -> Vector:
        """Return a punctured random word of the original code, which needs no matrix."""
        word = self._without_removed(self._original_code.random_element(*args, **kwds))
        word.set_immutable()
        return word

    def _without_removed(self, word: Vector) -> Vector:
        return self.to_vector(np.delete(self._original_code.to_labels(word), self._removed))

    def encode(  # type: ignore[override]  # the arguments are those of Sage's class
        self,
        m: WordLike,
        original_encode: bool = False,
        encoder_name: str | None = None,
        **kwargs: object,
    ) -> Vector:
        """
        Encode a message of this code, or with ``original_encode`` a message of the original code.
        """
        if not read_flag(original_encode, "original_encode"):
            return super().encode(m, encoder_name, **kwargs)
        return self._without_removed(self._original_code.encode(m, encoder_name, **kwargs))

    def structured_representation(self) -> "FastPuncturedCode":
        """Return this code, which already keeps the structure of its original."""
        return self

    def __reduce__(self) -> Reduced:
        return self._saved_as(".punctured", self._original_code, tuple(self._removed.tolist()))


class FastExtendedCode(CodeWithCore, ExtendedCode):
    _registered_encoders: ClassVar[dict[str, type]] = dict(ExtendedCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, type]] = dict(ExtendedCode._registered_decoders)

    def __init__(self, code: CodeWithCore) -> None:
        self._original_code = code
        super().__init__(ExtendedCore(code._core), "ExtendedMatrix")

    _repr_, _latex_ = ExtendedCode._repr_, ExtendedCode._latex_

    def parity_check_matrix(self) -> Matrix:
        """Return the parity-check matrix of the original code, below a row of ones."""
        return super(CodeWithCore, self).parity_check_matrix()

    @cached_property
    def _message_basis(self) -> MessageBasis | None:
        return self._original_code._message_basis

    def __reduce__(self) -> Reduced:
        return self._saved_as(".extended_code", self._original_code)


class ConstructedCode(FastLinearCode):
    r"""
    The result of a method such as ``dual_code`` or ``direct_sum``.

    It is saved as the ``call`` that made it: the name of the method, followed by its arguments.
    """

    def __init__(self, core: Core, *call: Any) -> None:
        super().__init__(core)
        self._call = call
        #: Whether the code encodes by the rows of its construction, as a saved code may.
        self._keeps_rows = False

    @cached_property
    def _message_basis(self) -> MessageBasis | None:
        core, method = self._core, self._call[0]
        if self._keeps_rows and method == "product_code":
            generators = (factor._generator_rows() for factor in self._call[1:])
            return MessageBasis(core, core.arithmetic.kronecker_product(*generators))
        if not self._keeps_rows or method == "dual_code" or not isinstance(core, SpannedCore):
            return None
        return MessageBasis(core, core.rows) if len(core.rows) == core.dimension else None

    def _restore_state(self, state: dict[str, Any]) -> None:
        self._keeps_rows = state.get("keeps_rows", self._keeps_rows)
        super()._restore_state(state)

    def __reduce__(self) -> Reduced:
        return self._saved_as("." + self._call[0], *self._call[1:], keeps_rows=self._keeps_rows)


def dual_of(code: CodeWithCore) -> CodeWithCore:
    core = code._core.dual()
    if isinstance(core, VarietyCore):
        return AffineVarietyCode(core.field, core.points, core.checks)
    return ConstructedCode(core, "dual_code", code)
