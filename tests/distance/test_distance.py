"""The minimum distance, against brute force and published values."""

import pickle
import pickletools
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster
from examples import SMALL_SHAPES, BruteForce, distance_by, grid, interrupt, random_code, search_by
from sage.all import GF

from sage_bms import AbelianCode, AffineVarietyCode, FastLinearCode, HyperbolicCode
from sage_bms.codes._sage_codes import core_of
from sage_bms.distance import _enumeration, _messages
from sage_bms.distance._divisibility import congruence_of
from sage_bms.distance.methods import BrouwerZimmermann, DualWeights


def small_codes(rng, field, orders, count):
    while count:
        code = random_code(rng, field, orders, rng.uniform(0.03, 0.8))
        if 1 < code.cardinality() < 2500:
            count -= 1
            yield code


@pytest.mark.parametrize(("field", "orders"), SMALL_SHAPES, ids=str)
def test_enumeration_against_brute_force(field, orders, either_build, rng):
    for code in small_codes(rng, field, orders, 5):
        brute = BruteForce(code)
        lower, upper = code.distance_bounds(work=0)
        assert lower <= brute.minimum_distance() <= upper
        word = distance_by([BrouwerZimmermann], code)
        assert word in brute
        assert word.hamming_weight() == brute.minimum_distance() == code.minimum_distance()
        by_dual = search_by([DualWeights], code)
        if code.dual_code().cardinality() < 10**4:
            by_dual.prove()
            assert by_dual.bounds[:2] == (word.hamming_weight(),) * 2
        congruence = congruence_of(core_of(code).form)
        assert all(congruence.round_up(w) == w for w in code.support())


@pytest.mark.parametrize(("field", "orders"), SMALL_SHAPES, ids=str)
def test_enumeration_by_zeros_against_brute_force(field, orders, rng, monkeypatch):
    monkeypatch.setattr(_messages, "work_by_zeros", lambda *_: 0)
    for code in small_codes(rng, field, orders, 4):
        word = distance_by([BrouwerZimmermann], code)
        assert word.hamming_weight() == BruteForce(code).minimum_distance()


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_codes_without_shifts(q, rng):
    for _ in range(6):
        points = rng.sample(list(GF(q) ** 4), 12)
        code = AffineVarietyCode(GF(q), points, rng.sample(grid([q] * 4), 9))
        if 1 < code.cardinality() < 2500:
            assert code.minimum_distance() == BruteForce(code).minimum_distance()


def test_a_lightest_word_may_lie_inside_the_information_set():
    # Each row weighs 3, and only the sum of the two equal ones weighs 2.
    redundancy = np.array([[1, 1, 0], [0, 1, 1], [0, 1, 1]], dtype=np.uint8)
    code = FastLinearCode(np.hstack([np.eye(3, dtype=np.uint8), redundancy]))
    assert distance_by([BrouwerZimmermann], code).list() == [0, 1, 1, 0, 0, 0]


@pytest.mark.parametrize("field", [GF(65537), GF(2**61 - 1), GF(2**24)], ids=str)
def test_large_fields(field):
    # The words that repeat one of an MDS code have twice, or three times, its distance.
    rows, columns = {65537: (2, 8), 2**61 - 1: (2, 6), 2**24: (3, 5)}[field.order()]
    code = AbelianCode.from_nonzeros(field, (rows, columns), [(0, 0), (0, 1), (0, 2)])
    assert code.minimum_weight_word().hamming_weight() == rows * (columns - 2)
    assert code.minimum_weight_word() in code
    assert code.dual_code().minimum_distance() == 2


@pytest.mark.parametrize(
    ("q", "length", "distance"),
    [
        (2, 17, 5),
        (2, 23, 7),
        (2, 47, 11),
        (2, 71, 11),
        (2, 97, 15),
        (3, 11, 5),
        (3, 47, 14),
        (4, 29, 11),
    ],
)
def test_quadratic_residue_codes(q, length, distance):
    code = AbelianCode(GF(q), length, [i * i for i in range(1, length)])
    assert code.distance_bounds() == (distance, distance)
    assert code.minimum_weight_word() in code


