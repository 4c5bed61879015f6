"""The lower bounds that a family of codes knows, such as the apparent distance."""

from ..._support import costs
from ..._support.parallel import Workers
from ._method import Finding, Findings, Goal, Method, Step


class StructuralBounds(Method):
    """
    These bounds need no matrix and are not charged to the budget, so even ``work=0`` gives them.
    """

    needs_form = False
    _is_done = False

    def next_step(self, goal: Goal) -> Step | None:
        def findings(workers: Workers) -> Findings:
            for bound in self.problem.code.lower_bounds():
                yield Finding(lower=bound)
                if bound >= goal.bounds.upper:
                    break
            # Bounding the parts of a constructed code may have found a lighter word.
            if (word := self.problem.code.light_word()) is not None:
                yield Finding(word=self.problem.lightest_of(word[None]))
            self._is_done = True

        return None if self._is_done else Step(0, findings, due_at=costs.STRUCTURAL_BOUNDS)
