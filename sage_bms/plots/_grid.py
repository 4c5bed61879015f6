"""Sets of indices, drawn on the grid of a box with one to three sides."""

from collections.abc import Sequence
from itertools import product
from math import ceil, sqrt
from typing import Any, NamedTuple

from sage.all import Graphics, line, point, text

from .._support.types import Index
from ._style import BLACK, GREY, finish, legend_columns

_INCHES = 6.0
_INCHES_PER_LEGEND_COLUMN = 2.0
_KEY_POINTS = 8
_MAX_TICKS = 16
#: A longer line would give each index less than a quarter of an inch, so it is wrapped into rows.
_LONGEST_LINE = 24
#: Cells smaller than this, in inches, get no background dot, because the dots would merge.
_SMALLEST_DOTTED_CELL = 0.08


class Layer(NamedTuple):
    """One kind of point, with its name in the legend."""

    label: str
    indices: Sequence[Index]
    colour: str
    marker: str
    scale: float = 1.0


class Grid:
    """
    The layout in the plane of a box of indices that starts at ``corner``.

    If ``periods`` are given, the indices are read modulo them, so the box may wrap around an edge.
    As in a matrix, the first of several indices runs downwards, and the second to the right. If
    ``captions`` are given, the third side counts separate pictures with these captions, and is not
    a variable.
    """

    def __init__(
        self,
        sides: Index,
        corner: Index | None = None,
        periods: Index | None = None,
        captions: Sequence[str] = (),
    ) -> None:
        if len(sides) > 3:
            raise ValueError(f"only one, two or three variables can be drawn, not {len(sides)}")
        self.variables, self._captions = len(sides), captions
        self._sides, self._periods = tuple(map(int, sides)), periods or sides
        self._corner = corner or (0,) * len(sides)
        self.is_wrapped = len(sides) == 1 and sides[0] > _LONGEST_LINE
        self._is_matrix = len(sides) > 1
        self.width, self.height, self.slices = (*self._sides, 1, 1)[:3]
        if self._is_matrix:
            self.width, self.height = self.height, self.width
        if self.is_wrapped:
            # A round number of columns makes an index easy to read off.
            self.width = 10 * round(sqrt(2 * sides[0]) / 10)
            self.height = ceil(sides[0] / self.width)
        self.gap = 1.5 + max(self.width, self.height) / 5
        self.columns = min(ceil(sqrt(self.slices * self.height / self.width)), self.slices)
        self.rows = ceil(self.slices / self.columns)
        self.extent = (
            self.columns * (self.width + self.gap) - self.gap,
            self.rows * (self.height + self.gap) - self.gap,
        )
        self.inches_per_cell = min(_INCHES / max(self.extent), 0.4)

    def fit(self, figsize: Any) -> None:
        """Size the cells for a user's ``figsize``: a width, or a width and a height."""
        if figsize is None:
            return
        width, height = figsize if isinstance(figsize, list | tuple) else (figsize, 0.75 * figsize)
        # The legend, the labels and the title take the rest.
        room = (
            max(width - _INCHES_PER_LEGEND_COLUMN - 1, 0.3 * width),
            max(height - 1, 0.3 * height),
        )
        self.inches_per_cell = float(
            min(r / (side + 1) for r, side in zip(room, self.extent, strict=True))
        )

    def _cell(self, index: Index) -> Index:
        return tuple(
            (c - s) % r for c, s, r in zip(index, self._corner, self._periods, strict=True)
        )

    def places(self, indices: Sequence[Index]) -> list[tuple[float, float]]:
        """Return the plane coordinates of those ``indices`` that lie in the box."""
        cells = map(self._cell, indices)
        inside = (c for c in cells if all(x < side for x, side in zip(c, self._sides, strict=True)))
        return list(map(self._place_of_cell, inside))

    def _place_of_cell(self, cell: Index) -> tuple[float, float]:
        if self._is_matrix:
            return self._place((cell[1], self.height - 1 - cell[0], *cell[2:]))
        return self._place(divmod(cell[0], self.width)[::-1] if self.is_wrapped else cell)

    def _place(self, cell: Sequence[float]) -> tuple[float, float]:
        x, y, z = (*cell, 0, 0)[:3]
        row, column = divmod(int(z), self.columns)
        return (
            x + column * (self.width + self.gap),
            y + (self.rows - 1 - row) * (self.height + self.gap),
        )

    def axis_labels(self) -> list[str]:
        if self.is_wrapped:
            return ["index, counted from the start of its row", "start of the row"]
        return ["index 2", "index 1"] if self._is_matrix else ["index 1", ""]

    def background(self, title: str, keys: int) -> Graphics:
        """Return the outline of each slice, with the options that frame the whole picture."""
        picture = Graphics()
        right, top = self.width - 0.5, self.height - 0.5
        x_places, x_labels = self._ticks(0, self.width, self.columns)
        has_rows = self.variables > 1 or self.is_wrapped
        y_places, y_labels = self._ticks(1, self.height, self.rows) if has_rows else ([], [])
        width, height = (self.inches_per_cell * (side + 1) + 1 for side in self.extent)
        options = {
            "title": title,
            "frame": True,
            "axes": False,
            "ticks": [x_places, y_places],
            "tick_formatter": [x_labels, y_labels],
            "figsize": [width + _INCHES_PER_LEGEND_COLUMN * legend_columns(keys), height],
            "ymax": self.extent[1] - 0.5 + (self.gap * 0.7 if self.variables == 3 else 0),
        }
        # The name of a slice has about 12 letters, each 0.6 times as wide as the font is high.
        font = max(min(9, int(72 * self.inches_per_cell * (self.width + self.gap) / 7.2)), 1)
        for z in range(self.slices):
            corners = [(-0.5, -0.5), (right, -0.5), (right, top), (-0.5, top), (-0.5, -0.5)]
            picture += line(
                [self._place((x, y, z)) for x, y in corners], color=GREY, zorder=1, **options
            )
            if self.variables == 3:
                above = self._place((self.width / 2 - 0.5, top + self.gap / 3, z))
                caption = self._captions[z] if self._captions else f"index 3 = {self._value(2, z)}"
                # With unclipped text, Sage crops the saved picture to the text and cuts the legend.
                picture += text(caption, above, color=BLACK, fontsize=font, clip=True)
        if self.inches_per_cell > _SMALLEST_DOTTED_CELL:
            cells = product(*map(range, self._sides))
            picture += point(list(map(self._place_of_cell, cells)), color=GREY, size=1, zorder=1)
        return picture

    def _value(self, axis: int, cell: int) -> int:
        """Return the coordinate that labels a column, a row or a slice."""
        if self.is_wrapped:
            return (self._corner[0] + cell * self.width) % self._periods[0] if axis else cell
        if self._is_matrix and axis < 2:
            axis, cell = 1 - axis, self.height - 1 - cell if axis else cell
        return (self._corner[axis] + cell) % self._periods[axis]

    def _ticks(self, axis: int, side: int, repeats: int) -> tuple[list[float], list[str]]:
        # Labels with more digits need more room.
        digits = max(len(str(self._value(axis, cell))) for cell in (0, side - 1))
        cells = range(0, side, ceil(side * repeats * max(digits, 2) / 2 / _MAX_TICKS))
        if self._is_matrix and axis:  # the labels start from the top
            cells = range(side - 1, -1, -cells.step)[::-1]
        places = [cell + k * (side + self.gap) for k in range(repeats) for cell in cells]
        return places, [f"${self._value(axis, cell)}$" for cell in cells] * repeats


def draw(grid: Grid, layers: Sequence[Layer], title: str, options: dict[str, Any]) -> Graphics:
    grid.fit(options.get("figsize"))
    diameter = max(72 * grid.inches_per_cell * 0.62, 2)
    placed = [(layer, places) for layer in layers if (places := grid.places(layer.indices))]
    picture = grid.background(title, len(placed))
    for depth, (layer, places) in enumerate(placed):
        picture += point(
            places,
            size=round((diameter * layer.scale) ** 2),
            color=layer.colour,
            marker=layer.marker,
            zorder=2 + depth,
            legend_label=layer.label,
        )
    picture.set_aspect_ratio(1)
    return finish(picture, grid.axis_labels(), len(placed), _KEY_POINTS / diameter, options)
