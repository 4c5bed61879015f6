"""A defining set, and the linear algebra of the code that it defines, without matrices."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from .._support.types import Array, Element, Index, Terms
from ._fourier import evaluate_everywhere, evaluate_word, with_conjugates
from ._group import Orbits, units
from ._interpolation import amplitudes, footprint, interpolate
from ._setting import Setting

#: A word as the list of its symbols, which lie in the base field.
Symbols = list[Element]


class DefiningSet:
    """A union of q-orbits, stored as a boolean ``mask`` over the indices in row-major order."""

    def __init__(self, setting: Setting, mask: Array) -> None:
        self.setting = setting
        self.mask = mask
        self.size = int(mask.sum())
        self.dimension = setting.group.size - self.size

    @classmethod
    def of_indices(cls, setting: Setting, indices: list[Index] | Array) -> "DefiningSet":
        return cls(setting, setting.orbits.closure(indices))

    @cached_property
    def leaders(self) -> Array:
        """The least position of each orbit, in increasing order."""
        return self.setting.orbits.leaders_in(self.mask)

    @cached_property
    def representatives(self) -> list[Index]:
        """The :attr:`leaders` as indices."""
        return self.setting.group.indices(self.leaders)

    def indices(self) -> list[Index]:
        return self.setting.group.indices(np.flatnonzero(self.mask))

    @cached_property
    def complement(self) -> "DefiningSet":
        return DefiningSet(self.setting, ~self.mask)

    @cached_property
    def dual(self) -> "DefiningSet":
        """The defining set of the dual code, which consists of the inverses of the nonzeros."""
        return self.complement.power(-1)

    def power(self, exponent: int) -> "DefiningSet":
        """Return the set of the powers of these points, for an exponent that is a unit."""
        setting, images = self.setting.power(exponent)
        mask = np.empty_like(self.mask)
        mask[images] = self.mask
        return DefiningSet(setting, mask)

    def _negated_nonzeros(self) -> list[Index]:
        """Return the z for which the words p -> α^(z p) span the twisted code."""
        group = self.setting.group
        return group.indices(np.flatnonzero(~self.mask[group.scaling(-1)]))

    @cached_property
    def unknown_orbits(self) -> Array:
        """
        For each index, 0 if it is a zero of the code, and otherwise a positive number for its
        orbit.
        """
        return np.where(self.mask, 0, self.setting.orbits.leaders + 1).astype(np.int32)

    def multipliers(self) -> Iterator[Array]:
        """
        Iterate over the multipliers that represent all choices of roots, starting with (1, ..., 1).

        A multiplier is a tuple of units. Of those that map this set to the same image, only one is
        returned.
        """
        group = self.setting.group
        everything = np.ones((1, 0), dtype=np.int64)  # shape (multipliers, variables)
        for choices in map(units, group.orders):
            earlier = np.repeat(everything, len(choices), axis=0)
            everything = np.column_stack([earlier, np.tile(choices, len(everything))])
        yield everything[0]
        stabilizer = self._stabilizer(everything)
        seen = np.zeros(group.size, dtype=bool)
        seen[group.positions(stabilizer)] = True
        for number, position in enumerate(group.positions(everything).tolist()):
            if not seen[position]:
                seen[group.positions(stabilizer * everything[number])] = True
                yield everything[number]

    def _stabilizer(self, multipliers: Array) -> Array:
        """Return the ``multipliers`` that carry this set to itself."""
        group = self.setting.group
        if self.setting.is_twisted:
            # The powers of q fix the set up to a translation, which changes no bound. Other
            # multipliers need not preserve the orbits.
            return np.array(Orbits(self.setting.q, group).orbit(tuple(1 % r for r in group.orders)))
        smaller = self if self.size <= self.dimension else self.complement
        leaders = group.coordinates(smaller.leaders)
        start = 0
        while start < len(leaders):
            # As fewer candidates remain, more orbit leaders fit into one array of 2^16 products.
            stop = start + 1 + 2**16 // len(multipliers)
            images = group.positions(multipliers[:, None] * leaders[start:stop])
            multipliers, start = multipliers[smaller.mask[images].all(axis=1)], stop
        return multipliers

    def syndromes(self, word: Symbols) -> Terms:
        """Return the values of ``word`` at the representatives, in their order."""
        setting = self.setting
        values = evaluate_word(setting.lift_word(word), self.representatives, setting.powers)
        return {zero: values[zero] for zero in self.representatives}

    def word_with_values(self, values: Terms) -> Symbols:
        """
        Return the word that is supported on the footprint of this set, and takes the given values
        on it.
        """
        powers, length = self.setting.powers, self.setting.group.size
        return self._restricted(interpolate(values, powers, length) if values else [])

    def _remainder(self, word: Symbols) -> Symbols:
        """
        Return the word that is supported on the footprint of this set, and agrees with ``word`` on
        it.
        """
        values = with_conjugates(self.syndromes(word), self.setting) if self.size else {}
        return self.word_with_values(values)

    def idempotent(self) -> Symbols:
        """Return the word whose value is 0 on this set and 1 elsewhere."""
        weight = ~self.setting.extension(self.setting.group.size)
        return self._synthesize(dict.fromkeys(self._negated_nonzeros(), weight))

    def project(self, word: Symbols) -> Symbols:
        """Return the product of ``word`` with the idempotent."""
        setting = self.setting
        values = with_conjugates(self.complement.syndromes(word), setting)
        weight = ~setting.extension(setting.group.size)
        return self._synthesize({tuple(-c for c in z): weight * x for z, x in values.items()})

    def least_preimage(self, codeword: Symbols) -> Symbols:
        """Return the word on the information set that :meth:`project` sends to ``codeword``."""
        return self.complement._remainder(codeword)

    @cached_property
    def information_set(self) -> Array:
        """The lexicographically first information set of the code."""
        return np.flatnonzero(footprint(~self.mask.reshape(self.setting.group.shape)))

    def complete(self, word: Symbols) -> Symbols:
        """
        Return the codeword that agrees with ``word``, which is supported on the information set,
        there.
        """
        if not self.size or not self.dimension:
            return word
        setting = self.setting
        # Both methods work for any code. One interpolates on the nonzeros, and the other on the
        # zeros.
        if self.dimension < self.size:
            lifted = setting.lift_word(word)
            return self._synthesize(amplitudes(lifted, self._negated_nonzeros(), setting.powers))
        # A reversed codeword vanishes on the negated zeros, and its check symbols lie on the
        # footprint of those zeros.
        remainder = self.dual.complement._remainder(word[::-1])[::-1]
        return [symbol - rest for symbol, rest in zip(word, remainder, strict=True)]

    def _synthesize(self, weights: Terms) -> Symbols:
        """Return the word p ↦ Σ weights[z] α^(z p), which must lie over the base field."""
        word = evaluate_everywhere(weights, self.setting.powers) if weights else []
        return self._restricted(word)

    def _restricted(self, word: list[Element]) -> Symbols:
        """Undo ``lift_word``. The empty list stands for the zero word."""
        word = self.setting.twisted(word, range(len(word)), sign=-1)
        zero, restrict = self.setting.field.zero(), self.setting.embedding.restrict
        return [restrict(x) if x else zero for x in word] or [zero] * self.setting.group.size
