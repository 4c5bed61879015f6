"""The base classes of our decoders, which connect them to Sage's framework."""

from contextlib import suppress
from functools import cached_property
from typing import Any, ClassVar, Generic, Protocol, TypeVar

import numpy as np
from sage.all import ZZ
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.linear_code import AbstractLinearCode
from sage.structure.element import Vector as SageVector

from .._support.arguments import quote, read_integer, read_radius
from .._support.collector import keep
from .._support.types import Array, Vector, WordLike, WordsLike
from ..codes._core import Core
from ..kernel import NoKernel
from ..sakata._engine import Stuck
from ._batch import DecodedWords, InputKind, decode_in_place
from ._searcher import Searcher, Tie


def read_backend(backend: Any) -> str | None:
    if backend not in (None, "kernel", "sage"):
        raise ValueError(f"backend must be 'kernel', 'sage' or None, not {quote(backend)}")
    return backend


def read_designed_radius(radius: int | None, largest: int, length: int, bound: str) -> int:
    """
    Read the ``radius`` of a decoder that corrects only up to half of a distance bound.

    The default and the maximum is ``largest``. An error message calls the bound by the name
    ``bound``.
    """
    radius = largest if radius is None else read_radius(radius, max(length, largest))
    if radius > largest:
        raise ValueError(
            f"radius must be at most {largest}, below half the {bound}, not {radius}; "
            f"best_decoder({radius}) may reach it by a search"
        )
    return radius


class _Backend(Protocol):
    @property
    def is_compiled(self) -> bool: ...


_Searcher = TypeVar("_Searcher", bound=_Backend)


class DecoderOnLabels(Decoder, Generic[_Searcher]):
    """
    A decoder for ``code``, which may be one of Sage's. It works on the ``core`` of that code.

    A subclass provides its ``_title``, ``_new_searcher``, and an ``_identity`` that
    distinguishes it from other decoders of the same code.
    """

    _title: str
    _input_kind = InputKind.SYMBOLS
    _treats_codewords_alike = True

    def __init__(
        self, code: AbstractLinearCode, core: Core, input_space: Any, backend: str | None
    ) -> None:
        super().__init__(code, input_space, code._default_encoder_name)
        self._core, self._words, self._labels = core, core.words, core.labels
        keep(self, core.field)
        # A saved decoder must also open without a kernel, so the choice 'kernel' is not stored.
        self._backend = "sage" if backend == "sage" else None
        if backend == "kernel":
            try:
                self._searcher = self._new_searcher(is_compiled=True)
            except NoKernel as reason:
                raise ValueError(f"backend='kernel' is not available: {reason}") from None

    def _new_searcher(self, is_compiled: bool) -> _Searcher:
        """Return the searcher in Python, or the one in the kernel, which may raise ``NoKernel``."""
        raise NotImplementedError

    def _identity(self) -> tuple[Any, ...]:
        raise NotImplementedError

    @cached_property
    def _searcher(self) -> _Searcher:
        with suppress(NoKernel):
            return self._new_searcher(is_compiled=self._backend is None)
        return self._new_searcher(is_compiled=False)

    def __eq__(self, other: object) -> bool:
        # Sage's own comparison of BCH codes ignores their zeros, so the cores are compared.
        return (
            isinstance(other, type(self))
            and self._identity() == other._identity()
            and self._core.is_same_code(other._core)
            and self._connected_encoder_name == other._connected_encoder_name
        )

    def __hash__(self) -> int:
        return hash(self._identity())

    def _repr_(self) -> str:
        return f"{self._title} for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._title} for }}{self.code()._latex_()}"

    def backend(self) -> str:
        r"""
        Return ``'kernel'`` if compiled code does the decoding, and ``'sage'`` otherwise.

        Both backends give the same results. The kernel is used if it was built, the field in which
        the decoder computes has at most `2^{20}` elements, and the radius is not very large.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 211), [(1, 1)])
            sage: C.splitting_field().degree(), C.decoder().backend()
            (210, 'sage')
        """
        return "kernel" if self._searcher.is_compiled else "sage"

    def decode_to_message(self, r: WordLike) -> Vector:
        r"""
        Return the message of the codeword that :meth:`decode_to_code` finds.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: r = C.encode([1, 0, 1, 1]); r[2] += 1
            sage: C.decoder().decode_to_message(r)
            (1, 0, 1, 1)
        """
        return self.code().unencode(self.decode_to_code(r), nocheck=True)

    def _as_vector(self, codeword: Array, received: Array, given: Any) -> Vector:
        """
        Return ``codeword`` as a new vector. The fastest way is to correct a copy of the ``given``
        vector.
        """
        if not isinstance(given, SageVector) or given.parent() is not self._words.space:
            return self._labels.vector(codeword)
        vector = given.__copy__()
        (changed,) = (codeword != received).nonzero()
        for position, label in zip(changed.tolist(), codeword[changed].tolist(), strict=True):
            vector[position] = self._labels.element(label)
        return vector


