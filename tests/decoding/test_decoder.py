"""The decoder, against the word that was sent."""

from contextlib import suppress
from itertools import combinations, product

import numpy as np
import pytest
from examples import (
    HYPERBOLA,
    PATTERNS,
    assert_corrects,
    field_with_own_modulus,
    grid,
    make_error,
    named_code,
    outcome,
    random_code,
)
from sage.all import GF, QQ, PolynomialRing, copy, matrix, prod, vector
from sage.coding.decoder import DecodingError

from sage_bms import AbelianCode, HyperbolicCode, MultivariateBCHCode

HYPERBOLIC = [
    (GF(2), (15, 15), 9),
    (GF(2), (63,), 11),
    (GF(2), (7, 3, 5), 7),
    (GF(2), (3, 3, 3, 3), 7),
    (GF(3), (8, 8), 9),
    (GF(4), (5, 15), 9),
    (GF(8), (7, 7), 13),
    (GF(9), (8, 10), 11),
    (GF(11), (10, 2), 9),
    (field_with_own_modulus(9), (8, 8), 7),
    (GF(2**16), (15, 17), 9),
    (GF(65537), (16, 8), 7),
]


@pytest.mark.parametrize("order", ["graded", "lex"])
@pytest.mark.parametrize(("field", "orders", "distance"), HYPERBOLIC, ids=str)
def test_every_weight_up_to_the_radius(field, orders, distance, order, backend, rng):
    code = HyperbolicCode(field, orders, distance, offset=[1] * len(orders))
    decoder = code.decoder(offset=[1] * len(orders), order=order, backend=backend)
    assert decoder.backend() == backend
    assert decoder.designed_distance() >= distance
    for weight in range(decoder.decoding_radius() + 1):
        assert_corrects(rng, decoder, weight)


@pytest.mark.parametrize(("name", "count"), [("D", 2776), ("E", 1226)])
def test_every_pattern_of_weight_up_to_two(name, count, backend):
    code = named_code(name)
    n, q = code.length(), code.base_field().order()
    words = np.zeros((count, n), dtype=int)
    patterns = (
        (list(support), values)
        for weight in range(3)
        for support in combinations(range(n), weight)
        for values in product(range(1, q), repeat=weight)
    )
    for word, (support, values) in zip(words, patterns, strict=True):
        word[support] = values
    result = code.decoder(backend=backend).decode_many(words)
    assert not result.codewords.any()


@pytest.mark.parametrize("t", range(1, 17))
def test_hyperbolic_codes_reach_their_radius(t, backend, rng):
    decoder = HyperbolicCode(GF(16), (15, 15), 2 * t + 1).decoder(backend=backend)
    assert decoder.decoding_radius() >= t
    assert_corrects(rng, decoder, t)


TORIC = [(0, 0), (-1, 0), (-2, 0), (0, -1), (-1, -1)]


@pytest.mark.parametrize(
    ("code", "radius"),
    [
        (MultivariateBCHCode(GF(16), (15, 15), (5, 5)), 12),
        (AbelianCode.from_nonzeros(GF(7), (6, 6), TORIC), 11),
        *[(HyperbolicCode(GF(8), (7, 7, 7), 2 * t + 1), t) for t in range(1, 5)],
        (AbelianCode(GF(8), (7, 7), [(i + 5, j + 6) for i, j in HYPERBOLA]), 2),
        (AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)], [GF(16).gen() ** k for k in (10, 3)]), 2),
        (AbelianCode(GF(3), (2, 4), grid((2, 4))), 4),
    ],
    ids=str,
)
def test_known_radii(code, radius, backend, rng):
    decoder = code.decoder(backend=backend)
    assert decoder.decoding_radius() == radius
    assert_corrects(rng, decoder, radius, rounds=2)


@pytest.mark.parametrize(
    ("field", "orders"), [(GF(2), (3, 211)), (GF(3), (4, 23)), (GF(2**89 - 1), (6, 5))], ids=str
)
def test_large_splitting_fields(field, orders, rng):
    decoder = AbelianCode(field, orders, HYPERBOLA).decoder(offset=(0, 0))
    assert decoder.decoding_radius() >= 2
    assert_corrects(rng, decoder, 2)
    error = make_error(rng, decoder.code(), 2)
    assert decoder.decode_many([error]).error_counts.tolist() == [2]


