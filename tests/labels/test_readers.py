"""Matrices, polynomials and tables in every form, and those that can be read in two ways."""

import warnings

import galois
import numpy as np
import pytest
from sage.all import GF, ZZ, PolynomialRing, Zmod, codes, discrete_log, matrix, polygen, vector
from scipy.sparse import coo_matrix, dok_matrix

from sage_bms import (
    AbelianCode,
    BicycleCode,
    CSSCode,
    FastLinearCode,
    QuasiAbelianCode,
    berlekamp_massey_sakata,
    linear_complexity,
    q_orbit,
)

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
GOLAY = codes.GolayCode(GF(3)).generator_matrix()
SIGNS = (np.array(GOLAY, dtype=int) + 1) % 3 - 1
HAMMING = np.array(codes.HammingCode(GF(2), 3).parity_check_matrix(), dtype=int)


@pytest.mark.parametrize(
    "form", [np.array, np.ndarray.tolist, coo_matrix, matrix, np.asfortranarray]
)
def test_minus_one_needs_a_field(form):
    with pytest.raises(ValueError, match=r"entry -1.*field=GF\(2\).*field=GF\(3\)"):
        FastLinearCode(form(SIGNS))
    for field in (GF(2), GF(4)):
        assert FastLinearCode(form(SIGNS), field=field) == FastLinearCode(abs(SIGNS), field=field)
        with pytest.raises(ValueError, match="only 1 and -1"):
            FastLinearCode(form(1 - 2 * HAMMING), field=field)
    for field in (GF(3), Zmod(3)):
        assert FastLinearCode(form(SIGNS), field=field).generator_matrix() == GOLAY


def test_a_named_field_reduces_integers():
    repeated = coo_matrix(([1, 1, 1, 1], ([0, 0, 0, 0], [0, 0, 1, 2])))
    summed = np.triu(np.ones((3, 3))) @ HAMMING
    huge = np.array([[2**63 + 1, 1]], dtype=">u8")
    for integers, bits in [(repeated, [[0, 1, 1]]), (summed, HAMMING), (huge, [[1, 1]])]:
        with pytest.raises(ValueError, match=r"field=GF\(2\) to reduce"):
            FastLinearCode(integers)
        assert FastLinearCode(integers, field=GF(2)) == FastLinearCode(bits)
    assert CSSCode(summed, summed, field=GF(2)) == CSSCode(HAMMING, HAMMING)
    assert FastLinearCode([[8, -1, 10**30]], field=Zmod(7)).generator_matrix().list() == [1, 6, 1]


def test_the_entries_may_name_the_field():
    for form in (GOLAY.rows(), list(map(list, GOLAY)), GOLAY.change_ring(Zmod(3))):
        assert FastLinearCode(form).generator_matrix() == GOLAY
    w = GF(4).gen()
    expected = FastLinearCode(matrix([[1, w]]))
    for form in ([[GF(2)(1), w]], [galois.GF(4)([1, 2])], np.array([[1, w]], dtype=object)):
        assert FastLinearCode(form) == expected
    assert FastLinearCode(np.array([[1, 2]]), field=GF(4)) == expected


@pytest.mark.parametrize(
    ("given", "field", "message"),
    [
        (GOLAY, GF(5), "must lie in the field"),
        (codes.GolayCode(GF(3)), GF(2), "lies over"),
        ([[1, 2]], GF(4), "wrap them in np.array"),
        ([[1, 0], [1]], None, "matrix with columns"),
        (matrix(Zmod(4), [[1]]), None, "over a finite field"),
        ([[1]], Zmod(4), "finite field"),
        (np.array([[0.5]]), GF(2), "integer"),
    ],
)
def test_matrices_that_are_refused(given, field, message):
    with pytest.raises(ValueError, match=message):
        FastLinearCode(given, field=field)


def test_elements_of_the_field_are_coefficients():
    x = polygen(GF(2))
    g, hamming = 1 + x + x**3, AbelianCode(GF(2), 7, [1])
    for form in (g.list(), vector(g.list() + [0] * 3), galois.GF(2)([1, 1, 0, 1]), [0, 1, 3]):
        assert QuasiAbelianCode(GF(2), 7, [[form]]) == hamming
    assert QuasiAbelianCode(GF(2), 7, [[list(map(Zmod(7), [0, 1, 3]))]]) == hamming
    assert QuasiAbelianCode(GF(3), 3, [[vector(GF(3), [1, 1, 1])]]).dimension() == 1
    for form in (np.array([1, 1, 0, 1, 0, 0, 0]), vector(ZZ, [1, 1, 0, 1]), {0, 1, 3}):
        assert QuasiAbelianCode(GF(2), 7, [[form]]) == hamming
    assert QuasiAbelianCode(GF(2), (2, 2), [[[[GF(2)(1), 1], [1, 1]]]]).dimension() == 1


