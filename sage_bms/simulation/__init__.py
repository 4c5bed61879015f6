"""Word error rates on the q-ary symmetric channel."""

import gc
import pickle
from collections.abc import Generator, Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from sage.all import getrandbits
from sage.misc.lazy_import import LazyImport
from tqdm.auto import tqdm

from .._support.arguments import iterate, quote, read_integer
from .._support.parallel import bounded_map, collector_paused
from .._support.saving import SavedByFields
from .._support.types import Graphics
from ..decoding._bms_decoder import BMSDecoder
from ..plots import plot_error_rates
from ._workers import Block, Channel, send

# Importing this takes a second, which users who do not simulate should not pay.
_stats = LazyImport("scipy", "stats")

# The blocks, and with them the random numbers, depend on the code alone and not on the workers.
_SYMBOLS_PER_BLOCK = 2**21
_MAX_WORDS_PER_BLOCK = 2**12
_MAX_WAITING_BLOCKS = 1024
_SECONDS_BEFORE_PROGRESS = 2
_OUTCOMES = ("decoded", "failed", "miscorrected", "lost")


@dataclass(frozen=True)
class ErrorCounts(SavedByFields):
    r"""
    What became of the words sent at one symbol ``error_rate``.

    A word is ``decoded`` to the one that was sent, or the decoder ``failed``, or it
    ``miscorrected`` the word to another codeword.

    EXAMPLES::

        sage: from sage_bms import ErrorCounts
        sage: counts = ErrorCounts(0.1, decoded=90, failed=8, miscorrected=2)
        sage: counts.words, counts.lost
        (100, 10)
    """

    error_rate: float
    decoded: int
    failed: int
    miscorrected: int

    @property
    def words(self) -> int:
        r"""
        The number of words that were sent.

        EXAMPLES::

            sage: from sage_bms import ErrorCounts
            sage: ErrorCounts(0.1, 90, 8, 2).words
            100
        """
        return self.decoded + self.lost

    @property
    def lost(self) -> int:
        r"""
        The number of words that failed or were miscorrected.

        EXAMPLES::

            sage: from sage_bms import ErrorCounts
            sage: ErrorCounts(0.1, 90, 8, 2).lost
            10
        """
        return self.failed + self.miscorrected

    def confidence_interval(
        self, outcome: str = "lost", level: float = 0.95
    ) -> tuple[float, float]:
        r"""
        Return the Clopper-Pearson interval for the probability of an outcome.

        INPUT:

        - ``outcome`` -- ``'decoded'``, ``'failed'``, ``'miscorrected'``, or ``'lost'``
          (default), whose probability is the word error rate
        - ``level`` -- the confidence, between 0 and 1

        EXAMPLES::

            sage: from sage_bms import ErrorCounts
            sage: ErrorCounts(0.1, 90, 8, 2).confidence_interval('miscorrected')  # abs tol 1e-4
            (0.0024, 0.0704)
        """
        if outcome not in _OUTCOMES:
            raise ValueError(f"outcome must be one of {_OUTCOMES}, not {quote(outcome)}")
        test = _stats.binomtest(int(getattr(self, outcome)), int(self.words))
        low, high = test.proportion_ci(_read_probability(level, "level"))
        return float(low), float(high)


@dataclass(frozen=True, repr=False)
class Simulation(SavedByFields):
    r"""
    The result of :func:`simulate`: a sequence of :class:`ErrorCounts`, one for each rate.

    It prints as a table, with 95% intervals, and compares by its ``counts``. It also has the
    ``length`` of the code, the ``radius`` of the decoder, and the ``seed`` that repeats the run.

    EXAMPLES::

        sage: from sage_bms import AbelianCode, simulate
        sage: simulate(AbelianCode(GF(2), 7, [1]).decoder(), [0, 1], 100)
        error rate  decoded  failed  miscorrected  word error rate  95% interval  exact
                 0      100       0             0                0   [0, 0.0362]      0
                 1        0       0           100                1    [0.964, 1]      1
    """

    counts: tuple[ErrorCounts, ...]
    length: int = field(compare=False)
    radius: int = field(compare=False)
    seed: int = field(compare=False)

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, position: int) -> ErrorCounts:
        return self.counts[position]

    def exact_word_error_rate(self, error_rate: float) -> float:
        r"""
        Return the binomial tail: the probability of more errors than the radius.

        The decoder loses exactly these words.

        EXAMPLES::

            sage: from sage_bms import AbelianCode, simulate
            sage: result = simulate(AbelianCode(GF(2), 7, [1]).decoder(), [0.1], 10)
            sage: result.exact_word_error_rate(1/2)  # abs tol 1e-12
            0.9375
        """
        return float(
            _stats.binom.sf(self.radius, self.length, _read_probability(error_rate, "error_rate"))
        )

    def plot(self) -> Graphics:
        r"""
        Draw the word error rates, with 95% intervals, beside the exact binomial tail.

        EXAMPLES::

            sage: from sage_bms import AbelianCode, simulate
            sage: simulate(AbelianCode(GF(2), 7, [1]).decoder(), [0.02, 0.1], 1000).plot()
            Graphics object consisting of ... graphics primitives
        """
        measured = [(c.error_rate, c.lost / c.words, *c.confidence_interval()) for c in self.counts]
        rates = [c.error_rate for c in self.counts if c.error_rate] or [1]
        curve = np.geomspace(min(rates) / 1.2, min(max(rates) * 1.2, 1), 100).tolist()
        return plot_error_rates(measured, [(x, self.exact_word_error_rate(x)) for x in curve])

    def __repr__(self) -> str:
        rows: list[tuple[str, ...]] = [
            ("error rate", *_OUTCOMES[:3], "word error rate", "95% interval", "exact")
        ]
        for c in self.counts:
            low, high = c.confidence_interval()
            rows.append(
                (
                    f"{c.error_rate:g}",
                    *map(str, (c.decoded, c.failed, c.miscorrected)),
                    f"{c.lost / c.words:.3g}",
                    f"[{low:.3g}, {high:.3g}]",
                    f"{self.exact_word_error_rate(c.error_rate):.3g}",
                )
            )
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)


