"""Quasi-abelian codes, against products of polynomials in Sage."""

import numpy as np
import pytest
from examples import BruteForce, assert_corrects, grid
from sage.all import GF, SR, ZZ, LaurentPolynomialRing, PolynomialRing, dumps, latex, loads, matrix
from sage.all import TestSuite as SageTestSuite

from sage_bms import AbelianCode, FastLinearCode, QuasiAbelianCode

x, y = PolynomialRing(GF(2), "x,y").gens()


def coefficients(f, orders):
    ring = f.parent()
    f = f.reduce([v**r - 1 for v, r in zip(ring.gens(), orders, strict=True)])
    return [f.monomial_coefficient(ring.monomial(*m)) for m in grid(orders)]


@pytest.mark.parametrize(
    ("q", "orders", "blocks"), [(2, (4, 2), 1), (2, (6,), 2), (3, (3,), 3), (4, (2, 1), 3)]
)
def test_generators_and_checks(q, orders, blocks, either_build, rng):
    ring = PolynomialRing(GF(q), len(orders), "t")
    monomials = [ring.monomial(*m) for m in grid(orders)]
    for count in (1, 1, 2):
        rows = [
            [(ring.gen() - 1) * ring.random_element(4, 3) for _ in range(blocks)]
            for _ in range(count)
        ]
        shifts = [
            [c for f in row for c in coefficients(m * f, orders)] for row in rows for m in monomials
        ]
        spanned = QuasiAbelianCode(GF(q), orders, rows)
        assert spanned.generator_matrix().row_space() == matrix(shifts).row_space()
        # Row (j, m) holds the products of each check with the word that is m in block j.
        images = [
            [c for row in rows for c in coefficients(m * row[j], orders)]
            for j in range(blocks)
            for m in monomials
        ]
        checked = QuasiAbelianCode.from_checks(GF(q), orders, rows)
        assert checked.generator_matrix().row_space() == matrix(images).left_kernel()
        for code in (spanned, checked):
            twin = loads(dumps(code))
            assert (twin, hash(twin), repr(twin)) == (code, hash(code), repr(code))
            if code.dimension():
                assert code.minimum_distance() == BruteForce(code).minimum_distance()
                assert_corrects(rng, code.best_decoder(), (code.minimum_distance() - 1) // 2)


def test_repeated_roots_give_a_reed_muller_code():
    """Berman: they are the powers of the radical."""
    with pytest.raises(ValueError, match="use QuasiAbelianCode"):
        AbelianCode(GF(2), (2, 2, 2, 2), [(0, 0, 0, 0)])
    t = PolynomialRing(GF(2), 4, "t").gens()
    products = [[(1 + t[i]) * (1 + t[j]) * (1 + t[k])] for i, j, k in grid([4] * 3) if i < j < k]
    code = QuasiAbelianCode(GF(2), (2, 2, 2, 2), products)
    assert code.weight_distribution() == [1] + [0] * 7 + [30] + [0] * 7 + [1]
    assert code.decode_to_code(products[0][0] + t[3]) == code.to_vector(products[0][0])
    assert isinstance(code, FastLinearCode)
    assert "quasi-abelian" in latex(code)
    SageTestSuite(code).run(raise_on_failure=True, skip="_test_elements")


def test_each_form_of_a_polynomial():
    u, v = LaurentPolynomialRing(GF(2), "u,v").gens()
    s, t = PolynomialRing(ZZ, "s,t").gens()
    exponents = [(3, 0), (0, 1)]
    expected = QuasiAbelianCode(GF(2), (4, 3), [[1, x**3 + y]])
    for f in [
        u**-1 + v**4,
        x**-1 + y,
        s**7 - t,
        exponents,
        set(exponents),
        np.array([[0, 1, 0], [0, 0, 0], [0, 0, 0], [1, 0, 0]]),
        [(-1, 0), (0, 1), (2, 2), (6, 5)],
        dict.fromkeys(exponents, 1),
    ]:
        assert QuasiAbelianCode(GF(2), (4, 3), [[1, f]]) == expected
    assert QuasiAbelianCode(GF(2), (4, 3), matrix([[1, x**3 + y]])) == expected
    assert QuasiAbelianCode(GF(2), (4, 3), [[1, x + y]]) != expected
    for ideal in (1 + x, [1 + x], [[1 + x]]):
        assert QuasiAbelianCode(GF(2), (4, 3), ideal).dimension() == 9


@pytest.mark.parametrize(
    ("orders", "rows", "message"),
    [
        (4, [[x]], "polynomial in 1 variable"),
        ((4, 2), [[[1, 2]]], "one entry for each variable, 2 in all"),
        ((4, 2), [x, y], r"write \[\[f, g\]\]"),
        ((4, 2), [[x], [x, y]], r"lengths \[1, 2\]"),
        ((4, 2), [], "one positive length"),
        ((4, 2), [[1 / (1 + x)]], "divided by a monomial"),
        ((4, 2), [[SR.var("z") + 1]], "symbolic expression"),
        ((4, 2), [[PolynomialRing(GF(3), "x,y").gen()]], "must lie in the field"),
        ((4, 0), [[x]], "at least 1"),
        ((10**6, 10**6), [[x]], "past the limit of 8192"),
    ],
)
def test_bad_input(orders, rows, message):
    with pytest.raises(ValueError, match=message):
        QuasiAbelianCode(GF(2), orders, rows)
