"""
The method of Brouwer and Zimmermann: enumerate messages by weight on several information sets.

``_information_sets.py`` gives the lower bound that follows, and its sources.
"""

from bisect import bisect_right
from collections.abc import Callable
from contextlib import closing
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from ..._support import costs
from ..._support.parallel import Workers
from ..._support.saving import fingerprint_of
from .._enumeration import Place
from .._information_sets import InformationSets, work_of_elimination
from .._messages import Scan, work_of_weight
from .._problem import Problem
from ._method import PAUSE, Finding, Findings, Goal, Method, Search, Step

#: The fraction of the expected work that may be spent on computing further information sets.
_SHARE_FOR_SETS = 1 / 4


class _Reached(NamedTuple):
    """All messages up to ``weight`` are done, and those of the next weight up to ``place``."""

    weight: int = 0
    place: Place | None = None


class BrouwerZimmermann(Method):
    def __init__(self, problem: Problem, new_search: Callable[[Problem], Search]) -> None:
        super().__init__(problem, new_search)
        #: The progress on each information set, by its number.
        self._reached: dict[int, _Reached] = {}
        #: Progress that was loaded, by the fingerprint of its information set. It is used only if
        #: the present plan has the same set.
        self._loaded: dict[str, _Reached] = {}
        self._works: dict[int, float] = {}
        self._spent = 0.0

    @cached_property
    def _sets(self) -> InformationSets:
        return InformationSets(self.problem.code.form, self.problem.symmetry.orbits)

    def next_step(self, goal: Goal) -> Step | None:
        """Return a step towards the highest bound that the work left can prove."""
        least, most = map(self._bound_for, (goal.bounds.lower + 1, goal.target))
        bounds = range(least, most + 1)
        if not bounds:
            return None
        work_to_advance = self._work_for(least)
        affordable = len(bounds)
        if self._work_for(most) > goal.work_left:
            affordable = bisect_right(bounds, goal.work_left, key=self._work_for)
        if not affordable:
            return self._further_set(goal.work_left, work_to_advance)
        weights = self._plan(bounds[affordable - 1])
        # Enumerate light messages on every set first, since the words that they yield lower the
        # target.
        behind = [(self._weight_of(n), n) for n, w in enumerate(weights) if self._weight_of(n) < w]
        reached, number = min(behind, default=(0, None))
        work = 0 if number is None else self._work_of(reached + 1)
        step = Step(work, partial(self._enumerate, number, goal), work_to_advance)
        return self._further_set(work, work_to_advance) or step

    def _further_set(self, work_to_come: float, work_to_advance: float) -> Step | None:
        sets, work = self._sets, work_of_elimination(self.problem.code.form)
        allowed = (self._spent + work_to_come) * _SHARE_FOR_SETS
        if not sets.can_grow() or len(sets.forms) * work > allowed:
            return None

        def findings(workers: Workers) -> Findings:
            sets.grow()
            yield Finding(work)

        return Step(work, findings, work_to_advance)

    def _enumerate(self, number: int | None, goal: Goal, workers: Workers) -> Findings:
        """
        Enumerate the next weight on the set with this ``number``, if any, and yield the resulting
        bound.
        """
        sets, lightest = self._sets, goal.bounds.word_weight
        if number is not None:
            wanted, (done, start) = self.problem.wanted, self._progress_on(number)
            limit = wanted.weight if wanted else int(min(lightest - 1, self.problem.code.length))
            form, syndromes = sets.forms[number], self.problem.logical_syndromes
            scan = Scan(form, syndromes, done + 1, limit, bool(wanted), self._are_minimal)
            with closing(scan.run(workers, start)) as batches:
                for work, words, place in batches:
                    if wanted or not len(words):
                        yield Finding(work, collected=words)
                    else:
                        yield Finding(work, words[0])
                        lightest = int(np.count_nonzero(words))
                    if place is not None:
                        self._reached[number] = _Reached(done, place)
                        yield PAUSE
            self._reached[number] = _Reached(done + 1)
            self._spent += self._work_of(done + 1)
        # The bound of the sets holds for the words that have not been enumerated.
        unseen = sets.bound([self._weight_of(n) for n in range(len(sets.forms))])
        yield Finding(lower=int(min(unseen, lightest)))

    @property
    def _are_minimal(self) -> bool:
        return self.problem.wanted is None or self.problem.wanted.are_minimal

    def _fingerprint(self, number: int) -> str:
        form = self._sets.forms[number]
        return fingerprint_of([form.information, form.redundancy, form.arithmetic.size])

    def _progress_on(self, number: int) -> _Reached:
        if number not in self._reached:
            loaded = self._loaded.get(self._fingerprint(number)) if self._loaded else None
            self._reached[number] = loaded or _Reached()
        return self._reached[number]

    def _weight_of(self, number: int) -> int:
        return self._progress_on(number).weight

    def saved(self) -> Any:
        own = {self._fingerprint(n): r for n, r in self._reached.copy().items() if any(r)}
        sets = tuple((key, w, p and tuple(p)) for key, (w, p) in (self._loaded | own).items())
        return (float(self._spent), sets) if sets else None

    def load(self, progress: Any) -> None:
        self._spent, sets = progress
        self._loaded = {key: _Reached(w, place and Place(*place)) for key, w, place in sets}

    def _bound_for(self, weight: int) -> int:
        """Return the least bound that the congruence rounds up to ``weight`` or more."""
        while weight > 1 and self.problem.congruence.round_up(weight - 1) > weight - 1:
            weight -= 1
        return weight

    def _plan(self, bound: int) -> list[int]:
        return self._sets.plan(bound, self._work_of_plan)

    def _work_for(self, bound: int) -> float:
        return self._work_of_plan(self._plan(bound))

    def _work_of(self, weight: int) -> float:
        if weight not in self._works:
            self._works[weight] = work_of_weight(self.problem.code.form, weight, self._are_minimal)
        return self._works[weight]

    def _work_of_plan(self, weights: list[int]) -> float:
        total = 0.0
        for number, last in enumerate(weights):
            for weight in range(self._weight_of(number) + 1, last + 1):
                if (total := total + self._work_of(weight)) >= costs.HOPELESS_WORK:
                    # Among plans that can never finish, prefer the one with lighter messages.
                    return costs.HOPELESS_WORK * max(weights)
        return total
