"""
The methods that lower the upper bound, by running the tasks of ``_evolution.py`` with new seeds.
"""

from contextlib import closing
from functools import partial
from random import Random
from typing import ClassVar

from ..._support.parallel import Workers
from ..._support.types import Array
from .._information_sets import work_of_elimination
from ._evolution import Task, run_task, work_of_round
from ._method import PAUSE, Finding, Findings, Goal, Method, Step

#: A task keeps restarting until it has done this much work, which takes about 20 ms.
_WORK_PER_TASK = 2**25
#: A step has at most this many tasks, which threads can share.
_MAX_TASKS = 32
#: If a light word would end the search, this method runs first, for about a millisecond, and then
#: gets a larger share of the work.
_WORK_TO_SCREEN, _SHARE_IN_SCREENING = 2**18, 1 / 3
#: The table from which automorphisms are drawn has at most this many entries.
_MAX_IMAGES = 2**21

_Choice = tuple[Array | None, Array | None]


class EvolvingSets(Method):
    """A search among all words."""

    lowers_upper_bound = True
    #: The fraction of a proof's work that this method may take.
    _share: ClassVar[float] = 1 / 24
    _leads_screening: ClassVar[bool] = True
    #: The number of tasks so far, and their total work.
    _done: tuple[int, float] = (0, 0)

    def _automorphism_and_start(self, seed: int, word: Array | None) -> _Choice:
        """
        Return the automorphism and the start of a task. One in four starts from the lightest
        ``word``.
        """
        return None, word if seed % 4 == 1 else None

    def _work_to_start(self) -> float:
        return work_of_elimination(self.problem.code.form)

    def next_step(self, goal: Goal) -> Step | None:
        tasks, spent = self._done
        start, per_round = self._work_to_start(), work_of_round(self.problem.code.form)
        # A step takes at most half the work of all earlier steps, so an easy code loses little.
        work = max(min(spent / 2, goal.work_left), start + per_round)
        due_at = (spent + work) / self._share
        if goal.too_light and self._leads_screening:
            work = max(work, _WORK_TO_SCREEN)
            due_at = spent / _SHARE_IN_SCREENING
        count = int(min(max(work // (2 * _WORK_PER_TASK + 64 * per_round), 1), _MAX_TASKS))
        findings = partial(self._run, range(tasks, tasks + count), work / count, goal.bounds.word)
        return Step(work, findings, due_at=due_at)

    def _run(
        self, seeds: range, max_work: float, known: Array | None, workers: Workers
    ) -> Findings:
        form, syndromes = self.problem.code.form, self.problem.logical_syndromes
        code = form.arithmetic, form.information, form.redundancy, syndromes
        start = self._work_to_start()
        amounts = min(_WORK_PER_TASK, max_work - start), max_work - start
        tasks = (
            Task(*code, *self._automorphism_and_start(seed, known), seed, *amounts)
            for seed in seeds
        )
        # Without tables the arithmetic calls Sage, which only the main thread may do.
        if not form.arithmetic.has_tables:
            workers = Workers()
        with closing(workers.for_work(len(seeds) == 1).map(run_task, tasks)) as results:
            for seed, (work, word) in zip(seeds, results, strict=True):
                yield Finding(start + work, word)
                self._done = seed + 1, self._done[1] + start + work
                yield PAUSE

    def saved(self) -> tuple[int, float] | None:
        return (self._done[0], float(self._done[1])) if self._done[0] else None

    def load(self, progress: tuple[int, float]) -> None:
        self._done = progress


class FixedWords(EvolvingSets):
    """
    A search among the words that are fixed by one automorphism, which form a much shorter code.
    """

    _share, _leads_screening = 1 / 48, False

    def _elements(self) -> Array:
        return self.problem.symmetry.elements(_MAX_IMAGES // self.problem.code.length)

    def _automorphism_and_start(self, seed: int, word: Array | None) -> _Choice:
        elements = self._elements()
        # Python guarantees that ``random()`` gives the same sequence in all its versions.
        return elements[int(Random(seed).random() * len(elements))], None

    def _work_to_start(self) -> float:
        return 2 * super()._work_to_start()

    def next_step(self, goal: Goal) -> Step | None:
        symmetry = self.problem.symmetry
        if not symmetry.moves_positions() or 2 * symmetry.length > _MAX_IMAGES:
            return None
        return super().next_step(goal)
