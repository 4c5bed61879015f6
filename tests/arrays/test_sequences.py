"""The half-gcd against a run of BMS and against Sage, and the count of spare entries."""

import gc
from functools import partial
from itertools import product

import numpy as np
import pytest
from cypari2.gen import Gen
from cysignals.alarm import cancel_alarm
from examples import interrupt
from sage.all import GF, QQ, catalan_number, dumps, loads, pari, set_random_seed
from sage.matrix.berlekamp_massey import berlekamp_massey

from sage_bms import berlekamp_massey_sakata, linear_complexity
from sage_bms.arrays import _find_relations
from sage_bms.arrays._euclid import shortest_recurrence
from sage_bms.arrays._sequence_relation import SequenceRelation

pytestmark = pytest.mark.quick

LARGE = GF(2**61 - 1)


def summary(terms, field):
    found = berlekamp_massey_sakata(terms, field=field)
    term = found.term(10**20) if found.is_determined() else None
    return found.polynomials(), found.footprint(), term


def assert_as_a_run(sequences, field, monkeypatch):
    by_runs = [summary(terms, field) for terms in sequences]
    monkeypatch.setattr(
        _find_relations, "_HALF_GCD_FROM", dict.fromkeys(_find_relations._HALF_GCD_FROM, 0)
    )
    assert isinstance(berlekamp_massey_sakata([1], field=field)._found, SequenceRelation)
    assert [summary(terms, field) for terms in sequences] == by_runs


@pytest.mark.parametrize(("q", "longest"), [(2, 8), (3, 5), (4, 4)])
def test_every_short_sequence(q, longest, monkeypatch):
    lengths = range(1, longest + 1)
    sequences = [list(terms) for n in lengths for terms in product(GF(q), repeat=n)]
    assert_as_a_run(sequences, GF(q), monkeypatch)


@pytest.mark.parametrize(
    "field", [LARGE, GF(2**127 - 1), GF(2**70), GF(3**13), GF(9, "b", modulus=[1, 0, 1])], ids=str
)
def test_other_fields(field, monkeypatch):
    set_random_seed(0)
    rng = np.random.default_rng(0)
    sparse = [[field.random_element() * int(c) for c in rng.random(n) < 0.6] for n in range(1, 14)]
    assert_as_a_run(sparse, field, monkeypatch)


def objects_of_pari():
    return sum(type(thing) is Gen for thing in gc.get_objects())


def test_a_long_sequence_against_sage():
    set_random_seed(0)
    terms = [LARGE.random_element() for _ in range(600)]
    before = objects_of_pari()
    found = berlekamp_massey_sakata(dict(reversed([((i,), t) for i, t in enumerate(terms)])))
    assert objects_of_pari() <= before
    (relation,) = found.polynomials()
    assert relation.univariate_polynomial().list() == berlekamp_massey(terms).list()
    assert loads(dumps(found)).polynomials() == [relation]
    with pytest.raises(ValueError, match="past the bound 200"):
        berlekamp_massey_sakata(lambda i: int(i in (130, 395)), field=LARGE, bound=200, variables=1)


@pytest.mark.parametrize("stack_size", [2**23, 2**29], ids=["a stack that grows", "a large one"])
def test_ctrl_c_leaves_pari_as_it_was(stack_size, recwarn, request):
    def resize(size):
        pari.allocatemem(size, pari.stacksizemax(), silent=True)

    request.addfinalizer(partial(resize, pari.stacksize()))
    resize(stack_size)
    terms = np.random.default_rng(0).integers(0, 2**61 - 1, 10**6)
    before, with_traceback = objects_of_pari(), []

    def call():
        try:
            shortest_recurrence(LARGE, terms)
        finally:
            cancel_alarm()
            with_traceback.append(objects_of_pari())

    # The terms take a fraction of that time to reach PARI.
    assert interrupt(call, 0.7) == ""
    assert with_traceback[0] <= before
    assert pari.stacksize() == stack_size
    assert not any("PARI" in str(warning.message) for warning in recwarn)
    assert linear_complexity([0] * 30 + [1], LARGE) == 31


@pytest.mark.parametrize(
    ("table", "spare"),
    [
        ([catalan_number(i) for i in range(20)], 0),
        ([catalan_number(i) for i in range(21)], 0),
        ([2**i + 1 for i in range(20)], 16),
        ([0] * 5, 5),
        ([1, 2, 4, None, 16], 2),
        # The footprint is the origin, so the origin and its two neighbours are needed.
        ([[2**i * 3**j for j in range(4)] for i in range(5)], 17),
        # Here it is a square of side 2, and the sums fill one of side 3, with two more points
        # beyond each of two sides.
        ([[i * j for j in range(5)] for i in range(5)], 25 - 13),
    ],
)
def test_spare_entries(table, spare):
    assert berlekamp_massey_sakata(table, field=QQ).spare_entries() == spare


def test_spare_entries_of_a_period():
    for terms, spare in [([0, 0, 1, 0, 1, 1, 1], 1), ([0, 0, 0, 0, 0, 0, 1], 0)]:
        assert berlekamp_massey_sakata(terms, field=GF(2), periods=7).spare_entries() == spare
