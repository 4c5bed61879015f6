"""
Sums, intersections, Hermitian duals and Sage's constructions, as functions from cores to a core.

Each result inherits a lower bound on its minimum distance from the codes that it is made of.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..._support import costs
from ..._support.compat import has_nonzero
from ..._support.types import Array
from ...labels._symmetry import Symmetry
from ...labels._systematic import SystematicForm
from .._core import Core, Origin, SpannedCore
from .._derivation import Derivation


class Operand(NamedTuple):
    """A core with the ``generator`` matrix of its encoder, on which a construction may depend."""

    core: Core
    generator: Array


class _ConstructedCore(SpannedCore):
    """
    The span of ``rows`` that were built from the words of the codes ``parts``.

    ``bound`` maps lower bounds on the distances of the parts to a lower bound for this code. If
    ``combine`` is given, it maps codewords of the parts to codewords of this code.
    """

    def __init__(
        self,
        rows: Array,
        parts: list[Core],
        bound: Callable[..., int],
        combine: Callable[..., Array] | None = None,
        symmetry: Callable[[Core], Symmetry] = lambda core: Symmetry(core.length),
    ) -> None:
        super().__init__(parts[0].field, rows)
        self._parts, self._bound, self._combine = parts, bound, combine
        self._find_symmetry = symmetry

    @cached_property
    def symmetry(self) -> Symmetry:
        return self._find_symmetry(self)

    def _bound_after(self, work: int | None) -> int:
        # A zero code has no nonzero word, so it must not limit the bound.
        distances = (
            part.searches.lower_bound(work) if part.dimension else self.length + 1
            for part in self._parts
        )
        return self._bound(*distances)

    def inherited_distance(self) -> int:
        return self._bound_after(None)

    def lower_bounds(self) -> Iterator[int]:
        yield self._bound_after(costs.STRUCTURAL_BOUNDS)

    def light_word(self) -> Array | None:
        if self._combine is None:
            return None
        rows = self._combine(*map(_known_words, self._parts))
        rows = rows[has_nonzero(rows, 1)]
        return rows[np.count_nonzero(rows, axis=1).argmin()] if len(rows) else None


def _known_words(core: Core) -> Array:
    """Return the lightest known word as a matrix of one row, or of none."""
    word = core.searches.lightest_known_word() if core.dimension else None
    return np.zeros((0, core.length), dtype=core.labels.dtype) if word is None else word[None]


def _shared_symmetry(first: Core) -> Callable[[Core], Symmetry]:
    return lambda core: first.symmetry.subgroup(core.form.has_automorphism)


def _zeros(rows: Array, columns: Array) -> Array:
    return np.zeros((len(rows), columns.shape[1]), dtype=rows.dtype)


def _combined(
    first: Operand,
    second: Operand,
    combine: Callable[[Array, Array], Array],
    bound: Callable[[int, int], int],
) -> Core:
    rows = combine(first.generator, second.generator)
    return _ConstructedCore(rows, [first.core, second.core], bound, combine)


def direct_sum(first: Operand, second: Operand) -> Core:
    def block_diagonal(u: Array, v: Array) -> Array:
        return np.block([[u, _zeros(u, v)], [_zeros(v, u), v]])

    return _combined(first, second, block_diagonal, min)


def u_u_plus_v(first: Operand, second: Operand) -> Core:
    def plotkin(u: Array, v: Array) -> Array:
        return np.block([[u, u], [_zeros(v, u), v]])

    return _combined(first, second, plotkin, lambda u, v: min(2 * u, v))


def juxtaposition(first: Operand, second: Operand) -> Core:
    rows = np.hstack([first.generator, second.generator])
    return _ConstructedCore(rows, [first.core, second.core], lambda u, v: u + v)


def construction_x(code: Operand, subcode: Operand, auxiliary: Operand) -> Core:
    # The rows of the subcode come first, then the first rows of the code that extend their span.
    stacked, tails = np.vstack([subcode.generator, code.generator]), auxiliary.generator
    left = stacked[code.core.arithmetic.echelon_form(stacked.T)[1]]
    right = np.vstack([_zeros(left[len(tails) :], tails), tails])
    # Sage allows a smaller auxiliary code, but then some words outside the subcode gain no weight.
    is_complete = len(tails) >= code.core.dimension - subcode.core.dimension

    def bound(whole: int, sub: int, added: int) -> int:
        return min(sub, whole + added) if is_complete else whole

    parts = [code.core, subcode.core, auxiliary.core]
    return _ConstructedCore(np.hstack([left, right]), parts, bound)


def span_of_both(first: Core, second: Core) -> Core:
    rows = np.vstack([first.form.generator(), second.form.generator()])
    rows = SystematicForm.spanned_by(first.arithmetic, rows).generator()
    parts, symmetry = [first, second], _shared_symmetry(first)
    return _ConstructedCore(rows, parts, lambda u, v: 1, lambda u, v: np.vstack([u, v]), symmetry)


def intersection(first: Core, second: Core) -> Core:
    checks = np.vstack([first.form.dual().generator(), second.form.dual().generator()])
    rows = SystematicForm.checked_by(first.arithmetic, checks).generator()
    return _ConstructedCore(rows, [first, second], max, symmetry=_shared_symmetry(first))


def hermitian_dual(core: Core) -> Core:
    power, dual = core.conjugation(), core.dual()

    def conjugate(labels: Array) -> Array:
        return dual.arithmetic.power(labels, power)

    def symmetry(_: Core) -> Symmetry:
        return dual.symmetry.with_multipliers(conjugate)

    return _ConstructedCore(conjugate(dual.form.generator()), [dual], int, conjugate, symmetry)


class PermutedCore(_ConstructedCore):
    """The code whose words are ``c[images]``. It keeps the decoders of the original."""

    def __init__(self, code: Operand, images: Array) -> None:
        original, moved = code.core, partial(np.take, indices=images, axis=1)

        def symmetry(_: Core) -> Symmetry:
            return original.symmetry.restricted(images)

        super().__init__(moved(code.generator), [original], int, moved, symmetry)
        self.origin = Origin(original, Derivation(original.arithmetic, original.length, images))
        self.presentation = replace(original.presentation.permuted(images), is_from_matrix=True)
