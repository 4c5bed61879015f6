"""The decoders on curves and grids, against the word that was sent and against brute force."""

from itertools import product
from math import gcd

import numpy as np
import pytest
from examples import (
    PATTERNS,
    BruteForce,
    assert_corrects,
    damage,
    equation,
    grid,
    make_error,
    outcome,
)
from sage.all import GF, PolynomialRing, codes, prod, vector
from sage.coding.cyclic_code import CyclicCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode

from sage_bms import (
    AffineVarietyCode,
    BMSDecoder,
    BMSErrorErasureDecoder,
    CurveCode,
    HermitianCode,
    register_decoders,
    simulate,
)

CODES = [
    *[HermitianCode(GF(q), m) for q, m in [(9, 22), (9, 16), (9, 4), (16, 57), (16, 51), (16, 37)]],
    *[CurveCode(equation(16, lambda x, y: y**4 + y - x**5), d) for d in (5, 6, 9)],
    *[CurveCode(equation(8, lambda x, y: y**4 + y**2 + y - x**7), d) for d in (5, 8, 12)],
    *[CurveCode(equation(13, lambda x, y: y**2 - x**3 - 3), d) for d in (3, 5)],
]


@pytest.mark.parametrize("code", CODES, ids=lambda code: repr(code)[:8])
def test_words_at_the_radius_and_beyond(code, rng):
    compiled, plain = (code.decoder(backend=backend) for backend in ("kernel", "sage"))
    radius = (code.order_bound() - 1) // 2
    assert compiled.decoding_radius() == radius
    for weight in range(radius + 1):
        assert_corrects(rng, compiled, weight, rounds=3)
    assert_corrects(rng, plain, radius)
    words = [make_error(rng, code, radius + extra, p) for extra in (1, 2, 4) for p in PATTERNS]
    assert compiled.decode_many(words) == plain.decode_many(words)


def random_curve_code(rng, field):
    """Return a code with any checks on some points of a random curve, or None."""
    a, b = rng.choice([(a, b) for a, b in grid((5, 6)) if a and b and gcd(a, b) == 1])
    ring = PolynomialRing(field, "x,y")
    lower = {m: field.random_element() for m in grid((b, a)) if a * m[0] + b * m[1] < a * b}
    curve = ring({**lower, (0, a): 1, (b, 0): rng.choice([x for x in field if x])})
    points = [P for P in product(field, repeat=2) if not curve(P) and rng.random() < 0.9]
    if len(points) < 5:
        return None
    if rng.random() < 0.5:
        return CurveCode(curve, rng.randint(3, len(points)), points)
    exponents = sorted(grid((8, a + 1)), key=lambda m: a * m[0] + b * m[1])[: len(points) - 1]
    return AffineVarietyCode(
        field, points, [m for m in exponents if rng.random() < 0.9], curve=curve
    )


