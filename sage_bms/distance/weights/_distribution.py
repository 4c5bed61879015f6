"""The number of codewords of each weight."""

from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice, product
from threading import Event
from typing import NamedTuple

import numpy as np

from ... import kernel
from ..._support import costs
from ..._support.parallel import Workers
from ..._support.progress import Progress, in_progress
from ..._support.types import Array
from ...labels._arithmetic import Arithmetic
from ...labels._labels import Labels
from ...labels._symmetry import Symmetry
from ...labels._systematic import SystematicForm
from .._enumeration import limbs_per_word, work_per_task
from .._problem import Code
from ._cosets import Cosets, orbits_of_cosets, span

#: The inner loop compares a word with a table of up to this many limbs, which stays in the cache.
_MAX_TABLE_LIMBS = 2**14
#: The most symbols in an array of words that a task builds.
_MAX_SYMBOLS = 2**22


def work_of_distribution(code: SystematicForm) -> float:
    """Return the work of :class:`Weights` if the code has no useful automorphism."""
    field, dimension = code.arithmetic, min(code.dimension, len(code.checks))
    words = field.size ** min(dimension, 128) // field.units
    limbs = min(words * limbs_per_word(code.length, field.size), costs.HOPELESS_WORK)
    return costs.PER_ENUMERATION * dimension + costs.PER_COUNTED_LIMB * limbs


class Weights:
    """
    The numbers of words of each weight in a ``code``. Only those of the code or of its dual are
    stored, whichever is smaller, since the numbers of a long code of high rate can fill gigabytes.
    """

    def __init__(self, code: Code, workers: Workers) -> None:
        form, labels, field = code.form, code.words.labels, code.form.arithmetic
        symmetry = code.symmetry.with_frobenius(form) if field.has_tables else code.symmetry
        self._q, self._is_dual = field.size, 2 * form.dimension > form.length
        if self._is_dual:
            form, symmetry = form.dual(), symmetry.with_multipliers(field.inverse)
        self._counts = _count_weights(labels, form, symmetry, workers)

    def __iter__(self) -> Iterator[int]:
        return weights_of_dual(self._counts, self._q) if self._is_dual else iter(self._counts)

    def __getitem__(self, weight: int) -> int:
        return next(islice(self, weight, None))


def _count_weights(
    labels: Labels, code: SystematicForm, symmetry: Symmetry, workers: Workers
) -> list[int]:
    """Return the weight distribution, by enumerating one coset from each orbit."""
    field, rows = code.arithmetic, code.generator()
    if code.dimension > 1 and not field.has_tables:
        raise ValueError(
            "the words of a code are enumerated only over fields of up to 2^20 elements"
        )
    pairs = zip(symmetry.generators, symmetry.multipliers, strict=True)
    actions = [field.monomial_map(rows, *pair)[:, code.information] for pair in pairs]
    # If a binary code contains the all-one word, then work modulo that word: it has the all-one
    # message, and adding it turns the weight w into n - w.
    is_reflected = field.size == 2 and bool((rows.sum(axis=0) % 2).all())
    if is_reflected:
        rows, actions = rows[1:], [action[1:, 1:] ^ action[1:, :1] for action in actions]
    counts = np.zeros(code.length + 1, dtype=object)
    counts[0], limbs = 1, limbs_per_word(code.length, field.size)
    with Progress("weights", field.size ** len(rows) - 1, "word") as progress:
        # The table of a long code holds few words, so NumPy builds most words, symbol by symbol.
        work_per_word = limbs + code.length * limbs // _MAX_TABLE_LIMBS
        for cosets in orbits_of_cosets(labels, rows, actions, work_per_word):
            work = len(cosets.offsets) * field.size ** len(cosets.rows) * limbs
            # A sent task costs more than the smallest cosets do, so those are counted here.
            chosen = workers if work >= work_per_task(Workers()) // 64 else Workers()
            chosen = chosen.for_work(is_one_task=work <= work_per_task(chosen))
            with closing(chosen.map(_run_task, _tasks(field, cosets, chosen))) as results:
                for result in results:
                    counts += result.astype(object) * cosets.multiplicity
                    progress.step(int(result.sum()) * cosets.multiplicity)
    return list(counts + counts[::-1] if is_reflected else counts)


class _Task(NamedTuple):
    """Count the weights in the cosets ``offsets[i] + span(outer) + span(inner)``."""

    field: Arithmetic
    offsets: Array
    outer: Array
    inner: Array


def _tasks(field: Arithmetic, cosets: Cosets, workers: Workers) -> Iterator[_Task]:
    length = cosets.rows.shape[1]
    limbs = limbs_per_word(length, field.size)

    def split(rows: Array, max_words: int) -> list[Array]:
        fitting = sum(field.size ** (i + 1) <= max_words for i in range(len(rows)))
        return np.split(rows, [fitting])

    table_size = max(_MAX_TABLE_LIMBS // limbs, min(field.size, 4 * _MAX_SYMBOLS // length))
    inner, rest = split(cosets.rows, table_size)
    heads = work_per_task(workers) // (field.size ** len(inner) * limbs)
    heads = max(min(heads, _MAX_SYMBOLS // length), 1)
    outer, rest = split(rest, heads)
    size = heads // field.size ** len(outer)
    messages = product(*(range(field.size) for _ in rest))
    while some := list(islice(messages, max(size // len(cosets.offsets), 1))):
        shifts = field.matrix_product(np.array(some, dtype=field.dtype), rest)
        for start in range(0, len(cosets.offsets), size):
            offsets = field.add(cosets.offsets[start : start + size, None], shifts)
            yield _Task(field, offsets.reshape(-1, length), outer, inner)


def _run_task(task: _Task, cancel: Event | None = None) -> Array:
    field, length = task.field, task.offsets.shape[1]
    heads = field.add(task.offsets[:, None], span(field, task.outer)).reshape(-1, length)
    # The table is closed under negation, so distances from its words are weights of sums.
    table = span(field, task.inner)
    if len(table) == 1:
        return np.bincount(np.count_nonzero(heads, axis=1), minlength=length + 1)
    with suppress(kernel.NoKernel):
        return kernel.compiled().count_distances(heads, table, field.units.bit_length(), cancel)
    counts = np.zeros(length + 1, dtype=np.int64)
    for head in heads:
        counts += np.bincount(np.count_nonzero(table != head, axis=1), minlength=length + 1)
    return counts


def weights_of_dual(weights: list[int], q: int) -> Iterator[int]:
    """Iterate over the numbers of words of the dual code, by the identity of MacWilliams."""
    n, size = len(weights) - 1, sum(weights)
    present = [(w, count) for w, count in enumerate(weights) if count]
    # The Krawtchouk polynomials K_(j-1) and K_j at each weight that is present.
    earlier, values = [0] * len(present), [1] * len(present)
    for j in in_progress(range(n + 1), "MacWilliams"):
        yield sum(count * value for (_, count), value in zip(present, values, strict=True)) // size
        following = [
            (((n - j) * (q - 1) + j - q * w) * value - (q - 1) * (n - j + 1) * before) // (j + 1)
            for (w, _), value, before in zip(present, values, earlier, strict=True)
        ]
        earlier, values = values, following
