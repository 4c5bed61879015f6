"""The distance from all weights of a small dual code, by the identity of MacWilliams."""

from ..._support import costs
from ..._support.parallel import Workers
from .._enumeration import limbs_per_word
from ..weights._distribution import count_weights, weights_of_dual
from ._method import Finding, Findings, Goal, Method, Step


class DualWeights(Method):
    """A method that proves the exact distance, but finds no word of that weight."""

    def next_step(self, goal: Goal) -> Step | None:
        form, field = self.problem.code.form, self.problem.code.form.arithmetic
        is_proved = goal.bounds.lower == goal.bounds.upper
        if self.problem.outside is not None or not field.has_tables or is_proved:
            return None
        words = field.size ** min(len(form.checks), 128) // field.units
        limbs = min(words * limbs_per_word(form.dimension, field.size), costs.HOPELESS_WORK)
        work = costs.PER_ENUMERATION * len(form.checks) + costs.PER_COUNTED_LIMB * limbs

        def findings(workers: Workers) -> Findings:
            counts = weights_of_dual(count_weights(form.dual(), workers), field.size)
            distance = next(weight for weight, count in enumerate(counts) if weight and count)
            yield Finding(work, lower=distance, is_exact=True)

        return Step(work, findings, due_at=work)
