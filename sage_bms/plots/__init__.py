r"""
Pictures from plain data, as Sage ``Graphics``.

On a grid the first index runs to the right and the second upwards; a third gives one slice
beside the other. Each kind of point has its own shape as well as its own colour, from the
palette of Okabe and Ito, so the pictures do not rely on colour vision.
"""

from collections.abc import Sequence
from itertools import cycle, product
from math import ceil, sqrt
from typing import NamedTuple

from sage.all import Graphics, line, point, text

_BLUE, _ORANGE, _GREEN, _VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
_SKY, _PURPLE, _BLACK, _GREY = "#56B4E9", "#CC79A7", "#000000", "#BBBBBB"
_COLOURS = (_BLUE, _ORANGE, _GREEN, _VERMILION, _SKY, _PURPLE, _BLACK)
# The two counts are coprime, so that 35 orbits in a row look different.
_MARKERS = ("o", "s", "^", "D", "v")
_MAX_ORBITS = len(_COLOURS) * len(_MARKERS)
_LEGEND_ROWS = 18
_INCHES = 6.0
_INCHES_PER_LEGEND_COLUMN = 1.7
_KEY_POINTS = 6.5
_MAX_TICKS = 16

_Index = tuple[int, ...]


class _Layer(NamedTuple):
    label: str
    indices: Sequence[_Index]
    colour: str
    marker: str
    scale: float = 1.0


class _Grid:
    """The places in the plane of the indices of a box with one to three sides."""

    def __init__(self, sides: _Index) -> None:
        if len(sides) > 3:
            raise ValueError(f"only one, two or three variables can be drawn, not {len(sides)}")
        self.variables = len(sides)
        self.width, self.height, self.slices = (*map(int, sides), 1, 1)[:3]
        self.gap = 1.5 + max(self.width, self.height) / 5
        self.columns = min(ceil(sqrt(self.slices * self.height / self.width)), self.slices)
        self.rows = ceil(self.slices / self.columns)
        self.extent = (
            self.columns * (self.width + self.gap) - self.gap,
            self.rows * (self.height + self.gap) - self.gap,
        )
        self.inches_per_cell = min(_INCHES / max(self.extent), 0.4)

    def place(self, index: Sequence[float]) -> tuple[float, float]:
        x, y, z = (*index, 0, 0)[:3]
        row, column = divmod(int(z), self.columns)
        return (
            x + column * (self.width + self.gap),
            y + (self.rows - 1 - row) * (self.height + self.gap),
        )

    def background(self, title: str, keys: int) -> Graphics:
        """Return the outline of each slice, with the options that frame the whole picture."""
        picture = Graphics()
        right, top = self.width - 0.5, self.height - 0.5
        x_places, x_labels = self._ticks(self.width, self.columns)
        y_places, y_labels = self._ticks(self.height, self.rows) if self.variables > 1 else ([], [])
        width, height = (self.inches_per_cell * (side + 1) + 1 for side in self.extent)
        options = {
            "title": title,
            "frame": True,
            "axes": False,
            "ticks": [x_places, y_places],
            "tick_formatter": [x_labels, y_labels],
            "figsize": [width + _INCHES_PER_LEGEND_COLUMN * _legend_columns(keys), height],
            "ymax": self.extent[1] - 0.5 + (self.gap * 0.7 if self.variables == 3 else 0),
        }
        for z in range(self.slices):
            corners = [(-0.5, -0.5), (right, -0.5), (right, top), (-0.5, top), (-0.5, -0.5)]
            picture += line(
                [self.place((x, y, z)) for x, y in corners], color=_GREY, zorder=1, **options
            )
            if self.variables == 3:
                above = self.place((self.width / 2 - 0.5, top + self.gap / 3, z))
                picture += text(f"index 3 = {z}", above, color=_BLACK, fontsize=9)
        if self.inches_per_cell > 0.08:
            cells = product(range(self.width), range(self.height), range(self.slices))
            picture += point(list(map(self.place, cells)), color=_GREY, size=1, zorder=1)
        return picture

    def _ticks(self, side: int, repeats: int) -> tuple[list[float], list[str]]:
        values = range(0, side, ceil(side * repeats / _MAX_TICKS))
        places = [value + k * (side + self.gap) for k in range(repeats) for value in values]
        return places, [f"${value}$" for value in values] * repeats


def _draw(sides: _Index, layers: Sequence[_Layer], title: str) -> Graphics:
    grid = _Grid(sides)
    diameter = max(72 * grid.inches_per_cell * 0.62, 2)
    layers = [layer for layer in layers if layer.indices]
    picture = grid.background(title, len(layers))
    for depth, layer in enumerate(layers):
        picture += point(
            list(map(grid.place, layer.indices)),
            size=round((diameter * layer.scale) ** 2),
            color=layer.colour,
            marker=layer.marker,
            zorder=2 + depth,
            legend_label=layer.label,
        )
    picture.set_aspect_ratio(1)
    labels = ["index 1", "index 2" if grid.variables > 1 else ""]
    return _finish(picture, labels, len(layers), _KEY_POINTS / diameter)


