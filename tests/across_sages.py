"""
Check that saved codes open unchanged in another version of Sage.

``across_sages.py save FILE`` saves seeded random constructions, each beside its generator matrix
and distance as plain integers. ``across_sages.py open FILE`` loads them and compares.
"""

import random
import sys

from sage.all import GF, LinearCode, codes, load, polygen, random_matrix, save, set_random_seed

from sage_bms import FastLinearCode


def random_code(field, dimension, length):
    while (rows := random_matrix(field, dimension, length)).rank() < dimension:
        pass
    return rows


def sage_codes():
    x, points = polygen(GF(16)), list(GF(8))[1:]
    bch = codes.BCHCode(GF(2), 15, 5)
    return [
        bch,
        codes.BCHCode(GF(4), 15, 4),
        codes.GeneralizedReedSolomonCode(points, 3, points[::-1]),
        codes.ReedMullerCode(GF(2), 2, 4),
        codes.ReedMullerCode(GF(4), 2, 2),
        codes.GoppaCode(x**2 + x + GF(16).gen() ** 3, list(GF(16))),
        codes.ExtendedCode(bch),
        codes.ExtendedCode(LinearCode(random_code(GF(3), 3, 6))),
        codes.PuncturedCode(bch, {1, 4}),
        codes.GolayCode(GF(3)),
    ]


def constructions(count):
    rng = random.Random(0)
    set_random_seed(0)
    for code in map(FastLinearCode, sage_codes()):
        yield code
        yield code.juxtapose(LinearCode(random_code(code.base_field(), code.dimension(), 12)))
    for _ in range(count):
        field, k = GF(rng.choice([2, 3, 4])), rng.randint(2, 4)
        a, b = (FastLinearCode(random_code(field, k, rng.randint(5, 8))) for _ in range(2))
        b = b.permuted_code(rng.sample(range(1, b.length() + 1), b.length()))
        b = rng.choice([b, b.extended_code(), FastLinearCode(b), b.juxtapose(a)])
        subcode = FastLinearCode(b.generator_matrix()[:1])
        yield rng.choice([a.juxtapose, a.direct_sum, a.product_code if k == 2 else a.juxtapose])(b)
        yield b.construction_x(subcode, LinearCode(random_code(field, k - 1, 4))).shortened([0])


def facts(code):
    rows = [code.to_labels(row).tolist() for row in code.generator_matrix()]
    return rows, tuple(map(int, code.distance_bounds(work=0))), code.decoders_available()


def save_constructions(file, count=100):
    built = list(constructions(count))
    for code in built:
        code.minimum_weight_word()
    save([(code, facts(code)) for code in built], file)


def check_constructions(file):
    pairs = load(file)
    for code, saved in pairs:
        assert facts(code) == saved, code
        assert code.base_field() is GF(code.base_field().order())
    return len(pairs)


if __name__ == "__main__":
    action, file = sys.argv[1:]
    if action == "save":
        save_constructions(file)
    else:
        print(f"{check_constructions(file)} saved codes opened unchanged")
