"""
The interface between the scheduler and the methods of a distance search.

A step may be interrupted anywhere, and is then offered again. So a method stores its progress in a
single assignment, and only after it has yielded the findings of that progress. It then yields
``PAUSE``, the only place at which a search with a time limit stops.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from contextlib import closing
from math import inf
from typing import Any, ClassVar, NamedTuple, Protocol, TypeAlias

from ..._support.parallel import Workers
from ..._support.types import Array
from .._bounds import Bounds
from .._problem import Problem


class Goal(NamedTuple):
    """
    The search has these ``bounds``, and wants the lower bound ``target`` within ``work_left``.
    """

    bounds: Bounds
    target: int
    work_left: float
    #: The most work for a step that cannot pause and may take exponential time.
    max_unpaused: float = inf
    #: If positive, a word up to this weight ends the search. Such a word usually exists, because
    #: a search for good codes rejects almost all candidates.
    too_light: int = 0


class Finding(NamedTuple):
    """The result of some ``work``: perhaps a ``word``, and a ``lower`` bound on the distance."""

    work: float = 0
    word: Array | None = None
    lower: int = 1
    #: Whether that bound is known to be the distance itself.
    is_exact: bool = False
    #: Whether the step has nothing left to do but store its progress, and so must not be cut short.
    is_last: bool = False
    #: The words of the wanted weight that were met, as rows, if the problem collects words.
    collected: Array | None = None


#: The method has stored its progress, and will continue from here if its step is offered again.
PAUSE = Finding()
#: Saved progress is used only if it has this version. Increase it with any change to how an
#: enumeration or a cluster tree is divided into tasks, or to the order of the tasks.
PLAN_VERSION = 1


Findings: TypeAlias = Generator[Finding, None, None]


class Step(NamedTuple):
    """
    The next step of a method, with its estimated ``work``.

    A *main* step works towards a higher lower bound, and ``work_to_advance`` is the total work
    until that bound rises. The cheapest main step is run. A *side* step has no such estimate. It
    takes precedence once the total work of the search reaches ``due_at``.
    """

    work: float
    findings: Callable[[Workers], Findings]
    work_to_advance: float | None = None
    due_at: float = 0


class Search(Protocol):
    """What a method needs of a ``DistanceSearch`` that it has started for a smaller problem."""

    bounds: Bounds
    work_on_proof: float

    def next_step(self, goal: Goal) -> Step | None: ...
    def record(self, finding: Finding) -> None: ...
    def saved(self) -> tuple[Any, ...]: ...
    def load(
        self, lower: int, upper: int, labels: tuple[int, ...] | None, progress: Any = None
    ) -> None: ...


def relayed(search: Search, findings: Findings, summary: Callable[[], Finding]) -> Findings:
    """Record the ``findings`` of a smaller ``search``, and yield a ``summary`` in place of each."""
    with closing(findings):
        for finding in findings:
            if finding is not PAUSE:
                search.record(finding)
                search.work_on_proof += finding.work
                finding = summary()._replace(work=finding.work, is_last=finding.is_last)
            yield finding


class Method(ABC):
    needs_form: ClassVar[bool] = True
    #: Whether the method takes part when only a light word is wanted.
    lowers_upper_bound: ClassVar[bool] = False

    def __init__(self, problem: Problem, new_search: Callable[[Problem], Search]) -> None:
        self.problem, self.new_search = problem, new_search

    @abstractmethod
    def next_step(self, goal: Goal) -> Step | None:
        """Return the next step, or ``None`` if this method has nothing to offer."""

    def saved(self) -> Any:
        """Return the progress as plain numbers, strings and tuples, or ``None``."""
        return None

    def load(self, progress: Any) -> None:  # noqa: B027  # most methods save nothing
        """Restore what :meth:`saved` returned."""