def test_elements_of_the_field_are_exponents_only_in_a_set():
    x, elements = polygen(GF(7)), [GF(7)(1), GF(7)(6)]
    assert QuasiAbelianCode(GF(7), 7, [[elements]]) == QuasiAbelianCode(GF(7), 7, [[1 - x]])
    assert QuasiAbelianCode(GF(7), 7, [[set(elements)]]).dimension() == 7


@pytest.mark.parametrize(
    ("q", "orders", "entries"),
    [
        (5, 4, [1, 2, 3, 4]),
        (5, 4, [3, -1]),
        (2, 7, [1, 1, 0, 1]),
        (2, 7, [0, 1]),
        (2, 7, [5, 5]),
        (4, 5, [1, 2]),
        (2, (2, 2), [[1, 0], [0, 1]]),
    ],
)
def test_integers_that_could_be_coefficients_or_exponents(q, orders, entries):
    for build in (
        lambda f: QuasiAbelianCode(GF(q), orders, [[f]]),
        lambda f: QuasiAbelianCode.from_checks(GF(q), orders, [[f]]),
        lambda f: BicycleCode(GF(q), orders, f, 1),
    ):
        with pytest.raises(ValueError, match=r"np.array\(\[...\]\) for coefficients, or the set"):
            build(entries)


def test_the_two_readings_of_one_list():
    assert QuasiAbelianCode(GF(5), 4, [[np.array([1, 2, 3, 4])]]).dimension() == 3
    assert QuasiAbelianCode(GF(5), 4, [[{1, 2, 3, 4}]]).dimension() == 1


@pytest.mark.parametrize("q", [7, 16])
def test_zeros_that_are_field_elements_are_refused(q):
    field = GF(q)
    points, (root,) = (
        [field(1), field.primitive_element() ** 3],
        AbelianCode(field, q - 1, []).roots(),
    )
    for build in (AbelianCode, AbelianCode.from_nonzeros):
        with pytest.raises(ValueError, match=r"discrete_log\(z, root\)"):
            build(field, q - 1, points)
    code = AbelianCode(field, q - 1, [discrete_log(z, root) for z in points])
    assert set(code.generator_polynomial().roots(multiplicities=False)) == set(points)


def test_a_residue_must_determine_its_index():
    assert AbelianCode(GF(2), 7, [GF(7)(1)]) == AbelianCode(GF(2), 7, [Zmod(14)(8)])
    for call in (
        lambda: AbelianCode(GF(2), 15, [Zmod(5)(1)]),
        lambda: QuasiAbelianCode(GF(2), 15, [[{Zmod(5)(1)}]]),
        lambda: q_orbit(7, 6, GF(7)(1)),
    ):
        with pytest.raises(ValueError, match="must be an integer, not the element"):
            call()


def test_a_fraction_is_divided_by_its_unit():
    x, y = GF(5)["x,y"].gens()
    t = polygen(ZZ)
    assert QuasiAbelianCode(GF(5), 4, [[1, 1 / (2 * t)]]) == QuasiAbelianCode(
        GF(5), 4, [[1, {3: 3}]]
    )
    assert AbelianCode.from_generators(GF(5), (4, 2), [1 / x - y]).dimension() == 6


def test_variables_in_two_orders_are_refused():
    (y, x), (u, v) = GF(2)["y,x"].gens(), GF(2)["x,y"].gens()
    a, b = x**3 + y + y**2, v**3 + u + u**2
    for call in [
        lambda: BicycleCode(GF(2), (6, 6), a, b),
        lambda: QuasiAbelianCode(GF(2), (6, 6), [[a], [b]]),
        lambda: AbelianCode.from_generators(GF(2), (3, 3), [a, b]),
    ]:
        with pytest.raises(ValueError, match="by name or by place"):
            call()


def test_a_polynomial_is_no_table():
    f = 1 + polygen(GF(2)) + polygen(GF(2)) ** 3
    for form in (f, np.poly1d([1, 0, 1, 1]), np.polynomial.Polynomial([1, 1]), galois.Poly([1, 1])):
        for call in (linear_complexity, berlekamp_massey_sakata):
            for periods in (7, None):
                with pytest.raises(ValueError, match=r"f.list\(\), or the function"):
                    call(form, field=GF(2), periods=periods)
    assert linear_complexity(f.list() + [0] * 3, GF(2), 7) == 4
    assert linear_complexity(lambda *i: f(*i), GF(2), 7) == 1


def test_a_polynomial_of_numpy_is_no_word():
    with pytest.raises(ValueError, match="constant term first"):
        AbelianCode(GF(2), 7, [1]).to_vector(np.poly1d([1, 0, 1, 1, 0, 0, 0]))


def test_our_variables_in_another_order_are_refused():
    code, names = AbelianCode(GF(2), (3, 5), []), ["X2", "X1"]
    f = GF(2)["X2,X1"]("X1")
    with pytest.raises(ValueError, match=r"PolynomialRing\(field, sorted\(names\)\)\(f\)"):
        code.to_vector(f)
    assert code.to_vector(PolynomialRing(GF(2), sorted(names))(f)).support() == [5]


