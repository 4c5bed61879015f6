"""
The four questions that a decoder asks of a code.

1. What are the ``syndromes`` of a word?
2. What is the ``plan``: which entries of their array are read, derived, voted or tried?
3. What are the ``common_zeros`` of some polynomials?
4. What are the ``monomial_values`` at some positions?

A window on an abelian code gives one answer, and a code on a variety another. Nothing after
that tells them apart.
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
    #: The field of the array, and the way of the symbols into it.
    extension: Field
    embedding: Embedding
    distance: int
    #: The number of positions.
    length: int
    #: The kernel's checks have their own axes. On these, every entry has this monomial factor.
    kernel_offset: Index

    @property
    def window(self) -> Window | None:
        """The window through which an abelian code is read."""

    @property
    def identity(self) -> Hashable:
        """What tells this array from others on the same words."""

    def syndromes(self, word: Mapping[int, Element]) -> list[Element]:
        """Return the first slots of a run, for a word that is given by its nonzero symbols."""

    def plan(self, points: int, tries: bool = ..., limit: int = ...) -> Plan:
        """Return the walk for so many errors and erasures. It ``tries`` past the distance."""

    def common_zeros(self, polynomials: list[Terms]) -> list[int]:
        """Return the positions at which all vanish, in increasing order."""

    def monomial_values(self, index: Index, positions: Sequence[int]) -> list[Element]:
        """Return what an error of value 1 at each position adds to the entry at ``index``."""

    def locator_ideal(self, positions: Sequence[int]) -> Ideal:
        """Return the ideal of some positions, as users of this kind of code know it."""

    def runs(self, points: int) -> int:
        """Return the most branches that this plan opens, without making it."""

    def walk_length(self, points: int, limit: int) -> int:
        """Return the number of its entries, or a little less. Raise ``TooLarge`` past ``limit``."""

    def for_trials(self, points: int, max_runs: float) -> "SyndromeArray":
        """Return the array of the same code that needs the fewest runs for so many points."""

    def plot(self, **options: object) -> Graphics:
        """Draw which syndromes are known, and which are voted."""

    def kernel_exponents(self, indices: Array) -> Any:
        """Return the monomials at ``indices`` on the axes of the kernel's checks."""
