"""The cores of shortened, punctured, extended and scaled codes, and of subfield subcodes."""

from collections.abc import Iterator
from functools import cached_property
from threading import Event
from typing import Any

import numpy as np

from ..._support.limits import TooLarge, check_label_matrix_size
from ..._support.types import Array
from ...labels._presentation import Presentation
from ...labels._symmetry import Symmetry
from ...labels._systematic import SystematicForm
from .._core import Core, Origin
from .._derivation import Derivation


class _DerivedCore(Core):
    """A code made from an ``original``. The ``options`` are those of its ``Derivation``."""

    def __init__(self, original: Core, removed: Array | None = None, **options: Any) -> None:
        self._removed = np.arange(0) if removed is None else removed
        self._kept = np.delete(np.arange(original.length), self._removed)
        derivation = Derivation(original.arithmetic, original.length, self._kept, **options)
        field = original.field
        field = field.prime_subfield() if derivation.is_over_prime_field else field
        super().__init__(field, len(derivation.kept) + derivation.has_parity)
        self.origin = Origin(original, derivation)
        self._original, self._derivation = original, derivation
        self.presentation = Presentation(is_from_matrix=original.presentation.is_from_matrix)

    def _bound_from(self, distance: int) -> int:
        """Return the lower bound that follows from one on the distance of the original."""
        return distance

    def defining_arrays(self) -> list[Any]:
        how = self._derivation
        flags = how.erases, how.has_parity, how.is_over_prime_field
        multipliers = "" if how.multipliers is None else how.multipliers
        return [self._original.fingerprint, how.kept, flags, multipliers]

    def lower_bounds(self) -> Iterator[int]:
        return map(self._bound_from, self._original.lower_bounds())

    def inherited_distance(self) -> int:
        return self._bound_from(self._original.searches.lower_bound())


class _CutCore(_DerivedCore):
    """A shortened or punctured code: the original code without the ``removed`` positions."""

    @cached_property
    def symmetry(self) -> Symmetry:
        return self._original.symmetry.restricted(self._kept)


class ShortenedCore(_CutCore):
    def __init__(self, original: Core, removed: Array) -> None:
        super().__init__(original, removed)
        self.presentation = original.presentation.shortened(self._kept)

    @cached_property
    def form(self) -> SystematicForm:
        return self._original.form.shortened(self._kept)

    def dual(self) -> Core:
        return PuncturedCore(self._original.dual(), self._removed)


class PuncturedCore(_CutCore):
    def __init__(self, original: Core, removed: Array) -> None:
        super().__init__(original, removed, erases=True)
        self.presentation = original.presentation.punctured(self._kept)

    @cached_property
    def form(self) -> SystematicForm:
        return self._original.form.punctured(self._kept)

    @cached_property
    def dimension(self) -> int:
        try:
            return self.form.dimension
        except TooLarge:
            if any(bound > len(self._removed) for bound in self._original.lower_bounds()):
                return self._original.dimension
            raise

    def _bound_from(self, distance: int) -> int:
        return max(distance - len(self._removed), 1)

    def dual(self) -> Core:
        return ShortenedCore(self._original.dual(), self._removed)


class ExtendedCore(_DerivedCore):
    """The extended code. It needs a matrix only where the original code does."""

    def __init__(self, original: Core) -> None:
        super().__init__(original, has_parity=True)
        self.dimension, self.compiled_encoder = original.dimension, None
        self.presentation = original.presentation.extended(original.arithmetic)

    @cached_property
    def form(self) -> SystematicForm:
        form, field = self._original.form, self.arithmetic
        ones = np.ones((form.dimension, 1), dtype=field.dtype)
        parities = field.negative(field.row_sums(np.hstack([ones, form.redundancy])))
        return SystematicForm(field, form.information, np.column_stack([form.redundancy, parities]))

    @cached_property
    def information_set(self) -> Array:
        return self._original.information_set

    def encode_into(self, messages: Array, codewords: Array, cancel: Event | None = None) -> None:
        codewords[:], _ = self._derivation.lower(self._original.encode(messages, cancel))

    def are_codewords(self, words: Array) -> Array:
        is_balanced = self.arithmetic.row_sums(words) == 0
        return np.asarray(is_balanced & self._original.are_codewords(self._derivation.lift(words)))

    def prepare_for_threads(self) -> None:
        self._original.prepare_for_threads()

    @cached_property
    def symmetry(self) -> Symmetry:
        return self._original.symmetry.extended()

    def _bound_from(self, distance: int) -> int:
        return distance + distance % 2 if self.labels.count == 2 else distance

    def light_word(self) -> Array | None:
        word = self._original.light_word()
        return None if word is None else self._derivation.lower(word[None])[0][0]


class ScaledCore(_DerivedCore):
    """
    The words that lie in the original code after their symbols are multiplied by nonzero factors.
    """

    def __init__(self, original: Core, multipliers: Array) -> None:
        super().__init__(original, multipliers=multipliers)
        self.dimension, self._multipliers = original.dimension, multipliers

    @cached_property
    def form(self) -> SystematicForm:
        form, field = self._original.form, self.arithmetic
        lifted = field.multiply(form.redundancy, self._multipliers[form.information, None])
        redundancy = field.multiply(lifted, field.inverse(self._multipliers[form.checks]))
        return SystematicForm(field, form.information, redundancy)


class PrimeFieldCore(_DerivedCore):
    """The words of the original that lie over the prime field."""

    def __init__(self, original: Core) -> None:
        super().__init__(original, is_over_prime_field=True)

    @cached_property
    def form(self) -> SystematicForm:
        # Write each entry of a parity check in a basis over the prime field. Each coordinate then
        # gives one parity check of the subfield subcode.
        original, p = self._original, self.labels.count
        checks = original.form.dual().generator().astype(original.labels.wide_dtype)
        check_label_matrix_size(len(checks) * int(original.field.degree()), self.length)
        digits = np.vstack([checks // p**place % p for place in range(original.field.degree())])
        return SystematicForm.checked_by(self.arithmetic, digits.astype(self.labels.dtype))
