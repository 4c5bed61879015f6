"""
Check every code of both censuses, and count how often each decoder reaches the packing radius.

In every row the minimum distance must be right, and the best decoder must correct up to half
of it: errors at random, on a line, and in a burst.
"""

import csv
from pathlib import Path

import numpy as np
from sage.all import GF
from timing import expect

from sage_bms import AbelianCode, abelian_codes

DATA = Path(__file__).parent.parent / "tests" / "data"
random = np.random.default_rng(0)


def read_census(name):
    """Iterate over the arguments of each code, with its row."""
    with (DATA / f"{name}.csv").open() as file:
        for row in csv.DictReader(file):
            orders = [int(order) for order in row["orders"].split("x")]
            zeros = [[int(c) for c in zero.split(":")] for zero in row["zeros"].split()]
            yield (GF(int(row["q"])), orders, zeros), row


def damaged_words(code, weight, rounds):
    """Return codewords, and the same with so many errors, first on a line along each axis."""
    n, q = int(code.length()), int(code.base_field().order())
    grid = np.indices(code.orders()).reshape(-1, n)
    rankings = []
    for _ in range(rounds):
        centre = random.integers(n)
        off_lines = [
            np.delete(grid != grid[:, [centre]], axis, 0).any(0) for axis in range(len(grid))
        ]
        off_slices = list(grid != grid[:, [centre]])
        burst = (np.arange(n) - centre) % n
        rankings += [key + random.random(n) for key in [0, burst, *off_lines, *off_slices]]
    is_hit = np.argsort(rankings).argsort() < weight
    sent = code.encode_many(random.integers(0, q, (len(is_hit), code.dimension())))
    return sent, np.where(is_hit, (sent + random.integers(1, q, sent.shape)) % q, sent)


def check(code, row):
    distance = int(row["minimum_distance"])
    decoder = code.best_decoder()
    expect(code.minimum_distance() == code.minimum_weight_word().hamming_weight() == distance, row)
    expect(decoder.decoding_radius() == (distance - 1) // 2, row)
    sent, words = damaged_words(code, decoder.decoding_radius(), rounds=4)
    expect(np.array_equal(decoder.decode_many(words).codewords, sent), row)


def count(title, rows, radii):
    print(f"Of {len(rows)} {title}, the radius is (d - 1) // 2 for")
    for name, radius in radii.items():
        reached = sum(radius(c, row) == (int(row["minimum_distance"]) - 1) // 2 for c, row in rows)
        print(f"  {name:<28}{reached:>4}{reached / len(rows):>6.0%}")


def main():
    short, long = (
        [(AbelianCode(*arguments), row) for arguments, row in read_census(name)]
        for name in ("census", "long_census")
    )
    for code, row in short + long:
        check(code, row)
    print(
        f"All {len(short)} + {len(long)} codes have the right distance, and decode to half of it."
    )
    radii = {
        "half the apparent distance": lambda code, _: (code.apparent_distance() - 1) // 2,
        "C.decoder('BMS')": lambda code, _: code.decoder("BMS").decoding_radius(),
        "C.decoder('Multistage')": lambda code, _: code.decoder("Multistage").decoding_radius(),
        "C.best_decoder()": lambda code, _: code.best_decoder().decoding_radius(),
    }
    # The census found this column by trying every offset with every choice of roots.
    without_votes = {"no votes": lambda _, row: int(row["paper_radius"])}
    in_two = [(c, row) for c, row in short if len(c.orders()) == 2 and c.minimum_distance() >= 3]
    count("short codes in two variables with d >= 3", in_two, without_votes | radii)
    count("longer codes", long, radii)
    family = (
        (code, {"minimum_distance": code.minimum_distance()})
        for code in abelian_codes(GF(2), (7, 7), range(1, 49))
    )
    family = [(code, row) for code, row in family if row["minimum_distance"] >= 3]
    count("classes of binary codes of orders (7, 7) with d >= 3", family, radii)
    short_of_it = sum(
        c.decoder("BMS").decoding_radius() < (c.apparent_distance() - 1) // 2 for c, _ in family
    )
    print(f"On {short_of_it} of them, BMS is below half the apparent distance.")


if __name__ == "__main__":
    main()
