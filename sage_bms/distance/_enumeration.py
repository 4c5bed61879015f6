"""
Enumerating the codewords of a systematic code by the weight of their messages.

A nonzero symbol of a message is encoded as a *digit*: its position times q - 1, plus the logarithm
of its value. A message is an increasing sequence of digits. Its first few digits are its *head*,
and its last few its *tail*. The messages of one weight are split into tasks by their heads. A task
holds plain arrays and needs no Sage, so any worker can run it.
"""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from math import comb
from threading import Event
from typing import NamedTuple

import numpy as np

from .. import kernel
from .._support.parallel import Workers
from .._support.types import Array
from ..labels._arithmetic import Arithmetic
from ..labels._systematic import SystematicForm

#: A local task takes about 20 ms. A task for an executor is 16 times as long, to amortize sending
#: it.
_WORK_PER_TASK, _WORK_PER_SENT_TASK = 2**26, 2**30
#: A task that collects words is shorter, because all of its words may have to be stored.
_WORK_PER_COLLECTING_TASK = 2**23
#: An enumeration of this size takes less time than planning a distance search does.
_WORK_PER_QUICK_SCAN = 2**17
#: The lookup table of tails takes up to 4 MB. Most scans read only its end, which stays in the
#: cache.
_MAX_TAIL_LIMBS = 2**19
#: Filling one entry of that table costs as much as enumerating this many words.
_WORDS_PER_TAIL = 256
_SYMBOLS_PER_BATCH = 2**18


def count_messages(dimension: int, units: int, weight: int) -> int:
    return comb(dimension, weight) * units**weight


