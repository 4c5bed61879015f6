"""Microseconds for a word: each decoder and each form of a word, on small and large codes."""

from functools import partial

import numpy as np
from sage.all import GF
from timing import Race, add_batch, at_most, describe_machine, error_labels, hyperbolic

from sage_bms import MultivariateBCHCode

#: For each field, the sides of a small and a large hyperbolic code, with the radii 2 and 8.
SIDES = {2: (7, 31), 16: (5, 15), 3: (8, 26), 31: (6, 30)}
FORMS = ("vector", "list", "array", "ring", "batch")
#: The permutation decoder is a search, so it gets at most this radius.
SEARCH_RADIUS = 2

random = np.random.default_rng(0)


def times(decoder, count):
    code, race = decoder.code(), Race()
    q, radius = int(code.base_field().order()), int(decoder.decoding_radius())
    sent = [code.random_element() for _ in range(20)]
    errors = error_labels(random, len(sent), int(code.length()), q, radius)
    vectors = [c + code.to_vector(e) for c, e in zip(sent, errors, strict=True)]
    converters = code.to_vector, list, code.to_labels, code.to_polynomial
    for form, convert in zip(FORMS, converters, strict=False):
        words = list(map(convert, vectors))
        race.add(form, len(sent), lambda w=words: list(map(decoder.decode_to_code, w)), sent.__eq__)
    add_batch(race, "batch", decoder, radius, count, random)
    race.add("random", 20, lambda: [code.random_element() for _ in sent], all_in(code))
    return race.medians(3)


def all_in(code):
    return lambda words: all(word in code for word in words)


def row(code, name, count=1024):
    options = {"radius": SEARCH_RADIUS} if name == "Permutation" else {}
    measured = times(code.decoder(name, **options), count)
    size = f"[{code.length()}, {code.dimension()}] over GF({code.base_field().order()})"
    print(f"  {size:<26}{name:<17}" + "".join(f"{measured[form]:9.1f}" for form in FORMS))
    return measured


if __name__ == "__main__":
    describe_machine()
    print(" " * 45 + "".join(f"{form:>9}" for form in FORMS))
    for q, sides in SIDES.items():
        for code in map(partial(hyperbolic, q), sides, (2, 8)):
            for name in ("BMS", "Multistage", "Permutation"):
                row(code, name, 64 if name == "Permutation" else 1024)
    row(MultivariateBCHCode(GF(2), (63, 63), (5, 5)), "Multistage", 200)
    row(MultivariateBCHCode(GF(2), (15, 15, 15), (3, 3, 3)), "Multistage", 200)
    print()
    main = row(hyperbolic(2, 31, 8), "BMS")
    at_most("a ring element / a vector", main["ring"] / main["vector"], "×", 15)
    at_most("random_element / decoding a vector", main["random"] / main["vector"], "×", 5)
