"""Errors and erasures, against the word that was sent."""

import numpy as np
import pytest
from examples import PATTERNS, damage, named_code, outcome, random_code
from sage.all import GF, channels
from sage.coding.decoder import DecodingError

from sage_bms import AbelianCode, HyperbolicCode

pytestmark = pytest.mark.quick


def assert_every_split(rng, decoder):
    code, distance = decoder.code(), decoder.designed_distance()
    sent = code.random_element()
    for erasures in range(distance):
        errors = decoder.decoding_radius(erasures)
        assert 2 * errors + erasures in (distance - 1, distance - 2)
        for pattern in PATTERNS:
            assert (
                decoder.decode_to_code(damage(rng, code, sent, errors, erasures, pattern)) == sent
            )


@pytest.mark.parametrize("order", ["graded", "lex"])
@pytest.mark.parametrize(
    ("q", "orders", "distance"),
    [
        (2, (15, 15), 9),
        (3, (8, 8), 8),
        (8, (7, 7), 14),
        (9, (8,), 6),
        (4, (3, 3, 3), 9),
        (2, (7, 3, 5), 7),
    ],
)
def test_every_split_on_the_axes(q, orders, distance, order, backend, rng):
    offset = [1] * len(orders)
    code = HyperbolicCode(GF(q), orders, distance, offset)
    assert_every_split(
        rng, code.decoder("BMSErrorErasure", offset=offset, order=order, backend=backend)
    )


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (35,)), (2, (7, 7)), (2, (3, 3, 3)), (3, (4, 4)), (4, (3, 5))]
)
def test_every_split_on_the_best_window(q, orders, backend, rng):
    for _ in range(4):
        assert_every_split(
            rng, random_code(rng, GF(q), orders, 0.3).decoder("BMSErrorErasure", backend=backend)
        )


def test_channel_and_message():
    code = named_code("B")
    message = (GF(8) ** 41).random_element()
    pair = channels.ErrorErasureChannel(code.ambient_space(), 1, 2)(code.encode(message))
    decoder = code.decoder("BMSErrorErasure")
    assert decoder.decode_to_message(decoder.input_space()(pair)) == message
    assert code.decode_to_message(pair, "BMSErrorErasure") == message


def test_too_many_erasures(backend):
    code = named_code("B")
    decoder, sent = code.decoder("BMSErrorErasure", backend=backend), code.random_element()
    assert decoder.decode_to_code((sent, [1] * 4 + [0] * 45)) == sent
    for count in (5, 49):
        with pytest.raises(DecodingError, match=f"{count} erasures are too many"):
            decoder.decode_to_code((sent, [1] * count + [0] * (49 - count)))
    with pytest.raises(ValueError, match="below the designed distance 5"):
        decoder.decoding_radius(5)
    zero_code = AbelianCode(GF(3), 2, [0, 1])
    assert zero_code.decoder("BMSErrorErasure").decode_to_code(([1, 2], [1, 1])) == 0


@pytest.mark.parametrize("name", ["A", "B", "C"])
def test_beyond_the_radius(name, rng):
    code = named_code(name)
    decoder, failures = code.decoder("BMSErrorErasure"), 0
    for pattern in PATTERNS * 30:
        erasures = rng.randrange(5)
        radius = decoder.decoding_radius(erasures)
        word, erased = damage(rng, code, code.zero(), radius + rng.randint(1, 3), erasures, pattern)
        decoded = outcome(decoder, (word, erased))
        assert decoded == outcome(code.decoder("BMSErrorErasure", backend="sage"), (word, erased))
        failures += decoded is None
        if decoded is not None:
            assert (code.parity_check_matrix() * decoded).is_zero()
            assert len(set((decoded - word).support()) - set(erased.support())) <= radius
    assert failures > 0


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        ([0] * 15, "must be a pair"),
        (([0] * 15, [0] * 14), "erasure vector must have length 15"),
        (([0] * 15, [2] * 15), "erasure vector is the integer 2"),
        (None, "a word and an erasure vector"),
    ],
)
def test_bad_pairs_are_refused(pair, message):
    with pytest.raises(ValueError, match=message):
        named_code("A").decoder("BMSErrorErasure").decode_to_code(pair)


@pytest.mark.parametrize("threads", [1, 3])
def test_batches(threads, backend, rng):
    code = named_code("B")
    decoder, sent = code.decoder("BMSErrorErasure", backend=backend), code.random_element()
    pairs = [damage(rng, code, sent, *split) for split in [(2, 0), (1, 2), (0, 4), (0, 5)] * 3]
    words = np.array([code.to_labels(word) for word, _ in pairs])
    masks = np.array([list(map(bool, mask)) for _, mask in pairs])
    result = decoder.decode_many(words, masks, threads=threads)
    assert result.failed.tolist() == [False, False, False, True] * 3
    assert (result.codewords[~result.failed] == code.to_labels(sent)).all()
    assert (result.codewords[result.failed] == words[result.failed]).all()
    assert (result.error_counts == (result.codewords != words).sum(axis=1)).all()
    assert decoder.decode_many([list(word) for word, _ in pairs], masks) == result
    marked = decoder.decode_many(np.where(masks, 255, words), masks)
    assert (marked.codewords[~result.failed] == code.to_labels(sent)).all()
    with pytest.raises(ValueError, match="a row for each of the 12 words, not 11"):
        decoder.decode_many(words, masks[1:])


def test_an_erased_symbol_may_be_missing():
    decoder = AbelianCode(GF(2), 7, [1]).decoder("BMSErrorErasure")
    mask, word = np.arange(7) < 2, [None, None, 1, 1, 1, 1, 1]
    for form in (word, np.array(word), np.ma.array([0, 0, *word[2:]], mask=mask)):
        assert list(decoder.decode_to_code((form, mask))) == [1] * 7
        assert decoder.decode_many([form], [mask]).codewords.tolist() == [[1] * 7]
        with pytest.raises(ValueError, match="must lie in the field"):
            decoder.decode_to_code((form, np.arange(7) < 1))
