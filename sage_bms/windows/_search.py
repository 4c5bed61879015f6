"""
The search for the window with the largest designed distance.

The search always tries the axes as steps, with every offset and every choice of roots. On a cyclic
group it also tries every single step. It then tries other steps, within a fixed budget of work. It
uses neither a clock nor random numbers, so a code gets the same window on every machine. A tie goes
to the earlier window, so the axes are preferred.
"""

from collections.abc import Iterable
from itertools import islice, product
from math import prod

import numpy as np

from .._support.progress import in_progress
from .._support.types import Array, Index
from ..zeros._defining_set import DefiningSet
from ._candidates import EXHAUSTIVE_LENGTH, other_windows, step_bases
from ._prefixes import IndexRange, range_of_steps, whole_box
from ._race import WINDOWS_PER_BATCH, Race
from ._scores import DesignedDistance
from ._sieve import OffsetsBehindNonzeros, RunsOfZeros, has_few_zeros, sieve
from ._window import Window

#: The most windows with two steps that are tried; it exceeds 64^3. Each further step halves it.
_MAX_WINDOWS = 2**19
#: The most syndromes that are looked up for two steps in one order. Each further step quarters it.
_MAX_LOOKUPS = 2**25
#: The code's own roots are tried first, on one offset in each of these numbers, so that a good
#: window is known early.
_FIRST_SAMPLES = (256, 16, 1)
#: Up to this length the sieve is quick whatever the rate.
_SIEVED_LENGTH = 2**12


def best_window(
    zeros: DefiningSet, offset: Index | None, steps: tuple[Index, ...] | None, order: str | None
) -> Window:
    """Return the best window that has the given parts. An offset alone means the axes."""
    group = zeros.setting.group
    order_names = [order] if order else ["graded", "lex"]
    first = Window(offset or (0,) * group.variables, steps or group.axes(), order_names[0])
    if not zeros.size or not zeros.dimension or (offset and order):
        return first
    race = Race(DesignedDistance(zeros), first, best=1)
    if offset or steps:
        offsets = np.array([offset]) if offset else group.coordinates(np.flatnonzero(zeros.mask))
        same_steps = np.broadcast_to(first.steps, (len(offsets), *np.shape(first.steps)))
        for name in order_names:
            race.run(offsets, same_steps, range_of_steps(first.steps, name, group))
        return race.window

    for basis in step_bases(group):
        try_all_roots(race, zeros, basis, order_names if len(basis) > 1 else order_names[:1])
    candidates = other_windows(zeros, _MAX_WINDOWS)
    while not race.is_won and (windows := next(candidates, None)):
        _try_other_steps(race, *windows, group.size, order_names)
    return race.window


def try_all_roots(
    race: Race, zeros: DefiningSet, basis: tuple[Index, ...], order_names: list[str]
) -> None:
    """Try every offset, with every multiple by units of some independent steps."""
    group = zeros.setting.group
    sides = tuple(group.element_orders(basis).tolist())
    ranges = [whole_box(name, sides) for name in order_names]
    if basis == group.proper_axes() and _has_very_few_nonzeros(zeros):
        _try_behind_nonzeros(race, zeros, ranges)
        return
    multipliers = zeros.multipliers()
    own_steps = (next(multipliers) * basis)[None]
    for indices, sample in product(ranges, _FIRST_SAMPLES):
        _sieve_and_run(race, zeros, own_steps, indices, sample)
    other_steps = (multiplier * basis for multiplier in multipliers)
    if group.size > _SIEVED_LENGTH:
        _try_by_runs(race, zeros, other_steps, ranges)
        return
    while not race.is_won and (batch := list(islice(other_steps, WINDOWS_PER_BATCH // zeros.size))):
        for indices in ranges:
            _sieve_and_run(race, zeros, np.array(batch), indices)


def _sieve_and_run(
    race: Race, zeros: DefiningSet, steps: Array, indices: IndexRange, sample: int = 1
) -> None:
    choices, offsets = sieve(zeros, steps, indices, race.best, sample)
    race.run(offsets, steps[choices], indices)


def _try_by_runs(
    race: Race, zeros: DefiningSet, all_steps: Iterable[Array], ranges: list[IndexRange]
) -> None:
    """On a long code, score only the windows whose steps have long enough runs of zeros."""
    runs = [RunsOfZeros(zeros, indices, race.best) for indices in ranges]
    if race.is_won or all(run.cannot_improve for run in runs):
        return
    choices = list(all_steps)
    for indices, run in zip(ranges, runs, strict=True):
        waiting: list[tuple[Array, Array]] = []
        count = 0
        for steps in in_progress(choices, "window search"):
            # Rebuilding the filter costs a pass over the zeros, so wait for a much better window.
            if race.best > 1.25 * run.distance:
                run = RunsOfZeros(zeros, indices, race.best)
            offsets = run.offsets(list(map(tuple, steps.tolist())))
            if len(offsets) * race.best > zeros.setting.group.size and not has_few_zeros(zeros):
                _sieve_and_run(race, zeros, steps[None], indices)
            elif len(offsets):
                waiting.append((offsets, np.broadcast_to(steps, (len(offsets), *steps.shape))))
                count += len(offsets)
            if waiting and (count >= WINDOWS_PER_BATCH or steps is choices[-1]):
                all_offsets, their_steps = map(np.concatenate, zip(*waiting, strict=True))
                race.run(all_offsets, their_steps, indices)
                waiting, count = [], 0


def _has_very_few_nonzeros(zeros: DefiningSet) -> bool:
    """Return whether the offsets just behind the nonzeros are far fewer than all offsets."""
    group = zeros.setting.group
    behind = prod(min(zeros.dimension, order) for order in group.shape)
    return group.size > _SIEVED_LENGTH and 2 * behind <= group.size


def _try_behind_nonzeros(race: Race, zeros: DefiningSet, ranges: list[IndexRange]) -> None:
    axes = zeros.setting.group.proper_axes()
    finders = {indices.order: OffsetsBehindNonzeros(zeros, indices) for indices in ranges}
    for multiplier in in_progress(list(zeros.multipliers()), "window search"):
        for name, finder in finders.items():
            race.offer(*finder.best(multiplier, race.best), multiplier * axes, name)


def _try_other_steps(
    race: Race, offsets: Array, steps: Array, length: int, order_names: list[str]
) -> None:
    further_steps = steps.shape[1] - 2
    is_exhaustive = not further_steps and length <= EXHAUSTIVE_LENGTH
    lookups = np.inf if is_exhaustive else _MAX_LOOKUPS // 4**further_steps
    # Scoring nearly redundant steps can take millions of indices. This limit excludes no window
    # with two steps on a short code.
    longest_walk = EXHAUSTIVE_LENGTH * length
    for name in order_names:
        race.run_within(lookups, longest_walk, offsets, steps, name)
