"""
The lightest words whose messages have a given weight, by listing either values or zero positions.
"""

from collections.abc import Generator
from contextlib import closing
from math import inf

import numpy as np

from .._support import costs
from .._support.parallel import Workers
from .._support.types import Array
from ..labels._systematic import SystematicForm
from ._enumeration import count_messages, enumerate_words, limbs_per_word, message_of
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


def work_of_weight(form: SystematicForm, weight: int) -> float:
    ways = _work_by_values(form, weight), work_by_zeros(form, weight)
    return costs.PER_ENUMERATION + min(*ways, costs.HOPELESS_WORK)


def lightest_words(
    form: SystematicForm, logical_syndromes: Array, weight: int, limit: float, workers: Workers
) -> Generator[tuple[float, Array | None], None, None]:
    """
    Iterate over pairs of an amount of work and the word that this work found, or ``None``.

    Each word is lighter than the previous one, and the first weighs at most ``limit``. If there are
    logical syndromes, only words with a nonzero logical syndrome are returned.
    """
    field, most = form.arithmetic, int(min(limit, form.length))
    yield costs.PER_ENUMERATION, None
    if work_by_zeros(form, weight) < _work_by_values(form, weight):
        for words in words_by_zeros(form, weight):
            weights = np.count_nonzero(words, axis=1)
            light = np.flatnonzero((weights > 0) & (weights <= most))
            if logical_syndromes.size:
                light = light[field.matrix_product(words[light], logical_syndromes).any(axis=1)]
            word = words[light[weights[light].argmin()]] if len(light) else None
            most = most if word is None else int(np.count_nonzero(word)) - 1
            yield costs.PER_BATCH_OF_ZEROS + words.size * work_per_symbol(field), word
        return
    yield _work_of_tails(form), None
    limbs = limbs_per_word(len(form.checks), field.size)
    syndromes = syndromes_of_rows(form, logical_syndromes) if logical_syndromes.size else None
    results = enumerate_words(workers, field, form.redundancy, weight, lambda: most, syndromes)
    with closing(results):
        for count, digits in results:
            word = (
                None if digits is None else form.word_of(message_of(field, digits, form.dimension))
            )
            # A task that was submitted earlier had a larger limit, so its word may be too heavy
            # now.
            word = word if word is not None and np.count_nonzero(word) <= most else None
            most = most if word is None else int(np.count_nonzero(word)) - 1
            yield count * limbs, word