@pytest.mark.parametrize("order", ["graded", "lex"])
def test_split_votes_are_won(order, rng):
    code = HyperbolicCode(GF(8), (7, 7), 13)
    decoders = [code.decoder(offset=(0, 0), order=order, backend=b) for b in ("kernel", "sage")]
    splits = 0
    for pattern in PATTERNS * 40:
        error = make_error(rng, code, 6, pattern)
        assert all(decoder.error_vector(error) == error for decoder in decoders)
        trace = decoders[0].trace(error)
        votes = [step for step in trace if step.vote]
        splits += any(step.vote.is_split for step in votes)
        for step in votes:
            point = list(map(pow, code.roots(), step.index))
            assert step.vote.value == code.to_polynomial(error).lift()(point)
    assert "votes" in repr(trace)
    assert splits >= 10


@pytest.mark.parametrize("name", ["A", "C", "D"])
def test_beyond_the_radius(name, backend, rng):
    code = named_code(name)
    decoder = code.decoder(backend=backend)
    failures = 0
    for weight, pattern, _ in product(range(3, 7), PATTERNS, range(6)):
        word = make_error(rng, code, weight, pattern)
        decoded = outcome(decoder, word)
        failures += decoded is None
        if decoded is not None:
            assert (code.parity_check_matrix() * decoded).is_zero()
            assert (decoded - word).hamming_weight() <= decoder.decoding_radius()
    assert failures > 0


def test_radius_zero_accepts_codewords_only(backend):
    code = AbelianCode(GF(2), (31, 33), [(0, 0)])
    decoder, word = code.decoder(backend=backend), copy(code.random_element())
    assert decoder.decoding_radius() == 0
    assert decoder.decode_to_code(word) == word
    word[5] += 1
    with pytest.raises(DecodingError, match="within distance 0"):
        decoder.decode_to_code(word)
    assert decoder.trace(word).failure() in repr(decoder.trace(word))


@pytest.mark.parametrize(
    ("q", "orders"),
    [(2, (7, 7)), (3, (8, 4)), (4, (5, 5)), (8, (7, 3)), (9, (4, 4, 2)), (2, (21,))],
)
@pytest.mark.parametrize("order", ["graded", "lex"])
def test_locator_ideal_is_that_of_singular(q, orders, order, rng):
    code = random_code(rng, GF(q), orders, 0.3) if q == 2 else HyperbolicCode(GF(q), orders, 9)
    decoder = code.decoder(order=order)
    for pattern, weight in product(PATTERNS, {0, min(decoder.decoding_radius(), 4)}):
        error = make_error(rng, code, weight, pattern)
        ideal = decoder.locator_ideal(code.random_element() + error)
        ring = ideal.ring().cover_ring()
        assert ring.base_ring() is code.splitting_field()
        points = [map(pow, code.roots(), grid(orders)[p]) for p in error.support()]
        maximal = [ring.ideal([x - c for x, c in zip(ring.gens(), p, strict=True)]) for p in points]
        expected = prod(maximal, ring.ideal(1)).groebner_basis()
        assert set(ideal.gens()) - {0} == set(map(ideal.ring(), expected)) - {0}


def test_all_shapes_of_a_word(backend):
    code = named_code("D")
    decoder, sent = code.decoder(backend=backend), code.random_element()
    word = copy(sent)
    word[7] += code.base_field().gen()
    element = code.to_polynomial(word)
    x, y = PolynomialRing(code.base_field(), "x,y").gens()
    shapes = [list(word), tuple(word), word.sparse_vector(), matrix(5, 5, list(word)), element]
    for shape in [*shapes, element.lift(), element.lift()(x**6, y)]:
        assert decoder.decode_to_code(shape) == sent
    assert decoder.decode_to_code([0] * 24 + [1]) == 0


def test_message_is_not_confused_with_codeword(rng):
    code = named_code("paper")
    message = (GF(2) ** 51).random_element()
    word = code.encode(message) + make_error(rng, code, 2)
    assert code.decode_to_message(word, "BMS", order="lex") == message
    assert code.decode_to_message(word, offset=[2, 1]) == code.decode_to_message(word) == message


