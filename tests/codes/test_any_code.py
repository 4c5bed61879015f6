"""Any linear code: matrices, Sage's families, and the codes that are derived from ours."""

from collections import Counter
from itertools import product

import galois
import numpy as np
import pytest
from examples import (
    FIELDS_UP_TO_9,
    BruteForce,
    assert_corrects,
    code_with_symmetry,
    damage,
    grid,
    make_error,
    outcome,
)
from sage.all import (
    GF,
    QQ,
    LinearCode,
    Permutation,
    SymmetricGroup,
    codes,
    dumps,
    latex,
    loads,
    matrix,
    polygen,
    random_matrix,
    vector,
)
from sage.all import TestSuite as SageTestSuite
from sage.coding.extended_code import ExtendedCode
from sage.coding.punctured_code import PuncturedCode
from scipy.sparse import csr_matrix

from sage_bms import (
    AbelianCode,
    AffineVarietyCode,
    FastLinearCode,
    HermitianCode,
    simulate,
)
from sage_bms.codes._sage_codes import core_of
from sage_bms.decoding.permutation._plan import PermutationPlanner

BCH, RS = AbelianCode(GF(2), 15, [1, 3]), AbelianCode(GF(8), 7, [1, 2, 3, 4])
TERNARY, CURVE = AbelianCode(GF(3), 11, [1]), HermitianCode(GF(4), 4)
MATRIX = matrix(GF(5), [[1, 2, 3, 4, 0, 1, 1], [2, 0, 1, 1, 3, 4, 1], [1, 1, 1, 1, 1, 1, 1]])


def goppa(q, polynomial):
    g = polynomial(polygen(GF(q)), GF(q).gen())
    return codes.GoppaCode(g, [a for a in GF(q) if g(a)])


CODES = {
    "extended": BCH.extended_code(),
    "extended over GF(8)": RS.extended_code(),
    "extended twice": TERNARY.extended_code().extended_code(),
    "punctured": BCH.punctured([3, 8]),
    "punctured too far": BCH.punctured(range(10)),
    "shortened": CURVE.shortened([1]),
    "dual of a curve": CURVE.dual_code(),
    "dual of a shortened one": RS.dual_code().shortened([0]).dual_code(),
    "dual of an extended one": BCH.extended_code().dual_code(),
    "shortened at the parity": TERNARY.extended_code().shortened([11]),
    "punctured at the parity": BCH.extended_code().punctured([0, 15]),
    "a long chain": RS.punctured([2]).extended_code().shortened([0]),
    "a matrix": FastLinearCode(MATRIX),
    "an extended matrix": FastLinearCode(MATRIX).extended_code(),
    "a punctured matrix": FastLinearCode(MATRIX).punctured([0]),
    "Reed-Solomon": FastLinearCode(
        codes.GeneralizedReedSolomonCode(list(GF(7)), 3, [1, 2, 3, 4, 5, 6, 1])
    ),
    "Goppa": FastLinearCode(goppa(16, lambda x, a: x**2 + x + a**3)),
    "Goppa with a square": FastLinearCode(goppa(16, lambda x, a: x**2 * (x + a))),
    "ternary Goppa": FastLinearCode(goppa(9, lambda x, a: x**2 + a)),
    "shortened Reed-Muller": FastLinearCode(codes.ReedMullerCode(GF(2), 1, 4)).shortened([5]),
}


@pytest.fixture(scope="module", params=CODES)
def case(request):
    return CODES[request.param], BruteForce(CODES[request.param])


