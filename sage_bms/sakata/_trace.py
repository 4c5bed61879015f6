"""The record of a whole run."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from sage.all import SageObject

from .._support.saving import saved_as
from .._support.types import Element, Graphics, Reduced
from ..plots._index_sets import plot_footprints
from ._printing import latex_table, text_table
from ._steps import TraceStep


class Trace(SageObject, Sequence[TraceStep]):
    r"""
    A run of the algorithm, as a sequence of :class:`TraceStep`. A slice of it is a trace too.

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

    #: Whether the table has the columns for the entries and the discrepancies.
    _is_detailed = False

    def __init__(
        self,
        steps: Iterable[TraceStep],
        failure: str | None = None,
        guessed_errors: Iterable[tuple[int, Element]] = (),
    ) -> None:
        self._steps = tuple(steps)
        self._failure = failure
        self._guessed_errors = tuple(guessed_errors)

    def guessed_errors(self) -> list[tuple[int, Element]]:
        r"""
        Return the errors that were guessed before the run, as pairs of position and value.

        Only a decoder with trials guesses. The run then finds the other errors.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 23, [1]).decoder(radius=3)
            sage: D.trace([int(p in (4, 9, 20)) for p in range(23)]).guessed_errors()
            [(4, 1)]
        """
        return list(self._guessed_errors)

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

    def with_discrepancies(self) -> "Trace":
        r"""
        Return the same trace, printed with the entry `u_l` and the discrepancies of each step.

        A row has one discrepancy for each polynomial `F` that was valid before the step, in the
        same order. A dash marks a polynomial that was not tested.

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: berlekamp_massey_sakata([1, 3, 9], field=QQ).trace().with_discrepancies()
            l     | u_l | discrepancies | F      | G    | Delta
            ------+-----+---------------+--------+------+------
            start |     |               | 1      | {}   | {}
            (0)   | 1   | 1             | X1     | 1    | (0)
            (1)   | 3   | 3             | X1 - 3 | 1    | (0)
            (2)   | 9   | 0             | same   | same | same
        """
        trace = Trace(*self._content())
        trace._is_detailed = True
        return trace

    def plot(self, **options: object) -> Graphics:
        r"""
        Draw each footprint that occurs in the run, in one or two variables.

        INPUT:

        - ``options`` -- options of Sage's ``show``, such as ``figsize`` and ``title``

        OUTPUT: a ``Graphics`` object

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: berlekamp_massey_sakata([[1, 3, 2], [2, 0], [5]], field=QQ).trace().plot()
            Graphics object consisting of ... graphics primitives
        """
        if not self._steps:
            raise ValueError("the trace has no steps, so there is no footprint to draw")
        firsts = [next(group) for _, group in groupby(self._steps, lambda step: step.footprint)]
        states = [(s.index, s.footprint, [f.lm().degrees() for f in s.polynomials]) for s in firsts]
        return plot_footprints(states, **options)

    def _content(self) -> tuple[Any, ...]:
        return self._steps, self._failure, self._guessed_errors

    def __getitem__(self, position: Any) -> Any:
        if not isinstance(position, slice):
            return self._steps[position]
        steps = self._steps[position]
        has_end = not self._steps or any(step is self._steps[-1] for step in steps)
        part = Trace(steps, self._failure if has_end else None, self._guessed_errors)
        part._is_detailed = self._is_detailed
        return part

    def __len__(self) -> int:
        return len(self._steps)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._steps)

    def __reduce__(self) -> Reduced:
        state = {"has_discrepancies": True} if self._is_detailed else None
        return saved_as("Trace", *self._content(), state=state)

    def _restore_state(self, state: dict[str, bool]) -> None:
        self._is_detailed = state["has_discrepancies"]

    def _repr_(self) -> str:
        return text_table(self._steps, self._failure, self._guessed_errors, self._is_detailed)

    def _latex_(self) -> str:
        return latex_table(self._steps, self._failure, self._guessed_errors, self._is_detailed)

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"

    def _rich_repr_(self, display_manager: Any, **options: object) -> Any:
        # Sage's Jupyter kernel calls this method, whereas Python's kernel calls ``_repr_latex_``.
        as_html = display_manager.types.OutputHtml
        if as_html in display_manager.supported_output() and not display_manager.preferences.text:
            return as_html(rf"<html>\[{' '.join(self._latex_().splitlines())}\]</html>")
        return None
