"""The counts of a simulation, as a table and as a picture."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import erfc, expm1, log1p, sqrt
from numbers import Real
from typing import Any

import numpy as np

from .._support.arguments import iterate, quote
from .._support.lazy_scipy import stats
from .._support.saving import SavedByFields
from .._support.types import Graphics
from ..plots._error_rates import Series, plot_series

_OUTCOMES = ("decoded", "failed", "miscorrected", "lost")
#: The title of the first column, for each kind of channel.
_PARAMETERS = {
    "symmetric": "error rate",
    "gaussian": "Eb/N0",
    "erasure": "erasure rate",
    "channels": "channel",
}


def symbol_error_rate(ebn0: float, code_rate: float, bits: int) -> float:
    """Return the probability that the Gaussian channel changes a sign among a symbol's ``bits``."""
    bit_error_rate = erfc(sqrt(code_rate * 10 ** (ebn0 / 10))) / 2
    return bit_error_rate if bits == 1 else -expm1(bits * log1p(-bit_error_rate))


@dataclass(frozen=True)
class ErrorCounts(SavedByFields):
    r"""
    The outcomes for the words that were sent at one symbol ``error_rate``.

    Each word was either ``decoded`` correctly, or the decoder ``failed``, or the word was
    ``miscorrected`` to another codeword.

    On the erasure channel, the rate is the erasure probability. On the Gaussian channel it is the
    probability that a hard decision on a symbol is wrong. There the attribute ``ebn0`` is set too,
    and for a soft decoder ``ml_errors``; see :func:`simulate_gaussian`.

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
    ebn0: float | None = field(default=None, repr=False)
    ml_errors: int | None = field(default=None, repr=False)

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

        OUTPUT: a pair ``(low, high)`` of floats

        EXAMPLES::

            sage: from sage_bms import ErrorCounts
            sage: ErrorCounts(0.1, 90, 8, 2).confidence_interval('miscorrected')  # abs tol 1e-4
            (0.0024, 0.0704)
        """
        if outcome not in _OUTCOMES:
            raise ValueError(f"outcome must be one of {_OUTCOMES}, not {quote(outcome)}")
        test = stats.binomtest(int(getattr(self, outcome)), int(self.words))
        low, high = test.proportion_ci(read_probability(level, "level"))
        return float(low), float(high)


