"""The group of indices Z/r_1 x ... x Z/r_s, and its q-orbits."""

from functools import cached_property
from math import gcd, lcm, prod
from typing import Any

import numpy as np
from sage.all import ZZ

from .._support.arguments import read_index, read_integer, read_orders
from .._support.limits import check_length
from .._support.types import Array, Index, IndexLike


class IndexGroup:
    """
    Indices modulo the orders. The *position* of an index is its place in row-major order.

    The array methods take and return any shape, with the coordinates on the last axis.
    """

    def __init__(self, orders: IndexLike) -> None:
        self.orders = read_orders(orders)
        self.size = prod(self.orders)
        check_length(self.size, self.orders)
        self.variables = len(self.orders)
        #: The axes and the orders without those of order 1, which do not affect the positions.
        self.shape_axes = [axis for axis, order in enumerate(self.orders) if order > 1] or [0]
        self.shape = tuple(self.orders[axis] for axis in self.shape_axes)
        self.exponent = lcm(*self.orders)
        self.strides = tuple(prod(self.orders[i + 1 :]) for i in range(self.variables))

    def read(self, index: IndexLike, name: str) -> Index:
        """Read a user's index, modulo the orders."""
        entries = read_index(index, name, self.variables, moduli=self.orders)
        return tuple(c % r for c, r in zip(entries, self.orders, strict=True))

    def positions(self, coordinates: Any) -> Array:
        return (np.asarray(coordinates, dtype=np.int64) % self.orders) @ np.array(self.strides)

    def coordinates(self, positions: Any) -> Array:
        return np.asarray(positions, dtype=np.int64)[..., None] // self.strides % self.orders

    def position(self, index: Index) -> int:
        return sum(c % r * k for c, r, k in zip(index, self.orders, self.strides, strict=True))

    def indices(self, positions: Any) -> list[Index]:
        return list(map(tuple, self.coordinates(positions).tolist()))

    def axes(self) -> tuple[Index, ...]:
        return tuple(map(tuple, (np.eye(self.variables, dtype=int) % self.orders).tolist()))

    def proper_axes(self) -> tuple[Index, ...]:
        """Return the axes whose order is not 1."""
        return tuple(axis for axis in self.axes() if any(axis))

    def scaling(self, factors: IndexLike, shifts: IndexLike = 0) -> Array:
        """Return where each position goes when its index z becomes ``factors * z + shifts``."""
        positions = np.zeros(1, dtype=np.int64)
        factors, shifts = (np.broadcast_to(x, self.variables) for x in (factors, shifts))
        for order, factor, shift in zip(self.orders, factors, shifts, strict=True):
            images = (np.arange(order) * factor + shift) % order
            positions = np.add.outer(positions * order, images).ravel()
        return positions

    def element_orders(self, coordinates: Any) -> Array:
        return np.lcm.reduce(self.orders // np.gcd(coordinates, self.orders), axis=-1)


def units(order: int) -> Array:
    candidates = np.arange(1, max(order, 2))
    return candidates[np.gcd(candidates, order) == 1]


class Orbits:
    """
    The orbits of a group of indices under z -> q z + ``shift``: the cyclotomic cosets.

    The shift is nonzero only for a constacyclic code, as ``_setting.py`` explains.
    """

    def __init__(self, q: int, group: IndexGroup, shift: Index | None = None) -> None:
        for order in group.orders:
            if gcd(q, order) != 1:
                raise ValueError(
                    f"every order r_i must have gcd(q, r_i) = 1, but gcd({q}, {order}) = "
                    f"{gcd(q, order)}; for repeated roots, use QuasiAbelianCode"
                )
        self.q = q
        self.group = group
        self._shift = shift or (0,) * group.variables

    @cached_property
    def conjugates(self) -> Array:
        """For each position, the next one in its orbit."""
        return self.group.scaling(self.q % self.group.exponent, self._shift)

    @cached_property
    def leaders(self) -> Array:
        """For each position, the least position of its orbit."""
        leaders = np.arange(self.group.size)
        jump = self.conjugates
        while not np.array_equal(lower := np.minimum(leaders, leaders[jump]), leaders):
            leaders, jump = lower, jump[jump]
        return leaders

    @cached_property
    def sizes(self) -> Array:
        """For each position, the size of its orbit."""
        return np.bincount(self.leaders)[self.leaders]

    def orbit(self, index: Index) -> list[Index]:
        """Return the orbit of ``index``, in the order in which the Frobenius map visits it."""
        members = [index]
        while True:
            following = zip(members[-1], self._shift, self.group.orders, strict=True)
            member = tuple((c * self.q + shift) % r for c, shift, r in following)
            if member == index:
                return members
            members.append(member)

    def closure(self, indices: list[Index] | Array) -> Array:
        """Return the union of the orbits of ``indices``, as a mask over the positions."""
        coordinates = np.array(indices, dtype=np.int64).reshape(-1, self.group.variables)
        return self.closure_of_positions(self.group.positions(coordinates))

    def closure_of_positions(self, positions: Array) -> Array:
        is_met = np.zeros(self.group.size, dtype=bool)
        is_met[self.leaders[positions]] = True
        return is_met[self.leaders]

    def leaders_in(self, mask: Array) -> Array:
        """Return the least position of each orbit in ``mask``."""
        return np.flatnonzero(mask & (self.leaders == np.arange(self.group.size)))

    def partition(self, mask: Array) -> list[list[Index]]:
        return [sorted(self.orbit(index)) for index in self.group.indices(self.leaders_in(mask))]


def _read_orbits(q: Any, orders: IndexLike) -> Orbits:
    q = read_integer(q, "q", minimum=2)
    if not ZZ(q).is_pseudoprime_power():
        raise ValueError(f"q must be the size of a finite field, a prime power, not {q}")
    return Orbits(q, IndexGroup(orders))


def q_orbit(q: int, orders: IndexLike, index: IndexLike) -> list[Index]:
    r"""
    Return the multiples of ``index`` by the powers of ``q``, modulo the orders, sorted.

    INPUT:

    - ``q`` -- the size of a finite field
    - ``orders`` -- the tuple `(r_1, \dots, r_s)`, each coprime to `q`; or one integer
    - ``index`` -- a tuple with an entry for each order; or one integer

    OUTPUT: a list of tuples

    EXAMPLES::

        sage: from sage_bms import q_orbit
        sage: q_orbit(2, (5, 15), (2, 3))
        [(1, 9), (2, 3), (3, 12), (4, 6)]

    The orbit depends on the size of the field, not on its characteristic::

        sage: q_orbit(4, (5, 5), (0, 1))
        [(0, 1), (0, 4)]
    """
    orbits = _read_orbits(q, orders)
    return sorted(orbits.orbit(orbits.group.read(index, "index")))


def q_orbits(q: int, orders: IndexLike) -> list[list[Index]]:
    r"""
    Return all orbits of the indices under multiplication by ``q``, sorted.

    Each union of these orbits is the defining set of one abelian code over `\GF{q}`.

    INPUT:

    - ``q``, ``orders`` -- as for :func:`q_orbit`

    OUTPUT: a list of lists of tuples

    EXAMPLES::

        sage: from sage_bms import q_orbits
        sage: q_orbits(2, 7)
        [[(0,)], [(1,), (2,), (4,)], [(3,), (5,), (6,)]]
        sage: [len(orbit) for orbit in q_orbits(2, (3, 5))]
        [1, 4, 2, 4, 4]
    """
    orbits = _read_orbits(q, orders)
    return orbits.partition(np.ones(orbits.group.size, dtype=bool))
