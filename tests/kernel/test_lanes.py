"""The bit-sliced pass: it solves most random words, and never changes a result."""

from unittest.mock import Mock

import numpy as np
import pytest
from examples import PATTERNS, field_with_own_modulus, make_error
from sage.all import GF

from sage_bms import AbelianCode, ConstacyclicCode, HyperbolicCode, kernel
from sage_bms.decoding._searcher import CompiledSearcher


def bch(q, n, t, first=1):
    return AbelianCode(GF(q), n, range(first, first + 2 * t))


def sheared():
    """A hyperbolic code after the automorphism (i, j) -> (i + 2j, 3i + 7j) of its indices."""
    zeros = HyperbolicCode(GF(2), (15, 15), 9).defining_set()
    return AbelianCode(GF(2), (15, 15), [(i + 2 * j, 3 * i + 7 * j) for i, j in zeros])


DECODERS = {
    "BCH": lambda: bch(2, 255, 4).decoder(),
    "BCH with an offset": lambda: bch(2, 511, 5, 40).decoder(),
    "BCH, not primitive": lambda: bch(2, 273, 3).decoder(),
    "BCH over GF(4)": lambda: bch(4, 63, 3).decoder(),
    "BCH in GF(2^16)": lambda: bch(2, 4369, 3).decoder(),
    "Reed-Solomon": lambda: bch(256, 255, 8, 0).decoder(),
    "constacyclic": lambda: ConstacyclicCode(GF(4), 21, GF(4).gen(), [1, 4, 7, 10]).decoder(),
    "hyperbolic": lambda: HyperbolicCode(GF(2), (31, 31), 17).decoder(),
    "hyperbolic, not square": lambda: HyperbolicCode(GF(2), (21, 63), 11).decoder(),
    "hyperbolic with an offset": lambda: HyperbolicCode(GF(2), (15, 15), 9, (3, 5)).decoder(),
    "hyperbolic over GF(16)": lambda: HyperbolicCode(
        field_with_own_modulus(16), (15, 15), 13
    ).decoder(),
    "other steps than the axes": lambda: sheared().decoder(),
    "a smaller radius": lambda: HyperbolicCode(GF(2), (15, 15), 13).decoder(radius=4),
    "erasures": lambda: HyperbolicCode(GF(2), (15, 15), 10).decoder("BMSErrorErasure"),
}


@pytest.fixture(params=[0, 256, 512])
def register_bits(request):
    kernel.compiled().use_vector_code(request.param)
    yield
    kernel.compiled().use_vector_code()


def noisy_words(code, weights):
    """Return codewords, and the same with these numbers of random errors."""
    random, q = np.random.default_rng(0), int(code.base_field().order())
    sent = code.encode_many(random.integers(0, q, (len(weights), code.dimension()), np.uint8))
    words = sent.copy()
    for word, weight in zip(words, weights, strict=True):
        places = random.choice(len(word), weight, replace=False)
        word[places] ^= random.integers(1, q, weight, np.uint8)
    return sent, words


def always_in_lanes(decoder):
    """Make the pass run even where the exact decoder would be quicker."""
    lanes = decoder._searcher.lanes
    lanes.least_errors = 0
    decoder._searcher._sample_fails = lambda *arguments: False
    return lanes


def without_lanes(decoder, words, masks=None):
    searcher, words = decoder._searcher, words.copy()
    exact = CompiledSearcher(searcher.decoder, searcher.takes_erasures)
    return words, *exact.correct_all(words, masks)


def assert_same_results(decoder, words, masks=None):
    result = decoder.decode_many(words, masks)
    assert all(map(np.array_equal, vars(result).values(), without_lanes(decoder, words, masks)))
    return result


@pytest.mark.parametrize("name", DECODERS)
@pytest.mark.usefixtures("register_bits")
def test_the_pass_alone_finds_most_words_that_were_sent(name):
    decoder = DECODERS[name]()
    weights = np.arange(600) % (int(decoder.decoding_radius()) + 1)
    sent, words = noisy_words(decoder.code(), weights)
    received = words.copy()
    masks = np.zeros_like(words) if decoder._takes_erasures else None
    changes = always_in_lanes(decoder).correct(words, masks)
    is_solved = changes >= 0
    assert is_solved.mean() > 0.9
    assert (changes == weights)[is_solved].all()
    assert (words == np.where(is_solved[:, None], sent, received)).all()


