"""The record of one step of a run."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .._support.saving import SavedByFields
from .._support.types import Element, Index, Polynomial
from ._engine import Engine


@dataclass(frozen=True)
class Vote(SavedByFields):
    r"""
    A majority vote for an unknown syndrome, as in [FR1993]_.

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
    - ``guess`` -- the entry at ``index`` if it was found by trying values, or ``None``
    - ``entry`` -- the entry `u_l` of the array at ``index``
    - ``discrepancies`` -- for each of the ``polynomials`` of the previous step, the entry minus
      the value that the polynomial predicts, or ``None`` if the polynomial was not tested

    The last two attributes are ignored when steps are compared. They are ``None`` in a step that
    was saved by version 1.0.

    EXAMPLES::

        sage: from sage_bms import berlekamp_massey_sakata
        sage: step = berlekamp_massey_sakata([1, 3, 9], field=QQ).trace()[1]
        sage: step.index, step.polynomials, step.auxiliary, step.footprint
        ((1,), (X1 - 3,), (1,), ((0,),))
        sage: step.entry, step.discrepancies
        (3, (3,))
    """

    index: Index
    polynomials: tuple[Polynomial, ...]
    auxiliary: tuple[Polynomial, ...]
    footprint: tuple[Index, ...]
    vote: Vote | None = None
    guess: Element | None = None
    entry: Element | None = field(default=None, compare=False)
    discrepancies: tuple[Element | None, ...] | None = field(default=None, compare=False)


def traced_step(
    engine: Engine,
    index: Index,
    table: Mapping[Index, Element],
    vote: Vote | None = None,
    guess: Element | None = None,
) -> TraceStep:
    """Make the step of ``engine`` at ``index``, and return its record."""
    tested = engine.discrepancies(index, table)
    discrepancies = tuple(map(tested.get, engine.basis.sorted_leads()))
    engine.step(index, table)
    basis = engine.basis
    ring = basis.order.ring(basis.field)
    auxiliary = sorted(engine.auxiliary, key=lambda g: g.span, reverse=True)
    return TraceStep(
        index,
        tuple(map(ring, basis.polynomials())),
        tuple(ring(g.terms) for g in auxiliary),
        tuple(sorted(basis.footprint)),
        vote,
        guess,
        table[index],
        discrepancies,
    )
