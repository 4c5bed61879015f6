"""Every public method, Sage's too, on every kind of code, against a plain ``LinearCode``."""

import subprocess
import sys
from copy import copy

import numpy as np
import pytest
from sage.all import GF, ZZ, LinearCode, Permutation, codes, matrix, polygen, vector
from sage.coding.linear_code import AbstractLinearCode
from sage.structure.parent import Parent

import sage_bms as bms

x = polygen(GF(2))
HAMMING = codes.HammingCode(GF(2), 3).parity_check_matrix()


def goppa():
    t = polygen(GF(8))
    return codes.GoppaCode(t**2 + t + 1, list(GF(8)))


#: These codes are short and have few cosets, since Sage's own methods are slow on any others.
KINDS = {
    "abelian": lambda: bms.AbelianCode(GF(2), (3, 3), [(0, 1), (1, 1)]),
    "ternary": lambda: bms.AbelianCode(GF(3), 8, [1, 2]),
    "constacyclic": lambda: bms.ConstacyclicCode(GF(3), 10, -1, [1]),
    "quasi-twisted": lambda: bms.QuasiAbelianCode(GF(3), 4, [[1, {0, 1, 2}]], -1),
    "Hermitian dual": lambda: bms.HermitianCode(GF(4), 4).hermitian_dual_code(),
    "construction": lambda: bms.AbelianCode(GF(2), 5, [0]).u_u_plus_v_code(
        LinearCode(HAMMING[:1, :5])
    ),
    "curve": lambda: bms.HermitianCode(GF(4), 4),
    "dual of a curve": lambda: bms.HermitianCode(GF(4), 4).dual_code(),
    "quasi-abelian": lambda: bms.QuasiAbelianCode(GF(2), 4, [[1, 1 + x + x**2]]),
    "quasi-abelian checks": lambda: bms.QuasiAbelianCode.from_checks(GF(2), 4, [[1, 1 + x + x**2]]),
    "matrix": lambda: bms.FastLinearCode(HAMMING[::-1]),
    "checks": lambda: bms.FastLinearCode.from_checks(HAMMING),
    "dual of a matrix": lambda: bms.FastLinearCode(HAMMING).dual_code(),
    "shortened": lambda: bms.AbelianCode(GF(3), 11, [1]).shortened([0, 5]),
    "punctured": lambda: bms.AbelianCode(GF(3), 11, [0, 1]).punctured(range(2)),
    "extended": lambda: bms.AbelianCode(GF(2), 7, [1]).extended_code(),
    "BCH": lambda: bms.FastLinearCode(codes.BCHCode(GF(3), 8, 4)),
    "extended cyclic": lambda: bms.FastLinearCode(codes.BCHCode(GF(2), 7, 3).extended_code()),
    "punctured cyclic": lambda: bms.FastLinearCode(codes.BCHCode(GF(3), 8, 5).punctured([0])),
    "extended wrapped": lambda: bms.FastLinearCode(codes.BCHCode(GF(2), 7, 3)).extended_code(),
    "Reed-Muller": lambda: bms.FastLinearCode(codes.ReedMullerCode(GF(2), 1, 3)),
    "Reed-Solomon": lambda: bms.FastLinearCode(codes.ReedSolomonCode(GF(7), ZZ(6), ZZ(3))),
    "Goppa": lambda: bms.FastLinearCode(goppa()),
}


def span(rows):
    return matrix(rows).row_space()


def words_of(code):
    return code.generator_matrix().row_space()


def swap(code):
    return Permutation([2, 1, *range(3, code.length() + 1)])


def noisy(code):
    return code.generator_matrix()[0] + code.ambient_space().gen(1)


def message(code):
    return vector(code.base_field(), [1] + [0] * (code.dimension() - 1))


def plain_of(code):
    plain = LinearCode(code.generator_matrix())
    # Sage 10 replaces the matrix by its echelon form, which would give other messages.
    plain._generator_matrix = copy(code.generator_matrix())
    return plain


