"""
The first step of a search: the systematic form, whose rows give an upper bound.

If a light word would end the search, the sums of a few rows are tried at once. This rejects most
random codes before any other method has made a plan.
"""

import numpy as np

from ..._support import costs
from ..._support.compat import has_nonzero
from ..._support.parallel import Workers
from .._enumeration import light_combination
from .._subcode import syndromes_of_rows
from ._method import Finding, Findings, Goal, Method, Step


class GeneratorRows(Method):
    needs_form = False
    lowers_upper_bound = True

    def next_step(self, goal: Goal) -> Step | None:
        problem, code = self.problem, self.problem.code
        if problem.has_form:
            return None
        is_eliminated = problem.outside is not None or code.presentation.is_from_matrix
        entries = 0 if is_eliminated else code.dimension * (code.length - code.dimension)
        work = entries * costs.PER_ENTRY_OF_FORM

        def findings(workers: Workers) -> Findings:
            form = code.form
            weights = np.count_nonzero(form.redundancy, axis=1)
            syndromes = syndromes_of_rows(form, problem.logical_syndromes)
            if problem.outside is not None:
                weights[~has_nonzero(syndromes, 1)] = form.length
            word = form.generator(weights.argmin(keepdims=True))[0]
            if goal.too_light and weights.min() >= goal.too_light:
                combined = light_combination(form, syndromes, goal.too_light)
                word = word if combined is None else combined
            yield Finding(work, word)
            problem.has_form = True
            yield Finding()  # the congruence of the weights may now round the lower bound up

        return Step(work, findings, work_to_advance=work)
