"""The decoder ``'OSD'``."""

from functools import partial
from itertools import combinations, islice
from math import comb
from threading import Event
from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from ... import kernel
from ..._support import costs
from ..._support.arguments import read_integer
from ..._support.limits import check_reach
from ..._support.parallel import rows_per_chunk
from ..._support.progress import in_progress
from ..._support.types import Array
from ...distance._enumeration import limbs_per_word
from ...distance._information_sets import work_of_elimination
from .._registry import registered
from ._decoder import SoftDecoder, SoftSearcher
from ._ratios import by_rising_reliability, costs_of


@registered("OSD")
class OrderedStatisticsDecoder(SoftDecoder):
    r"""
    The ordered-statistics decoder of a binary linear code. It always gives a codeword.

    The decoder takes the most reliable information set, re-encodes the hard decisions on it with up
    to ``order`` of them flipped, and returns the most likely result. An order of about a quarter of
    the minimum distance comes close to maximum-likelihood decoding, and an order equal to the
    dimension attains it.

    INPUT:

    - ``code`` -- any binary linear code
    - ``order`` -- the most flips; one that could take over a minute for a word is refused

    ALGORITHM:

    That of Fossorier and Lin [FL1995]_. Patterns that cannot beat the best so far are skipped.

    EXAMPLES:

    Five weak signs are wrong, where the Golay code corrects three errors::

        sage: from sage_bms import OrderedStatisticsDecoder
        sage: D = OrderedStatisticsDecoder(codes.GolayCode(GF(2)), order=2); D
        Ordered-statistics decoder of order 2 for [24, 12, 8] Extended Golay code over GF(2)
        sage: D.decode_to_code([-0.5] * 5 + [3.0] * 19).is_zero()
        True
    """

    def __init__(self, code: AbstractLinearCode, order: int = 2) -> None:
        super().__init__(code)
        core = self._core
        self._order = min(read_integer(order, "order", minimum=0), core.dimension)
        self._form = form = core.form

        def work_at(flips: int) -> float:
            patterns = sum(comb(form.dimension, count) for count in range(min(flips, 64) + 1))
            per_pattern = costs.PER_FLIPPED_LIMB * limbs_per_word(len(form.checks), 2)
            return work_of_elimination(form) + min(patterns, costs.HOPELESS_WORK) * per_pattern

        check_reach(self._order, work_at, "ordered statistics", name="order")
        self._title = f"Ordered-statistics decoder of order {self._order}"
        self._label = f"OSD of order {self._order}"

    def _new_searcher(self, is_compiled: bool) -> SoftSearcher:
        if not is_compiled:
            return SoftSearcher(self._decode_in_numpy, False)
        decode, form = kernel.compiled().decode_ordered_statistics, self._form
        return SoftSearcher(partial(decode, form.information, form.redundancy, self._order), True)

    def _decode_in_numpy(self, ratios: Array, cancel: Event | None) -> tuple[Array, Array]:
        codewords = [self._decode_word(word) for word in in_progress(ratios, "words")]
        return np.array(codewords), np.zeros(len(ratios), dtype=bool)

    def _decode_word(self, ratios: Array) -> Array:
        rising = by_rising_reliability(ratios)
        form = self._form.preferring(rising[::-1])
        positions = rising[np.isin(rising, form.information)]
        rows = form.generator(np.searchsorted(form.information, positions))
        best = first = form.word_of((ratios[form.information] < 0).astype(np.uint8))
        for flips in range(1, self._order + 1):
            patterns = combinations(range(form.dimension), flips)
            while batch := list(islice(patterns, rows_per_chunk(flips * form.length))):
                tried = np.vstack([best, first ^ np.bitwise_xor.reduce(rows[np.array(batch)], 1)])
                best = tried[costs_of(tried, ratios).argmin()]
        return best

    def _options(self) -> dict[str, Any]:
        return {"order": self._order}
