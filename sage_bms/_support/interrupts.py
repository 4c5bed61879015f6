"""Protecting short stretches of code in other libraries from Ctrl-C."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from cysignals.pysignals import setsignal

from .collector import in_main_thread


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """
    Postpone Ctrl-C until the end of the block.

    Executors, futures and progress bars take their locks in Python code, and an interrupt there can
    leave a lock held for ever. ``setsignal`` replaces only Python's handler, and keeps Sage's
    handler in C.
    """
    handler, process = signal.getsignal(signal.SIGINT), os.getpid()
    if not (in_main_thread() and callable(handler)):
        yield
        return
    received = []

    def postpone(number: int, frame: FrameType | None) -> None:
        received.append(number)
        if os.getpid() != process:  # a worker that was forked inside the block never leaves it
            handler(number, frame)

    try:
        setsignal(signal.SIGINT, postpone)
        yield
    finally:
        setsignal(signal.SIGINT, handler)
        if received:
            handler(signal.SIGINT, None)
