"""Converting a decoding plan into the tables that the kernel runs."""

from typing import cast

import numpy as np

from ... import kernel
from ..._support.compat import to_label
from ..._support.limits import MAX_KERNEL_COEFFICIENTS, TooLarge
from ...codes._syndrome_array import SyndromeArray
from ...labels._labels import Labels
from ...windows._window_array import WindowArray
from .._searcher import CompiledSearcher, Searcher
from ._costs import longest_walk
from ._in_python import PythonBMS
from ._lanes import SearcherWithLanes


def compiled_bms(
    array: SyndromeArray,
    checks: "kernel.Checks",
    points: int,
    guesses: int,
    distance: int,
    erasures: bool = False,
) -> CompiledSearcher:
    """
    Return the compiled equivalent of a ``PythonBMS`` for these ``checks``, or raise ``NoKernel``.

    With ``erasures``, ``points`` is the largest number of erasures, and the same plan is used for
    every smaller number.
    """
    compiled = kernel.compiled()
    try:
        longest = min(MAX_KERNEL_COEFFICIENTS // max(points, 1), longest_walk(array, points))
        plan = array.plan(points, not erasures, longest)
    except TooLarge:
        raise kernel.NoKernel(
            f"a run that finds {points} points would hold more than 2^26 coefficients, "
            "or take over a minute"
        ) from None
    entries, variables = plan.entries, plan.order.variables
    indices = np.array([entry.at for entry in entries], dtype=np.int64).reshape(-1, variables)
    if (int(indices.max(initial=1)).bit_length() + 1) * variables > compiled.MAX_KEY_BITS:
        raise kernel.NoKernel(f"the exponents of {variables} variables do not fit into 64 bits")
    rows = {entry.at: row for row, entry in enumerate(entries)}
    origins = [entry.origin or (0,) * variables for entry in entries]
    terms = [
        (row, rows[earlier], to_label(coefficient))
        for row, entry in enumerate(entries)
        for earlier, coefficient in (entry.terms or {}).items()
    ]
    decoder = compiled.Decoder(
        checks,
        indices=indices,
        monomials=array.kernel_exponents(indices),
        offset=array.kernel_offset,
        sources=[compiled.SOURCES[entry.source.name] for entry in entries],
        slots=[entry.slot for entry in entries],
        exponents=[entry.exponent for entry in entries],
        choices=[entry.choices for entry in entries],
        origins=np.array(origins, dtype=np.int64).reshape(-1, variables),
        standard=[plan.is_standard(entry.at) for entry in entries],
        twins=[-1 if entry.twin is None else rows[entry.twin] for entry in entries],
        terms=np.array(terms, dtype=np.int64).reshape(-1, 3),
        points=points,
        guesses=guesses,
        distance=distance,
        erasures=erasures,
    )
    radius = points // 2 if erasures else points
    if not guesses and SearcherWithLanes.supports(array, checks, radius):
        return SearcherWithLanes(decoder, erasures, cast(WindowArray, array), radius)
    return CompiledSearcher(decoder, erasures)


def erasure_bms(array: SyndromeArray, labels: Labels, checks: "kernel.Checks | None") -> Searcher:
    """Return the searcher for errors and erasures. Without ``checks``, it runs in Python."""
    if checks is None:
        return PythonBMS(array, labels, (array.distance - 1) // 2, 0, array.distance)
    return compiled_bms(array, checks, array.distance - 1, 0, array.distance, erasures=True)
