"""Word error rates against symbol error rates, on logarithmic axes."""

from collections.abc import Sequence
from itertools import cycle
from math import ceil, floor, log10
from typing import Any, NamedTuple

from sage.all import Graphics, line, point

from ._style import BLUE, COLOURS, MARKERS, VERMILION, finish

_MAX_TICKS = 8
#: The leading digits of the ticks in each decade, from the finest choice on.
_TICK_DIGITS = ((1, 2, 3, 5), (1, 3), (1,))

#: Tuples of a symbol error rate, a word error rate and its interval.
_Measured = Sequence[tuple[float, float, float, float]]
_Curve = Sequence[tuple[float, float]]


class Series(NamedTuple):
    """The results of one decoder. A single one needs no ``name``, and ``exact`` may be empty."""

    name: str
    measured: _Measured
    exact: _Curve


def plot_error_rates(measured: _Measured, exact: _Curve, **options: Any) -> Graphics:
    r"""
    Draw word error rates against symbol error rates.

    The axes are logarithmic, but symbol error rates within one decade get an even scale.

    INPUT:

    - ``measured`` -- tuples of a symbol error rate, a word error rate and its interval;
      where no word was lost, the top of the interval is marked
    - ``exact`` -- points of the exact curve

    EXAMPLES::

        sage: from sage_bms.plots import plot_error_rates
        sage: plot_error_rates([(0.1, 0.15, 0.13, 0.17)], [(0.05, 0.044), (0.2, 0.42)])
        Graphics object consisting of ... graphics primitives
    """
    return plot_series([Series("", measured, exact)], options)


def plot_series(all_series: Sequence[Series], options: dict[str, Any]) -> Graphics:
    if not any(x for series in all_series for x, *_ in series.measured):
        raise ValueError("logarithmic axes need at least one error rate above 0")
    picture = Graphics()
    # The last marker is kept for the bounds.
    for series, colour, marker in zip(
        all_series, cycle(COLOURS), cycle(MARKERS[:-1]), strict=False
    ):
        picture += _draw(series, colour if series.name else VERMILION, marker)
    xs, ys = (
        [value for item in picture for value in getattr(item, name)] for name in ("xdata", "ydata")
    )
    ticks = [_ticks(min(values), max(values)) for values in (xs, ys)]
    axes: dict[str, Any] = {
        "scale": "loglog",
        "frame": True,
        "axes": False,
        "gridlines": True,
        "figsize": [7.5, 4],
        "xmin": min(xs) / 1.02,
        "xmax": max(xs) * 1.02,
        "ymin": min(ys) / 1.2,
        "ymax": max(ys) * 1.2,
    }
    if max(xs) < 10 * min(xs):
        # Sage would stretch a logarithmic axis to a whole decade, and crowd the labels.
        axes["scale"] = "semilogy"
        ticks[0] = _even_ticks(min(xs), max(xs))
    axes["ticks"] = ticks
    axes["tick_formatter"] = [list(map(_tick_label, places)) for places in ticks]
    picture._set_extra_kwds(axes)
    return finish(
        picture, ["symbol error rate", "word error rate"], 3 * len(all_series), 1, options
    )


def _draw(series: Series, colour: str, marker: str) -> Graphics:
    prefix = f"{series.name}: " if series.name else ""
    seen = [(x, y) for x, y, _, _ in series.measured if x and y]
    unseen = [(x, high) for x, y, _, high in series.measured if x and not y]
    curve = [(x, y) for x, y in series.exact if x and y]
    picture, style = Graphics(), {"color": colour, "size": 40, "zorder": 3}
    if curve:
        tail_colour = colour if series.name else BLUE
        picture += line(curve, color=tail_colour, legend_label=f"{prefix}binomial tail")
    if seen:
        picture += point(
            seen, marker=marker, legend_label=f"{prefix}measured, with interval", **style
        )
    if unseen:
        label = f"{prefix}no loss: upper bound"
        picture += point(unseen, marker=MARKERS[-1], legend_label=label, **style)
    for x, y, low, high in series.measured:
        if x and y:
            picture += line([(x, low), (x, high)], color=colour, marker="_")
    return picture


def _ticks(low: float, high: float) -> list[float]:
    """Return few enough round numbers between two bounds that their labels stay apart."""
    decades = range(floor(log10(low)), ceil(log10(high)) + 1)
    for digits in _TICK_DIGITS:
        ticks = [x for e in decades for d in digits if low <= (x := float(f"{d}e{e}")) <= high]
        if len(ticks) <= _MAX_TICKS:
            break
    return ticks[:: ceil(len(ticks) / _MAX_TICKS)] if len(ticks) > 1 else sorted({low, high})


def _even_ticks(low: float, high: float) -> list[float]:
    from matplotlib.ticker import MaxNLocator  # slow to import, so only those who draw pay

    places = MaxNLocator(_MAX_TICKS - 2, steps=[1, 2, 5]).tick_values(low, high)
    return [float(f"{x:.6g}") for x in places if low <= x <= high] or [low]


def _tick_label(value: float) -> str:
    if value >= 1e-3:
        return f"${value:.3g}$"
    digits, exponent = f"{value:.2e}".split("e")
    factor = "" if digits == "1.00" else rf"{float(digits):g} \cdot "
    return f"${factor}10^{{{int(exponent)}}}$"