def _finish(picture: Graphics, labels: list[str], keys: int, key_scale: float) -> Graphics:
    """Label the axes, and put the legend beside them. Adding to a picture would undo this."""
    picture.axes_labels(labels)
    picture.axes_labels_size(1.1)
    picture.set_legend_options(
        loc="upper left",
        bbox_to_anchor=(1.02, 1),
        ncol=_legend_columns(keys),
        back_color="white",
        font_size="small",
        markerscale=key_scale,
        labelspacing=0.4,
        handlelength=1.5,
        shadow=False,
    )
    return picture


def _legend_columns(keys: int) -> int:
    return max(ceil(keys / _LEGEND_ROWS), 1)


def _name(index: _Index) -> str:
    return f"({', '.join(map(str, index))})"


def plot_defining_set(orders: _Index, orbits: Sequence[Sequence[_Index]]) -> Graphics:
    r"""
    Draw orbits of zeros on their grid. Past 35 orbits, the rest share one grey mark.

    EXAMPLES::

        sage: from sage_bms.plots import plot_defining_set
        sage: plot_defining_set((3, 3), [[(0, 1), (0, 2)], [(1, 1), (2, 2)]])
        Graphics object consisting of ... graphics primitives
    """
    styled = zip(orbits[:_MAX_ORBITS], cycle(_COLOURS), cycle(_MARKERS), strict=False)
    layers = [_Layer(f"orbit of {_name(o[0])}", o, colour, marker) for o, colour, marker in styled]
    if rest := orbits[_MAX_ORBITS:]:
        indices = [index for orbit in rest for index in orbit]
        layers.append(_Layer(f"{len(rest)} more orbits", indices, _GREY, "s"))
    return _draw(orders, layers, "Defining set")


def plot_window(
    orders: _Index,
    zeros: Sequence[_Index],
    offset: _Index,
    known: Sequence[_Index],
    voted: Sequence[_Index],
    derived: Sequence[_Index],
) -> Graphics:
    r"""
    Draw the zeros of a code, and over them the syndromes that a window reads.

    These are ``known`` from the word, ``voted``, or ``derived`` from earlier ones.

    EXAMPLES::

        sage: from sage_bms.plots import plot_window
        sage: plot_window((7,), [(1,), (2,), (4,)], (1,), [(1,), (2,)], [], [])
        Graphics object consisting of ... graphics primitives
    """
    layers = [
        _Layer("zero of the code", zeros, _GREY, "s", 1.3),
        _Layer("known syndrome", known, _BLUE, "o"),
        _Layer("voted syndrome", voted, _VERMILION, "^"),
        _Layer("derived syndrome", derived, _GREEN, "D", 0.8),
        _Layer("offset", [offset], _BLACK, "*", 0.9),
    ]
    return _draw(orders, layers, "Window")


def plot_staircase(footprint: Sequence[_Index], corners: Sequence[_Index]) -> Graphics:
    r"""
    Draw a footprint, its outer corners, and the exponents above them.

    EXAMPLES::

        sage: from sage_bms.plots import plot_staircase
        sage: plot_staircase([(0, 0), (1, 0)], [(2, 0), (0, 1)])
        Graphics object consisting of ... graphics primitives
    """
    sides = tuple(max(exponents) + 2 for exponents in zip(*corners, strict=True))
    sides = sides if len(sides) < 3 else (*sides[:2], *(side - 1 for side in sides[2:]))
    drawn = {*footprint, *corners}
    multiples = [m for m in product(*map(range, sides[:3])) if m not in drawn]
    layers = [
        _Layer("footprint", footprint, _BLUE, "s", 1.5),
        _Layer("leading exponent", corners, _VERMILION, "o"),
        _Layer("its multiples", multiples, _GREY, "o", 0.5),
    ]
    return _draw(sides, layers, "Staircase")


def plot_error_rates(
    measured: Sequence[tuple[float, float, float, float]], exact: Sequence[tuple[float, float]]
) -> Graphics:
    r"""
    Draw word error rates against symbol error rates, on logarithmic axes.

    INPUT:

    - ``measured`` -- tuples of a symbol error rate, a word error rate and its interval;
      where no word was lost, the top of the interval is marked
    - ``exact`` -- points of the exact curve

    EXAMPLES::

        sage: from sage_bms.plots import plot_error_rates
        sage: plot_error_rates([(0.1, 0.15, 0.13, 0.17)], [(0.05, 0.044), (0.2, 0.42)])
        Graphics object consisting of ... graphics primitives
    """
    seen = [(x, y) for x, y, _, _ in measured if x and y]
    unseen = [(x, high) for x, y, _, high in measured if x and not y]
    if not seen and not unseen:
        raise ValueError("logarithmic axes need at least one error rate above 0")
    curve = [(x, y) for x, y in exact if x and y]
    picture = line(curve, color=_BLUE, legend_label="binomial tail")
    axes = {"scale": "loglog", "frame": True, "axes": False, "gridlines": True, "figsize": [7.5, 4]}
    style = {"color": _VERMILION, "size": 40, "zorder": 3, **axes}
    if seen:
        picture += point(seen, legend_label="measured, with interval", **style)
    if unseen:
        picture += point(unseen, marker="v", legend_label="no loss: upper bound", **style)
    for x, y, low, high in measured:
        if x and y:
            picture += line([(x, low), (x, high)], color=_VERMILION, marker="_")
    return _finish(picture, ["symbol error rate", "word error rate"], 3, 1)