def simulate(
    decoder: BMSDecoder,
    error_rates: Any,
    words: int,
    seed: int | None = None,
    executor: Executor | None = None,
) -> Simulation:
    r"""
    Send words through the `q`-ary symmetric channel, decode them, and count the outcomes.

    The word that is sent is zero. This loses nothing, since the decoder sees only syndromes.
    A long run shows a progress bar at a terminal and in Jupyter.

    INPUT:

    - ``decoder`` -- a :class:`BMSDecoder`
    - ``error_rates`` -- a list of probabilities that a symbol is changed
    - ``words`` -- the number of words for each rate
    - ``seed`` -- it fixes the counts, whatever the executor; by default it is drawn from
      Sage's generator, which ``set_random_seed`` controls
    - ``executor`` -- any ``concurrent.futures.Executor``, such as a ``ProcessPoolExecutor``
      or Dask's ``client.get_executor()``; by default the words are decoded here

    OUTPUT: a :class:`Simulation`

    EXAMPLES::

        sage: from sage_bms import HyperbolicCode, simulate
        sage: D = HyperbolicCode(GF(2), (15, 15), 9).decoder()
        sage: result = simulate(D, [0.01, 0.02], 20000, seed=1)
        sage: low, high = result[0].confidence_interval(level=0.9999)
        sage: low < result.exact_word_error_rate(0.01) < high
        True
    """
    if not isinstance(decoder, BMSDecoder):
        raise ValueError(f"decoder must be a BMSDecoder, such as C.decoder(), not {quote(decoder)}")
    if executor is not None and not isinstance(executor, Executor):
        raise ValueError(f"executor must be a concurrent.futures.Executor, not {quote(executor)}")
    rates = [
        _read_probability(x, "an error rate") for x in iterate(error_rates, "error_rates", "rates")
    ]
    words = read_integer(words, "words", minimum=1)
    seed = getrandbits(64) if seed is None else read_integer(seed, "seed", minimum=0)
    length, symbols = decoder._setting.group.size, decoder._setting.q
    if symbols > 2**63:
        raise ValueError(f"a simulation is limited to 2^63 symbols, not {symbols}")
    size = min(_SYMBOLS_PER_BLOCK // length, _MAX_WORDS_PER_BLOCK)
    blocks = (
        Block(seed, number, start, rate, min(size, words - start))
        for number, rate in enumerate(rates)
        for start in range(0, words, size)
    )
    totals = np.zeros((len(rates), 3), dtype=np.int64)
    bar = _Bar(total=words * len(rates), unit="word", disable=None, delay=_SECONDS_BEFORE_PROGRESS)
    with bar, closing(_send_all(decoder, blocks, executor)) as results:
        for block, outcomes in results:
            totals[block.rate_number] += outcomes
            bar.update(block.words)
    counts = tuple(
        ErrorCounts(rate, *row) for rate, row in zip(rates, totals.tolist(), strict=True)
    )
    return Simulation(counts, length, int(decoder.decoding_radius()), seed)


class _Bar(tqdm):
    # tqdm's own monitor would stay behind as a thread, in which PARI objects might be freed.
    monitor_interval = 0


def _send_all(
    decoder: BMSDecoder, blocks: Iterable[Block], executor: Executor | None
) -> Generator[tuple[Block, tuple[int, ...]], None, None]:
    if executor is None:
        yield from ((block, send(decoder, block)) for block in blocks)
        return
    with collector_paused():
        channel = Channel(pickle.dumps(decoder))
        for number, result in enumerate(
            bounded_map(channel, blocks, executor, _MAX_WAITING_BLOCKS)
        ):
            if number % _MAX_WAITING_BLOCKS == 0:
                gc.collect()
            yield result


def _read_probability(value: Any, name: str) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise ValueError(f"{name} must be a number from 0 to 1, not {quote(value)}")
    return float(value)
