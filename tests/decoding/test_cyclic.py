"""The decoder on Sage's own cyclic and BCH codes."""

import pytest
from examples import field_with_own_modulus
from sage.all import GF, PolynomialRing, channels, codes, dumps, loads
from sage.coding.cyclic_code import CyclicCode

from sage_bms import AbelianCode, BMSDecoder, BMSErrorErasureDecoder, register_decoders


def from_factors(field, length, count):
    x = PolynomialRing(field, "x").gen()
    generator = x**0
    for factor, _ in (x**length - 1).factor()[-count:]:
        generator *= factor
    return codes.CyclicCode(generator_pol=generator, length=length)


CODES = [
    codes.BCHCode(GF(2), 31, 7),
    codes.BCHCode(GF(3), 26, 5, offset=0),
    codes.BCHCode(GF(2), 15, 5, primitive_root=GF(16).gen() ** 7),
    codes.BCHCode(GF(8), 63, 7, primitive_root=GF(64).gen() ** 5),
    codes.CyclicCode(field=GF(4), length=17, D=[1, 2]),
    from_factors(GF(2), 23, 1),
    from_factors(GF(4, "w"), 15, 4),
    from_factors(GF(4, "w"), 3, 2),
    from_factors(field_with_own_modulus(9), 10, 3),
    from_factors(field_with_own_modulus(9), 8, 5),
]


@pytest.mark.parametrize("code", CODES, ids=str)
def test_cyclic_codes_decode(code, backend):
    abelian = AbelianCode.from_cyclic_code(code)
    assert abelian.generator_matrix() == code.generator_matrix().rref()
    decoder = BMSDecoder(code, backend=backend)
    assert decoder.code() is code
    assert decoder.designed_distance() >= abelian.bch_bound() >= 3
    message = decoder.message_space().random_element()
    sent = code.encode(message)
    word = channels.StaticErrorRateChannel(code.ambient_space(), decoder.decoding_radius())(sent)
    assert decoder.decode_to_code(word) == sent
    assert decoder.decode_to_message(word) == message
    assert loads(dumps(decoder)) == decoder
    pair = channels.ErrorErasureChannel(code.ambient_space(), 0, 2)(sent)
    assert BMSErrorErasureDecoder(code).decode_to_message(pair) == message


@pytest.mark.parametrize("code", CODES[:4], ids=str)
def test_primitive_root_is_honoured(code):
    abelian = AbelianCode.from_cyclic_code(code)
    assert abelian.roots() == (code.primitive_root(),)
    assert [z for (z,) in abelian.defining_set()] == code.defining_set()
    assert BMSDecoder(code, offset=code.offset()).designed_distance() >= code.designed_distance()


def test_two_steps_pass_the_bch_bound():
    code = codes.CyclicCode(field=GF(2), length=21, D=[0, 1, 3, 7])
    assert BMSDecoder(code).designed_distance() > code.bch_bound(arithmetic=True)[0]


def test_decoders_of_different_bch_codes_differ():
    decoders = [BMSDecoder(codes.BCHCode(GF(2), 15, d), offset=1) for d in (3, 7, 7)]
    assert decoders[0] != decoders[1] == decoders[2]


def test_registration_is_opt_in(monkeypatch):
    monkeypatch.setattr(CyclicCode, "_registered_decoders", dict(CyclicCode._registered_decoders))
    monkeypatch.setattr("sage_bms.decoding._registry._SAGE_FAMILIES", [CyclicCode])
    assert "BMS" not in codes.BCHCode(GF(2), 15, 5).decoders_available()
    register_decoders()
    assert codes.BCHCode(GF(2), 15, 5).decoder("BMS").decoding_radius() == 2
    assert "BMS" not in codes.HammingCode(GF(2), 3).decoders_available()


def test_other_codes_are_refused():
    with pytest.raises(ValueError, match="abelian, cyclic or BCH"):
        BMSDecoder(codes.HammingCode(GF(2), 3))