@pytest.mark.parametrize("name", DECODERS)
@pytest.mark.usefixtures("register_bits")
def test_errors_on_lines_and_past_the_radius_give_the_results_of_the_exact_decoder(name, rng):
    decoder = DECODERS[name]()
    code, radius = decoder.code(), int(decoder.decoding_radius())
    always_in_lanes(decoder)
    weights = range(radius - 1, radius + 3)
    on_lines = [make_error(rng, code, weight, p) for weight in weights for p in PATTERNS]
    _, words = noisy_words(code, np.arange(1000) % (radius + 4))
    words[: len(on_lines)] = list(map(code.to_labels, on_lines))
    result = assert_same_results(decoder, words)
    assert set(result.failed.tolist()) == {True, False}


@pytest.mark.parametrize("count", [47, 48, 127, 128, 129, 255, 257, 511, 513, 1025])
@pytest.mark.usefixtures("register_bits")
def test_batches_of_awkward_sizes(count):
    decoder = DECODERS["BCH"]()
    always_in_lanes(decoder)
    sent, words = noisy_words(decoder.code(), np.arange(count) % 5)
    assert (assert_same_results(decoder, words).codewords == sent).all()


def test_erasures_reduce_the_errors_that_the_pass_accepts():
    decoder = DECODERS["erasures"]()
    always_in_lanes(decoder)
    _, words = noisy_words(decoder.code(), np.arange(3000) % 7)
    shares = np.arange(3000)[:, None] % 11 / 200
    masks = (np.random.default_rng(1).random(words.shape) < shares).astype(np.uint8)
    assert set(assert_same_results(decoder, words, masks).failed.tolist()) == {True, False}


def test_blocks_that_are_skipped_after_failures_are_still_decoded():
    decoder = DECODERS["hyperbolic"]()
    sent, words = noisy_words(decoder.code(), [12] * 600 + [8] * 9000)
    changes = decoder._searcher.lanes.correct(words.copy())
    assert (changes[600:1500] < 0).all()
    assert (changes[-600:] == 8).mean() > 0.9
    words[:4] = sent[:4]
    assert (assert_same_results(decoder, words).codewords == sent)[600:].all()


@pytest.mark.parametrize(("first", "passes"), [([12, 8, 12, 12], 0), ([12, 8, 8, 12], 1)])
def test_the_pass_is_left_out_if_most_of_the_first_words_fail(first, passes, monkeypatch):
    decoder = DECODERS["hyperbolic"]()
    lanes = Mock(least_errors=0, correct=Mock(wraps=decoder._searcher.lanes.correct))
    monkeypatch.setattr(decoder._searcher, "lanes", lanes)
    sent, words = noisy_words(decoder.code(), first + [8] * 96)
    assert (assert_same_results(decoder, words).codewords == sent)[4:].all()
    assert lanes.correct.call_count == passes


@pytest.mark.parametrize(
    "derive",
    [
        lambda code: code.shortened([0, 7, 8]),
        lambda code: code.shortened(range(0, 120, 3)),
        lambda code: code.punctured([5, 100]),
        lambda code: code.extended_code(),
    ],
)
def test_derived_codes_in_a_large_batch(derive):
    decoder = derive(HyperbolicCode(GF(2), (15, 15), 11)).decoder()
    radius = int(decoder.decoding_radius())
    weights = np.arange(1200) % (radius + 2)
    sent, words = noisy_words(decoder.code(), weights)
    result = decoder.decode_many(words, threads=2)
    assert (result.codewords == sent)[weights <= radius].all()
    assert (result.codewords == words)[result.failed].all()
    assert (result.error_counts == (result.codewords != words).sum(axis=1)).all()
    assert result.error_counts.max() == radius
