"""Sparse polynomials from partly known tables of their values."""

import pytest
from examples import grid, nonzero_element
from sage.all import GF, PolynomialRing, matrix

from sage_bms import AbelianCode, recover_polynomial, sufficient_indices, syndrome_table

a = GF(16, "a").gen()
ROOTS = (a**3, a)
x, y = PolynomialRing(GF(2), "x,y").gens()


@pytest.mark.parametrize(("q", "orders"), [(2, (5, 15)), (4, (15, 15)), (9, (8, 5)), (2, (3, 211))])
def test_recovery_finds_the_offset(q, orders, rng):
    field, roots = GF(q), AbelianCode(GF(q), orders, []).roots()
    for weight in range(5):
        terms = {
            m: nonzero_element(field) for m in rng.sample(grid(orders), rng.randint(0, weight))
        }
        e = PolynomialRing(field, "X1,X2")(terms)
        i0, j0 = rng.choice(grid(orders))
        known = [
            ((i + i0) % orders[0], (j + j0) % orders[1]) for i, j in sufficient_indices(weight)
        ]
        table = syndrome_table(e, roots, known + rng.sample(grid(orders), 3))
        assert recover_polynomial(table, roots, weight, field).dict() == e.dict()


def test_one_and_three_variables():
    z = PolynomialRing(GF(2), "z").gen()
    table = syndrome_table(z**3 + z**11, a, range(5, 9))
    assert table[5] == a**15 + a**55
    assert str(recover_polynomial(table, a, 2)) == "X1^11 + X1^3"
    u, v, w = PolynomialRing(GF(2), "X1,X2,X3").gens()
    table = syndrome_table(u * w + v**4, (a, a, a**5), grid((4, 4, 3)))
    assert recover_polynomial(table, (a, a, a**5), 2, GF(2)).dict() == (u * w + v**4).dict()


def test_refusals_say_which():
    table = syndrome_table(x + y**2, ROOTS, sufficient_indices(2))
    for weight in (8, 10**9):
        with pytest.raises(ValueError, match="give more entries, or a lower weight"):
            recover_polynomial(table, ROOTS, weight)
    scaled = {index: a * value for index, value in table.items()}
    assert recover_polynomial(scaled, ROOTS, 2).coefficients() == [a, a]
    for arguments in [
        (table, ROOTS, 1),
        (scaled, ROOTS, 2, GF(2)),
        ({**table, (4, 9): table[0, 1]}, ROOTS, 2),
        ({**table, (5, 0): table[0, 0] + 1}, ROOTS, 2),
    ]:
        with pytest.raises(ValueError, match="no polynomial of weight at most"):
            recover_polynomial(*arguments)


def test_bad_roots_are_refused():
    with pytest.raises(ValueError, match="not 0"):
        syndrome_table(x, (a, 0), [(0, 0)])
    with pytest.raises(ValueError, match="extension of"):
        syndrome_table(x, (GF(7)(2), GF(7)(3)), [(0, 0)])
    with pytest.raises(ValueError, match="2 variable"):
        syndrome_table(PolynomialRing(GF(2), "z").gen(), ROOTS, [(0, 0)])


def test_tables_with_negative_indices():
    x, y = PolynomialRing(GF(7), "X1,X2").gens()
    roots, known = (GF(7)(3), GF(7)(5)), [(i - 2, j - 1) for i, j in sufficient_indices(2)]
    assert recover_polynomial(syndrome_table(2 * x + y**4, roots, known), roots, 2) == 2 * x + y**4


def test_holes_are_filled_by_votes(rng):
    known = [(i, j) for i, j in grid((15, 15)) if (i + 1) * (j + 1) < 11]
    ring = PolynomialRing(a.parent(), "X1,X2")
    e = ring({m: nonzero_element(a.parent()) for m in rng.sample(grid((15, 15)), 5)})
    assert recover_polynomial(syndrome_table(e, (a, a), known), (a, a), 5).dict() == e.dict()


def test_one_value_serves_for_its_conjugates_and_trials_for_the_rest():
    (root,) = AbelianCode(GF(2), 23, [1]).roots()
    z = PolynomialRing(GF(2), "X1").gen()
    table = syndrome_table(z**2 + z**7 + z**19, root, [1])
    assert str(recover_polynomial(table, root, 3, GF(2))) == "X1^19 + X1^7 + X1^2"
    with pytest.raises(ValueError, match="6 polynomials of weight at most 4"):
        recover_polynomial(table, root, 4, GF(2))


@pytest.mark.parametrize(
    ("size", "subfield", "variables"),
    [
        (2**21, 2, 1),
        (2**21, 2**21, 2),
        (2**31 - 1, 2**31 - 1, 3),
        (3**14, 9, 1),
        (2**31, 2, 1),
        (2**8, 4, 2),
    ],
)
def test_sparse_polynomials_over_large_fields(size, subfield, variables, rng):
    large, field = GF(size), GF(subfield)
    roots = [large.multiplicative_generator()] * variables
    ring = PolynomialRing(field, variables, "x", implementation="generic")
    exponents = [tuple(rng.randrange(size - 1) for _ in roots) for _ in range(3)]
    e = ring({m: nonzero_element(field) for m in exponents})
    indices = [tuple(c - 2 for c in index) for index in grid([8] * variables)]
    table = syndrome_table(e, roots, indices)
    values = (large(c) * roots[0] ** (5 * sum(m)) for m, c in e.dict().items())
    assert table[indices[-1]] == sum(values)
    found = recover_polynomial(table, roots, 4, field)
    assert {tuple(m): c for m, c in found.dict().items()} == {
        tuple(m): c for m, c in e.dict().items()
    }
    with pytest.raises(ValueError, match="no polynomial of weight at most 2"):
        recover_polynomial(table, roots, 2, field)
    table[indices[-1]] += 1
    with pytest.raises(ValueError, match="no polynomial of weight at most 4"):
        recover_polynomial(table, roots, 4, field)


def test_a_missing_entry_over_a_large_field_is_named():
    a, x = GF(2**21).gen(), GF(2)["x"].gen()
    table = syndrome_table(x**5 + x**70000, a, [1, 3])
    assert recover_polynomial(table, a, 2, GF(2)).exponents(False) == [(70000,), (5,)]
    with pytest.raises(ValueError, match=r"needs the entry at \(2,\)"):
        recover_polynomial(table, a, 2)
    assert syndrome_table(x, GF(2**127, "b").gen(), [2]) == {2: GF(2**127, "b").gen() ** 2}


def test_the_table_of_a_word():
    code = AbelianCode(GF(4), (3, 5), [(1, 1)])
    word, indices = code.ambient_space().random_element(), grid((3, 5))
    for form in (word, list(word), matrix(3, list(word)), code.to_polynomial(word)):
        assert syndrome_table(form, code.roots(), indices) == code.fourier_transform(word)
    a = GF(8).gen()
    assert syndrome_table([0, 1, 1, 0, 0, 0, 0], a, [1]) == {1: a + a**2}
