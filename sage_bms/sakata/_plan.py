"""The plan of a decoder's run: which table entries it visits, and how it obtains each of them."""

from collections.abc import Callable
from enum import Enum, auto
from math import prod
from typing import NamedTuple

from .._support.types import Index, Terms
from ._orders import MonomialOrder


class Source(Enum):
    #: A syndrome of the received word, or a conjugate of a syndrome or of an earlier entry.
    READ = auto()
    #: A fixed combination of earlier entries, from an equation that all positions satisfy.
    DERIVED = auto()
    #: An unknown entry that has enough voters for the majority to be right.
    VOTED = auto()
    #: An unknown entry with too few voters. Each value that is still possible starts a branch.
    TRIED = auto()
    #: An unknown entry that is conjugate to an earlier entry outside the walk, which the current
    #: polynomials determine.
    EXTRAPOLATED = auto()


class Entry(NamedTuple):
    """
    One index of the walk.

    A run keeps a list of values, whose places are called slots. The first slots hold the syndromes,
    and each voted, tried or extrapolated entry fills the next slot. Unless the entry is derived, it
    equals the value in ``slot`` raised to ``exponent``.
    """

    at: Index
    source: Source
    slot: int = 0
    exponent: int = 1
    #: For an extrapolated entry, the index whose entry fills the slot.
    origin: Index | None = None
    #: For a tried entry, the size of the subfield in which its value lies.
    choices: int = 1
    #: For a derived entry, the coefficient of each earlier entry in its formula.
    terms: Terms | None = None
    #: For a voted or tried entry on a curve, the later, derived index of the same weight. The pairs
    #: of monomials that add up to this twin also vote.
    twin: Index | None = None


class Plan(NamedTuple):
    """The ``entries`` in increasing ``order``, for footprints of up to ``points`` points."""

    order: MonomialOrder
    points: int
    entries: list[Entry]
    #: Whether an index can lie in the footprint of some set of positions.
    is_standard: Callable[[Index], bool]

    def runs(self) -> int:
        """Return the largest number of branches that decoding one word can take."""
        return prod(entry.choices for entry in self.entries)
