"""
The set of words among which a search looks for the lightest, and what is known of its structure.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from .._support.compat import has_nonzero
from .._support.types import Array, Field
from ..labels._presentation import Presentation
from ..labels._reader import WordReader
from ..labels._symmetry import Symmetry
from ..labels._systematic import SystematicForm
from ._divisibility import Congruence, congruence_of
from ._subcode import Subcode


class Code(Protocol):
    """The interface that a search needs of a code. ``codes/_core.py`` explains each member."""

    field: Field
    length: int
    words: WordReader
    presentation: Presentation

    @property
    def dimension(self) -> int: ...
    @property
    def factors(self) -> tuple[Any, ...]: ...
    @property
    def form(self) -> SystematicForm: ...
    @property
    def symmetry(self) -> Symmetry: ...
    def are_codewords(self, words: Array) -> Array: ...
    def lower_bounds(self) -> Iterator[int]: ...
    def inherited_distance(self) -> int: ...
    def light_word(self) -> Array | None: ...
    def with_checks(self, checks: Array) -> "Code": ...


class Wanted(NamedTuple):
    """The words of this ``weight`` are to be collected."""

    weight: int
    #: Whether it is proved that no such word has a lighter codeword within its support.
    are_minimal: bool


class Problem:
    """
    The nonzero words of a ``code``, or those ``outside`` a subcode.

    All weights are multiples of ``unit``. The properties need the code's systematic form, which may
    be costly to compute. ``has_form`` becomes true once the search has spent that work.
    """

    def __init__(self, code: Code, outside: Subcode | None = None, unit: int = 1) -> None:
        self.code, self.outside, self.unit = code, outside, unit
        self.has_form = False
        self.wanted: Wanted | None = None

    @cached_property
    def symmetry(self) -> Symmetry:
        """
        Automorphisms that preserve both the code and the subcode. A method that finds more replaces
        this.
        """
        if self.outside is None:
            return self.code.symmetry
        return self.code.symmetry.subgroup(self.outside.has_automorphism)

    @cached_property
    def congruence(self) -> Congruence:
        own = congruence_of(self.code.form)
        return own if own.modulus > self.unit else Congruence(self.unit)

    @cached_property
    def logical_syndromes(self) -> Array:
        """The matrix of :attr:`Subcode.logical_syndromes`. Without a subcode it has no columns."""
        if self.outside is None:
            return np.zeros((self.code.length, 0), dtype=self.code.form.arithmetic.dtype)
        return self.outside.logical_syndromes

    @cached_property
    def binary_checks(self) -> Array | None:
        """The checks by which a binary code was given, which may be sparse."""
        checks = self.code.presentation.checks
        is_usable = checks is not None and self.code.form.arithmetic.size == 2 and checks.any()
        return checks if is_usable else None

    @cached_property
    def columns(self) -> Array:
        """
        For a binary problem, the positions of each single error, in the shape (length, unit).

        With the unit 2 the words are (x | z | x + z), so an error sets two positions of one qubit.
        """
        positions = np.arange(self.code.length)
        if self.unit == 1:
            return positions[:, None]
        return np.column_stack([positions, np.roll(positions, self.code.length // 3)])

    def roots(self) -> Array:
        """
        Return one position from each of some orbits, such that every word meets one of these
        orbits.
        """
        roots, orbits = self.symmetry.first_positions, self.symmetry.orbits
        if self.outside is None:
            return roots
        # A word outside the subcode is nonzero at some position with a nonzero logical syndrome.
        count_by_orbit = np.bincount(orbits, weights=has_nonzero(self.logical_syndromes, 1))
        return roots[count_by_orbit[orbits[roots]] > 0]

    def contains(self, word: Array) -> bool:
        """Return whether ``word`` is a nonzero codeword that lies outside the subcode."""
        # Re-encoding one word is quicker than building the tables of an encoder.
        if self.has_form or self.code.presentation.is_from_matrix:
            form = self.code.form
            is_codeword = np.array_equal(form.word_of(word[form.information]), word)
        else:
            is_codeword = self.code.are_codewords(word[None])[0]
        return bool(is_codeword) and self.lightest_of(word[None]) is not None

    def lightest_of(self, codewords: Array) -> Array | None:
        """Return the first lightest row that is one of the problem's words."""
        weights = np.count_nonzero(codewords, axis=1)
        counts = weights > 0
        if self.outside is not None:
            field = self.outside.form.arithmetic
            counts = has_nonzero(field.matrix_product(codewords, self.logical_syndromes), 1)
        return codewords[counts][weights[counts].argmin()] if counts.any() else None
