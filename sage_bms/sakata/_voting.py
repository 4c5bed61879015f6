"""Majority voting for a syndrome that the code does not give."""

from collections import Counter

from .._support.types import Element, Index, Terms
from ._engine import Engine, Stuck
from ._indices import add, subtract
from ._trace import Vote


def vote(engine: Engine, index: Index, table: Terms) -> Vote:
    """
    Let each free point vote for the entry with which a polynomial under it would not fail.

    A point that votes wrongly joins the footprint, which cannot outgrow the errors and the
    erasures. So the majority is right if ∏(index_j + 1) exceeds 2 * errors + erasures.
    """
    basis = engine.basis
    voters = Counter(basis.leads_under(point)[0] for point in engine.free_points(index))
    tally: Counter[Element] = Counter()
    for lead, count in voters.items():
        shift = subtract(index, lead)
        for needed in (add(exponent, shift) for exponent in basis.tails[lead]):
            if needed not in table:
                table[needed] = skipped_entry(engine, needed, table)
        tally[basis.recurrence(lead, index, table)] += count
    ranking = tuple(tally.most_common())
    if not ranking or 2 * ranking[0][1] <= tally.total():
        raise Stuck(f"the vote at {index} has no majority")
    return Vote(ranking)


def skipped_entry(engine: Engine, index: Index, table: Terms) -> Element:
    """Return an earlier entry off the walk. No polynomial can fail there, so they give it."""
    value = engine.basis.extrapolate(index, table)
    if value is None:
        raise Stuck("the footprint has a shape that no set of positions has")
    return value
