"""Running tasks in threads or on an executor, in bounded memory and safely for Sage."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from math import inf
from queue import SimpleQueue
from threading import Event
from typing import Any, NamedTuple, TypeVar

from .arguments import quote, read_integer
from .collector import collect_if_due, with_collector_paused
from .interrupts import interrupts_deferred
from .progress import in_progress

_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")


#: A chunk of a batch has about this many symbols, so that it fits the processor's cache.
_SYMBOLS_PER_CHUNK = 2**18
#: The most tasks that are submitted but not yet read. This is enough to keep a large cluster busy.
_MAX_WAITING_TASKS = 256


def rows_per_chunk(length: int) -> int:
    return max(_SYMBOLS_PER_CHUNK // max(length, 1), 1)


def _result_of(future: Future[_Result]) -> _Result:
    """Wait for a result. Unlike a future's own lock, a ``SimpleQueue`` is safe from Ctrl-C."""
    finished: SimpleQueue[Future[_Result]] = SimpleQueue()
    with interrupts_deferred():
        if future.done():
            return future.result()
        future.add_done_callback(finished.put)
    finished.get()
    with interrupts_deferred():
        return future.result()


def bounded_map(
    task: Callable[[_Argument], _Result],
    arguments: Iterable[_Argument],
    executor: Executor,
    ahead: int,
) -> Iterator[_Result]:
    """
    Iterate over the results in order, with at most ``ahead`` tasks submitted and not yet read.

    ``Executor.map`` submits everything at once, so its memory grows with the number of tasks.
    """

    def results() -> Iterator[_Result]:
        waiting: deque[Future[_Result]] = deque()
        try:
            for argument in arguments:
                with interrupts_deferred():
                    waiting.append(executor.submit(task, argument))
                if len(waiting) >= ahead:
                    collect_if_due()
                    yield _result_of(waiting.popleft())
            while waiting:
                yield _result_of(waiting.popleft())
        finally:
            with interrupts_deferred():
                for future in waiting:
                    future.cancel()

    return with_collector_paused(results())


def _map_in_threads(
    task: Callable[..., _Result], arguments: Iterable[Any], threads: int
) -> Iterator[_Result]:
    cancel, pool = Event(), ThreadPoolExecutor(threads)
    try:
        yield from bounded_map(partial(task, cancel=cancel), arguments, pool, 4 * threads)
    finally:
        with interrupts_deferred():
            cancel.set()
            pool.shutdown()


class Workers(NamedTuple):
    """
    Where tasks run: in local ``threads``, or on an ``executor``. The tasks must not call Sage.
    """

    threads: int = 1
    executor: Executor | None = None
    #: The value of ``time.monotonic()`` after which a distance search pauses.
    deadline: float = inf

    def for_work(self, is_one_task: bool) -> "Workers":
        """
        Return the workers to use: a single task needs no threads, but still goes to an executor.
        """
        return self._replace(threads=1) if is_one_task else self

    def map(
        self, task: Callable[..., _Result], arguments: Iterable[Any]
    ) -> Generator[_Result, None, None]:
        """
        Iterate over the results in order. In a thread, ``task`` also gets an event ``cancel``.
        """
        if self.executor is not None:
            yield from bounded_map(task, arguments, self.executor, _MAX_WAITING_TASKS)
        elif self.threads == 1:
            yield from map(task, arguments)
        else:
            yield from with_collector_paused(_map_in_threads(task, arguments, self.threads))


def for_each_chunk(task: Callable[..., None], count: int, size: int, threads: int) -> None:
    """Run ``task(rows, cancel)`` on ``count`` rows, ``size`` at a time."""
    chunks = (slice(start, start + size) for start in in_progress(range(0, count, size), "batch"))
    for _ in Workers(threads).map(partial(task, cancel=None), chunks):
        pass


def read_workers(threads: Any, executor: Any) -> Workers:
    return Workers(read_integer(threads, "threads", minimum=1), read_executor(executor))


def read_executor(executor: Any) -> Executor | None:
    if executor is not None and not isinstance(executor, Executor):
        raise ValueError(f"executor must be a concurrent.futures.Executor, not {quote(executor)}")
    return executor
