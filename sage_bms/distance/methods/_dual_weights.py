"""The distance from the weights of a small code, or of a small dual code by MacWilliams."""

from ..._support.parallel import Workers
from ..weights._distribution import Weights, work_of_distribution
from ._method import Finding, Findings, Goal, Method, Step


class DualWeights(Method):
    """A method that proves the exact distance, but finds no word of that weight."""

    def next_step(self, goal: Goal) -> Step | None:
        code, form = self.problem.code, self.problem.code.form
        is_usable = form.arithmetic.has_tables and self.problem.outside is None
        if not is_usable or goal.bounds.lower == goal.bounds.upper:
            return None
        work = work_of_distribution(form)
        if work > goal.max_unpaused:
            return None

        def findings(workers: Workers) -> Findings:
            counts = Weights(code, workers)
            distance = next(weight for weight, count in enumerate(counts) if weight and count)
            yield Finding(work, lower=distance, is_exact=True)

        return Step(work, findings, due_at=work)