def limbs_per_word(checks: int, field_size: int) -> int:
    """
    Return how many 64-bit limbs hold the check symbols of a word. Each limb costs one unit of work.
    """
    return max(-(-checks // 64), 1) * (field_size - 1).bit_length()


def tail_length(shape: tuple[int, ...], field_size: int, weight: int, words: int) -> int:
    """
    Return the length of the tails to tabulate, for an enumeration of ``words`` messages that have
    ``weight`` digits.
    """
    (dimension, checks), length = shape, 0
    room = _MAX_TAIL_LIMBS // limbs_per_word(checks, field_size)
    while length < min(weight, dimension, kernel.compiled().LONGEST_TAIL):
        tails = count_messages(dimension, field_size - 1, length + 1)
        # Tails of one digit always pay, since a word without a tail costs as much as a table entry.
        if tails > (min(room, words // _WORDS_PER_TAIL) if length else 8 * room):
            break
        length += 1
    return length


def _extensions(
    heads: Array, dimension: int, units: int, left: int, batch: int
) -> Iterator[tuple[Array, Array]]:
    """Iterate over rows of ``heads`` with next digits that leave room for ``left - 1`` more."""
    last = heads[:, -1] // units if heads.shape[1] else np.full(len(heads), -1)
    first = (last + 1) * units
    counts = np.maximum((dimension - left + 1) * units - first, 0)
    ends = np.cumsum(counts)
    for start in range(0, int(ends[-1]), batch):
        numbers = np.arange(start, min(start + batch, int(ends[-1])))
        rows = np.searchsorted(ends, numbers, side="right")
        yield rows, first[rows] + numbers - (ends - counts)[rows]


def completions(
    field: Arithmetic, redundancy: Array, heads: Array, sums: Array, left: int
) -> Iterator[tuple[Array, Array]]:
    """
    Iterate over batches of messages with ``left`` digits after one of the ``heads``, in order.

    This is the enumeration in NumPy. Each message comes with the row of ``sums`` of its head, plus
    the check symbols of its further digits.
    """
    if not left:
        yield heads, sums
        return
    batch = _SYMBOLS_PER_BATCH // (redundancy.shape[1] + heads.shape[1] + 1) + 1
    for rows, digits in _extensions(heads, len(redundancy), field.units, left, batch):
        longer = np.column_stack([heads[rows], digits])
        added = field.add(sums[rows], _checks_of(field, redundancy, digits))
        yield from completions(field, redundancy, longer, added, left - 1)


def _checks_of(field: Arithmetic, redundancy: Array, digits: Array) -> Array:
    positions, logarithms = np.divmod(digits, field.units)
    return field.multiply(field.powers[logarithms, None], redundancy[positions])


def _sums_of(field: Arithmetic, matrix: Array, messages: Array) -> Array:
    """Return the products of a matrix with messages, which are rows of digits."""
    sums = np.zeros((len(messages), matrix.shape[1]), dtype=field.dtype)
    for digits in messages.T:
        sums = field.add(sums, _checks_of(field, matrix, digits))
    return sums


def words_of(form: SystematicForm, messages: Array) -> Array:
    """Return the codewords of some messages, which are rows of digits."""
    field, rows = form.arithmetic, np.arange(len(messages))[:, None]
    words = np.zeros((len(messages), form.length), dtype=field.dtype)
    if messages.size:
        words[:, form.checks] = _sums_of(field, form.redundancy, messages)
        positions, logarithms = np.divmod(messages, field.units)
        words[rows, form.information[positions]] = field.powers[logarithms]
    return words


class Task(NamedTuple):
    """
    A task: enumerate the ``words`` whose messages have this ``weight`` and start with one of the
    ``heads``.
    """

    field: Arithmetic
    redundancy: Array
    weight: int
    #: The number of words of that weight in all tasks together.
    all_words: int
    heads: Array
    words: int
    #: Find the lightest word up to this weight. If the task ``collects``, find all words of exactly
    #: this weight.
    limit: int
    collects: bool
    #: The logical syndromes of the generator rows. If this array has columns, only words with a
    #: nonzero logical syndrome count.
    syndromes: Array


def run_task(task: Task, cancel: Event | None = None) -> tuple[int, Array]:
    """Return the number of words enumerated, and the messages found as rows of digits."""
    field, shape = task.field, task.redundancy.shape
    with suppress(kernel.NoKernel):
        field.compiled()
        tail = tail_length(shape, field.size, task.weight - 1, task.all_words)
        enumerator = _enumerator(field, task.redundancy.astype(np.uint32).tobytes(), shape, tail)
        return task.words, enumerator.light_messages(
            task.heads, task.weight, task.limit, task.syndromes, task.collects, cancel
        )
    return task.words, _run_in_numpy(field, task)


@lru_cache(maxsize=2)
def _enumerator(
    field: Arithmetic, redundancy: bytes, shape: tuple[int, ...], tail: int
) -> "kernel.Enumerator":
    matrix = np.frombuffer(redundancy, np.uint32).reshape(shape)
    return kernel.compiled().Enumerator(field.compiled(), matrix, tail)


def _run_in_numpy(field: Arithmetic, task: Task) -> Array:
    sums, left = _sums_of(field, task.redundancy, task.heads), task.weight - task.heads.shape[1]
    found, limit = [np.zeros((0, task.weight), dtype=np.int64)], task.limit
    for messages, symbols in completions(field, task.redundancy, task.heads, sums, left):
        weights = task.weight + np.count_nonzero(symbols, axis=1)
        light = np.flatnonzero(weights == limit if task.collects else weights <= limit)
        if task.syndromes.size:
            light = light[_sums_of(field, task.syndromes, messages[light]).any(axis=1)]
        if task.collects:
            found.append(messages[light])
        elif len(light):
            best = light[weights[light].argmin()]
            found, limit = [messages[[best]]], int(weights[best]) - 1
    return np.vstack(found)


def _heads(dimension: int, units: int, weight: int, most: int) -> Iterator[tuple[Array, int]]:
    """
    Iterate over groups of heads that cover about ``most`` words each. A message starts with the
    value 1.
    """
    length = 1
    while count_messages(dimension - length, units, weight - length) > most:
        length += 1
    after = [count_messages(dimension - 1 - p, units, weight - length) for p in range(dimension)]
    words_after = np.array([min(count, most) for count in after])  # by the last position of a head

    def grown(heads: Array) -> Iterator[Array]:
        if heads.shape[1] == length:
            yield heads
            return
        for rows, digits in _extensions(heads, dimension, units, weight - heads.shape[1], 2**16):
            yield from grown(np.column_stack([heads[rows], digits]))

    for heads in grown(np.arange(dimension - weight + 1)[:, None] * units):
        words = words_after[heads[:, -1] // units]
        starts = np.flatnonzero(np.diff((np.cumsum(words) - words) // most, prepend=-1))
        totals = np.add.reduceat(words, starts).tolist()
        yield from zip(np.split(heads, starts[1:]), totals, strict=True)


def light_combination(form: SystematicForm, syndromes: Array, limit: int) -> Array | None:
    """Return a word of weight up to ``limit`` from a few rows, if a short enumeration finds one."""
    field, weight = form.arithmetic, 2
    limbs = limbs_per_word(len(form.checks), field.size)
    while field.has_tables and weight <= form.dimension:
        words = count_messages(form.dimension, field.units, weight) // field.units
        if max(words * limbs, field.units * form.redundancy.size) > _WORK_PER_QUICK_SCAN:
            break
        heads = np.arange(form.dimension - weight + 1)[:, None] * field.units
        task = Task(field, form.redundancy, weight, words, heads, words, limit, False, syndromes)
        if len(messages := run_task(task)[1]):
            return np.asarray(words_of(form, messages)[0])
        weight += 1
    return None


def work_per_task(workers: Workers, collects: bool = False) -> int:
    if collects:
        return _WORK_PER_COLLECTING_TASK
    return _WORK_PER_TASK if workers.executor is None else _WORK_PER_SENT_TASK


class Place(NamedTuple):
    """A point within one weight: the number of finished ``tasks``, and the ``work`` of each."""

    tasks: int
    work: int


def enumerate_words(
    workers: Workers,
    form: SystematicForm,
    weight: int,
    limit: Callable[[], int],
    collects: bool,
    syndromes: Array,
    start: Place,
) -> Generator[tuple[int, Array], None, None]:
    """
    Enumerate the messages of one ``weight``, up to a scalar, and iterate over the tasks' results.

    Each task gets the value that ``limit`` has when it is handed out.
    """
    field, (dimension, checks) = form.arithmetic, form.redundancy.shape
    most = max(start.work // limbs_per_word(checks, field.size), 1)
    all_words = count_messages(dimension, field.units, weight) // field.units
    shared = (field, form.redundancy, weight, all_words)
    groups = islice(_heads(dimension, field.units, weight, most), start.tasks, None)
    tasks = (Task(*shared, heads, words, limit(), collects, syndromes) for heads, words in groups)
    return workers.for_work(is_one_task=all_words <= most).map(run_task, tasks)
