"""The path of a word through the compiled kernel, and the tables that the kernel needs."""

from typing import Any

import numpy as np

from .._support.compat import from_label, to_label
from .._support.labels import Labels
from .._support.types import Array, Element, Field, Vector
from ..sakata._engine import Stuck
from ..windows._schedule import Schedule
from ..zeros._fields import coordinates
from ..zeros._setting import Setting
from . import _location

try:
    from ..kernel import _kernel
except ImportError:
    _kernel = None  # type: ignore[assignment]

_REASONS = (
    None,
    "the footprint grows past the radius",
    "no earlier failure can cancel a discrepancy",
    _location.WRONG_NUMBER_OF_ZEROS,
    _location.VALUES_OUTSIDE_FIELD,
    _location.SYNDROMES_REMAIN,
)


class NoKernel(Exception):
    """The kernel cannot serve a decoder; the message says why."""


class KernelPath:
    """``decode`` corrects the rows of a C-int array in place; ``cost`` is its work per row."""

    def __init__(self, schedule: Schedule, labels: Labels) -> None:
        if _kernel is None:
            raise NoKernel("sage_bms was installed without a C compiler")
        setting = schedule.zeros.setting
        if setting.extension.order() > _kernel.MAX_FIELD_SIZE:
            raise NoKernel("the splitting field has more than 2^20 elements")
        # An axis of order 1 changes no position.
        axes = [axis for axis, order in enumerate(setting.orders) if order > 1] or [0]
        self.decode = _kernel.Kernel(
            **_walk_tables(schedule),
            **_field_tables(setting, axes),
            orders=[setting.orders[axis] for axis in axes],
            zeros=_rows(schedule.zeros.representatives, len(setting.orders))[:, axes],
            offset=[schedule.window.offset[axis] for axis in axes],
            steps=np.array(schedule.window.steps)[:, axes],
        ).decode
        self.cost = (
            setting.group.size + len(schedule.entries(schedule.radius())) * schedule.radius()
        )
        self._labels = labels

    def correct(self, word: Vector) -> Vector:
        """Return the codeword near ``word``, or raise ``Stuck``."""
        received = self._labels.of(word)
        rows = received[None].copy()
        if result := self.decode(rows)[0, 0]:
            raise Stuck(_REASONS[result])
        codeword = word.__copy__()
        (changed,) = (rows[0] != received).nonzero()
        for position, label in zip(changed.tolist(), rows[0, changed].tolist(), strict=True):
            codeword[position] = self._labels.element(label)
        return codeword


def _rows(indices: list[Any], width: int) -> Array:
    return np.array(indices, dtype=np.int64).reshape(-1, width)


def _field_tables(setting: Setting, axes: list[int]) -> dict[str, Any]:
    field, extension = setting.field, setting.extension
    units = int(extension.order()) - 1
    powers = _labels_of_powers(extension.multiplicative_generator(), units)
    generator = field.multiplicative_generator()
    symbols = np.zeros(setting.q, dtype=np.int64)
    images = _labels_of_powers(setting.embedding.lift(generator), setting.q - 1)
    symbols[_labels_of_powers(generator, setting.q - 1)] = images
    return {
        "characteristic": int(field.characteristic()),
        "powers": powers,
        "symbols": symbols,
        "root_logs": [np.argmax(powers == to_label(setting.roots[axis])) for axis in axes],
    }


def _labels_of_powers(x: Element, count: int) -> Array:
    """Return the labels of the first powers of ``x``, doubling their number by a linear map."""
    field: Field = x.parent()
    p = int(field.characteristic())
    places = p ** np.arange(int(field.degree()))
    basis = [from_label(field, place) for place in places.tolist()]
    labels = np.ones(1, dtype=np.int64)
    while len(labels) < count:
        times_power = np.array([coordinates(b * x ** len(labels)) for b in basis], dtype=np.int64)
        labels = np.append(labels, (labels[:, None] // places % p) @ times_power % p @ places)
    return labels[:count]


def _walk_tables(schedule: Schedule) -> dict[str, Any]:
    radius, steps = schedule.radius(), len(schedule.sides)
    too_large = NoKernel(f"a run of radius {radius} would hold more than 2^26 coefficients")
    # The walk is at least twice as long as the radius, so some cases need not be planned.
    if 2 * radius**2 > _kernel.MAX_COEFFICIENTS:
        raise too_large
    entries = schedule.entries(radius)
    if len(entries) * max(radius, steps) > _kernel.MAX_COEFFICIENTS:
        raise too_large
    indices = _rows([entry.index for entry in entries], steps)
    weights = _separating_weights(indices)
    if (indices @ weights).max(initial=0) >= _kernel.MAX_COEFFICIENTS:
        raise too_large
    return {
        "radius": radius,
        "sides": schedule.sides,
        "indices": indices,
        "weights": weights,
        "sources": [entry.slot for entry in entries],
        "exponents": [entry.exponent for entry in entries],
        "origins": _rows([entry.origin or (-1,) * steps for entry in entries], steps),
    }


def _separating_weights(indices: Array) -> Array:
    """Return small weights whose linear form takes a different value at each index."""
    weights = np.zeros(indices.shape[1], dtype=np.int64)
    for j in range(len(weights)):
        known = indices[~indices[:, j + 1 :].any(axis=1)]
        weights[j] = weights[j - 1] + 1
        while len(np.unique(known @ weights)) < len(known):
            weights[j] += 1 + weights[j] // 8
    return weights
