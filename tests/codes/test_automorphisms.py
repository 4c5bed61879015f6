"""Automorphism groups and equivalence, against all permutations, Sage, and published orders."""

from itertools import permutations, product

import numpy as np
import pytest
from examples import FIELDS_UP_TO_9, code_with_symmetry, interrupt
from sage.all import (
    GF,
    LinearCode,
    block_diagonal_matrix,
    codes,
    diagonal_matrix,
    matrix,
    random_matrix,
)

from sage_bms import AbelianCode, BicycleCode, CSSCode, FastLinearCode, StabilizerCode

x, y = GF(2)["x,y"].gens()


def moved(rows, images, factors=None):
    rows = rows.matrix_from_columns(images)
    return rows * diagonal_matrix(factors) if factors else rows


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_small_codes_against_all_maps(q, rng):
    field, found = GF(q), set()
    units = [a for a in field if a]
    for _ in range(12):
        n = rng.randint(3, 5 if q == 2 else 4)
        first, second = (random_matrix(field, 2, n, density=0.7) for _ in range(2))
        images = [moved(first, p) for p in permutations(range(n))]
        code, span = FastLinearCode(first), second.rref()
        order = sum(image.rref() == first.rref() for image in images)
        assert code.permutation_automorphism_group().order() == order
        is_permuted = any(image.rref() == span for image in images)
        assert code.is_permutation_equivalent(FastLinearCode(second)) == is_permuted
        scalings = [diagonal_matrix([1, *f]) for f in product(units, repeat=n - 1)]
        is_monomial = any((image * d).rref() == span for image in images for d in scalings)
        assert code.is_monomially_equivalent(FastLinearCode(second)) == is_monomial
        found.add(is_monomial)
    assert found == {False, True}


@pytest.mark.parametrize("field", FIELDS_UP_TO_9, ids=lambda field: field.order())
def test_a_moved_copy_is_equivalent(field, rng):
    for is_dual in (False, True):
        rows = code_with_symmetry(rng, field, "orbits")[0]
        rows = rows.right_kernel_matrix().stack(0 * rows[:1]) if is_dual else rows
        images = rng.sample(range(rows.ncols()), rows.ncols())
        factors = [rng.choice([a for a in field if a]) for _ in images]
        code, copy = FastLinearCode(rows), FastLinearCode(moved(rows, images))
        assert code.permuted_code(code.is_permutation_equivalent(copy, "verbose")[1]) == copy
        assert code.is_monomially_equivalent(FastLinearCode(moved(rows, images, factors)))


def test_conjugate_codes_need_not_be_monomially_equivalent():
    a = GF(32).gen()
    first, second = (FastLinearCode(matrix([[1, 0, 1, 1], [0, 1, 1, b]])) for b in (a, a**2))
    assert not first.is_monomially_equivalent(second)


def test_binary_groups_agree_with_sage(rng):
    for _ in range(15):
        rows = code_with_symmetry(rng, GF(2), "fixed points")[0]
        if rows.rank() < rows.ncols():
            expected = LinearCode(rows).permutation_automorphism_group().order()
            assert FastLinearCode(rows).permutation_automorphism_group().order() == expected


def test_lightest_words_that_do_not_span_the_code():
    # The two self-dual codes of length 16 have the same weights, but 28 words of weight 4 span
    # only the first.
    hamming = codes.HammingCode(GF(2), 3).extended_code().generator_matrix()
    rows = [[2 * i <= j < 2 * i + 4 for j in range(16)] for i in range(7)] + [[0, 1] * 8]
    first, second = map(
        FastLinearCode, [block_diagonal_matrix(hamming, hamming), matrix(GF(2), rows)]
    )
    assert first.weight_distribution() == second.weight_distribution()
    assert not first.is_permutation_equivalent(second)
    assert first.permutation_automorphism_group().order() == 2 * 1344**2
    assert second.permutation_automorphism_group().order() == 2**7 * 40320


def test_published_orders():
    bicycle = BicycleCode(GF(2), (6, 6), x**3 + y + y**2, y**3 + x + x**2)
    for code, order in [
        (AbelianCode(GF(2), 23, [1]), 10200960),
        (AbelianCode(GF(3), 11, [1]), 660),
        (AbelianCode(GF(2), 47, [1]), 1081),
        (FastLinearCode(bicycle.check_matrices()[0]), 432),
        (bicycle, 432),
    ]:
        assert code.permutation_automorphism_group().order() == order


def test_quantum_codes_against_all_permutations():
    for strings in [["XXXX", "ZZII"], ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"], ["XYZI", "ZZZZ"]]:
        code, n = StabilizerCode(strings), len(strings[0])
        copies = [
            StabilizerCode(["".join(s[i] for i in p) for s in strings])
            for p in permutations(range(n))
        ]
        assert code.permutation_automorphism_group().order() == copies.count(code)
        assert all(map(code.is_permutation_equivalent, copies[::7]))
    assert not StabilizerCode(["XXXX", "ZZII"]).is_permutation_equivalent(
        StabilizerCode(["ZZZZ", "XXII"])
    )
    css = CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0]])
    assert css.permutation_automorphism_group().order() == 4
    assert css.is_permutation_equivalent(CSSCode([[1, 1, 1, 1]], [[0, 1, 0, 1]]))
    assert not css.is_permutation_equivalent(CSSCode([[1, 1, 0, 0]], [[1, 1, 1, 1]]))


def test_a_hard_code_is_refused_and_a_long_search_can_be_stopped():
    rows = np.random.default_rng(0).integers(0, 2, (150, 300))
    with pytest.raises(ValueError, match=r"limit of 2\^34"):
        FastLinearCode(rows).permutation_automorphism_group()
    interrupt(AbelianCode(GF(2), 103, [1]).permutation_automorphism_group)
