"""The colours, markers, labels and legends that all pictures share."""

from math import ceil
from typing import Any

from sage.all import Graphics

BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PURPLE, BLACK, GREY = "#56B4E9", "#CC79A7", "#000000", "#BBBBBB"
COLOURS = (BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE, BLACK)
#: The number of markers is coprime to the number of colours, so the combinations repeat late.
MARKERS = ("o", "s", "^", "D", "v")
_LEGEND_ROWS = 18


def legend_columns(keys: int) -> int:
    return max(ceil(keys / _LEGEND_ROWS), 1)


def finish(
    picture: Graphics,
    labels: list[str],
    keys: int,
    key_scale: float,
    options: dict[str, Any],
    corner: str | None = None,
) -> Graphics:
    """
    Label the axes, place the legend beside them or in a ``corner``, and apply the user's
    ``options``.

    This must be the last step, because adding graphics to a picture resets these settings.
    """
    unknown = options.keys() - Graphics.SHOW_OPTIONS.keys() - {"xmin", "xmax", "ymin", "ymax"}
    if unknown:
        raise ValueError(f"options must be those of Sage's show, not {', '.join(sorted(unknown))}")
    picture.axes_labels(labels)
    picture.axes_labels_size(1.1)
    picture.set_legend_options(
        **({"loc": corner} if corner else {"loc": "upper left", "bbox_to_anchor": (1.02, 1)}),
        ncol=legend_columns(keys),
        back_color="white",
        font_size="small" if corner else "medium",
        font_weight="normal",  # Sage asks for "medium", which the default font lacks
        markerscale=key_scale,
        labelspacing=0.4,
        handlelength=1.5,
        shadow=False,
    )
    if "ticks" in options:  # our tick labels would not fit the user's ticks
        options = {"tick_formatter": None, **options}
    picture._set_extra_kwds({**picture._extra_kwds, **options})
    return picture
