"""Word error rates, on a logarithmic axis, against the parameter of a channel."""

from collections.abc import Sequence
from itertools import cycle
from math import ceil, floor, log10
from typing import Any, NamedTuple

import numpy as np
from sage.all import Graphics, line, point

from ._style import COLOURS, MARKERS, finish

_MAX_TICKS = 8
_X_LABELS = {
    "symmetric": "symbol error rate",
    "gaussian": "$E_b/N_0$ (dB)",
    "erasure": "erasure rate",
    "channels": "channel",
}

#: Tuples of the channel's parameter, a word error rate and its interval.
_Measured = Sequence[tuple[float, float, float, float]]
_Curve = Sequence[tuple[float, float]]


class Series(NamedTuple):
    """The results of one decoder. The ``name`` and the curves may be empty."""

    name: str
    measured: _Measured
    exact: _Curve
    #: The lower bound for maximum likelihood.
    bound: _Curve = ()


def plot_series(all_series: Sequence[Series], channel: str, options: dict[str, Any]) -> Graphics:
    if channel in ("symmetric", "erasure"):
        # A logarithmic axis cannot show the rate 0, at which nothing is lost.
        all_series = [
            s._replace(measured=[p for p in s.measured if p[0]], exact=[p for p in s.exact if p[0]])
            for s in all_series
        ]
    measured = [row for series in all_series for row in series.measured]
    if not measured:
        raise ValueError("logarithmic axes need at least one error rate above 0")
    picture = Graphics()
    # The last marker is kept for the points at which no word was lost.
    for series, colour, marker in zip(all_series, cycle(COLOURS), cycle(MARKERS[:-1])):
        picture += _draw(series, colour, marker)
    xs = [x for x, *_ in measured] + [x for series in all_series for x, _ in series.exact]
    ys = [low or high for *_, low, high in measured] + [high for *_, high in measured]
    ys += [y for series in all_series for _, y in series.bound]
    y_ticks = _powers_of_ten(min(ys), max(ys))
    axes: dict[str, Any] = {"frame": True, "axes": False, "gridlines": True, "figsize": [6.5, 4.5]}
    axes |= {"ymin": y_ticks[0], "ymax": y_ticks[-1] * 1.1}
    if channel == "symmetric" and max(xs) >= 10 * min(xs):
        x_ticks = _powers_of_ten(min(xs), max(xs))
        axes |= {"scale": "loglog", "xmin": x_ticks[0], "xmax": x_ticks[-1]}
        x_ticks = _thinned(x_ticks)
        x_labels = list(map(_power_label, x_ticks))
    else:
        margin = (max(xs) - min(xs) or abs(xs[0]) or 1) / 50
        axes |= {"scale": "semilogy", "xmin": min(xs) - margin, "xmax": max(xs) + margin}
        x_ticks = _even_ticks(axes["xmin"], axes["xmax"])
        x_labels = [f"${np.format_float_positional(x, trim='-')}$" for x in x_ticks]
    axes["ticks"] = [x_ticks, _thinned(y_ticks)]
    axes["tick_formatter"] = [x_labels, list(map(_power_label, _thinned(y_ticks)))]
    picture._set_extra_kwds(axes)
    # The curves fall with Eb/N0 but rise with an error rate, so one lower corner is always empty.
    corner = "lower left" if channel == "gaussian" else "lower right"
    return finish(picture, [_X_LABELS[channel], "word error rate"], 0, 1, options, corner)


def _draw(series: Series, colour: str, marker: str) -> Graphics:
    seen = [(x, y) for x, y, _, _ in series.measured if y]
    unseen = [(x, high) for x, y, _, high in series.measured if not y]
    exact = [(x, y) for x, y in series.exact if y]
    picture, style = Graphics(), {"color": colour, "size": 36, "zorder": 3}
    prefix = f"{series.name}: " if series.name else ""
    if seen:
        picture += point(seen, marker=marker, legend_label=series.name or "measured", **style)
    if exact or seen:
        label = "binomial tail" if exact and not series.name else None
        picture += line(exact or seen, color=colour, thickness=1.2, legend_label=label)
    if series.bound:
        dashes = {"linestyle": "--", "thickness": 1, "marker": "x", "markersize": 4, "zorder": 4}
        picture += line(
            series.bound, color=colour, legend_label=f"{prefix}ML lower bound", **dashes
        )
    if unseen:
        label = f"{prefix}no loss, upper bound"
        picture += point(unseen, marker=MARKERS[-1], legend_label=label, **style)
    for x, y, low, high in series.measured:
        if y:
            picture += line([(x, low), (x, high)], color=colour, thickness=0.8, marker="_")
    return picture


def _powers_of_ten(low: float, high: float) -> list[float]:
    """
    Return at least two consecutive powers of ten that span the range from ``low`` to ``high``.
    """
    last = ceil(log10(high) - 1e-9)
    return [10.0**exponent for exponent in range(min(floor(log10(low) + 1e-9), last - 1), last + 1)]


def _thinned(ticks: list[float]) -> list[float]:
    """Return a subset of the ticks, including the largest, whose labels do not overlap."""
    return ticks[:: -ceil(len(ticks) / _MAX_TICKS)][::-1]


def _even_ticks(low: float, high: float) -> list[float]:
    from matplotlib.ticker import MaxNLocator  # imported here because the import is slow

    places = MaxNLocator(_MAX_TICKS - 1, steps=[1, 2, 5]).tick_values(low, high)
    return [float(f"{x:.6g}") for x in places if low <= x <= high]


def _power_label(value: float) -> str:
    return f"$10^{{{round(log10(value))}}}$"
