"""The kernel on tables: it gives just what the Python engine gives, with any vector code."""

import numpy as np
import pytest
from examples import field_with_own_modulus, grid, interrupt_at_step
from sage.all import GF, TermOrder, matrix, prod

from sage_bms import berlekamp_massey_sakata, kernel

pytestmark = pytest.mark.quick

FIELDS = [GF(2), GF(3), GF(4), field_with_own_modulus(9), GF(256), GF(512), GF(2**31 - 1)]


def answers(table, order, far):
    """Return all that a user can learn, refusals too."""
    try:
        relations = berlekamp_massey_sakata(table, order)
    except ValueError as refusal:
        return str(refusal)
    answers = []
    for ask in (lambda: len(relations.ideal().gens()), lambda: relations.term(far)):
        try:
            answers.append(ask())
        except ValueError as refusal:
            answers.append(str(refusal))
    found = [f.dict() for f in relations.polynomials()]
    return found, relations.footprint(), relations.is_determined(), *answers


def assert_all_agree(monkeypatch, *arguments):
    with monkeypatch.context() as patch:
        patch.setattr(kernel, "_compiled", None)
        expected = answers(*arguments)
    with monkeypatch.context() as patch:
        patch.setattr("sage_bms.arrays._find_relations.run_in_python", None)
        try:
            for bits in (0, 256):
                kernel.compiled().use_vector_code(bits)
                assert answers(*arguments) == expected, arguments
        finally:
            kernel.compiled().use_vector_code()
    return expected


def random_table(rng, field, variables):
    """Return a box or a simplex with some holes, of random entries or of a few points."""
    sides = [rng.randint(1, {1: 30, 2: 8, 3: 4, 4: 3}[variables]) for _ in range(variables)]
    degree, holes = rng.choice([max(sides) - 1, sum(sides)]), rng.choice([0, 0, 0.05, 0.2])
    indices = [m for m in grid(sides) if sum(m) <= degree and rng.random() >= holes] or grid(sides)
    if rng.random() < 0.5:
        density = rng.choice([0.15, 0.5, 1])
        return {m: field.random_element() * (rng.random() < density) for m in indices}
    points = [[field.random_element() for _ in sides] for _ in range(rng.randint(1, 5))]
    return {m: sum(prod(map(pow, point, m)) for point in points) for m in indices}


@pytest.mark.parametrize("variables", [1, 2, 3, 4])
@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_tables_with_holes_in_each_order(field, variables, rng, monkeypatch):
    kinds = set()
    for _ in range(6):
        weights = tuple(rng.randint(1, 3) for _ in range(variables))
        for order in ["graded", "lex", weights, TermOrder("degrevlex"), TermOrder("invlex")]:
            far = tuple(rng.randrange(40) for _ in range(variables))
            result = assert_all_agree(monkeypatch, random_table(rng, field, variables), order, far)
            kinds.add(type(result))
    assert tuple in kinds


@pytest.mark.parametrize("field", [GF(2), GF(256), GF(2**31 - 1)], ids=str)
@pytest.mark.parametrize("sides", [(270,), (3, 140), (140, 2)], ids=str)
def test_lines_longer_than_a_limb_or_a_register(field, sides, monkeypatch):
    order = tuple(140 if side < 10 else 1 for side in sides)
    indices = [m for m in grid(sides) if np.dot(m, order) < 290]
    table = {m: field.random_element() for m in indices}
    assert_all_agree(monkeypatch, table, order, indices[0])


@pytest.mark.parametrize("q", [2, 9, 65521])
def test_a_periodic_array_against_the_rank_of_its_shifts(q):
    array = np.random.default_rng(q).integers(0, 3, (2, 70)) % q
    shifts = [np.roll(array, m, (0, 1)).ravel().tolist() for m in grid(array.shape)]
    for order in ("graded", "lex"):
        relations = berlekamp_massey_sakata(array, order, GF(q), array.shape)
        assert len(relations.footprint()) == matrix(GF(q), shifts).rank()


def test_ctrl_c_stops_a_run_and_a_far_term():
    terms = np.random.default_rng(0).integers(0, 65521, 15_000)
    interrupt_at_step(lambda: berlekamp_massey_sakata(terms, field=GF(65521)))
    relations = berlekamp_massey_sakata(terms[:4000], field=GF(65521))
    interrupt_at_step(lambda: relations.term(10**10000))
    polynomial = relations.polynomials()[0].dict()
    assert not sum(c * relations.term(m + 2001) for (m,), c in polynomial.items())


@pytest.mark.parametrize(
    "change",
    [
        {"field": 2**31},
        {"indices": [[1], [0]]},
        {"indices": [[0], [0]]},
        {"indices": [[0], [2**22]]},
        {"values": [1, 3]},
        {"values": [1]},
        {"weights": [[-1]]},
        {"capacity": -1},
    ],
    ids=str,
)
def test_the_kernel_checks_its_table(change):
    given = {"field": 3, "indices": [[0], [1]], "values": [1, 2], "weights": [[1]], "capacity": 2}
    assert kernel.compiled().TableRun(**given).tail(0).tolist() == [1]
    with pytest.raises(ValueError, match="must"):
        kernel.compiled().TableRun(**given | change)
