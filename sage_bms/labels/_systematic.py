"""A linear code in systematic form, as arrays of labels."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from threading import Event

import numpy as np

from .. import kernel
from .._support.limits import check_label_matrix_size
from .._support.parallel import rows_per_chunk
from .._support.types import Array
from ._arithmetic import Arithmetic


class SystematicForm:
    """
    The code whose words have a message m at the positions ``information``, and the product of m
    with ``redundancy`` at the positions ``checks``.

    Both lists of positions are increasing, and ``redundancy`` has the shape (dimension, checks).
    """

    def __init__(self, arithmetic: Arithmetic, information: Array, redundancy: Array) -> None:
        self.arithmetic = arithmetic
        self.information = information
        self.redundancy = redundancy
        self.dimension = len(information)
        self.length = sum(redundancy.shape)
        is_check = np.ones(self.length, dtype=bool)
        is_check[information] = False
        self.checks = np.flatnonzero(is_check)

    @classmethod
    def spanned_by(
        cls, arithmetic: Arithmetic, rows: Array, preference: Array | None = None
    ) -> "SystematicForm":
        """Return the span of ``rows``, on the first information set in the order ``preference``."""
        if preference is None:
            echelon, pivots = arithmetic.echelon_form(rows)
            return cls(arithmetic, pivots, np.delete(echelon, pivots, axis=1))
        echelon, pivots = arithmetic.echelon_form(rows[:, preference])
        information = preference[pivots]
        generator = echelon[np.argsort(information)][:, np.argsort(preference)]
        return cls(arithmetic, np.sort(information), np.delete(generator, information, axis=1))

    @classmethod
    def checked_by(
        cls, arithmetic: Arithmetic, rows: Array, preference: Array | None = None
    ) -> "SystematicForm":
        """
        Return the code with the parity checks ``rows``, on the first information set by
        ``preference``.
        """
        preference = np.arange(rows.shape[1]) if preference is None else preference
        # The lexicographically first information set is the complement of the dual code's last one.
        return cls.spanned_by(arithmetic, rows, preference[::-1]).dual()

    def dual(self) -> "SystematicForm":
        redundancy = self.arithmetic.negative(self.redundancy.T)
        return SystematicForm(self.arithmetic, self.checks, np.ascontiguousarray(redundancy))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, SystematicForm)
            and np.array_equal(self.information, other.information)
            and np.array_equal(self.redundancy, other.redundancy)
        )

    def generator(self, chosen: slice | Array = slice(None)) -> Array:
        """Return the ``chosen`` rows of the generator matrix."""
        units = self.information[chosen]
        check_label_matrix_size(len(units), self.length)
        rows = np.zeros((len(units), self.length), dtype=self.arithmetic.dtype)
        rows[np.arange(len(units)), units] = 1
        rows[:, self.checks] = self.redundancy[chosen]
        return rows

    def generator_in_chunks(self) -> Iterator[Array]:
        size = rows_per_chunk(self.length)
        return (self.generator(slice(i, i + size)) for i in range(0, self.dimension, size))

    def shortened(self, kept: Array) -> "SystematicForm":
        """Return the code shortened to the increasing positions ``kept``."""
        # If the removed positions come first, the rows whose pivots are kept vanish on all of them.
        return self.preferring(np.append(np.delete(np.arange(self.length), kept), kept))._on(kept)

    def punctured(self, kept: Array) -> "SystematicForm":
        # If the removed positions come last, the rows whose pivots are removed vanish on all
        # others.
        return self.preferring(np.append(kept, np.delete(np.arange(self.length), kept)))._on(kept)

    def _on(self, kept: Array) -> "SystematicForm":
        rows, columns = np.isin(self.information, kept), np.isin(self.checks, kept)
        information = np.searchsorted(kept, self.information[rows])
        return SystematicForm(self.arithmetic, information, self.redundancy[rows][:, columns])

    def has_automorphism(self, images: Array, multipliers: Array | None = None) -> bool:
        """Return whether ``c -> multipliers * c[images]`` maps the code onto itself."""
        # The dual has the same automorphisms, but with the inverse multipliers.
        smaller = self if 2 * self.dimension <= self.length else self.dual()
        field = self.arithmetic
        if multipliers is not None and smaller is not self:
            multipliers = field.inverse(multipliers)
        rows = field.monomial_map(smaller.generator(), images, multipliers)
        checks = field.matrix_product(rows[:, smaller.information], smaller.redundancy)
        return np.array_equal(checks, rows[:, smaller.checks])

    def word_of(self, message: Array) -> Array:
        """Encode one message. Unlike :meth:`encode`, this builds no lookup tables."""
        support = np.flatnonzero(message)
        words = self.arithmetic.matrix_product(message[None, support], self.generator(support))
        return np.asarray(words[0])

    def preferring(self, preference: Array) -> "SystematicForm":
        """
        Return the same code on the first information set in ``preference``, a list of all
        positions.
        """
        if 2 * self.dimension <= self.length:
            return self.spanned_by(self.arithmetic, self.generator(), preference)
        return self.checked_by(self.arithmetic, self.dual().generator(), preference)

    @cached_property
    def compiled_encoder(self) -> kernel.Encoder | None:
        """The encoder of the kernel, or ``None``."""
        with suppress(kernel.NoKernel):
            field = self.arithmetic.compiled()
            return kernel.compiled().MatrixEncoder(field, self.redundancy, self.information)
        return None

    def encode(self, messages: Array, codewords: Array, cancel: Event | None = None) -> None:
        """Encode each row of ``messages`` into the corresponding row of ``codewords``."""
        if self.compiled_encoder is not None:
            self.compiled_encoder.encode(np.ascontiguousarray(messages), codewords, cancel)
            return
        codewords[:, self.information] = messages
        codewords[:, self.checks] = self.arithmetic.matrix_product(messages, self.redundancy)

    def contains(self, words: Array) -> Array:
        """Return for each row whether it is a codeword."""
        codewords = np.empty(words.shape, dtype=words.dtype)
        self.encode(words.take(self.information, axis=1), codewords)
        return np.asarray((codewords == words).all(axis=1))
