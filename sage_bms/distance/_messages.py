"""The light words whose messages have a given weight, by listing values or zero positions."""

from collections.abc import Generator
from contextlib import closing
from itertools import combinations, islice
from math import inf
from typing import NamedTuple

import numpy as np

from .._support import costs
from .._support.compat import has_nonzero
from .._support.parallel import Workers, rows_per_chunk
from .._support.types import Array
from ..labels._systematic import SystematicForm
from ._enumeration import (
    Place,
    count_messages,
    enumerate_words,
    limbs_per_word,
    words_of,
    work_per_task,
)
from ._subcode import syndromes_of_rows
from ._supports import words_by_zeros, work_by_zeros, work_per_symbol


def _work_of_tails(form: SystematicForm) -> float:
    """Return the work of tabulating all multiples of the rows, which every enumeration does."""
    units = form.arithmetic.units
    return costs.PER_TAIL_SYMBOL * units * form.redundancy.size if units > 1 else 0


def _work_by_values(form: SystematicForm, weight: int) -> float:
    field = form.arithmetic
    if not field.has_tables:
        return inf
    words = count_messages(form.dimension, field.units, weight) // field.units
    return _work_of_tails(form) + words * limbs_per_word(len(form.checks), field.size)


def work_of_weight(form: SystematicForm, weight: int, are_minimal: bool = True) -> float:
    by_zeros = work_by_zeros(form, weight) if are_minimal else inf
    return costs.PER_ENUMERATION + min(_work_by_values(form, weight), by_zeros, costs.HOPELESS_WORK)


class Batch(NamedTuple):
    """The ``words`` that some ``work`` has found, and the ``place`` to resume from, if any."""

    work: float
    words: Array
    place: Place | None = None


class Scan(NamedTuple):
    """
    A pass through the codewords of a ``form`` whose messages have the given ``weight``.

    Each word that it yields is lighter than the previous one, and the first weighs at most
    ``limit``. If it ``collects``, it yields all words of weight ``limit``, up to scalars. If there
    are ``logical_syndromes``, only words with a nonzero logical syndrome count.
    """

    form: SystematicForm
    logical_syndromes: Array
    weight: int
    limit: int
    collects: bool = False
    #: Whether only words with minimal supports are wanted, as all lightest words are.
    are_minimal: bool = True

    def run(self, workers: Workers, start: Place | None = None) -> Generator[Batch, None, None]:
        form, weight = self.form, self.weight
        start = start or Place(0, work_per_task(workers, self.collects))
        if self.are_minimal and work_by_zeros(form, weight) < _work_by_values(form, weight):
            return self._by_zeros(start)
        if not form.arithmetic.has_tables:
            raise ValueError("over more than 2^20 symbols, only the lightest words can be listed")
        return self._by_values(workers, start)

    def _by_zeros(self, start: Place) -> Generator[Batch, None, None]:
        """Each support of a message is one task."""
        form, field, limit = self.form, self.form.arithmetic, self.limit
        nothing = form.generator(slice(0))
        yield Batch(costs.PER_ENUMERATION, nothing)
        supports = islice(combinations(range(form.dimension), self.weight), start.tasks, None)
        for done, support in enumerate(supports, start.tasks + 1):
            for words in words_by_zeros(form, list(support)):
                work = costs.PER_BATCH_OF_ZEROS + words.size * work_per_symbol(field)
                weights = np.count_nonzero(words, axis=1)
                least = limit if self.collects else 1
                words = words[(least <= weights) & (weights <= limit)]
                if self.logical_syndromes.size:
                    words = words[
                        has_nonzero(field.matrix_product(words, self.logical_syndromes), 1)
                    ]
                if len(words) and not self.collects:
                    words = words[np.count_nonzero(words, axis=1).argmin(keepdims=True)]
                    limit = int(np.count_nonzero(words)) - 1
                yield Batch(work, words)
            yield Batch(0, nothing, start._replace(tasks=done))

    def _by_values(self, workers: Workers, start: Place) -> Generator[Batch, None, None]:
        form, limit, size = self.form, self.limit, rows_per_chunk(self.form.length)
        overhead = costs.PER_ENUMERATION + _work_of_tails(form)
        limbs = limbs_per_word(len(form.checks), form.arithmetic.size)
        syndromes = syndromes_of_rows(form, self.logical_syndromes)
        results = enumerate_words(
            workers, form, self.weight, lambda: limit, self.collects, syndromes, start
        )
        with closing(results):
            for done, (count, messages) in enumerate(results, start.tasks + 1):
                for first in range(size, len(messages), size):
                    yield Batch(0, words_of(form, messages[first : first + size]))
                words = words_of(form, messages[:size])
                if len(words) and not self.collects:
                    # A task that was submitted earlier had a larger limit.
                    weight = int(np.count_nonzero(words))
                    words, limit = words[: weight <= limit], min(limit, weight - 1)
                yield Batch(overhead + count * limbs, words, start._replace(tasks=done))
                overhead = 0
