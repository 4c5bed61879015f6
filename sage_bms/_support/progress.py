"""
The progress bar of a long computation: one line of text, at a terminal and in Jupyter.

The bar uses no Jupyter widgets, because they make Jupyter's other threads collect garbage, which
can crash Sage; see ``collector.py``.
"""

import os
import sys
from collections.abc import Iterable, Iterator
from io import StringIO
from multiprocessing import parent_process
from operator import length_hint
from threading import RLock
from time import monotonic
from typing import ClassVar, Self, TypeVar

from tqdm import tqdm

from .collector import in_main_thread
from .interrupts import interrupts_deferred

#: A computation that ends sooner than this shows no bar.
SECONDS_BEFORE_PROGRESS = 2
#: A larger total is not displayed, since the estimate of the remaining time would overflow.
_LARGEST_TOTAL = 2**80

_Item = TypeVar("_Item")


class _Bar(tqdm):
    # Disable tqdm's monitor thread, which would outlive the bar and might free PARI objects.
    monitor_interval = 0


# tqdm's default lock comes from multiprocessing, and creating it would fix the start method.
_Bar.set_lock(RLock())


def _can_show_bar() -> bool:
    # Workers show no bar, because the thread that waits for them shows their total progress.
    if not in_main_thread() or parent_process() is not None:
        return False
    if os.environ.get("TQDM_DISABLE"):
        return False
    if type(sys.stderr).__module__.startswith("ipykernel"):
        # Jupyter cannot display our bar on a second line, below a bar of the user.
        with interrupts_deferred(), _Bar(file=StringIO()) as probe:
            return not probe.pos
    return hasattr(sys.stderr, "isatty") and sys.stderr.isatty()


class Progress:
    """
    Counts how much of a ``total`` is ``done``, and shows a bar once the computation has become
    long.

    The ``description`` and the ``total`` may change during the computation. Jupyter can show only
    one line, so among nested loops the outermost one that is still advancing is shown.
    """

    _shown: ClassVar["Progress | None"] = None

    def __init__(self, description: str, total: float | None = None, unit: str = "step") -> None:
        self.description, self.total, self.done = description, total, 0
        self._unit = unit
        self._start = self._last_step = monotonic()
        self._bar: _Bar | None = None
        self._is_silent = False

    def step(self, count: int = 1) -> None:
        self.done += count
        self._last_step = monotonic()
        if self._bar is not None:
            self._update(self._bar)
        elif not self._is_silent and self._is_due():
            # This is checked only once, because the check takes longer than many steps do.
            self._is_silent = not _can_show_bar()
            if not self._is_silent:
                self._show()

    def _is_due(self) -> bool:
        if self._last_step - self._start < SECONDS_BEFORE_PROGRESS:
            return False
        shown = Progress._shown
        if shown is None or self._start < shown._start:
            return True
        return self._last_step - shown._last_step >= SECONDS_BEFORE_PROGRESS

    def _total(self) -> float | None:
        return self.total if self.total and self.done <= self.total < _LARGEST_TOTAL else None

    def _show(self) -> None:
        if Progress._shown is not None:
            Progress._shown.close()
        with interrupts_deferred():  # a half-built bar would occupy its line of the terminal
            self._bar = _Bar(
                desc=self.description,
                total=self._total(),
                initial=self.done,
                unit=self._unit,
                unit_scale=(self.total or self.done) >= 10**6,
                leave=False,
                miniters=1,
            )
            Progress._shown = self

    def _update(self, bar: _Bar) -> None:
        bar.desc, bar.total = self.description, self._total()
        bar.update(self.done - bar.n)

    def close(self) -> None:
        if self._bar is not None:
            with interrupts_deferred(), self._bar as bar:
                self._bar = Progress._shown = None
                self._update(bar)
                bar.refresh()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def in_progress(items: Iterable[_Item], description: str, count: int = 0) -> Iterator[_Item]:
    """Iterate over ``items``, with a bar if that takes long. An iterator needs a ``count``."""
    with Progress(description, length_hint(items, count)) as progress:
        for item in items:
            yield item
            progress.step()
