"""Hermitian duals, hulls, sums and Sage's constructions, against linear algebra and brute force."""

import pickle

import pytest
from examples import IS_SAGE_9, BruteForce, assert_corrects, field_with_own_modulus
from sage.all import GF, LinearCode, SymmetricGroup, codes, random_matrix

from sage_bms import AbelianCode, ConstacyclicCode, FastLinearCode, HermitianCode, QuasiAbelianCode

pytestmark = pytest.mark.quick

W, NINE = GF(4).gen(), field_with_own_modulus(9)
CODES = [
    AbelianCode(GF(4), (3, 3), [(0, 1), (1, 1), (2, 0), (1, 2)]),
    AbelianCode(GF(4), 9, [1]),
    ConstacyclicCode(GF(4), 9, W, []),
    ConstacyclicCode(GF(4), (3, 3), (W, 1), [(1, 0), (1, 2)]),
    QuasiAbelianCode(GF(4), 3, [[1, {0: W, 1: 1}, {2: W}]], W),
    HermitianCode(GF(4), 4).extended_code(),
    ConstacyclicCode(NINE, 5, NINE.multiplicative_generator(), [1]),
    ConstacyclicCode(NINE, 5, -1, [1]),
]


def space(code):
    return code.generator_matrix().row_space()


@pytest.mark.parametrize("code", CODES, ids=str)
def test_duals_hulls_sums_and_intersections(code):
    generator, field = code.generator_matrix(), code.base_field()
    conjugate = generator.apply_map(lambda x: x ** field.characteristic())
    results = [
        (code.hermitian_dual_code(), conjugate.right_kernel()),
        (code.hull(), space(code).intersection(generator.right_kernel())),
        (code.hull("hermitian"), space(code).intersection(conjugate.right_kernel())),
    ]
    for other in (c for c in CODES if c.base_field() is field):
        results.append((code + other, space(code) + space(other)))
        results.append((code.intersection(other), space(code).intersection(space(other))))
    results.append((code + LinearCode(conjugate), space(code) + conjugate.row_space()))
    for result, expected in results:
        assert space(result) == expected
        assert pickle.loads(pickle.dumps(result)) == result
        core = result._core
        assert all(core.form.has_automorphism(*pair) for pair in core.symmetry._pairs())
        if 1 < result.cardinality() < 1100:
            assert result.minimum_distance() == BruteForce(result).minimum_distance()


def test_codes_with_zeros_stay_so():
    code = ConstacyclicCode(GF(4), 39, W, [1, 7])
    for result in (code.hermitian_dual_code(), code.hull("hermitian"), code + code):
        assert (result.constants(), result.roots()) == ((W,), code.roots())


@pytest.mark.parametrize("q", [2, 3, 4])
def test_sages_constructions(q, rng):
    for _ in range(12):
        first, second, aux = (
            LinearCode(random_matrix(GF(q), k, n, algorithm="echelonizable", rank=k))
            for k, n in [(2, 5), (2, 5), (rng.randint(1, 2), 3)]
        )
        ours, subcode = (
            FastLinearCode(first),
            LinearCode(
                first.random_element().row().stack(first.generator_matrix()[0]).echelon_form()[:1]
            ),
        )
        for name, arguments in [
            *(
                (name, [second])
                for name in ("direct_sum", "juxtapose", "u_u_plus_v_code", "product_code")
            ),
            ("construction_x", [subcode, aux]),
            ("permuted_code", [SymmetricGroup(5).random_element()]),
        ]:
            result, expected = (getattr(code, name)(*arguments) for code in (ours, first))
            assert isinstance(result, FastLinearCode)
            assert result.systematic_generator_matrix() == expected.systematic_generator_matrix()
            # Sage 9 keeps the rows that it has stacked, and later versions reduce them as we do.
            assert IS_SAGE_9 or result.generator_matrix() == expected.generator_matrix()
            distance, (lower, upper) = (
                BruteForce(expected).minimum_distance(),
                result.distance_bounds(0),
            )
            assert lower <= distance <= upper
            assert result.minimum_weight_word().hamming_weight() == distance
            assert (
                pickle.loads(pickle.dumps(result)).generator_matrix() == result.generator_matrix()
            )


def test_a_construction_proves_its_bound_without_a_search():
    code, subcode = AbelianCode(GF(2), 255, [1, 3, 5]), AbelianCode(GF(2), 255, [1, 3, 5, 7])
    longer = code.construction_x(subcode, codes.ParityCheckCode(GF(2), 8))
    assert (longer.length(), longer.dimension(), longer.distance_bounds(0)[0]) == (264, 231, 9)
    zero = AbelianCode(GF(2), 255, range(255))
    assert code.u_u_plus_v_code(zero).distance_bounds(0)[0] == 14


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda c: c.hermitian_dual_code(), "square size"),
        (lambda c: c.extended_code().hull("hermitian"), "square size"),
        (lambda c: c.hull("symplectic"), "form must be"),
        (lambda c: c.direct_sum(codes.GolayCode(GF(3))), "must lie over"),
        (lambda c: c.juxtapose(c.dual_code()), "dimension 4"),
        (lambda c: c.dual_code().construction_x(c, c), "not a subcode"),
        (lambda c: c.permuted_code(SymmetricGroup(9)((1, 9))), "must permute"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call(AbelianCode(GF(2), 7, [1]))


def test_decoding_a_code_that_no_involution_permuted(rng):
    code = AbelianCode(GF(2), 15, [1, 3]).permuted_code(
        SymmetricGroup(15)([(1, 2, 9), (3, 7, 4, 5)])
    )
    assert_corrects(rng, code.decoder("BMS"), 2, rounds=4)


def test_construction_x_with_too_few_auxiliary_words():
    code, subcode = AbelianCode(GF(2), 15, [1]), AbelianCode(GF(2), 15, [1, 3])
    longer = code.construction_x(subcode, FastLinearCode([[1, 1]]))
    assert longer.distance_bounds(0)[0] == BruteForce(longer).minimum_distance() == 3
    assert longer._core.inherited_distance() == 3
