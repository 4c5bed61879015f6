"""Which decoder a code uses if none is named."""

import numpy as np
import pytest
from sage.all import GF
from sage.coding.abstract_code import AbstractCode
from sage.coding.decoder import DecodingError

from sage_bms import (
    AbelianCode,
    BMSDecoder,
    ConstacyclicCode,
    FastLinearCode,
    HermitianCode,
    PermutationDecoder,
    restore,
)


def test_the_dual_of_a_matrix_is_decoded_by_permutations():
    dual = FastLinearCode(AbelianCode(GF(2), 31, [1, 3, 5]).generator_matrix()).dual_code()
    assert type(dual.decoder()) is PermutationDecoder
    assert dual.decode_to_code([1] + [0] * 30).is_zero()


def test_a_self_dual_code_and_its_dual_have_one_default():
    code = HermitianCode(GF(4), 4)
    assert code.dual_code() == code
    assert type(code.decoder()) is type(code.dual_code().decoder()) is BMSDecoder


def test_an_option_of_sage_does_not_select_its_decoder():
    with pytest.raises(ValueError, match="maximum_error_weight"):
        AbelianCode(GF(2), 7, [1]).decoder(maximum_error_weight=1)


def test_only_an_unnamed_decoder_falls_back():
    golay, message = AbelianCode(GF(2), 23, [1]), [1, 0, 1] * 4
    word = golay.to_labels(golay.encode(message)) ^ ([1] * 3 + [0] * 20)
    for options in ({"decoder_name": "BMS"}, {"radius": 2}):
        with pytest.raises(DecodingError, match=r"best_decoder\(\)"):
            golay.decode_to_code(word, **options)
    assert golay.decode_to_code(word) == golay.best_decoder().decode_to_code(word)
    assert golay.decode_to_message(word).list() == message


def test_a_failure_at_the_full_radius_gives_no_advice():
    with pytest.raises(DecodingError) as failure:
        AbelianCode(GF(8), 7, [0, 1, 2]).decoder().decode_to_code([1, 1, 0, 0, 0, 0, 0])
    assert "best_decoder" not in str(failure.value)


CODES = [
    golay := AbelianCode(GF(2), 23, [1]),
    golay.shortened([0]),
    golay.punctured([0]),
    golay.extended_code(),
    FastLinearCode(golay.generator_matrix()),
    HermitianCode(GF(4), 3),
    ConstacyclicCode(GF(3), 4, -1, [1]),
]


@pytest.mark.parametrize("code", CODES, ids=str)
def test_sages_own_lookup_finds_our_decoders(code):
    assert type(code)._registered_decoders["BMS"] is BMSDecoder
    assert AbstractCode.decoder.f(code, "BMS") == code.decoder("BMS")
    assert AbstractCode.decoder.f(code) == code.decoder()


@pytest.mark.parametrize("name", ["BMS", "BMSErrorErasure", "Multistage", "Permutation", "OSD"])
def test_every_decoder_takes_the_same_arguments_for_a_batch(name):
    decoder, words = golay.decoder(name), np.eye(23, dtype=int)
    given = 2 - 4 * words if name == "OSD" else words
    assert not decoder.decode_many(given, None, threads=2).codewords.any()
    with pytest.raises(ValueError, match="threads="):
        decoder.decode_many(given, 2)
    if "error-erasure" in decoder.decoder_type():
        assert not decoder.decode_many(words, words).codewords.any()
        assert (
            decoder.decode_to_list(words[0])
            == [decoder.decode_to_code((words[0], words[1]))]
            == [0]
        )
    else:
        with pytest.raises(ValueError, match="takes no erasures"):
            decoder.decode_many(given, words)


@pytest.mark.parametrize("options", [{}, {"radius": 3}, {"decoder_name": "Permutation"}])
@pytest.mark.parametrize("removed", [1, 21])
def test_a_saved_shortened_decoder_opens(options, removed):
    code, longer = golay.shortened(range(removed)), golay.decoder(**options)
    decoder = restore(5, "ShortenedDecoder", (code, longer))
    radius = min(longer.decoding_radius(), code.length())
    assert (type(decoder), decoder.code(), decoder.decoding_radius()) == (
        type(longer),
        code,
        radius,
    )
    assert decoder.decode_to_code(np.arange(code.length()) < radius).is_zero()