def test_a_small_dual_is_enumerated_instead():
    code = AbelianCode(GF(2), 1023, [1, 33])
    columns = [sum(int(x) << i for i, x in enumerate(c)) for c in code.parity_check_matrix().T]
    # No column is zero or repeated, and three of them sum to zero.
    assert len(set(columns) - {0}) == 1023
    assert {columns[0] ^ column for column in columns} & set(columns)
    assert code.minimum_distance() == code.lightest_known_word(work=0).hamming_weight() == 3
    assert code.minimum_weight_word().hamming_weight() == 3


@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_bound_on_a_variety_assumes_no_shifts(q, rng):
    for _ in range(40):
        points = rng.sample(list(GF(q) ** 4), rng.randint(8, 14))
        code = AffineVarietyCode(GF(q), points, rng.sample(grid([q] * 4), rng.randint(5, 10)))
        if 1 < code.cardinality() < 1100:
            assert (
                distance_by([BrouwerZimmermann], code).hamming_weight()
                == BruteForce(code).minimum_distance()
            )


def test_a_shortened_code_inherits_no_more_than_is_proved():
    code = AbelianCode(GF(2), 127, [1, 3, 5, 7])
    assert code.minimum_distance() == 9
    assert code.shortened([0]).distance_bounds(work=0)[0] == 9
    assert code.shortened([0]).minimum_distance() == 9


def test_bounds_of_a_code_too_long_for_a_matrix():
    assert HyperbolicCode(GF(2), (255, 255), 33, (1, 1)).distance_bounds()[0] >= 33


def test_ctrl_c_says_what_is_proved():
    code = AbelianCode(GF(2), 167, [1])
    code.distance_bounds(work=2**27)
    for threads in (1, 2):
        message = interrupt(lambda t=threads: code.minimum_distance(threads=t))
        lower, upper = code.distance_bounds(work=0)
        assert f"{lower} <= d <= {upper}" in message
        assert 1 < lower < 23 <= upper


@pytest.fixture
def many_tasks(monkeypatch):
    """
    Return a maker of fresh codes whose enumeration is cut into many tasks, and its lightest word.
    """
    monkeypatch.setattr(_enumeration, "_WORK_PER_TASK", 2**14)
    monkeypatch.setattr(_enumeration, "_WORK_PER_SENT_TASK", 2**14)

    def code():
        return AbelianCode(GF(2), 71, [1])

    word = code().minimum_weight_word()
    assert word.hamming_weight() == 11
    return code, word


def test_threads_and_processes(many_tasks):
    code, word = many_tasks
    weights = AbelianCode(GF(2), 47, [1]).weight_distribution(threads=2)
    assert weights[11:13] == [4324, 12972]
    assert code().minimum_weight_word(threads=3) == word
    with ProcessPoolExecutor(2) as pool:
        assert code().minimum_weight_word(executor=pool) == word


def test_dask_cluster(many_tasks, monkeypatch):
    code, sent = many_tasks[0](), []
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with (
        LocalCluster(n_workers=2, threads_per_worker=2, **options) as cluster,
        Client(cluster) as client,
    ):
        executor = client.get_executor()
        submit = executor.submit
        monkeypatch.setattr(
            executor, "submit", lambda f, task: sent.append(task) or submit(f, task)
        )
        assert code.minimum_distance(executor=executor) == 11
    assert len(sent) > 4
    names = [
        value
        for _, value, _ in pickletools.genops(pickle.dumps(sent[-1]))
        if isinstance(value, str)
    ]
    assert not [name for name in names if name.startswith("sage.")]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda code: code.minimum_distance("best"), "algorithm must be"),
        (lambda code: code.minimum_distance(threads=0), "threads must be at least 1"),
        (lambda code: code.minimum_distance(executor=2), "executor must be"),
        (lambda code: code.distance_bounds(-1), "work must be at least 0"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call(AbelianCode(GF(2), 7, [1]))
