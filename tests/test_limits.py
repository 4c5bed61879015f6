"""The stated limits, long codes, and interrupts."""

import numpy as np
import pytest
from examples import assert_corrects, grid, interrupt, interrupt_at_step, make_error, named_code
from sage.all import GF, QQ, codes

from sage_bms import (
    AbelianCode,
    AffineVarietyCode,
    BMSDecoder,
    FastLinearCode,
    HermitianCode,
    HyperbolicCode,
    berlekamp_massey_sakata,
    q_orbit,
    recover_polynomial,
    simulate,
    sufficient_indices,
    syndrome_table,
)
from sage_bms.zeros._defining_set import DefiningSet

QR_103 = AbelianCode(GF(2), 103, [1])


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: AbelianCode(GF(2), (1009, 1013), [(1, 1)]), r"2\^1024"),
        (lambda: HyperbolicCode(GF(2), (1009, 1013), 5), r"2\^1024"),
        (lambda: AbelianCode(GF(2), (10**9 + 7, 10**9 + 9), []), r"2\^20"),
        (lambda: q_orbit(2, 10**9 + 7, 1), r"2\^20"),
        (lambda: recover_polynomial([0, 0], GF(2**127, "a").gen(), 1), r"2\^20"),
        (lambda: sufficient_indices(10**9), r"10\^6"),
        (lambda: syndrome_table(1, GF(4).gen(), range(10**9)), r"10\^6"),
        (lambda: berlekamp_massey_sakata(range(10**9), field=QQ), r"10\^6"),
        (lambda: berlekamp_massey_sakata([[0] * 1001] * 1000, field=QQ), r"10\^6"),
        (lambda: AbelianCode(GF(2), (511, 511), [(1, 1)]).generator_matrix(), r"2\^32"),
        (lambda: HyperbolicCode(GF(3), (242, 242), 9, (1, 1)).generator_matrix(), r"2\^28"),
        (lambda: HermitianCode(GF(2**12), 100), r"2\^16"),
        (lambda: BMSDecoder(codes.ReedMullerCode(GF(2), 3, 17)), r"2\^16"),
        (lambda: AffineVarietyCode(GF(2), GF(2) ** 40, []), r"2\^16"),
        (lambda: AffineVarietyCode(GF(53), list(GF(53) ** 2)[1:], []), r"2\^11"),
    ],
)
def test_refusals_name_the_limit(call, limit):
    with pytest.raises(ValueError, match=f"limit of {limit}"):
        call()


@pytest.mark.parametrize(("q", "side", "t", "dimension"), [(2, 255, 16, 64257), (9, 40, 8, 1502)])
def test_long_codes_need_no_matrix(q, side, t, dimension, rng, monkeypatch):
    monkeypatch.setattr("sage_bms._support.limits.MAX_MATRIX_BYTES", 0)
    monkeypatch.setattr("sage_bms._support.limits.MAX_LABEL_ENTRIES", 0)
    code = HyperbolicCode(GF(q), (side, side), 2 * t + 1, offset=(1, 1))
    assert code.dimension() == dimension
    assert_corrects(rng, code.decoder(backend="kernel"), t)
    message = (GF(q) ** dimension).random_element()
    assert code.unencode(code.encode(message)) == message
    assert code.dual_code().random_element() * code.an_element() == 0
    assert code.dual_code().dual_code() == code


def test_trials_cost_more_in_odd_characteristic():
    # Its 3 * 10^7 runs take minutes.
    with pytest.raises(ValueError, match="the largest radius in reach is 8"):
        HermitianCode(GF(9), 16).decoder(radius=9)


def test_interrupts_leave_objects_usable(backend, rng):
    code = HyperbolicCode(GF(16), (15, 15), 81)
    decoder = code.decoder(offset=(0, 0), backend=backend)
    words = np.zeros((10**5, 225), dtype=np.uint8)
    words[:, ::6] = 1
    bar = "batch" if backend == "kernel" else "words"
    interrupt_at_step(lambda: decoder.decode_many(words), bar)
    interrupt_at_step(lambda: decoder.decode_many(words, threads=2), bar)
    interrupt(lambda: simulate(decoder, [0.1], 10**12))
    assert_corrects(rng, decoder, 40)


def test_interrupted_searches(rng):
    code = AbelianCode.from_nonzeros(GF(2), (511, 511), [(i, i * i) for i in range(400)])
    for call in (code.decoder, code.apparent_distance):
        interrupt(call)
    assert code.decoder(offset=(0, 1)).designed_distance() > 1
    interrupt(HyperbolicCode(GF(2), (15, 15), 9).weight_distribution)
    assert named_code("A").minimum_distance("gap") == 5


