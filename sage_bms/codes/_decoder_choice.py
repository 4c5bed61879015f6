"""Choosing a decoder for a code: by its name and options, or as the cheapest for a radius."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from math import inf
from typing import Any, NamedTuple, Protocol

import numpy as np
from sage.structure.element import Vector as SageVector

from .._support.arguments import is_integer, read_radius
from .._support.costs import DEFAULT_WORK
from .._support.limits import MAX_WORK_PER_WORD, check_reach, largest_in_reach
from ._core import Core


class Cost(Protocol):
    """The cost of one decoding method on one code."""

    @property
    def designed_radius(self) -> int:
        """
        The radius that the method's own bound on the distance guarantees, or -1 if it has none.
        """

    def work(self, radius: int, enough: float) -> float:
        """Estimate the most work for a word. Any amount above ``enough`` may be returned as inf."""


class FixedCost(NamedTuple):
    """
    The cost of a method that stops at its designed radius, and takes the same work up to there.
    """

    designed_radius: int
    estimate: Callable[[], float]

    def work(self, radius: int, enough: float = inf) -> float:
        return self.estimate() if radius <= self.designed_radius else inf


#: Sage's table of the decoders of a code, by name. ``decoding/_decoder.py`` describes the class
#: methods ``_supports`` and ``_cost``, which Sage's own classes lack.
Decoders = Mapping[str, Any]


def supports(decoder: Any, core: Core) -> bool:
    return not hasattr(decoder, "_supports") or bool(decoder._supports(core))


def default_decoder_name(core: Core, decoders: Decoders) -> str:
    # A bare matrix is decoded up to its packing radius by default, even if the code is cyclic.
    is_bare = core.route_to(lambda source: source.is_bare_matrix) is not None
    return "BMS" if not is_bare and supports(decoders["BMS"], core) else "Permutation"


def proved_radius(core: Core) -> int:
    """Return the largest radius that ``distance_bounds`` proves to be below half the distance."""
    return (core.searches.lower_bound(DEFAULT_WORK) - 1) // 2


def cheapest_decoder(core: Core, decoders: Decoders, radius: Any) -> tuple[str, dict[str, int]]:
    """
    Return the name and the options of the cheapest decoder. ``None`` means the largest radius.
    """
    ours = {name: d for name, d in decoders.items() if hasattr(d, "_cost") and d._supports(core)}
    # In reverse alphabetical order BMS comes last, whose estimate can need the longest search.
    names = sorted(ours, reverse=True)
    costs: dict[str, Cost] = {name: cost for name in names if (cost := ours[name]._cost(core))}

    @cache
    def cheapest(t: int) -> tuple[float, str]:
        least, choice = inf, "Permutation"
        # Estimating a cost may need a search, which a known lower cost cuts short. So start with
        # the methods that reach the radius without a search.
        for name, cost in sorted(costs.items(), key=lambda item: item[1].designed_radius < t):
            if (work := cost.work(t, min(least, MAX_WORK_PER_WORD))) < least:
                least, choice = work, name
        return least, choice

    if radius is None:
        wanted = max([proved_radius(core), *(cost.designed_radius for cost in costs.values())])
        wanted = min(wanted, core.length)  # a shortened zero code can inherit a larger one
        radius = max(largest_in_reach(wanted, lambda t: cheapest(t)[0]), 0)
    else:
        radius = read_radius(radius, core.length)
    try:
        check_reach(radius, lambda t: cheapest(t)[0], "the cheapest decoder")
    except ValueError as refusal:
        raise ValueError(f"{refusal}{_hint_at_list_decoder(core, radius)}") from None
    name = cheapest(radius)[1]
    return name, {} if radius == costs[name].designed_radius else {"radius": radius}


def _hint_at_list_decoder(core: Core, radius: int) -> str:
    """Name Sage's list decoder, for a Reed-Solomon code and a radius below Johnson's bound."""
    n, k = core.length, core.dimension
    if (found := core.route_to_syndromes()) is None or (n - radius) ** 2 <= n * (k - 1):
        return ""
    source, route = found
    array = source.array()
    is_univariate = array.order.variables == 1 and array.extension.order() == core.labels.count
    if not is_univariate or array.distance - route.erasures() != n - k + 1:
        return ""
    return (
        ". This is a generalized Reed-Solomon code, so Sage's GeneralizedReedSolomonCode with the "
        f"same words reaches that radius by decoder('GuruswamiSudan', tau={radius})"
    )


def replayable(option: Any) -> Any:
    """
    Convert iterators into tuples, so that an option can be read twice: for the cache key and for
    use.
    """
    if isinstance(option, Iterator) or type(option) is tuple:
        return tuple(map(replayable, option))
    return list(map(replayable, option)) if type(option) is list else option


def option_key(option: Any) -> Any:
    """Return a cache key for an option. Lists and tuples get the same key, but 1 and 1.0 do not."""
    if is_integer(option) and not isinstance(option, bool):
        return int(option)
    if isinstance(option, np.ndarray):
        return option_key(option.tolist())
    if isinstance(option, list | tuple | SageVector):
        return tuple(map(option_key, option))
    try:
        return type(option), hash(option), option
    except TypeError:  # an unhashable option gets a key that equals no other
        return object()
