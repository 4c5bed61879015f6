"""An abelian code as a linear code: all that it overrides in Sage's coding framework."""

from typing import Any

from sage.all import ZZ, cached_method
from sage.coding.abstract_code import AbstractCode
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import is_integer
from ..._support.types import Matrix, Vector
from ...zeros._defining_set import DefiningSet
from .._weights import LinearCodeWithWeights
from .._words import read_word
from ._encoders import AbelianCodeSystematicEncoder
from ._matrices import parity_check_matrix, systematic_generator_matrix


def _frozen(option: Any) -> Any:
    """Turn lists, vectors and arrays into tuples, so that an option can be a cache key."""
    if isinstance(option, str | dict) or not hasattr(option, "__len__"):
        return option
    return tuple(map(_frozen, option))


class CodeWithZeros(LinearCodeWithWeights):
    """The words that vanish on a defining set. Only the methods that return one form a matrix."""

    def __init__(self, zeros: DefiningSet) -> None:
        self._zeros = zeros
        self._setting = zeros.setting
        self._dimension = ZZ(zeros.dimension)
        self._decoders: dict[Any, Any] = {}
        length = ZZ(zeros.setting.group.size)
        super().__init__(zeros.setting.field, length, "Systematic", "BMS")
        # Sage's constructor has just registered its own encoder under this name.
        self._registered_encoders["Systematic"] = AbelianCodeSystematicEncoder

    def _zeros_of(self, other: "CodeWithZeros") -> DefiningSet:
        """Return the zeros, for our roots, of a code with the same field and orders."""
        if other._setting == self._setting:
            return other._zeros
        return DefiningSet.of_words(self._setting, [other._zeros.idempotent()])

    def __contains__(self, word: Any) -> bool:
        if is_integer(word):
            return word == 0
        try:
            vector = read_word(word, self._setting)
        except ValueError:
            return False
        return not any(self._zeros.syndromes(vector).values())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AbstractLinearCode) or _size(self) != _size(other):
            return False
        return self.base_field() == other.base_field() and _is_subcode(other, self)

    def __hash__(self) -> int:
        # Other roots, and even other orders, can give the same words.
        return hash(_size(self))

    def is_subcode(self, other: Any) -> bool:
        r"""
        Tell whether every codeword lies in the linear code ``other``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [0, 1]).is_subcode(AbelianCode(GF(2), 7, [1]))
            True
        """
        return _is_subcode(self, other)

    def _an_element_(self) -> Vector:
        encoder = self.encoder()
        return encoder.encode([int(i == 0) for i in range(self.dimension())])

    def __iter__(self) -> Any:
        return super().__iter__() if self.dimension() else iter([self.zero()])

    def __getitem__(self, i: int) -> Vector:
        return self.zero() if i == 0 else super().__getitem__(i)

    @cached_method
    def _generator_matrix(self) -> Matrix:
        generator = systematic_generator_matrix(self._zeros)
        generator.set_immutable()
        return generator

    @cached_method
    def parity_check_matrix(self) -> Matrix:
        r"""
        Return a matrix over the base field, with independent rows, whose kernel is the code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).parity_check_matrix()
            [1 0 0 1 0 1 1]
            [0 0 1 0 1 1 1]
            [0 1 0 1 1 1 0]
        """
        checks = parity_check_matrix(self._zeros)
        checks.set_immutable()
        return checks

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return a decoder, by default a :class:`BMSDecoder`. The other arguments are its options.

        Each decoder is built once.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)])
            sage: C.decoder() is C.decoder('BMS')
            True
            sage: C.decoder('BMS', offset=[1, 1], order='lex').window()
            Window(offset=(1, 1), steps=((1, 0), (0, 1)), order='lex')
        """
        name = self._default_decoder_name if decoder_name is None else decoder_name
        # The repr is a key that even a list has, and it tells 1 from 1.0.
        key = repr((name, _frozen(args), sorted((k, _frozen(v)) for k, v in kwargs.items())))
        if key not in self._decoders:
            self._decoders[key] = AbstractCode.decoder.f(self, name, *args, **kwargs)
        return self._decoders[key]

    def decode_to_message(
        self, word: Any, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Vector:
        r"""
        Correct ``word`` and return its message. The other arguments choose the :meth:`decoder`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.decode_to_message([0, 0, 1, 1, 1, 0, 0], 'BMS', order='lex')
            (1, 0, 1, 1)
        """
        return self.decoder(decoder_name, *args, **kwargs).decode_to_message(word)


def _size(code: AbstractLinearCode) -> tuple[int, int]:
    return code.length(), code.dimension()


def _is_subcode(small: AbstractLinearCode, large: AbstractLinearCode) -> bool:
    if small is large:
        return True
    if _share_shifts(small, large):
        return not (large._zeros.mask & ~large._zeros_of(small).mask).any()
    return all(word in large for word in small.generator_matrix())


def _share_shifts(first: AbstractLinearCode, second: AbstractLinearCode) -> bool:
    """Tell whether two codes are ideals of one ring, up to axes of order 1."""
    if not (isinstance(first, CodeWithZeros) and isinstance(second, CodeWithZeros)):
        return False
    ours, theirs = first._setting, second._setting
    return ours.field == theirs.field and ours.group.shape == theirs.group.shape
