"""Codes and error patterns that several test files use."""

import csv
from itertools import product
from pathlib import Path
from typing import NamedTuple

from sage.all import GF
from sage.coding.decoder import DecodingError

from sage_bms import AbelianCode

HYPERBOLA = [(i, j) for i, j in product(range(4), repeat=2) if (i + 1) * (j + 1) < 5]

_NAMED = {
    "paper": (2, (5, 15), [(0, 1), (1, 1), (2, 1), (3, 1), (4, 1), (2, 3)]),
    "A": (2, (3, 5), [(1, 1), (0, 3)]),
    "B": (8, (7, 7), HYPERBOLA),
    "C": (3, (8, 8), HYPERBOLA),
    "D": (4, (5, 5), HYPERBOLA),
    "E": (2, (7, 7), HYPERBOLA),
}


def named_code(name):
    q, orders, zeros = _NAMED[name]
    return AbelianCode(GF(q), orders, zeros)


def field_with_own_modulus(q):
    """Return GF(q) with a modulus that is not the Conway polynomial."""
    conway = GF(q)
    ring = conway.polynomial_ring()
    moduli = (f for f in ring.polynomials(conway.degree()) if f.is_monic() and f.is_irreducible())
    return GF(q, "w", modulus=next(f for f in moduli if f.list() != conway.modulus().list()))


def grid(orders):
    return list(product(*map(range, orders)))


def random_code(rng, field, orders, density=None):
    indices = grid(orders)
    count = int(len(indices) * (density or rng.uniform(0.05, 0.5)))
    return AbelianCode(field, orders, rng.sample(indices, count))


class CensusRow(NamedTuple):
    code: AbelianCode
    dimension: int
    minimum_distance: int
    apparent_distance: int
    paper_radius: int | None
    window_radius: int


def census():
    """Return the rows of census.csv as lists of strings, by field size and orders."""
    groups = {}
    with (Path(__file__).parent / "data" / "census.csv").open() as file:
        for row in csv.DictReader(file):
            groups.setdefault(f"GF({row['q']})-{row['orders']}", []).append(row)
    return groups


def census_row(row):
    orders = tuple(map(int, row["orders"].split("x")))
    zeros = [tuple(map(int, zero.split(":"))) for zero in row["zeros"].split()]
    values = (int(row[name]) if row[name] else None for name in CensusRow._fields[1:])
    return CensusRow(AbelianCode(GF(int(row["q"])), orders, zeros), *values)


def nonzero_element(field):
    while not (x := field.random_element()):
        pass
    return x


PATTERNS = ("random", "row", "column", "cross", "subgrid")


def _preferred(rng, pattern, orders, weight):
    """Return a test for the indices that a pattern fills first."""
    centre = [rng.randrange(r) for r in orders]
    if pattern == "subgrid":
        side = max(round(weight ** (1 / len(orders))), 1)
        kept = [rng.sample(range(r), min(r, side + rng.randrange(2))) for r in orders]
        return lambda index: all(c in values for c, values in zip(index, kept, strict=True))
    axes = {"random": [], "row": [0], "column": [-1], "cross": [0, -1]}[pattern]
    return lambda index: any(index[axis] == centre[axis] for axis in axes)


def make_error(rng, code, weight, pattern="random"):
    """
    Return an error of this weight. The structured patterns have values that sum to zero
    where the field allows it, which makes syndromes vanish and votes split.
    """
    orders, field = code.orders(), code.base_field()
    indices = list(enumerate(grid(orders)))
    rng.shuffle(indices)
    preferred = _preferred(rng, pattern, orders, weight)
    indices.sort(key=lambda item: not preferred(item[1]))
    values = [nonzero_element(field) for _ in range(weight)]
    if pattern != "random" and sum(values[1:]):
        values[0] = -sum(values[1:])
    error = code.ambient_space().zero_vector()
    for (position, _), value in zip(indices, values, strict=False):
        error[position] = value
    return error


def assert_corrects(rng, decoder, weight, rounds=1):
    code = decoder.code()
    sent = code.random_element()
    for pattern in PATTERNS * rounds:
        error = make_error(rng, code, weight, pattern)
        assert decoder.decode_to_code(sent + error) == sent, (code, decoder.window(), error)


def outcome(decoder, word):
    """Return the decoded word, or None."""
    try:
        return decoder.decode_to_code(word)
    except DecodingError:
        return None
