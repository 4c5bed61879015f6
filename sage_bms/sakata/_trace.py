"""The record of a run, step by step."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from sage.all import SageObject

from .._support.polynomials import polynomial_ring
from .._support.saving import SavedByFields, saved_as
from .._support.types import Element, Index, Polynomial
from ._engine import Engine
from ._printing import latex_table, text_table


@dataclass(frozen=True)
class Vote(SavedByFields):
    r"""
    A majority vote for an unknown syndrome.

    Its attribute ``tally`` holds pairs of a value and its number of votes, the winner first.

    EXAMPLES::

        sage: from sage_bms import Vote
        sage: vote = Vote(((GF(7)(3), 4), (GF(7)(5), 1)))
        sage: vote.value, vote.is_split
        (3, True)
    """

    tally: tuple[tuple[Element, int], ...]

    @property
    def value(self) -> Element:
        r"""
        The value that won.

        EXAMPLES::

            sage: from sage_bms import Vote
            sage: Vote(((GF(7)(3), 4), (GF(7)(5), 1))).value
            3
        """
        return self.tally[0][0]

    @property
    def is_split(self) -> bool:
        r"""
        Whether more than one value had votes.

        EXAMPLES::

            sage: from sage_bms import Vote
            sage: Vote(((GF(7)(3), 4),)).is_split
            False
        """
        return len(self.tally) > 1


@dataclass(frozen=True)
class TraceStep(SavedByFields):
    r"""
    The state of the algorithm after one index.

    Its attributes are:

    - ``index`` -- the paper's `l`
    - ``polynomials`` -- the minimal polynomials `F`, reduced
    - ``auxiliary`` -- the polynomials `G` that failed before
    - ``footprint`` -- the sorted points of `\Delta`
    - ``vote`` -- the :class:`Vote` that gave the entry at ``index``, or ``None``

    EXAMPLES::

        sage: from sage_bms import berlekamp_massey_sakata
        sage: step = berlekamp_massey_sakata([1, 3, 9], field=QQ).trace()[1]
        sage: step.index, step.polynomials, step.auxiliary, step.footprint
        ((1,), (X1 - 3,), (1,), ((0,),))
    """

    index: Index
    polynomials: tuple[Polynomial, ...]
    auxiliary: tuple[Polynomial, ...]
    footprint: tuple[Index, ...]
    vote: Vote | None = None


def snapshot(engine: Engine, index: Index, vote: Vote | None = None) -> TraceStep:
    """Record the state of ``engine`` after its step at ``index``."""
    basis = engine.basis
    ring = polynomial_ring(basis.field, basis.variables, basis.order)
    auxiliary = sorted(engine.auxiliary, key=lambda g: g.span, reverse=True)
    return TraceStep(
        index,
        tuple(map(ring, basis.polynomials())),
        tuple(ring(g.terms) for g in auxiliary),
        tuple(sorted(basis.footprint)),
        vote,
    )


class Trace(SageObject, Sequence[TraceStep]):
    r"""
    A run of the algorithm, as a sequence of :class:`TraceStep`.

    It prints as a table, in text, in LaTeX and in Jupyter. Elements of a finite field appear
    as powers of its generator, if that is primitive and the field has at most `2^{32}` elements.

    EXAMPLES::

        sage: from sage_bms import berlekamp_massey_sakata
        sage: K.<a> = GF(4)
        sage: trace = berlekamp_massey_sakata([1, a^2, a, 1]).trace(); trace
        l     | F        | G    | Delta
        ------+----------+------+------
        start | 1        | {}   | {}
        (0)   | X1       | 1    | (0)
        (1)   | X1 + a^2 | 1    | (0)
        (2)   | same     | same | same
        (3)   | same     | same | same
        sage: len(trace), trace[-1].polynomials
        (4, (X1 + (a + 1),))
    """

    def __init__(self, steps: Iterable[TraceStep], failure: str | None = None) -> None:
        self._steps = tuple(steps)
        self._failure = failure

    def failure(self) -> str | None:
        r"""
        Return the reason why the word was not decoded, or ``None``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [0, 1]).decoder()
            sage: D.trace([1, 0, 0, 0, 0, 0, 0]).failure() is None
            True
            sage: D.trace([1, 1, 0, 0, 0, 0, 0]).failure()
            'at (1,) the footprint grows past 1 point(s)'
        """
        return self._failure

    def __getitem__(self, position: Any) -> Any:
        return self._steps[position]

    def __len__(self) -> int:
        return len(self._steps)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Trace):
            return False
        return (self._steps, self._failure) == (other._steps, other._failure)

    def __hash__(self) -> int:
        return hash(self._steps)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as("Trace", self._steps, self._failure)

    def _repr_(self) -> str:
        table = text_table(self._steps)
        return table if self._failure is None else f"{table}\nnot decoded: {self._failure}"

    def _latex_(self) -> str:
        return latex_table(self._steps, self._failure)

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        # Sage's Jupyter kernel asks this method, and Python's the one above.
        as_html = display_manager.types.OutputHtml
        if as_html in display_manager.supported_output() and not display_manager.preferences.text:
            return as_html(rf"<html>\[{' '.join(self._latex_().splitlines())}\]</html>")
        return None
