"""
The tables of the bit-sliced pass, which decodes the words of a large batch hundreds at a time.

``kernel/lanes/pass.h`` describes the pass. Everything in it that depends on the code is a matrix
over GF(2), in the shape (outputs, inputs). The tables are built at the first large batch, which may
run in any thread, so the code here does not call Sage.
"""

from functools import cached_property
from math import ceil, log2, prod
from threading import Event

import numpy as np

from ... import kernel
from ..._support import costs
from ..._support.limits import TooLarge
from ..._support.types import Array
from ...labels._arithmetic import Arithmetic, arithmetic_of
from ...labels._labels import labels_of
from ...sakata._indices import hyperbolic_indices
from ...windows._window_array import WindowArray
from .._searcher import CompiledSearcher

#: The most lanes of any processor. A chunk of a batch should be a multiple of this.
_MOST_LANES = 512
#: In a smaller batch, the pass gained nothing over the exact decoder on the codes that were timed.
_FEWEST_WORDS = 48
#: The pass is wasted on a batch that mostly fails, so the exact decoder first tries this many
#: words. They cost less than a tenth of the smallest batch that the pass takes.
_SAMPLED_WORDS = 4
#: The most entries of one matrix, which keeps the memory for building the tables below 64 MB.
_MAX_MATRIX_ENTRIES = 2**24
#: More polynomials are evaluated until at most this share of the words has a false common zero.
#: Below that share, leaving those words to the exact decoder is cheaper than another polynomial.
_FALSE_ZEROS = 1 / 50


class SearcherWithLanes(CompiledSearcher):
    """The kernel's decoder of an ``array`` without trials, with the bit-sliced pass in front."""

    words_at_once = _MOST_LANES

    def __init__(
        self, decoder: "kernel._Searcher", takes_erasures: bool, array: WindowArray, radius: int
    ) -> None:
        super().__init__(decoder, takes_erasures)
        setting = array.zeros.setting
        self._array, self._radius, self._field = array, radius, arithmetic_of(setting.extension)
        self._roots = labels_of(setting.extension).of(list(setting.roots))

    @staticmethod
    def supports(array: object, checks: "kernel.Checks", radius: int) -> bool:
        return (
            isinstance(array, WindowArray)
            and checks.are_packed
            and array.extension.degree() in kernel.compiled().LANE_MODULI
            and array.order.variables <= 2
            and 0 < 2 * radius < array.distance
        )

    @cached_property
    def lanes(self) -> "kernel.Lanes | None":
        try:
            return _Tables(self._array, self._field, self._roots, self._radius).lanes(self.decoder)
        except TooLarge:
            return None

    def _sample_fails(self, words: Array, erased: Array | None, cancel: Event | None) -> bool:
        """Return whether the exact decoder fails on most of the first few words."""
        masks = None if erased is None else erased[:_SAMPLED_WORDS]
        failed, _ = super().correct_all(words[:_SAMPLED_WORDS].copy(), masks, cancel)
        return bool(2 * np.count_nonzero(failed) > _SAMPLED_WORDS)

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        lanes = self.lanes if len(words) >= _FEWEST_WORDS else None
        if (
            lanes is None
            or len(words) * self._radius < lanes.least_errors
            or self._sample_fails(words, erased, cancel)
        ):
            return super().correct_all(words, erased, cancel)
        changes = lanes.correct(words, self._masks(words, erased), cancel)
        failed, (left,) = np.zeros(len(words), dtype=bool), np.nonzero(changes < 0)
        rest, masks = words.take(left, axis=0), None if erased is None else erased[left]
        failed[left], changes[left] = super().correct_all(rest, masks, cancel)
        words[left] = rest
        return failed, changes


