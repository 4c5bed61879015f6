"""Permutation decoding, in the kernel and in NumPy."""

from collections.abc import Iterator

import numpy as np

from ... import kernel
from ..._support.progress import in_progress
from ..._support.types import Array
from ...distance._enumeration import completions, tail_length, words_of
from .._searcher import CompiledSearcher, ExhaustiveSearcher
from ._plan import PermutationPlan

#: Each information set has its own table of tails, which is reused for all received words. It is
#: sized as for an enumeration of this many words, which gives a few MB.
_WORDS_PER_TABLE = 2**24


def compiled_permutations(plan: PermutationPlan, radius: int, distance: int) -> CompiledSearcher:
    """Return the compiled equivalent of :class:`PythonPermutations`, or raise ``NoKernel``."""
    compiled, symbols, enumerators = kernel.compiled(), plan.forms[0].arithmetic.compiled(), []
    for form, weight in zip(plan.forms, plan.weights, strict=True):
        tail = tail_length(form.redundancy.shape, form.arithmetic.size, weight, _WORDS_PER_TABLE)
        enumerators.append(compiled.Enumerator(symbols, form.redundancy, tail))
    information, stages = np.array([f.information for f in plan.forms]), np.array(plan.stages())
    moves, steps, multipliers = plan.group
    tables = enumerators, information, stages, moves, steps
    return CompiledSearcher(compiled.Permuter(*tables, radius, distance, multipliers))


class PythonPermutations(ExhaustiveSearcher):
    """Re-encodes each permuted word, with each light error pattern on each information set."""

    def __init__(self, plan: PermutationPlan, radius: int, distance: int) -> None:
        self._plan, self._stages = plan, plan.stages()
        self._radius, self._distance = radius, distance

    def _codewords(self, word: Array, erased: Array | None) -> Iterator[Array]:
        no_digits = np.zeros((1, 0), dtype=np.int64)
        for number, weight, _ in self._stages:
            form = self._plan.forms[number]
            field = form.arithmetic
            group = zip(self._plan.group.elements(), self._plan.group.scales(field), strict=True)
            for sources, scales in in_progress(group, "permutations"):
                image = field.multiply(scales, word[sources])
                re_encoded = field.matrix_product(image[form.information][None], form.redundancy)
                differences = field.subtract(image[form.checks], re_encoded)
                batches = completions(field, form.redundancy, no_digits, differences, weight)
                for digits, rest in in_progress(batches, "patterns"):
                    is_near = weight + np.count_nonzero(rest, axis=1) <= self._radius
                    patterns = words_of(form, digits[is_near])
                    patterns[:, form.checks] = rest[is_near]
                    for errors in patterns:
                        errors[sources] = field.multiply(errors, field.inverse(scales))
                        yield field.subtract(word, errors)
