"""The plan of a decoder's run: which entries are walked, and where each comes from."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from .._support.types import Index, Terms
from ._orders import MonomialOrder


class Source(Enum):
    #: A syndrome of the word, or a conjugate of one, or of an entry that was found earlier.
    READ = auto()
    #: A fixed combination of earlier entries, from an equation that all positions satisfy.
    DERIVED = auto()
    #: Unknown, with enough voters that the majority is right.
    VOTED = auto()
    #: Unknown, with too few voters: each value that leaves room starts a branch.
    TRIED = auto()
    #: Unknown, but conjugate to an earlier entry off the walk, which the polynomials give.
    EXTRAPOLATED = auto()


class Entry(NamedTuple):
    """
    One index of the walk.

    A run keeps a list of values. Its first slots hold the syndromes, and each entry that is
    voted, tried or extrapolated fills the next. Unless it is derived, the entry is the value
    in ``slot`` raised to ``exponent``.
    """

    at: Index
    source: Source
    slot: int = 0
    exponent: int = 1
    #: Extrapolated: the index whose entry fills the slot.
    origin: Index | None = None
    #: Tried: the size of the subfield in which the value lies.
    choices: int = 1
    #: Derived: the coefficient of each earlier entry.
    terms: Terms | None = None
    #: Voted or tried, on a curve: the later, derived index of equal weight. Its pairs vote too.
    twin: Index | None = None


class Plan(NamedTuple):
    """The ``entries`` in increasing ``order``, for footprints of up to ``points`` points."""

    order: MonomialOrder
    points: int
    entries: list[Entry]
    #: Tells whether an index can lie in the footprint of a set of positions.
    is_standard: Callable[[Index], bool]

    def runs(self) -> int:
        """Return the most branches that one word can open."""
        count = 1
        for entry in self.entries:
            count *= entry.choices
        return count
