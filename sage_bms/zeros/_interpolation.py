"""
Interpolation on a set Z of points α^z without a matrix, for the encoders on Sage's elements.

Partition Z into *fibres*, within which only the first coordinate varies. The lexicographic
footprint of Z consists of the monomials X1^i * m, where m runs through the footprint of the fibres
with more than i points. These monomials are a basis of the functions on Z. So interpolation on Z
splits into one Vandermonde system for each fibre, and one interpolation in fewer variables for each
power of X1.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from .._support.progress import in_progress
from .._support.types import Array, Element, Index, Terms
from ._fourier import Powers, dot, evaluate_everywhere, evaluate_word


def _fibres(indices: Iterable[Index]) -> dict[Index, list[int]]:
    fibres = defaultdict(list)
    for index in indices:
        fibres[index[1:]].append(index[0])
    return fibres


def footprint(mask: Array) -> Array:
    """Return the lexicographic footprint of a set of points. Both are masks of one shape."""
    if not mask.ndim:
        return mask
    heights = mask.sum(axis=0)
    exponents = np.zeros_like(mask)
    start = 0
    for height in np.unique(heights[heights > 0]).tolist():
        exponents[start:height] = footprint(np.asarray(heights >= height))
        start = height
    return exponents


def interpolate(values: Terms, powers: Powers, width: int) -> list[Element]:
    """Return the word of length ``width``, supported in the footprint, with these values."""
    if not powers:
        return [values[()]]
    roots, zero = powers[0], powers[0][0].parent().zero()
    width //= len(roots)
    fibres = _fibres(values)
    rows: list[list[Element]] = [[zero] * width] * len(roots)
    # For each fibre, the values that remain after subtracting the contribution of the higher rows.
    lacking = {rest: [values[(z, *rest)] for z in fibre] for rest, fibre in fibres.items()}
    solved: dict[Index, list[Element]] = {}
    for i in in_progress(reversed(range(max(map(len, fibres.values())))), "interpolation"):
        for rest in [rest for rest in lacking if len(fibres[rest]) > i]:
            solved[rest] = _coefficients([roots[z] for z in fibres[rest]], lacking.pop(rest))
        rows[i] = interpolate({rest: row[i] for rest, row in solved.items()}, powers[1:], width)
        for rest, share in evaluate_word(rows[i], lacking, powers[1:]).items():
            pairs = zip(lacking[rest], fibres[rest], strict=True)
            lacking[rest] = [value - share * roots[z * i % len(roots)] for value, z in pairs]
    return [entry for row in rows for entry in row]


def amplitudes(word: list[Element], indices: list[Index], powers: Powers) -> Terms:
    """
    Return the coefficients A such that p ↦ Σ A[z] α^(z p) agrees with ``word`` on the footprint.

    This is the transpose of :func:`interpolate`, so it takes the rows from the bottom up.
    """
    if not powers:
        return {(): word[0]}
    roots, zero = powers[0], powers[0][0].parent().zero()
    width = len(word) // len(roots)
    fibres = _fibres(indices)
    moments: dict[Index, list[Element]] = {rest: [] for rest in fibres}
    solved: dict[Index, list[Element]] = {}
    for i in in_progress(range(max(map(len, fibres.values()))), "interpolation"):
        row = word[i * width : (i + 1) * width]
        if solved:
            shares = {
                rest: dot(weights, (roots[z * i % len(roots)] for z in fibres[rest]), zero)
                for rest, weights in solved.items()
            }
            known = evaluate_everywhere(shares, powers[1:])
            row = [entry - share for entry, share in zip(row, known, strict=True)]
        for rest, moment in amplitudes(row, list(moments), powers[1:]).items():
            moments[rest].append(moment)
            if len(fibres[rest]) == i + 1:
                solved[rest] = _weights([roots[z] for z in fibres[rest]], moments.pop(rest))
    return {
        (z, *rest): weight
        for rest, weights in solved.items()
        for z, weight in zip(fibres[rest], weights, strict=True)
    }


def _coefficients(nodes: list[Element], values: list[Element]) -> list[Element]:
    """Solve Σ_i c[i] x^i = value at each node x, through Newton's divided differences."""
    c, n = list(values), len(nodes)
    for k in in_progress(range(1, n), "interpolation"):
        c[k:] = [(c[i] - c[i - 1]) / (nodes[i] - nodes[i - k]) for i in range(k, n)]
    for k in in_progress(reversed(range(n - 1)), "interpolation"):
        c[k:-1] = [c[i] - nodes[k] * c[i + 1] for i in range(k, n - 1)]
    return c


def _weights(nodes: list[Element], moments: list[Element]) -> list[Element]:
    """Solve Σ_x w[x] x^i = moments[i] for each i, by the transposes of the steps above."""
    w, n = list(moments), len(nodes)
    for k in in_progress(range(n - 1), "interpolation"):
        w[k + 1 :] = [w[i] - nodes[k] * w[i - 1] for i in range(k + 1, n)]
    for k in in_progress(reversed(range(1, n)), "interpolation"):
        w[k:] = [w[i] / (nodes[i] - nodes[i - k]) for i in range(k, n)]
        w[k - 1 : -1] = [w[i] - w[i + 1] for i in range(k - 1, n - 1)]
    return w
