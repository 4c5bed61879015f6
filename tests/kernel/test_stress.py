"""
Every entry of the kernel, on seeded random codes and words far beyond the radius.

The portable and the vector code must agree word for word. ``make sanitize`` runs this file
under ASan and UBSan. The lengths lie around the widths of a vector and of a packed word.
"""

import numpy as np
import pytest
from examples import grid, random_code
from sage.all import GF, PolynomialRing, random_matrix
from scipy.sparse import csr_matrix

from sage_bms import (
    AffineVarietyCode,
    CurveCode,
    FastLinearCode,
    HermitianCode,
    HyperbolicCode,
    kernel,
)
from sage_bms.distance.methods._cluster_tree import Task, run_task
from sage_bms.distance.methods._evolution import evolve
from sage_bms.labels._arithmetic import arithmetic_of
from sage_bms.labels._systematic import SystematicForm

SHAPES = [
    *[(2, (n,)) for n in (1, 3, 31, 33, 63, 65, 127, 129, 255, 257)],
    *[(2, orders) for orders in [(3, 11), (5, 13), (15, 15), (3, 3, 7), (3,) * 5]],
    (3, (8, 4)),
    (3, (2,) * 7),
    (4, (3, 11)),
    (7, (6, 6)),
    (9, (8, 8)),
    (16, (15, 15)),
    (32, (31,)),
    (256, (3, 85)),
    (257, (16, 8)),
    (1024, (33,)),
]


def on_both(action):
    """Return the result of ``action``, which must be the same with each kind of vector code."""
    compiled = kernel.compiled()
    try:
        assert compiled.use_vector_code(0) == 0
        portable = action()
        for bits in (64, 128, 256, 512):
            if compiled.use_vector_code(bits) == bits:
                result = action()
                assert (
                    np.array_equal(result, portable)
                    if hasattr(result, "shape")
                    else result == portable
                )
    finally:
        compiled.use_vector_code()
    return portable


def drive(code, rng, names):
    random = np.random.default_rng(rng.randrange(2**32))
    n, k, q = int(code.length()), int(code.dimension()), int(code.base_field().order())
    messages = random.integers(0, q, (96, k))
    sent = on_both(lambda: code.encode_many(messages))
    assert (on_both(lambda: code.unencode_many(sent)) == messages).all()
    plain = code.decoder(backend="kernel")
    t = int(plain.decoding_radius())
    weights = np.minimum([*random.integers(0, t + 3, 64), *random.integers(0, n + 1, 32)], n)
    is_hit = random.random(sent.shape).argsort(axis=1) < weights[:, None]
    words = np.where(is_hit, (sent + random.integers(1, q, sent.shape)) % q, sent)
    decoders = [plain]
    for name in names:
        try:
            decoder = code.decoder(name, radius=min(t + 1, n), backend="kernel")
        except ValueError as refusal:
            decoder = None if "past the limit" in str(refusal) else pytest.fail(str(refusal))
        decoders += [decoder] if decoder and decoder.trials() < 3000 else []
    for decoder in decoders:
        result = on_both(lambda d=decoder: d.decode_many(words))
        assert (result.codewords[weights <= t] == sent[weights <= t]).all()
        assert (result.error_counts == (result.codewords != words).sum(axis=1)).all()
        assert result.error_counts.max() <= decoder.decoding_radius()
        code.unencode_many(result.codewords[~result.failed])
        for word, codeword, weight in list(zip(words, sent, weights, strict=True))[:4]:
            near = on_both(lambda d=decoder, w=word: d.decode_to_list(w))
            assert (code.to_vector(codeword) in near) == (weight <= decoder.decoding_radius())

    erased = random.random(sent.shape) < random.random((len(sent), 1)) * (2 * t + 2) / n
    erasures = code.decoder("BMSErrorErasure", backend="kernel")
    result = on_both(lambda: erasures.decode_many(words, erased))
    is_within = 2 * (is_hit & ~erased).sum(axis=1) + erased.sum(axis=1) < plain.designed_distance()
    assert (result.codewords[is_within] == sent[is_within]).all()
    code.unencode_many(result.codewords[~result.failed])
    if k:
        lower, upper = code.distance_bounds(work=2**24)
        assert plain.designed_distance() <= upper
        assert lower <= np.count_nonzero(sent[sent.any(axis=1)], axis=1).min()
    if k and q ** min(k, n - k) < 2**16:
        assert sum(code.weight_distribution()) == q**k
        assert lower <= code.support()[1] <= upper


@pytest.mark.parametrize(("q", "orders"), SHAPES, ids=str)
def test_abelian_codes(q, orders, rng):
    length = len(grid(orders))
    drive(random_code(rng, GF(q), orders, 0.1 if q < 5 else 0.6), rng, ["BMS", "Permutation"])
    drive(
        HyperbolicCode(GF(q), orders, min(rng.randint(3, 16), length)), rng, ["BMS", "Permutation"]
    )


@pytest.mark.parametrize(
    ("q", "variables"), [(2, 6), (2, 8), (3, 4), (4, 3), (9, 2), (257, 2), (512, 1)]
)
@pytest.mark.parametrize("length", [31, 32, 33, 64])
def test_scattered_points(q, variables, length, rng):
    numbers = np.array(rng.sample(range(q**variables), length))
    points = numbers[:, None] // q ** np.arange(variables) % q
    checks = [m for m in grid([min(q, 9)] * variables) if np.prod(np.add(m, 1)) < 9]
    weights = [rng.randint(1, 3) for _ in range(variables)]
    drive(AffineVarietyCode(GF(q), points, checks, weights), rng, ["BMS"])


