"""Codes on curves and grids as linear codes, against Sage's and against their definition."""

from itertools import product

import numpy as np
import pytest
from examples import (
    BruteForce,
    assert_corrects,
    damage,
    equation,
    field_with_own_modulus,
    grid,
    label,
    make_error,
)
from sage.all import (
    GF,
    AffineSpace,
    Curve,
    EllipticCurve,
    codes,
    dumps,
    latex,
    loads,
    matrix,
    prod,
)
from sage.all import TestSuite as SageTestSuite

from sage_bms import AffineVarietyCode, CurveCode, HermitianCode


def values(field, points, exponents):
    rows = [[prod(map(pow, point, m)) for point in points] for m in exponents]
    return matrix(field, len(exponents), len(points), rows)


def reed_muller(q, degree, variables):
    checks = [m for m in grid([q] * variables) if sum(m) < variables * (q - 1) - degree]
    # These are the points of GF(q)^variables in Sage's order. Sage is slow to form long vectors.
    points = [point[::-1] for point in product(GF(q), repeat=variables)]
    return AffineVarietyCode(GF(q), points, checks)


def parameters(code):
    return code.length(), code.dimension(), code.order_bound()


def test_published_parameters():
    hermitian = [(9, 22), (9, 16), (16, 57), (16, 51), (16, 37)]
    assert [parameters(HermitianCode(GF(q), m)) for q, m in hermitian] == [
        (27, 20, 6), (27, 14, 11), (64, 52, 8), (64, 46, 13), (64, 32, 27)
    ]  # fmt: skip
    for curve, length, dimensions in [
        (equation(16, lambda x, y: y**4 + y - x**5), 64, {5: 56, 6: 55, 9: 51}),
        (equation(8, lambda x, y: y**4 + y**2 + y - x**7), 32, {5: 24, 8: 19, 12: 14}),
        (equation(13, lambda x, y: y**2 - x**3 - 3), 8, {3: 5, 5: 3}),
    ]:
        for distance, dimension in dimensions.items():
            assert parameters(CurveCode(curve, distance)) == (length, dimension, distance)
    assert parameters(reed_muller(7, 4, 2)) == (49, 15, 21)
    assert parameters(reed_muller(2, 2, 6)) == (64, 22, 16)


@pytest.mark.parametrize(("q", "m"), [(2, 3), (2, 6), (3, 16)])
def test_hermitian_codes_are_those_of_sage(q, m):
    plane = AffineSpace(GF(q * q), 2, "x,y")
    x, y = plane.gens()
    curve, code = Curve(y**q + y - x ** (q + 1)), HermitianCode(GF(q * q), m)
    places = [curve(list(point)).place() for point in code.points()]
    (infinity,) = curve.places_at_infinity()
    assert (
        code.generator_matrix()
        == codes.EvaluationAGCode(places, m * infinity.divisor()).generator_matrix().rref()
    )
    assert CurveCode(curve, 3).points() == code.points()


@pytest.mark.parametrize("field", [GF(4), field_with_own_modulus(9), GF(16)], ids=str)
def test_hermitian_codes_are_spanned_by_monomials(field, either_build, rng):
    q = field.order().isqrt()
    points = [(x, y) for x, y in product(field, repeat=2) if y**q + y == x ** (q + 1)]
    assert HermitianCode(field, 0).points() == sorted(points, key=lambda P: tuple(map(label, P)))
    rng.shuffle(points)
    for m in [0, *rng.sample(range(1, q**3 + q**2), 4), 10**30]:
        exponents = [(i, j) for i, j in grid((q * q, q)) if q * i + (q + 1) * j <= m]
        code = HermitianCode(field, m, points)
        assert code.generator_matrix() == values(field, points, exponents).rref()


def test_the_order_bound_is_the_distance_of_hermitian_and_reed_muller_codes():
    small = [HermitianCode(GF(4), m) for m in range(9)] + [
        HermitianCode(GF(9), m) for m in range(5)
    ]
    small += [
        reed_muller(*shape)
        for shape in [(2, 1, 4), (2, 2, 4), (3, 2, 2), (3, 1, 3), (4, 1, 2), (5, 1, 2)]
    ]
    for code in small:
        assert code.order_bound() == BruteForce(code).minimum_distance()
    for m in range(27, 33):
        code = HermitianCode(GF(9), m)
        assert code.order_bound() == code.support()[1]


