"""Periodic arrays and functions, against published values, linear algebra and Singular."""

from collections import Counter

import galois
import numpy as np
import pytest
from examples import grid
from sage.all import GF, QQ, PolynomialRing, TermOrder, dumps, loads, matrix, primitive_root, prod

from sage_bms import berlekamp_massey_sakata, linear_complexity, sufficient_indices
from sage_bms.labels._labels import labels_of


def legendre(p):
    squares, g = {x * x % p for x in range(1, p)}, int(primitive_root(p))
    return np.array([[(j - g**i) % p in squares for j in range(p)] for i in range(p - 1)])


@pytest.mark.parametrize(
    ("p", "complexity"), [(5, 16), (7, 19), (11, 101), (13, 144), (17, 128), (31, 451), (61, 3600)]
)
def test_legendre_arrays(p, complexity):
    relations = berlekamp_massey_sakata(legendre(p), field=GF(2), periods=(p - 1, p))
    assert len(relations.footprint()) == complexity
    assert relations.is_determined()
    assert linear_complexity(legendre(p), GF(2), (p - 1, p)) == complexity


def test_array_of_arce_nazario_and_others(either_build):
    rows = ["0011010", "1000110", "0001101", "1101000", "0100011", "1010001"]
    array = [list(map(int, row)) for row in rows]
    assert linear_complexity(array, GF(2), (6, 7)) == 19
    relations = berlekamp_massey_sakata(array, field=GF(2), periods=(6, 7))
    assert len(relations.footprint()) == 19
    assert relations.term((6 * 10**20 + 1, 12)) == array[1][5]
    assert list(relations.trace()[-1].polynomials) == relations.polynomials()
    assert (
        loads(dumps(relations)) == relations != berlekamp_massey_sakata(array, "lex", GF(2), (6, 7))
    )


def shifted(array, shift, periods):
    return [array[tuple(np.add(m, shift) % periods)] for m in grid(periods)]


def random_period(rng, field, periods):
    """Return a random array, or one of low complexity: differences along its axes lower that."""
    array = {m: field.random_element() for m in grid(periods)}
    for _ in range(rng.choice([0, 1, 3, 6])):
        shift = [rng.randrange(r) for r in periods]
        signs = rng.choice([1, -1])
        moved = shifted(array, shift, periods)
        array = {m: array[m] + signs * x for m, x in zip(grid(periods), moved, strict=True)}
    return array


@pytest.mark.parametrize("field", [GF(2), GF(3), GF(4), GF(9), QQ, GF(2**61 - 1)], ids=str)
@pytest.mark.parametrize(
    "periods", [(12,), (4, 4), (3, 6), (5, 1), (3, 5), (2, 2, 3), (2,) * 4], ids=str
)
def test_against_the_rank_of_the_shifts_and_singular(field, periods, rng):
    for order in ["graded", "lex", TermOrder("degrevlex")]:
        array = random_period(rng, field, periods)
        rank = matrix(field, [shifted(array, m, periods) for m in grid(periods)]).rank()
        relations = berlekamp_massey_sakata(array, order, periods=periods)
        assert len(relations.footprint()) == linear_complexity(array, periods=periods) == rank
        for f in relations.polynomials():
            terms = [c * matrix(field, shifted(array, m, periods)) for m, c in f.dict().items()]
            assert not sum(terms)
        if field.characteristic() < 2**29:
            assert set(relations.ideal().groebner_basis()) == set(relations.polynomials())


def test_a_long_period_of_low_complexity():
    i, j = np.indices((300, 300))
    array = (i * j + i) % 3
    assert berlekamp_massey_sakata(array, field=GF(3), periods=(300, 300)).footprint() == grid(
        (2, 2)
    )


@pytest.mark.parametrize("order", ["graded", "lex"])
def test_a_function_is_asked_once_for_what_suffices(order, either_build):
    asked = Counter()

    def entry(i, j):
        asked[i, j] += 1
        return 2**i + 3**j + i

    relations = berlekamp_massey_sakata(entry, order, GF(101), bound=5, variables=2)
    assert asked <= Counter(sufficient_indices(5))
    assert len(relations.footprint()) == 4
    assert relations.term((200, 300)) == entry(200, 300)
    assert loads(dumps(relations)) == relations
    asked.clear()
    periodic = berlekamp_massey_sakata(entry, order, GF(7), periods=(21, 6), bound=4)
    assert set(asked.values()) == {1}
    assert len(asked) < 21
    whole = berlekamp_massey_sakata(entry, order, GF(7), periods=(21, 6))
    assert periodic.polynomials() == whole.polynomials()