@pytest.mark.parametrize(("q", "m"), [(4, 3), (9, 16), (16, 37), (16, 5), (64, 480)])
def test_hermitian_codes(q, m, rng):
    drive(HermitianCode(GF(q), m), rng, ["BMS"])


@pytest.mark.parametrize("q", [29, 32, 61])
def test_elliptic_curves(q, rng):
    x, y = PolynomialRing(GF(q), "x,y").gens()
    drive(CurveCode(y**2 + x * y + x**3 + 1, 10), rng, ["BMS"])


@pytest.mark.parametrize("q", [256, 1024, 9])
def test_matrices_too_large_for_tables_of_digits(q, rng):
    points = np.array(rng.sample(grid([q, q]), 70) if q == 9 else grid([q, 2048 // q]))
    checks = grid([8, 4]) if q == 9 else grid([q // 2, 2048 // q])[:600]
    code = AffineVarietyCode(GF(q), points, checks)
    messages = np.random.default_rng(0).integers(0, q, (3, code.dimension()))
    codewords = on_both(lambda: code.encode_many(messages))
    assert (on_both(lambda: code.unencode_many(codewords)) == messages).all()
    assert (code.to_vector(codewords[0]) * code.to_vector(np.ones(len(points), dtype=int))) == 0


@pytest.mark.parametrize(("q", "dimension"), [(2, 14), (3, 8), (4, 6), (7, 5), (257, 2)])
@pytest.mark.parametrize("checks", [1, 63, 64, 65, 129, 200])
def test_listing_of_random_codes(q, dimension, checks):
    rows = random_matrix(GF(q), dimension, dimension + checks)

    def answers():
        code = FastLinearCode(rows)
        words = [code.minimum_weight_word(outside=subcode) for subcode in (None, rows[:1])]
        return words, code.weight_distribution(), len(code.minimum_weight_words())

    words, weights, count = on_both(answers)
    all_words = FastLinearCode(rows).encode_many(np.array(grid([q] * rows.rank())))
    assert (
        np.bincount(np.count_nonzero(all_words, axis=1), minlength=len(weights)).tolist() == weights
    )
    assert words[0].hamming_weight() == np.flatnonzero(weights)[1]
    assert count == weights[words[0].hamming_weight()]


@pytest.mark.parametrize("count", [1, 63, 64, 65, 128, 200])
def test_clusters_of_random_checks(count, request):
    random, tasks = np.random.default_rng(count), []
    for length, limit in [(1, 1), (5, 5), (count + 9, 5), (2 * count, min(2 * count, 4))]:
        checks, stabilizers = (
            csr_matrix(random.random((rows, length)) < 3 / (count + 3)) for rows in (count, 5)
        )
        positions = np.arange(length)
        images = np.array([random.permutation(length) for _ in range(3)])
        for syndrome_bytes in (0, 1, 9):
            syndromes = (random.random((length, syndrome_bytes)) < 0.1).astype(np.uint8)
            task = Task(checks, stabilizers, syndromes, positions, positions, images, limit)
            tasks += [task, task._replace(depth=2, number=1, tasks=3), task._replace(max_nodes=9)]
            tasks.append(task._replace(collects=True, max_nodes=200))
    results = list(map(run_task, tasks))
    for wrong in [{"limit": 0}, {"roots": [-1]}, {"automorphisms": 0 * images}, {"number": 1}]:
        with pytest.raises(ValueError, match=next(iter(wrong))):
            run_task(task._replace(**wrong))
    request.getfixturevalue("without_kernel")
    for task, (nodes, support) in zip(tasks, results, strict=True):
        expected_nodes, expected_support = run_task(task)
        assert (nodes.tolist(), support.tolist()) == (
            expected_nodes.tolist(),
            expected_support.tolist(),
        )


@pytest.mark.parametrize("shape", [(1, 0), (1, 1), (3, 64), (17, 65), (33, 130), (70, 9)], ids=str)
def test_evolution_on_random_codes(shape, request):
    random, (rows, checks), cases = np.random.default_rng(shape), shape, []
    for density, syndrome_bits in [(0.5, 0), (0.1, 1), (0.3, 70)]:
        information = np.sort(random.permutation(rows + checks)[:rows])
        redundancy = (random.random(shape) < density).astype(np.uint8)
        form = SystematicForm(arithmetic_of(GF(2)), information, redundancy)
        syndromes = np.zeros((rows + checks, syndrome_bits), dtype=np.uint8)
        syndromes[information[0]] = 1
        for start in (0 * form.generator()[0], form.generator()[0]):
            cases.append((form, syndromes, start, 7, 70, 90, None))
    results = [evolve(*case) for case in cases]
    request.getfixturevalue("without_kernel")
    for case, (rounds, word) in zip(cases, results, strict=True):
        expected_rounds, expected_word = evolve(*case)
        assert (rounds, word.tolist()) == (expected_rounds, expected_word.tolist())
        assert case[0].contains(word[None])[0]
