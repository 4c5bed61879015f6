"""The apparent distance and the BCH bound, against their definitions."""

from itertools import combinations, product
from math import gcd

import numpy as np
import pytest
from examples import grid, random_code
from sage.all import GF

from sage_bms import AbelianCode, MultivariateBCHCode, q_orbits

pytestmark = pytest.mark.quick


def longest_run(flags):
    return max(map(len, "".join("01"[int(flag)] for flag in [*flags, *flags]).split("1")))


def apparent_value(array):
    if array.ndim == 0 or not array.any():
        return int(array.any())
    return max(
        (1 + longest_run([part.any() for part in parts])) * max(map(apparent_value, parts))
        for parts in (np.moveaxis(array, axis, 0) for axis in range(array.ndim))
    )


def least_apparent_value(orbits, orders, multiplier):
    values = []
    for count in range(1, len(orbits) + 1):
        for chosen in combinations(orbits, count):
            array = np.zeros(orders, dtype=bool)
            array[tuple((np.concatenate(chosen) * multiplier % orders).T)] = True
            values.append(apparent_value(array))
    return min(values)


@pytest.mark.parametrize(
    ("q", "orders"),
    [(2, (31,)), (3, (4, 4)), (5, (2, 2, 3)), (2, (3, 1, 7)), (8, (7, 7)), (2, (7, 9))],
)
def test_apparent_distance_by_brute_force(q, orders, rng):
    multipliers = list(product(*[[u for u in range(1, r + 1) if gcd(u, r) == 1] for r in orders]))
    for _ in range(3):
        orbits = rng.sample(q_orbits(q, orders), 4)
        code = AbelianCode.from_nonzeros(GF(q), orders, [orbit[0] for orbit in orbits])
        values = [least_apparent_value(orbits, orders, u) for u in multipliers]
        assert code.apparent_distance(optimize_roots=False) == values[0]
        assert code.apparent_distance() == max(values)
        assert code.has_apparent_distance(max(values))
        assert not code.has_apparent_distance(max(values) + 1)


@pytest.mark.parametrize(("q", "density"), [(2, 0.08), (181, 0.3), (181, 0.8)])
def test_bch_bound_of_cyclic_codes(q, density, rng):
    for _ in range(20):
        code = random_code(rng, GF(q), (45,), density)
        nonzero = np.array([index not in code.defining_set() for index in grid((45,))])
        runs = [longest_run(nonzero[np.arange(45) * u % 45]) for u in range(45) if gcd(u, 45) == 1]
        assert code.bch_bound() == code.apparent_distance() == max(runs) + 1


def test_bch_bound_tries_every_unit():
    assert AbelianCode(GF(2), 31, [3, 5]).bch_bound() == 5


def test_bch_bound_multiplies_over_the_axes():
    assert MultivariateBCHCode(GF(8), (7, 7), (3, 4)).bch_bound() == 12


def test_bounds_go_on_one_short_of_the_singleton_bound(monkeypatch):
    monkeypatch.setattr("sage_bms.zeros._bounds._CELLS_PER_BATCH", 1)
    code = AbelianCode(GF(11), 10, [0, 3])
    assert code.bch_bound() == code.apparent_distance() == 3
