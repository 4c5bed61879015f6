r"""
Pictures from plain data, as Sage ``Graphics``.

On a grid, the first index runs to the right and the second upwards. A staircase is the exception:
it is oriented like a printed array. A third index is shown as slices side by side. Each kind of
point has its own marker shape as well as its own colour, from the palette of Okabe and Ito, so the
pictures do not rely on colour vision.

Every function takes the options of Sage's ``show``, such as ``figsize`` and ``title``.
"""

from ._index_sets import plot_checks, plot_defining_set, plot_staircase, plot_window

__all__ = ["plot_checks", "plot_defining_set", "plot_staircase", "plot_window"]
