"""
Collecting all words of one weight w.

A proof that the distance exceeds w visits an image of every word of that weight. So the enumeration
and the cluster search are run as for such a proof, but they keep each word and continue.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from math import inf

from ..._support.parallel import Workers
from ..._support.progress import Progress
from ...labels._symmetry import Symmetry
from .._bounds import Bounds
from .._problem import Wanted
from .._search import DistanceSearch
from ..methods import BrouwerZimmermann, ClusterSearch
from ..methods._method import Finding, Goal
from ._word_orbits import WordOrbits

#: A group has up to a few elements for each position, and all of them are tabulated. For a longer
#: code that table would be too large, so its symmetry is not used.
_MAX_LENGTH_WITH_GROUP = 2**12


class Collection(DistanceSearch):
    """
    The words of some ``weight`` in the problem of a ``search``, whose bounds are taken as known.

    The lower bound of a collection exceeds ``weight`` once all the words are in :attr:`orbits`.
    """

    def __init__(self, search: DistanceSearch, weight: int) -> None:
        problem, lower = copy(search.problem), search.bounds.lower
        form, length = problem.code.form, problem.code.length
        # In a binary code, a word that contains a lighter one is the sum of two disjoint words.
        is_binary = form.arithmetic.size == 2 and problem.outside is None
        problem.wanted = Wanted(weight, weight < 2 * lower if is_binary else weight <= lower)
        group = problem.symmetry if length <= _MAX_LENGTH_WITH_GROUP else Symmetry(length)
        problem.symmetry, problem.has_form = group.enumerated_subgroup(), True
        self.orbits, self._weight = WordOrbits(form.arithmetic, group.enumeration), weight
        super().__init__(problem, methods=(ClusterSearch, BrouwerZimmermann))
        is_possible = lower <= weight <= length and problem.congruence.round_up(weight) == weight
        self.bounds = Bounds(weight + (not is_possible), weight + 1)

    def status(self) -> str:
        return f"words of weight {self._weight // self.problem.unit}"

    def record(self, finding: Finding) -> None:
        if finding.collected is not None:
            self.orbits.add(finding.collected)
        if finding.lower > self._weight:
            self.bounds = Bounds(self._weight + 1, self._weight + 1)

    @contextmanager
    def _running(self) -> Iterator[Progress]:
        """Show the progress. An interrupt reports no bounds, since these are not the distance's."""
        with Progress(self.status(), unit="word") as progress:
            yield progress

    def estimate(self) -> float:
        """Return the work of the cheaper method. That of the cluster search is often too low."""
        if self.bounds.lower > self._weight:
            return 0
        step = self.next_step(Goal(self.bounds, self._weight + 1, inf))
        return step.work_to_advance or 0 if step else inf

    def run(self, workers: Workers, budget: float = inf) -> bool:
        """Return whether all the words have been collected within the ``budget``."""
        self.prove(workers, budget)
        return self.bounds.lower > self._weight
