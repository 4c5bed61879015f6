"""Invariants of a code that follow from its ``weights``, the numbers of words of each weight."""

from math import comb

from sage.all import QQ, PolynomialRing

from ..._support.types import Polynomial

#: The parameters (v, k, λ) of a design: its points, the size of a block, and its index.
Design = tuple[int, int, int]


def binomial_moment(weights: list[int], q: int, size: int) -> int:
    """Count the pairs of a set of ``size`` positions and a line of codewords supported in it."""
    n = len(weights) - 1
    pairs = sum(weights[w] * comb(n - w, size - w) for w in range(1, min(size, n) + 1))
    return pairs // (q - 1)


def _nonzero_weights(weights: list[int]) -> list[int]:
    return [weight for weight, count in enumerate(weights) if weight and count]


def zeta_polynomial(weights: list[int], q: int, name: str) -> Polynomial:
    """Return Duursma's zeta polynomial of a nonzero code, from its normalized binomial moments."""
    n, d, ring = len(weights) - 1, _nonzero_weights(weights)[0], PolynomialRing(QQ, name)
    moments = ring([QQ((binomial_moment(weights, q, i), comb(n, i))) for i in range(d, n + 1)])
    return (moments * ring([1, -1]) * ring([1, -q])).truncate(n - d + 1)


def assmus_mattson_designs(
    weights: list[int], dual_weights: list[int], q: int, t: int
) -> tuple[list[Design], list[Design]] | None:
    """Return the t-designs in a code and in its dual, or ``None`` if the theorem does not apply."""
    n, own = len(weights) - 1, _nonzero_weights(weights)
    dual = [weight for weight in _nonzero_weights(dual_weights) if weight <= n - t]
    if not own or t >= own[0] or len(dual) > own[0] - t:
        return None

    def designs(counts: list[int], sizes: list[int]) -> list[Design]:
        # Up to this size, two words with the same support are multiples of each other.
        simple = (w for w in sizes if w - (w + q - 2) // (q - 1) < sizes[0])
        return [(n, w, counts[w] // (q - 1) * comb(w, t) // comb(n, t)) for w in simple]

    return designs(weights, own), designs(dual_weights, dual)
