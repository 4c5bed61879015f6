"""What a long computation shows at a terminal."""

import io
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import numpy as np
import pytest
from sage.all import GF, ZZ, codes
from tqdm import tqdm

from sage_bms import AbelianCode, BMSDecoder, CSSCode, FastLinearCode, HermitianCode
from sage_bms._support.progress import in_progress


@pytest.fixture
def shown_by(monkeypatch):
    """Return what an action writes to a terminal, if bars wait for so many seconds."""
    monkeypatch.setattr(tqdm, "monitor_interval", 0)  # a user's bar would leave its thread behind

    def run(action, seconds=0):
        stream = io.StringIO()
        stream.isatty = lambda: True
        with monkeypatch.context() as patch:
            patch.setattr("sys.stderr", stream)
            patch.setattr("sage_bms._support.progress.SECONDS_BEFORE_PROGRESS", seconds)
            action()
        return stream.getvalue()

    return run


def test_progress_shows_both_bounds(shown_by):
    assert "11 <= d <= 11" in shown_by(AbelianCode(GF(2), 47, [1]).minimum_distance)
    assert "3 <= d_X <= 3" in shown_by(
        lambda: CSSCode(
            [[1] * 6],
            [[1, 1, 0, 0, 0, 0], [0, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 0], [0, 0, 0, 0, 1, 1]],
        ).minimum_weight_word("X")
    )


def test_a_long_call_of_the_kernel(shown_by):
    code = AbelianCode(GF(65537), 65536, range(3000))
    message = np.ones(code.dimension(), dtype=np.uint32)
    assert "computing" in shown_by(lambda: code.encode(message))
    assert shown_by(lambda: code.encode(message), seconds=3600) == ""


def test_long_loops_without_the_kernel(shown_by, without_kernel):
    golay = AbelianCode(GF(2), 23, [1])
    words = np.array([[1, 1, 1] + [0] * 20])
    shown = shown_by(lambda: golay.decoder("BMS", radius=3).decode_many(words))
    assert all(name in shown for name in ["batch", "words", "BMS", "transform"])
    assert "permutations" in shown_by(lambda: golay.decoder("Permutation").decode_to_list(words[0]))
    assert "interpolation" in shown_by(golay.random_element)
    assert "elimination" in shown_by(lambda: HermitianCode(GF(4), 4).random_element())


def test_workers_stay_silent(shown_by):
    def loop():
        assert list(in_progress(range(3), "loop")) == [0, 1, 2]

    assert "loop" in shown_by(loop)
    with ThreadPoolExecutor(1) as pool:
        assert shown_by(lambda: pool.submit(loop).result()) == ""


def test_nested_loops_share_one_line(shown_by):
    def loops():
        for _ in in_progress(range(2), "outer"):
            list(in_progress(range(2), "inner"))

    shown = shown_by(loops)
    assert "outer" in shown
    assert "inner" in shown
    assert not {"\n", "\x1b"} & set(shown)


def test_a_bar_of_the_user_keeps_its_line(shown_by):
    def loop():
        for _ in tqdm(range(1), "theirs"):
            list(in_progress(range(2), "ours"))

    assert "\n\rours" in shown_by(loop)


@pytest.mark.parametrize("writes", range(4), ids="after {} writes".format)
def test_ctrl_c_while_a_bar_is_drawn_frees_its_line(writes, shown_by):
    tracebacks = []  # a prompt keeps the last one, and with it the bar

    def interrupted_loop():
        calls = count()

        def write(text):
            if next(calls) == writes:
                signal.raise_signal(signal.SIGINT)

        sys.stderr.write = write
        with pytest.raises(KeyboardInterrupt) as caught:
            list(in_progress(range(2), "interrupted"))
        tracebacks.append(caught)

    shown_by(interrupted_loop)
    assert shown_by(lambda: list(in_progress(range(2), "ours"))).startswith("\rours")
    assert shown_by(lambda: list(tqdm(range(2), "theirs"))).startswith("\rtheirs")
    # cysignals keeps the interrupt, and Sage becomes slow if its traceback refers back to it.
    tracebacks.pop().value.__traceback__ = None


def test_bars_can_be_turned_off(shown_by, monkeypatch):
    monkeypatch.setenv("TQDM_DISABLE", "1")
    assert shown_by(lambda: list(in_progress(range(2), "ours"))) == ""


def test_the_long_steps_of_sages_own_codes(shown_by):
    code = codes.ReedSolomonCode(GF(11), ZZ(10), ZZ(8))
    assert "multipliers" in shown_by(lambda: BMSDecoder(code))
    assert "MacWilliams" in shown_by(FastLinearCode(code).weight_distribution)


def test_a_silent_loop_looks_for_a_terminal_once(shown_by, monkeypatch):
    looks = []
    monkeypatch.setattr("sage_bms._support.progress._can_show_bar", lambda: looks.append(True))
    assert shown_by(lambda: list(in_progress(range(100), "loop"))) == ""
    assert len(looks) == 1
