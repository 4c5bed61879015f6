"""The noise of Sage's channels, on whole blocks of words where the channel is a known one."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from sage.all import GF
from sage.coding.channel import ErrorErasureChannel, StaticErrorRateChannel
from sage.misc.randstate import seed as seeded_sage

from .._support.types import Array
from ..codes._core import Core
from ..labels._reader import WordReader
from ._burst_channel import BurstChannel

#: Maps a generator and a number of words to their errors, and to their erasures or ``None``. Both
#: arrays have the shape (words, length). A sampler does not call Sage.
Sampler: TypeAlias = Callable[[np.random.Generator, int], tuple[Array, Array | None]]


def sampler_of(channel: Any, core: Core) -> Sampler | None:
    """
    Return the sampler of a known channel. A subclass may transmit differently, so it has none.
    """
    if type(channel) is BurstChannel:
        return lambda random, count: (channel._errors(random, count), None)
    if type(channel) in (StaticErrorRateChannel, ErrorErasureChannel):
        has_erasures = type(channel) is ErrorErasureChannel
        erasures = tuple(map(int, channel.number_erasures())) if has_erasures else None
        return partial(_fixed_numbers, core, tuple(map(int, channel.number_errors())), erasures)
    return None


def _fixed_numbers(
    core: Core,
    errors: tuple[int, ...],
    erasures: tuple[int, ...] | None,
    random: np.random.Generator,
    count: int,
) -> tuple[Array, Array | None]:
    """Draw numbers of errors and of erasures within their bounds, and give them distinct places."""
    wrong, erased = (
        random.integers(low, high + 1, (count, 1)) for low, high in (errors, erasures or (0, 0))
    )
    most, rows = int((wrong + erased).max()), np.arange(count)
    # The first steps of the Fisher-Yates shuffle, on all words at once.
    places = np.tile(np.arange(core.length, dtype=np.min_scalar_type(core.length)), (count, 1))
    for i in range(most):
        j = random.integers(i, core.length, count)
        places[rows, i], places[rows, j] = places[rows, j], places[rows, i]

    def placed(values: Array) -> Array:
        words = np.zeros(places.shape, dtype=values.dtype)
        np.put_along_axis(words, places[:, :most], values, axis=1)
        return words

    is_wrong = np.arange(most) < wrong
    values = random.integers(1, core.labels.count, is_wrong.shape, core.labels.dtype) * is_wrong
    is_erased = ~is_wrong & (np.arange(most) < wrong + erased)
    return placed(values), None if erasures is None else placed(is_erased)


def transmit(
    channel: Any, core: Core, sent: Array, is_soft: bool, seed: int
) -> tuple[Array, Array | None]:
    """Call any channel on each word. Return the labels or ratios, and the erasures or ``None``."""
    with seeded_sage(seed):
        outputs = [channel(core.labels.vector(word)) for word in sent]
    if is_soft:
        return np.array([list(map(float, output)) for output in outputs]), None
    if channel.output_space() == channel.input_space():
        return core.words.read_many(outputs), None
    words, masks = zip(*outputs, strict=True)
    return core.words.read_many(words), WordReader(GF(2), core.length).read_many(masks)
