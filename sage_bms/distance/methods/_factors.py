"""The distance of a product code, which is the product of the distances of its factors."""

from functools import cached_property, partial
from math import prod
from typing import Any

from ..._support.parallel import Workers
from ...labels._arithmetic import arithmetic_of
from .._problem import Problem
from ._method import Finding, Findings, Goal, Method, Search, Step, relayed


class FactorDistances(Method):
    """Each factor has a search of its own, whose steps precede all steps on the product."""

    needs_form = False

    @cached_property
    def _searches(self) -> list[Search]:
        problem = self.problem
        factors = () if problem.outside or problem.wanted else problem.code.factors
        searches = {factor: self.new_search(Problem(factor)) for factor in dict.fromkeys(factors)}
        for factor, search in searches.items():
            known = factor.searches
            search.record(Finding(word=known.lightest_known_word(), lower=known.lower_bound()))
        return [searches[factor] for factor in factors]

    def next_step(self, goal: Goal) -> Step | None:
        if not self._searches:
            return None
        if goal.bounds.lower < self._summary().lower or goal.bounds.word_weight > self._weight():
            return Step(0, self._report)
        unfinished = [s for s in self._searches if s.bounds.lower < s.bounds.word_weight]
        for search in sorted(unfinished, key=lambda search: search.work_on_proof):
            bounds = search.bounds
            # This factor must reach the target even if the other one is as good as it can be.
            needed = -(-goal.target * bounds.upper // prod(s.bounds.upper for s in self._searches))
            target = max(min(needed, bounds.upper), bounds.lower + 1)
            if step := search.next_step(goal._replace(bounds=bounds, target=target, too_light=0)):
                return Step(step.work, partial(self._advance, search, step))
        return None

    def _weight(self) -> float:
        return prod(search.bounds.word_weight for search in self._searches)

    def _summary(self) -> Finding:
        first, second = (search.bounds for search in self._searches)
        word, lower = None, first.lower * second.lower
        if first.word is not None and second.word is not None:
            field = arithmetic_of(self.problem.code.field)
            (word,) = field.kronecker_product(first.word[None], second.word[None])
        return Finding(word=word, lower=lower, is_exact=lower == first.upper * second.upper)

    def _report(self, workers: Workers) -> Findings:
        yield self._summary()

    def _advance(self, search: Search, step: Step, workers: Workers) -> Findings:
        return relayed(search, step.findings(workers), self._summary)

    def saved(self) -> Any:
        return tuple(search.saved() for search in vars(self).get("_searches", ())) or None

    def load(self, progress: Any) -> None:
        for search, saved in zip(self._searches, progress, strict=False):
            search.load(*saved)
