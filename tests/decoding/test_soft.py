"""The soft decoders, against their plain definitions and against maximum likelihood."""

import pickle
from itertools import combinations, product

import numpy as np
import pytest
from examples import BruteForce, interrupt, outcome
from sage.all import GF, QQ, RDF, RR, ZZ, codes, latex, matrix, oo, random_matrix, vector
from sage.all import TestSuite as SageTestSuite
from sage.coding.decoder import DecodingError

from sage_bms import AbelianCode, ChaseDecoder, FastLinearCode, OrderedStatisticsDecoder

GOLAY = AbelianCode(GF(2), 23, [1])


def noisy(code, count, seed, sigma=0.9):
    random = np.random.default_rng(seed)
    sent = code.encode_many(random.integers(0, 2, (count, code.dimension())))
    return 1 - 2.0 * sent + random.normal(0, sigma, sent.shape)


def cost(word, ratios):
    return sum(
        abs(ratio) for bit, ratio in zip(word, ratios, strict=True) if int(bit) != (ratio < 0)
    )


def by_definition(code, ratios, order):
    falling = sorted(range(len(ratios)), key=lambda position: -abs(ratios[position]))
    generator = code.generator_matrix()
    positions = [falling[i] for i in generator.matrix_from_columns(falling).pivots()]
    systematic = generator.matrix_from_columns(positions).inverse() * generator
    first = vector(GF(2), [int(ratios[p] < 0) for p in positions]) * systematic
    patterns = (rows for flips in range(order + 1) for rows in combinations(systematic, flips))
    return min((sum(rows, first) for rows in patterns), key=lambda word: cost(word, ratios))


@pytest.mark.parametrize(("k", "n"), [(1, 5), (6, 6), (9, 20), (18, 24), (7, 140)])
def test_ordered_statistics_against_its_definition(k, n, either_build):
    code = FastLinearCode(random_matrix(GF(2), k, n, algorithm="echelonizable", rank=k))
    words = noisy(code, 8, n, sigma=0.5 + n / k / 8)
    for order in range(3):
        result = OrderedStatisticsDecoder(code, order).decode_many(words)
        assert list(map(code.to_vector, result.codewords)) == [
            by_definition(code, w, order) for w in words
        ]
        assert (
            result.error_counts.tolist() == (result.codewords != (words < 0)).sum(axis=1).tolist()
        )


def test_full_order_is_maximum_likelihood():
    code = AbelianCode(GF(2), 21, [1, 3, 7])
    labels, words = BruteForce(code).labels, noisy(code, 500, 0, sigma=1.3)
    found = code.decoder("OSD", order=99).decode_many(words, threads=2).codewords
    assert np.array_equal(found, labels[(words @ (1 - 2 * labels).T).argmax(axis=1)])


def chase_by_definition(decoder, ratios, positions):
    weakest, found = np.argsort(abs(ratios))[:positions], []
    for flips in product([0, 1], repeat=positions):
        word = (ratios < 0).astype(int)
        word[weakest] ^= np.array(flips, dtype=int)
        found += filter(lambda c: c is not None, [outcome(decoder, word)])
    return min(found, key=lambda word: cost(word, ratios), default=None)


@pytest.mark.parametrize(
    "hard",
    [
        lambda: GOLAY.decoder("BMS"),
        lambda: GOLAY.decoder("BMS", radius=3),
        lambda: GOLAY.decoder("Permutation", radius=4),
        lambda: AbelianCode(GF(2), 31, [1, 3]).extended_code().decoder("BMS"),
    ],
    ids=["BMS", "trials", "past half the distance", "extended"],
)
def test_chase_against_its_definition(hard):
    hard, results = hard(), []
    code = hard.code()
    for positions in (0, 1, 4):
        decoder = ChaseDecoder(code, positions, hard)
        for ratios in noisy(code, 40, positions, sigma=0.75):
            results.append(outcome(decoder, ratios))
            assert results[-1] == chase_by_definition(hard, ratios, positions)
    # Every word lies within 3 of the Golay code, so only a smaller radius can fail.
    assert any(result is None for result in results) == (hard.decoding_radius() < 3)


@pytest.mark.parametrize("options", [("OSD", 2), ("Chase", 4)], ids=str)
def test_ties_erasures_and_certain_bits_fall_alike_without_the_kernel(options, request):
    values = [0, 0.1, -0.1, 0.2, -0.3, 1, -1, 1, np.inf, -np.inf, 1e308]
    words = np.random.default_rng(0).choice(values, (60, 15), p=[0.12] * 8 + [0.01, 0.01, 0.02])

    def decoded():
        decoder = AbelianCode(GF(2), 15, [1, 3]).decoder(*options)
        return decoder.backend(), decoder.decode_many(words)

    backend, result = decoded()
    request.getfixturevalue("without_kernel")
    assert (backend, decoded()) == ("kernel", ("sage", result))


