"""Trials and permutation decoding: at the true capacity, and past it against brute force."""

import re
from itertools import combinations, product

import numpy as np
import pytest
from examples import (
    SMALL_SHAPES,
    BruteForce,
    assert_corrects,
    census,
    census_row,
    make_error,
    outcome,
    random_code,
)
from sage.all import GF, codes, dumps, loads, prod
from sage.all import TestSuite as SageTestSuite
from sage.coding.decoder import DecodingError

from sage_bms import AbelianCode, BMSDecoder, HyperbolicCode, PermutationDecoder
from sage_bms.decoding.bms._trials import TrialPlanner

GOLAY = AbelianCode(GF(2), 23, [1])
either_method = pytest.mark.parametrize("name", ["BMS", "Permutation"])


@either_method
@pytest.mark.parametrize(("q", "radius"), [(2, 3), (3, 2)])
def test_golay_codes_on_every_pattern(q, radius, name):
    code = AbelianCode.from_linear_code(codes.GolayCode(GF(q), extended=False))
    n, sent = code.length(), code.to_labels(code.random_element())
    errors = []
    for weight in range(radius + 1):
        for support, values in product(
            combinations(range(n), weight), product(range(1, q), repeat=weight)
        ):
            errors.append(np.zeros(n, dtype=int))
            errors[-1][list(support)] = values
    assert len(errors) == q ** (n - code.dimension())
    result = code.decoder(name, radius=radius, backend="kernel").decode_many((sent + errors) % q)
    assert (result.codewords == sent).all()


TORIC = [(0, 0), (1, 1), (1, 2), (1, 3), (1, 4), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2), (4, 1)]


@pytest.mark.parametrize(
    ("q", "orders", "zeros", "distance"),
    [
        *[(2, n, [1], d) for n, d in [(17, 5), (23, 7), (47, 11), (71, 11), (103, 19)]],
        (2, 129, [7, 11, 21], 13),
        (2, 151, [0, 1, 3, 5, 11, 15, 17, 23], 36),
        (
            8,
            (7, 7),
            [z for z in product(range(7), repeat=2) if (-z[0] % 7, -z[1] % 7) not in TORIC],
            28,
        ),
    ],
    ids=lambda value: str(value)[:8],
)
def test_famous_codes_reach_their_capacity(q, orders, zeros, distance, rng):
    code = AbelianCode(GF(q), orders, zeros)
    # Proving 13 for the code of length 129 would take a minute.
    is_slow = orders == 129
    decoder = code.best_decoder(6 if is_slow else None)
    assert is_slow or code.minimum_distance() == distance
    assert decoder.decoding_radius() == (distance - 1) // 2
    assert_corrects(rng, decoder, decoder.decoding_radius())


@pytest.mark.parametrize(
    ("zeros", "radius", "most"), [([7, 11, 21], 6, 2), ([0, 1, 3, 5, 11, 15, 17, 23], 17, 33000)]
)
def test_the_window_is_searched_again_for_few_trials(zeros, radius, most, rng):
    decoder = AbelianCode(GF(2), 129 if radius == 6 else 151, zeros).decoder(radius=radius)
    assert decoder.trials() <= most
    assert_corrects(rng, decoder, radius)


def test_the_best_decoder_within_the_windows_radius_is_the_cheaper_one():
    # The splitting field of the first is too large for the kernel, which shifts do not mind.
    assert isinstance(AbelianCode(GF(2), 47, [1]).best_decoder(2), PermutationDecoder)
    assert isinstance(AbelianCode(GF(16), 15, range(6)).best_decoder(), BMSDecoder)


@pytest.mark.parametrize("name", ["census", "long_census"])
def test_a_sample_of_each_census(name, rng):
    for text in rng.sample([row for family in census(name).values() for row in family], 24):
        row = census_row(text)
        if row.dimension:
            assert row.code.minimum_distance() == row.minimum_distance, text
            decoder = row.code.best_decoder()
            assert decoder.decoding_radius() == (row.minimum_distance - 1) // 2, text
            assert_corrects(rng, decoder, decoder.decoding_radius())


