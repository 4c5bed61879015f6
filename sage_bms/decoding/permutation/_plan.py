"""
Choosing information sets, weights and permutations that find every error pattern within a radius.
"""

from contextlib import suppress
from functools import cached_property, partial
from math import inf
from typing import NamedTuple

from ..._support import costs
from ..._support.limits import MAX_WORK_PER_WORD, TooLarge
from ...codes._core import Core
from ...distance._enumeration import count_messages, limbs_per_word
from ...distance._information_sets import (
    InformationSets,
    even_weights,
    max_sets,
    work_of_elimination,
)
from ...labels._symmetry import GroupEnumeration, Symmetry
from ...labels._systematic import SystematicForm

#: A larger weight is always too costly, and the count of its words would overflow a float.
_HEAVIEST_STAGE = 40
#: Stop searching for a plan once its cost is within this factor of the ideal cost.
_NEAR_PERFECT = 1.5
#: The budget for computing further information sets, which is about 2 seconds.
_PLANNING_WORK = 2**33


class Stage(NamedTuple):
    """
    The error patterns of one ``weight`` on the information set with this ``number``. The earlier
    stages have covered all errors that are lighter than ``unseen``.
    """

    number: int
    weight: int
    unseen: int


class PermutationPlan(NamedTuple):
    """
    Each of the ``forms`` is enumerated up to its weight, after each permutation of the ``group``.
    """

    sets: InformationSets
    weights: list[int]
    group: GroupEnumeration
    work: float

    @property
    def forms(self) -> list[SystematicForm]:
        return self.sets.forms[: len(self.weights)]

    def stages(self) -> list[Stage]:
        stages, reached = [], [-1] * len(self.weights)
        for weight in range(max(self.weights) + 1):
            for number in (n for n, last in enumerate(self.weights) if weight <= last):
                stages.append(Stage(number, weight, self.sets.bound(reached)))
                reached[number] = weight
        return stages

    def enumerated_words(self) -> int:
        form = self.forms[0]
        units = form.arithmetic.units
        words = (count_messages(form.dimension, units, stage.weight) for stage in self.stages())
        return (len(self.group.steps) + 1) * sum(words)


class PermutationPlanner:
    """
    Plans the decoding both with and without the code's automorphisms, and takes the cheaper plan.
    """

    designed_radius = -1

    def __init__(self, core: Core, may_compile: bool = True) -> None:
        self._core = core
        self._is_compiled = may_compile and core.arithmetic.has_tables
        self._sets: dict[Symmetry, InformationSets] = {}

    @cached_property
    def _groups(self) -> list[Symmetry]:
        symmetry = self._core.symmetry
        if not symmetry.generators:
            return [symmetry]
        return [symmetry.enumerated_subgroup(), Symmetry(symmetry.length)]

    def work(self, radius: int, enough: float = inf) -> float:
        plan = self.best(radius, enough)
        if plan is not None:
            return plan.work
        least = self._perfect_work(radius, 1)
        return least if least > MAX_WORK_PER_WORD else inf

    def best(self, radius: int, enough: float = inf) -> PermutationPlan | None:
        """Return the cheapest plan; or ``None``, if it is sure to take more than ``enough``."""
        best, enough = None, min(enough, MAX_WORK_PER_WORD)
        if self._perfect_work(radius, 1) > enough:
            return None
        with suppress(TooLarge):
            for group in self._groups:
                plan = self._plan(group, radius)
                best = plan if best is None or plan.work < best.work else best
                if best.work <= costs.READING_A_WORD:
                    break
        return best

    def _plan(self, group: Symmetry, radius: int) -> PermutationPlan:
        form, elements = self._core.form, len(group.enumeration.steps) + 1
        if group not in self._sets:
            self._sets[group] = InformationSets(form, group.orbits)
        sets, cost = self._sets[group], partial(self._work_of, elements=elements)
        good = max(_NEAR_PERFECT * self._perfect_work(radius, elements), costs.READING_A_WORD)
        # A plan uses only the sets that it would have built itself, so that it does not depend on
        # which radii were planned earlier.
        count = 1
        while cost(weights := sets.plan(radius + 1, cost, count)) > good:
            is_exhausted = count == len(sets.forms) and not sets.can_grow()
            if is_exhausted or count * work_of_elimination(form) > _PLANNING_WORK:
                break
            if (count := count + 1) > len(sets.forms):
                sets.grow()
        return PermutationPlan(sets, weights, group.enumeration, cost(weights))

    def _perfect_work(self, radius: int, elements: int) -> float:
        """
        Return the ideal cost, for sets that cover all positions equally. This needs no matrix.
        """
        n, k = self._core.length, self._core.dimension
        plans = (even_weights(radius * m * k // n + 1, m) for m in range(1, max_sets(n, k) + 1))
        return min(self._work_of(weights, elements) for weights in plans)

    def _work_of(self, weights: list[int], elements: int) -> float:
        n, k, q = self._core.length, self._core.dimension, self._core.labels.count
        if max(weights) > (_HEAVIEST_STAGE if self._core.arithmetic.has_tables else 0):
            return inf
        is_tabulated = q % 2 == 0 and q <= 2**8
        per_entry = costs.PER_TABULATED_ENTRY if is_tabulated else costs.PER_MATRIX_ENTRY
        re_encoding = costs.PER_ENCODED_SYMBOL * n + per_entry * k * (n - k)
        stages = [weight for last in weights for weight in range(last + 1)]
        words = min(sum(count_messages(k, q - 1, weight) for weight in stages), 10**200)
        work = len(stages) * re_encoding + words * limbs_per_word(n - k, q)
        if not self._is_compiled:
            work = work * costs.NUMPY_SLOWDOWN + len(stages) * costs.PER_STAGE_IN_NUMPY
        return elements * work
