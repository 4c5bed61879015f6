r"""
Pictures from plain data, as Sage ``Graphics``.

A grid is drawn as a matrix: the first index runs downwards, and the second to the right.
A third index is shown as slices side by side. Each kind of
point has its own marker shape as well as its own colour, from the palette of Okabe and Ito, so the
pictures do not rely on colour vision.

Every function takes the options of Sage's ``show``, such as ``figsize`` and ``title``.
"""

from ._index_sets import plot_checks, plot_defining_set, plot_staircase, plot_window

__all__ = ["plot_checks", "plot_defining_set", "plot_staircase", "plot_window"]