@pytest.mark.parametrize(
    ("name", "word", "message"),
    [
        ("A", [0] * 14, "length 15, not 14"),
        ("A", vector(GF(3), 15), "must lie in the field"),
        ("A", vector(GF(4), 15), "must lie in the field"),
        ("A", vector(QQ, 15), "must lie in the field"),
        ("A", [0.0] * 15, "must lie in the field"),
        ("A", [None] * 15, "must lie in the field"),
        ("A", matrix(GF(2), 5, 3), r"shape \(5, 3\)"),
        ("A", "0" * 15, "must be a vector"),
        ("A", 1, "must be a vector"),
        ("A", PolynomialRing(GF(3), "x,y").zero(), "must lie in the field"),
        ("A", PolynomialRing(GF(2), "x").gen(), "2 variable"),
        ("A", named_code("E").ambient_ring().gen(), "not the ring of orders"),
        ("D", [0, 1, 2, 3] + [0] * 21, "strictly between -2 and 2"),
        ("D", vector(GF(4, "w"), 25), "must lie in the field"),
    ],
)
def test_bad_words_are_refused(name, word, message):
    code = named_code(name)
    with pytest.raises(ValueError, match=message):
        code.decoder().decode_to_code(word)
    with suppress(ValueError):  # a word whose symbols cannot be read gets the same error here
        assert word not in code


def test_refusal_of_another_field_does_not_depend_on_what_ran_before():
    named = GF(4, "w")
    named.extension(1, map=True)
    named.extension(2, map=True)
    for q in (4, 16):
        with pytest.raises(ValueError, match="must lie in the field"):
            AbelianCode(GF(q), 3, [1]).decoder().decode_to_code(vector(named, 3))


def test_no_state_is_shared_and_nothing_is_aliased(backend, rng):
    pair = [named_code("A"), named_code("E")]
    code = pair[0]
    for returned in (code.defining_set(), code.defining_orbits()[0], code.weight_distribution()):
        returned.clear()
    assert code.generator_matrix().is_immutable()
    assert code.parity_check_matrix().is_immutable()
    for code in pair * 3:
        decoder, sent = code.decoder(backend=backend), copy(code.random_element())
        while outcome(decoder, code.ambient_space().random_element()) is not None:
            pass
        word = sent + make_error(rng, code, 2)
        before = copy(word)
        assert decoder.decode_to_code(word) == sent
        assert word == before
        assert word.is_mutable()
        assert decoder.decode_to_code(sent) is not sent
        assert code.to_vector(sent) is not sent
    assert len(pair[0].defining_set()) == 8
    assert sum(pair[0].weight_distribution()) == 128


@pytest.mark.parametrize("order", ["graded", "lex"])
def test_locator_ideal_over_a_prime_too_large_for_singular(order):
    code = HyperbolicCode(GF(1180591620717411303529), (4, 3), 5)
    locators = code.decoder(order=order).locator_ideal([1] + [0] * 10 + [5]).gens()
    a, b = code.roots()
    zeros = [p for p in grid((4, 3)) if not any(f.lift()(a ** p[0], b ** p[1]) for f in locators)]
    assert zeros == [(0, 0), (3, 2)]


def test_a_vote_can_have_no_winner():
    code = HyperbolicCode(GF(8), (7, 7), 11, offset=(0, 0))
    a, word = GF(8).gen(), [0] * 49
    word[0] = word[9] = word[12] = word[42] = a**2 + a
    word[2] = word[47] = a**2 + 1
    assert code.decoder(offset=(0, 0)).trace(word).failure().startswith("the vote at (3, 2)")


def test_locator_ideal_in_a_characteristic_too_large_for_singular():
    code = AbelianCode(GF((2**31 - 1) ** 2), (4, 1), [(0, 0), (2, 0), (3, 0)])
    locators = [f.lift() for f in code.decoder().locator_ideal([0, 0, 1, 0]).gens() if f]
    assert locators == [locators[0].parent().gen() + 1]


def test_a_smaller_radius_detects_more(backend, rng):
    code = HyperbolicCode(GF(8), (7, 7), 13)
    for radius in range(6):
        decoder = code.decoder(radius=radius, backend=backend)
        assert (decoder.decoding_radius(), decoder.designed_distance()) == (radius, 14)
        assert_corrects(rng, decoder, radius)
        for weight in range(radius + 1, 13 - radius):
            assert outcome(decoder, make_error(rng, code, weight)) is None


def test_a_cached_decoder_needs_no_test_of_the_methods(monkeypatch):
    code = AbelianCode(GF(2), 7, [1])
    decoders = code.decoder(), code.decoder("BMS"), code.decoder("BMS", radius=0)
    monkeypatch.setattr("sage_bms.codes._base.supports", None)
    assert (code.decoder(), code.decoder("BMS"), code.decoder("BMS", radius=0)) == decoders