def test_weights_messages_and_saving(case):
    code, brute = case
    counts = Counter(brute.weights.tolist())
    assert code.weight_distribution() == [counts[w] for w in range(code.length() + 1)]
    assert code.distance_bounds(0)[0] <= code.minimum_distance() == brute.minimum_distance()
    assert code.minimum_weight_word() in brute
    assert (code.parity_check_matrix() * code.generator_matrix().T).is_zero()
    assert code.dual_code() == LinearCode(code.generator_matrix().right_kernel_matrix())
    message = (code.base_field() ** code.dimension()).random_element()
    word = code.encode(message)
    assert word == message * code.generator_matrix() == code.encoder().encode(message)
    assert code.to_vector(code.encode_many([message])[0]) == word
    assert code.unencode(word) == message
    assert code.encode(code.unencode_many([word])[0]) == word
    twin = loads(dumps(code))
    assert (twin, hash(twin), type(twin), twin.encode(message)) == (
        code,
        hash(code),
        type(code),
        word,
    )
    assert twin.decoders_available() == code.decoders_available()
    assert latex(code)
    SageTestSuite(code).run(raise_on_failure=True, skip="_test_elements")


def decoders_of(code, radius):
    yield code.best_decoder()
    for name in {"BMS", "Permutation", "Recursive"} & set(code.decoders_available()):
        for options in [{}, {"radius": radius + 1}, {"radius": 0}]:
            try:
                yield code.decoder(name, **options)
            except ValueError as refusal:
                if "at most" not in str(refusal):
                    raise


def test_each_decoder_finds_the_nearest_within_its_radius(case, either_build, rng):
    brute, code = case[1], loads(dumps(case[0]))
    capacity = (brute.minimum_distance() - 1) // 2
    assert code.best_decoder().decoding_radius() == capacity
    weights = [min(w, code.length()) for w in range(capacity + 3) for _ in range(2)]
    words = [code.random_element() + make_error(rng, code, weight) for weight in weights]
    for decoder in decoders_of(code, capacity):
        radius, result = decoder.decoding_radius(), decoder.decode_many(words)
        for word, row, failed, count in zip(words, *vars(result).values(), strict=True):
            nearest = brute.nearest(word, radius)
            assert outcome(decoder, word) == nearest == (None if failed else code.to_vector(row))
            assert decoder.decode_to_list(word) == brute.within(word, radius)
            assert count == (0 if failed else (word - nearest).hamming_weight())
            assert failed or code.encode(decoder.decode_to_message(word)) == nearest
        assert loads(dumps(decoder)) == decoder


def test_erasures_and_simulation(case, backend, rng):
    code, brute = case
    result = simulate(code.best_decoder(), [0.1], 2000, seed=1)
    low, high = result[0].confidence_interval(level=0.99999)
    assert low < result.exact_word_error_rate(0.1) < high
    if "BMSErrorErasure" not in code.decoders_available():
        assert "BMS" not in code.decoders_available()
        return
    decoder = code.decoder("BMSErrorErasure", backend=backend)
    assert decoder.designed_distance() <= brute.minimum_distance()
    for erasures in range(decoder.designed_distance()):
        radius, sent = decoder.decoding_radius(erasures), code.random_element()
        assert decoder.decode_to_code(damage(rng, code, sent, radius, erasures)) == sent
        word, mask = damage(rng, code, sent, radius + 1, erasures)
        found, batch = outcome(decoder, (word, mask)), decoder.decode_many([word], [mask])
        assert found == (None if batch.failed[0] else code.to_vector(batch.codewords[0]))
        if found is not None:
            assert found in brute
            assert len(set((found - word).support()) - set(mask.support())) <= radius


@pytest.mark.parametrize("field", FIELDS_UP_TO_9, ids=lambda field: field.order())
@pytest.mark.parametrize("kind", ["none", "orbits", "fixed points"])
def test_permutation_decoding_of_random_codes(field, kind, backend, rng, monkeypatch):
    # Then the plan with the symmetry stays, though so small a code is quicker without.
    monkeypatch.setattr(
        PermutationPlanner,
        "_groups",
        property(lambda self: [self._core.symmetry.enumerated_subgroup()]),
    )
    monkeypatch.setattr("sage_bms._support.costs.READING_A_WORD", 0)
    for _ in range(4):
        rows, images, _ = code_with_symmetry(rng, field, kind)
        code = FastLinearCode(rows, [images])
        brute, radius = BruteForce(code), rng.randint(0, min(code.length(), 5))
        decoder = code.decoder("Permutation", radius=radius, backend=backend)
        for _ in range(4):
            word = code.random_element() + make_error(rng, code, radius)
            assert decoder.decode_to_list(word) == brute.within(word, radius)
            assert outcome(decoder, word) == brute.nearest(word, radius)


