"""The base class of the decoders for hard decisions, with or without erasures."""

from bisect import bisect_left
from contextlib import suppress
from functools import cached_property
from typing import Any, ClassVar, cast

import numpy as np
from sage.all import GF, ZZ, VectorSpace, cartesian_product
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import AbstractLinearCode
from sage.sets.cartesian_product import CartesianProduct
from sage.structure.element import Vector as SageVector

from .._support.arguments import is_integer, read_integer, read_radius
from .._support.polynomials import is_polynomial
from .._support.types import Array, Vector, WordLike, WordsLike
from ..codes._core import Core
from ..codes._derivation import Route
from ..labels._reader import WordReader, is_row
from ..sakata._engine import Stuck
from ._batch import DecodedWords, decode_in_place
from ._decoder import DecoderOnLabels
from ._derived import DerivedSearcher
from ._searcher import Searcher, Tie

_SEQUENCES = tuple, list, CartesianProduct.Element


def pairs_of(code: AbstractLinearCode) -> CartesianProduct:
    """Return Sage's space of the pairs of a word and its erasures."""
    return cartesian_product([code.ambient_space(), VectorSpace(GF(2), code.length())])


class HardDecoder(DecoderOnLabels[Searcher]):
    """
    A decoder that finds the codeword for which twice the errors plus the erasures are at most
    ``_reach``.

    The searcher of a subclass works on the ``_source``, which is the code itself or a code that it
    is derived from. This class carries the words along the ``_route`` to the source, and back.
    """

    #: The type is "dynamic", because whether a decoder always succeeds depends on its radius.
    _decoder_type: ClassVar[set[str]] = {"hard-decision", "bounded_distance", "dynamic"}
    _takes_erasures: ClassVar[bool] = False
    #: Whether the decoder fails on every word that has no codeword within its radius.
    _is_bounded: ClassVar[bool] = True
    _reach: int

    @classmethod
    def _is_source(cls, core: Core) -> bool:
        """Return whether the searcher works on this code itself."""
        return True

    @classmethod
    def _most_punctures(cls, source: Any) -> int:
        """Return how many positions of a source the searcher can treat as erased in every word."""
        return 0

    @classmethod
    def _supports(cls, core: Core) -> bool:
        if (found := core.route_to(cls._is_source)) is None:
            return False
        source, route = found
        return not route.erasures() or route.erasures() <= cls._most_punctures(source)

    @classmethod
    def _source_of(cls, core: Core) -> tuple[Any, Route]:
        return cast("tuple[Core, Route]", core.route_to(cls._is_source))

    def __init__(self, code: AbstractLinearCode) -> None:
        super().__init__(code)
        self._source, self._route = self._source_of(self._core)

    def _source_searcher(self, is_compiled: bool) -> Searcher:
        """Return the searcher for the source. The one in the kernel may raise ``NoKernel``."""
        raise NotImplementedError

    def _is_unambiguous_at_source(self) -> bool:
        """Return whether the searcher finds at most one codeword of the source for each word."""
        return True

    def _new_searcher(self, is_compiled: bool) -> Searcher:
        searcher = self._source_searcher(is_compiled)
        if not self._route.derivations:
            return searcher
        reach = self._reach if self._is_bounded else 2 * self._core.length
        return DerivedSearcher(self._route, searcher, reach, self._is_unambiguous_at_source())

    def _radius_with(self, erasures: int) -> int:
        """Return the errors that are corrected beside some erasures, or a negative number."""
        return (self._reach - erasures) // 2

    @property
    def _radius(self) -> int:
        return self._radius_with(0)

    def _read_radius(self, radius: int | None, largest: int, bound: str) -> int:
        """
        Read a radius that may not exceed the default ``largest``, which is half of a ``bound``.
        """
        radius = largest if radius is None else read_radius(radius, max(self._core.length, largest))
        if radius > largest:
            raise ValueError(
                f"radius must be at most {largest}, below half the {bound}, not {radius}; "
                f"best_decoder({radius}) may reach it by a search"
            )
        return radius

    def _is_unambiguous(self) -> bool:
        """Return whether it is proved that no word has two codewords within the radius."""
        return self._is_unambiguous_at_source() or self._core.searches.proves(self._reach + 1)

    def _instance_decoder_type(self) -> set[str]:
        promise = "always-succeed" if self._is_unambiguous() else "might-fail"
        return {promise if kind == "dynamic" else kind for kind in self._decoder_type}

    def _legend(self) -> str:
        return f"radius {self._radius}"

    def _guarantee(self) -> tuple[int, bool]:
        return self._radius, self._is_bounded and self._is_unambiguous()

    def decoding_radius(self, number_erasures: int = 0) -> int:
        r"""
        Return the radius: the decoder finds every codeword within this distance of a word.

        If twice the radius is below the minimum distance, then up to this many errors are always
        corrected.

        INPUT:

        - ``number_erasures`` -- for a decoder that takes erasures, their number. It must be below
          the designed distance

        OUTPUT: a nonnegative integer

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: HyperbolicCode(GF(16), (15, 15), 17).decoder().decoding_radius()
            8
            sage: D = HyperbolicCode(GF(8), (7, 7), 5).decoder('BMSErrorErasure')
            sage: [D.decoding_radius(erasures) for erasures in range(5)]
            [2, 1, 1, 0, 0]
        """
        if erasures := read_integer(number_erasures, "number_erasures", minimum=0):
            self._check_takes_erasures()
        if (radius := self._radius_with(erasures)) < 0:
            limit = bisect_left(range(erasures), True, key=lambda s: self._radius_with(s) < 0)
            raise ValueError(
                f"number_erasures must be below the designed distance {limit}, not {erasures}"
            )
        return ZZ(radius)

    def trials(self) -> int:
        r"""
        Return the largest number of attempts for one word, which is 1 for a decoder with no search.

        EXAMPLES::

            sage: from sage_bms import RecursiveDecoder
            sage: RecursiveDecoder(codes.ReedMullerCode(GF(2), 1, 4)).trials()
            1
        """
        return ZZ(1)

    def _check_takes_erasures(self) -> None:
        if not self._takes_erasures:
            raise ValueError(
                f"the {self._title} takes no erasures; use 'Erasure' for erasures alone, and "
                "'BMSErrorErasure' or 'Multistage' for errors with erasures"
            )

    @cached_property
    def _masks(self) -> WordReader:
        self._check_takes_erasures()
        return WordReader(GF(2), self._core.length, self._core.orders)

    def _is_pair(self, r: WordLike) -> bool:
        """Return whether ``r`` is a word with its erasures, and not a word of two rows."""
        if not (isinstance(r, _SEQUENCES) and len(r) == 2):
            return False
        if self._core.length == 2 or (self._core.orders or (0,))[0] == 2:
            with suppress(ValueError):
                self._words.read(r)
                return False
        return is_row(r[1]) or is_polynomial(r[1])

    def _failure(self, reason: Stuck, erasures: int) -> str:
        """Return the message of the ``DecodingError`` for a word with this many ``erasures``."""
        if isinstance(reason, Tie):
            return f"{reason}; decode_to_list returns all of them"
        if (radius := self._radius_with(erasures)) < 0:
            return (
                f"{erasures} erasures are too many for the designed distance {self._reach + 1}; "
                "the decoder 'Erasure' may fill them in if there are no errors"
            )
        place = f" outside its {erasures} erasure(s)" if erasures else ""
        may_go_further = not erasures and 2 * radius + 2 < self._core.searches.upper_bound()
        advice = "; the code's best_decoder() may correct more errors" if may_go_further else ""
        if self._source.factors and not self._route.erasures():
            advice = "; the decoder 'Iterative' may correct many more errors in a product code"
        return f"no codeword lies within distance {radius} of the word{place}: {reason}{advice}"

    def _corrected(self, received: Array, erased: Array | None = None) -> Array:
        codeword = received.copy()
        try:
            self._searcher.correct(codeword, erased)
        except Stuck as reason:
            erasures = 0 if erased is None else int(erased.sum())
            raise DecodingError(self._failure(reason, erasures)) from None
        return codeword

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

    def decode_to_code(self, r: WordLike) -> Vector:
        r"""
        Correct ``r``: return the nearest codeword within the radius.

        If there is none, or several are equally near, raise ``DecodingError``.

        INPUT:

        - ``r`` -- a word: a vector, a list or an array of labels; for an abelian code also a
          polynomial, or anything with the shape of the orders. A decoder for erasures also takes a
          pair: a word, and a binary word that is 1 at the erased positions. There the word may hold
          anything, such as ``None``

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0), (1, 1), (1, 2)]).decoder()
            sage: D.decode_to_code(matrix(GF(2), [[1, 0, 1], [0, 1, 0], [1, 0, 1]]))
            (1, 1, 1, 1, 1, 1, 1, 1, 1)

        Two erased symbols::

            sage: D = AbelianCode(GF(2), 7, [1]).decoder('BMSErrorErasure')
            sage: D.decode_to_code(([None, 0, None, 1, 1, 0, 0], [1, 0, 1, 0, 0, 0, 0]))
            (1, 0, 1, 1, 1, 0, 0)

        Two errors are too many for this code::

            sage: AbelianCode(GF(2), 7, [0, 1]).decoder().decode_to_code([1, 1, 0, 0, 0, 0, 0])
            Traceback (most recent call last):
            ...
            DecodingError: no codeword lies within distance 1 of the word: ...
        """
        erased = None
        if self._is_pair(r):
            r, erased = r[0], self._masks.read(r[1], "the erasure vector")
        received = self._words.read(r, ignored=erased)
        return self._as_vector(self._corrected(received, erased), received, r)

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
        found = self._searcher.codewords_near(received)
        near = [c for c in found if np.count_nonzero(c != received) <= self._radius]
        near.sort(key=lambda codeword: (np.count_nonzero(codeword != received), codeword.tolist()))
        return list(map(self._labels.vector, near))

    def decode_many(
        self, words: WordsLike, erasures: WordsLike = None, *, threads: int = 1
    ) -> DecodedWords:
        r"""
        Decode many words at once; one that fails does not stop the others.

        INPUT:

        - ``words`` -- an array of labels with a word in each row, as ``C.to_labels`` gives them;
          or any collection of words
        - ``erasures`` -- for a decoder that takes erasures, a mask of the same shape as ``words``
          that is true at the erased symbols. An erased entry that is no symbol is read as 0
        - ``threads`` -- the number of threads; only the kernel uses more than one

        OUTPUT: a :class:`DecodedWords`. Its ``codewords`` have the integer type of a NumPy input,
        if that type can represent every label. Its ``error_counts`` include the erased symbols that
        were changed.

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
        threads, masks = read_integer(threads, "threads", minimum=1), None
        if erasures is not None:
            if is_integer(erasures):
                raise ValueError(f"the second argument is the erasures; write threads={erasures}")
            masks = self._masks.read_many(erasures, "erasure vector", copy=False)
        rows = self._words.read_many(words, ignored=masks)
        if masks is not None and len(masks) != len(rows):
            raise ValueError(
                f"erasures must have a row for each of the {len(rows)} words, not {len(masks)}"
            )
        return decode_in_place(self._searcher, rows, self._labels.dtype, threads, masks)

    def error_vector(self, r: WordLike) -> Vector:
        r"""
        Return the error vector: ``r`` minus the codeword to which it is decoded.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(5), 4, [0, 1]).decoder().error_vector([1, 4, 1, 2])
            (0, 0, 0, 3)
        """
        word = self._words.read(r)
        return self._labels.vector(self._core.arithmetic.subtract(word, self._corrected(word)))
