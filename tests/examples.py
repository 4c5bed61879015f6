"""Codes and error patterns that several test files use."""

import csv
import signal
import threading
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
import pytest
from cysignals.alarm import AlarmInterrupt, cancel_alarm
from sage.all import GF, ZZ, PolynomialRing, matrix, vector
from sage.coding.decoder import DecodingError
from sage.version import version

from sage_bms import AbelianCode
from sage_bms._support.progress import Progress
from sage_bms.distance._problem import Problem
from sage_bms.distance._search import DistanceSearch
from sage_bms.distance.methods import GeneratorRows

IS_SAGE_9 = version.startswith("9.")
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


#: Fields of 2 to 9 elements, with orders whose codes are small enough to list.
SMALL_SHAPES = [
    (GF(2), (21,)),
    (GF(2), (23,)),
    (GF(2), (3, 5)),
    (GF(2), (3, 3, 3)),
    (GF(3), (13,)),
    (GF(3), (4, 4)),
    (GF(4), (3, 5)),
    (GF(5), (4, 3)),
    (GF(7), (3, 3)),
    (GF(8), (7,)),
    (field_with_own_modulus(9), (4, 2)),
]


def equation(q, function):
    return function(*PolynomialRing(GF(q), "x,y").gens())


FIELDS_UP_TO_9 = [GF(2), GF(3), GF(4), GF(5), GF(7), GF(8), field_with_own_modulus(9)]


