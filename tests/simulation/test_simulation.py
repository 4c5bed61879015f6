"""Simulations, against exact probabilities, and on real executors."""

import gc
import io
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from distributed import Client, LocalCluster
from examples import HYPERBOLA, named_code
from sage.all import GF, QQ, binomial, set_random_seed

from sage_bms import AbelianCode, ErrorCounts, simulate
from sage_bms._support.parallel import bounded_map

RATES = [0.01, 0.05]


@pytest.mark.parametrize("name", ["paper", "C", "D"])
def test_word_error_rate_is_the_binomial_tail(name):
    decoder = named_code(name).decoder()
    n, t = decoder.code().length(), decoder.decoding_radius()
    result = simulate(decoder, RATES, 20000, seed=1)
    for counts, p in zip(result, RATES, strict=True):
        tail = float(1 - sum(binomial(n, w) * p**w * (1 - p) ** (n - w) for w in range(t + 1)))
        low, high = counts.confidence_interval(level=0.9999)
        assert counts.words == 20000
        assert low < tail < high
        assert result.exact_word_error_rate(p) == pytest.approx(tail)


def test_miscorrections_are_counted_apart():
    # At the rate (q - 1) / q all words are equally likely, so the counts follow the volumes.
    code = AbelianCode(GF(5), 4, [0, 1])
    (counts,) = simulate(code.decoder(), [QQ((4, 5))], 20000, seed=2)
    for outcome, words in [("decoded", 17), ("miscorrected", 24 * 17), ("failed", 625 - 25 * 17)]:
        low, high = counts.confidence_interval(outcome, 0.9999)
        assert low < words / 625 < high


def test_interval_with_no_loss():
    assert ErrorCounts(0.1, 50, 0, 0).confidence_interval() == pytest.approx((0, 1 - 0.025**0.02))


def run(executor=None, seed=7):
    return simulate(named_code("C").decoder(), RATES, 10000, seed, executor)


@pytest.mark.quick
def test_seeds():
    assert run() == run() != run(seed=8)
    set_random_seed(3)
    first = run(seed=None)
    assert first == run(seed=first.seed) != run(seed=None)
    both = [named_code("A").decoder(backend=backend) for backend in ("kernel", "sage")]
    assert simulate(both[0], [0.2], 100, 1) == simulate(both[1], [0.2], 100, 1)


@pytest.mark.parametrize(("method", "workers"), [("fork", 3), ("spawn", 1)])
def test_process_pool(method, workers):
    with ProcessPoolExecutor(workers, get_context(method)) as pool:
        assert run(pool) == run()
        assert pool.submit(gc.isenabled).result()


@pytest.fixture
def cases():
    """Decoders with their counts. Sage holds the last two splitting fields in PARI."""
    decoders = [
        (named_code("C").decoder(), 10000),
        (AbelianCode(GF(3), 23, [1]).decoder(backend="kernel"), 500),
        (AbelianCode(GF(3), (4, 29), HYPERBOLA).decoder(offset=(0, 0)), 10),
    ]
    return [(d, words, simulate(d, RATES, words, 1)) for d, words in decoders]


def test_thread_pool(cases):
    with ThreadPoolExecutor(2) as pool:
        for decoder, words, counts in cases:
            assert simulate(decoder, RATES, words, 1, pool) == counts


def test_dask_cluster(cases):
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with (
        LocalCluster(n_workers=2, threads_per_worker=2, **options) as cluster,
        Client(cluster) as client,
    ):
        for decoder, words, counts in cases:
            assert simulate(decoder, RATES, words, 1, client.get_executor()) == counts


def test_a_worker_thread_starts_one_process_for_all_its_blocks(monkeypatch):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1]
    )
    decoder, rates = named_code("A").decoder(backend="sage"), [0.1, 0.2, 0.3]
    with ThreadPoolExecutor(1) as pool:
        assert simulate(decoder, rates, 10, 1, pool) == simulate(decoder, rates, 10, 1)
    assert len(started) == 1
    assert started[0].wait(timeout=60) is not None


def test_no_worker_thread_frees_garbage():
    # Sage crashes if such a thread frees a PARI object.
    freed_in = []

    class Cycle:
        def __del__(self):
            freed_in.append(threading.current_thread())

    def leave_garbage(_):
        cycle = Cycle()
        cycle.itself = cycle
        del cycle
        return len([[] for _ in range(10**5)])  # enough to set off a collector

    with ThreadPoolExecutor(1) as pool:
        list(bounded_map(leave_garbage, range(3), pool, ahead=2))
    gc.collect()
    assert freed_in == [threading.main_thread()] * 3


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_at_a_terminal_only(terminal, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setattr("sage_bms._support.progress.SECONDS_BEFORE_PROGRESS", 0)
    run()
    assert ("20000/20000" in stream.getvalue()) == terminal


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1.5], 10), "from 0 to 1, not 1.5"),
        (([float("nan")], 10), "from 0 to 1"),
        ((["0.1"], 10), "from 0 to 1"),
        ((0.1, 10), "error_rates must be a list"),
        (([0.1], 0), "words must be at least 1"),
        (([0.1], 10, -1), "seed must be at least 0"),
        (([0.1], 10, 1, 4), "executor must be"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        simulate(named_code("A").decoder(), *arguments)


def test_a_simulation_leaves_the_start_method_open():
    script = """
import multiprocessing, sage_bms, sage.all
sage_bms.simulate(sage_bms.AbelianCode(sage.all.GF(2), 7, [1]).decoder(), [0.1], 10)
multiprocessing.set_start_method("spawn")
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize("name", ["BMS", "Permutation"])
def test_the_tail_is_exact_up_to_the_capacity_only(name):
    code = AbelianCode(GF(2), 15, [1, 3])
    within, beyond = (simulate(code.decoder(name, radius=t), [0.15], 20000, 1) for t in (2, 3))
    assert "exact" in repr(within)
    assert "exact" not in repr(beyond)
    with pytest.raises(ValueError, match="not the word error rate"):
        beyond.exact_word_error_rate(0.15)
    assert beyond[0].decoded > within[0].decoded
    golay = simulate(AbelianCode(GF(2), 23, [1]).decoder(name, radius=3), [0.1], 20000, 1)
    low, high = golay[0].confidence_interval(level=0.9999)
    assert low < golay.exact_word_error_rate(0.1) < high
    with ThreadPoolExecutor(2) as pool:
        assert simulate(code.decoder(name, radius=3), [0.15], 20000, 1, pool) == beyond