@dataclass(frozen=True, repr=False)
class Simulation(SavedByFields):
    r"""
    The result of a simulation: a sequence of :class:`ErrorCounts`, one for each point.

    It prints as a table, with 95% intervals, and compares by its ``counts``. It also has the
    ``length`` and the ``dimension`` of the code, the ``radius`` of a hard decoder of ours, a
    ``label`` for the legend, the name of the ``channel``, and the ``seed`` that repeats the run.
    ``is_exact`` tells whether twice the radius is proved to be below the minimum distance. Only
    then is the word error rate known exactly, and the table has a column for it.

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
    is_exact: bool = field(compare=False, default=True)
    channel: str = "symmetric"
    dimension: int | None = field(compare=False, default=None)
    label: str = field(compare=False, default="")
    bits_per_symbol: int = field(compare=False, default=1)

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, position: int) -> ErrorCounts:
        return self.counts[position]

    def exact_word_error_rate(self, error_rate: float) -> float:
        r"""
        Return the binomial tail: the probability of more errors than the radius, at this rate.

        If twice the radius is below the minimum distance, this is exactly the word error rate of
        the decoder. Otherwise it is not, and a :class:`ValueError` is raised.

        EXAMPLES::

            sage: from sage_bms import AbelianCode, simulate
            sage: result = simulate(AbelianCode(GF(2), 7, [1]).decoder(), [0.1], 10)
            sage: result.exact_word_error_rate(1/2)  # abs tol 1e-12
            0.9375
        """
        if not self.is_exact:
            raise ValueError(
                "it is not proved that the decoder corrects exactly the errors within the radius "
                f"{self.radius}, so the binomial tail is not the word error rate"
            )
        rate = read_probability(error_rate, "error_rate")
        return float(stats.binom.sf(self.radius, self.length, rate))

    def plot(self, **options: Any) -> Graphics:
        r"""
        Draw the word error rates, with 95% intervals, beside the binomial tail if that is exact.

        To compare several decoders in one picture, use :func:`plot_simulations`.

        INPUT:

        - ``options`` -- options of Sage's ``show``, such as ``figsize`` and ``title``

        OUTPUT: a ``Graphics`` object

        EXAMPLES::

            sage: from sage_bms import AbelianCode, simulate
            sage: simulate(AbelianCode(GF(2), 7, [1]).decoder(), [0.02, 0.1], 1000).plot()
            Graphics object consisting of ... graphics primitives
        """
        return plot_series([self._series("")], self.channel, options)

    def _x(self, counts: ErrorCounts) -> float:
        return counts.error_rate if counts.ebn0 is None else counts.ebn0

    def _series(self, name: str) -> Series:
        rows = sorted(self.counts, key=self._x)
        measured = [(self._x(c), c.lost / c.words, *c.confidence_interval()) for c in rows]
        bound = [(self._x(c), c.ml_errors / c.words) for c in rows if c.ml_errors]
        exact: list[tuple[float, float]] = []
        xs = [x for x, *_ in measured if x or self.channel == "gaussian"]
        if self.is_exact and xs:
            curve = rates = np.linspace(xs[0], xs[-1], 100).tolist()
            if self.channel == "gaussian":
                code_rate = (self.dimension or 0) / self.length
                rates = [symbol_error_rate(x, code_rate, self.bits_per_symbol) for x in curve]
            else:
                curve = rates = np.geomspace(xs[0], xs[-1], 100).tolist()
            exact = list(zip(curve, map(self.exact_word_error_rate, rates), strict=True))
        return Series(name, measured, exact, bound)

    def __repr__(self) -> str:
        rows = self.counts
        columns = {_PARAMETERS[self.channel]: [f"{self._x(c):g}" for c in rows]}
        columns |= {name: [str(getattr(c, name)) for c in rows] for name in _OUTCOMES[:3]}
        columns["word error rate"] = [f"{c.lost / c.words:.3g}" for c in rows]
        intervals = (c.confidence_interval() for c in rows)
        columns["95% interval"] = [f"[{low:.3g}, {high:.3g}]" for low, high in intervals]
        if self.is_exact:
            columns["exact"] = [f"{self.exact_word_error_rate(c.error_rate):.3g}" for c in rows]
        if any(c.ml_errors is not None for c in rows):
            columns["ML lower bound"] = [f"{(c.ml_errors or 0) / c.words:.3g}" for c in rows]
        cells = [[title, *column] for title, column in columns.items()]
        aligned = ([cell.rjust(max(map(len, column))) for cell in column] for column in cells)
        return "\n".join(map("  ".join, zip(*aligned, strict=True)))


def plot_simulations(simulations: Any, **options: Any) -> Graphics:
    r"""
    Draw the word error rates of several decoders in one picture.

    For a hard decoder, the solid line is its exact word error rate. A dashed line is the lower
    bound on the word error rate of maximum-likelihood decoding.

    INPUT:

    - ``simulations`` -- a list of results on one kind of channel, which the legend names by their
      codes and decoders; or a dict from a name to such a result
    - ``options`` -- those of Sage's ``show``, such as ``figsize`` and ``title``

    OUTPUT: a ``Graphics`` object

    EXAMPLES:

    The gain from correcting a third error with the Golay code::

        sage: from sage_bms import AbelianCode, plot_simulations, simulate
        sage: C = AbelianCode(GF(2), 23, [1])
        sage: plot_simulations([simulate(C.best_decoder(t), [0.02, 0.05], 10^4) for t in (2, 3)])
        Graphics object consisting of ... graphics primitives
    """
    is_named = isinstance(simulations, Mapping)
    given = simulations.values() if is_named else simulations
    results = list(iterate(given, "simulations", "results"))
    if not results or not all(isinstance(result, Simulation) for result in results):
        raise ValueError(f"simulations must hold results of simulate, not {quote(simulations)}")
    channels = sorted({result.channel for result in results})
    if len(channels) > 1:
        raise ValueError(
            f"one picture can show only one kind of channel, not {' and '.join(channels)}"
        )
    names = [result.label or f"radius {result.radius}" for result in results]
    if len({(result.length, result.dimension) for result in results}) > 1:
        names = [
            f"[{r.length}, {r.dimension}], {name}" for r, name in zip(results, names, strict=True)
        ]
    series = map(Simulation._series, results, map(str, simulations) if is_named else names)
    return plot_series(list(series), channels[0], options)


def read_probability(value: Any, name: str) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise ValueError(f"{name} must be a number from 0 to 1, not {quote(value)}")
    return float(value)
