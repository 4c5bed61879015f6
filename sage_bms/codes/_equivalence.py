"""
Automorphism groups and equivalence of codes, from a graph of their light words.

The graph has a vertex for each position, and one for each word of an invariant spanning set. Over
GF(2), a word is joined to the positions of its support. Otherwise there is a vertex for each pair
of a position and a nonzero symbol, and a word is joined to its pairs.

The functions take a list of *spaces*, which are codes that must all be mapped by one permutation of
n positions, as the two spans of a CSS code are. The length of a space may be a multiple of n, as
for the words (x | z). Its coordinate i then belongs to the position i mod n.

ALGORITHM:

The method of Leon [Leo1982]_, with BLISS [JK2007]_ as the search.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from sage.all import PermutationGroup, SymmetricGroup

from .._support.graphs import ColouredGraph
from .._support.limits import MAX_EDGES_OF_WORDS, MAX_SCALED_FIELD, MAX_WORK_FOR_WORDS, TooLarge
from .._support.types import Array, Group
from ..distance.weights._spanning import OverBudget, layers
from ..labels._arithmetic import Arithmetic
from ._core import Core

#: The code and its dual are tried in turn with these budgets, since either may be far cheaper.
_BUDGETS = MAX_WORK_FOR_WORDS // 256, MAX_WORK_FOR_WORDS // 16, MAX_WORK_FOR_WORDS


class _Words(NamedTuple):
    """The layers of a space, or of its dual, which has the same permutations."""

    is_dual: bool
    layers: list[Array]


def _light_words(space: Core) -> _Words:
    if space.dimension in (0, space.length):
        return _Words(bool(space.dimension), [])
    sides = [False, True] if 2 * space.dimension <= space.length else [True, False]
    reason = "finding them needs more work than the limit of 2^34"
    for budget in _BUDGETS:
        for is_dual in list(sides):
            try:
                code = space.dual() if is_dual else space
                return _Words(is_dual, list(layers(code, budget, MAX_EDGES_OF_WORDS)))
            except OverBudget:
                continue
            except TooLarge as error:
                sides.remove(is_dual)
                reason = f"{error}, and the limit is 2^23 nonzero symbols"
    raise TooLarge(f"this needs the lightest words that span the code or its dual, but {reason}")


def _matching_words(space: Core, model: _Words) -> _Words | None:
    """Return the layers of the same side as in ``model``, or ``None`` if they differ in size."""
    found, side = [], space.dual() if model.is_dual else space
    try:
        own = layers(side, MAX_WORK_FOR_WORDS, MAX_EDGES_OF_WORDS)
        for expected, words in zip(model.layers, own, strict=False):
            if len(words) != len(expected) or np.count_nonzero(words) != np.count_nonzero(expected):
                return None
            found.append(words)
    except OverBudget:
        raise TooLarge(
            "the lightest words of other need more work than the limit of 2^34"
        ) from None
    except TooLarge:  # the words of the model are within the limit
        return None
    return model._replace(layers=found)


def _graph(field: Arithmetic, spaces: Sequence[_Words], n: int, may_scale: bool) -> ColouredGraph:
    """
    Return the graph. Its first vertices are the positions. If there are pairs, they come next, and
    the pair of coordinate i and symbol x has the number n + i (q - 1) + x - 1.
    """
    length = max((words.shape[1] for space in spaces for words in space.layers), default=n)
    colours, edges = [np.zeros(n, dtype=np.int64)], [np.zeros((0, 2), dtype=np.int64)]

    def add_vertices(shades: Array) -> Array:
        start = sum(map(len, colours))
        colours.append(colours[-1].max() + 1 + shades)
        return start + np.arange(len(shades))

    units, first_pair = field.units, 0
    if (units > 1 or length > n) and any(space.layers for space in spaces):
        if length * units > MAX_EDGES_OF_WORDS:
            raise TooLarge(f"the graph needs {length * units} pairs, past the limit of 2^23")
        coordinates, symbols = np.divmod(np.arange(length * units), units)
        pairs = add_vertices(0 * symbols if may_scale else coordinates // n * units + symbols)
        edges.append(np.column_stack([pairs, coordinates % n]))
        first_pair = n
        if may_scale:
            # A path of two colours leads from each symbol x to α x, for a primitive element α. So
            # an isomorphism can only multiply all symbols of a position by the same factor.
            first, second = add_vertices(0 * pairs), add_vertices(0 * pairs)
            multiples = pairs - symbols + field.multiply(symbols + 1, field.powers[1]) - 1
            edges += map(np.column_stack, [(pairs, first), (first, second), (second, multiples)])
    for space in spaces:
        for words in space.layers:
            rows, columns = np.nonzero(words)
            ends = first_pair + columns * units + words[rows, columns].astype(np.int64) - 1
            edges.append(np.column_stack([add_vertices(np.zeros(len(words), int))[rows], ends]))
    return ColouredGraph(np.concatenate(colours), np.vstack(edges))


def _check(first: Core, second: Core, images: Array, factors: Array | None = None) -> None:
    """Check that the words ``factors * c[images]`` of the first space lie in the second."""
    n = len(images)
    coordinates = (np.arange(0, first.length, n)[:, None] + images).ravel()
    for rows in first.form.generator_in_chunks():
        mapped = first.arithmetic.monomial_map(rows, coordinates, factors)
        if not second.are_codewords(mapped).all():
            raise RuntimeError(
                "the graph gave a map that is not one of codes; this is a fault in sage_bms"
            )


def automorphism_group(spaces: Sequence[Core], n: int) -> Group:
    words = list(map(_light_words, spaces))
    if not any(space.layers for space in words):
        return SymmetricGroup(n)
    generators = _graph(spaces[0].arithmetic, words, n, may_scale=False).automorphisms()[:, :n]
    for images in generators:
        for space in spaces:
            _check(space, space, images)
    return PermutationGroup((generators + 1).tolist(), domain=range(1, n + 1))


def find_equivalence(
    spaces: Sequence[Core], others: Sequence[Core], n: int, may_scale: bool = False
) -> Array | None:
    """
    Return ``images`` such that the words c[images] of ``spaces`` form ``others``, or ``None``.

    With ``may_scale``, each position may also be multiplied by a nonzero factor.
    """
    pairs, field = list(zip(spaces, others, strict=True)), spaces[0].arithmetic
    own, other = spaces[0].field, others[0].field
    if own != other and own.order() == other.order():
        raise ValueError(
            f"the codes lie over two different fields of the same size, {own} and {other}; "
            "build both codes over one field, as with read_matrix(path, C.base_field())"
        )
    if any((a.field, a.length, a.dimension) != (b.field, b.length, b.dimension) for a, b in pairs):
        return None
    if all(a.is_same_code(b) for a, b in pairs):
        return np.arange(n)
    may_scale &= field.size > 2
    if len(pairs) == 1:
        if (images := spaces[0].multiplier_to(others[0])) is not None:
            return images
        if not may_scale and spaces[0].has_only_multipliers_to(others[0]):
            return None
    if may_scale and field.size > MAX_SCALED_FIELD:
        raise TooLarge(
            f"monomial equivalence is limited to fields of 2^10 elements, not {field.size}; "
            "is_permutation_equivalent has no such limit"
        )
    words, other_words = list(map(_light_words, spaces)), []
    for other, model in zip(others, words, strict=True):
        if (matching := _matching_words(other, model)) is None:
            return None
        other_words.append(matching)
    # The map from the other graph to this one says where each position takes its symbol from.
    graph, other_graph = (_graph(field, w, n, may_scale) for w in (words, other_words))
    if (sources := other_graph.isomorphism_to(graph)) is None:
        return None
    factors = None
    if may_scale:  # the symbol that becomes 1 is the inverse of the factor, unless the dual is used
        factors = (sources[n : n + n * field.units : field.units] - n) % field.units + 1
        factors = factors if words[0].is_dual else field.inverse(factors)
    for space, other in pairs:
        _check(space, other, sources[:n], factors)
    return sources[:n]