def test_derived_codes_are_those_of_sage():
    plain = LinearCode(BCH.generator_matrix())
    extended, punctured = BCH.extended_code(), BCH.punctured([1, 4])
    assert isinstance(extended, ExtendedCode)
    assert isinstance(punctured, PuncturedCode)
    assert extended.generator_matrix() == plain.extended_code().generator_matrix()
    assert extended.parity_check_matrix() == ExtendedCode(BCH).parity_check_matrix()
    assert (
        punctured.generator_matrix("PuncturedMatrix") == plain.punctured([1, 4]).generator_matrix()
    )
    assert (extended.original_code(), punctured.punctured_positions()) == (BCH, {1, 4})
    assert repr(punctured) == repr(PuncturedCode(BCH, {1, 4}))
    assert (
        extended.decoder("OriginalDecoder", original_decoder=BCH.decoder()).decoding_radius() == 2
    )
    assert (
        punctured.decoder("OriginalCode", strategy="try-all").decode_to_code(punctured.zero()) == 0
    )
    dual = CURVE.dual_code()
    assert dual.decode_to_code(dual.ambient_space().random_element(), "Syndrome") in dual


def test_the_extended_golay_code(rng):
    code = AbelianCode(GF(2), 23, [1]).extended_code()
    decoder = code.best_decoder()
    assert decoder.decode_to_code(np.isin(np.arange(24), [0, 1, 12])) == 0
    assert_corrects(rng, decoder, 3, rounds=10)
    assert decoder.decode_many([make_error(rng, code, 4) for _ in range(50)]).failed.all()
    bch = AbelianCode(GF(2), 31, [1, 3]).extended_code()
    assert bch.decoder().decode_many([make_error(rng, bch, 3) for _ in range(50)]).failed.all()


def test_a_shortened_reed_solomon_code_restores_erasures(rng):
    code = AbelianCode(GF(16), 15, range(1, 6)).shortened(range(7))
    sent = code.random_element()
    assert code.decode_to_code(damage(rng, code, sent, 0, 5), "BMSErrorErasure") == sent


def test_the_duals_are_ours():
    x = polygen(QQ)
    assert (
        AbelianCode(GF(2), 7, [1]).shortened([0]).characteristic_polynomial()
        == (2 * x**2 - 14 * x) / 3 + 8
    )
    field = GF(9, "i", modulus=[1, 0, 1], impl="pari_ffelt")
    points = np.array([(2, 2), (2, 3), (2, 5), (3, 0), (5, 8), (8, 2), (8, 8)])
    dual = AffineVarietyCode(field, points, [(0, 0), (1, 0), (0, 1)]).dual_code()
    assert dual.weight_distribution() == [1, 0, 0, 0, 24, 96, 296, 312]
    own = HermitianCode(GF(9, "i", modulus=[1, 0, 1]), 26)
    assert own.zeta_polynomial() == HermitianCode(GF(9), 26).zeta_polynomial()
    cube = grid([2] * 7)
    dual = AffineVarietyCode(GF(2), cube, [m for m in cube if sum(m) <= 4]).dual_code()
    assert (dual.dimension(), dual.minimum_distance(), dual.order_bound()) == (99, 8, 8)
    assert dual.decoder().decoding_radius() == 3


@pytest.mark.parametrize("field", FIELDS_UP_TO_9, ids=lambda field: field.order())
def test_covering_radius_against_brute_force(field, rng):
    length = {2: 9, 3: 6, 4: 5}.get(field.order(), 4)
    for dimension in range(length - 1):
        code = FastLinearCode(random_matrix(field, dimension, length))
        brute, words = BruteForce(code), np.array(grid([field.order()] * length))
        distances = (words[:, None] != brute.labels).sum(axis=2)
        assert code.covering_radius() == distances.min(axis=1).max()


