"""
Cyclotomic polynomials, computed without PARI, which Sage would call and which needs the main
thread.
"""

from itertools import combinations
from math import gcd, isqrt, prod

import numpy as np

from ..._support.types import Array


def prime_powers(n: int) -> dict[int, int]:
    """Return the largest power of each prime that divides a period ``n``, by trial division."""
    powers = {}
    for candidate in range(2, isqrt(n) + 1):
        if n % candidate == 0:
            powers[candidate] = gcd(n, candidate ** n.bit_length())
            n //= powers[candidate]
    return powers if n == 1 else {**powers, n: n}


def cyclotomic_coefficients(m: int) -> Array:
    """
    Return the coefficients of ±Φ_m, from the power series of ∏ (1 - t^d)^μ(m/d) over all d | m.
    """
    primes = prime_powers(m)
    length = prod(power - power // prime for prime, power in primes.items()) + 1
    series = np.zeros(length, dtype=np.int64)
    series[0] = 1
    for count in range(len(primes) + 1):
        for chosen in combinations(primes, count):
            d = m // prod(chosen)
            if count % 2 == 0:
                series[d:] = series[d:] - series[:-d]
            else:
                padded = np.pad(series, (0, -length % d)).reshape(-1, d)
                series = padded.cumsum(axis=0).ravel()[:length]
    return series
