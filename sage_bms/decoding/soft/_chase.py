"""The decoder ``'Chase'``."""

from functools import partial
from threading import Event
from typing import Any, ClassVar

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from ... import kernel
from ..._support import costs
from ..._support.arguments import quote, read_integer
from ..._support.limits import check_reach
from ..._support.parallel import rows_per_chunk
from ..._support.progress import in_progress
from ..._support.types import Array
from ...codes._fast import as_our_code
from .._hard import HardDecoder
from .._registry import registered
from .._searcher import CompiledSearcher
from ._decoder import SoftDecoder, SoftSearcher
from ._ratios import by_rising_reliability, costs_of

#: Each further position doubles the time, so the default stops here.
_MAX_DEFAULT_POSITIONS = 8


@registered("Chase")
class ChaseDecoder(SoftDecoder):
    r"""
    Chase's decoder of a binary code: a hard decoder, run on several test words.

    The decoder flips the least reliable hard decisions in every possible way, decodes each of these
    test words, and returns the most likely codeword. If no test word can be decoded, it raises
    ``DecodingError``. It suits long codes of high rate.

    INPUT:

    - ``code`` -- any binary linear code
    - ``positions`` -- the number of signs that are flipped; by default one more than the radius,
      and at most 8. One that could take over a minute for a word is refused
    - ``decoder`` -- a hard decoder of this package for ``code``; by default ``best_decoder()``

    ALGORITHM:

    The second of Chase's algorithms [Cha1972]_. Tests that cannot change the result are skipped.

    EXAMPLES:

    Six weak signs are wrong, where BMS alone corrects four errors::

        sage: from sage_bms import ChaseDecoder, HyperbolicCode
        sage: D = ChaseDecoder(HyperbolicCode(GF(2), (15, 15), 9), positions=4); D
        Chase decoder with 4 positions for [225, 176] Abelian Code over GF(2) of orders (15, 15)
        sage: D.decode_to_code([-0.5] * 6 + [3.0] * 219).is_zero()
        True
    """

    _decoder_type: ClassVar[set[str]] = {"soft-decision", "might-error", "might-fail"}

    def __init__(
        self,
        code: AbstractLinearCode,
        positions: int | None = None,
        decoder: HardDecoder | None = None,
    ) -> None:
        super().__init__(code)
        core = self._core
        if decoder is None:
            decoder = as_our_code(code).best_decoder()
        if not isinstance(decoder, HardDecoder) or not decoder._core.is_same_code(core):
            raise ValueError(
                f"decoder must be a hard decoder of sage_bms for {code}, such as "
                f"FastLinearCode(code).best_decoder(), not {quote(decoder)}"
            )
        self._hard, self._radius = decoder, int(decoder.decoding_radius())
        if positions is None:
            positions = min(self._radius + 1, _MAX_DEFAULT_POSITIONS, core.length)
        self._positions = read_integer(positions, "positions", minimum=0)
        if self._positions > core.length:
            raise ValueError(f"positions must not exceed the length {core.length}, not {positions}")
        # Each trial of the hard decoder costs at least one unit, and each test word a pass over the
        # word.
        per_test_word = costs.RUN_ON_BYTES.start + costs.PER_ENCODED_SYMBOL * core.length
        work = int(decoder.trials()) + per_test_word
        check_reach(self._positions, lambda p: 2.0 ** min(p, 200) * work, "Chase", name="positions")
        self._title = f"Chase decoder with {self._positions} positions"
        self._label = f"Chase with {self._positions} positions"

    def _new_searcher(self, is_compiled: bool) -> SoftSearcher:
        hard = self._hard._searcher
        # The kernel's Chase loop calls the hard decoder directly in C. A hard decoder that needs
        # Python between its steps, as for trials or a derived code, is run from NumPy instead.
        if not (is_compiled and isinstance(hard, CompiledSearcher)) or hard.takes_erasures:
            return SoftSearcher(self._decode_in_numpy, hard.is_compiled)
        unique = 2 * self._radius + 1 if self._hard._is_unambiguous() else 1
        distance = min(max(unique, self._core.searches.lower_bound()), self._core.length + 1)
        options = hard.decoder, min(self._radius, self._core.length), distance, self._positions
        return SoftSearcher(partial(kernel.compiled().decode_chase, *options), True)

    def _decode_in_numpy(self, ratios: Array, cancel: Event | None) -> tuple[Array, Array]:
        """Decode by passing whole batches of test words to the hard decoder."""
        signs, words = (ratios < 0).astype(np.uint8), np.arange(len(ratios))
        weakest = by_rising_reliability(ratios)[:, None, : self._positions]
        best, least_ranks = signs.copy(), np.full(len(ratios), np.inf)
        size, count = rows_per_chunk(ratios.size), 2**self._positions
        for start in in_progress(range(0, count, size), "test words"):
            patterns = np.arange(start, min(start + size, count))
            flips = np.zeros((len(ratios), len(patterns), ratios.shape[1]), dtype=np.uint8)
            bits = patterns[:, None] >> np.arange(self._positions) & 1
            np.put_along_axis(flips, weakest, bits, axis=2)
            tests = signs[:, None] ^ flips  # shape (words, patterns, length)
            rows = tests.reshape(-1, tests.shape[2])  # a view, which is corrected in place
            failed, _ = self._hard._searcher.correct_all(rows, None, cancel)
            # A codeword of infinite cost, which contradicts a certain bit, is still better than a
            # failure.
            ranks = np.minimum(costs_of(tests, ratios[:, None]), np.finfo(float).max)
            ranks[failed.reshape(ranks.shape)] = np.inf
            first = ranks.argmin(axis=1)
            is_better = ranks[words, first] < least_ranks
            best[is_better] = tests[words, first][is_better]
            least_ranks = np.minimum(least_ranks, ranks[words, first])
        return best, least_ranks == np.inf

    def _options(self) -> dict[str, Any]:
        return {"positions": self._positions, "decoder": self._hard}
