"""The multistage decoder and the concatenation bound, against the word that was sent."""

import pickle

import numpy as np
import pytest
from examples import census, census_row
from sage.all import GF, LinearCode, codes, vector
from sage.coding.decoder import DecodingError
from sage.misc import sage_unittest

from sage_bms import AbelianCode, ConstacyclicCode, MultistageDecoder, simulate
from sage_bms.labels._arithmetic import arithmetic_of
from sage_bms.zeros import _concatenation

A = [(1, 5), (1, 6), (3, 1), (3, 2), (3, 3), (3, 4), (3, 6)]
B = [(0, 1, 3), (0, 1, 6), (1, 1, 0), (1, 1, 1), (1, 2, 0), (1, 2, 2), (1, 2, 3), (1, 2, 5)]
B += [(1, 2, 6), (1, 3, 1), (1, 4, 0), (1, 4, 3), (1, 4, 4), (1, 4, 6), (1, 5, 2), (1, 5, 4)]
B += [(1, 6, 3), (3, 1, 0), (3, 1, 1), (3, 1, 3), (3, 1, 5), (3, 2, 0), (3, 2, 2), (3, 2, 3)]
B += [(3, 2, 5), (3, 3, 5), (3, 4, 3), (3, 5, 2), (3, 6, 1), (3, 6, 3)]
C_ROWS = {1: (7, 13, 14, 15, 19, 20, 24), 2: (5, 15, 19, 20, 24), 4: (8, 13, 19, 22, 24)}
C_ROWS[7] = (8, 15, 19, 20, 21, 24)


def code_a():
    return AbelianCode.from_nonzeros(GF(2), (7, 7), A)


def random_code(q, orders, constants, rng):
    whole = ConstacyclicCode(GF(q), orders, [GF(q).gen() ** e for e in constants], [])
    indices = whole.nonzeros()
    chosen = [indices[i] for i in rng.choice(len(indices), rng.integers(1, 5))]
    return ConstacyclicCode.from_nonzeros(GF(q), orders, whole.constants(), chosen)


def worst_supports(code, size, rng):
    """Return rows of positions: at random, packed into a subgrid, and along a light codeword."""
    n, orders = int(code.length()), getattr(code, "orders", lambda: (code.length(),))()
    light = np.array(code.lightest_known_word(work=2**22).support())
    rows = []
    for _ in range(8):
        rows.append(rng.permutation(n))
        ranks = np.meshgrid(
            *(rng.permutation(int(r)) / rng.uniform(1, 3) for r in orders), indexing="ij"
        )
        rows.append(np.argsort(np.max(ranks, axis=0).ravel()))
        rows.append(np.append(rng.permutation(light), np.setdiff1d(np.arange(n), light)))
    return np.array(rows)[:, :size]


