"""
Finding automorphisms of a binary code that was given by a sparse parity-check matrix.

The *Tanner graph* joins each position to the checks that involve it, and to the given words of the
subcode that are nonzero there. An automorphism of this graph permutes the checks, so it is an
automorphism of the code.
"""

from contextlib import suppress
from functools import cached_property

import numpy as np

from ..._support import costs
from ..._support.graphs import ColouredGraph, OutOfTime, can_limit_time
from ..._support.parallel import Workers
from ..._support.types import Array, Index
from ._method import Finding, Findings, Goal, Method, Step

#: Rows with a larger share of nonzero entries are seldom permuted by an automorphism.
_MAX_DENSITY = 1 / 8
#: BLISS may take this many times its estimated time, so only a pathological graph is cut short.
_MAX_OVERRUN = 16


class TannerAutomorphisms(Method):
    """A side step that adds automorphisms to the problem. If BLISS stalls, it is given up."""

    lowers_upper_bound = True
    _found: tuple[Index, ...] | None = None

    @cached_property
    def _kinds_of_rows(self) -> list[Array]:
        """The distinct checks, and the subcode's words if they are sparse too."""
        outside, checks = self.problem.outside, self.problem.binary_checks

        def is_sparse(rows: Array) -> bool:
            return bool(np.count_nonzero(rows) <= _MAX_DENSITY * rows.size)

        if checks is None or not is_sparse(checks):
            return []
        words = None if outside is None else outside.rows
        return [checks] if words is None or not is_sparse(words) else [checks, words]

    @cached_property
    def _work(self) -> float:
        vertices = self.problem.code.length + sum(map(len, self._kinds_of_rows))
        return costs.PER_GRAPH_SEARCH + costs.PER_PAIR_OF_VERTICES * vertices**2

    def next_step(self, goal: Goal) -> Step | None:
        if self._found is not None or not self._kinds_of_rows or not can_limit_time():
            return None
        return Step(self._work, self._find_automorphisms, due_at=self._work)

    def _find_automorphisms(self, workers: Workers) -> Findings:
        found, seconds = [], _MAX_OVERRUN * self._work * costs.SECONDS_PER_WORK
        with suppress(OutOfTime):
            found = tanner_automorphisms(self._kinds_of_rows, seconds)
        self._add(found)
        yield Finding(self._work)

    def _add(self, candidates: list[Array]) -> None:
        problem = self.problem
        forms = [problem.code.form, *([problem.outside.form] if problem.outside else [])]
        checked = [g for g in candidates if all(form.has_automorphism(g) for form in forms)]
        problem.symmetry = problem.symmetry.joined(checked)
        self._found = tuple(tuple(images.tolist()) for images in checked)

    def saved(self) -> tuple[Index, ...] | None:
        return self._found

    def load(self, progress: tuple[Index, ...]) -> None:
        positions = list(range(self.problem.code.length))
        self._add([np.array(images) for images in progress if sorted(images) == positions])


def tanner_automorphisms(kinds_of_rows: list[Array], seconds: float | None = None) -> list[Array]:
    """Return generators of the permutations of the columns that permute the rows of each kind."""
    length = kinds_of_rows[0].shape[1]
    distinct = [
        rows[np.unique(np.packbits(rows, axis=1), axis=0, return_index=True)[1]]
        for rows in kinds_of_rows
    ]
    colours = np.repeat(np.arange(len(distinct) + 1), [length, *map(len, distinct)])
    edges = np.argwhere(np.vstack(distinct)) + np.array([length, 0])
    return list(ColouredGraph(colours, edges).automorphisms(seconds)[:, :length])
