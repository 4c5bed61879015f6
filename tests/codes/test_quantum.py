"""CSS and bicycle codes, against published parameters and brute force."""

import galois
import numpy as np
import pytest
from examples import BruteForce, grid, interrupt
from sage.all import GF, LinearCode, codes, dumps, latex, loads, matrix, random_matrix
from sage.all import TestSuite as SageTestSuite
from scipy.sparse import csr_matrix

from sage_bms import BicycleCode, CSSCode

x, y = GF(2)["x,y"].gens()
HAMMING = codes.HammingCode(GF(2), 3).parity_check_matrix()


def assert_is_logical(code, kind, word, weight):
    own, other = code.check_matrices()[:: 1 if kind == "X" else -1]
    assert (other * word).is_zero()
    assert own.stack(word).rank() > own.rank()
    assert word.hamming_weight() == weight


def assert_distances(code, of_x, of_z):
    assert code.minimum_distance() == min(of_x, of_z)
    assert_is_logical(code, "XZ"[of_z < of_x], code.minimum_weight_word(), min(of_x, of_z))
    for kind, distance in [("X", of_x), ("Z", of_z)]:
        assert code.minimum_distance(kind) == distance
        assert code.distance_bounds(kind) == (distance, distance)
        assert_is_logical(code, kind, code.minimum_weight_word(kind), distance)


# The first five are from arXiv:2308.07915, the others from 2606.17268, 2306.16400 and 2406.19151.
@pytest.mark.parametrize(
    ("orders", "a", "b", "parameters"),
    [
        ((6, 6), x**3 + y + y**2, y**3 + x + x**2, (72, 12, 6)),
        ((9, 6), x**3 + y + y**2, y**3 + x + x**2, (108, 8, 10)),
        ((12, 6), x**3 + y + y**2, y**3 + x + x**2, (144, 12, 12)),
        ((15, 3), x**9 + y + y**2, 1 + x**2 + x**7, (90, 8, 10)),
        ((12, 12), x**3 + y**2 + y**7, y**3 + x + x**2, (288, 12, 18)),
        (
            (30, 3),
            1 + x**17 * y**2 + x**25 * y**2 + x**29 * y,
            1 + x**3 + x**18 * y**2 + x**21,
            (180, 18, 14),
        ),
        (105, [31, 55, 83], [28, 74, 92], (210, 8, 16)),
        ((8, 9), x**3 + y**7, x + y**5, (144, 2, 12)),
    ],
    ids=lambda value: str(value) if isinstance(value, tuple) else "",
)
def test_published_bicycle_codes(orders, a, b, parameters):
    code, (length, dimension, distance) = BicycleCode(GF(2), orders, a, b), parameters
    assert (code.length(), code.dimension()) == (length, dimension)
    assert_distances(code, distance, distance)


def test_the_codes_of_steane_and_shor(either_build):
    assert_distances(CSSCode(HAMMING, HAMMING), 3, 3)
    pairs = np.kron(np.eye(3), [[1, 1, 0], [0, 1, 1]])
    shor = CSSCode(np.kron([[1, 1, 0], [0, 1, 1]], [1, 1, 1]), pairs)
    assert (shor.length(), shor.dimension()) == (9, 1)
    assert_distances(shor, 3, 3)


@pytest.mark.parametrize(("q", "side"), [(2, 2), (2, 3), (2, 6), (2, 13), (3, 4), (4, 3)])
def test_toric_codes(q, side):
    s, t = GF(q)["s,t"].gens()
    code = BicycleCode(GF(q), (side, side), 1 - s, 1 - t)
    assert (code.length(), code.dimension()) == (2 * side**2, 2)
    assert_distances(code, side, side)
    assert CSSCode(*code.check_matrices()).minimum_distance() == side


def test_the_lesser_distance_does_not_wait_for_the_greater():
    """The quantum Reed-Muller code [[15, 1]] has the distances 7 and 3."""
    points = np.array(grid([2] * 4)[1:]).T
    products = [points[i] * points[j] for i, j in grid([4, 4]) if i <= j]
    assert_distances(CSSCode(points, products), 7, 3)
    assert_distances(CSSCode(products, points), 3, 7)
    for checks in ([[0] * 400], np.zeros((0, 400))):
        assert CSSCode(checks, random_matrix(GF(2), 200, 400)).minimum_distance() == 1


