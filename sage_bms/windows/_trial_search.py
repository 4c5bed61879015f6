"""
The search for the window that needs the fewest trials at a given radius.

This window often differs from the one with the largest designed distance. The search has a fixed
budget of work, so a code gets the same window on every machine.
"""

from functools import cached_property
from itertools import islice
from math import log

import numpy as np

from .._support.types import Array, Index
from ..zeros._defining_set import DefiningSet
from ._candidates import other_windows, step_bases
from ._prefixes import range_of_steps
from ._race import Race
from ._scores import FewTrials
from ._window import Window

#: A decoder may search several radii, so each gets a quarter of the default search.
_MAX_WINDOWS = 2**17
_MAX_LOOKUPS = 2**22
#: The most indices that are examined for one window. This suffices up to a radius of 180.
_LONGEST_WALK = 2**16

#: Offsets of shape (windows, variables), and steps of shape (windows, steps, variables).
_Windows = tuple[Array, Array]


class TrialSearch:
    """
    The candidate windows for trials on one defining set, in addition to the ``default`` window.
    """

    def __init__(self, zeros: DefiningSet, default: Window) -> None:
        self._zeros = zeros
        self._default = default
        self._group = zeros.setting.group

    def best(self, radius: int, max_runs: float) -> Window:
        """
        Return the window with the fewest runs, or the default window if that needs more than
        ``max_runs`` runs.
        """
        score, default = FewTrials(self._zeros, radius), self._default
        start, _ = score.of(default, range_of_steps(default.steps, default.order, self._group))
        affordable_size = int(log(max(max_runs, 1), self._zeros.setting.q))
        race = Race(score, default, max(start, score.perfect - affordable_size - 1))
        for offsets, steps in self._candidates:
            for name in ["graded", "lex"][: steps.shape[1]]:
                race.run_within(_MAX_LOOKUPS, _LONGEST_WALK, offsets, steps, name)
        return race.window

    @cached_property
    def _candidates(self) -> list[_Windows]:
        if not self._zeros.size or not self._group.proper_axes():
            return []
        bases = step_bases(self._group)
        return [*map(self._with_all_roots, bases), *other_windows(self._zeros, _MAX_WINDOWS)]

    def _with_all_roots(self, basis: tuple[Index, ...]) -> _Windows:
        """Pair the multiples of ``basis`` by units with the offsets that cost one trial at most."""
        zeros, sizes = self._zeros, self._zeros.setting.orbits.sizes
        offsets = self._group.coordinates(np.flatnonzero(zeros.mask | (sizes == 1)))[:_MAX_WINDOWS]
        multipliers = np.array(list(islice(zeros.multipliers(), _MAX_WINDOWS // len(offsets))))
        steps = multipliers[:, None] * basis
        return np.tile(offsets, (len(steps), 1)), np.repeat(steps, len(offsets), axis=0)
