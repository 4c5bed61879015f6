"""
What a method offers to the scheduler.

A step may be interrupted anywhere, and is then offered again. So a method notes its progress in
one assignment, and only after it has yielded what that progress found.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from typing import ClassVar, NamedTuple, TypeAlias

from ..._support.parallel import Workers
from ..._support.types import Array
from .._bounds import Bounds
from .._problem import Problem


class Goal(NamedTuple):
    """From these ``bounds``, the search wants the lower bound ``target`` within ``work_left``."""

    bounds: Bounds
    target: int
    work_left: float


class Finding(NamedTuple):
    """The result of some ``work``: perhaps a ``word``, and a ``lower`` bound on the distance."""

    work: float = 0
    word: Array | None = None
    lower: int = 1
    #: Whether that bound is known to be the distance itself.
    is_exact: bool = False
    #: Whether the step has nothing left to do but store its progress, and so must not be cut short.
    is_last: bool = False


Findings: TypeAlias = Generator[Finding, None, None]


class Step(NamedTuple):
    """
    What a method would do next, and the ``work`` that it expects.

    A *main* step leads to a higher lower bound, and names all ``work_to_advance`` there; the
    cheapest is taken. A *side* step comes first once the search's work reaches ``due_at``.
    """

    work: float
    findings: Callable[[Workers], Findings]
    work_to_advance: float | None = None
    due_at: float = 0


class Method(ABC):
    needs_form: ClassVar[bool] = True
    #: Whether it takes part when only a light word is wanted.
    lowers_upper_bound: ClassVar[bool] = False

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def next_step(self, goal: Goal) -> Step | None:
        """Return the next step, or ``None`` if this method has nothing to offer."""