@pytest.fixture(params=["any mix", "syndromes", "positions"])
def mix(request, monkeypatch):
    """Make one kind of trial look far cheaper than the other."""
    on = TrialPlanner.on

    def forced(planner, array, radius):
        best, guesses = on(planner, array, radius), 0
        if request.param == "positions":
            array, guesses = planner._array, radius - planner.designed_radius
        runs = planner._guessing(guesses, radius - guesses) * array.runs(radius - guesses)
        return best._replace(array=array, guesses=guesses, points=radius - guesses, runs=runs)

    if request.param != "any mix":
        monkeypatch.setattr(TrialPlanner, "on", forced)
    return request.param


@pytest.mark.parametrize(("field", "orders"), SMALL_SHAPES, ids=str)
def test_lists_equal_brute_force(field, orders, mix, rng):
    checked = set()
    while len(checked) < 4:
        code = random_code(rng, field, orders, rng.uniform(0.05, 0.8))
        if not 1 < code.cardinality() < 3000:
            continue
        brute = BruteForce(code)
        radius = min((brute.minimum_distance() - 1) // 2 + rng.randint(0, 2), code.length())
        words = [
            code.random_element() + make_error(rng, code, radius, p) for p in ("row", "random")
        ]
        words += [code.ambient_space().random_element(), code.random_element()]
        for name, backend in product(["BMS", "Permutation"], ["kernel", "sage"]):
            try:
                decoder = code.decoder(name, radius=radius, backend=backend)
            except ValueError as refusal:
                if "past the limit" not in str(refusal):
                    raise
                continue
            if decoder.trials() > (300 if (name, backend) == ("BMS", "sage") else 10**5):
                continue
            result = decoder.decode_many(words)
            for word, codeword, failed in zip(words, result.codewords, result.failed, strict=True):
                nearest = brute.nearest(word, radius)
                assert decoder.decode_to_list(word) == brute.within(word, radius)
                assert outcome(decoder, word) == nearest
                assert (None if failed else code.to_vector(codeword)) == nearest
            if decoder.trials() > 1:
                checked.add((name, backend))


@either_method
def test_a_tie_is_refused(name, backend):
    decoder = AbelianCode(GF(2), 7, [0, 1]).decoder(name, radius=2, backend=backend)
    word = [1, 1, 0, 0, 0, 0, 0]
    assert len(decoder.decode_to_list(word)) == 3
    with pytest.raises(DecodingError, match="equally near"):
        decoder.decode_to_code(word)


def test_permutation_decoding_needs_no_small_field(either_build, rng):
    assert_corrects(rng, AbelianCode(GF(2), 47, [1]).decoder("Permutation"), 5)
    code = AbelianCode.from_nonzeros(GF(2**61 - 1), 9, [0, 1])
    assert_corrects(rng, code.decoder("Permutation"), 3)


@either_method
def test_sage_codes_messages_and_saving(name, backend, rng):
    cyclic = codes.CyclicCode(field=GF(2), length=23, D=[1])
    make = {"BMS": BMSDecoder, "Permutation": PermutationDecoder}[name]
    decoder, message = make(cyclic, radius=3, backend=backend), (GF(2) ** 12).random_element()
    error = make_error(rng, cyclic, 3)
    assert decoder.decode_to_message(cyclic.encode(message) + error) == message
    assert decoder.error_vector(cyclic.encode(message) + error) == error
    ours = GOLAY.decoder(name, radius=3, backend=backend)
    twin = loads(dumps(ours))
    assert (twin, hash(twin), twin.trials(), twin.backend()) == (
        ours,
        hash(ours),
        ours.trials(),
        backend,
    )
    assert ours != GOLAY.decoder(name, radius=2)
    assert ours != AbelianCode(GF(2), 23, [5]).decoder(name, radius=3)
    SageTestSuite(ours).run(raise_on_failure=True)


@either_method
def test_decoder_type_is_true(name):
    assert "always-succeed" in GOLAY.decoder(name, radius=3).decoder_type()
    beyond = GOLAY.decoder(name, radius=4).decoder_type()
    assert "might-fail" in beyond
    assert "always-succeed" not in beyond
    assert type(GOLAY.decoder(name)).decoder_type() == {
        "hard-decision",
        "bounded_distance",
        "dynamic",
    }


def test_the_default_decoder_stays():
    assert GOLAY.decoder().decoding_radius() == 2
    assert GOLAY.decoder(radius=2) == GOLAY.decoder()
    assert GOLAY.decoder(radius=3).window() == GOLAY.decoder().window()


def test_a_trace_shows_the_guesses(mix, rng):
    decoder, guesses = AbelianCode(GF(2), 23, [1]).decoder(offset=1, radius=3), 0
    for _ in range(5):
        error = make_error(rng, GOLAY, 3)
        trace = decoder.trace(GOLAY.random_element() + error)
        assert trace.failure() is None
        assert "guess" in repr(trace)
        assert loads(dumps(trace)) == trace
        positions = error.support()[len(trace.guessed_errors()) :]
        assert trace.guessed_errors() == [(p, 1) for p in error.support() if p not in positions]
        points = [GOLAY.roots()[0] ** p for p in positions]
        (locator,) = trace[-1].polynomials
        assert locator == prod(locator.parent().gen() - point for point in points)
        for step in trace:
            guesses += step.guess is not None
            assert step.guess in (None, sum(point ** (1 + step.index[0]) for point in points))
    assert guesses or mix != "syndromes"
    assert decoder.trace(make_error(rng, GOLAY, 2)).guessed_errors() == []


@pytest.mark.parametrize(
    "build",
    [
        lambda c, t: c.decoder(radius=t),
        lambda c, t: c.decoder("Permutation", radius=t),
        AbelianCode.best_decoder,
    ],
)
def test_a_costly_radius_is_refused_with_the_largest_in_reach(build):
    code = HyperbolicCode(GF(2), (31, 31), 17, (1, 1))
    with pytest.raises(ValueError, match="radius 30 would cost .* seconds for one word") as refusal:
        build(code, 30)
    reach = int(re.search(r"in reach is (\d+)", str(refusal.value))[1])
    assert build(code, reach).decoding_radius() == reach
    with pytest.raises(ValueError, match=f"in reach is {reach}"):
        build(code, reach + 1)


@either_method
@pytest.mark.parametrize(
    ("radius", "message"), [(-1, "at least 0"), (24, "length 23"), (2.0, "integer")]
)
def test_bad_radii_are_refused(name, radius, message):
    with pytest.raises(ValueError, match=message):
        GOLAY.decoder(name, radius=radius)


@either_method
@pytest.mark.parametrize("zeros", [[], [0, 1]])
def test_the_whole_space_and_the_zero_code(name, zeros, backend):
    code = AbelianCode(GF(2), 3, zeros)
    word = code.to_vector([1, 1, 0])
    for radius in range(4):
        near = code.decoder(name, radius=radius, backend=backend).decode_to_list(word)
        assert near == BruteForce(code).within(word, radius)
    assert code.best_decoder().decoding_radius() == (1 if zeros else 0)


def test_every_shift_is_tried(backend):
    errors = [[int(p in pair) for p in range(15)] for pair in combinations(range(15), 2)]
    decoder = AbelianCode(GF(2), 15, [1, 3]).decoder("Permutation", backend=backend)
    assert not decoder.decode_many(errors).codewords.any()


def test_a_shortened_code_past_its_capacity(backend, rng):
    code = AbelianCode(GF(2), 15, [1, 3]).shortened(range(3))
    decoder, brute = code.decoder(radius=3, backend=backend), BruteForce(code)
    words = [make_error(rng, code, 3) for _ in range(40)]
    result = decoder.decode_many(words)
    for word, codeword, failed in zip(words, result.codewords, result.failed, strict=True):
        assert outcome(decoder, word) == brute.nearest(word, 3)
        assert (None if failed else code.to_vector(codeword)) == brute.nearest(word, 3)
