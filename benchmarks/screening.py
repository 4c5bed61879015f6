"""Screening candidates, proofs in instalments, and problems that split."""

import pickle
import random
from functools import partial

import numpy as np
from sage.all import GF, prod
from timing import at_most, describe_machine, expect, report, timed

from sage_bms import AbelianCode, BicycleCode, FastLinearCode, QuasiAbelianCode, StabilizerCode

x, y = GF(2)["x,y"].gens()


def quasi_cyclic_candidates(q, order, blocks, dimension, count):
    """Return builders of random one-generator codes with one check polynomial."""
    ring, draw = GF(q)["x"], random.Random(0).randrange
    modulus = ring.gen() ** order - 1
    factors = [f for f, _ in modulus.factor() if f.degree() > 1]
    generator = modulus // prod(factors[: dimension // factors[0].degree()])

    def block():
        return generator * ring([draw(q) for _ in range(order)]) % modulus

    rows = ([[block() for _ in range(blocks)]] for _ in range(count))
    return [partial(QuasiAbelianCode, GF(q), order, row) for row in rows]


def bicycle_candidates(count):
    """Return builders of those random codes of weight 6 and order 105 that have k > 0."""
    draw = partial(random.Random(0).sample, range(105), 3)
    builders = (partial(BicycleCode, GF(2), 105, draw(), draw()) for _ in range(count))
    return [build for build in builders if build().dimension()]


def screening():
    print("Random candidates, each built and then screened for one more than the best distance")
    for name, builders in [
        ("[78, 12] over GF(3)", quasi_cyclic_candidates(3, 13, 6, 12, 500)),
        ("[93, 15] over GF(2)", quasi_cyclic_candidates(2, 31, 3, 15, 500)),
        ("bicycle codes of order 105", bicycle_candidates(1000)),
    ]:
        exact, best = timed(lambda b=builders: max(build().minimum_distance() for build in b))
        report(f"{name}, by minimum_distance", len(builders) / exact, "/s")
        seconds, passed = timed(
            lambda b=builders, d=best: [build().has_distance(d + 1) for build in b]
        )
        expect(not any(passed), name)
        report("  by has_distance", len(builders) / seconds, "/s")


def instalments():
    print("\n[[360, 12, 24]]")
    build = partial(BicycleCode, GF(2), (30, 6), x**9 + y + y**2, y**3 + x**25 + x**26)

    def in_instalments():
        code = build()
        while len(set(code.distance_bounds(seconds=1))) > 1:
            code = pickle.loads(pickle.dumps(code))
        return code.minimum_distance()

    (whole, first), (seconds, second) = timed(build().minimum_distance), timed(in_instalments)
    expect(first == second == 24, "the distance")
    at_most("instalments of 1 s with saving and loading / one run", seconds / whole, "×", 2)


def hidden_structure():
    print("\nHidden structure")
    css = BicycleCode(GF(2), (12, 12), x**3 + y**2 + y**7, y**3 + x + x**2)
    shuffle = np.random.default_rng(0).permutation
    gates = [dict(zip("IXYZ", ["I", *shuffle(list("XYZ"))], strict=True)) for _ in range(288)]
    strings = ["".join(map(dict.get, gates, s.lstrip("-"))) for s in css.stabilizers()]
    seconds, distance = timed(lambda: StabilizerCode(strings).minimum_distance())
    expect(distance == 18, "the deformed code")
    at_most("[[288, 12, 18]] under random local Clifford gates", seconds, "s", 2)
    checks = AbelianCode(GF(2), 127, range(1, 13)).parity_check_matrix()
    seconds, distance = timed(lambda: FastLinearCode.from_checks(checks).minimum_distance())
    expect(distance == 13, "the BCH code")
    report("BCH [127, 85] from its bare checks", seconds, "s")


if __name__ == "__main__":
    describe_machine()
    screening()
    instalments()
    hidden_structure()
