"""The distance searches of one classical code, which hold all that is proved about it."""

from .._support.costs import DEFAULT_WORK
from .._support.saving import LabelMatrix
from .._support.types import Array
from ..labels._systematic import SystematicForm
from ._problem import Code, Problem
from ._search import DistanceSearch
from ._subcode import Subcode


class Searches:
    """One search among all nonzero words of ``code``, and one for each subcode that is left out."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._whole: DistanceSearch | None = None
        self._outside: list[tuple[Subcode, DistanceSearch]] = []

    def whole(self) -> DistanceSearch:
        if not self._code.dimension:
            raise ValueError("the zero code has no nonzero word, so it has no minimum distance")
        if self._whole is None:
            self._whole = DistanceSearch(Problem(self._code))
        return self._whole

    def outside(self, form: SystematicForm, generators: Array | None) -> DistanceSearch:
        """Return the search among the words that are not in the subcode with this ``form``."""
        if not form.dimension:
            return self.whole()
        if form.dimension == self._code.dimension:
            raise ValueError("outside is the whole code, so no word lies outside it")
        search = next((search for subcode, search in self._outside if subcode.form == form), None)
        if search is None:
            subcode = Subcode(self._code.form, form, generators)
            search = DistanceSearch(Problem(self._code, subcode))
            self._outside.append((subcode, search))
        return search

    def saved(self) -> tuple[tuple[object, ...], ...]:
        """Return what is proved, in the format that ``_support/saving.py`` describes."""
        entries: list[tuple[object, ...]] = [(None, *self._whole.saved())] if self._whole else []
        for subcode, search in self._outside:
            rows = subcode.form.generator() if subcode.rows is None else subcode.rows
            entries.append((LabelMatrix(self._code.field, rows), *search.saved()))
        return tuple(entries)

    def lightest_known_word(self) -> Array | None:
        return self._whole.bounds.word if self._whole else self._code.light_word()

    def lower_bound(self, work: int | None = None) -> int:
        """Return the best lower bound so far, or after some ``work``. The zero code has n + 1."""
        if not self._code.dimension:
            return self._code.length + 1
        if work is not None:
            self.whole().prove(budget=work)
        return max(self._code.inherited_distance(), self._whole.bounds.lower if self._whole else 1)

    def upper_bound(self) -> int:
        """Return the best upper bound so far, without starting a search or an elimination."""
        singleton_bound = self._code.length - vars(self._code).get("dimension", 1) + 1
        return self._whole.bounds.upper if self._whole else singleton_bound

    def proves(self, distance: int) -> bool:
        """Return whether the default work proves that the distance is at least ``distance``."""
        if self._code.dimension and self.lower_bound() < distance:
            self.whole().prove(budget=DEFAULT_WORK, enough=distance)
        return self.lower_bound() >= distance
