"""
The task of a worker in a simulation.

Sage's PARI library crashes outside the main thread, and Dask runs its tasks in other threads. So a
decoder is unpickled in main threads only, and other threads use only its compiled kernel. If the
decoder needs Sage, each such thread sends its blocks to a helper process.

The helper cannot be a ``ProcessPoolExecutor``. Dask's workers are daemon processes, which
``multiprocessing`` forbids to have children; forking from a thread is unsafe; and spawning would
run the user's script a second time.
"""

import pickle
import subprocess
import sys
import threading
import weakref

from .._support.collector import in_main_thread
from .._support.types import Reduced
from ._channels import CHANNELS, Block, Channel, Outcomes

_MAX_OPEN_CHANNELS = 8
# The program of a helper process. It reads the import path and then tasks from standard input,
# until that ends. Standard output is redirected, so that Sage's messages cannot corrupt the
# results.
_SEND_BLOCKS = """
import os, pickle, sys
answers = os.fdopen(os.dup(1), "wb", buffering=0)
os.dup2(2, 1)
sys.path[:] = pickle.load(sys.stdin.buffer)
while sys.stdin.buffer.peek(1):
    task, block = pickle.load(sys.stdin.buffer)
    pickle.dump(task(block)[1], answers)
"""

#: A cache of the channels in this process, keyed by their pickles. Each is paired with whether it
#: may run outside the main thread.
_open_channels: dict[bytes, tuple[Channel, bool]] = {}
_this_thread = threading.local()


class Task:
    """
    A callable that sends a block through a channel. ``saved`` is the pickle of its name and
    subject.
    """

    def __init__(self, saved: bytes) -> None:
        self._saved = saved
        # Dask unpickles a task in the worker's main thread, before it runs it in another.
        _open(saved)

    def __reduce__(self) -> Reduced:
        return Task, (self._saved,)

    def __call__(self, block: Block) -> tuple[Block, Outcomes]:
        if (channel := _open(self._saved)) is not None:
            return block, channel.send(block)
        # A helper that fails is not stored again, so the next block starts a new one.
        helper = vars(_this_thread).pop("helper", None) or _Helper()
        outcomes = helper.send(self, block)
        _this_thread.helper = helper
        return block, outcomes


class _Helper:
    """A process that decodes in its main thread. It ends with the thread that started it."""

    def __init__(self) -> None:
        command = [sys.executable, "-c", _SEND_BLOCKS]
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert process.stdin is not None
        assert process.stdout is not None
        self._tasks, self._answers = process.stdin, process.stdout
        weakref.finalize(self, _stop, process)
        pickle.dump(sys.path, self._tasks)

    def send(self, task: Task, block: Block) -> Outcomes:
        pickle.dump((task, block), self._tasks)
        self._tasks.flush()
        try:
            return Outcomes(*pickle.load(self._answers))
        except EOFError:
            raise RuntimeError("the process that decodes for this worker has ended") from None


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.communicate()


def _open(saved: bytes) -> Channel | None:
    """Return the channel, if this thread can safely run it."""
    if saved not in _open_channels and in_main_thread():
        if len(_open_channels) >= _MAX_OPEN_CHANNELS:
            del _open_channels[next(iter(_open_channels))]
        name, subject = pickle.loads(saved)
        opened = CHANNELS[name](subject)
        _open_channels[saved] = opened, opened.prepare()
    channel, is_for_any_thread = _open_channels.get(saved, (None, False))
    return channel if is_for_any_thread or in_main_thread() else None
