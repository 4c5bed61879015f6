"""
The method of Brouwer and Zimmermann: enumerate messages by weight on several information sets.

``_information_sets.py`` gives the lower bound that follows, and its sources.
"""

from bisect import bisect_right
from functools import cached_property, partial

import numpy as np

from ..._support import costs
from ..._support.parallel import Workers
from .._information_sets import InformationSets, work_of_elimination
from .._messages import lightest_words, work_of_weight
from .._problem import Problem
from ._method import Finding, Findings, Goal, Method, Step

#: The fraction of the expected work that may be spent on computing further information sets.
_SHARE_FOR_SETS = 1 / 4


class BrouwerZimmermann(Method):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        #: For each information set, by number, the weight up to which its messages have been
        #: enumerated.
        self._reached: dict[int, int] = {}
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
            weight, form = self._weight_of(number) + 1, sets.forms[number]
            syndromes, limit = self.problem.logical_syndromes, lightest - 1
            for work, word in lightest_words(form, syndromes, weight, limit, workers):
                yield Finding(work, word)
                lightest = lightest if word is None else int(np.count_nonzero(word))
            self._reached[number] = weight
            self._spent += self._work_of(weight)
        # The bound of the sets holds for the words that have not been enumerated.
        unseen = sets.bound([self._weight_of(n) for n in range(len(sets.forms))])
        yield Finding(lower=int(min(unseen, lightest)))

    def _weight_of(self, number: int) -> int:
        return self._reached.get(number, 0)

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
            self._works[weight] = work_of_weight(self.problem.code.form, weight)
        return self._works[weight]

    def _work_of_plan(self, weights: list[int]) -> float:
        total = 0.0
        for number, last in enumerate(weights):
            for weight in range(self._weight_of(number) + 1, last + 1):
                if (total := total + self._work_of(weight)) >= costs.HOPELESS_WORK:
                    # Among plans that can never finish, prefer the one with lighter messages.
                    return costs.HOPELESS_WORK * max(weights)
        return total
