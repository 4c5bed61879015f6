"""The distance methods that classical, CSS and stabilizer codes share."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager

from sage.all import ZZ

from .._support.arguments import read_integer
from .._support.parallel import Workers, read_workers
from .._support.types import Array, Vector
from ._search import DistanceSearch, reporting_bounds_on_interrupt

#: If the bounds have not met, this fraction of the budget is spent in addition on light words.
_SHARE_FOR_WORDS = 1 / 2
#: A search for light words first spends this fraction on a proof, which settles an easy code.
_SHARE_FOR_PROOF = 1 / 64


class Distance:
    """
    The minimum of the distances of several ``searches``, such as the X and Z distances of a CSS
    code.

    The larger distances are not computed exactly. ``as_vector`` converts a word of a search into
    the vector that the user gets.
    """

    def __init__(
        self, searches: Sequence[DistanceSearch], as_vector: Callable[[Array], Vector]
    ) -> None:
        self._searches, self._as_vector = searches, as_vector
        self._unit = searches[0].problem.unit

    def _lower(self) -> int:
        return min(search.bounds.lower for search in self._searches)

    def _upper(self) -> int:
        return min(search.bounds.upper for search in self._searches)

    def _bounds(self) -> tuple[int, int]:
        return ZZ(-(-self._lower() // self._unit)), ZZ(self._upper() // self._unit)

    def _reporting_bounds(self) -> AbstractContextManager[None]:
        name = self._searches[0].name if len(self._searches) == 1 else "d"
        return reporting_bounds_on_interrupt(
            lambda: "{1} <= {0} <= {2}".format(name, *self._bounds())
        )

    def _prove(self, workers: Workers) -> None:
        while self._lower() < self._upper():
            behind = min(self._searches, key=lambda search: search.bounds.lower)
            # Raise the lower bounds in turn, so that no search goes far beyond the smallest
            # distance.
            is_alone = len(self._searches) == 1
            behind.prove(workers, enough=self._upper() if is_alone else behind.bounds.lower + 1)

    def _prove_within(self, workers: Workers, work: float) -> None:
        for search in self._searches:
            search.prove(workers, work / len(self._searches), enough=self._upper())

    def exact(self, threads: int, executor: Executor | None) -> int:
        workers = read_workers(threads, executor)
        with self._reporting_bounds():
            self._prove(workers)
        return self._bounds()[1]

    def lightest_word(self, threads: int, executor: Executor | None) -> Vector:
        """Return a word of the first search that has the least distance."""
        workers = read_workers(threads, executor)
        with self._reporting_bounds():
            self._prove(workers)
            for search in self._searches:
                search.prove(workers, enough=self._upper() + 1)
                if search.bounds.upper == self._upper():
                    break
            search.prove(workers, needs_word=True)
        assert search.bounds.word is not None
        return self._as_vector(search.bounds.word)

    def bounds(self, work: int, threads: int, executor: Executor | None) -> tuple[int, int]:
        work, workers = read_integer(work, "work", minimum=0), read_workers(threads, executor)
        with self._reporting_bounds():
            self._prove_within(workers, work)
            for search in self._searches:
                if search.bounds.lower < self._upper():
                    search.find_light_words(workers, _SHARE_FOR_WORDS * work / len(self._searches))
        return self._bounds()

    def lightest_known_word(self, work: int, threads: int, executor: Executor | None) -> Vector:
        work, workers = read_integer(work, "work", minimum=0), read_workers(threads, executor)
        with self._reporting_bounds():
            self._prove_within(workers, _SHARE_FOR_PROOF * work)
            for search in self._searches:
                if search.bounds.lower < self._upper():
                    budget = search.work_on_words + work / len(self._searches)
                    search.find_light_words(workers, budget)
            best = min(self._searches, key=lambda search: search.bounds.upper)
            best.meet_upper_bound(workers)
        assert best.bounds.word is not None
        return self._as_vector(best.bounds.word)
