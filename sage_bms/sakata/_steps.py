"""The record of one step of a run."""

from dataclasses import dataclass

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
    guess: Element | None = None


def snapshot(
    engine: Engine, index: Index, vote: Vote | None = None, guess: Element | None = None
) -> TraceStep:
    """Record the state of ``engine`` after its step at ``index``."""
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
    )