class NearestDecoder(DecoderOnLabels[Searcher]):
    """A decoder that finds the nearest codeword within its ``_radius``."""

    _radius: int
    #: The type is "dynamic", because whether a decoder always succeeds depends on its radius.
    _decoder_type: ClassVar[set[str]] = {"hard-decision", "bounded_distance", "dynamic"}

    def __init__(self, code: AbstractLinearCode, core: Core, backend: str | None) -> None:
        super().__init__(code, core, code.ambient_space(), backend)

    def _is_unambiguous(self) -> bool:
        """Return whether it is proved that no word has two codewords within the radius."""
        return self._core.searches.proves(2 * self._radius + 1)

    def _identity(self) -> tuple[Any, ...]:
        return (self._radius,)

    def _legend(self) -> str:
        return f"radius {self._radius}"

    def _guarantee(self) -> tuple[int, bool]:
        return int(self._radius), self._is_unambiguous()

    def _instance_decoder_type(self) -> set[str]:
        promise = "always-succeed" if self._is_unambiguous() else "might-fail"
        return {"hard-decision", "bounded_distance", promise}

    def decoding_radius(self) -> int:
        r"""
        Return the radius: the decoder finds every codeword within this distance of a word.

        If twice the radius is below the minimum distance, then up to this many errors are always
        corrected.

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: HyperbolicCode(GF(16), (15, 15), 17).decoder().decoding_radius()
            8
        """
        return ZZ(self._radius)

    def trials(self) -> int:
        r"""
        Return the largest number of attempts for one word, which is 1 for a decoder with no search.

        EXAMPLES::

            sage: from sage_bms import RecursiveDecoder
            sage: RecursiveDecoder(codes.ReedMullerCode(GF(2), 1, 4)).trials()
            1
        """
        return ZZ(1)

    def _advice(self) -> str:
        """Return a hint at a decoder that may go further, for the message of a failure."""
        may_go_further = 2 * self._radius + 2 < self._core.searches.upper_bound()
        return "; the code's best_decoder() may correct more errors" if may_go_further else ""

    def _nearest(self, received: Array) -> Array:
        codeword = received.copy()
        try:
            self._searcher.correct(codeword)
        except Tie as reason:
            raise DecodingError(f"{reason}; decode_to_list returns all of them") from None
        except Stuck as reason:
            raise DecodingError(
                f"no codeword lies within distance {self._radius} of the word: "
                f"{reason}{self._advice()}"
            ) from None
        return codeword

    def decode_to_code(self, r: WordLike) -> Vector:
        r"""
        Return the nearest codeword within the radius of ``r``.

        If there is none, or several are equally near, raise ``DecodingError``.

        INPUT:

        - ``r`` -- a word: a vector, a list or an array of labels; for an abelian code also a
          polynomial, or anything with the shape of the orders

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0), (1, 1), (1, 2)]).decoder()
            sage: D.decode_to_code(matrix(GF(2), [[1, 0, 1], [0, 1, 0], [1, 0, 1]]))
            (1, 1, 1, 1, 1, 1, 1, 1, 1)

        Two errors are too many for this code::

            sage: AbelianCode(GF(2), 7, [0, 1]).decoder().decode_to_code([1, 1, 0, 0, 0, 0, 0])
            Traceback (most recent call last):
            ...
            DecodingError: no codeword lies within distance 1 of the word: ...
        """
        received = self._words.read(r)
        return self._as_vector(self._nearest(received), received, r)

    def decode_to_list(self, r: WordLike) -> list[Vector]:
        r"""
        Return every codeword within the radius of ``r``, the nearest first. There may be none.

        EXAMPLES:

        With four errors in the Golay code, the sent word and four other codewords are at distance
        4, and one codeword is nearer::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 23, [1]).best_decoder(radius=4)
            sage: r = vector(GF(2), [1] * 4 + [0] * 19)
            sage: [(c - r).hamming_weight() for c in D.decode_to_list(r)]
            [3, 4, 4, 4, 4, 4]
        """
        received = self._words.read(r)
        near = self._searcher.codewords_near(received)
        near.sort(key=lambda codeword: (np.count_nonzero(codeword != received), codeword.tolist()))
        return list(map(self._labels.vector, near))

    def decode_many(self, words: WordsLike, threads: int = 1) -> DecodedWords:
        r"""
        Decode many words at once; one that fails does not stop the others.

        INPUT:

        - ``words`` -- an array of labels with a word in each row, as ``C.to_labels`` gives them;
          or any collection of words
        - ``threads`` -- the number of threads; only the kernel uses more than one

        OUTPUT: a :class:`DecodedWords`. Its ``codewords`` have the integer type of a NumPy input,
        if that type can represent every label.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_bms import HyperbolicCode
            sage: D = HyperbolicCode(GF(8), (7, 7), 5).decoder()
            sage: words = np.zeros((3, 49), dtype=np.uint8)
            sage: words[1, [4, 30]] = 7, 2
            sage: words[2, :5] = 1
            sage: result = D.decode_many(words)
            sage: result.failed.tolist(), result.error_counts.tolist()
            ([False, False, True], [0, 2, 0])
        """
        threads = read_integer(threads, "threads", minimum=1)
        rows = self._words.read_many(words)
        return decode_in_place(self._searcher, rows, self._labels.dtype, threads)

    def error_vector(self, r: WordLike) -> Vector:
        r"""
        Return the error vector: ``r`` minus the codeword to which it is decoded.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(5), 4, [0, 1]).decoder().error_vector([1, 4, 1, 2])
            (0, 0, 0, 3)
        """
        word = self._labels.vector(self._words.read(r))
        return word - self.decode_to_code(word)
