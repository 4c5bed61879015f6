"""Decoding many words at once, chunk by chunk, so that the working memory stays bounded."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Event

import numpy as np
from numpy.typing import DTypeLike

from .._support.parallel import for_each_chunk, rows_per_chunk
from .._support.saving import SavedByFields
from .._support.types import Array
from ._searcher import Searcher

#: Each thread gets several chunks, to balance the load when some words take much longer than
#: others.
_CHUNKS_PER_THREAD = 8
#: A searcher that works on blocks of words gets chunks of at most this many symbols and blocks,
#: which amortize the cost of a call. A single block may have twice as many symbols.
_SYMBOLS_PER_LARGE_CHUNK, _BLOCKS_PER_CHUNK = 2**23, 32


@dataclass(frozen=True, eq=False, repr=False)
class DecodedWords(SavedByFields):
    r"""
    The result of ``decode_many``: three NumPy arrays, with a row for each word.

    - ``codewords`` -- the labels of the corrected words; a failed row is as it was received
    - ``failed`` -- ``True`` where there is no single nearest codeword within the radius
    - ``error_counts`` -- the number of symbols that were changed, so 0 in a failed row

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: D = AbelianCode(GF(2), 7, [0, 1]).decoder()
        sage: result = D.decode_many([[0, 0, 1, 0, 0, 0, 0], [1, 1, 0, 0, 0, 0, 0]]); result
        2 words: 1 decoded, 1 failed
        sage: result.error_counts.tolist()
        [1, 0]
    """

    codewords: Array
    failed: Array
    error_counts: Array

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DecodedWords) and all(
            map(np.array_equal, vars(self).values(), vars(other).values())
        )

    def __repr__(self) -> str:
        words, failed = len(self.failed), int(self.failed.sum())
        return f"{words} words: {words - failed} decoded, {failed} failed"


def decode_in_chunks(
    decode: Callable[[slice, Event | None], tuple[Array, Array]],
    codewords: Array,
    threads: int,
    words_at_once: int = 1,
) -> DecodedWords:
    """
    Call ``decode(rows, cancel)`` on consecutive slices of ``codewords``.

    Each call fills its rows, and returns which of them failed and how many symbols it changed.
    """
    count, length = codewords.shape
    result = DecodedWords(codewords, np.zeros(count, dtype=bool), np.zeros(count, dtype=np.int64))

    def decode_chunk(rows: slice, cancel: Event | None) -> None:
        result.failed[rows], result.error_counts[rows] = decode(rows, cancel)

    share = -(-count // threads)
    if words_at_once > 1:
        # Whole blocks matter more than the cache here, as long as each thread gets one.
        blocks = min(max(_SYMBOLS_PER_LARGE_CHUNK // length // words_at_once, 1), _BLOCKS_PER_CHUNK)
        size = min(words_at_once * blocks, 2 * _SYMBOLS_PER_LARGE_CHUNK // length, share)
    else:
        size = min(rows_per_chunk(length), share // _CHUNKS_PER_THREAD if threads > 1 else count)
    for_each_chunk(decode_chunk, count, max(size, 1), threads)
    return result


def decode_in_place(
    searcher: Searcher, words: Array, dtype: DTypeLike, threads: int, erased: Array | None = None
) -> DecodedWords:
    """Correct the rows of ``words``. The searcher takes labels of the type ``dtype``."""

    def decode(rows: slice, cancel: Event | None) -> tuple[Array, Array]:
        chunk = words[rows].astype(dtype, copy=False)
        masks = None if erased is None else erased[rows].astype(np.uint8, copy=False)
        outcome = searcher.correct_all(chunk, masks, cancel)
        if chunk.dtype != words.dtype:
            words[rows] = chunk
        return outcome

    return decode_in_chunks(
        decode, words, threads if searcher.is_compiled else 1, searcher.words_at_once
    )