def code_with_symmetry(rng, field, kind):
    """
    Return rows that span at most 1,000 words, a permutation that keeps them, and its order.

    ``kind`` is 'none', 'orbits' or 'fixed points'. Some columns may be zero or repeated.
    """
    while True:
        order = 1 if kind == "none" else rng.randint(2, 5)
        sizes = [order] * rng.randint(2, 16 // order + 1) + [1] * (
            kind == "fixed points"
        ) * rng.randint(1, 3)
        starts = np.cumsum(sizes) - sizes
        images = [
            int(s + (i + 1) % size)
            for s, size in zip(starts, sizes, strict=True)
            for i in range(size)
        ]
        rows = []
        copies = {rng.randrange(len(sizes)): rng.choice([None, 0]) for _ in range(rng.randrange(3))}
        for _ in range(rng.randint(1, 9 // order)):
            blocks = [[field.random_element() for _ in range(size)] for size in sizes]
            for block, source in copies.items():
                is_copy = source is not None and sizes[block] == sizes[0]
                blocks[block] = blocks[0] if is_copy else [field.zero()] * sizes[block]
            rows.append([x for block in blocks for x in block])
            for _ in range(order - 1):
                rows.append([rows[-1][image] for image in images])
        rows = matrix(field, rows)
        if 1 < field.order() ** rows.rank() <= 1000:
            return rows, images, order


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
    apparent_distance: int | None
    paper_radius: int | None
    window_radius: int | None


def census(name="census"):
    """Return the rows of a census as lists of strings, by field size and orders."""
    groups = {}
    with (Path(__file__).parent / "data" / f"{name}.csv").open() as file:
        for row in csv.DictReader(file):
            groups.setdefault(f"GF({row['q']})-{row['orders']}", []).append(row)
    return groups


def census_row(row):
    orders = tuple(map(int, row["orders"].split("x")))
    zeros = [tuple(map(int, zero.split(":"))) for zero in row["zeros"].split()]
    values = (int(row[name]) if row.get(name) else None for name in CensusRow._fields[1:])
    return CensusRow(AbelianCode(GF(int(row["q"])), orders, zeros), *values)


def nonzero_element(field):
    while not (x := field.random_element()):
        pass
    return x


PATTERNS = ("random", "row", "column", "cross", "subgrid")


def _preferred(rng, pattern, points, weight):
    """Return a test for the points that a pattern fills first."""
    centre = rng.choice(points)
    if pattern == "subgrid":
        side = max(round(weight ** (1 / len(centre))), 1)
        axes = [sorted(set(values), key=str) for values in zip(*points, strict=True)]
        kept = [rng.sample(axis, min(len(axis), side + rng.randrange(2))) for axis in axes]
        return lambda point: all(c in values for c, values in zip(point, kept, strict=True))
    axes = {"random": [], "row": [0], "column": [-1], "cross": [0, -1]}[pattern]
    return lambda point: any(point[axis] == centre[axis] for axis in axes)


def make_error(rng, code, weight, pattern="random"):
    """
    Return an error of this weight. The structured patterns lie on one line or a few. Their values
    sum to zero where the field allows it, which makes syndromes vanish and votes split.
    """
    field = code.base_field()
    if hasattr(code, "points"):
        points = code.points()
    else:
        points = grid(code.orders() if hasattr(code, "orders") else [code.length()])
    indices = list(enumerate(points))
    rng.shuffle(indices)
    preferred = _preferred(rng, pattern, points, weight)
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
        assert decoder.decode_to_code(sent + error) == sent, (decoder, error)


def outcome(decoder, word):
    """Return the decoded word, or None."""
    try:
        return decoder.decode_to_code(word)
    except DecodingError:
        return None


def damage(rng, code, sent, errors, erasures, pattern="random"):
    """Return a word and its erasures. The erased symbols are arbitrary, and so sometimes right."""
    error = make_error(rng, code, errors + erasures, pattern)
    erased = rng.sample(error.support(), erasures)
    for position in erased:
        error[position] = code.base_field().random_element()
    return sent + error, vector(GF(2), [int(p in erased) for p in range(code.length())])


def label(x):
    """Return the label of an element, from its definition."""
    if x.parent().degree() == 1:
        return int(x)
    return _label(x.parent(), x)


@cache
def _label(field, x):
    p = field.characteristic()
    return sum(int(c) * int(p) ** i for i, c in enumerate(x.polynomial().list()))


class BruteForce:
    """
    All words of a small code, or of the span of a matrix, as the rows of ``labels``.

    They are formed without the package: Sage gives a basis over the prime field, and NumPy adds its
    multiples, coordinate by coordinate.
    """

    def __init__(self, code):
        rows = code.generator_matrix() if hasattr(code, "generator_matrix") else code
        self.field, length = rows.base_ring(), rows.ncols()
        p, degree = int(self.field.characteristic()), int(self.field.degree())
        places, digits = p ** np.arange(degree), np.zeros((1, length, degree), dtype=np.int32)
        for row, power in product(rows.echelon_form()[: rows.rank()], range(degree)):
            step = np.array([label(x * self.field.gen() ** power) for x in row])[:, None] // places
            multiples = (np.arange(p)[:, None, None, None] * step % p).astype(np.int32)
            digits = ((digits + multiples) % p).reshape(-1, length, degree)
        self.labels = digits @ places
        self.weights = np.count_nonzero(self.labels, axis=1)

    def word(self, number):
        ring, p = self.field.polynomial_ring(), self.field.characteristic()
        labels = self.labels[number].tolist()
        elements = {x: self.field(ring(ZZ(x).digits(p))(self.field.gen())) for x in set(labels)}
        return vector(self.field, [elements[x] for x in labels])

    def __contains__(self, word):
        return not self.distances(word).all()

    def distances(self, word, positions=slice(None)):
        return (self.labels != list(map(label, word)))[:, positions].sum(axis=1)

    def labels_outside(self, rows=None):
        """Return the words that are not in the span of ``rows``; by default, the nonzero words."""
        excluded = set(map(bytes, self.labels[:1] if rows is None else BruteForce(rows).labels))
        return self.labels[[bytes(word) not in excluded for word in self.labels]]

    def minimum_distance(self, outside=None):
        """Return the least weight of a word outside the span of some rows, or None."""
        weights = np.count_nonzero(self.labels_outside(outside), axis=1)
        return int(weights.min()) if len(weights) else None

    def within(self, word, radius):
        """Return the codewords within ``radius``, by distance and then by labels."""
        distances = self.distances(word)
        near = np.flatnonzero(distances <= radius)
        return [self.word(i) for i in sorted(near, key=lambda i: (distances[i], *self.labels[i]))]

    def nearest(self, word, radius):
        """Return the one nearest codeword within ``radius``, or None."""
        distances = self.distances(word)
        nearest = np.flatnonzero(distances == distances.min())
        return self.word(nearest[0]) if len(nearest) == 1 and distances.min() <= radius else None


def user_warnings(caught):
    """Leave out the others, as of an open file that the garbage collector happens to free."""
    return [warning for warning in caught if warning.category is UserWarning]


def interrupt(call, seconds=0.2):
    """
    Press Ctrl-C during a call, and return the message.

    This races the clock, so the call must take over fifty times as long. A shorter one is for
    ``interrupt_at_step``.
    """
    # pytest.raises would keep the exception alive, and while it lives, Sage 9.5 runs the
    # garbage collector for each integer that it frees.
    # Python drops an interrupt that lands in a finalizer, so press again, as a user would.
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, 2)
        call()
    except AlarmInterrupt as error:
        cancel_alarm()
        # cysignals keeps an interrupt until the next one. If that frees objects of PARI in the
        # frames of this one, it is raised twice, and ends the whole run.
        error.__traceback__ = None
        return str(error)
    finally:
        cancel_alarm()
    pytest.fail("the call ended before Ctrl-C")


def interrupt_at_step(call, description="computing"):
    """
    Press Ctrl-C at the second step of a progress bar, which is the same place on every machine.

    The default is the bar of one call of the kernel, which steps whenever it looks for Ctrl-C.
    """
    step, first_press = Progress.step, threading.Lock()

    def step_and_press(bar, count=1):
        if bar.description == description and bar.done and first_press.acquire(blocking=False):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGALRM)
        step(bar, count)

    with patch.object(Progress, "step", step_and_press):
        interrupt(call, seconds=0)  # no timer


def search_by(methods, code, outside=None):
    """Return a new search for the distance of a code, with these methods alone."""
    problem = code._search(outside).problem
    return DistanceSearch(Problem(problem.code, problem.outside), "d", [GeneratorRows, *methods])


def distance_by(methods, code, outside=None):
    """Return the lightest word that such a search proves, as a vector."""
    search = search_by(methods, code, outside)
    search.prove(needs_word=True)
    assert search.bounds.lower == search.bounds.upper == search.bounds.word_weight
    return code.to_vector(search.bounds.word)
