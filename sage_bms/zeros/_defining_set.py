"""A set of zeros, and the linear algebra of the words that vanish on it."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product

import numpy as np
from sage.all import VectorSpace

from .._support.types import Array, Element, Index, Terms, Vector
from ..codes._words import make_vector
from ._fourier import evaluate_everywhere, evaluate_word, with_conjugates
from ._group import units
from ._interpolation import amplitudes, footprint, interpolate
from ._setting import Setting


class DefiningSet:
    """A union of q-orbits, held as a ``mask`` over the positions. No method forms a matrix."""

    def __init__(self, setting: Setting, mask: Array) -> None:
        self.setting = setting
        self.mask = mask
        self.size = int(mask.sum())
        self.dimension = setting.group.size - self.size

    @classmethod
    def of_indices(cls, setting: Setting, indices: list[Index] | Array) -> "DefiningSet":
        return cls(setting, setting.orbits.closure(indices))

    @classmethod
    def of_words(cls, setting: Setting, words: list[Vector]) -> "DefiningSet":
        """Return the common zeros of some words."""
        zeros = cls(setting, np.ones(setting.group.size, dtype=bool))
        for word in words:
            vanishing = [z for z, value in zeros.syndromes(word).items() if not value]
            zeros = cls.of_indices(setting, vanishing)
        return zeros

    @cached_property
    def representatives(self) -> list[Index]:
        """The least index of each orbit."""
        return self.setting.orbits.representatives(self.mask)

    def indices(self) -> list[Index]:
        return self.setting.group.indices(np.flatnonzero(self.mask))

    @cached_property
    def complement(self) -> "DefiningSet":
        return DefiningSet(self.setting, ~self.mask)

    @cached_property
    def dual(self) -> "DefiningSet":
        """The zeros of the dual code: the negated complement."""
        return DefiningSet(self.setting, ~self.mask[self.setting.group.scaling(-1)])

    def multipliers(self) -> Iterator[Array]:
        """
        Iterate over tuples of units, from (1, ..., 1), that stand for all choices of roots.

        Of those that carry this set to the same image, just one comes.
        """
        group = self.setting.group
        everything = np.array(list(product(*map(units, group.orders))))
        smaller = self if self.size <= self.dimension else self.complement
        stabilizer = everything
        for index in smaller.representatives:
            stabilizer = stabilizer[smaller.mask[group.positions(stabilizer * index)]]
        seen = np.zeros(group.size, dtype=bool)
        for multiplier, position in zip(everything, group.positions(everything), strict=True):
            if not seen[position]:
                seen[group.positions(stabilizer * multiplier)] = True
                yield multiplier

    def syndromes(self, word: Vector) -> Terms:
        """Return the values of ``word`` at the representatives."""
        return self._values(word.list())

    def _values(self, symbols: list[Element]) -> Terms:
        setting = self.setting
        return evaluate_word(setting.lift_all(symbols), self.representatives, setting.powers)

    def _remainder(self, symbols: list[Element]) -> list[Element]:
        """Return the word on the footprint of this set that has the same values on the set."""
        if not self.size:
            return []
        values = with_conjugates(self._values(symbols), self.setting)
        return interpolate(values, self.setting.powers, len(symbols))

    def idempotent(self) -> Vector:
        """Return the word whose value is 0 on this set and 1 elsewhere."""
        weight = ~self.setting.extension(self.setting.group.size)
        return self._synthesize(dict.fromkeys(self.dual.indices(), weight))

    def project(self, word: Vector) -> Vector:
        """Return the product of ``word`` with the idempotent."""
        setting = self.setting
        values = with_conjugates(self.complement.syndromes(word), setting)
        weight = ~setting.extension(setting.group.size)
        return self._synthesize({tuple(-c for c in z): weight * x for z, x in values.items()})

    def least_preimage(self, codeword: Vector) -> Vector:
        """Return the word on the information set that :meth:`project` sends to ``codeword``."""
        return self._to_vector(self.complement._remainder(codeword.list()))

    @cached_property
    def information_set(self) -> tuple[int, ...]:
        """The first positions, in order, whose symbols determine a codeword."""
        return tuple(map(self.setting.group.position, footprint(self.dual.indices())))

    def encode(self, message: Vector) -> Vector:
        """Return the codeword that has ``message`` on the information set."""
        setting = self.setting
        space = VectorSpace(setting.field, setting.group.size)
        word = make_vector(space, zip(self.information_set, message.list(), strict=True))
        if not self.size or not self.dimension:
            return word
        # Either way works for any code; the cost grows with the number of points it works on.
        if self.dimension < self.size:
            lifted = setting.lift_all(word.list())
            return self._synthesize(amplitudes(lifted, self.dual.indices(), setting.powers))
        # Read backwards, a codeword vanishes on the negated zeros, and its check symbols lie
        # on their footprint.
        return word - self._to_vector(self.dual.complement._remainder(word.list()[::-1])[::-1])

    def _synthesize(self, weights: Terms) -> Vector:
        """Return the word p ↦ Σ weights[z] α^(z p), which must lie over the base field."""
        return self._to_vector(evaluate_everywhere(weights, self.setting.powers) if weights else [])

    def _to_vector(self, word: list[Element]) -> Vector:
        restrict = self.setting.embedding.restrict
        space = VectorSpace(self.setting.field, self.setting.group.size)
        return make_vector(space, ((i, restrict(x)) for i, x in enumerate(word) if x))
