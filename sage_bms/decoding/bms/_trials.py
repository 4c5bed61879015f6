"""
Planning the cheapest combination of trials that reaches a given radius.

Guessing the position and the value of the first error leaves one error fewer for BMS, and
multiplies the number of runs by about n (q - 1). If the remaining errors still exceed the designed
radius, the values of some unknown syndromes are tried too, on a window that is chosen for this
purpose.
"""

from contextlib import suppress
from math import comb, inf
from threading import Event
from typing import NamedTuple

import numpy as np

from ..._support.costs import READING_A_WORD
from ..._support.limits import MAX_WORK_PER_WORD, TooLarge
from ..._support.types import Array
from ...codes._syndrome_array import SyndromeArray
from ...sakata._engine import Stuck
from .._searcher import Searcher
from ._costs import longest_walk, work_of_runs

#: If the guesses alone need this many runs, the radius is certainly too costly.
_HOPELESS_RUNS = 10**30


class Trials(NamedTuple):
    """
    A plan: guess up to ``guesses`` errors, and let a run on ``array`` find ``points`` further
    errors.
    """

    array: SyndromeArray
    guesses: int
    points: int
    runs: int
    work: float


class TrialPlanner:
    """
    Plans the trials for a code with an ``array`` of syndromes, and estimates their cost. The field
    of the code has ``symbols`` elements.

    Other windows are considered only if ``may_search``. If every word has ``erasures``, as for a
    punctured code, no trials are made.
    """

    def __init__(
        self,
        array: SyndromeArray,
        symbols: int,
        erasures: int,
        may_search: bool = True,
        may_compile: bool = True,
    ) -> None:
        self._array, self._symbols, self._erasures = array, symbols, erasures
        self._may_search, self._may_compile = may_search, may_compile
        self.designed_radius = (array.distance - 1 - erasures) // 2
        self._searched: dict[int, SyndromeArray] = {}
        self._walks: dict[tuple[SyndromeArray, int], int] = {}

    def work(self, radius: int, enough: float) -> float:
        if radius <= self.designed_radius:
            return self._work(self._array, radius + self._erasures, 1, enough)
        return inf if self._erasures or enough <= READING_A_WORD else self.best(radius).work

    def best(self, radius: int) -> Trials:
        best = self.on(self._array, radius)
        for guesses in range(radius - self.designed_radius) if self._may_search else ():
            points = radius - guesses
            one_run = self._work(self._array, points, 1)
            guessing = min(self._guessing(guesses, points), _HOPELESS_RUNS)
            if guessing * one_run >= min(best.work, MAX_WORK_PER_WORD):
                break
            if points not in self._searched:
                max_runs = MAX_WORK_PER_WORD / one_run
                self._searched[points] = self._array.for_trials(points, max_runs)
            best = min(best, self.on(self._searched[points], radius), key=lambda t: t.work)
        return best

    def on(self, array: SyndromeArray, radius: int) -> Trials:
        """
        Return the cheapest plan that reaches ``radius``, by guessing errors and by trying the
        values of unknown syndromes in ``array``.
        """
        best = Trials(array, 0, radius, _HOPELESS_RUNS, inf)
        for guesses in range(radius - self.designed_radius + 1):
            points = radius - guesses
            guessing = self._guessing(guesses, points)
            if guessing >= _HOPELESS_RUNS or guessing * self._work(array, 0, 1) >= best.work:
                break
            chosen = self._array if points == self.designed_radius else array
            runs = guessing * chosen.runs(points)
            if runs < _HOPELESS_RUNS and (work := self._work(chosen, points, runs)) < best.work:
                best = Trials(chosen, guesses, points, runs, work)
        return best

    def _guessing(self, guesses: int, points: int) -> int:
        """
        Count the ways to guess at most ``guesses`` errors, such that ``points`` later positions
        remain for the run.
        """
        places = self._array.length - points
        return sum(comb(places, k) * (self._symbols - 1) ** k for k in range(guesses + 1))

    def _work(
        self, array: SyndromeArray, points: int, runs: int, enough: float = MAX_WORK_PER_WORD
    ) -> float:
        if (array, points) not in self._walks:
            limit = longest_walk(array, points, enough)
            try:
                self._walks[array, points] = array.walk_length(points, limit)
            except TooLarge:
                return inf
        return work_of_runs(array, runs, points, self._walks[array, points], self._may_compile)


class Escalation(Searcher):
    """
    Tries a ``single_run`` first, whose result is always the nearest codeword, and then ``trials``.
    """

    def __init__(self, single_run: Searcher, trials: Searcher) -> None:
        self._single_run, self._trials = single_run, trials
        self.is_compiled = single_run.is_compiled and trials.is_compiled
        self.words_at_once = single_run.words_at_once

    def correct(self, word: Array, erased: Array | None = None) -> None:
        with suppress(Stuck):
            return self._single_run.correct(word)
        self._trials.correct(word)

    def codewords_near(self, word: Array) -> list[Array]:
        return self._trials.codewords_near(word)

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        failed, changes = self._single_run.correct_all(words, None, cancel)
        if len(left := np.flatnonzero(failed)):
            rows = words[left]
            failed[left], changes[left] = self._trials.correct_all(rows, None, cancel)
            words[left] = rows
        return failed, changes
