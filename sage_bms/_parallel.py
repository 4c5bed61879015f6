"""A lazy ``map`` on any executor."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import TypeVar

_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")


def bounded_map(
    task: Callable[[_Argument], _Result],
    arguments: Iterable[_Argument],
    executor: Executor | None,
    ahead: int,
) -> Iterator[_Result]:
    """
    Iterate over the results in order, with at most ``ahead`` tasks submitted and not yet read.

    ``Executor.map`` submits everything at once, so its memory grows with the number of tasks.
    """
    if executor is None:
        yield from map(task, arguments)
        return
    waiting: deque[Future[_Result]] = deque()
    try:
        for argument in arguments:
            waiting.append(executor.submit(task, argument))
            if len(waiting) >= ahead:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()
