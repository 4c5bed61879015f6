"""The number of codewords of each weight."""

from collections.abc import Iterator
from math import comb

import numpy as np

from ..._support.parallel import Workers
from ..._support.progress import Progress, in_progress
from ...labels._systematic import SystematicForm
from .._enumeration import enumerate_words


def weight_distribution(code: SystematicForm, workers: Workers) -> Iterator[int]:
    """Iterate over the numbers of words of each weight, from the code or its dual."""
    if 2 * code.dimension <= code.length:
        return iter(count_weights(code, workers))
    return weights_of_dual(count_weights(code.dual(), workers), code.arithmetic.size)


def count_weights(code: SystematicForm, workers: Workers) -> list[int]:
    """Return the weight distribution, by enumerating the whole code up to scalar multiples."""
    field, units = code.arithmetic, code.arithmetic.size - 1
    lines = np.zeros(code.length + 1, dtype=np.int64)
    if code.dimension == 1:
        lines[1 + np.count_nonzero(code.redundancy)] = 1
    elif code.dimension:
        if not field.has_tables:
            raise ValueError(
                "the words of a code are enumerated only over fields of up to 2^20 elements"
            )
        total = (field.size**code.dimension - 1) // units
        with Progress("weights", total, "word") as bar:
            for weight in range(1, code.dimension + 1):
                for words, counts in enumerate_words(workers, field, code.redundancy, weight):
                    lines[weight : weight + len(counts)] += counts
                    bar.step(words)
    return [1] + [count * units for count in lines[1:].tolist()]


def weights_of_dual(weights: list[int], q: int) -> Iterator[int]:
    """Iterate over the numbers of words of the dual code, by the identity of MacWilliams."""
    n, size = len(weights) - 1, sum(weights)
    present = [(w, count) for w, count in enumerate(weights) if count]
    # The Krawtchouk polynomials K_(j-1) and K_j at each weight that is present.
    earlier, values = [0] * len(present), [1] * len(present)
    for j in in_progress(range(n + 1), "MacWilliams"):
        yield sum(count * value for (_, count), value in zip(present, values, strict=True)) // size
        following = [
            (((n - j) * (q - 1) + j - q * w) * value - (q - 1) * (n - j + 1) * before) // (j + 1)
            for (w, _), value, before in zip(present, values, earlier, strict=True)
        ]
        earlier, values = values, following


def binomial_moment(weights: list[int], q: int, size: int) -> int:
    """Count the pairs of a set of ``size`` positions and a line of codewords supported in it."""
    n = len(weights) - 1
    pairs = sum(weights[w] * comb(n - w, size - w) for w in range(1, min(size, n) + 1))
    return pairs // (q - 1)
