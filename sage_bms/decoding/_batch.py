"""Many words at once, chunk by chunk, so that memory does not grow with their number."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from sage.all import VectorSpace
from sage.structure.element import Matrix

from .._support.arguments import is_integer, iterate
from .._support.labels import Labels
from .._support.parallel import bounded_map, collector_paused
from .._support.saving import SavedByFields
from .._support.types import Array
from ..codes._words import make_vector, read_word
from ..sakata._engine import Stuck
from ..windows._schedule import Schedule
from ..zeros._setting import Setting
from . import _sage_path
from ._kernel_path import KernelPath

#: A chunk fits the processor's cache and takes about a millisecond. Ctrl-C acts between chunks.
_WORK_PER_CHUNK = 2**17


@dataclass(frozen=True, eq=False, repr=False)
class DecodedWords(SavedByFields):
    r"""
    The result of :meth:`BMSDecoder.decode_many`: three NumPy arrays, with a row for each word.

    - ``codewords`` -- the labels of the corrected words; a failed row is as it was received
    - ``failed`` -- ``True`` where no codeword lies within the radius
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


def read_words(words: Any, setting: Setting, labels: Labels) -> Array:
    """Return the words as a new array of labels, of a type that holds every label."""
    length = setting.group.size
    if isinstance(words, np.ndarray):
        _check_array(words, length, labels.count)
        holds_labels = words.dtype.kind == "O" or _largest(words.dtype) >= labels.count - 1
        return np.array(words, dtype=words.dtype if holds_labels else labels.dtype, order="C")
    if isinstance(words, Matrix):
        if words.ncols() != length:
            raise ValueError(f"words must have {length} columns, not {words.ncols()}")
        rows = (words.row(i) for i in range(words.nrows()))
    else:
        rows = (row for row in iterate(words, "words", "words"))
    vectors = (read_word(row, setting, f"word {i}") for i, row in enumerate(rows))
    return np.fromiter(map(labels.of, vectors), dtype=(labels.dtype, (length,)))


def _largest(dtype: Any) -> int:
    return 1 if dtype.kind == "b" else int(np.iinfo(dtype).max)


def _check_array(words: Array, length: int, count: int) -> None:
    if words.ndim != 2 or words.shape[1] != length:
        raise ValueError(
            f"words must have the shape (number of words, {length}), not {words.shape}"
        )
    if words.dtype.kind not in "biu" and not (
        words.dtype == object and all(map(is_integer, words.flat))
    ):
        raise ValueError(f"words must be an array of integer labels, not one of {words.dtype}")
    if words.size:
        for label in (int(words.min()), int(words.max())):
            if not 0 <= label < count:
                raise ValueError(f"each symbol must be a label from 0 to {count - 1}, not {label}")


def _start(words: Array) -> DecodedWords:
    return DecodedWords(
        words, np.zeros(len(words), dtype=bool), np.zeros(len(words), dtype=np.int64)
    )


def decode_with_sage(words: Array, schedule: Schedule, labels: Labels) -> DecodedWords:
    """Correct the rows of ``words`` in place, one by one."""
    result = _start(words)
    space = VectorSpace(schedule.zeros.setting.field, words.shape[1])
    for i, row in enumerate(words):
        word = make_vector(space, enumerate(map(labels.element, row.tolist())))
        try:
            corrected = labels.of(_sage_path.correct(word, schedule))
        except Stuck:
            result.failed[i] = True
        else:
            result.error_counts[i] = np.count_nonzero(corrected != row)
            row[:] = corrected
    return result


def decode_with_kernel(words: Array, kernel: KernelPath, threads: int) -> DecodedWords:
    """Correct the rows of ``words`` in place, a chunk at a time."""
    result = _start(words)
    size = max(_WORK_PER_CHUNK // kernel.cost, 1)

    def decode_chunk(start: int) -> None:
        rows = slice(start, start + size)
        chunk = words[rows].astype(np.intc)
        result.failed[rows], result.error_counts[rows] = kernel.decode(chunk)
        words[rows] = chunk

    starts = range(0, len(words), size)
    if threads == 1:
        for start in starts:
            decode_chunk(start)
    else:
        with collector_paused(), ThreadPoolExecutor(threads) as pool:
            for _ in bounded_map(decode_chunk, starts, pool, ahead=4 * threads):
                pass
    return result
