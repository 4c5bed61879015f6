"""The decoder 'Erasure', against the ranks of the columns of a parity-check matrix."""

import numpy as np
import pytest
from sage.all import GF, codes, dumps, loads, vector
from sage.coding.decoder import DecodingError

from sage_bms import (
    AbelianCode,
    ConstacyclicCode,
    ErasureDecoder,
    FastLinearCode,
    HyperbolicCode,
    simulate_erasures,
)
from sage_bms.simulation._channels import Block

CODES = {
    "binary": lambda: HyperbolicCode(GF(2), (5, 7), 5),
    "three variables": lambda: HyperbolicCode(GF(4), (3, 3, 3), 5),
    "constacyclic": lambda: ConstacyclicCode(GF(3), 20, -1, [1, 5]),
    "shortened": lambda: HyperbolicCode(GF(7), (6, 6), 6).shortened([0, 9]),
    "a product": lambda: FastLinearCode([[1, 1, 0], [0, 1, 1]]).product_code(
        codes.HammingCode(GF(2), 3)
    ),
    "Sage's code": lambda: codes.GolayCode(GF(3)),
    "a large field": lambda: FastLinearCode(codes.random_linear_code(GF(2**31 - 1), 7, 3)),
    "the zero code": lambda: AbelianCode(GF(2), 3, [0, 1]),
    "the whole space": lambda: AbelianCode(GF(2), 3, []),
}


@pytest.mark.parametrize("name", CODES)
@pytest.mark.usefixtures("either_build")
def test_erasures_are_filled_in_exactly_if_their_columns_are_independent(name, rng):
    code = CODES[name]()
    decoder, checks, n = ErasureDecoder(code), code.parity_check_matrix(), int(code.length())
    pairs, results = [], []
    for count in [*range(n + 1)] * 3:
        erased, sent = rng.sample(range(n), count), code.random_element()
        word = vector(sent.base_ring(), [x + (i in erased) for i, x in enumerate(sent)])
        pairs.append((word, [int(i in erased) for i in range(n)]))
        freedom = count - checks.matrix_from_columns(erased).rank()
        results.append(None if freedom else sent)
        if freedom:
            with pytest.raises(DecodingError, match=f"several codewords .* dimension {freedom}$"):
                decoder.decode_to_code(pairs[-1])
        else:
            assert decoder.decode_to_code(pairs[-1]) == sent
    batch, ours = decoder.decode_many(*zip(*pairs, strict=True), threads=2), FastLinearCode(code)
    rows = zip(batch.codewords, batch.failed, strict=True)
    assert [None if failed else ours.to_vector(row) for row, failed in rows] == results


def test_words_with_the_same_erasures_and_some_errors():
    code = HyperbolicCode(GF(7), (6, 6), 9)
    sent = code.encode_many(np.random.default_rng(0).integers(0, 7, (9, code.dimension())))
    words, masks = sent.copy(), np.zeros_like(sent)
    words[:, :6], masks[:, :6] = -7, 1
    words[[2, 3, 7], 20] = (words[[2, 3, 7], 20] + 1) % 7
    result = code.decoder("Erasure").decode_many(words, masks)
    assert np.flatnonzero(result.failed).tolist() == [2, 3, 7]
    assert (result.codewords == sent)[~result.failed].all()
    with pytest.raises(DecodingError, match="no codeword agrees .* 6 erasure"):
        code.decoder("Erasure").decode_to_code((words[2], masks[2]))


def test_the_simulation_loses_the_words_that_the_decoder_loses():
    code = HyperbolicCode(GF(2), (5, 7), 5)
    (counts,) = simulate_erasures(code, [0.45], 500, seed=3)
    masks = Block(3, 0, 0, 0.45, 500).generator().random((500, 35)) < 0.45
    failed = code.decoder("Erasure").decode_many(np.zeros((500, 35), int), masks).failed
    assert 0 < counts.failed == failed.sum() < 500


def test_a_lost_row_of_a_code_that_has_no_matrix():
    line = AbelianCode(GF(256), 255, range(4))
    code = line.product_code(line)
    sent, erased = code.to_labels(code.random_element()), np.arange(255**2) // 255 == 7
    with pytest.raises(DecodingError, match="too many .* 'Erasure'"):
        code.decoder("Multistage").decode_to_code((sent * ~erased, erased))
    found = code.decoder("Erasure").decode_to_code((sent * ~erased, erased))
    assert found == code.to_vector(sent)


def test_the_radius_is_zero_below_the_distance():
    decoder = loads(dumps(AbelianCode(GF(2), 23, [1]).decoder("Erasure")))
    assert [decoder.decoding_radius(erasures) for erasures in range(7)] == [0] * 7
    with pytest.raises(ValueError, match="below the designed distance 7, not 9"):
        decoder.decoding_radius(9)
