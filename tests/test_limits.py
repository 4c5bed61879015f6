"""The stated limits, long codes, and interrupts."""

import numpy as np
import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from examples import assert_corrects, named_code
from sage.all import GF, QQ

from sage_bms import (
    AbelianCode,
    HyperbolicCode,
    berlekamp_massey_sakata,
    q_orbit,
    simulate,
    sufficient_indices,
    syndrome_table,
)


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: AbelianCode(GF(2), (1009, 1013), [(1, 1)]), r"2\^1024"),
        (lambda: HyperbolicCode(GF(2), (1009, 1013), 5), r"2\^1024"),
        (lambda: AbelianCode(GF(2), (10**9 + 7, 10**9 + 9), []), r"2\^20"),
        (lambda: q_orbit(2, 10**9 + 7, 1), r"2\^20"),
        (lambda: syndrome_table(1, GF(2**61, "a").gen(), [0]), r"2\^20"),
        (lambda: sufficient_indices(10**9), r"10\^6"),
        (lambda: syndrome_table(1, GF(4).gen(), range(10**9)), r"10\^6"),
        (lambda: berlekamp_massey_sakata(range(10**9), field=QQ), r"10\^6"),
        (lambda: berlekamp_massey_sakata([[0] * 1001] * 1000, field=QQ), r"10\^6"),
        (lambda: AbelianCode(GF(2), (511, 511), [(1, 1)]).generator_matrix(), r"2\^32"),
    ],
)
def test_refusals_name_the_limit(call, limit):
    with pytest.raises(ValueError, match=f"limit of {limit}"):
        call()


@pytest.mark.parametrize(("q", "side", "t", "dimension"), [(2, 255, 16, 64257), (9, 40, 8, 1502)])
def test_long_codes_need_no_matrix(q, side, t, dimension, rng, monkeypatch):
    monkeypatch.setattr("sage_bms._support.limits.MAX_MATRIX_ENTRIES", 0)
    code = HyperbolicCode(GF(q), (side, side), 2 * t + 1, offset=(1, 1))
    assert code.dimension() == dimension
    assert_corrects(rng, code.decoder(backend="kernel"), t)
    message = (GF(q) ** dimension).random_element()
    assert code.unencode(code.encode(message)) == message
    assert code.dual_code().random_element() * code.an_element() == 0
    assert code.dual_code().dual_code() == code


def interrupt(call):
    alarm(0.2)
    try:
        with pytest.raises(AlarmInterrupt):
            call()
    finally:
        cancel_alarm()


def test_interrupts_leave_objects_usable(backend, rng):
    code = HyperbolicCode(GF(16), (15, 15), 81)
    decoder = code.decoder(offset=(0, 0), backend=backend)
    words = np.zeros((10**5, 225), dtype=np.uint8)
    words[:, ::6] = 1
    interrupt(lambda: decoder.decode_many(words))
    interrupt(lambda: decoder.decode_many(words, threads=2))
    interrupt(lambda: simulate(decoder, [0.1], 10**12))
    assert_corrects(rng, decoder, 40)


def test_interrupted_searches_and_enumerations(rng):
    code = AbelianCode.from_nonzeros(GF(2), (255, 255), [(i, i * i) for i in range(40)])
    for call in (code.decoder, code.apparent_distance):
        interrupt(call)
    assert code.decoder(offset=(0, 1)).designed_distance() > 1
    interrupt(HyperbolicCode(GF(2), (15, 15), 9).minimum_distance)
    assert named_code("A").minimum_distance("gap") == 5
