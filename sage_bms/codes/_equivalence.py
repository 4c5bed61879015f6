"""Permutations that carry one code to another, over any field: Sage's search takes scalings too."""

from typing import Any

from sage.all import DiGraph, PermutationGroup, SymmetricGroup
from sage.coding.linear_code import AbstractLinearCode

from .._support.limits import MAX_WORDS_IN_A_GRAPH, TooLarge
from ._core import core_of


def equivalence(code: AbstractLinearCode, other: AbstractLinearCode) -> Any:
    """Return a permutation that carries ``code`` to ``other``, or ``None``."""
    n = code.length()
    first, second = ((c.base_field(), c.length(), c.dimension()) for c in (code, other))
    if first != second:
        return None
    cores = core_of(code), core_of(other)
    if (images := cores[0].multiplier_to(cores[1])) is not None:
        return SymmetricGroup(n)((images + 1).tolist())
    if cores[0].has_only_multipliers_to(cores[1]):
        return None
    is_equivalent, images = _graph_of_words(code).is_isomorphic(
        _graph_of_words(other), certificate=True, edge_labels=True
    )
    return SymmetricGroup(n)([images[p] + 1 for p in range(n)]) ** -1 if is_equivalent else None


def automorphism_group(code: AbstractLinearCode) -> Any:
    n = code.length()
    symmetries = _graph_of_words(code).automorphism_group(edge_labels=True)
    images = [[g(position) + 1 for position in range(n)] for g in symmetries.gens()]
    return PermutationGroup(images, domain=range(1, n + 1))


def _graph_of_words(code: AbstractLinearCode) -> DiGraph:
    """
    Return a graph whose isomorphisms permute the positions as those of the code do.

    The vertices below the length are the positions. The others are the lightest words that span
    the code, or its dual if that is smaller. Each points to its support, with its symbols.
    """
    n, field = int(code.length()), code.base_field()
    graph = DiGraph(n)
    if code.dimension() in (0, n):
        return graph
    if field.order() ** min(code.dimension(), n - code.dimension()) > MAX_WORDS_IN_A_GRAPH:
        raise TooLarge(f"this needs all words of {code} or of its dual, past the limit of 2^22")
    basis = code.generator_matrix() if 2 * code.dimension() <= n else code.parity_check_matrix()
    words = sorted(basis.row_space(), key=lambda word: word.hamming_weight())[1:]
    span, numbers = (field**n).zero_subspace(), {x: i for i, x in enumerate(field)}
    for number, word in enumerate(words):
        is_heavier = number and word.hamming_weight() > words[number - 1].hamming_weight()
        if is_heavier and span.dimension() == basis.nrows():
            break
        if span.dimension() < basis.nrows() and word not in span:
            span += (field**n).subspace([word])
        graph.add_edges((n + number, p, numbers[x]) for p, x in word.dict().items())
    return graph
