"""Listing and counting the words of one weight, against lists of all words."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from examples import FIELDS_UP_TO_9, code_with_symmetry
from sage.all import GF, codes, matrix

from sage_bms import (
    AbelianCode,
    BicycleCode,
    ConstacyclicCode,
    CSSCode,
    FastLinearCode,
    QuasiAbelianCode,
    StabilizerCode,
)
from sage_bms.distance.methods import BrouwerZimmermann, ClusterSearch
from sage_bms.distance.weights import _collection

x, y = GF(2)["x,y"].gens()


def all_words(code):
    q, k = int(code.base_field().order()), int(code.dimension())
    return np.unique(code.encode_many(np.indices((q,) * k).reshape(k, -1).T), axis=0)


def check_every_weight(code):
    words = all_words(code)
    for weight in range(code.length() + 2):
        expected = words[np.count_nonzero(words, axis=1) == weight]
        assert code.number_of_words(weight) == len(expected)
        assert code.words_of_weight(weight).tolist() == expected.tolist()
        if 0 < weight <= code.length():  # this count cannot come from the weight distribution
            collection = _collection.Collection(code._search(None), weight)
            assert collection.run(_collection.Workers())
            assert collection.orbits.count() == len(expected)
    assert np.array_equal(
        code.minimum_weight_words(), code.words_of_weight(code.minimum_distance())
    )


@pytest.mark.parametrize("kind", ["none", "orbits", "fixed points"])
def test_every_weight_of_random_codes(kind, either_build, rng):
    for field in FIELDS_UP_TO_9:
        rows, images, _ = code_with_symmetry(rng, field, kind)
        check_every_weight(FastLinearCode(rows, [images]))


def test_every_weight_of_codes_with_short_orbits():
    check_every_weight(AbelianCode.from_nonzeros(GF(2), (3, 9), [(0, 0), (1, 3), (0, 1), (1, 0)]))
    check_every_weight(ConstacyclicCode(GF(5), (3, 2), (1, 2), [(0, 1)]))
    check_every_weight(ConstacyclicCode(GF(4), 5, GF(4).gen(), [1]))


def test_the_cluster_search_alone_lists_the_words_below_twice_the_distance(monkeypatch, rng):
    for _ in range(10):
        rows = [[set(rng.sample(range(6), rng.randint(1, 2))) for _ in range(3)] for _ in range(2)]
        code = QuasiAbelianCode.from_checks(GF(2), 6, rows)
        words, distance = all_words(code), int(code.minimum_distance())
        with monkeypatch.context() as patch:
            patch.setattr(BrouwerZimmermann, "next_step", lambda *_: None)
            for weight in range(distance, min(2 * distance, 19)):
                collection = _collection.Collection(code._search(None), weight)
                assert collection.run(_collection.Workers())
                assert np.array_equal(collection.orbits.words(), words[words.sum(axis=1) == weight])
        # The cluster search would miss the sums of two disjoint words.
        problem = _collection.Collection(code._search(None), 2 * distance).problem
        assert ClusterSearch(problem, None).next_step(None) is None


def test_the_lightest_words_outside_a_subcode(rng):
    for field in FIELDS_UP_TO_9:
        rows, images, _ = code_with_symmetry(rng, field, "orbits")
        code, span = FastLinearCode(rows, [images]), rows[:1].row_space()
        words = [w for w in all_words(code).tolist() if code.to_vector(np.array(w)) not in span]
        if words:
            least = min(map(np.count_nonzero, words))
            expected = [word for word in words if np.count_nonzero(word) == least]
            assert code.minimum_weight_words(outside=rows[:1]).tolist() == expected


@pytest.mark.parametrize("q", [2**8, 10007, 2**31 - 1])
def test_an_mds_code_has_a_line_of_words_on_every_support(q):
    code = FastLinearCode(
        matrix.vandermonde([GF(q).primitive_element() ** i for i in range(9)]).T[:4]
    )
    assert code.number_of_words(6) == 84 * (q - 1)


def test_published_numbers_of_lightest_words():
    code = AbelianCode(GF(2), 47, [1])
    with ProcessPoolExecutor(2) as pool:
        words = code.extended_code().minimum_weight_words(executor=pool)
    assert (len(code.minimum_weight_words(threads=2)), len(words)) == (4324, 17296)
    gross = BicycleCode(GF(2), (12, 6), x**3 + y + y**2, y**3 + x + x**2)
    operators = gross.minimum_weight_words("Z")
    assert len(operators) == 1884
    assert np.array_equal(operators, CSSCode(*gross.check_arrays()).minimum_weight_words("Z"))


def test_too_many_words_are_refused_with_their_number():
    code = FastLinearCode(codes.HammingCode(GF(2), 6))
    with pytest.raises(ValueError, match=f"there are {code.weight_distribution()[20]} such words"):
        code.words_of_weight(20)


def logical_operators(code):
    """Return the lightest rows (x | z) that commute with the stabilizers and are none of them."""
    x_half, z_half = code.check_matrices()
    if isinstance(code, CSSCode):
        x_half, z_half = x_half.stack(0 * z_half), (0 * x_half).stack(z_half)
    stabilizers = FastLinearCode(x_half.augment(z_half))
    words = all_words(FastLinearCode.from_checks(z_half.augment(-x_half)))
    words = np.array([word for word in words if stabilizers.to_vector(word) not in stabilizers])
    weights = words.reshape(len(words), 2, -1).any(axis=1).sum(axis=1)
    return words[weights == weights.min()]


def test_the_lightest_operators_of_quantum_codes():
    hamming = codes.HammingCode(GF(2), 3).parity_check_matrix()
    for code in [
        StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"], symmetries=[[1, 2, 3, 4, 0]]),
        StabilizerCode.from_hermitian(AbelianCode(GF(4), 5, [1])),
        StabilizerCode.from_hermitian(FastLinearCode([[1, 1, 1]], field=GF(9))),
        CSSCode(hamming, hamming),
        CSSCode([[0, 0, 0]], [[1, 1, 0], [0, 1, 1]]),
        BicycleCode(GF(3), 2, {0: 1, 1: 2}, {0: 1, 1: 2}),
    ]:
        expected = logical_operators(code)
        if isinstance(code, CSSCode):
            expected = expected[~expected.reshape(len(expected), 2, -1).any(axis=2).all(axis=1)]
        assert code.minimum_weight_words().tolist() == expected.tolist(), code
