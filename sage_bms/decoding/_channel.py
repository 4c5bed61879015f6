"""The q-ary symmetric channel in front of a decoder: the task of a worker in a simulation."""

import pickle
import threading
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from sage.rings.finite_rings.finite_field_pari_ffelt import FiniteField_pari_ffelt

from ._bms_decoder import BMSDecoder


class Block(NamedTuple):
    """Some ``words`` at one ``rate``. The other fields fix their random numbers."""

    seed: int
    rate_number: int
    start: int
    rate: float
    words: int


class Channel:
    """
    Sends a block, and returns it with the numbers of decoded, failed and miscorrected words.

    Sage's PARI library crashes outside the main thread, and Dask runs its tasks there. So the
    kernel's tables are built here and on unpickling, which Dask does in the main thread.
    """

    def __init__(self, decoder: BMSDecoder) -> None:
        self._decoder = decoder
        self._saved_decoder = pickle.dumps(decoder)
        self.length = decoder._setting.group.size
        self._symbols = decoder._setting.q
        if self._symbols > 2**63:
            raise ValueError(f"a simulation is limited to 2^63 symbols, not {self._symbols}")
        in_pari = isinstance(decoder._setting.extension, FiniteField_pari_ffelt)
        self._needs_main_thread = decoder.backend() == "sage" and in_pari

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (self._saved_decoder,)

    def __call__(self, block: Block) -> tuple[Block, tuple[int, int, int]]:
        if self._needs_main_thread and threading.current_thread() is not threading.main_thread():
            raise ValueError(
                "Sage computes in this splitting field with PARI, which cannot run in a thread; "
                "use a ProcessPoolExecutor"
            )
        random = np.random.default_rng([block.rate_number, block.start, block.seed])
        hit = random.random((block.words, self.length)) < block.rate
        received = np.zeros(hit.shape, dtype=np.min_scalar_type(self._symbols - 1))
        received[hit] = random.integers(1, self._symbols, size=np.count_nonzero(hit))
        result = self._decoder.decode_many(received)
        failed = int(result.failed.sum())
        miscorrected = int((result.codewords.any(axis=1) & ~result.failed).sum())
        return block, (block.words - failed - miscorrected, failed, miscorrected)


@lru_cache(maxsize=4)
def _rebuild(saved_decoder: bytes) -> Channel:
    """Build a channel once in each worker, not once for each block."""
    return Channel(pickle.loads(saved_decoder))