#: For each method, a call whose result does not depend on a choice that the code may make.
CALLS = {
    **{
        name: lambda code, name=name: getattr(code, name)()
        for name in """
            ambient_space base_field base_ring base cardinality characteristic
            dimension divisor genus
            is_galois_closed is_projective is_self_dual is_self_orthogonal length metric
            minimum_distance rate relative_distance spectrum systematic_generator_matrix
            weight_distribution weight_enumerator zero zeta_polynomial information_set
        """.split()  # noqa: SIM905
    },
    **{
        name: lambda code, name=name: words_of(getattr(code, name)())
        for name in ["dual_code", "extended_code"]
    },
    **{
        name: lambda code, name=name: words_of(getattr(code, name)(plain_of(code)))
        for name in ["direct_sum", "u_u_plus_v_code", "product_code"]
    },
    **{name: lambda code, name=name: span(getattr(code, name)()) for name in ["basis", "gens"]},
    "juxtapose": lambda code: words_of(code.juxtapose(code)),
    # Sage's coefficients can be floats.
    "chinen_polynomial": lambda code: round(float(code.chinen_polynomial()(t=0.75)), 9),
    "binomial_moment": lambda code: code.binomial_moment(1),
    "construction_x": lambda code: words_of(
        code.construction_x(
            LinearCode(code.generator_matrix()[1:]), LinearCode(matrix(code.base_field(), [1, 1]))
        )
    ),
    "cosetGraph": lambda code: code.cosetGraph().degree_sequence(),
    "decode_to_code": lambda code: code.decode_to_code(code.generator_matrix()[0]),
    "decode_to_message": lambda code: code.decode_to_message(code.generator_matrix()[0]),
    "decoder": lambda code: code.decoder("Syndrome").decode_to_code(code.generator_matrix()[0]),
    "decoders_available": lambda code: "Syndrome" in code.decoders_available(),
    "encode": lambda code: code.encode(message(code)),
    "encoder": lambda code: code.encoder().encode(message(code)),
    "encoders_available": lambda code: "Systematic" in code.encoders_available(),
    "galois_closure": lambda code: words_of(code.galois_closure(code.base_field())),
    "generator_matrix": lambda code: code.generator_matrix(),
    "is_information_set": lambda code: code.is_information_set(range(code.dimension())),
    "is_permutation_automorphism": lambda code: code.is_permutation_automorphism(
        swap(code).to_permutation_group_element()
    ),
    "is_permutation_equivalent": lambda code: code.is_permutation_equivalent(plain_of(code)),
    "is_subcode": lambda code: code.is_subcode(plain_of(code).dual_code()),
    "list": lambda code: sorted(code.list()),
    "parity_check_matrix": lambda code: span(code.parity_check_matrix()),
    "permuted_code": lambda code: words_of(
        code.permuted_code(swap(code).to_permutation_group_element())
    ),
    "punctured": lambda code: words_of(code.punctured([0])),
    "random_element": lambda code: code.random_element() in words_of(code),
    "an_element": lambda code: code.an_element() in words_of(code),
    "some_elements": lambda code: all(word in words_of(code) for word in code.some_elements()),
    "redundancy_matrix": lambda code: code.redundancy_matrix(),
    "shortened": lambda code: words_of(code.shortened([0])),
    "standard_form": lambda code: words_of(code.standard_form()[0]),
    "syndrome": lambda code: code.syndrome(noisy(code)).is_zero(),
    "unencode": lambda code: code.unencode(code.generator_matrix()[0]),
}
#: Sage's own answers are wrong over some fields, or need a program of GAP; see test_inherited.py.
COMPARED_ELSEWHERE = {
    "assmus_mattson_designs",
    "automorphism_group_gens",
    "canonical_representative",
    "support",
    "characteristic_polynomial",
    "is_finite",
    "zeta_function",
    "permutation_automorphism_group",
    "covering_radius",
    "module_composition_factors",
}
#: These change the class, or belong to any module of Sage and say nothing of a code.
NOT_ABOUT_THE_CODE = {
    "add_decoder",
    "add_encoder",
    "base_extend",
    "change_ring",
    "endomorphism_ring",
}


def test_no_method_is_left_out():
    public = {name for name in dir(AbstractLinearCode) if not name.startswith("_")}
    assert public - set(dir(Parent)) <= CALLS.keys() | COMPARED_ELSEWHERE | NOT_ABOUT_THE_CODE


@pytest.mark.parametrize("kind", KINDS)
def test_sages_methods(kind):
    code = KINDS[kind]()
    for name, call in CALLS.items():
        # Some of Sage's methods change a plain code's generator matrix, so each gets a new one.
        if hasattr(plain := plain_of(code), name):
            assert call(code) == call(plain), name