@pytest.mark.parametrize(
    ("q", "variables"), [(2, 4), (3, 3), (4, 2), (5, 2), (9, 1), (2**31 - 1, 2)]
)
def test_any_points_and_any_checks(q, variables, either_build, rng):
    field = GF(q)
    for _ in range(6):
        pool = list(product(list(field) if q < 10 else map(field, range(4)), repeat=variables))
        points = rng.sample(pool, rng.randint(1, min(len(pool), 10)))
        checks = rng.choices(grid([min(q, 4) + 2] * variables), k=rng.randint(0, 12))
        code = AffineVarietyCode(
            field, points, checks, [rng.randint(1, 3) for _ in range(variables)]
        )
        kernel = values(field, points, checks).right_kernel()
        assert code.points() == points
        assert code.generator_matrix() == kernel.basis_matrix()
        assert code.parity_check_matrix().right_kernel() == kernel
        assert (
            code.parity_check_matrix().nrows()
            == len(code.checks())
            == len(points) - kernel.dimension()
        )
        message = (field ** code.dimension()).random_element()
        assert code.encode(message) == message * kernel.basis_matrix()
        word = code.ambient_space().random_element()
        assert (word in code) == (word in kernel)
        if 1 < code.cardinality() < 5000:
            assert (
                code.order_bound() <= BruteForce(code).minimum_distance() == code.minimum_distance()
            )


def test_toric_codes_of_sage():
    exponents = [(0, 0), (1, 0), (0, 1), (1, 1)]
    toric = codes.ToricCode([list(m) for m in exponents], GF(5))
    points = [P for P in GF(5) ** 2 if all(P)]
    checks = [m for m in grid((4, 4)) if (-m[0] % 4, -m[1] % 4) not in exponents]
    assert AffineVarietyCode(GF(5), points, checks) == toric
    assert toric == AffineVarietyCode(GF(5), points, [(i + 4, j + 400) for i, j in checks])


@pytest.mark.parametrize(
    "code",
    [
        HermitianCode(GF(4), 3),
        HermitianCode(field_with_own_modulus(9), 40),
        CurveCode(equation(13, lambda x, y: 2 * y**2 - x**3 - 3), 3),
        AffineVarietyCode(GF(3), [0, 1], [0, 1]),
        reed_muller(2, 1, 3),
    ],
    ids=repr,
)
def test_they_are_proper_sage_objects(code):
    for item in (code, code.encoder(), code.decoder(), code.decoder("BMSErrorErasure")):
        SageTestSuite(item).run(raise_on_failure=True)
        assert "Affine Variety Code" in latex(item)
        assert hash(loads(dumps(item))) == hash(item)
    assert loads(dumps(code)).order_bound() == code.order_bound()
    assert loads(dumps(code)).points() == code.points()


def test_equality_is_that_of_the_words():
    code = HermitianCode(GF(4), 4)
    assert code == AffineVarietyCode(GF(4), code.points(), code.checks(), weights=(5, 1))
    assert code != HermitianCode(GF(4), 4, [code.points()[i] for i in (2, 1, 0, 3, 4, 5, 6, 7)])
    assert code.is_subcode(HermitianCode(GF(4), 5))
    assert not code.is_subcode(HermitianCode(GF(4), 3))