def test_published_covering_radii():
    assert AbelianCode(GF(2), 23, [1]).extended_code().covering_radius() == 4
    assert AbelianCode(GF(2), 63, [1, 3, 5]).covering_radius() == 5
    with pytest.raises(ValueError, match=r"limit of 2\^24"):
        AbelianCode(GF(2), 71, [1]).covering_radius()


def test_each_form_of_a_matrix_and_of_a_symmetry():
    rows = np.array(
        [[1, 1, 0, 1, 0, 0, 0], [0, 1, 1, 0, 1, 0, 0], [0, 0, 1, 1, 0, 1, 0], [0, 0, 0, 1, 1, 0, 1]]
    )
    shift = [1, 2, 3, 4, 5, 6, 0]
    from_one = [image + 1 for image in shift]
    forms = [rows, rows.tolist(), rows * 1.0, csr_matrix(rows), galois.GF2(rows), matrix(rows)]
    shifts = [shift, np.array(shift), Permutation(from_one), SymmetricGroup(7)(from_one)]
    for form, symmetry in product(forms, shifts):
        code = FastLinearCode(form, [symmetry])
        assert code == AbelianCode(GF(2), 7, [1])
        assert code.encode([0, 1, 0, 0]) == vector(GF(2), rows[1].tolist())
    for arguments, message in [
        ((rows, [[1, 0, 2, 3, 4, 5, 6]]), "symmetry 0 is no automorphism"),
        ((rows, [shift, [0] * 7]), "symmetry 1 must permute"),
        ((2 * rows,), "integers must be bits"),
        ((matrix(QQ, rows),), "over a finite field"),
        (([1, 0],), "linear code or a matrix"),
    ]:
        with pytest.raises(ValueError, match=message):
            FastLinearCode(*arguments)


def test_a_data_matrix_block():
    field = GF(256, "a", modulus=[int(bit) for bit in reversed(f"{0x12D:b}")])
    code = AbelianCode(field, 255, range(1, 6), roots=1 / field.gen()).shortened(range(247))
    assert code.encode_many(np.array([[142, 164, 186]])).tolist() == [
        [142, 164, 186, 114, 25, 5, 88, 102]
    ]


def test_a_long_matrix_is_not_charged_for_its_elimination_again():
    code = FastLinearCode(np.random.default_rng(0).integers(0, 2, (200, 600)))
    lower, upper = code.distance_bounds(work=2**22)
    assert 2 <= lower <= upper < 200


def test_only_a_binary_extension_makes_the_distance_even():
    code = AbelianCode(GF(8), 7, [0, 1])
    assert code.minimum_distance() == 3
    # Each codeword sums to zero, so the new symbol is zero.
    assert core_of(code.extended_code()).searches.lower_bound() == 3


def test_without_a_matrix_a_punctured_dimension_is_proved_or_refused(monkeypatch):
    monkeypatch.setattr("sage_bms._support.limits.MAX_LABEL_ENTRIES", 0)
    hamming = AbelianCode(GF(2), 7, [1])
    assert hamming.punctured([0, 1]).dimension() == 4
    with pytest.raises(ValueError, match="past the limit"):
        hamming.punctured([0, 1, 3]).dimension()  # a codeword lies on these


@pytest.mark.parametrize("on_curve", [False, True])
def test_the_dual_of_any_checks_is_orthogonal(on_curve, rng):
    x, y = GF(4)["x,y"].gens()
    curve = y**2 + y - x**3 if on_curve else None
    points = CURVE.points() if on_curve else list(GF(4) ** 2)
    for count in list(range(1, len(points))) * 2:
        checks = rng.sample(grid([4, 2 if on_curve else 4]), count)
        code = AffineVarietyCode(GF(4), points, checks, curve=curve)
        rows = matrix([[a**i * b**j for a, b in points] for i, j in checks])
        assert code.dual_code().generator_matrix().row_space() == rows.row_space()
        assert code.generator_matrix().row_space() == rows.right_kernel()
