"""
The scheduler of a distance search, which narrows the bounds by running steps of several methods.

The next step is chosen from estimates of work, so a search takes the same course on every machine.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from math import inf
from threading import RLock
from time import monotonic
from typing import Any

import numpy as np

from .._support.costs import SECONDS_PER_WORK
from .._support.limits import TooLarge
from .._support.parallel import Workers
from .._support.progress import Progress
from ._bounds import Bounds, Contradiction
from ._problem import Problem
from .methods import ALL_METHODS
from .methods._method import PAUSE, PLAN_VERSION, Finding, Goal, Method, Step


@contextmanager
def reporting_bounds_on_interrupt(status: Callable[[], str]) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt as interrupt:
        interrupt.args = (f"stopped; it is proved that {status()}",)
        raise


class DistanceSearch:
    """
    The ``bounds`` on the least weight in a ``problem``. Messages refer to that weight by its
    ``name``.
    """

    def __init__(
        self, problem: Problem, name: str = "d", methods: Sequence[type[Method]] = ALL_METHODS
    ) -> None:
        self.problem, self.name = problem, name
        self._methods = [method(problem, DistanceSearch) for method in methods]
        code = problem.code
        # Some row of a systematic generator matrix is outside the subcode, and has k - 1 zeros.
        self.bounds = Bounds(1, code.length - code.dimension + 1)
        #: The work so far on the proof, and on light words alone.
        self.work_on_proof = self.work_on_words = 0.0
        #: The work on the proof before it was loaded. It makes side steps due, and costs no budget.
        self._loaded_work = 0.0
        # Concurrent calls take turns, because the methods store their progress.
        self._lock = RLock()
        if (word := code.light_word()) is not None:
            self.record(Finding(word=problem.lightest_of(word[None])))

    def status(self) -> str:
        lower, upper, _ = self.bounds
        return f"{-(-lower // self.problem.unit)} <= {self.name} <= {upper // self.problem.unit}"

    def record(self, finding: Finding) -> None:
        """Check a finding and merge it into the bounds. A false one raises ``Contradiction``."""
        with self._lock:
            bounds, word = self.bounds, finding.word
            if word is not None and np.count_nonzero(word) < bounds.word_weight:
                if not self.problem.contains(word):
                    raise Contradiction(
                        "the distance search found a word that is not in the code, or lies in "
                        "the subcode; this is a fault in sage_bms"
                    )
                bounds = bounds.with_word(word)
            bounds = bounds.with_lower(finding.lower, finding.is_exact)
            if self.problem.has_form:
                bounds = bounds.with_lower(self.problem.congruence.round_up(bounds.lower))
            self.bounds = bounds

    def saved(self) -> tuple[Any, ...]:
        """Return the bounds, the word, and the progress of the methods."""
        # The progress is read first, since it is valid only together with the words it has found.
        states = {type(m).__name__: s for m in self._methods if (s := m.saved()) is not None}
        progress = PLAN_VERSION, float(self._loaded_work + self.work_on_proof), states
        lower, upper, word = self.bounds
        proved = int(lower), int(upper), None if word is None else tuple(word.tolist())
        return (*proved, progress) if states and lower < upper else proved

    def load(
        self, lower: int, upper: int, labels: tuple[int, ...] | None, progress: Any = None
    ) -> None:
        """
        Restore what :meth:`saved` returned. The word is checked, but the lower bound must be
        trusted.
        """
        word, code = None, self.problem.code
        if labels is not None:
            word = code.words.read(np.array(labels, dtype=object), "the saved word")
            if not self.problem.contains(word):
                raise ValueError("the saved word is not one of this code; the file is damaged")
        known = self.bounds if word is None else self.bounds.with_word(word)
        if not 1 <= lower <= min(upper, known.upper):
            raise ValueError(
                "the saved bounds contradict each other or the word; the file is damaged"
            )
        self.record(Finding(word=word, lower=lower, is_exact=lower == upper))
        if progress is not None and progress[0] == PLAN_VERSION:
            _, self._loaded_work, states = progress
            for method in self._methods:
                if type(method).__name__ in states:
                    method.load(states[type(method).__name__])

    def prove(
        self,
        workers: Workers = Workers(),
        budget: float = inf,
        enough: float = inf,
        needs_word: bool = False,
        too_light: int = 0,
    ) -> None:
        """
        Run steps until the bounds meet, or the lower bound reaches ``enough``.

        All calls together stay within the ``budget``. With ``needs_word``, the search ends only
        at a word whose weight is the distance. It also ends once the distance is known to be at
        most ``too_light``, and at the deadline of the ``workers``.
        """

        def is_done() -> bool:
            bounds = self.bounds
            goal = bounds.word_weight if needs_word else min(bounds.upper, enough)
            return bounds.lower >= goal or bounds.upper <= too_light

        max_unpaused = (workers.deadline - monotonic()) / SECONDS_PER_WORK

        def next_step() -> Step | None:
            bounds = self.bounds
            # If the distance is known but no such word is, then proving the next bound will find
            # one.
            target = bounds.upper + (bounds.word_weight > bounds.upper) if needs_word else enough
            target = int(min(target, bounds.upper + needs_word))
            work_left = budget - self.work_on_proof
            return self.next_step(Goal(bounds, target, work_left, max_unpaused, too_light))

        with self._lock, self._running() as progress:
            self.record(Finding(lower=self.problem.code.inherited_distance()))
            while not is_done() and (step := next_step()):
                work, is_paused = self._run_step(step, workers, is_done, progress, budget)
                self.work_on_proof += work
                if is_paused:
                    break

    def find_light_words(self, workers: Workers, budget: float, enough: float = 0) -> None:
        """Search for words until one weighs at most ``enough``. All calls share the ``budget``."""

        def is_done() -> bool:
            return self.bounds.word_weight <= max(self.bounds.lower, enough)

        with self._lock, self._running() as progress:
            while not is_done():
                goal = Goal(self.bounds, self.bounds.upper, budget - self.work_on_words)
                steps = list(self._steps(goal, [m for m in self._methods if m.lowers_upper_bound]))
                if not steps:
                    break
                step = min(steps, key=lambda step: step.due_at)
                progress.total = progress.done + goal.work_left
                work, is_paused = self._run_step(step, workers, is_done, progress, budget)
                self.work_on_words += work
                if is_paused:
                    break

    def meet_upper_bound(self, workers: Workers) -> None:
        """Find a word whose weight is the upper bound, if none is known."""
        if self.bounds.lower < self.bounds.upper:
            # This bound is Singleton's, which the rows of any generator matrix meet.
            self.find_light_words(workers, inf, enough=self.bounds.upper)
        if self.bounds.word_weight > self.bounds.upper:
            self.prove(workers, needs_word=True)

    def _steps(self, goal: Goal, methods: list[Method]) -> Iterator[Step]:
        usable = (method for method in methods if self.problem.has_form or not method.needs_form)
        offered = (method.next_step(goal) for method in usable)
        return (step for step in offered if step and step.work <= max(goal.work_left, 0))

    def next_step(self, goal: Goal) -> Step | None:
        """Return the cheapest step towards a higher lower bound, unless a side step is due."""
        steps = []
        for step in self._steps(goal, self._methods):
            if step.work_to_advance is None and not step.due_at:
                return step  # it is due in any case, so the later methods need not plan
            steps.append(step)
        main_steps = (step for step in steps if step.work_to_advance is not None)
        main = min(main_steps, key=lambda step: step.work_to_advance or 0, default=None)
        # If no main step is affordable, nothing else will use the budget.
        work_to_come = main.work if main else goal.work_left
        expected_work = self._loaded_work + self.work_on_proof + work_to_come
        for step in steps:
            is_last_resort = main is None and not step.work
            if step.work_to_advance is None and (step.due_at <= expected_work or is_last_resort):
                return step
        return main

    @contextmanager
    def _running(self) -> Iterator[Progress]:
        progress = Progress(self.status(), unit="word")
        with progress, reporting_bounds_on_interrupt(self.status):
            yield progress

    def _run_step(
        self,
        step: Step,
        workers: Workers,
        is_done: Callable[[], bool],
        progress: Progress,
        budget: float,
    ) -> tuple[float, bool]:
        """Record what a step finds. Return its work, and whether the deadline has ended it."""
        work = 0.0
        if step.work_to_advance is not None:
            progress.total = progress.done + step.work_to_advance
        progress.step(0)
        try:
            with closing(step.findings(workers)) as findings:
                for finding in findings:
                    if finding is PAUSE:
                        if monotonic() >= workers.deadline:
                            return work, True
                        continue
                    self.record(finding)
                    work += finding.work
                    progress.description = self.status()
                    progress.step(int(finding.work))
                    if is_done() and not finding.is_last:
                        break
        except TooLarge:
            if budget == inf or self.problem.wanted:
                raise
            # The matrix is too large, so only the steps that cost nothing remain.
            return budget, False
        return work, False
