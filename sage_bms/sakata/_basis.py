"""A set of monic polynomials on the corners of a footprint, and division by it."""

from collections.abc import Mapping
from itertools import combinations

from .._support.types import Element, Field, Index, Terms
from ._indices import ORDER_KEYS, add, divides, subtract


def shifted(terms: Terms, shift: Index) -> Terms:
    """Return X^shift times a polynomial."""
    return {add(exponent, shift): value for exponent, value in terms.items()}


def add_multiple(target: Terms, factor: Element, shift: Index, terms: Terms) -> None:
    """Add factor * X^shift * terms to ``target``, in place."""
    for exponent, value in terms.items():
        index = add(exponent, shift)
        total = target.pop(index) + factor * value if index in target else factor * value
        if total:
            target[index] = total


class Basis:
    """
    The paper's F and Δ: for each outer corner s of ``footprint``, a polynomial X^s + tails[s].

    It is a Gröbner basis at the end of a long enough run, but seldom before.
    """

    def __init__(
        self, field: Field, order: str, tails: dict[Index, Terms], footprint: frozenset[Index]
    ) -> None:
        self.field = field
        self.order = order
        self.tails = tails
        self.footprint = footprint
        self.variables = len(next(iter(tails)))

    @classmethod
    def unit(cls, field: Field, variables: int, order: str) -> "Basis":
        """Return the basis {1}, whose footprint is empty."""
        return cls(field, order, {(0,) * variables: {}}, frozenset())

    def polynomial(self, lead: Index) -> Terms:
        return {lead: self.field.one(), **self.tails[lead]}

    def polynomials(self) -> list[Terms]:
        """Return the polynomials as the paper lists them, by falling power of X1."""
        return [self.polynomial(lead) for lead in sorted(self.tails, reverse=True)]

    def leads_under(self, index: Index) -> list[Index]:
        return [lead for lead in self.tails if divides(lead, index)]

    def recurrence(self, lead: Index, index: Index, table: Mapping[Index, Element]) -> Element:
        """Return the entry at ``index`` that one polynomial asks for, or ``None`` at a hole."""
        shift = subtract(index, lead)
        try:
            products = [value * table[add(m, shift)] for m, value in self.tails[lead].items()]
        except KeyError:
            return None
        return -sum(products, self.field.zero())

    def reduce(self, terms: Terms) -> Terms:
        """Return the normal form: what is left of ``terms`` inside the footprint."""
        terms = dict(terms)
        key = ORDER_KEYS[self.order]
        while outside := terms.keys() - self.footprint:
            top = max(outside, key=key)
            lead = next(lead for lead in self.tails if divides(lead, top))
            add_multiple(terms, -terms.pop(top), subtract(top, lead), self.tails[lead])
        return terms

    def extrapolate(self, index: Index, table: Mapping[Index, Element]) -> Element:
        """Return the entry at ``index`` from those in the footprint, or ``None`` at a hole."""
        power = self._power(index)
        if not all(m in table for m in power):
            return None
        return sum([value * table[m] for m, value in power.items()], self.field.zero())

    def _power(self, exponent: Index) -> Terms:
        """Return the normal form of X^exponent, by repeated squaring."""
        power = self.reduce({(0,) * self.variables: self.field.one()})
        for bit in reversed(range(max(exponent).bit_length())):
            digits = tuple(e >> bit & 1 for e in exponent)
            square: Terms = {}
            for m, value in power.items():
                add_multiple(square, value, add(m, digits), power)
            power = self.reduce(square)
        return power

    def is_groebner(self) -> bool:
        """Apply Buchberger's criterion."""
        for first, second in combinations(self.tails, 2):
            common = tuple(map(max, first, second))
            difference = shifted(self.tails[first], subtract(common, first))
            minus_one = -self.field.one()
            add_multiple(difference, minus_one, subtract(common, second), self.tails[second])
            if self.reduce(difference):
                return False
        return True
