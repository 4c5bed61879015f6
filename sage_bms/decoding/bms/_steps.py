"""
The five steps of the BMS decoder, on Sage's field elements.

In one variable they are the steps of a BCH decoder, where step 2 is the Berlekamp-Massey algorithm
and step 3 is Chien's search. The ``array`` of a code knows its points and its parity checks.
"""

from copy import copy
from itertools import chain

import numpy as np

from ..._support.progress import in_progress
from ..._support.types import Array, Element, Terms
from ...codes._syndrome_array import SyndromeArray
from ...labels._labels import Labels
from ...sakata._basis import Basis
from ...sakata._elimination import echelon_columns
from ...sakata._engine import Engine, Stuck
from ...sakata._plan import Entry, Plan, Source
from ...sakata._steps import TraceStep, Vote, traced_step
from ...sakata._voting import count_votes, majority, skipped_entry
from .._searcher import REASONS

#: The nonzero symbols of a word, by position.
Errors = dict[int, Element]


def find_errors(array: SyndromeArray, run: "Run", syndromes: list[Element]) -> Errors:
    """Carry out steps 2 to 5, with a ``run`` that has started from the ``syndromes``."""
    relations = find_relations(run)
    positions = find_positions(array, relations)
    errors = find_values(array, relations, run.table, positions)
    check_errors(array, errors, syndromes)
    return errors


def find_syndromes(array: SyndromeArray, labels: Labels, word: Array) -> list[Element]:
    """Step 1: evaluate the parity checks. A codeword gives zero, so only the errors contribute."""
    support = np.flatnonzero(word)
    symbols = labels.elements(word[support])
    return array.syndromes(dict(zip(support.tolist(), symbols, strict=True)))


def find_relations(run: "Run") -> Basis:
    """
    Step 2: find the linear recurrences of the array that starts with the syndromes.

    The run passes one entry after another to Sakata's update, in ``sakata/_engine.py``.
    """
    run.walk()
    return run.engine.basis


def find_positions(array: SyndromeArray, relations: Basis) -> list[int]:
    """Step 3: find the common zeros of the relations, one for each point of their footprint."""
    positions = array.common_zeros(relations.polynomials()) if relations.footprint else []
    if len(positions) != len(relations.footprint):
        raise Stuck(REASONS["WRONG_NUMBER_OF_ZEROS"])
    return positions


def find_values(
    array: SyndromeArray, relations: Basis, table: Terms, positions: list[int]
) -> Errors:
    """
    Step 4: solve the equations Σ e_P P^m = table[m], for the points m of the footprint.

    These monomials are a basis of the functions on the positions, so the solution is unique.
    """
    if not positions:
        return {}
    equations = (
        [*array.monomial_values(m, positions), table[m]] for m in sorted(relations.footprint)
    )
    system = np.fromiter(chain.from_iterable(equations), object).reshape(len(positions), -1)
    column_of, _ = echelon_columns(array.extension, system)
    values = list(map(array.embedding.restrict, column_of(len(positions))))
    if any(value is None for value in values):
        raise Stuck(REASONS["VALUES_OUTSIDE_FIELD"])
    return {position: value for position, value in zip(positions, values, strict=True) if value}


def check_errors(array: SyndromeArray, errors: Errors, syndromes: list[Element]) -> None:
    """Step 5: check that the errors explain every syndrome, so that the result is a codeword."""
    if array.syndromes(errors) != syndromes:
        raise Stuck(REASONS["SYNDROMES_REMAIN"])


class Run:
    """
    A run along a plan, which can be paused at an entry. If ``record`` is a list, it receives the
    steps.
    """

    def __init__(
        self, plan: Plan, engine: Engine, syndromes: list[Element], record: list[TraceStep] | None
    ) -> None:
        self.engine = engine
        self.table: Terms = {}
        self._plan, self._record = plan, record
        self._slots = list(syndromes)
        self._place = 0

    def branch(self) -> "Run":
        run = copy(self)
        run.engine, run.table, run._slots = copy(self.engine), dict(self.table), list(self._slots)
        return run

    def walk(self) -> Entry | None:
        """
        Continue up to the next entry that must be tried, and return it. Return ``None`` at the end.
        """
        for entry in in_progress(self._plan.entries[self._place :], "BMS"):
            if entry.source is Source.TRIED:
                return entry
            vote = self.votes(entry) if entry.source is Source.VOTED else None
            if vote is not None:
                self._slots.append(majority(vote, entry.at))
            elif entry.origin is not None:
                self._slots.append(skipped_entry(self.engine, entry.origin, self.table))
            self._step(entry, vote, None)
        return None

    def votes(self, entry: Entry) -> Vote:
        twin = None
        if entry.twin is not None:
            twin = next(e for e in self._plan.entries[self._place :] if e.at == entry.twin)
        return count_votes(self.engine, entry.at, self.table, twin, self._plan.is_standard)

    def guess(self, entry: Entry, value: Element) -> None:
        self._slots.append(value)
        self._step(entry, None, value)

    def _step(self, entry: Entry, vote: Vote | None, guess: Element | None) -> None:
        if entry.terms is None:
            self.table[entry.at] = self._slots[entry.slot] ** entry.exponent
        else:
            terms = (c * self.table[m] for m, c in entry.terms.items())
            self.table[entry.at] = sum(terms, self.engine.basis.field.zero())
        if self._record is None:
            self.engine.step(entry.at, self.table)
        else:
            self._record.append(traced_step(self.engine, entry.at, self.table, vote, guess))
        self._place += 1