@pytest.mark.parametrize(("q", "orders"), [(2, (2, 4)), (2, (7,)), (3, (4,)), (3, (5,)), (4, (3,))])
def test_random_codes_against_brute_force(q, orders, either_build, rng):
    field, tested = GF(q), 0
    while tested < 4:
        a, b = ({m: field.random_element() for m in grid(orders)} for _ in "ab")
        bicycle = BicycleCode(field, orders, a, b)
        if not 0 < bicycle.dimension() <= 4:
            continue
        tested += 1
        hx, hz = bicycle.check_matrices()
        # Without some checks, the two distances can differ, and the shifts are no symmetries.
        for code in (bicycle, CSSCode(hx, hz.echelon_form()[: hz.rank() - 1])):
            hx, hz = code.check_matrices()
            distances = [
                BruteForce(other.right_kernel_matrix()).minimum_distance(outside=own)
                for own, other in [(hx, hz), (hz, hx)]
            ]
            assert_distances(code, *distances)
            xs, zs = code.logical_operators()
            assert (xs * zs.T).is_one()
            assert (xs.nrows(), hz * xs.T, hx * zs.T) == (code.dimension(), 0, 0)


def test_bounds_and_ctrl_c_on_a_long_code():
    """Bravyi et al. give [[756, 16, <= 34]]."""
    bicycle = BicycleCode(GF(2), (21, 18), x**3 + y**10 + y**17, y**5 + x**3 + x**19)
    for code in (bicycle, CSSCode(*bicycle.check_arrays())):
        lower, upper = code.distance_bounds(work=2**28)
        assert (code.dimension(), 10 <= lower < 34 <= upper < 200) == (16, True)
        for threads in (1, 2):
            message = interrupt(lambda c=code, t=threads: c.minimum_distance(threads=t))
            assert "{} <= d <= {}".format(*code.distance_bounds(work=0)) in message


def test_each_form_of_the_checks():
    rows = np.array(HAMMING.rows(), dtype=np.int64)
    rows = np.vstack([rows, rows[0] ^ rows[1]])
    steane = CSSCode(LinearCode(HAMMING), codes.HammingCode(GF(2), 3).dual_code())
    for form in [rows, rows.tolist(), rows == 1, csr_matrix(rows), galois.GF2(rows), matrix(rows)]:
        code = CSSCode(form, HAMMING)
        assert (code, hash(code)) == (steane, hash(steane))
        assert code.check_matrices() == (matrix(GF(2), rows), HAMMING)
        code.check_arrays()[0][:] = 0
        assert np.array_equal(code.check_arrays()[0], rows)
    assert CSSCode(rows[:2], rows) != steane != CSSCode(rows, rows[:2])
    assert CSSCode(galois.GF(3)([[1, 2, 0]]), [[1, 1, 2]]).base_field() is GF(3)


def test_as_objects_of_sage():
    bicycle = BicycleCode(GF(4), 3, {0: 1, 1: GF(4).gen()}, {0: GF(4).gen(), 2: 1})
    symmetric = CSSCode(*bicycle.check_matrices(), symmetries=[[1, 2, 0, 4, 5, 3]])
    assert bicycle == symmetric
    for code in (bicycle, symmetric, CSSCode(np.zeros((0, 7)), HAMMING)):
        twin = loads(dumps(code))
        assert (twin.check_matrices(), repr(twin)) == (code.check_matrices(), repr(code))
        assert latex(code).startswith(f"[[{code.length()}, {code.dimension()}]]")
        SageTestSuite(code).run(raise_on_failure=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: CSSCode([[0, 0, 0], [1, 1, 0]], [[1, 1, 0], [0, 0, 1], [1, 0, 0]]),
            "row 1 of x_checks is not orthogonal to row 2 of z_checks",
        ),
        (
            lambda: CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0]], [[1, 0, 2, 3], [0, 2, 1, 3]]),
            "symmetry 1 does not preserve the span of the Z checks",
        ),
        (lambda: CSSCode([[1, 1]], HAMMING), "2 columns, but z_checks has 7"),
        (lambda: CSSCode(HAMMING, HAMMING.change_ring(GF(4))), "must lie in the field"),
        (lambda: CSSCode(*[csr_matrix((10**6, 10**6))] * 2), "past the limit of 8192"),
        (lambda: BicycleCode(GF(3), 1025, 1, 1), "2050 is past the limit of 2048"),
        (lambda: BicycleCode(GF(2), 12, x, y), "a must be a polynomial in 1 variable"),
        (lambda: BicycleCode(GF(2), (3, 3), x, y).minimum_distance(), "k = 0"),
        (lambda: CSSCode(HAMMING, HAMMING).distance_bounds("Y"), "kind must be"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
