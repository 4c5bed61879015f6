"""A set of monic polynomials whose leading monomials are the corners of a footprint."""

import pickle
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from .._support.progress import in_progress
from .._support.types import Element, Field, Index, Terms
from ._indices import add, divides, subtract
from ._orders import MonomialOrder

#: Over an infinite field, the size limit for an entry that is extrapolated to a distant index.
MAX_ENTRY_BYTES = 2**28
#: Below this size, the growth of the coefficients cannot be told from the size of the input.
_BYTES_BEFORE_FORECAST = 2**13


def shifted(terms: Terms, shift: Index) -> Terms:
    """Return X^shift times a polynomial."""
    if not any(shift):
        return dict(terms)
    # Shifting one variable at a time is several times as fast as adding tuples.
    columns = [
        [power + step for power in column] if step else column
        for column, step in zip(zip(*terms, strict=True), shift, strict=False)
    ]
    return dict(zip(zip(*columns, strict=True), terms.values(), strict=True))


def add_multiple(target: Terms, factor: Element, shift: Index, terms: Terms) -> None:
    """Add factor * X^shift * terms to ``target``, in place."""
    for index, value in shifted(terms, shift).items():
        total = target.pop(index) + factor * value if index in target else factor * value
        if total:
            target[index] = total


def byte_size(value: object) -> int:
    return len(pickle.dumps(value))


@dataclass(eq=False)
class Basis:
    """
    The set F and the footprint Δ of [BS2024]_. For each outer corner s of ``footprint``, the set
    has the polynomial X^s + tails[s].

    It is a Gröbner basis at the end of a sufficiently long run, but usually not before.
    """

    field: Field
    order: MonomialOrder
    tails: dict[Index, Terms]
    footprint: frozenset[Index]

    @property
    def variables(self) -> int:
        return self.order.variables

    @classmethod
    def unit(cls, field: Field, order: MonomialOrder) -> "Basis":
        """Return the basis {1}, whose footprint is empty."""
        return cls(field, order, {(0,) * order.variables: {}}, frozenset())

    def polynomial(self, lead: Index) -> Terms:
        return {lead: self.field.one(), **self.tails[lead]}

    def sorted_leads(self) -> list[Index]:
        """Return the leading exponents in the order of [BS2024]_, by decreasing power of X1."""
        return sorted(self.tails, reverse=True)

    def polynomials(self) -> list[Terms]:
        return list(map(self.polynomial, self.sorted_leads()))

    def leads_under(self, index: Index) -> list[Index]:
        if index in self.tails:  # no corner lies under another
            return [index]
        return [lead for lead in self.tails if divides(lead, index)]

    def recurrence(self, lead: Index, index: Index, table: Mapping[Index, Element]) -> Element:
        """
        Return the entry at ``index`` that one polynomial predicts, or ``None`` if it needs a
        missing one.
        """
        shift = subtract(index, lead)
        try:
            products = [value * table[add(m, shift)] for m, value in self.tails[lead].items()]
        except KeyError:
            return None
        return -sum(products, self.field.zero())

    def reduce(self, terms: Terms) -> Terms:
        """
        Return the normal form of ``terms``, which is the remainder supported on the footprint.
        """
        terms = dict(terms)
        while outside := terms.keys() - self.footprint:
            top = max(outside, key=self.order.key)
            lead = top if top in self.tails else next(s for s in self.tails if divides(s, top))
            add_multiple(terms, -terms.pop(top), subtract(top, lead), self.tails[lead])
        return terms

    def extrapolate(
        self, index: Index, table: Mapping[Index, Element], max_bytes: int = MAX_ENTRY_BYTES
    ) -> Element:
        """
        Compute the entry at ``index`` from those in the footprint. Return ``None`` if one is
        missing.
        """
        power = self.power(index, max_bytes)
        if not all(m in table for m in power):
            return None
        return sum([value * table[m] for m, value in power.items()], self.field.zero())

    def entries_at(self, indices: set[Index], table: Mapping[Index, Element]) -> Terms:
        """Compute many entries from those in the footprint, if the basis is a Gröbner basis."""
        known = {m: table[m] for m in self.footprint}
        for wanted in in_progress(sorted(indices, key=self.order.key), "entries"):
            # An entry waits on the stack until the entries of its recurrence are known.
            stack = [wanted]
            while stack:
                if (index := stack.pop()) in known:
                    continue
                lead = next(lead for lead in self.tails if divides(lead, index))
                needed = shifted(self.tails[lead], subtract(index, lead)).keys() - known.keys()
                if needed:
                    stack += [index, *needed]
                else:
                    known[index] = self.recurrence(lead, index, known)
        return {index: known[index] for index in indices}

    def power(self, exponent: Index, max_bytes: int = MAX_ENTRY_BYTES) -> Terms:
        """Return the normal form of X^exponent, by repeated squaring."""
        power = self.reduce({(0,) * self.variables: self.field.one()})
        size = max_bytes
        for bit in reversed(range(max(exponent).bit_length())):
            digits = tuple(e >> bit & 1 for e in exponent)
            square: Terms = {}
            for m, value in power.items():
                add_multiple(square, value, add(m, digits), power)
            power = self.reduce(square)
            if bit and not self.field.is_finite():
                # If the coefficients have doubled in size, they will do so at every remaining
                # squaring.
                size, earlier = byte_size(list(power.values())), size
                if size > max(_BYTES_BEFORE_FORECAST, 1.8 * earlier) and size << bit > max_bytes:
                    raise ValueError(
                        f"the entry at {exponent} would take about 2^{(size << bit).bit_length()} "
                        "bytes to compute from the relations; work over a finite field"
                    )
        return power

    def is_groebner(self) -> bool:
        """Apply Buchberger's criterion, to those pairs that his two other criteria leave."""
        leads = np.array(list(self.tails))

        @cache
        def normal_form(monomial: Index) -> Terms:
            return self.reduce({monomial: self.field.one()})

        for first, second in in_progress(combinations(self.tails, 2), "Buchberger"):
            if not any(map(min, first, second)):
                continue
            common = tuple(map(max, first, second))
            # A third lead may link the two by pairs with smaller common multiples.
            third = leads[(leads <= common).all(axis=1)]
            is_smaller = [
                (np.maximum(third, lead) != common).any(axis=1) for lead in (first, second)
            ]
            if (is_smaller[0] & is_smaller[1]).any():
                continue
            difference = shifted(self.tails[first], subtract(common, first))
            minus_one = -self.field.one()
            add_multiple(difference, minus_one, subtract(common, second), self.tails[second])
            remainder = {m: c for m, c in difference.items() if m in self.footprint}
            for m in difference.keys() - self.footprint:
                add_multiple(remainder, difference[m], (), normal_form(m))
            if remainder:
                return False
        return True
