"""
The interface through which the BMS decoder sees a code. It answers four questions.

1. What are the ``syndromes`` of a word?
2. What is the ``plan``: which entries of their array are read, derived, voted or tried?
3. What are the ``common_zeros`` of some polynomials?
4. What are the ``monomial_values`` at some positions?

It is implemented by a window on an abelian code, and by a code on a variety. The decoder treats
both in the same way.
"""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Protocol

from .._support.types import Array, Element, Field, Graphics, Ideal, Index, Terms
from ..labels._fields import Embedding
from ..sakata._orders import MonomialOrder
from ..sakata._plan import Plan
from ..windows._window import Window


class SyndromeArray(Protocol):
    """The syndromes of a code as the first entries of an array, with a designed ``distance``."""

    order: MonomialOrder
    #: The field of the array, and the embedding of the code's field into it.
    extension: Field
    embedding: Embedding
    distance: int
    #: The number of positions.
    length: int
    #: In the coordinates of the kernel's checks, every entry has this monomial as a factor.
    kernel_offset: Index

    @property
    def window(self) -> Window | None:
        """The window through which an abelian code is read."""

    @property
    def identity(self) -> Hashable:
        """A value that distinguishes this array from other arrays of the same code."""

    def syndromes(self, word: Mapping[int, Element]) -> list[Element]:
        """
        Return the syndromes of a word, which is given as a map from position to nonzero symbol.
        """

    def plan(self, points: int, tries: bool = ..., limit: int = ...) -> Plan:
        """
        Return the plan for ``points`` errors and erasures. With ``tries``, their number may exceed
        what the designed distance allows.
        """

    def common_zeros(self, polynomials: list[Terms]) -> list[int]:
        """Return the positions at which all the polynomials vanish, in increasing order."""

    def monomial_values(self, index: Index, positions: Sequence[int]) -> list[Element]:
        """Return what an error of value 1 at each position adds to the entry at ``index``."""

    def locator_ideal(self, positions: Sequence[int]) -> Ideal:
        """
        Return the ideal of the points at some positions, in the ring that is usual for this family.
        """

    def runs(self, points: int) -> int:
        """
        Return the largest number of branches in the plan for ``points`` errors, without building
        the plan.
        """

    def walk_length(self, points: int, limit: int) -> int:
        """
        Return about the number of entries in that plan, or raise ``TooLarge`` if it exceeds
        ``limit``.
        """

    def for_trials(self, points: int, max_runs: float) -> "SyndromeArray":
        """
        Return the array of syndromes of this code on which finding ``points`` errors needs the
        fewest runs of BMS. For an abelian code, this chooses the window for the trials.
        """

    def plot(self, **options: object) -> Graphics:
        """Draw which syndromes are known, and which are voted."""

    def kernel_exponents(self, indices: Array) -> Any:
        """Return the monomials at ``indices`` on the axes of the kernel's checks."""
