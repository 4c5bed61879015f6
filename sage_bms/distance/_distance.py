"""The distance of a code, as the least of the distances of one or more searches."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from math import inf
from time import monotonic

import numpy as np
from sage.all import ZZ

from .._support.arguments import read_integer, read_seconds
from .._support.costs import DEFAULT_WORK, HOPELESS_WORK, SECONDS_PER_WORK
from .._support.parallel import Workers, read_workers
from .._support.types import Array, Vector
from ..labels._labels import Labels
from ._search import DistanceSearch, reporting_bounds_on_interrupt
from .methods._method import Finding
from .weights._collection import Collection
from .weights._word_orbits import check_word_count, sorted_rows

#: If the bounds have not met, this fraction of the budget is spent in addition on light words.
_SHARE_FOR_WORDS = 1 / 2
#: A search for light words first spends this fraction on a proof, which settles an easy code.
_SHARE_FOR_PROOF = 1 / 64


class Distance:
    """
    The minimum of the distances of several ``searches``, such as the X and Z distances of a CSS
    code. The larger distances are not computed exactly.

    ``convert`` maps the words of a search, as rows, to the ``labels`` of the user's words.
    """

    def __init__(
        self,
        searches: Sequence[DistanceSearch],
        labels: Labels,
        convert: Callable[[Array], Array] = np.asarray,
    ) -> None:
        self._searches, self._labels, self._convert = searches, labels, convert
        self._unit = searches[0].problem.unit

    def _lower(self) -> int:
        return min(search.bounds.lower for search in self._searches)

    def _upper(self) -> int:
        return min(search.bounds.upper for search in self._searches)

    def _bounds(self) -> tuple[int, int]:
        return ZZ(-(-self._lower() // self._unit)), ZZ(self._upper() // self._unit)

    def _vector(self, search: DistanceSearch) -> Vector:
        assert search.bounds.word is not None
        return self._labels.vector(self._convert(search.bounds.word[None])[0])

    def _reporting_bounds(self) -> AbstractContextManager[None]:
        name = self._searches[0].name if len(self._searches) == 1 else "d"
        return reporting_bounds_on_interrupt(
            lambda: "{1} <= {0} <= {2}".format(name, *self._bounds())
        )

    def _prove(self, workers: Workers, enough: float = inf, too_light: int = 0) -> None:
        while self._lower() < min(self._upper(), enough) and self._upper() > too_light:
            behind = min(self._searches, key=lambda search: search.bounds.lower)
            # Raise the lower bounds in turn, so that no search goes far beyond the smallest
            # distance.
            target = min(self._upper(), enough)
            target = target if len(self._searches) == 1 else behind.bounds.lower + 1
            # With a time limit, a matrix that is too large ends the search instead of raising.
            budget = inf if workers.deadline == inf else HOPELESS_WORK
            behind.prove(workers, budget, target, too_light=too_light)
            if monotonic() >= workers.deadline or behind.work_on_proof >= budget:
                return

    def _prove_within(self, workers: Workers, work: float) -> None:
        for search in self._searches:
            search.prove(workers, work / len(self._searches), enough=self._upper())

    def _lightest_searches(self, workers: Workers) -> Iterator[DistanceSearch]:
        """Iterate over the searches whose distance is the least."""
        self._prove(workers)
        for search in self._searches:
            search.prove(workers, enough=self._upper() + 1)
            if search.bounds.upper == self._upper():
                yield search

    def exact(self, threads: int, executor: Executor | None) -> int:
        workers = read_workers(threads, executor)
        with self._reporting_bounds():
            self._prove(workers)
        return self._bounds()[1]

    def is_at_least(self, distance: int, threads: int, executor: Executor | None) -> bool:
        least, workers = read_integer(distance, "d") * self._unit, read_workers(threads, executor)
        with self._reporting_bounds():
            self._prove(workers, enough=least - self._unit + 1, too_light=least - 1)
        return bool(self._bounds()[0] >= distance)

    def lightest_word(self, threads: int, executor: Executor | None) -> Vector:
        """Return a word of the first search that has the least distance."""
        workers = read_workers(threads, executor)
        with self._reporting_bounds():
            search = next(self._lightest_searches(workers))
            search.prove(workers, needs_word=True)
        return self._vector(search)

    def lightest_words(self, threads: int, executor: Executor | None) -> Array:
        """Return all lightest words. With several searches, each gets its own block of columns."""
        workers = read_workers(threads, executor)
        with self._reporting_bounds():
            collections = {
                self._searches.index(search): Collection(search, self._upper())
                for search in self._lightest_searches(workers)
            }
        for collection in collections.values():
            collection.run(workers)
        length, last = self._searches[0].problem.code.length, len(self._searches) - 1
        check_word_count(sum(c.orbits.count() for c in collections.values()), length * (last + 1))
        blocks = [
            np.pad(self._convert(c.orbits.words()), [(0, 0), (i * length, (last - i) * length)])
            for i, c in collections.items()
        ]
        return sorted_rows(np.vstack(blocks).astype(self._labels.dtype))[0]

    def record(self, word: Array) -> bool:
        """Record a word in each search that it belongs to, and return whether there is one."""
        searches = [search for search in self._searches if search.problem.contains(word)]
        for search in searches:
            search.record(Finding(word=word))
        return bool(searches)

    def bounds(
        self, work: int | None, threads: int, executor: Executor | None, seconds: float | None
    ) -> tuple[int, int]:
        budget, workers = _read_limits(work, threads, executor, seconds)
        with self._reporting_bounds():
            if budget == inf:
                self._prove(workers)
            else:
                self._prove_within(workers, budget)
                share = _SHARE_FOR_WORDS * budget / len(self._searches)
                for search in self._searches:
                    if search.bounds.lower < self._upper():
                        search.find_light_words(workers, share)
        return self._bounds()

    def lightest_known_word(
        self, work: int | None, threads: int, executor: Executor | None, seconds: float | None
    ) -> Vector:
        budget, workers = _read_limits(work, threads, executor, seconds)
        expected = min(budget, max(workers.deadline - monotonic(), 0) / SECONDS_PER_WORK)
        with self._reporting_bounds():
            self._prove_within(workers, _SHARE_FOR_PROOF * expected)
            for number, search in enumerate(self._searches):
                if search.bounds.lower < self._upper():
                    # The searches that remain share the time that remains.
                    now, remaining = monotonic(), len(self._searches) - number
                    deadline = now + (workers.deadline - now) / remaining
                    share = min(budget / len(self._searches), HOPELESS_WORK)
                    search.find_light_words(
                        workers._replace(deadline=deadline), search.work_on_words + share
                    )
            best = min(self._searches, key=lambda search: search.bounds.upper)
            best.meet_upper_bound(workers._replace(deadline=inf))
        return self._vector(best)


def _read_limits(
    work: int | None, threads: int, executor: Executor | None, seconds: float | None
) -> tuple[float, Workers]:
    """Return the budget and the workers. A time limit takes the place of the default work."""
    workers, default = read_workers(threads, executor), DEFAULT_WORK if seconds is None else inf
    budget = default if work is None else read_integer(work, "work", minimum=0)
    if seconds is None:
        return budget, workers
    return budget, workers._replace(deadline=monotonic() + read_seconds(seconds))
