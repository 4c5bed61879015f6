"""What the benchmarks share."""

import platform
import re
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import GF, channels
from sage.version import version as sage_version

from sage_bms import HyperbolicCode


def describe_machine():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(": ")[1] for line in lines if line.startswith("model name")]
    processor = f"{names[0]}, {len(names)} cores" if names else platform.machine()
    print(f"{processor}; Python {platform.python_version()}; Sage {sage_version}\n")


def timed(action):
    start = time.perf_counter()
    result = action()
    return time.perf_counter() - start, result


def best_of_three(action):
    return min((timed(action) for _ in range(3)), key=lambda run: run[0])


def patiently(action, seconds):
    """Return the time and the result; or these ``seconds`` and ``None``, if it was stopped then."""
    alarm(seconds)
    try:
        return timed(action)
    except AlarmInterrupt:
        return seconds, None
    finally:
        cancel_alarm()


class Race:
    """Times several decoders in turns, so that a change in the machine's load hits all alike."""

    def __init__(self):
        self._runners = {}

    def add(self, name, words, decode, is_right):
        """``decode`` handles this many words, and ``is_right`` checks all that it returns."""
        self._runners[name] = words, decode, is_right

    def medians(self, rounds=7):
        """Return the median microseconds per word of each, after one round to warm up."""
        samples = {name: [] for name in self._runners}
        for _ in range(rounds + 1):
            for name, (words, decode, is_right) in self._runners.items():
                seconds, result = timed(decode)
                if not is_right(result):
                    raise SystemExit(f"{name} returned a wrong word")
                samples[name].append(seconds / words * 1e6)
        return {name: statistics.median(times[1:]) for name, times in samples.items()}


def hyperbolic(q, side, t):
    """Return the code with zeros (1, 1) + l for (l_1 + 1)(l_2 + 1) <= 2t."""
    return HyperbolicCode(GF(q), (side, side), 2 * t + 1, offset=(1, 1))


def error_labels(random, count, length, q, weight):
    errors = np.zeros((count, length), dtype=np.min_scalar_type(q - 1))
    for row in errors:
        row[random.choice(length, weight, replace=False)] = random.integers(1, q, weight)
    return errors


def add_batch(race, name, decoder, weight, count, random, threads=1):
    """Enter ``decode_many`` in the race, for a field GF(2^k) or a prime field below 128."""
    code = decoder.code()
    q = int(code.base_field().order())
    sent = code.encode_many(random.integers(0, q, (count, code.dimension()), dtype=np.uint8))
    errors = error_labels(random, count, int(code.length()), q, weight)
    words = sent ^ errors if q % 2 == 0 else (sent + errors) % q
    race.add(
        name,
        count,
        lambda: decoder.decode_many(words, threads=threads),
        lambda result: np.array_equal(result.codewords, sent) and not result.failed.any(),
    )


def add_words(race, name, decoder, weight, count):
    """Enter ``decode_to_code`` in the race, on Sage's vectors."""
    code = decoder.code()
    channel = channels.StaticErrorRateChannel(code.ambient_space(), int(weight))
    sent = [code.random_element() for _ in range(count)]
    words = list(map(channel, sent))
    race.add(name, count, lambda: list(map(decoder.decode_to_code, words)), sent.__eq__)


def expect(condition, what):
    if not condition:
        raise SystemExit(f"wrong result: {what}")


def at_most(what, value, unit, limit):
    report(what, value, unit, f"at most {limit}", value <= limit)


def at_least(what, value, unit, limit):
    report(what, value, unit, f"at least {limit}", value >= limit)


def in_new_process(function, *arguments):
    """Return the result, and the peak memory in MB of a process that does nothing else."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_with_peak_memory, function, *arguments).result()


def _with_peak_memory(function, *arguments):
    return function(*arguments), peak_memory()


def peak_memory():
    """Return the peak in MB. Unlike getrusage, this does not inherit the peak of the parent."""
    return int(re.search(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text())[1]) / 1024


def report(what, value, unit, target="", met=None):
    verdict = {None: "", True: "met", False: "MISSED"}[met]
    figure = f"{value:.{3 if value < 1 else 2 if value < 100 else 0}f}"
    print(f"  {what:<64}{figure:>10} {unit:<4}{target:<14}{verdict}".rstrip())
