"""A proof that pauses must cover exactly the tasks that were left."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from unittest.mock import Mock

import numpy as np
import pytest
from sage.all import GF

from sage_bms import AbelianCode, BicycleCode, FastLinearCode, StabilizerCode
from sage_bms.distance import _enumeration, _search
from sage_bms.distance.methods import (
    ClusterSearch,
    EvolvingSets,
    FixedWords,
    _cluster_tree,
    _clusters,
)

x, y = GF(2)["x,y"].gens()


@pytest.fixture(autouse=True)
def small_tasks(monkeypatch):
    monkeypatch.setattr(_enumeration, "_WORK_PER_TASK", 2**15)
    monkeypatch.setattr(_clusters, "_WORK_PER_TASK", 2**17)


@pytest.fixture
def proof_only(monkeypatch):
    for method in (EvolvingSets, FixedWords):
        monkeypatch.setattr(method, "next_step", lambda *_: None)


def gross():
    return BicycleCode(GF(2), (12, 6), x**3 + y + y**2, y**3 + x + x**2)


def planted(seed):
    """Return a random [120, 40] code with a word of weight 13, far below all its others."""
    random = np.random.default_rng(seed)
    rows = random.integers(0, 2, (40, 120))
    rows[0] = random.permutation(120) < 13
    return FastLinearCode(rows)


def in_instalments(code, **options):
    """Make the smallest instalments, each in a reloaded copy. Return the last copy."""
    for number in range(2000):
        lower, upper = code.distance_bounds(seconds=0, threads=1 + number % 2, **options)
        if lower == upper:
            return code
        code = pickle.loads(pickle.dumps(code))
    raise AssertionError("the instalments make no progress")


def recorded_tasks(monkeypatch):
    """Return a list that receives a key for each task whose result is read."""
    keys, original = [], _search.Workers.map

    def key_of(task):
        if isinstance(task, _cluster_tree.Task):
            return task.limit, task.number, task.tasks
        return task.weight, task.redundancy.tobytes(), task.heads.tobytes()

    def recording_map(workers, run, tasks):
        for key, result in original(
            workers, lambda task, cancel=None: (key_of(task), run(task)), tasks
        ):
            keys.append(key)
            yield result

    monkeypatch.setattr(_search.Workers, "map", recording_map)
    return keys


@pytest.mark.parametrize(("build", "distance"), [(lambda: planted(0), 13), (gross, 12)])
def test_instalments_run_the_same_tasks_as_one_run(build, distance, proof_only, monkeypatch):
    keys = recorded_tasks(monkeypatch)
    assert build().minimum_distance() == distance
    expected = list(keys)
    keys.clear()
    assert in_instalments(build()).distance_bounds(work=0) == (distance, distance)
    assert len(expected) > 10
    assert keys == expected


@pytest.mark.parametrize("seed", range(1, 5))
def test_a_planted_word_is_never_skipped(seed, proof_only):
    assert in_instalments(planted(seed)).minimum_weight_word().hamming_weight() == 13


@pytest.mark.parametrize(("build", "distance"), [(lambda: planted(0), 13), (gross, 12)])
def test_a_lost_worker_loses_only_its_task(build, distance, proof_only):
    class Flaky(ThreadPoolExecutor):
        calls = 0

        def submit(self, run, task):
            Flaky.calls += 1
            is_lost = Flaky.calls % 7 == 0
            return super().submit(Mock(side_effect=ConnectionError) if is_lost else run, task)

    code = build()
    code.distance_bounds(seconds=0)
    with Flaky(2) as pool:
        for _ in range(500):
            with suppress(ConnectionError):
                assert code.minimum_distance(executor=pool) == distance
                return
    raise AssertionError("the search makes no progress")


def test_a_split_problem_resumes(proof_only):
    code = StabilizerCode(gross().stabilizers())
    code.distance_bounds(work=2**25)
    assert in_instalments(code).distance_bounds(work=0) == (12, 12)


def test_progress_of_another_plan_is_dropped(proof_only, monkeypatch):
    code = gross()
    while (method := method_of(code, ClusterSearch))._unfinished is None:
        code.distance_bounds(seconds=0)
    saved, keys = pickle.dumps(code), recorded_tasks(monkeypatch)
    pickle.loads(saved).distance_bounds(seconds=0)
    assert keys[-1][1] == method._unfinished.tasks > 0
    monkeypatch.setattr(_clusters, "_WORK_PER_TASK", 2**18)
    pickle.loads(saved).distance_bounds(seconds=0)
    assert keys[-1][1] == 0
    monkeypatch.setattr(_search, "PLAN_VERSION", 0)
    assert method_of(pickle.loads(saved), ClusterSearch)._unfinished is None


def method_of(code, kind):
    search = code._search("X" if isinstance(code, BicycleCode) else None)
    return next(method for method in search._methods if type(method) is kind)


def test_the_search_for_light_words_continues_with_new_seeds():
    code = AbelianCode(GF(2), 233, [1, 3, 5, 7])
    code.lightest_known_word(2**26)
    seeds = method_of(code, EvolvingSets)._done[0]
    twin = pickle.loads(pickle.dumps(code))
    assert method_of(twin, EvolvingSets)._done[0] == seeds > 0
    assert twin.lightest_known_word(seconds=0.05).hamming_weight() <= code.distance_bounds(0)[1]


@pytest.mark.parametrize("seconds", [-1, float("nan"), "1", True])
def test_bad_seconds_are_refused(seconds):
    with pytest.raises(ValueError, match="seconds must be"):
        gross().distance_bounds(seconds=seconds)


def test_an_explicit_work_limits_a_call_with_seconds(monkeypatch):
    monkeypatch.setattr("sage_bms.distance._distance.DEFAULT_WORK", work := 10**6)
    lower, upper = AbelianCode(GF(2), 71, [1]).distance_bounds(work, seconds=600)
    assert lower < upper
    assert AbelianCode(GF(2), 71, [1]).distance_bounds(seconds=600) == (11, 11)


def test_the_options_of_a_distance_are_given_by_name():
    code, even = AbelianCode(GF(2), 7, [1]), AbelianCode(GF(2), 7, [0, 1])
    with pytest.raises(ValueError, match="as in outside="):
        code.minimum_weight_words(even)
    assert code.minimum_weight_words(outside=even).shape == (7, 7)
