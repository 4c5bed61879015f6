"""
Majority voting for a syndrome that cannot be computed from the received word.

The *voters* of an index l are the points a ⪯ l. A voter abstains if a or l - a lies in the
footprint, and is *free* otherwise. A free voter votes for the entry that its polynomial predicts at
l. If that prediction is wrong, the voter joins the footprint. The footprint never has more points
than there are errors, so the true entry has only few votes against it. If there are enough voters,
the true entry therefore wins the majority.

ALGORITHM:

The majority voting of [FR1993]_, inside Sakata's algorithm as in [SJH1995]_.
"""

from collections import Counter
from collections.abc import Callable, Iterable

from .._support.types import Element, Index, Terms
from ._engine import Engine, Stuck
from ._indices import add, subtract
from ._plan import Entry
from ._steps import Vote


def count_votes(
    engine: Engine,
    index: Index,
    table: Terms,
    twin: Entry | None,
    is_standard: Callable[[Index], bool],
) -> Vote:
    """Return the votes for the entry at ``index``, with those at its ``twin`` on a curve."""
    tally = _predictions(engine, index, engine.free_points(index), table)
    if twin is not None and twin.terms is not None:
        pairs = ((a, subtract(twin.at, a)) for a in engine.free_points(twin.at))
        voters = (a for a, b in pairs if is_standard(a) and is_standard(b))
        # The twin is a multiple of this entry plus earlier ones: solve for it.
        earlier = sum(c * table[m] for m, c in twin.terms.items() if m != index)
        for value, count in _predictions(engine, twin.at, voters, table).items():
            tally[(value - earlier) / twin.terms[index]] += count
    return Vote(tuple(tally.most_common()))


def majority(vote: Vote, index: Index) -> Element:
    if not vote.tally or 2 * vote.tally[0][1] <= sum(count for _, count in vote.tally):
        raise Stuck(f"the vote at {index} has no majority")
    return vote.value


def possible_values(vote: Vote, room: int) -> list[Element] | None:
    """
    Return the values with at most ``room`` votes against them, or ``None`` if all values qualify.
    """
    voters = sum(count for _, count in vote.tally)
    if voters <= room:
        return None
    return [value for value, count in vote.tally if voters - count <= room]


def _predictions(
    engine: Engine, index: Index, voters: Iterable[Index], table: Terms
) -> Counter[Element]:
    basis = engine.basis
    tally: Counter[Element] = Counter()
    for lead, count in Counter(basis.leads_under(point)[0] for point in voters).items():
        shift = subtract(index, lead)
        for needed in (add(exponent, shift) for exponent in basis.tails[lead]):
            if needed not in table:
                table[needed] = skipped_entry(engine, needed, table)
        tally[basis.recurrence(lead, index, table)] += count
    return tally


def skipped_entry(engine: Engine, index: Index, table: Terms) -> Element:
    """
    Return an earlier entry outside the walk. No polynomial can fail there, so they determine it.
    """
    value = engine.basis.extrapolate(index, table)
    if value is None:
        raise Stuck("the footprint is not that of any set of error positions")
    return value