def random_scattered_code(rng, field):
    variables = rng.randint(2, 3) if field.order() > 2 else 4
    pool = list(product(field, repeat=variables))
    points = rng.sample(pool, min(rng.randint(6, 16), len(pool)))
    bound = rng.randint(4, 10)
    checks = [
        m for m in grid([6] * variables) if prod(c + 1 for c in m) < bound and rng.random() < 0.95
    ]
    return AffineVarietyCode(field, points, checks, [rng.randint(1, 4) for _ in range(variables)])


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9])
@pytest.mark.parametrize("make", [random_curve_code, random_scattered_code])
def test_errors_erasures_and_lists_against_brute_force(make, q, rng):
    left = 0 if (make, q) == (random_curve_code, 2) else 5
    while left:
        code = make(rng, GF(q))
        if code is None or not 1 < code.cardinality() < 1000:
            continue
        left -= 1
        brute, bound = BruteForce(code), code.order_bound()
        assert bound <= brute.minimum_distance()
        for backend in ("kernel", "sage"):
            erasures, sent = code.decoder("BMSErrorErasure", backend=backend), code.random_element()
            for count in range(bound):
                errors = erasures.decoding_radius(count)
                assert (
                    erasures.decode_to_code(damage(rng, code, sent, errors, count, "row")) == sent
                )
                word, mask = damage(rng, code, sent, min(errors + 1, code.length() - count), count)
                is_known = np.array([not bit for bit in mask])
                near = np.flatnonzero(brute.distances(word, is_known) <= errors)
                expected = brute.word(near[0]) if len(near) else None
                assert outcome(erasures, (word, mask)) == expected
            for radius in range((bound - 1) // 2, min((bound - 1) // 2 + 3, code.length())):
                decoder = code.decoder(radius=radius, backend=backend)
                if decoder.trials() > (100 if backend == "sage" else 10**5):
                    break
                for word in (
                    sent + make_error(rng, code, radius),
                    code.ambient_space().random_element(),
                ):
                    assert decoder.decode_to_list(word) == brute.within(word, radius)
                    assert outcome(decoder, word) == brute.nearest(word, radius)


@pytest.mark.parametrize("code", [CODES[1], CODES[5], CODES[11]], ids=lambda code: repr(code)[:8])
def test_every_split_of_errors_and_erasures(code, rng):
    decoder, sent = code.decoder("BMSErrorErasure", backend="kernel"), code.random_element()
    for count, pattern in product(range(code.order_bound()), PATTERNS):
        pair = damage(rng, code, sent, decoder.decoding_radius(count), count, pattern)
        assert decoder.decode_to_code(pair) == sent


@pytest.mark.parametrize(
    ("q", "degree", "variables"),
    [
        (2, 2, 6),
        (2, 1, 5),
        (2, 0, 3),
        (2, 3, 3),
        (3, 2, 3),
        (4, 2, 2),
        (7, 4, 2),
        (9, 3, 1),
        (2, 4, 10),
        (16, 8, 2),
    ],
)
def test_reed_muller_codes_of_sage(q, degree, variables, rng):
    code = codes.ReedMullerCode(GF(q), degree, variables)
    decoder, radius = BMSDecoder(code, backend="kernel"), (code.minimum_distance() - 1) // 2
    assert decoder.decoding_radius() == radius
    points = list(code.encoder().points())
    twin = AffineVarietyCode(GF(q), points, [])
    if code.length() < 100:
        sent = code.encode(message := decoder.message_space().random_element())
    else:  # Sage takes half a minute for the generator matrix of the longest code
        f = PolynomialRing(GF(q), variables, "x").random_element(degree, terms=40)
        sent = vector(GF(q), [f(*point) for point in points])
    for pattern in PATTERNS:
        # Our twin has the points, so its patterns lie on lines and flats.
        word = sent + make_error(rng, twin, radius, pattern)
        assert decoder.decode_to_code(word) == sent
    if code.length() < 100:
        assert decoder.decode_to_message(word) == message
        assert BMSDecoder(code, backend="sage").decode_to_code(word) == sent
        pair = damage(rng, code, sent, 0, code.minimum_distance() - 1)
        assert BMSErrorErasureDecoder(code).decode_to_code(pair) == sent


def test_toric_words_of_sage_decode(rng):
    exponents = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0)]
    toric = codes.ToricCode([list(m) for m in exponents], GF(7))
    checks = [m for m in grid((6, 6)) if (-m[0] % 6, -m[1] % 6) not in exponents]
    code = AffineVarietyCode(GF(7), [P for P in GF(7) ** 2 if all(P)], checks)
    decoder, sent = code.best_decoder(), toric.random_element()
    assert decoder.decoding_radius() == (toric.minimum_distance() - 1) // 2
    assert decoder.decode_to_code(sent + make_error(rng, code, decoder.decoding_radius())) == sent


def test_registration_reaches_no_other_code(monkeypatch):
    for code_class in (
        CyclicCode,
        BinaryReedMullerCode,
        QAryReedMullerCode,
        GeneralizedReedSolomonCode,
        GoppaCode,
    ):
        monkeypatch.setattr(
            code_class, "_registered_decoders", dict(code_class._registered_decoders)
        )
    assert "BMS" not in codes.ReedMullerCode(GF(2), 1, 4).decoders_available()
    register_decoders()
    assert codes.ReedMullerCode(GF(2), 1, 4).decoder("BMS").decoding_radius() == 3
    assert codes.ReedMullerCode(GF(5), 1, 2).decoder("BMS").decoding_radius() == 9
    assert codes.BCHCode(GF(2), 15, 5).decoder("BMS").decoding_radius() == 2
    assert (
        codes.GeneralizedReedSolomonCode(list(GF(7))[1:], 2).decoder("BMS").decoding_radius() == 2
    )
    assert codes.ReedMullerCode(GF(2), 1, 4).decoder("Recursive").decoding_radius() == 3
    assert "BMS" not in codes.HammingCode(GF(2), 3).decoders_available()


def test_locator_ideal_trace_and_simulation(rng):
    code = HermitianCode(GF(9), 16)
    decoder, error = code.decoder(), make_error(rng, code, 5)
    ideal, points = decoder.locator_ideal(error), [code.points()[p] for p in error.support()]
    ring = ideal.ring()
    maximal = [ring.ideal([x - c for x, c in zip(ring.gens(), P, strict=True)]) for P in points]
    trace = decoder.trace(code.random_element() + error)
    assert set(ideal.gens()) == set(trace[-1].polynomials) == set(prod(maximal).groebner_basis())
    for step in filter(lambda step: step.vote, trace):
        sums = (
            e * prod(map(pow, P, step.index)) for e, P in zip(error, code.points(), strict=True)
        )
        assert step.vote.value == sum(sums)
    assert list(decoder.locator_ideal(code.zero()).gens()) == [1]
    result = simulate(decoder, [0.15], 5000, seed=1)
    low, high = result[0].confidence_interval(level=0.9999)
    assert low < result.exact_word_error_rate(0.15) < high


def test_what_belongs_to_windows_is_refused():
    code = HermitianCode(GF(4), 3)
    for call in (code.decoder().window, code.decoder().plot, lambda: code.decoder(offset=(0, 0))):
        with pytest.raises(ValueError, match="only an abelian code"):
            call()