class _Tables:
    """
    Builds the matrices for one array. At each position, the variables x and y of the array take the
    values of the characters of the window's steps.
    """

    def __init__(self, array: WindowArray, field: Arithmetic, roots: Array, radius: int) -> None:
        self._array, self._field, self._radius = array, field, radius
        self._m = field.units.bit_length()
        group, steps = (
            array.zeros.setting.group,
            array.exponents(np.eye(array.order.variables, dtype=int)),
        )
        # The labels of x and y, of shape (variables, positions).
        step_roots = field.power(roots, steps)
        self._variables = field.monomial_values(
            group.coordinates(np.arange(group.size)), step_roots
        ).T
        # Random errors fill the monomials by total degree. The cap leaves room for one more point.
        degrees = np.sort(hyperbolic_indices(group.size, array.sides).sum(axis=1))
        self._cap = min(int(degrees[min(radius, len(degrees) - 1)]) + 1, radius)
        self._rows = 1 if len(steps) == 1 else self._cap + 1

    @cached_property
    def _basis(self) -> Array:
        """The labels of the powers of a root of the lanes' modulus."""
        field, m, units = self._field, self._m, self._field.powers
        modulus = kernel.compiled().LANE_MODULI[m]
        terms = [field.power(units, power) for power in range(m + 1) if modulus >> power & 1]
        return field.power(units[np.bitwise_xor.reduce(terms).argmin()], np.arange(m))

    def _bits(self, labels: Array) -> Array:
        """Append an axis with the m bits of each label."""
        octets = labels.astype("<u2")[..., None].view(np.uint8)
        return np.unpackbits(octets, axis=-1, count=self._m, bitorder="little")

    def _multiplications(self, factors: Array) -> Array:
        """
        Append to each factor the matrix that multiplies by it, from the lanes' basis to bits of
        labels.
        """
        return self._bits(self._field.multiply(factors[..., None], self._basis)).swapaxes(-1, -2)

    @cached_property
    def _in_basis(self) -> Array:
        """For each label, the number whose bits are its coordinates in the lanes' basis."""
        labels = np.zeros(1, dtype=np.int64)
        for element in self._basis:
            labels = np.append(labels, labels ^ element)
        return np.argsort(labels)

    def _to_entries(self) -> tuple[Array, Array]:
        """Return the matrix from the syndromes to the entries, and which entries it gives."""
        m, shape = self._m, (2 * self._cap, 2 * self._rows)
        checks = len(self._array.zeros.leaders)
        _check_size(prod(shape) * m, checks * m)
        is_known, matrix = (
            np.zeros(shape, dtype=bool),
            np.zeros((*shape, m, checks, m), dtype=np.uint8),
        )
        for degree, y in np.ndindex(shape):
            index = (degree - y, y)[: self._array.order.variables]
            if y <= min(degree, 2 * self._rows - 2) and (source := self._array.syndrome_at(index)):
                slot, exponent = source
                images = self._in_basis[self._field.power(1 << np.arange(m), exponent)]
                is_known[degree, y], matrix[degree, y, :, slot] = True, self._bits(images).T
        return matrix.reshape(-1, checks * m), is_known

    def _zeros_on_a_cycle(self) -> tuple[Array, Array, Array]:
        """
        Return ``to_lines``, ``along_line`` and ``positions`` in one variable.

        Each bit of a polynomial's values is a sum of bits of the powers of x. Squaring is linear,
        so about half of those bits span the others. Each bit of the values is treated as one line.
        """
        m, (x,) = self._m, self._variables
        _check_size(len(x), (self._cap + 1) * m)

        def bits_of_powers(points: Array) -> Array:
            degrees = range(self._cap, -1, -1)
            return np.hstack([self._bits(self._field.power(points, a)) for a in degrees])

        # Along the powers of a root, the bits obey a recurrence that is no longer than their
        # number. So the first powers already show all linear relations between the bits.
        points = self._field.powers[:: self._field.units // len(x)][: (self._cap + 1) * m]
        relations, pivots = kernel.compiled().Field(2, [1]).echelon_form(bits_of_powers(points))
        # This matrix has the shape (bits of the value, bits of a power, bits of a coefficient).
        products = self._multiplications(1 << np.arange(m)).swapaxes(0, 1)
        to_lines = np.einsum("bki,rdk->brdi", products, relations.reshape(len(pivots), -1, m)) % 2
        positions = np.tile(np.arange(len(x)), (m, 1))
        return to_lines.reshape(m * len(pivots), -1), bits_of_powers(x)[:, pivots], positions

    def _zeros_on_a_grid(self) -> tuple[Array, Array, Array]:
        """
        Return ``to_lines``, ``along_line`` and ``positions`` in two variables.

        On a *line*, one variable is constant. The other variable v is its value at the line's first
        point, times each element of one subgroup. So ``to_lines`` gives for each line a polynomial
        in that element, and ``along_line`` evaluates it on the subgroup.
        """
        field, m, size = self._field, self._m, self._cap + 1
        fixed = int(np.argmin([len(np.unique(values)) for values in self._variables]))
        constant, moving = self._variables[fixed], self._variables[1 - fixed]
        lines = np.argsort(constant, kind="stable").reshape(len(np.unique(constant)), -1)
        _check_size(len(lines) * size * m, size * size * m)
        _check_size(lines.shape[1] * m, size * m)
        ratios = field.multiply(moving[lines], field.inverse(moving[lines[:, :1]]))
        positions = np.take_along_axis(lines, ratios.argsort(axis=1), axis=1)
        first_points = self._variables[:, lines[:, 0]].T
        to_lines = np.zeros((len(lines), size, m, size, size, m), dtype=np.uint8)
        for drop, b in np.ndindex(size, size):
            if (a := self._cap - drop - b) >= 0:
                (values,) = field.monomial_values(np.array([[a, b]]), first_points)
                to_lines[:, (b, a)[fixed], :, drop, b] = self._multiplications(values)
        # The coefficients on a line are in the basis of the labels.
        powers = field.power(np.sort(ratios[0])[:, None], np.arange(size))
        along_line = self._bits(field.multiply(powers[..., None], 1 << np.arange(m)))
        along_line = along_line.transpose(0, 3, 1, 2).reshape(-1, size * m)
        return to_lines.reshape(-1, size * size * m), along_line, positions

    def lanes(self, decoder: "kernel._Searcher") -> "kernel.Lanes":
        m, cap, rows, length = self._m, self._cap, self._rows, self._array.length
        # The auxiliary polynomials take up to 64 bytes for each of these planes.
        _check_size(2 * cap * rows * rows * m, 64)
        to_entries, is_known = self._to_entries()
        find_zeros = self._zeros_on_a_cycle if rows == 1 else self._zeros_on_a_grid
        to_lines, along_line, positions = find_zeros()
        lanes = kernel.compiled().Lanes(
            decoder,
            is_known=is_known,
            to_entries=to_entries,
            to_lines=to_lines,
            along_line=along_line,
            positions=positions,
            tested_rows=min(ceil(log2(length / _FALSE_ZEROS) / m), rows),
        )
        products = 2 * cap * cap * (rows**3 / 4 + 1)
        block = costs.PER_LANE_LOOKUP * lanes.lookups + costs.PER_LANE_PRODUCT * products * m * m
        error: float = costs.PER_ERROR_IN_RUN * self._radius * self._array.order.variables
        error += costs.PER_ERROR + costs.PER_ERROR_AND_POSITION * length
        lanes.least_errors = int(block / error)
        return lanes


def _check_size(outputs: int, inputs: int) -> None:
    if outputs * inputs > _MAX_MATRIX_ENTRIES or inputs >= 2**13:
        raise TooLarge(f"the bit-sliced pass needs a {outputs} x {inputs} matrix")
