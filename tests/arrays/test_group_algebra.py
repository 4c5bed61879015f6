"""The components of the group algebra against ranks, and the annihilator against a run."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from examples import grid, interrupt
from sage.all import GF, QQ, TermOrder, cyclotomic_polynomial, matrix, set_random_seed

from sage_bms import berlekamp_massey_sakata, linear_complexity
from sage_bms.arrays._find_relations import find_relations
from sage_bms.arrays._relations import _periodic_array
from sage_bms.arrays.periodic._annihilator_relations import AnnihilatorRelations
from sage_bms.arrays.periodic._cyclotomic import cyclotomic_coefficients
from sage_bms.sakata._orders import read_order

OWN_MODULUS = GF(9, "b", modulus=[1, 0, 1])
CASES = [
    (GF(2), [(24,), (6, 10), (4, 4), (9, 3), (12, 1, 6), (3, 3, 3), (2, 2, 7), (1, 1), (7, 7)]),
    (GF(3), [(6, 6), (9, 4), (4, 8), (2, 2, 2, 2)]),
    (GF(4), [(6, 6), (3, 15), (10,)]),
    (OWN_MODULUS, [(3, 12), (4, 8)]),
    (GF(2**61 - 1), [(3, 6)]),
    (GF(2**31 - 1), [(2, 6)]),
    (GF(2**70), [(2, 6)]),
    (GF(3**13), [(3, 6)]),
    (QQ, [(4, 6), (12,)]),
]
every_case = pytest.mark.parametrize(
    ("field", "periods"), [(field, p) for field, shapes in CASES for p in shapes], ids=str
)


def shifted(table, shift, periods):
    return [table[tuple((np.array(index) + shift) % periods)] for index in table]


def arrays(field, periods):
    """Random ones, each with more relations than the last, and at last zero."""
    set_random_seed(1)
    rng, points = np.random.default_rng(1), list(grid(periods))
    for _ in range(2):
        table = {index: field.random_element() for index in points}
        for _ in range(4):
            yield table
            others = shifted(table, rng.integers(0, periods), periods)
            table = {i: table[i] - other for i, other in zip(points, others, strict=True)}
    yield dict.fromkeys(points, field.zero())


@every_case
def test_complexity_is_the_rank_of_all_shifts(field, periods, either_build):
    for table in arrays(field, periods):
        rank = matrix(field, [shifted(table, shift, periods) for shift in table]).rank()
        assert linear_complexity(table, field, periods) == rank


@pytest.mark.parametrize(
    ("field", "periods"), [(field, p) for field, shapes in CASES[:-1] for p in shapes], ids=str
)
def test_both_ways_give_one_basis(field, periods):
    n = len(periods)
    orders = ["graded", "lex", tuple(range(n + 2, 2, -1)), TermOrder("degrevlex", n)]
    for number, table in enumerate(arrays(field, periods)):
        array, order = _periodic_array(table, field, periods), read_order(orders[number % 4], n)
        run = find_relations(array.sufficient_table(), order, len(table))
        echelon = AnnihilatorRelations(array._annihilator, array.period, order)
        assert echelon.basis.tails == run.basis.tails
        assert echelon.footprint() == run.footprint()
        assert array.relations(order).basis.tails == run.basis.tails


def test_an_infinite_field_of_positive_characteristic():
    field = GF(2)["t"].fraction_field()
    t = field.gen()
    assert linear_complexity([[t, t], [1, 1]], field, (2, 2)) == 2
    assert linear_complexity([t, 1, t, 1], field, 4) == 2


def test_work_chooses_the_way():
    noise = np.random.default_rng(0).integers(0, 2, (300, 300))
    full = berlekamp_massey_sakata(noise, field=GF(2), periods=noise.shape)
    assert isinstance(full._found, AnnihilatorRelations)
    exponents = np.array(full.polynomials()[-1].exponents())
    for shift in [(0, 0), (7, 1), (299, 150)]:
        assert noise[tuple(((exponents + shift) % 300).T)].sum() % 2 == 0
    small = berlekamp_massey_sakata(np.tile(noise[:6, :6], (9, 9)), field=GF(2), periods=(54, 54))
    assert not isinstance(small._found, AnnihilatorRelations)
    assert len(small.footprint()) == linear_complexity(noise[:6, :6], GF(2), (6, 6))


def test_a_unit_needs_no_elimination():
    array = np.zeros((512, 512), dtype=int)
    array[3, 4] = 1
    assert linear_complexity(array, GF(2), array.shape) == 512**2


def test_in_another_thread():
    array, field = np.random.default_rng(0).integers(0, 4, (6, 15)), GF(4)
    expected = linear_complexity(array, field, array.shape)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(linear_complexity, array, field, array.shape).result() == expected


def test_ctrl_c():
    field = GF(3**13)
    array = _periodic_array(np.random.default_rng(0).integers(0, 3**13, 50_021), field, (50_021,))
    assert interrupt(array.complexity) == ""


def test_cyclotomic_polynomials():
    for m in [*range(2, 130), 1155, 4096, 15015]:
        assert cyclotomic_coefficients(m).tolist() == cyclotomic_polynomial(m).list()


def test_a_finite_field_that_is_a_quotient_ring():
    field = GF(2)["x"].quotient(GF(4).modulus())
    bits = np.random.default_rng(0).integers(0, 2, (2, 60))
    ours, usual = ([F(int(a)) + int(b) * F.gen() for a, b in bits.T] for F in (field, GF(4)))
    assert linear_complexity(ours, field) == linear_complexity(usual)
    for periods in [(12,), (2, 6), (3, 4)]:
        tables = [dict(zip(grid(periods), terms[:12], strict=True)) for terms in (ours, usual)]
        assert linear_complexity(tables[0], field, periods) == linear_complexity(
            tables[1], None, periods
        )
