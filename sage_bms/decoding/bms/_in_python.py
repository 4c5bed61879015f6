"""
The searcher that runs the steps of ``_steps.py``. It works over every field, and records traces.

With trials, it branches in two places. Before the run, it guesses the positions and values of the
first errors. During the run, a *tried* entry takes each value that the votes leave possible.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import combinations, product

import numpy as np

from ..._support.progress import in_progress
from ..._support.types import Array, Element, Index, Terms
from ...codes._syndrome_array import SyndromeArray
from ...labels._fields import root_of_unity
from ...labels._labels import Labels
from ...sakata._basis import Basis
from ...sakata._engine import Engine, Stuck
from ...sakata._plan import Entry, Plan, Source
from ...sakata._steps import TraceStep
from ...sakata._trace import Trace
from ...sakata._voting import possible_values
from .._searcher import REASONS, ExhaustiveSearcher
from ._costs import longest_walk
from ._steps import Errors, Run, find_errors, find_syndromes


class PythonBMS(ExhaustiveSearcher):
    """
    Finds up to ``points`` errors by a run, after up to ``guesses`` others were guessed.

    With erasures, it finds as many errors as the designed distance still allows.
    """

    def __init__(
        self, array: SyndromeArray, labels: Labels, points: int, guesses: int, distance: int
    ) -> None:
        self._array, self._labels, self._distance = array, labels, distance
        self._points, self._guesses = points, guesses
        self._plans_with_erasures: dict[int, Plan] = {}

    @cached_property
    def _plan(self) -> Plan:
        return self._new_plan(self._points, tries=True)

    def _new_plan(self, points: int, tries: bool) -> Plan:
        return self._array.plan(points, tries, longest_walk(self._array, points))

    def known_entries(self, word: Array) -> Terms:
        """Return the entries of the walk that follow from the syndromes alone."""
        syndromes, known = find_syndromes(self._array, self._labels, word), dict[Index, Element]()
        for entry in self._plan.entries:
            terms = entry.terms or {}
            if entry.source is Source.READ and entry.slot < len(syndromes):
                known[entry.at] = syndromes[entry.slot] ** entry.exponent
            elif entry.source is Source.DERIVED and terms.keys() <= known.keys():
                products = (c * known[index] for index, c in terms.items())
                known[entry.at] = sum(products, self._array.extension.zero())
        return known

    def _codewords(self, word: Array, erased: Array | None) -> Iterator[Array]:
        syndromes = find_syndromes(self._array, self._labels, word)
        if erased is not None:
            yield self._corrected(word, self._run_with_erasures(syndromes, np.flatnonzero(erased)))
            return
        if not any(syndromes):
            yield word.copy()
            if self._points + self._guesses < self._distance:
                return
        if not self._guesses and self._plan.runs() == 1:
            yield self._corrected(word, find_errors(self._array, self._start(syndromes), syndromes))
            return
        for guessed in in_progress(self._all_guesses(len(word)), "guesses"):
            remaining = self._without(syndromes, guessed)
            for errors in self._branches(self._start(remaining), remaining):
                # If the guessed errors are not the first ones, another guess finds this pattern.
                if min(errors, default=len(word)) > max(guessed, default=-1):
                    yield self._corrected(word, guessed | errors)

    def _without(self, syndromes: list[Element], errors: Errors) -> list[Element]:
        return [a - b for a, b in zip(syndromes, self._array.syndromes(errors), strict=True)]

    def _corrected(self, word: Array, errors: Errors) -> Array:
        codeword = word.copy()
        for position, value in errors.items():
            received = self._labels.element(int(word[position]))
            codeword[position] = self._labels.label(received - value)
        return codeword

    def _all_guesses(self, length: int) -> Iterator[Errors]:
        """
        Iterate over all guesses that leave enough later positions for the errors that the run
        finds.
        """
        yield {}
        for count in range(1, self._guesses + 1):
            units = list(map(self._labels.element, range(1, self._labels.count)))
            for positions in combinations(range(length - self._points), count):
                for values in product(units, repeat=count):
                    yield dict(zip(positions, values, strict=True))

    def _start(self, syndromes: list[Element], record: list[TraceStep] | None = None) -> Run:
        engine = Engine(Basis.unit(self._array.extension, self._array.order), self._points)
        return Run(self._plan, engine, syndromes, record)

    def _branches(self, run: Run, syndromes: list[Element]) -> Iterator[Errors]:
        with suppress(Stuck):
            entry = run.walk()
            if entry is None:
                yield find_errors(self._array, run, syndromes)
                return
            for value in in_progress(self._values_to_try(run, entry), "trials"):
                with suppress(Stuck):
                    (branch := run.branch()).guess(entry, value)
                    yield from self._branches(branch, syndromes)

    def _values_to_try(self, run: Run, entry: Entry) -> list[Element]:
        values = possible_values(run.votes(entry), run.engine.room)
        if values is not None:
            return [value for value in values if value**entry.choices == value]
        field = self._array.extension
        primitive = root_of_unity(field, entry.choices - 1)
        return [field.zero(), *(primitive**i for i in range(entry.choices - 1))]

    def _run_with_erasures(self, syndromes: list[Element], erasures: Array) -> Errors:
        array, count = self._array, len(erasures)
        if count >= array.distance:
            raise Stuck(REASONS["TOO_MANY_ERASURES"])
        if not any(syndromes):
            return {}
        radius = (array.distance - 1 - count) // 2
        # The relations of the array Σ P^l are the polynomials that vanish at the erased points P.
        engine, sums = (
            Engine(Basis.unit(array.extension, array.order), count),
            dict[Index, Element](),
        )
        for entry in self._plan_for(count).entries:
            values = array.monomial_values(entry.at, erasures.tolist())
            sums[entry.at] = sum(values, array.extension.zero())
            engine.step(entry.at, sums)
        run = Run(self._plan_for(radius + count), Engine(engine.basis, radius), syndromes, None)
        return find_errors(self._array, run, syndromes)

    def _plan_for(self, points: int) -> Plan:
        if points not in self._plans_with_erasures:
            self._plans_with_erasures[points] = self._new_plan(points, tries=False)
        return self._plans_with_erasures[points]

    def trace(self, word: Array, errors: Errors | None = None) -> Trace:
        """
        Return the trace for ``word``. At each branch, take the choice that leads to these
        ``errors``.
        """
        in_order = sorted((errors or {}).items())
        guessed = in_order[: max(len(in_order) - self._points, 0)]
        others = dict(in_order[len(guessed) :])
        syndromes = self._without(find_syndromes(self._array, self._labels, word), dict(guessed))
        steps: list[TraceStep] = []
        run = self._start(syndromes, steps)
        try:
            while (entry := run.walk()) is not None:
                values = self._array.monomial_values(entry.at, list(others))
                lifted = map(self._array.embedding.lift, others.values())
                terms = (a * b for a, b in zip(lifted, values, strict=True))
                run.guess(entry, sum(terms, self._array.extension.zero()))
            find_errors(self._array, run, syndromes)
        except Stuck as reason:
            return Trace(steps, str(reason), guessed)
        return Trace(steps, None, guessed)