@pytest.mark.parametrize("kind", KINDS)
def test_our_methods(kind):
    code = KINDS[kind]()
    words, distance = list(words_of(code)), plain_of(code).minimum_distance()
    weights = sorted({word.hamming_weight() for word in words})
    assert (code.support(), code.distance_bounds()) == (weights, (distance, distance))
    for word in (code.minimum_weight_word(), code.lightest_known_word()):
        assert (word in words, word.hamming_weight()) == (True, distance)
    assert code.is_finite()
    assert {root for root, _ in code.characteristic_polynomial().roots()} == set(
        code.dual_code().support()[1:]
    )
    q, zeta = code.base_field().order(), code.zeta_function()
    t = zeta.parent().gen()
    assert zeta * (1 - t) * (1 - q * t) == plain_of(code).zeta_polynomial()
    assert all(map(code.is_permutation_automorphism, code.permutation_automorphism_group().gens()))
    assert code.covering_radius() >= (distance - 1) // 2
    messages = np.asfortranarray(np.eye(code.dimension(), dtype=np.uint8))
    rows = np.asfortranarray(code.encode_many(messages))
    assert list(map(code.to_vector, rows)) == code.generator_matrix().rows()
    assert np.array_equal(code.unencode_many(rows), messages)
    sent = code.generator_matrix()[0]
    received = noisy(code) if distance > 2 else sent
    assert code.best_decoder().decode_to_code(received) == sent
    for form in (list, code.to_labels, lambda word: word):
        assert code.decode_to_code(form(sent)) == sent
        assert code.decode_to_code(form(received), "Syndrome") == sent
        assert code.decode_to_message(form(received), "Syndrome") == message(code)
    if code.is_self_orthogonal():
        assert bms.CSSCode(code, code).dimension() == code.length() - 2 * code.dimension()


@pytest.mark.parametrize("field", [GF(2**64), GF(2**64 - 59), GF(2**127 - 1)], ids=str)
def test_reed_solomon_codes_over_large_fields(field):
    points = [field.gen() ** i + (i if field.degree() == 1 else 0) for i in range(8)]
    code = codes.GeneralizedReedSolomonCode(points, 4, points)
    sent = code.random_element()
    error = vector(field, [0, points[3], 0, 0, 1, 0, 0, 0])
    assert bms.BMSDecoder(code).decode_to_code(sent + error) == sent
    mask, burst = [0, 1, 0, 0, 1, 0, 0, 1], vector(field, [0, 0, 0, 1, points[3], 0, 0, 0])
    assert bms.ErasureDecoder(code).decode_to_code((sent + error, mask)) == sent
    assert bms.BurstDecoder(code, 2).decode_to_code(sent + burst) == sent
    ours = bms.FastLinearCode(code)
    assert ours.minimum_distance(outside=bms.FastLinearCode(matrix([sent]))) == 5
    assert ours.direct_sum(ours).shortened([0]).dimension() == 7


def test_a_shortened_zero_code_has_a_best_decoder():
    code = bms.AbelianCode(GF(2), 7, [1, 3]).shortened(range(5))
    assert code.best_decoder().decode_to_code([1, 0]).is_zero()


def test_the_decoder_of_a_shortened_code_has_the_methods_of_bms():
    code = bms.AbelianCode(GF(2), 15, [1, 3]).shortened([0]).shortened([3])
    decoder, direct, word = code.decoder("BMS"), bms.BMSDecoder(code), [1] + [0] * 12
    assert {name for name in dir(direct) if name[0] != "_"} <= set(dir(decoder))
    assert (decoder.window(), decoder.designed_distance()) == (direct.window(), 5)
    assert decoder.trace(word) == direct.trace(word)
    assert decoder.locator_ideal(word).gens() == direct.locator_ideal(word).gens()


def test_a_punctured_code_uses_erasures_on_request():
    code = bms.AbelianCode(GF(2), 15, [1, 3]).punctured([0])
    decoder = code.decoder("OriginalCode", strategy="error-erasure")
    assert decoder.decoding_radius(0) == 1
    assert decoder.decode_to_code(code.ambient_space().gen(4)).is_zero()


def test_registering_leaves_the_default_of_sages_punctured_codes():
    script = """
from sage.all import GF, ZZ, codes
from sage_bms import register_decoders
register_decoders()
code = codes.PuncturedCode(codes.BCHCode(GF(2), 15, 7), [0])
print(code.decoder().decoding_radius(), code.decoder(strategy="error-erasure").decoding_radius(1))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.split() == ["2", "2"], run.stderr


def test_every_code_is_in_sages_catalog():
    assert (codes.BicycleCode, codes.CSSCode) == (bms.BicycleCode, bms.CSSCode)


def test_a_number_for_the_kind_is_the_work():
    assert bms.CSSCode(HAMMING, HAMMING).distance_bounds(10**8) == (3, 3)