@pytest.mark.parametrize("name", ["BMS", "Permutation"])
def test_ctrl_c_acts_inside_a_word(name, rng):
    code, radius = {
        "BMS": (AbelianCode(GF(64), 63, range(16)), 10),
        "Permutation": (QR_103, 18),
    }[name]
    decoder = code.decoder(name, radius=radius, backend="kernel")
    word = make_error(rng, code, 40)
    assert decoder.trials() > 10**5
    interrupt_at_step(lambda: decoder.decode_to_list(word))
    interrupt_at_step(lambda: decoder.decode_many([word] * 100, threads=2))
    assert_corrects(rng, decoder, 3)


def test_ctrl_c_acts_inside_a_long_run():
    code = AbelianCode(GF(65537), 65536, range(10000))
    decoder = code.decoder(offset=0, order="lex", backend="kernel")
    word = np.random.default_rng(0).integers(0, 65537, 65536)
    interrupt_at_step(lambda: decoder.decode_to_code(word))
    interrupt_at_step(lambda: code.encode(word[:55536]))


def test_steps_that_repeat_each_other(rng):
    code = AbelianCode.from_nonzeros(GF(2), 255, [1])
    decoder = code.decoder(offset=129, steps=[1] * 5, order="graded")
    assert decoder.designed_distance() == 128
    assert_corrects(rng, decoder, 63)


def test_ring_with_an_order_too_large_for_singular():
    code = HyperbolicCode(GF(3), (2, 2, 2, 88573), 3, offset=(0, 0, 0, 0))
    x = code.ambient_ring().gen(3)
    assert x**88000 * x**574 == x
    assert code.to_vector(x**88572).support() == [88572]


@pytest.mark.parametrize(("degree", "variables"), [(1, 16), (2, 12)])
def test_a_single_run_is_held_to_the_limit_too(degree, variables):
    decoder = BMSDecoder(codes.ReedMullerCode(GF(2), degree, variables))
    with pytest.raises(ValueError, match="set by time and memory.*RecursiveDecoder"):
        decoder.decode_to_code(np.arange(2**variables) == 5)


def test_without_an_argument_the_best_decoder_is_the_largest_in_reach(rng):
    code = AbelianCode(GF(2), 255, range(1, 17)).shortened(range(188))
    decoder = code.best_decoder()
    assert decoder.decoding_radius() == 15
    assert_corrects(rng, decoder, 15)
    # Here no decoder reaches half the distance within a minute.
    cube = grid([3] * 8)
    ternary = AffineVarietyCode(GF(3), cube, [m for m in cube if sum(m) < 12])
    assert 0 < ternary.best_decoder().decoding_radius() < (ternary.order_bound() - 1) // 2


def test_a_long_shortened_code_has_a_hash_and_a_matrix():
    code = AbelianCode(GF(2), 16383, [1])
    shortened = code.shortened([0])
    assert len({code, code.shortened([]), shortened}) == 2
    generator = shortened.generator_matrix()
    assert generator.dimensions() == (16368, 16382)
    assert [0, *generator.row(1000)] in code


def test_ctrl_c_stops_a_large_matrix():
    interrupt_at_step(AbelianCode(GF(2), 32767, [1]).generator_matrix, "matrix")


def test_a_search_on_an_extreme_splitting_field_encodes_no_word_first(monkeypatch):
    monkeypatch.delattr(DefiningSet, "complete")
    lower, upper = AbelianCode(GF(2), 2039, [1]).distance_bounds(work=0)
    assert 1 <= lower < upper <= 1020


def test_monomial_equivalence_over_a_large_field():
    first, second = (FastLinearCode([[1, 0, 1, 1], [0, 1, 2, c]], field=GF(65537)) for c in (3, 7))
    with pytest.raises(ValueError, match="limited to fields of 2.10 elements"):
        first.is_monomially_equivalent(second)


@pytest.mark.parametrize("orders", [1, (1, 1)])
@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_code_of_length_1(q, orders):
    code = AbelianCode(GF(q), orders, [])
    assert code.concatenation_bound() == code.apparent_distance() == code.minimum_distance() == 1
    for decoder in (code.best_decoder(), code.decoder("Multistage")):
        assert decoder.decode_to_code([1]).list() == [1]
