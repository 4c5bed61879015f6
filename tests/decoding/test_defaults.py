"""Which decoder a code uses if none is named."""

import pytest
from sage.all import GF
from sage.coding.decoder import DecodingError

from sage_bms import AbelianCode, BMSDecoder, FastLinearCode, HermitianCode, PermutationDecoder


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