def test_membership_is_true_or_an_error():
    code, word = AbelianCode(GF(3), 4, [1]), [1, 0, 1, 0]
    assert all(form in code for form in (word, vector(ZZ, word), bytes(word), 0))
    assert not any(form in code for form in (word[1:], vector(GF(2), word), "1010", None, 1))
    for form in (vector(ZZ, [4, 0, 1, 0]), np.array(word, float), vector(GF(9), word)):
        with pytest.raises(ValueError, match="integer|must lie in the field"):
            form in code  # noqa: B015


@pytest.mark.parametrize("form", [bytes, bytearray])
def test_each_byte_is_a_label(form):
    code = AbelianCode(GF(256), 15, [1, 2])
    sent = code.to_labels(code.encode(form(range(200, 213)))).tolist()
    received = form([sent[0] ^ 255, *sent[1:]])
    assert code.to_labels(code.decode_to_code(received)).tolist() == sent
    assert code.decoder().decode_many([received]).codewords.tolist() == [sent]
    assert sent[:13] == list(range(200, 213))


def test_equivalence_over_two_fields_of_one_size():
    first, second = (FastLinearCode(matrix([1, field.gen()])) for field in (GF(4, "a"), GF(4)))
    for compare in (first.is_permutation_equivalent, first.is_monomially_equivalent):
        with pytest.raises(ValueError, match="in a of size 2.2 and .* in z2 of size"):
            compare(second)


def test_the_zeros_of_a_sparse_table_are_known():
    assert linear_complexity(dok_matrix([[1, 1, 1, 1, 0, 0, 0, 0]]), GF(5)) == 4


@pytest.mark.parametrize("dtype", ["<u8", ">u8", object])
def test_integers_past_63_bits(dtype):
    table = np.array([2**63 + 5], dtype=dtype)
    assert berlekamp_massey_sakata(table, field=GF(7)).term(0) == (2**63 + 5) % 7 == 6


def test_arrays_hold_labels_in_every_field():
    large, w = GF(2**21), GF(4).gen()
    elements = [large.gen(), large.gen() + 1, large.gen() ** 2 + 1]
    assert linear_complexity(np.array([2, 3, 5]), large, 3) == linear_complexity(elements, None, 3)
    rows = [np.array([1, 2, 3]), np.ma.masked_array([2, 9], [0, 1])]
    found = berlekamp_massey_sakata(rows, field=GF(4))
    assert found == berlekamp_massey_sakata([[1, w, w + 1], [w]])


def test_the_field_of_a_table():
    assert linear_complexity([8, 1, 15, 22], Zmod(7)) == 1
    with pytest.raises(ValueError, match="is no field"):
        linear_complexity([1, 2], Zmod(8))
    with pytest.raises(ValueError, match="write field="):
        berlekamp_massey_sakata([1, 0, 1], GF(2))
    with warnings.catch_warnings(), pytest.raises(ValueError, match="2000 variables"):
        berlekamp_massey_sakata(lambda *_: 1, field=GF(2), bound=1, variables=2000)


def test_every_period_of_a_function_is_checked():
    with pytest.raises(ValueError, match="does not have the periods"):
        berlekamp_massey_sakata(lambda i, j: 2**j, field=GF(7), periods=(3, 5), bound=1)


def test_the_minimal_polynomial_is_not_its_reciprocal():
    (f,) = berlekamp_massey_sakata([0, 0, 1, 0, 1, 1, 1], field=GF(2), periods=7).polynomials()
    assert sorted(f.dict(), key=tuple) == sorted(
        (f.parent().gen() ** 3 + f.parent().gen() + 1).dict(), key=tuple
    )


def test_the_symbols_of_one_word_are_not_generators():
    x, hamming = polygen(GF(2)), AbelianCode(GF(2), 7, [1])
    word = vector(GF(2), [1, 1, 0, 1, 0, 0, 0])
    for form in (
        (1 + x + x**3).list(),
        word,
        np.array(word, int),
        [1, 1, 0, 1],
        galois.GF(2)([1, 1]),
    ):
        with pytest.raises(ValueError, match=r"as in \[word\]"):
            AbelianCode.from_generators(GF(2), 7, form)
    assert AbelianCode.from_generators(GF(2), 7, [word]) == hamming
    assert AbelianCode.from_generators(GF(2), 7, [0, 1 + x + x**3]) == hamming
    assert AbelianCode.from_generators(GF(2), 7, [1]).dimension() == 7


def test_a_flag_takes_only_a_truth_value():
    code = AbelianCode(GF(2), 7, [1])
    word = code.zero()
    for call in (
        code.apparent_distance,
        code.decoders_available,
        lambda flag: code.unencode(word, nocheck=flag),
        lambda flag: code.encoder().unencode(word, flag),
        lambda flag: code.encoder("Polynomial").unencode(word, flag),
        lambda flag: code.punctured([0]).encode([0] * 4, flag),
    ):
        for value in (word, 1, "no", None):
            with pytest.raises(ValueError, match="must be True or False"):
                call(value)
        assert call(np.True_) == call(True)
