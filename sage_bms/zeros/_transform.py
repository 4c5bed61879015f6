"""The map from words to twisted arrays over the splitting field, and the Fourier transform."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from .. import kernel
from .._support.types import Array
from ..labels._arithmetic import arithmetic_of
from ..labels._labels import labels_of
from ._compiled import compiled_checks, embedded_labels
from ._fourier import evaluate_word
from ._setting import Setting


class SplittingField:
    """
    Arrays of labels over the splitting field of a ``setting``, with the positions on the last axis.

    If that field has tables, the methods need no Sage after the constructor has run.
    """

    def __init__(self, setting: Setting) -> None:
        self.setting, self.arithmetic = setting, arithmetic_of(setting.extension)
        self._small, self._large = labels_of(setting.field), labels_of(setting.extension)
        #: The factor of each position that turns a constacyclic code into an abelian one.
        self.twist = setting.twist_labels() if setting.is_twisted else None
        if self.arithmetic.has_tables:
            self._images = embedded_labels(setting).astype(self.arithmetic.dtype)
            self._preimages = np.full(self.arithmetic.size, -1, dtype=np.int32)
            self._preimages[self._images] = np.arange(len(self._images))

    def lift(self, words: Array) -> Array:
        if self.arithmetic.has_tables:
            return self._images[words]
        elements = map(self.setting.embedding.lift, self._small.elements(words.ravel()))
        return self._large.of(list(elements)).reshape(words.shape)

    def restrict(self, arrays: Array) -> tuple[Array, Array]:
        """Return the words over the base field, and for each whether all its symbols lie there."""
        if self.arithmetic.has_tables:
            labels = self._preimages[arrays]
        else:
            elements = map(self.setting.embedding.restrict, self._large.elements(arrays.ravel()))
            listed = [-1 if x is None else self._small.label(x) for x in elements]
            labels = np.array(listed, dtype=object).reshape(arrays.shape)
        is_over_base_field = np.asarray((labels >= 0).all(axis=-1))
        return np.maximum(labels, 0).astype(self._small.dtype), is_over_base_field

    def transform(self, word: Array) -> Array:
        """Return the values of a word over the base field at all indices."""
        array, twist = self.lift(word), self.twist
        return self._evaluate(array if twist is None else self.arithmetic.multiply(array, twist))

    def inverse_transform(self, values: Array) -> Array | None:
        """Return the word with these ``values``, or ``None`` if it is not over the base field."""
        field, group = self.arithmetic, self.setting.group
        divisors = np.array([group.size % field.characteristic], dtype=field.dtype)
        if self.twist is not None:
            divisors = field.multiply(self.twist, divisors)
        array = field.multiply(self._evaluate(values)[group.scaling(-1)], field.inverse(divisors))
        word, is_over_base_field = self.restrict(array)
        return word if is_over_base_field else None

    @cached_property
    def _over_extension(self) -> Setting:
        return Setting(self.setting.extension, self.setting.orders, self.setting.roots)

    def _evaluate(self, array: Array) -> Array:
        group = self.setting.group
        with suppress(kernel.NoKernel):
            checks = compiled_checks(self._over_extension, np.arange(group.size))
            return checks.syndromes(array[None])[0].astype(self.arithmetic.dtype)
        indices = group.indices(np.arange(group.size))
        values = evaluate_word(self._large.elements(array), indices, self.setting.powers)
        return self._large.of([values[index] for index in indices])