def test_the_lex_basis_of_a_polynomial_system(rng):
    field = GF(32003)
    ring = PolynomialRing(field, 3, "X1,X2,X3")
    system = ring.ideal(
        [
            x**2 + ring.random_element(1, 4) + ring.gen(0) * ring.gen(1) * (x != ring.gen(0))
            for x in ring.gens()
        ]
    )
    weights = {m: field.random_element() for m in system.normal_basis()}

    def entry(*exponent):
        return sum(c * weights[m] for c, m in system.reduce(prod(map(pow, ring.gens(), exponent))))

    relations = berlekamp_massey_sakata(entry, "lex", field, bound=len(weights), variables=3)
    expected = system.change_ring(ring.change_ring(order="lex")).groebner_basis()
    assert set(relations.polynomials()) == set(expected)


def test_arrays_go_in_without_becoming_elements(monkeypatch):
    a = galois.GF(16).primitive_element
    table = a ** np.add.outer(np.arange(6), 3 * np.arange(6))
    g = GF(16).gen()
    with monkeypatch.context() as patch:
        patch.setattr(labels_of(GF(16)), "element", None)
        found = [
            berlekamp_massey_sakata(table),
            berlekamp_massey_sakata(np.array(table), field=GF(16)),
        ]
        assert [relations.footprint() for relations in found] == [[(0, 0)]] * 2
    x, y = found[0].ideal().ring().gens()
    assert found[0].polynomials() == found[1].polynomials() == [x - g, y - g**3]


@pytest.mark.parametrize("form", [list, np.array])
def test_any_integer_is_its_residue_in_a_prime_field(form):
    relations = berlekamp_massey_sakata(form([1, 1, 2, 3, 5, -3, 13, 21]), field=GF(11))
    assert repr(relations.polynomials()) == "[X1^2 - X1 - 1]"
    signs = np.array([1, 1, 1, -1, 1, -1, -1])
    for field in (GF(2), GF(4)):
        with pytest.raises(ValueError, match=r"\(1 - signs\) // 2"):
            linear_complexity(form(signs.tolist()), field, 7)
        assert linear_complexity(form(((1 - signs) // 2).tolist()), field, 7) == 4


def noise(*index):
    return hash(tuple(map(int, index))) % 1009


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ([[1, 0], [1]], {"periods": (2, 2)}, r"lacks the entry at \(1, 1\)"),
        ([1, 0, 1, 1], {"periods": 2}, r"entries at \(1,\) and \(3,\) differ"),
        ([1, 0], {"periods": (2, 1)}, "one entry for each"),
        ([1, 0], {"periods": 0}, "at least 1"),
        ([1, 0], {"variables": 2}, "the table has 1"),
        ([0, 0, 1], {"bound": 2}, "past the bound 2"),
        (noise, {}, "needs periods, or both bound and variables"),
        (noise, {"bound": 3}, "needs periods, or both bound and variables"),
        (noise, {"bound": 3, "variables": 2}, "past the bound 3"),
        (lambda i: 2**i, {"bound": 1, "periods": 5}, "does not have the periods"),
        (lambda i: None, {"periods": 2}, "not None at"),
        (lambda i: 0.5, {"periods": 2}, r"entry at \(0,\) must lie in the field"),
        (lambda i: GF(5)(i), {"periods": 2}, "must lie in the field"),
        (noise, {"periods": (1025, 1024)}, r"limit of 2\^20"),
        (noise, {"periods": (2,) * 20}, r"limit of 2\^23"),
        (noise, {"bound": 10**9, "variables": 1}, r"limit of 10\^6"),
        (noise, {"bound": 2000, "variables": 2}, r"limit of 10\^6"),
    ],
)
def test_bad_input_is_refused(table, options, message):
    with pytest.raises(ValueError, match=message):
        berlekamp_massey_sakata(table, field=GF(7), **options)


def test_a_function_is_asked_in_the_order_of_its_period():
    asked = []

    def entry(*index):
        asked.append(index)
        return 0.5 if index == (1, 0, 2) else 1

    with pytest.raises(ValueError, match=r"entry at \(1, 0, 2\) must lie in the field"):
        linear_complexity(entry, GF(2), (2, 2, 3))
    assert asked == list(np.ndindex(2, 2, 3))


def test_a_long_period_of_middle_complexity_is_refused():
    array = np.tile(np.random.default_rng(0).integers(0, 2, (301, 43)), 7)
    with pytest.raises(ValueError, match=r"limit of 2\^12"):
        berlekamp_massey_sakata(array, field=GF(2), periods=array.shape)
