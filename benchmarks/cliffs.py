"""Calls on long codes and large tables. Each must take under three seconds, its code included."""

import numpy as np
from sage.all import GF, QQ
from timing import at_most, describe_machine, error_labels, expect, timed

from sage_bms import AbelianCode, HyperbolicCode, MultivariateBCHCode, berlekamp_massey_sakata

random = np.random.default_rng(0)


def hyperbolic(q, orders, distance):
    return HyperbolicCode(GF(q), orders, distance, offset=[1] * len(orders))


def random_word(code):
    return code.random_element() in code


def reed_solomon_word(errors):
    decoder = AbelianCode(GF(65537), 65536, range(2 * errors)).decoder(offset=0, order="lex")
    return decoder.decode_to_code(error_labels(random, 1, 65536, 65537, errors)[0]).is_zero()


def scattered(q, length, count):
    return AbelianCode(GF(q), length, random.integers(0, length, count))


def sparse_radius(side, nonzeros):
    return AbelianCode.from_nonzeros(GF(2), (side, side), nonzeros).decoder().decoding_radius()


def footprint_size(table, field, order="graded"):
    return len(berlekamp_massey_sakata(table, order, field).footprint())


def calls():
    """Return the calls by name. Each gives a true value if its result is right or plausible."""
    i, j = np.indices((1000, 1000))
    return {
        "random_element, binary BCH (4095), distance 401": lambda: random_word(
            MultivariateBCHCode(GF(2), 4095, 401)
        ),
        "random_element, binary BCH (65535), distance 5001": lambda: random_word(
            MultivariateBCHCode(GF(2), 65535, 5001)
        ),
        "random_element, binary (1023, 1023)": lambda: random_word(hyperbolic(2, (1023, 1023), 17)),
        "random_element, GF(101), (100, 100, 100)": lambda: random_word(
            hyperbolic(101, (100,) * 3, 17)
        ),
        "a Reed-Solomon word of length 65,536, 1,000 errors": lambda: reed_solomon_word(1000),
        "the same, 4,000 errors": lambda: reed_solomon_word(4000),
        "apparent_distance(False), GF(3), (2,) * 8": lambda: (
            HyperbolicCode(GF(3), (2,) * 8, 4).apparent_distance(False) == 4
        ),
        "apparent_distance(False), GF(3), (2,) * 10": lambda: (
            HyperbolicCode(GF(3), (2,) * 10, 4).apparent_distance(False) == 4
        ),
        "apparent_distance(), binary (255, 255), distance 33": lambda: (
            HyperbolicCode(GF(2), (255, 255), 33).apparent_distance() >= 33
        ),
        "apparent_distance(False), binary (1023, 1023)": lambda: (
            HyperbolicCode(GF(2), (1023, 1023), 9).apparent_distance(False) >= 9
        ),
        "bch_bound, binary (16383)": lambda: scattered(2, 16383, 400).bch_bound() > 2,
        "bch_bound, binary (65535)": lambda: scattered(2, 65535, 3000).bch_bound() > 2,
        "bch_bound, GF(65537), (65536)": lambda: scattered(65537, 65536, 3000).bch_bound() > 2,
        "HyperbolicCode, binary (255, 255), distance 1001": lambda: HyperbolicCode(
            GF(2), (255, 255), 1001
        ).dimension(),
        "HyperbolicCode, binary (1023, 1023), distance 201": lambda: HyperbolicCode(
            GF(2), (1023, 1023), 201
        ).dimension(),
        "decoder(), binary (127, 127), 2 orbits of nonzeros": lambda: (
            sparse_radius(127, [(1, 1), (1, 3)]) > 1000
        ),
        "the same, 5 orbits": lambda: (
            sparse_radius(127, [(1, 1), (1, 3), (3, 5), (7, 2), (5, 9)]) > 1000
        ),
        "backend(), GF(101), (100, 100, 100), distance 1001": lambda: (
            HyperbolicCode(GF(101), (100,) * 3, 1001).decoder().backend() == "sage"
        ),
        "decoder(), binary (1023, 1023), distance 17": lambda: (
            hyperbolic(2, (1023, 1023), 17).decoder().decoding_radius() == 8
        ),
        "decoder(), binary (255, 255), distance 201": lambda: (
            hyperbolic(2, (255, 255), 201).decoder().decoding_radius() >= 100
        ),
        "a table of 10^6 entries over GF(101)": lambda: (
            footprint_size((i * j + i) % 101, GF(101)) == 4
        ),
        "the same over QQ, in lex order": lambda: footprint_size(i + j, QQ, "lex") == 2,
        "a large base field, GF(2^128), (7)": lambda: (
            AbelianCode(GF(2**128), 7, [1]).dimension() == 4
        ),
    }


if __name__ == "__main__":
    describe_machine()
    for name, call in calls().items():
        seconds, is_right = timed(call)
        expect(is_right, name)
        at_most(name, seconds, "s", 3)
