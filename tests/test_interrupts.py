"""Ctrl-C at any moment, and threads that ask at once, leave nothing that gives a wrong answer."""

import gc
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from examples import search_by
from sage.all import GF, codes

import sage_bms
from sage_bms import AbelianCode, BicycleCode, CSSCode, FastLinearCode, HermitianCode
from sage_bms._support import costs
from sage_bms.distance import _enumeration
from sage_bms.distance.methods import BrouwerZimmermann, ClusterSearch, _clusters

PACKAGE = str(Path(sage_bms.__file__).parent)
REED_MULLER = np.array(codes.ReedMullerCode(GF(2), 1, 5).generator_matrix().rows(), dtype=np.uint8)
x, y = GF(2)["x,y"].gens()

# An interrupt in a generator that is being finalized is dropped by Python, which says so.
pytestmark = pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")


def places_until(call, moment=None):
    """
    Return the calls and returns in the package during ``call``. Press Ctrl-C at one ``moment``.
    """
    places = []

    def press(frame, event, _):
        if event in ("call", "return") and frame.f_code.co_filename.startswith(PACKAGE):
            caller = frame.f_back or frame
            places.append((event, frame.f_code, frame.f_lasti, caller.f_code, caller.f_lasti))
            if len(places) == moment:
                raise KeyboardInterrupt

    sys.setprofile(press)
    try:
        call()
    except KeyboardInterrupt:
        pass
    finally:
        sys.setprofile(None)
    return places


@pytest.fixture
def at_every_place(request, rng):
    """Interrupt each call and return. One that a loop repeats is taken its first and last time."""

    def sweep(build, call, check):
        call(build())  # this fills the caches that all later runs share
        numbered = list(enumerate(places_until(partial(call, build())), 1))
        last, first = ({place: i for i, place in order} for order in (numbered, numbered[::-1]))
        assert len(first) > 50
        moments = sorted({*first.values(), *last.values()})
        if sample := request.config.getoption("--interrupt-sample"):
            moments = rng.sample(moments, min(sample, len(moments)))
        for moment in moments:
            places_until(partial(call, value := build()), moment)
            check(value)
        assert gc.isenabled()

    return sweep


def toric_code():
    return CSSCode(*BicycleCode(GF(2), (3, 4), 1 + x, 1 + y).check_arrays())


@pytest.mark.parametrize(
    ("build", "distance"),
    [
        (lambda: FastLinearCode(REED_MULLER), 16),
        (lambda: AbelianCode(GF(3), 11, [1]), 5),
        (lambda: BicycleCode(GF(2), (6, 6), x**3 + y + y**2, y**3 + x + x**2), 6),
        (toric_code, 3),
    ],
    ids=["Reed-Muller", "Golay", "bicycle", "toric"],
)
@pytest.mark.parametrize("has_side_steps", [False, True])
def test_a_distance_search(build, distance, has_side_steps, monkeypatch, at_every_place):
    if has_side_steps:  # on codes this small they are never due
        for name in ("STRUCTURAL_BOUNDS", "PER_GRAPH_SEARCH", "PER_ELIMINATION"):
            monkeypatch.setattr(costs, name, 1)

    def check(code):
        lower, upper = code.distance_bounds(work=0)
        assert lower <= distance <= upper
        assert code.minimum_distance() == code.minimum_weight_word().hamming_weight() == distance

    at_every_place(build, lambda code: code.minimum_weight_word(), check)


@pytest.mark.parametrize("is_sparse", [False, True])
def test_a_proof_that_is_saved_after_an_interrupt(is_sparse, monkeypatch, at_every_place):
    """The only lightest word must be met by one of several small tasks."""
    monkeypatch.setattr(_enumeration, "_WORK_PER_TASK", 2**7)
    monkeypatch.setattr(_clusters, "_WORK_PER_TASK", 2**13)
    random = np.random.default_rng(3)
    rows = random.integers(0, 2, (12, 44))
    rows[0] = np.isin(np.arange(44), [4, 7, 9, 20, 31])
    if is_sparse:
        rows = np.array([random.permutation(20) < 3 for _ in range(26)], dtype=int).T
    method = ClusterSearch if is_sparse else BrouwerZimmermann
    build = partial(FastLinearCode.from_checks if is_sparse else FastLinearCode, rows)
    distance = np.flatnonzero(build().weight_distribution())[1]

    def check(search):
        twin = search_by([method], build())
        twin.load(*search.saved())
        twin.prove()
        assert twin.bounds[:2] == (distance, distance)

    at_every_place(lambda: search_by([method], build()), lambda search: search.prove(), check)


@pytest.mark.parametrize(
    ("build", "name", "errors"),
    [
        (lambda: AbelianCode(GF(2), 3, [1]), "BMS", 1),
        (lambda: HermitianCode(GF(4), 3), "BMS", 2),
        (lambda: FastLinearCode(REED_MULLER[:3, :12]), "Permutation", 2),
    ],
    ids=["abelian", "curve", "matrix"],
)
def test_building_and_using_a_decoder(build, name, errors, at_every_place):
    word = [1] * errors + [0] * (build().length() - errors)

    def check(code):
        assert code.decoder(name).decoding_radius() == errors
        assert code.decode_to_code(word, name).is_zero()

    at_every_place(build, lambda code: code.decode_to_code(word, name), check)


def test_threads_that_ask_one_code():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(2) as pool:
            for _ in range(200):
                code = FastLinearCode(REED_MULLER)
                asked = [pool.submit(code.minimum_distance) for _ in range(2)]
                assert [future.result() for future in asked] == [16, 16]
    finally:
        sys.setswitchinterval(interval)


def test_random_interrupts_of_threaded_batches(request):
    count = "500" if request.config.getoption("--interrupt-sample") else "10000"
    script = Path(__file__).with_name("interrupted_batches.py")
    run = subprocess.run([sys.executable, script, count], capture_output=True, text=True)
    assert run.stdout == f"usable after {count} interrupts\n", run.stderr[-3000:]


def test_an_interrupt_in_the_import_of_igraph_waits_for_its_end():
    script = """
import signal, sys
from sage.all import GF
from sage_bms import AbelianCode
sys.addaudithook(
    lambda event, arguments: event == "import"
    and arguments[0] == "igraph.community"
    and signal.raise_signal(signal.SIGINT)
)
try:
    AbelianCode(GF(2), 7, [1]).permutation_automorphism_group()
except KeyboardInterrupt:
    print(AbelianCode(GF(2), 7, [1]).permutation_automorphism_group().order())
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "168\n", run.stderr