def test_the_longest_codes(rng):
    for code in (HermitianCode(GF(1024), 40), reed_muller(2, 1, 15), reed_muller(2, 12, 15)):
        assert code.length() == 2**15
        message = np.array(rng.choices([0, 1], k=code.dimension()))
        assert (code.unencode_many(code.encode_many([message])) == message).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: AffineVarietyCode(GF(3), [(0, 1), (1, 1), (0, 1)], []), r"\(0, 1\) is repeated"),
        (lambda: AffineVarietyCode(GF(3), [(0, GF(5)(1))], []), "point 0 must lie in the field"),
        (lambda: AffineVarietyCode(GF(3), [(0, 1), (1,)], []), "point 1 must have length 2"),
        (lambda: AffineVarietyCode(GF(3), [], []), "at least one point"),
        (lambda: AffineVarietyCode(GF(3), 5, []), "points must be a list"),
        (lambda: AffineVarietyCode(GF(3), [(0, 1)], [(1,)]), "one entry for each variable"),
        (lambda: AffineVarietyCode(GF(3), [(0, 1)], [(1, -1)]), "at least 0"),
        (lambda: AffineVarietyCode(GF(3), [(0, 1)], [], (1, 0)), "weights must be at least 1"),
        (
            lambda: AffineVarietyCode(
                GF(5), [(1, 1)], [], (1, 1), equation(5, lambda x, y: y**2 - x**3)
            ),
            "gives the weights",
        ),
        (
            lambda: AffineVarietyCode(
                GF(5), [(1, 1)], [], None, equation(7, lambda x, y: y**2 - x**3)
            ),
            "must lie in the field",
        ),
        (
            lambda: CurveCode(equation(5, lambda x, y: y**2 - x**3), 1, [(1, 2)]),
            "does not lie on the curve",
        ),
        (lambda: CurveCode(equation(5, lambda x, y: y**2 - x**4 - 1), 1), "common factor 2"),
        (
            lambda: CurveCode(equation(5, lambda x, y: y**2 - x**3 + x * x * y), 1),
            "weight 7, not below 6",
        ),
        (lambda: CurveCode(equation(5, lambda x, y: x * y + y - 1), 1), "no power of x alone"),
        (lambda: CurveCode(GF(5)["x"].gen(), 1), "polynomial in two variables"),
        (
            lambda: CurveCode(equation(5, lambda x, y: y**2 - x**3), 6),
            "must not exceed the length 5",
        ),
        (lambda: HermitianCode(GF(8), 3), "must be a square"),
        (lambda: HermitianCode(GF(4), -1), "m must be at least 0"),
        (lambda: HermitianCode(GF(4), 1, [(0, 0)]), "all 8 affine points"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("q", [4, 9, 16])
def test_every_hermitian_code_has_a_word_at_its_order_bound(q):
    for m in range(int(q**1.5) + q):
        code = HermitianCode(GF(q), m)
        assert code.distance_bounds(work=0) == (code.order_bound(),) * 2
        word = code.minimum_weight_word()
        assert (code.parity_check_matrix() * word).is_zero()
        assert word.hamming_weight() == code.order_bound()


def test_long_hermitian_codes_need_no_matrix():
    assert HermitianCode(GF(64), 300).minimum_distance() == 212
    code = HermitianCode(GF(1024), 31000)
    assert code.distance_bounds(work=0) == (1768, 1768)
    assert code.best_decoder().decoding_radius() == 883


@pytest.mark.parametrize("checks", [range(1, 21), range(25, 45)], ids=str)
def test_a_common_factor_of_the_checks_only_scales(checks, backend, rng):
    code = AffineVarietyCode(GF(32), list(GF(32))[1:], checks)
    assert (code.order_bound(), code.best_decoder().decoding_radius()) == (21, 10)
    decoder, error = code.decoder(backend=backend), make_error(rng, code, 10)
    assert_corrects(rng, decoder, 10)
    assert decoder.trace(error).failure() is None
    (locator,) = decoder.locator_ideal(error).gens()
    assert [p for p, point in enumerate(code.points()) if not locator(*point)] == error.support()
    sent = code.random_element()
    pair = damage(rng, code, sent, 4, 12)
    assert code.decoder("BMSErrorErasure", backend=backend).decode_to_code(pair) == sent


def test_a_long_curve_with_a_few_short_fibres(rng):
    code = CurveCode(equation(2053, lambda x, y: y**2 - x**3 + x), 5)
    assert code.length() == EllipticCurve(GF(2053), [-1, 0]).cardinality() - 1
    assert code.length() - code.dimension() == 5
    assert_corrects(rng, code.decoder(), 2)
    error = code.to_vector([int(not y and x != 0) for x, y in code.points()])
    assert code.decoder().error_vector(error) == error


def test_points_as_a_matrix():
    points = [(0, 1), (2, 3), (4, 4)]
    assert AffineVarietyCode(GF(5), matrix(GF(5), points), [(0, 0)]).points() == points


def test_weights_that_no_ring_can_hold():
    code = AffineVarietyCode(GF(3), GF(3) ** 2, grid((1, 3)), weights=(2**40, 1))
    with pytest.raises(ValueError, match=r"limit of 2\^31"):
        code.decoder().locator_ideal(code.zero())
