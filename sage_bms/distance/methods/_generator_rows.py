"""The first step of a search: the systematic form, whose rows give an upper bound."""

import numpy as np

from ..._support import costs
from ..._support.parallel import Workers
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
            if problem.outside is not None:
                is_outside = syndromes_of_rows(form, problem.logical_syndromes).any(axis=1)
                weights[~is_outside] = form.length
            yield Finding(work, form.generator(weights.argmin(keepdims=True))[0])
            problem.has_form = True
            yield Finding()  # the congruence of the weights may now round the lower bound up

        return Step(work, findings, work_to_advance=work)
