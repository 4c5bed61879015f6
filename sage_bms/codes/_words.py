"""Encoding and unencoding through a core, for one codeword and for batches in bounded memory."""

from functools import cached_property
from threading import Event

import numpy as np
from sage.coding.encoder import EncodingError

from .._support.arguments import is_integer
from .._support.parallel import for_each_chunk, rows_per_chunk
from .._support.types import Array, WordLike
from ..labels._reader import NotAWord
from ._core import Core


def is_codeword(core: Core, word: WordLike) -> bool:
    """Test membership. A word of the right shape whose symbols cannot be read raises an error."""
    try:
        return bool(core.are_codewords(core.words.read(word)[None])[0])
    except NotAWord:
        return bool(is_integer(word) and word == 0)


def read_codeword(core: Core, word: WordLike) -> Array:
    labels = core.words.read(word)
    if not core.are_codewords(labels[None])[0]:
        raise EncodingError("the word is not in the code; decode it first")
    return labels


class MessageBasis:
    """
    The change of basis between the messages of a ``generator`` matrix and the systematic ones.
    """

    def __init__(self, core: Core, generator: Array) -> None:
        self._field, self.matrix = core.arithmetic, generator[:, core.information_set]

    @cached_property
    def _inverse(self) -> Array:
        identity = np.eye(len(self.matrix), dtype=self.matrix.dtype)
        return self._field.echelon_form(np.hstack([self.matrix, identity]))[0][:, len(identity) :]

    def _times(self, rows: Array, matrix: Array) -> Array:
        products = np.empty_like(rows)

        def multiply_chunk(chunk: slice, cancel: Event | None) -> None:
            products[chunk] = self._field.matrix_product(rows[chunk].astype(matrix.dtype), matrix)

        for_each_chunk(multiply_chunk, len(rows), rows_per_chunk(len(matrix)), threads=1)
        return products

    def to_systematic(self, messages: Array) -> Array:
        return self._times(messages, self.matrix)

    def from_systematic(self, symbols: Array) -> Array:
        return self._times(symbols, self._inverse)


def encode_rows(core: Core, rows: Array, threads: int) -> Array:
    """Return the codewords with these ``rows`` on the information set, in the same type."""
    codewords, dtype = np.empty((len(rows), core.length), dtype=rows.dtype), core.labels.dtype

    def encode_chunk(chunk: slice, cancel: Event | None) -> None:
        if rows.dtype == dtype:
            core.encode_into(rows[chunk], codewords[chunk], cancel)
        else:
            codewords[chunk] = core.encode(rows[chunk].astype(dtype), cancel)

    threads = 1 if core.compiled_encoder is None else threads
    for_each_chunk(encode_chunk, len(rows), rows_per_chunk(core.length), threads)
    return codewords


def unencode_rows(core: Core, rows: Array) -> Array:
    """Check that all ``rows`` are codewords, and return their symbols on the information set."""

    def check_chunk(chunk: slice, cancel: Event | None) -> None:
        are_codewords = core.are_codewords(rows[chunk].astype(core.labels.dtype, copy=False))
        if not are_codewords.all():
            number = chunk.start + int(are_codewords.argmin())
            raise EncodingError(f"word {number} is not in the code; decode it first")

    for_each_chunk(check_chunk, len(rows), rows_per_chunk(core.length), threads=1)
    return rows.take(core.information_set, axis=1)
