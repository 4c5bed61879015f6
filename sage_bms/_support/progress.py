"""The progress bar of a long computation."""

from collections.abc import Iterator, Sequence
from threading import RLock
from typing import Any

from tqdm.auto import tqdm

#: Shorter computations show nothing.
SECONDS_BEFORE_PROGRESS = 2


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


def in_progress(choices: Sequence[Any], description: str) -> Iterator[Any]:
    """Iterate over the ``choices`` of a search, with a bar."""
    with progress_bar(len(choices), "choice", description) as bar:
        for choice in choices:
            yield choice
            bar.update()
