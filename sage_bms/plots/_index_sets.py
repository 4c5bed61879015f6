"""Defining sets, windows, staircases and checks."""

from collections.abc import Sequence
from itertools import cycle, product
from typing import Any

from .._support.types import Graphics, Index
from ._grid import Grid, Layer, draw
from ._style import BLACK, BLUE, COLOURS, GREEN, GREY, MARKERS, VERMILION

#: With more orbits than this, a reader could not tell the markers apart.
_MAX_ORBITS = 14
#: An axis up to this order is shown whole. Of a longer axis, only the window and a margin are
#: shown.
_LONGEST_WHOLE_AXIS, _MARGIN = 40, 2


def _name(index: Index) -> str:
    return f"({', '.join(map(str, index))})"


def plot_defining_set(orders: Index, orbits: Sequence[Sequence[Index]], **options: Any) -> Graphics:
    r"""
    Draw orbits of zeros on their grid. Many orbits, or single points, are drawn as one set.

    The legend names each orbit by its first member.

    INPUT:

    - ``orders`` -- the sides of the grid, of which there may be up to three
    - ``orbits`` -- a list of lists of indices
    - ``options`` -- options of Sage's ``show``

    OUTPUT: a ``Graphics`` object

    EXAMPLES::

        sage: from sage_bms.plots import plot_defining_set
        sage: plot_defining_set((3, 3), [[(0, 1), (0, 2)], [(1, 1), (2, 2)]])
        Graphics object consisting of ... graphics primitives
    """
    if len(orbits) > _MAX_ORBITS or all(len(orbit) == 1 for orbit in orbits):
        zeros = [index for orbit in orbits for index in orbit]
        layers = [Layer(f"{len(zeros)} zeros", zeros, BLUE, "s", 1.2)]
    else:
        styled = zip(orbits, cycle(COLOURS), cycle(MARKERS), strict=False)
        layers = [
            Layer(f"orbit of {_name(o[0])}", o, colour, marker) for o, colour, marker in styled
        ]
    return draw(Grid(orders), layers, "Defining set", options)


def plot_window(
    orders: Index,
    zeros: Sequence[Index],
    offset: Index,
    known: Sequence[Index],
    voted: Sequence[Index],
    derived: Sequence[Index],
    **options: Any,
) -> Graphics:
    r"""
    Draw the zeros of a code, and over them the syndromes that a window reads.

    On a long axis, only the part that the window reads is shown.

    INPUT:

    - ``orders`` -- the sides of the grid, of which there may be up to three
    - ``zeros`` -- the indices of the defining set
    - ``offset`` -- the index at which the window starts
    - ``known``, ``voted``, ``derived`` -- the indices of the syndromes that are computed from the
      received word, found by a vote, and derived from earlier syndromes
    - ``options`` -- options of Sage's ``show``

    OUTPUT: a ``Graphics`` object

    EXAMPLES::

        sage: from sage_bms.plots import plot_window
        sage: plot_window((7,), [(1,), (2,), (4,)], (1,), [(1,), (2,)], [], [])
        Graphics object consisting of ... graphics primitives
    """
    layers = [
        Layer("zero of the code", zeros, GREY, "s", 1.3),
        Layer("known syndrome", known, BLUE, "o"),
        Layer("voted syndrome", voted, VERMILION, "^"),
        Layer("derived syndrome", derived, GREEN, "D", 0.8),
        Layer("offset", [offset], BLACK, "*", 0.9),
    ]
    read = [offset, *known, *voted, *derived]
    corner, sides = zip(*map(_stretch, zip(*read, strict=True), orders), strict=True)
    title = "Window" if sides == tuple(orders) else f"Window, on a part of the grid {_name(orders)}"
    return draw(Grid(sides, corner, orders), layers, title, options)


def _stretch(values: Sequence[int], order: int) -> tuple[int, int]:
    """Return the start and the length of the part of a cyclic axis that shows all ``values``."""
    points = sorted(set(values))
    neighbours = zip(points, [*points[1:], points[0] + order], strict=True)
    gap, after_gap = max((b - a, b) for a, b in neighbours)
    length = order - gap + 1 + 2 * _MARGIN
    if order <= _LONGEST_WHOLE_AXIS or 2 * length > order:
        return 0, order
    return (after_gap - _MARGIN) % order, length


def plot_staircase(
    footprint: Sequence[Index], corners: Sequence[Index], **options: Any
) -> Graphics:
    r"""
    Draw a footprint, its outer corners, and their multiples.

    INPUT:

    - ``footprint``, ``corners`` -- lists of exponents, in up to three variables
    - ``options`` -- options of Sage's ``show``

    OUTPUT: a ``Graphics`` object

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
        Layer("footprint", footprint, BLUE, "s", 1.5),
        Layer("leading exponent", corners, VERMILION, "o"),
        Layer("its multiples", multiples, GREY, "o", 0.5),
    ]
    return draw(Grid(sides), layers, "Staircase", options)


def plot_footprints(
    states: Sequence[tuple[Index, Sequence[Index], Sequence[Index]]], **options: Any
) -> Graphics:
    """Draw a staircase for each triple of an index, a footprint and its outer corners."""
    variables = len(states[0][0])
    if variables > 2:
        raise ValueError(f"only a run in one or two variables can be drawn, not in {variables}")
    # In one variable each staircase is a single row.
    row = (0,) * (2 - variables)
    footprints = [(*row, *m, z) for z, state in enumerate(states) for m in state[1]]
    corners = [(*row, *m, z) for z, state in enumerate(states) for m in state[2]]
    sides = tuple(int(max(exponents)) + 1 for exponents in zip(*corners, strict=True))
    grid = Grid(sides, captions=[f"after {_name(state[0])}" for state in states])
    layers = [
        Layer("footprint", footprints, BLUE, "s", 1.5),
        Layer("leading exponent", corners, VERMILION, "o"),
    ]
    labels = {"axes_labels": ["exponent", ""]} if row else {}
    return draw(grid, layers, "Footprints of the run", labels | options)


def plot_checks(
    checks: Sequence[Index], weakest: Sequence[Index], others: Sequence[Index], **options: Any
) -> Graphics:
    r"""
    Draw the footprint of some points: the ``checks``, and the monomials whose syndromes are voted.

    INPUT:

    - ``checks`` -- the exponents of the parity checks
    - ``weakest`` -- the exponents with the fewest votes, which determine the order bound
    - ``others`` -- the remaining exponents of the footprint
    - ``options`` -- options of Sage's ``show``

    OUTPUT: a ``Graphics`` object

    EXAMPLES::

        sage: from sage_bms.plots import plot_checks
        sage: plot_checks([(0, 0), (1, 0)], [(0, 1)], [(1, 1)])
        Graphics object consisting of ... graphics primitives
    """
    sides = tuple(max(exponents) + 1 for exponents in zip(*checks, *weakest, *others, strict=True))
    layers = [
        Layer("check", checks, BLUE, "s", 1.3),
        Layer("fewest votes", weakest, VERMILION, "^"),
        Layer("more votes", others, GREY, "o", 0.7),
    ]
    return draw(Grid(sides), layers, "Footprint of the points", options)
