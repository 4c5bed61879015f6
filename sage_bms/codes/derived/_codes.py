"""
Codes that are made from one of ours, and remember it.

Each is also an instance of the class that Sage has for it, with the same encoders and decoders.
"""

from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from sage.all import ZZ
from sage.coding.extended_code import ExtendedCode
from sage.coding.linear_code import LinearCode
from sage.coding.punctured_code import PuncturedCode

from ..._support.arguments import is_coordinate, iterate, quote, read_integer
from ..._support.types import Array, Matrix, Reduced, Vector, WordLike
from .._base import CodeWithCore
from .._fast import FastLinearCode
from .._registry import core_of
from .._words import MessageBasis
from ..varieties._code import AffineVarietyCode
from ..varieties._core import VarietyCore
from ._cores import ExtendedCore, PuncturedCore, ShortenedCore

#: Up to here Sage's decoder 'Syndrome' can fill its table. It then decodes every word, which a
#: program may rely on, so it stays the default of a code that Sage would make a plain one.
_FEW_SYNDROMES = 2**16


def _read_positions(positions: Any, length: int) -> Array:
    listed = [positions] if is_coordinate(positions) else iterate(positions, "L", "positions")
    removed = sorted({read_integer(p, "each position", minimum=0) for p in listed})
    if removed and removed[-1] >= length:
        raise ValueError(f"each position must be below the length {length}, not {removed[-1]}")
    if len(removed) == length:
        raise ValueError("the code must keep at least one position")
    return np.array(removed, dtype=np.int64)


class ShortenedCode(CodeWithCore, LinearCode):
    r"""
    The words of ``code`` that are zero at some ``positions``, without these positions.

    This is what ``code.shortened(positions)`` returns. It is a ``LinearCode`` of Sage, whose
    decoder ``'BMS'`` is a :class:`ShortenedDecoder`.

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
        self._original_code, self._removed = code, _read_positions(positions, int(code.length()))
        super().__init__(ShortenedCore(core_of(code), self._removed))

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


class OurPuncturedCode(CodeWithCore, PuncturedCode):
    _registered_encoders: ClassVar[dict[str, type]] = dict(PuncturedCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, type]] = dict(PuncturedCode._registered_decoders)

    def __init__(self, code: CodeWithCore, positions: Any) -> None:
        self._removed = _read_positions(positions, int(code.length()))
        self._original_code, self._positions = code, set(map(ZZ, self._removed.tolist()))
        super().__init__(
            PuncturedCore(core_of(code), self._removed), "PuncturedMatrix", "OriginalCode"
        )

    # Sage's way needs no matrix.
    random_element = PuncturedCode.random_element

    def encode(  # type: ignore[override]  # the arguments are those of Sage's class
        self,
        m: WordLike,
        original_encode: bool = False,
        encoder_name: str | None = None,
        **kwargs: object,
    ) -> Vector:
        """Return the codeword of a message, which with ``original_encode`` is the original's."""
        if not original_encode:
            return super().encode(m, encoder_name, **kwargs)
        original = self._original_code
        word = original.to_labels(original.encode(m, encoder_name, **kwargs))
        return self.to_vector(np.delete(word, self._removed))

    def __reduce__(self) -> Reduced:
        return self._saved_as(".punctured", self._original_code, tuple(self._removed.tolist()))


class OurExtendedCode(CodeWithCore, ExtendedCode):
    _registered_encoders: ClassVar[dict[str, type]] = dict(ExtendedCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, type]] = dict(ExtendedCode._registered_decoders)

    def __init__(self, code: CodeWithCore) -> None:
        self._original_code = code
        super().__init__(ExtendedCore(core_of(code)), "ExtendedMatrix", "OriginalDecoder")

    random_element = ExtendedCode.random_element

    def parity_check_matrix(self) -> Matrix:
        """Return that of the original code, below a row of ones."""
        return super(CodeWithCore, self).parity_check_matrix()

    @cached_property
    def _message_basis(self) -> MessageBasis | None:
        return self._original_code._message_basis

    def __reduce__(self) -> Reduced:
        return self._saved_as(".extended_code", self._original_code)


class MadeByMethod(CodeWithCore):
    """A code that is saved as its ``_call``: the name of a method, and all its arguments."""

    _call: tuple[Any, ...]

    def _keeps_decoder_of_sage(self) -> bool:
        core = self._core
        return bool(core.labels.count ** min(core.length - core.dimension, 64) <= _FEW_SYNDROMES)

    def __reduce__(self) -> Reduced:
        return self._saved_as("." + self._call[0], *self._call[1:])


class FastMadeByMethod(MadeByMethod, FastLinearCode):
    #: Whether the code encodes by the rows of its construction, and not systematically.
    _keeps_rows = False

    @cached_property
    def _message_basis(self) -> MessageBasis | None:
        rows = self._core.rows if self._keeps_rows else None
        is_basis = rows is not None and len(rows) == self._core.dimension
        return MessageBasis(self._core, rows) if rows is not None and is_basis else None

    def _restore_state(self, state: dict[str, Any]) -> None:
        self._keeps_rows = state.get("keeps_rows", False) and self._call[0] != "dual_code"
        super()._restore_state(state)

    def __reduce__(self) -> Reduced:
        return self._saved_as("." + self._call[0], *self._call[1:], keeps_rows=self._keeps_rows)


class _DualVarietyCode(MadeByMethod, AffineVarietyCode, LinearCode):
    _registered_encoders: ClassVar[dict[str, type]] = dict(LinearCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, type]] = dict(LinearCode._registered_decoders)


def dual_of(code: CodeWithCore) -> CodeWithCore:
    core = core_of(code).dual()
    dual: MadeByMethod
    if isinstance(core, VarietyCore):
        dual = _DualVarietyCode(core.field, core.points, core.checks)
    else:
        dual = FastMadeByMethod(core)
    dual._call = "dual_code", code
    return dual
