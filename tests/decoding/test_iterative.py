"""The decoder 'Iterative', against the word that was sent."""

from itertools import combinations

import numpy as np
import pytest
from examples import PATTERNS, assert_corrects, damage, make_error, outcome
from sage.all import GF, codes, dumps, loads
from sage.coding.decoder import DecodingError

from sage_bms import (
    AbelianCode,
    ConstacyclicCode,
    FastLinearCode,
    HyperbolicCode,
    IterativeDecoder,
    MultivariateBCHCode,
)


def square(code):
    return code.product_code(code)


def golay():
    return AbelianCode(GF(2), 23, [1])


def not_a_product():
    zeros = MultivariateBCHCode(GF(2), (7, 15), (3, 3)).defining_set()
    return AbelianCode(GF(2), (7, 15), [*zeros, (3, 3)])


#: Each code with its guaranteed radius: half the distance, or (t + 1)^2 - 1 if that is more.
CODES = {
    "binary": (lambda: MultivariateBCHCode(GF(2), (15, 15), (5, 5)), 12),
    "Reed-Solomon": (lambda: square(AbelianCode(GF(8), 7, [1, 2])), 4),
    "three variables": (lambda: MultivariateBCHCode(GF(2), (7, 7, 7), (3, 3, 3)), 13),
    "constacyclic": (lambda: square(ConstacyclicCode(GF(5), 6, 2, [1, 9])), 12),
    "shortened": (lambda: MultivariateBCHCode(GF(2), (7, 15), (3, 3)).shortened([0, 20]), 4),
    "extended": (lambda: square(AbelianCode(GF(4), 5, [2])).extended_code(), 4),
    "Golay": (lambda: square(golay()), 15),
    "matrices": (lambda: square(FastLinearCode(codes.HammingCode(GF(3), 2))), 3),
    "nested": (
        lambda: square(golay().extended_code()).product_code(AbelianCode(GF(2), 3, [1])),
        31,
    ),
    "no product": (not_a_product, 7),
    "one variable": (golay, 3),
}


@pytest.mark.parametrize("name", CODES)
def test_the_guarantee_holds_for_errors_and_erasures(name, rng):
    build, radius = CODES[name]
    code = build()
    decoder = loads(dumps(code.decoder("Iterative")))
    assert decoder.decoding_radius() == radius
    assert_corrects(rng, decoder, radius, rounds=4)
    for erasures in (1, 2, 3):
        for pattern in PATTERNS * 2:
            sent, errors = code.random_element(), decoder.decoding_radius(erasures)
            assert (
                decoder.decode_to_code(damage(rng, code, sent, errors, erasures, pattern)) == sent
            )


@pytest.mark.parametrize("name", CODES)
def test_past_the_radius_a_result_is_a_codeword_in_batches_and_on_both_backends(name, rng):
    build, radius = CODES[name]
    code = build()
    weights = range(radius, code.length() // 2, code.length() // 12)
    words = [code.random_element() + make_error(rng, code, weight) for weight in weights]
    results = [outcome(code.decoder("Iterative"), word) for word in words]
    assert all(result is None or result in code for result in results)
    for backend in ("kernel", "sage") if code.length() < 200 else ("kernel",):
        batch = code.decoder("Iterative", backend=backend).decode_many(words, threads=2)
        rows = zip(batch.codewords, batch.failed, strict=True)
        assert [None if failed else code.to_vector(row) for row, failed in rows] == results


def test_every_pattern_that_stalls_the_iteration_within_the_radius_is_corrected():
    code = MultivariateBCHCode(GF(2), (7, 7), (3, 3))
    supports = np.array(list(combinations(range(49), 4)))[::23]
    words = np.zeros((len(supports), 49), dtype=np.uint8)
    np.put_along_axis(words, supports, 1, axis=1)
    assert not code.decoder("Iterative").decode_many(words).codewords.any()


@pytest.mark.parametrize(
    ("q", "orders", "distances", "errors", "share"),
    [
        (2, (63, 63), (5, 5), 120, 0.98),
        (2, (31, 31), (7, 7), 120, 0.98),
        (16, (15, 15), (5, 5), 30, 0.98),
        (2, (15, 15, 15), (3, 3, 3), 150, 0.98),
    ],
)
def test_most_random_errors_far_past_the_radius_are_corrected(q, orders, distances, errors, share):
    code, random = MultivariateBCHCode(GF(q), orders, distances), np.random.default_rng(0)
    sent = code.encode_many(random.integers(0, q, (300, code.dimension()), np.uint8))
    is_wrong = random.permuted(np.tile(np.arange(code.length()) < errors, (300, 1)), axis=1)
    words = sent ^ random.integers(1, q, sent.shape, np.uint8) * is_wrong
    decoded = code.decoder("Iterative").decode_many(words).codewords
    assert (decoded == sent).all(axis=1).mean() >= share
    assert (code.decoder("Iterative", rounds=1).decode_many(words).codewords != decoded).any()


@pytest.mark.parametrize("is_marked", [True, False])
def test_a_lost_row_with_a_lost_column(is_marked):
    code = square(AbelianCode(GF(16), 15, [1, 2, 3, 4]))
    sent = code.random_element()
    word, mask = code.to_labels(sent).reshape(15, 15), np.zeros((15, 15), dtype=bool)
    mask[3], mask[:, 9] = True, True
    word[mask] ^= 5
    assert code.decoder("Iterative").decode_to_code((word, mask) if is_marked else word) == sent
    with pytest.raises(DecodingError, match="'Iterative'"):
        code.decoder("Multistage").decode_to_code(word)


def test_erasures_that_remain_are_a_failure_even_if_their_symbols_are_right():
    code = MultivariateBCHCode(GF(2), (7, 7), (3, 3))
    with pytest.raises(DecodingError, match="'Erasure'"):
        code.decoder("Iterative").decode_to_code(([0] * 49, [1] * 49))


def test_a_list_has_no_codeword_beyond_the_radius():
    decoder = MultivariateBCHCode(GF(2), (7, 7), (3, 3)).decoder("Iterative")
    assert decoder.decode_to_code([1] * 7 + [0] * 42) == 0
    assert decoder.decode_to_list([1] * 7 + [0] * 42) == []
    assert "always-succeed" not in decoder.decoder_type()


def test_refusals():
    assert "Iterative" not in HyperbolicCode(GF(2), (15, 15), 9).decoders_available()
    with pytest.raises(ValueError, match="must be a product code"):
        IterativeDecoder(codes.HammingCode(GF(2), 3))
    with pytest.raises(ValueError, match="rounds must"):
        golay().decoder("Iterative", rounds=0)
