"""
A randomized search for a light codeword, on information sets that evolve.

A *round* puts the positions into some order, and takes the last information set in that order. It
then examines the rows of the systematic generator matrix and their sums in pairs [LB1988]_, so it
finds every word with at most two nonzero symbols on the information set. The order is random,
except that it starts with at least three quarters of the support of the current word. Those
positions stay outside the information set, so words that overlap the current word are likely to be
found. The lightest word of a round replaces the current word, unless it is heavier. After many
rounds without improvement, the search restarts.

``kernel/searches/evolution.h`` takes the same course over GF(2).

ALGORITHM:

Random information sets [LB1988]_, with orders that evolve, in the spirit of [WJH2026]_.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import ceil, comb, inf
from threading import Event
from typing import NamedTuple

import numpy as np

from ... import kernel
from ..._support import costs
from ..._support.parallel import Workers
from ..._support.types import Array
from ...labels._arithmetic import Arithmetic
from ...labels._symmetry import Symmetry
from ...labels._systematic import SystematicForm
from .._enumeration import limbs_per_word
from .._information_sets import work_of_elimination
from .._messages import Scan, work_of_weight
from .._subcode import syndromes_of_rows

#: The search restarts after this many rounds without a lighter word.
_PATIENCE = 60
#: Pairs of rows are skipped if they cost more than this, as they do over a large field.
_MAX_WORK_FOR_PAIRS = 2**27


class Task(NamedTuple):
    """A task: keep restarting until ``min_work`` is done, and stop in any case at ``max_work``."""

    field: Arithmetic
    information: Array
    redundancy: Array
    logical_syndromes: Array
    #: If given, only the words that are constant on its cycles are searched.
    automorphism: Array | None
    #: If given, the word from which the search starts.
    start: Array | None
    seed: int
    min_work: float
    max_work: float


def _message_weights(form: SystematicForm) -> range:
    has_pairs = form.arithmetic.size == 2 or work_of_weight(form, 2) <= _MAX_WORK_FOR_PAIRS
    return range(1, min(1 + has_pairs, form.dimension) + 1)


def work_of_round(form: SystematicForm) -> float:
    if form.arithmetic.size > 2:
        enumeration = sum(work_of_weight(form, weight) for weight in _message_weights(form))
        return work_of_elimination(form) + enumeration
    rows, checks = form.redundancy.shape
    exchanges = min(rows, checks) * rows * limbs_per_word(checks, 2)
    pairs = comb(rows, 2) * limbs_per_word(checks, 2)
    per_position = costs.PER_SHUFFLED_POSITION * form.length
    return per_position + costs.PER_EXCHANGED_LIMB * exchanges + costs.PER_PAIRED_LIMB * pairs


def run_task(task: Task, cancel: Event | None = None) -> tuple[float, Array | None]:
    """Return the work that was done, and the lightest word that was met."""
    form = SystematicForm(task.field, task.information, task.redundancy)
    syndromes, cycles = task.logical_syndromes, np.arange(form.length)
    if task.automorphism is not None:
        cycles = Symmetry(form.length, [task.automorphism]).orbits
        form, syndromes = _fixed_code(form, syndromes, cycles)
    if not form.dimension or (syndromes.size and not syndromes_of_rows(form, syndromes).any()):
        return 0, None
    per_round = work_of_round(form)
    least, most = (max(ceil(work / per_round), 1) for work in (task.min_work, task.max_work))
    start = np.zeros(form.length, dtype=task.field.dtype) if task.start is None else task.start
    rounds, word = evolve(form, syndromes, start, task.seed, least, most, cancel)
    return rounds * per_round, word[cycles] if word.any() else None


def _fixed_code(
    form: SystematicForm, logical_syndromes: Array, cycles: Array
) -> tuple[SystematicForm, Array]:
    """
    Return the subcode of the words that are constant on the ``cycles``, with one position for each
    cycle, and its logical syndromes.
    """
    field, checks = form.arithmetic, len(form.checks)
    columns = np.hstack([form.dual().generator().T, logical_syndromes])  # a row for each position
    sums = np.zeros((cycles.max() + 1, columns.shape[1]), dtype=field.dtype)
    left = np.arange(form.length)
    while len(left):  # one position of each cycle at a time
        numbers, first = np.unique(cycles[left], return_index=True)
        sums[numbers] = field.add(sums[numbers], columns[left[first]])
        left = np.delete(left, first)
    return SystematicForm.checked_by(field, sums[:, :checks].T), sums[:, checks:]


def evolve(
    form: SystematicForm,
    syndromes: Array,
    start: Array,
    seed: int,
    least: int,
    most: int,
    cancel: Event | None,
) -> tuple[int, Array]:
    """Return the number of rounds, from ``least`` to ``most``, and the first lightest word met."""
    with suppress(kernel.NoKernel):
        if form.arithmetic.size == 2:
            code = form.information, form.redundancy, syndromes_of_rows(form, syndromes), start
            return kernel.compiled().evolve_sets(*code, seed, least, most, _PATIENCE, cancel)
    draws, order = _random_numbers(seed), list(range(form.length))
    best, best_weight = np.zeros_like(start), inf
    current, weight = start, int(np.count_nonzero(start)) or inf
    rounds = idle = 0
    while rounds < most and (rounds < least or idle < _PATIENCE):
        if cancel is not None and cancel.is_set():
            raise InterruptedError("the call was cancelled")
        if idle == _PATIENCE:
            current, weight = np.zeros_like(current), inf
        form = form.preferring(_next_order(order, current, draws)[::-1])
        earlier, limit, rounds = weight, weight, rounds + 1
        for message_weight in _message_weights(form):
            scan = Scan(form, syndromes, message_weight, int(min(limit, form.length)))
            for batch in scan.run(Workers()):
                for word in batch.words:
                    current, weight = word, int(np.count_nonzero(word))
                    limit = weight - 1
        idle = 0 if weight < earlier else idle + 1
        if limit < weight < best_weight:  # the round has met a word
            best, best_weight = current, weight
    return rounds, best


def _next_order(order: list[int], word: Array, draws: Iterator[int]) -> Array:
    """
    Shuffle ``order`` in place, and return it with three quarters or more of the support put first.
    """
    for i in range(1, len(order)):
        j = next(draws) * (i + 1) >> 32
        order[i], order[j] = order[j], order[i]
    positions = np.array(order)
    places = np.flatnonzero(word[positions])
    first = places[: len(places) - (next(draws) * (len(places) // 4 + 1) >> 32)]
    return np.append(positions[first], np.delete(positions, first))


def _random_numbers(seed: int) -> Iterator[int]:
    """Iterate over numbers of 32 bits, by the generator SplitMix64, which the kernel has too."""
    while True:
        seed = mixed = (seed + 0x9E3779B97F4A7C15) % 2**64
        mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB % 2**64
        yield mixed >> 32
