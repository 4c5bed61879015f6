"""
Monomial automorphisms of a code, which permute its positions and may also scale its symbols.

An automorphism maps the word c to ``multipliers * c[images]``. The distance bounds depend only on
supports, and therefore only on ``images``. The code that builds a ``Symmetry`` is responsible for
checking that its generators are automorphisms.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import islice
from math import gcd, prod
from typing import NamedTuple

import numpy as np

from .._support.types import Array, Index
from ._arithmetic import Arithmetic
from ._systematic import SystematicForm

#: The most entries in a list of all elements of a group.
_MAX_ENUMERATED_ENTRIES = 2**22
#: A permutation decoder re-encodes once for each group element, so a much larger group does not
#: pay.
_ELEMENTS_PER_POSITION = 4


class GroupEnumeration(NamedTuple):
    """
    A walk through a group. Starting from the identity, each of the ``steps`` applies one of the
    ``moves`` and reaches a new element.
    """

    moves: Array  # (moves, length)
    steps: Array  # (elements - 1,)
    multipliers: Array | None = None  # (moves, length)

    def elements(self) -> Iterator[Array]:
        element = np.arange(self.moves.shape[1])
        yield element
        for step in self.steps.tolist():
            element = element[self.moves[step]]
            yield element

    def scales(self, field: Arithmetic) -> Iterator[Array]:
        """Iterate over the multipliers of the :meth:`elements`."""
        scale = np.ones(self.moves.shape[1], dtype=field.dtype)
        yield scale
        for step in self.steps.tolist():
            if self.multipliers is not None:
                scale = field.multiply(self.multipliers[step], scale[self.moves[step]])
            yield scale


class Symmetry:
    """
    The group that ``generators`` generate on ``length`` positions. By default it is trivial.

    ``multipliers`` has an entry for each generator, which is ``None`` if it only permutes.
    """

    def __init__(
        self,
        length: int,
        generators: Sequence[Array] = (),
        multipliers: Sequence[Array | None] = (),
    ) -> None:
        self.length = length
        self.generators = list(generators)
        self.multipliers = list(multipliers) or [None] * len(self.generators)
        #: A cache of some group elements, and whether these are all of them.
        self._elements = np.zeros((0, length), dtype=np.int64), not self.generators

    @cached_property
    def orbits(self) -> Array:
        """For each position, the number of its orbit."""
        # This is union-find on all edges at once. Importing SciPy for it would take longer than
        # the whole distance search of many codes.
        roots = np.arange(self.length)
        for images in self.generators:
            first, second = roots, roots[images]
            while (differ := first != second).any():
                first, second = first[differ], second[differ]
                roots[np.maximum(first, second)] = np.minimum(first, second)
                while not np.array_equal(further := roots[roots], roots):
                    roots = further
                first, second = roots[first], roots[second]
        return np.asarray(np.cumsum(roots == np.arange(self.length))[roots] - 1)

    @cached_property
    def enumeration(self) -> GroupEnumeration:
        """
        A walk through the group of the pure permutations, or through a subgroup if that is too
        large.
        """
        most = min(_ELEMENTS_PER_POSITION * self.length, _MAX_ENUMERATED_ENTRIES // self.length)
        chosen: list[Array] = []
        elements = _closure(self.length, chosen, most)
        for generator in self._permutations():
            if not any(np.array_equal(generator, element) for element in elements):
                larger = _closure(self.length, [*chosen, generator], most + 1)
                if len(larger) <= most:
                    chosen, elements = [*chosen, generator], larger
        table = np.array(elements)
        moves = np.take_along_axis(np.argsort(table[:-1]), table[1:], axis=1)
        return GroupEnumeration(moves, np.arange(len(moves)))

    def enumerated_subgroup(self) -> "Symmetry":
        """Return the subgroup that the :attr:`enumeration` visits."""
        subgroup = Symmetry(self.length, list(self.enumeration.moves))
        subgroup._elements = np.array(list(self.enumeration.elements()))[1:], True
        return subgroup

    @cached_property
    def first_positions(self) -> Array:
        """The least position of each orbit."""
        return np.sort(np.unique(self.orbits, return_index=True)[1])

    def moves_positions(self) -> bool:
        return len(self.first_positions) < self.length

    def elements(self, most: int) -> Array:
        """Return up to ``most`` elements other than the identity, as sorted rows."""
        found, is_whole = self._elements
        if len(found) < most and not is_whole:
            closure = _closure(self.length, self.generators, most + 1)
            found = np.array(closure, dtype=np.min_scalar_type(self.length))[1:]
            is_whole = len(found) < most
            # Sorting makes the result independent of the choice of generators.
            found = found[np.lexsort(found.T[::-1])] if is_whole else found
            self._elements = found, is_whole
        return found[:most]

    def _pairs(self) -> list[tuple[Array, Array | None]]:
        return list(zip(self.generators, self.multipliers, strict=True))

    @property
    def scales_symbols(self) -> bool:
        return any(multipliers is not None for multipliers in self.multipliers)

    def _permutations(self) -> list[Array]:
        return [images for images, multipliers in self._pairs() if multipliers is None]

    def joined(self, permutations: Sequence[Array]) -> "Symmetry":
        pairs = [*self._pairs(), *((images, None) for images in permutations)]
        return _of_pairs(self.length, pairs) if permutations else self

    def with_frobenius(self, code: SystematicForm) -> "Symmetry":
        """Add the map that raises all variables to the power q, if it preserves the ``code``."""
        return self

    def subgroup(self, accepts: Callable[[Array, Array | None], bool]) -> "Symmetry":
        """Return the subgroup that is generated by the generators for which ``accepts`` is true."""
        taken = [pair for pair in self._pairs() if accepts(*pair)]
        return self if len(taken) == len(self.generators) else _of_pairs(self.length, taken)

    def with_multipliers(self, change: Callable[[Array], Array]) -> "Symmetry":
        """Return the same permutations, with a ``change`` to each of their multipliers."""
        changed = copy(self)
        vars(changed).pop("enumeration", None)
        changed.multipliers = [None if m is None else change(m) for m in self.multipliers]
        return changed if self.scales_symbols else self

    def restricted(self, kept: Array) -> "Symmetry":
        """Return automorphisms that preserve the set ``kept``, restricted to these positions."""
        places = np.full(self.length, -1)
        places[kept] = np.arange(len(kept))
        pairs, enumeration = self._pairs(), self.enumeration
        is_small = len(enumeration.steps) * self.length <= _MAX_ENUMERATED_ENTRIES
        # If no position is dropped, the generators all stay, and are enough.
        if is_small and enumeration.multipliers is None and len(kept) < self.length:
            pairs += [(images, None) for images in islice(enumeration.elements(), 1, None)]
        moved = ((places[images[kept]], None if m is None else m[kept]) for images, m in pairs)
        return _of_pairs(len(kept), [pair for pair in moved if pair[0].min() >= 0])

    def extended(self) -> "Symmetry":
        """
        Return the automorphisms of the extended code: the pure permutations, fixing the new
        position.
        """
        return Symmetry(self.length + 1, [np.append(g, self.length) for g in self._permutations()])


def _of_pairs(length: int, pairs: list[tuple[Array, Array | None]]) -> Symmetry:
    return Symmetry(length, [images for images, _ in pairs], [m for _, m in pairs])


def _closure(length: int, generators: list[Array], most: int) -> list[Array]:
    """Return the elements of a group, the identity first, and stop at ``most`` of them."""
    found = [np.arange(length)]
    seen = {found[0].tobytes()}
    for element in found:
        for product in (element[generator] for generator in generators):
            if len(found) < most and (key := product.tobytes()) not in seen:
                seen.add(key)
                found.append(product)
        if len(found) >= most:
            break
    return found


class Shifts(Symmetry):
    """
    The shifts of some ``blocks`` with the shape ``orders``, before some ``fixed`` positions.

    Each shift divides by one variable. The symbols that wrap around are multiplied by that
    variable's entry in ``wrap_factors``, which is the label of the inverse of its constant.
    """

    def __init__(
        self, orders: Index, blocks: int = 1, fixed: int = 0, wrap_factors: Array | None = None
    ) -> None:
        self._orders = tuple(order for order in orders if order > 1)
        self._blocks, self._fixed = blocks, fixed
        moved = blocks * prod(orders)
        grid, rest = np.arange(moved).reshape(blocks, *self._orders), moved + np.arange(fixed)
        shifts = [np.append(np.roll(grid, -1, axis), rest) for axis in range(1, grid.ndim)]
        multipliers: list[Array | None] = []
        if wrap_factors is not None and (wrap_factors != 1).any():
            for axis, factor in enumerate(wrap_factors[np.array(orders) > 1], 1):
                factors = np.ones(grid.shape, dtype=wrap_factors.dtype)
                np.moveaxis(factors, axis, 0)[-1] = factor
                multipliers.append(factors.ravel())
        super().__init__(moved + fixed, shifts, multipliers)

    @cached_property
    def orbits(self) -> Array:
        sizes = [prod(self._orders)] * self._blocks + [1] * self._fixed
        return np.repeat(np.arange(len(sizes)), sizes)

    @cached_property
    def enumeration(self) -> GroupEnumeration:
        # Count through the grid like an odometer, and shift along the axis that receives the carry.
        counter = np.arange(1, prod(self._orders))
        axes = np.zeros(len(counter), dtype=np.int64)
        for axis in range(1, len(self._orders)):
            axes += counter % prod(self._orders[axis:]) != 0
        moves = np.array(self.generators, dtype=np.int64).reshape(-1, self.length)
        multipliers = np.array(self.multipliers) if self.scales_symbols else None
        return GroupEnumeration(moves, axes, multipliers)

    def enumerated_subgroup(self) -> Symmetry:
        return self

    def with_frobenius(self, code: SystematicForm) -> Symmetry:
        field, size = code.arithmetic, prod(self._orders)
        if size == 1 or gcd(size, field.size) > 1:
            return self
        indices = np.indices(self._orders).reshape(-1, size)
        turns, targets = np.divmod(field.size * indices, np.array(self._orders)[:, None])
        sources = np.argsort(np.ravel_multi_index(tuple(targets), self._orders))
        moved = (size * np.arange(self._blocks)[:, None] + sources).ravel()
        images, factors = np.append(moved, np.arange(len(moved), self.length)), None
        for wraps, shift in zip(turns, self.multipliers, strict=True):
            if shift is not None:  # each turn around an axis multiplies by its constant
                powers = field.power(field.inverse(shift[size - 1 : size]), wraps[images % size])
                factors = powers if factors is None else field.multiply(factors, powers)
        if not code.has_automorphism(images, factors):
            return self
        return _of_pairs(self.length, [*self._pairs(), (images, factors)])

    def extended(self) -> Symmetry:
        if self.scales_symbols:
            return super().extended()
        return Shifts(self._orders, self._blocks, self._fixed + 1)
