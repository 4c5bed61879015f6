"""The progress bar of a long computation."""

from collections.abc import Iterable, Iterator
from multiprocessing import parent_process
from operator import length_hint
from threading import RLock, current_thread, main_thread
from time import monotonic
from typing import Any, TypeVar

from tqdm.auto import tqdm

#: Shorter computations show nothing.
SECONDS_BEFORE_PROGRESS = 2

_Item = TypeVar("_Item")


class _Bar(tqdm):
    # tqdm's own monitor would stay behind as a thread, in which PARI objects might be freed.
    monitor_interval = 0


# tqdm's own lock comes from multiprocessing, and making it would fix the start method.
_Bar.set_lock(RLock())


def progress_bar(total: float | None, unit: str, description: str = "") -> Any:
    """Return a bar that shows at a terminal and in Jupyter, and nowhere else."""
    return _Bar(
        total=total,
        unit=unit,
        unit_scale=total is None or total >= 10**6,
        desc=description,
        disable=None,
        delay=SECONDS_BEFORE_PROGRESS,
    )


class LateBar:
    """Counts the steps of a loop that is mostly short, and builds a bar only once it is long."""

    def __init__(self, description: str, total: int | None = None) -> None:
        self._description, self._total = description, total
        self._due = monotonic() + SECONDS_BEFORE_PROGRESS
        self._steps = 0
        self._bar: Any = None

    def step(self) -> None:
        self._steps += 1
        if self._bar is not None:
            self._bar.update()
        elif monotonic() >= self._due:
            # Workers stay silent: whoever waits for them shows the progress of all.
            is_worker = current_thread() is not main_thread() or parent_process() is not None
            self._bar = _Bar(
                total=self._total,
                initial=self._steps,
                unit="step",
                desc=self._description,
                disable=True if is_worker else None,
                leave=False,
            )

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def in_progress(items: Iterable[_Item], description: str) -> Iterator[_Item]:
    """Iterate over ``items``, with a bar if that takes long."""
    bar = LateBar(description, length_hint(items) or None)
    try:
        for item in items:
            yield item
            bar.step()
    finally:
        bar.close()
