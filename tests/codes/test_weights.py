"""Weights and bounds, against lists of all codewords and of all unions of orbits."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from unittest.mock import Mock

import numpy as np
import pytest
from examples import BruteForce, code_with_symmetry, field_with_own_modulus, named_code
from sage.all import GF, QQ, LinearCode, PolynomialRing

from sage_bms import AbelianCode, ConstacyclicCode, FastLinearCode, QuasiAbelianCode
from sage_bms.distance.weights import _cosets


@pytest.mark.parametrize(
    ("field", "orders", "zeros"),
    [
        (GF(2), (3, 5), [(1, 1)]),
        (GF(3), (2, 4), [(0, 1), (1, 1), (1, 0)]),
        (GF(4, "w"), (3, 3), [(0, 1), (1, 0), (0, 0), (1, 1)]),
        (field_with_own_modulus(8), (7,), [0, 1, 3, 4]),
        (field_with_own_modulus(9), (2, 4), [(0, 0), (0, 1), (1, 1), (1, 2), (1, 3)]),
        (GF(257), (4,), [0, 1, 2]),
    ],
    ids=str,
)
def test_weights(field, orders, zeros, either_build):
    code = AbelianCode(field, orders, zeros)
    counts = Counter(word.hamming_weight() for word in code)
    assert (
        code.weight_distribution()
        == code.spectrum()
        == [counts[w] for w in range(code.length() + 1)]
    )
    assert code.support() == sorted(counts)
    assert code.minimum_distance() == sorted(counts)[1]


def test_weights_of_codes_that_span_many_cosets():
    code = named_code("paper")
    assert code.weight_distribution() == code.weight_distribution("binary")
    assert code.minimum_distance() == 5
    exponents = [(0, 0), (-1, 0), (-2, 0), (0, -1), (-1, -1), (0, -2)]
    toric = AbelianCode.from_nonzeros(field_with_own_modulus(9), (8, 8), exponents)
    assert toric.weight_distribution() == toric.weight_distribution("gap")


def test_zero_code_has_no_minimum_distance():
    code = AbelianCode(GF(2), 3, [0, 1])
    assert code.apparent_distance() == code.bch_bound() == 0
    with pytest.raises(ValueError, match="zero code"):
        code.minimum_distance()


def test_zeta_function_uses_q():
    t = PolynomialRing(QQ, "T").gen()
    code = AbelianCode(GF(4), (3, 3), [(0, 0), (0, 1), (1, 0)])
    assert code.zeta_function() * (1 - t) * (1 - 4 * t) == code.zeta_polynomial()


def test_chinen_polynomial_uses_q():
    # For an MDS code and its dual both zeta polynomials are 1; here d = 3 and the dual's is 4.
    t = PolynomialRing(QQ, "t").gen()
    assert AbelianCode(GF(4), 5, [1]).chinen_polynomial() == (1 + 2 * t) / 3
    code = named_code("A")
    ours, generic = (
        code.chinen_polynomial(),
        LinearCode(code.generator_matrix()).chinen_polynomial(),
    )
    assert float(ours(t=2)) == pytest.approx(float(generic(t=2)))


@pytest.mark.parametrize("algorithm", ["binary", "gap"])
def test_routines_that_ignore_ctrl_c_get_no_large_code(algorithm):
    code = AbelianCode(GF(2), 127, range(1, 43))
    with pytest.raises(ValueError, match=r"Ctrl-C cannot stop.*C.weight_distribution\(\)"):
        code.weight_distribution(algorithm)
    assert code.weight_distribution()[43] == 128524


def test_one_weight_of_a_long_code():
    n = 2**18 - 1
    hamming = AbelianCode(GF(2), n, [1])
    with pytest.raises(ValueError, match=r"limit of 2 GB.*number_of_words\(3\)"):
        hamming.weight_distribution()
    assert hamming.number_of_words(3) == n * (n - 1) // 6
    assert hamming.dual_code().support() == [0, 2**17]
    assert AbelianCode.from_nonzeros(GF(2), 1023, [1, 3, 5]).number_of_words(448) == 626076


def plain_weights(code):
    return np.bincount(BruteForce(code).weights, minlength=code.length() + 1).tolist()


def test_weights_by_orbits_against_all_words(either_build, monkeypatch, rng):
    monkeypatch.setattr(_cosets, "_MIN_WORK", 0)
    monkeypatch.setattr(_cosets, "_WORK_PER_COSET", 4)
    orbits = Mock(wraps=_cosets._orbits)
    monkeypatch.setattr(_cosets, "_orbits", orbits)
    x = GF(2)["x"].gen()
    rows, images, _ = code_with_symmetry(rng, GF(5), "fixed points")
    for code in [
        AbelianCode.from_nonzeros(GF(2), 31, [0, 1, 3]),
        AbelianCode.from_nonzeros(GF(2), 31, [0, 1, 5]).extended_code(),
        AbelianCode.from_nonzeros(GF(2), (5, 15), [(1, 1), (0, 3), (1, 0)]),
        AbelianCode.from_nonzeros(GF(3), (4, 8), [(1, 1), (0, 1), (2, 4), (1, 2)]),
        AbelianCode(GF(2), 21, [1, 7]),
        ConstacyclicCode.from_nonzeros(GF(4), 21, GF(4).gen(), [1, 10]),
        ConstacyclicCode.from_nonzeros(GF(5), 12, -1, [1, 3]),
        ConstacyclicCode.from_nonzeros(GF(5), (6, 2), (2, -1), [(1, 1), (5, 3)]),
        QuasiAbelianCode(GF(2), 7, [[1, x + 1, x**3, x**2 + x], [0, x, 1 + x**2, 1]]),
        QuasiAbelianCode(GF(2), 12, [[1, x**5 + x**2 + x]]),
        FastLinearCode(rows, [images]),
    ]:
        orbits.reset_mock()
        assert code.weight_distribution() == plain_weights(code), code
        assert orbits.called, code


def test_the_frobenius_map_of_a_constacyclic_code_is_found():
    core = ConstacyclicCode(GF(4), (7, 5), (GF(4).gen(), 1), [(1, 1)])._core
    assert len(core.symmetry.with_frobenius(core.form).generators) == 3


def test_published_weights_of_a_bch_code_with_workers():
    with ProcessPoolExecutor(2) as pool:
        for options in [{}, {"threads": 2}, {"executor": pool}]:
            weights = AbelianCode(GF(2), 127, range(1, 31)).weight_distribution(**options)
            assert (weights[31], weights[32], weights[35], sum(weights)) == (
                2667,
                8001,
                4572,
                2**36,
            )


def test_weights_in_many_small_tasks(monkeypatch):
    monkeypatch.setattr("sage_bms.distance.weights._distribution._MAX_TABLE_LIMBS", 1)
    monkeypatch.setattr("sage_bms.distance._enumeration._WORK_PER_TASK", 200)
    code = FastLinearCode(np.random.default_rng(0).integers(0, 3, (7, 15)), field=GF(3))
    assert code.weight_distribution() == plain_weights(code)