def check_at_full_bound(code, rng, backend=None):
    decoder, field = code.decoder("Multistage", backend=backend), arithmetic_of(code.base_field())
    reach = int(decoder.designed_distance()) - 1
    light = code.to_labels(code.lightest_known_word(work=2**22))
    for erasures in {reach % 2, reach, reach - 2 * (reach // 4)}:
        places = worst_supports(code, (reach - erasures) // 2 + erasures, rng)
        places = places[:3] if backend else places
        rows = np.arange(len(places))[:, None]
        sent = code.encode_many(rng.integers(0, field.size, (len(places), code.dimension())))
        errors, mask = np.zeros_like(sent), np.zeros(sent.shape, dtype=bool)
        # Where possible, an error moves the word towards the neighbouring codeword.
        values = rng.integers(1, field.size, places.shape)
        errors[rows, places] = np.where(light[places], light[places], values)
        mask[rows, places[:, :erasures]] = True
        result = decoder.decode_many(field.add(sent, errors), mask)
        assert not result.failed.any(), code
        assert np.array_equal(result.codewords, sent), code


@pytest.mark.quick
def test_a_code_that_bms_leaves_short_is_decoded_to_half_its_distance():
    code = code_a()
    assert (code.apparent_distance(), code.concatenation_bound()) == (12, 12)
    assert [code.decoder(name).decoding_radius() for name in ("BMS", "Multistage")] == [3, 5]
    assert code.decoder("Multistage").decoding_radius(3) == 4
    check_at_full_bound(code, np.random.default_rng(0))


@pytest.mark.parametrize(
    ("q", "orders", "nonzeros", "distance"),
    [(2, (7, 7, 7), B, 60), (3, (13, 26), [(i, j) for i in C_ROWS for j in C_ROWS[i]], 84)],
)
def test_the_bound_settles_distances_far_above_the_apparent_one(q, orders, nonzeros, distance):
    code = AbelianCode.from_nonzeros(GF(q), orders, nonzeros)
    assert (code.apparent_distance(), code.concatenation_bound()) == (48, distance)
    assert code.distance_bounds() == (distance, distance)
    assert isinstance(code.best_decoder(), MultistageDecoder)
    check_at_full_bound(code, np.random.default_rng(1))


@pytest.mark.parametrize("backend", [None, "sage"])
@pytest.mark.parametrize(
    ("q", "orders", "constants"),
    [
        (2, (63,), (0,)),
        (2, (15, 7), (0, 0)),
        (2, (3, 3, 5), (0, 0, 0)),
        (3, (40,), (0,)),
        (4, (15, 5), (0, 0)),
        (4, (21,), (1,)),
        (4, (5, 7), (1, 2)),
        (5, (4, 6), (0, 0)),
        (9, (4, 10), (4, 2)),
    ],
)
def test_random_codes_are_decoded_at_the_full_bound(q, orders, constants, backend):
    rng = np.random.default_rng(q)
    for _ in range(1 if backend else 6):
        code = random_code(q, orders, constants, rng)
        assert code.concatenation_bound() >= code.apparent_distance()
        check_at_full_bound(code, rng, backend)


def test_a_cyclic_code_gains_from_a_split():
    code = AbelianCode.from_nonzeros(GF(2), 63, [1, 15])
    assert code.apparent_distance() == 18
    weights = LinearCode(code.generator_matrix()).weight_distribution()
    assert code.concatenation_bound() == np.flatnonzero(weights)[1] == 24
    check_at_full_bound(code, np.random.default_rng(2))


def test_derived_codes_are_decoded():
    code, rng = code_a(), np.random.default_rng(3)
    derived = code.shortened([0, 8]), code.punctured([3, 20]), code.extended_code()
    assert [c.decoder("Multistage").designed_distance() for c in derived] == [12, 10, 12]
    for other in (*derived, code.shortened([1]).punctured([5])):
        check_at_full_bound(other, rng)
    assert MultistageDecoder(codes.BCHCode(GF(2), 15, 5)).decoding_radius() == 2


def test_the_bound_lies_between_the_apparent_and_the_true_distance():
    rows = [census_row(row) for rows in census().values() for row in rows]
    assert len(rows) > 500
    for row in rows:
        assert row.apparent_distance <= row.code.concatenation_bound() <= row.minimum_distance, row


def test_a_plan_without_budget_still_reaches_the_apparent_distance(monkeypatch):
    monkeypatch.setattr(_concatenation, "_PLANNING_WORK", 0)
    rng = np.random.default_rng(4)
    for _ in range(10):
        code = random_code(2, (15, 7), (0, 0), rng)
        assert code.concatenation_bound() >= code.apparent_distance()
        check_at_full_bound(code, rng)


def test_beyond_the_radius_there_is_a_near_codeword_or_a_failure():
    code, rng = code_a(), np.random.default_rng(5)
    words = np.zeros((2000, 49), dtype=np.uint8)
    for word in words:
        word[rng.choice(49, rng.integers(6, 12), replace=False)] = 1
    decoder = code.decoder("Multistage")
    result, expected = decoder.decode_many(words, threads=2), code.best_decoder().decode_many(words)
    assert 0 < result.failed.sum() < len(words)
    assert np.array_equal(result.failed, expected.failed)
    assert np.array_equal(result.codewords, expected.codewords)
    with pytest.raises(DecodingError):
        decoder.decode_to_code(words[result.failed][0])


def test_the_decoder_is_saved_and_serves_chase_and_simulations():

    code = code_a()
    decoder = code.decoder("Multistage")
    sage_unittest.TestSuite(decoder).run(raise_on_failure=True)
    assert pickle.loads(pickle.dumps(decoder)) == decoder != code.decoder("Multistage", radius=4)
    ratios = np.full(49, 4.0)
    ratios[:7] = -0.1
    assert code.decoder("Chase", decoder=decoder).decode_to_code(ratios) == 0
    ours, searching = (simulate(d, [0.1], 500, seed=1)[0] for d in (decoder, code.best_decoder()))
    assert 0 < ours.lost == searching.lost


@pytest.mark.parametrize(
    "code",
    [
        AbelianCode(GF(4), (3, 5), [(1, 1)]),
        ConstacyclicCode(GF(3), 10, -1, [1]),
        AbelianCode(GF(2), 37, [1]),
    ],
)
def test_the_transform_evaluates_the_polynomial_at_the_roots(code):
    field = code.base_field()
    word = code.to_vector(np.random.default_rng(6).integers(0, field.order(), code.length()))
    values = code.fourier_transform(word)
    assert sorted(values) == sorted(code.defining_set() + code.nonzeros())
    f = code.to_polynomial(word).lift().change_ring(code.embedding())
    assert values == {j: f(*map(pow, code.roots(), j)) for j in values}
    assert code.inverse_fourier_transform(values) == vector(word)
    assert code.inverse_fourier_transform({j: values[j] for j in code.nonzeros()}) in code
    with pytest.raises(ValueError, match="no word over"):
        code.inverse_fourier_transform({code.defining_set()[0]: 1})
