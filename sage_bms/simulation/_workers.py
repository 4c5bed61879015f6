"""
The q-ary symmetric channel in front of a decoder: the task of a worker in a simulation.

Sage's PARI library crashes outside the main thread, and Dask, for one, runs its tasks there.
So a decoder is opened in main threads only, and other threads use nothing but its kernel.
Where that is not enough, they hand the block to a new process.
"""

import gc
import pickle
import subprocess
import sys
import threading
from typing import Any, NamedTuple

import numpy as np

from ..decoding._decoder import NearestDecoder

_MAX_OPEN_DECODERS = 8
# The program of a new process. Its first input says where to import from.
_SEND_ONE_BLOCK = """
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
channel, block = pickle.load(sys.stdin.buffer)
print(*channel(block)[1])
"""

#: The decoders of this process, by their pickles, so that each is built once for all blocks.
_open_decoders: dict[bytes, NearestDecoder] = {}


class Block(NamedTuple):
    """Some ``words`` at one ``rate``. The other fields fix their random numbers."""

    seed: int
    rate_number: int
    start: int
    rate: float
    words: int


class Channel:
    """Sends a block, and returns it with the numbers of decoded, failed and miscorrected words."""

    def __init__(self, saved_decoder: bytes) -> None:
        self._saved_decoder = saved_decoder
        # Dask unpickles a task in the worker's main thread, before it runs it in another.
        _open(saved_decoder)

    def __reduce__(self) -> tuple[Any, ...]:
        return Channel, (self._saved_decoder,)

    def __call__(self, block: Block) -> tuple[Block, tuple[int, ...]]:
        decoder = _open(self._saved_decoder)
        return block, self._send_elsewhere(block) if decoder is None else send(decoder, block)

    def _send_elsewhere(self, block: Block) -> tuple[int, ...]:
        task = pickle.dumps(sys.path) + pickle.dumps((self, block))
        command = [sys.executable, "-c", _SEND_ONE_BLOCK]
        output = subprocess.run(command, input=task, stdout=subprocess.PIPE, check=True).stdout
        return tuple(map(int, output.splitlines()[-1].split()))


def send(decoder: NearestDecoder, block: Block) -> tuple[int, ...]:
    """Return the numbers of decoded, failed and miscorrected words."""
    length, symbols = decoder._words.length, decoder._labels.count
    random = np.random.default_rng([block.rate_number, block.start, block.seed])
    hit = random.random((block.words, length)) < block.rate
    received = np.zeros(hit.shape, dtype=np.min_scalar_type(symbols - 1))
    received[hit] = random.integers(1, symbols, size=np.count_nonzero(hit))
    result = decoder.decode_many(received)
    failed = int(result.failed.sum())
    miscorrected = int((result.codewords.any(axis=1) & ~result.failed).sum())
    return block.words - failed - miscorrected, failed, miscorrected


def _open(saved_decoder: bytes) -> NearestDecoder | None:
    """Return the decoder, if this thread can safely run it."""
    decoder = _open_decoders.get(saved_decoder)
    if threading.current_thread() is not threading.main_thread():
        return decoder if decoder is not None and decoder.backend() == "kernel" else None
    if decoder is None:
        if len(_open_decoders) >= _MAX_OPEN_DECODERS:
            del _open_decoders[next(iter(_open_decoders))]
        decoder = pickle.loads(saved_decoder)
        decoder.backend()  # builds the kernel's tables
        _open_decoders[saved_decoder] = decoder
        gc.collect()  # or another thread would free what PARI has left
    return decoder
