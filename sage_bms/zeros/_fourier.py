"""
Values of polynomials at the points α^z, one variable at a time.

Coefficients and values lie in the splitting field. Working axis by axis shares most of the
work between points, and needs no matrix.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import mul

from .._support.progress import in_progress
from .._support.types import Element, Index, Terms
from ._setting import Setting

#: For each remaining axis, the list of all powers of its root.
Powers = Sequence[Sequence[Element]]


def dot(left: Iterable[Element], right: Iterable[Element], zero: Element) -> Element:
    return sum(map(mul, left, right), zero)


def progression(powers: Sequence[Element], step: int) -> list[Element]:
    """Return all powers of root^step, from those of the root."""
    order = len(powers)
    return [powers[step * i % order] for i in range(order)]


def evaluate_word(word: list[Element], indices: Iterable[Index], powers: Powers) -> Terms:
    """Return the values at the given indices of the polynomial whose coefficients are ``word``."""
    if not powers:
        return dict.fromkeys(indices, word[0])
    rests = defaultdict(list)
    for index in indices:
        rests[index[0]].append(index[1:])
    width, zero = len(word) // len(powers[0]), word[0].parent().zero()
    columns = [word[j::width] for j in range(width)]
    values = {}
    for first, rest in in_progress(rests.items(), "transform"):
        weights = progression(powers[0], first)
        folded = [dot(column, weights, zero) for column in columns]
        for index, value in evaluate_word(folded, rest, powers[1:]).items():
            values[(first, *index)] = value
    return values


def evaluate_everywhere(terms: Terms, powers: Powers) -> list[Element]:
    """Return the values of a nonempty sum of terms at all points, in row-major order."""
    if not powers:
        return [terms[()]]
    by_first: dict[int, Terms] = defaultdict(dict)
    for exponent, value in terms.items():
        by_first[exponent[0]][exponent[1:]] = value
    rows = (evaluate_everywhere(rest, powers[1:]) for rest in by_first.values())
    columns = list(zip(*rows, strict=True))
    roots, zero = powers[0], powers[0][0].parent().zero()
    values = []
    for i in in_progress(range(len(roots)), "transform"):
        weights = [roots[first * i % len(roots)] for first in by_first]
        values += [dot(column, weights, zero) for column in columns]
    return values


def evaluate_terms(terms: Terms, indices: Sequence[Index], setting: Setting) -> list[Element]:
    """Return the values of a sum of a few terms at some points."""
    totals = [setting.extension.zero()] * len(indices)
    for exponent, coefficient in in_progress(terms.items(), "evaluation"):
        pairs = zip(totals, setting.characters(exponent, indices), strict=True)
        totals = [total + coefficient * value for total, value in pairs]
    return totals


def with_conjugates(values: Terms, setting: Setting) -> Terms:
    """Extend the values of a word over the base field from some indices to their orbits."""
    extended = {}
    for index, value in values.items():
        for member in setting.orbits.orbit(index):
            extended[member], value = value, value**setting.q
    return extended
