"""A binary problem that splits into parts, each with a search of its own; see ``_parts.py``."""

from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from ..._support import costs
from ..._support.compat import has_nonzero
from ..._support.parallel import Workers
from ..._support.saving import fingerprint_of
from ..._support.types import Array
from .._problem import Problem
from .._subcode import Subcode
from ._method import Finding, Findings, Goal, Method, Search, Step, relayed
from ._parts import split


class _Part(NamedTuple):
    columns: Array
    search: Search


class SplitProblem(Method):
    """A side step looks for the parts. If there are any, their steps precede all others."""

    #: The parts that have logical operators, once they have been looked for.
    _parts: list[_Part] | None = None

    @cached_property
    def _checks(self) -> Array:
        """The checks of each column, in the shape (columns, checks)."""
        assert self.problem.binary_checks is not None
        return self._of_columns(self.problem.binary_checks.T)

    def _of_columns(self, by_position: Array) -> Array:
        return np.asarray(np.bitwise_xor.reduce(by_position[self.problem.columns], axis=1))

    @cached_property
    def _work(self) -> float:
        # Each column is compared with the columns that have the same first check.
        sizes = np.bincount(self._checks.argmax(axis=1))
        columns, pairs = int(sizes.sum()), int(sizes @ sizes)
        return costs.PER_SPLIT_COLUMN * columns + costs.PER_PAIR_OF_COLUMNS * pairs

    def next_step(self, goal: Goal) -> Step | None:
        problem = self.problem
        if problem.outside is None or problem.binary_checks is None:
            return None
        if self._parts is None:
            return Step(self._work, self._look_for_parts, due_at=costs.SPLIT_DELAY + self._work)
        if not self._parts or goal.bounds.lower >= goal.target:
            return None
        part = min(self._parts, key=lambda part: part.search.bounds.lower)
        bounds = part.search.bounds
        # Raise the lower bounds in turn, so that no part goes far beyond the smallest distance.
        target = bounds.lower + 1 if len(self._parts) > 1 else -(-goal.target // problem.unit)
        if bounds.lower == bounds.upper:
            return None
        target, too_light = min(target, bounds.upper), goal.too_light // problem.unit
        goal = goal._replace(bounds=bounds, target=target, too_light=too_light)
        step = part.search.next_step(goal)
        return step and Step(step.work, partial(self._advance, part, step), due_at=0)

    def _look_for_parts(self, workers: Workers) -> Findings:
        self._find_parts()
        yield Finding(self._work)

    def _find_parts(self) -> list[_Part]:
        syndromes = self._of_columns(self.problem.logical_syndromes)
        parts = (self._part(columns, syndromes) for columns in split(self._checks, syndromes))
        self._parts = [part for part in parts if part is not None]
        return self._parts

    def _part(self, columns: Array, syndromes: Array) -> _Part | None:
        problem, checks = self.problem, self._checks[columns].T
        checks = checks[has_nonzero(checks, 1)]
        code = problem.code.with_checks(checks)
        trivial = problem.code.with_checks(np.vstack([checks, syndromes[columns].T])).form
        if trivial.dimension == code.dimension:
            return None
        rows = problem.outside.rows if problem.outside else None
        if rows is not None:  # keep the words of the subcode that consist of these columns
            within = np.asarray(rows[:, problem.columns[columns]].all(axis=2))
            is_kept = within.sum(axis=1) * problem.unit == np.count_nonzero(rows, axis=1)
            rows = within[is_kept].astype(np.uint8) if is_kept.any() else None
        return _Part(columns, self.new_search(Problem(code, Subcode(code.form, trivial, rows))))

    def _advance(self, part: _Part, step: Step, workers: Workers) -> Findings:
        return relayed(part.search, step.findings(workers), self._summary)

    def _summary(self) -> Finding:
        problem, parts = self.problem, self._parts or []
        lower = problem.unit * min(part.search.bounds.lower for part in parts)
        columns, search = min(parts, key=lambda part: part.search.bounds.word_weight)
        if search.bounds.word is None:
            return Finding(lower=lower)
        positions = problem.columns[columns[search.bounds.word != 0]].ravel()
        word = np.bincount(positions, minlength=problem.code.length) % 2
        return Finding(word=word.astype(np.uint8), lower=lower)

    def saved(self) -> Any:
        parts = self._parts or []
        return {fingerprint_of([p.columns]): p.search.saved() for p in parts} or None

    def load(self, progress: Any) -> None:
        for columns, search in self._find_parts():
            if saved := progress.get(fingerprint_of([columns])):
                search.load(*saved)
