"""
Automorphisms and isomorphisms of coloured graphs, computed by BLISS [JK2007]_ through ``igraph``.

Ctrl-C stops BLISS, whereas Sage's own graph search ignores Ctrl-C and can run for hours on a
small regular graph.
"""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from .collector import in_main_thread
from .interrupts import interrupts_deferred
from .types import Array


class OutOfTime(Exception):
    """BLISS has used up the processor time that the caller allowed."""


class ColouredGraph(NamedTuple):
    """A simple undirected graph on the vertices 0, 1, ..., with an integer colour for each."""

    colours: Array  # shape (vertices,)
    edges: Array  # shape (edges, 2)

    def automorphisms(self, seconds: float | None = None) -> Array:
        """
        Return generators of the colour-preserving automorphisms, of shape (generators, vertices).

        Raise ``OutOfTime`` if the search takes more than ``seconds`` of processor time.
        """
        graph = self._as_igraph()
        with _time_limit(seconds), _plain_interrupts():
            generators = graph.automorphism_group(sh="fsm", color=self.colours.tolist())
        return np.array(generators, dtype=np.int64).reshape(-1, len(self.colours))

    def isomorphism_to(self, other: "ColouredGraph") -> Array | None:
        """Return the image of each vertex under a colour-preserving isomorphism, or ``None``."""
        if len(self.edges) != len(other.edges) or not np.array_equal(
            np.sort(self.colours), np.sort(other.colours)
        ):
            return None
        first, second = self._as_igraph(), other._as_igraph()
        colours = {"color1": self.colours.tolist(), "color2": other.colours.tolist()}
        with _plain_interrupts():
            is_isomorphic, images, _ = first.isomorphic_bliss(second, True, sh1="fsm", **colours)
        return np.array(images) if is_isomorphic else None

    def _as_igraph(self) -> Any:
        # The import takes half a second, and loads Matplotlib, which an interrupt would leave
        # broken.
        with interrupts_deferred():
            import igraph

        return igraph.Graph(len(self.colours), np.ascontiguousarray(self.edges, dtype=np.int64))


def can_limit_time() -> bool:
    """Return whether a time limit works here. Only the main thread receives the timer's signal."""
    return in_main_thread() and hasattr(signal, "setitimer")


@contextmanager
def _time_limit(seconds: float | None) -> Iterator[None]:
    """Raise ``OutOfTime`` after ``seconds`` of processor time. BLISS has no limit of its own."""
    if seconds is None:
        yield
        return

    def stop(*_: object) -> None:
        raise OutOfTime

    # Sage's ``alarm`` uses the real-time timer, so the virtual timer does not disturb it.
    handler, timer = signal.getsignal(signal.SIGVTALRM), signal.getitimer(signal.ITIMER_VIRTUAL)
    try:
        signal.signal(signal.SIGVTALRM, stop)
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        yield
    finally:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
        finally:
            signal.signal(signal.SIGVTALRM, signal.SIG_DFL if handler is None else handler)


@contextmanager
def _plain_interrupts() -> Iterator[None]:
    """Unwrap the ``SystemError`` in which ``igraph`` reports the exception of a signal handler."""
    try:
        yield
    except SystemError as error:
        chain: list[Any] = [error]
        while isinstance(chain[-1], SystemError):
            chain.append(chain[-1].__cause__)
        if not isinstance(chain[-1], KeyboardInterrupt | OutOfTime):
            raise
        # cysignals keeps the last interrupt. While anything else refers to that interrupt, Sage
        # runs the garbage collector for each integer that it frees. So neither the wrappers nor
        # this frame may keep a reference to the interrupt.
        for wrapper in chain[:-1]:
            wrapper.__cause__ = wrapper.__context__ = None
        raise chain.pop() from None
