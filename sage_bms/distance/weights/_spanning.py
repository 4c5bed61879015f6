"""
Light words that span a code, and that every automorphism permutes.

The first *layer* holds all words of minimum weight. Each further layer holds the lightest words
outside the span of the earlier layers. The words of minimum weight alone often span a subcode with
a larger group.
"""

from collections.abc import Iterator

import numpy as np

from ..._support.limits import TooLarge
from ..._support.parallel import Workers, rows_per_chunk
from ..._support.types import Array
from ...labels._systematic import SystematicForm
from .._problem import Code, Problem
from .._search import DistanceSearch
from .._subcode import Subcode
from ._collection import Collection

#: Light words are looked for with this share of the budget, before any proof is started.
_SHARE_FOR_WORDS = 1 / 64


class OverBudget(Exception):
    """A layer needs more work than was allowed."""


def layers(code: Code, budget: float, max_symbols: int) -> Iterator[Array]:
    """
    Iterate over the layers, as arrays of words, with this ``budget`` for each.

    Raise ``TooLarge`` if the words have more than ``max_symbols`` nonzero symbols together.
    """
    field, workers = code.form.arithmetic, Workers()
    span = SystematicForm.spanned_by(field, code.form.generator(slice(0)))
    while span.dimension < code.dimension:
        subcode = Subcode(code.form, span, is_symmetric=True) if span.dimension else None
        search = DistanceSearch(Problem(code, subcode))
        search.prove(workers, _SHARE_FOR_WORDS * budget)
        search.find_light_words(workers, _SHARE_FOR_WORDS * budget)
        weight = search.bounds.upper
        # Give up early if even a somewhat lighter word would be far out of reach.
        if search.bounds.lower < weight and Collection(search, weight - 2).estimate() > budget:
            raise OverBudget
        search.prove(workers, budget)
        collection = Collection(search, weight := search.bounds.upper)
        if search.bounds.lower < weight or not collection.run(workers, budget):
            raise OverBudget
        count = collection.orbits.count()
        if (max_symbols := max_symbols - count * weight) < 0:
            raise TooLarge(f"there are {count} words of weight {weight}")
        yield (words := collection.orbits.words())
        size = rows_per_chunk(code.length)
        for start in range(0, len(words), size):
            if span.dimension < code.dimension:
                rows = np.vstack([span.generator(), words[start : start + size]])
                span = SystematicForm.spanned_by(field, rows)