def test_certain_bits_and_erasures():
    sent = GOLAY.random_element()
    ratios = [0] * 6 + [-oo if bit else oo for bit in sent[6:]]
    assert GOLAY.decode_to_code(ratios, "OSD") == sent
    assert GOLAY.decode_to_message(ratios, "Chase", positions=6) == GOLAY.unencode(sent)
    with pytest.raises(DecodingError):
        AbelianCode(GF(2), 7, [0, 1]).decode_to_code(
            [-1.0, -1, 1, 1, 1, 1, 1], "Chase", positions=0
        )


def test_every_form_of_the_ratios():
    decoder, ratios = (
        OrderedStatisticsDecoder(codes.HammingCode(GF(2), 3)),
        [-4, -3, -5, 1, -2, 1, -6],
    )
    forms = [tuple(ratios), np.array(ratios, ">f4"), np.array(ratios, np.int8), iter(ratios)]
    for form in forms + [vector(ring, ratios) for ring in (ZZ, QQ, RR, RDF)]:
        assert decoder.decode_to_code(form).list() == [1] * 7
    for form in (matrix(RDF, [ratios] * 2), np.asfortranarray([ratios] * 2), [ratios] * 2):
        assert decoder.decode_many(form).codewords.all()
    assert decoder.decode_many([]).codewords.shape == (0, 7)
    bits = decoder.code().generator_matrix().numpy(float)[0]
    with pytest.raises(ValueError, match=r"as bits do.*1.0 - 2.0 \* bits.*2 \* ratios"):
        decoder.decode_to_code(bits)
    assert decoder.decode_to_code(1.0 - 2.0 * bits) == decoder.code().generator_matrix()[0]
    assert decoder.decode_to_code(2 * bits).is_zero()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GOLAY.decode_to_code(GOLAY.zero(), "OSD"), "log-likelihood"),
        (lambda: GOLAY.decode_to_code([0, 1] * 11 + [0], "OSD"), "as bits do"),
        (lambda: GOLAY.decoder("Chase").decode_many(np.ones((2, 23), bool)), "as bits do"),
        (lambda: GOLAY.decode_to_code([float("nan")] + [1.5] * 22, "OSD"), "NaN"),
        (lambda: GOLAY.decode_to_code(["1.5"] * 23, "OSD"), "real number"),
        (lambda: GOLAY.decode_to_code(np.full(23, 1j), "OSD"), "real number"),
        (lambda: GOLAY.decode_to_code([1.5] * 22, "OSD"), "23 ratios"),
        (lambda: OrderedStatisticsDecoder(codes.GolayCode(GF(3))), "binary code"),
        (lambda: AbelianCode(GF(3), 11, [1]).decoder("Chase"), "needs a binary code"),
        (
            lambda: AbelianCode(GF(2), 255, [1]).decoder("OSD", order=9),
            "largest order in reach is 5",
        ),
        (lambda: AbelianCode(GF(2), 255, [1]).decoder("Chase", positions=40), "positions 40"),
        (lambda: GOLAY.decoder("Chase", decoder=GOLAY.dual_code().decoder()), "hard decoder"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("name", ["OSD", "Chase"])
def test_as_objects_of_sage(name):
    decoder = GOLAY.decoder(name)
    twin = pickle.loads(pickle.dumps(decoder))
    assert (twin, hash(twin)) == (decoder, hash(decoder))
    assert decoder != GOLAY.decoder(name, 1)
    assert "soft-decision" in decoder.decoder_type()
    assert "decoder" in latex(decoder)
    SageTestSuite(decoder).run(raise_on_failure=True)


@pytest.mark.parametrize("options", [("OSD", 5), ("Chase", 24)], ids=str)
def test_ctrl_c(options):
    code = AbelianCode(GF(2), 255, range(1, 31))
    decoder = code.decoder(*options)
    assert decoder.backend() == "kernel"
    assert interrupt(lambda: decoder.decode_many(noisy(code, 1000, 0, sigma=3))) == ""


def test_a_long_word_is_sorted_in_good_time():
    """With an insertion sort this word takes minutes."""
    ratios = np.random.default_rng(0).uniform(1, 9, 2**20 - 1)
    ratios[[5, 99999, 777777]] = -0.5
    decoder = AbelianCode(GF(2), 2**20 - 1, [1]).decoder("OSD", 0)
    assert not decoder.decode_many(ratios[None]).codewords.any()


def test_heapsort_breaks_ties_as_numpy_does(request):
    code, ratios = (
        AbelianCode(GF(2), 511, [1, 3, 5]),
        np.random.default_rng(1).integers(-1, 6, (9, 511)),
    )
    with_kernel = OrderedStatisticsDecoder(code, 1).decode_many(ratios)
    request.getfixturevalue("without_kernel")
    assert OrderedStatisticsDecoder(code, 1).decode_many(ratios) == with_kernel
