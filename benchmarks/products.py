"""Errors that come in arrays: iterative decoding, erasures and bursts."""

import numpy as np
from sage.all import GF, channels
from timing import (
    at_most,
    best_of_three,
    describe_machine,
    error_labels,
    expect,
    hyperbolic,
    report,
)

from sage_bms import BurstChannel, MultivariateBCHCode, simulate_channels

#: The field, the orders and the distances of a product code, and some numbers of errors.
PRODUCTS = [
    (2, (63, 63), (5, 5), (80, 120, 140, 160)),
    (2, (31, 31), (7, 7), (90, 120)),
    (2, (127, 127), (7, 7), (400, 500, 550)),
    (16, (15, 15), (5, 5), (20, 30, 40)),
    (2, (15, 15, 15), (3, 3, 3), (150, 200)),
]

random = np.random.default_rng(0)


def shares():
    print("The share of 2,000 words that 'Iterative' corrects, by the number of errors")
    for q, orders, distances, weights in PRODUCTS:
        code = MultivariateBCHCode(GF(q), orders, distances)
        noise = {w: channels.StaticErrorRateChannel(code.ambient_space(), w) for w in weights}
        result = simulate_channels(code.decoder("Iterative"), noise, 2000, seed=0)
        found = (f"{counts.error_rate:.0f}: {counts.decoded / 2000:.3f}" for counts in result)
        print(f"  [{code.length()}, {code.dimension()}] over GF({q})", *found, sep="   ")


def times():
    print("\nTimes")
    code = MultivariateBCHCode(GF(2), (63, 63), (5, 5))
    decoder = code.decoder("Iterative")
    sent = code.encode_many(random.integers(0, 2, (1000, code.dimension()), dtype=np.uint8))
    words = sent ^ error_labels(random, 1000, 3969, 2, 120)
    seconds, result = best_of_three(lambda: decoder.decode_many(words))
    expect((result.codewords == sent).all(axis=1).mean() > 0.9, "the iterative decoder")
    at_most("'Iterative', [3969, 2601], 120 errors, a word in a batch", seconds * 1e3, "µs", 100)
    word = words[~result.failed][0]
    report("  a single call", best_of_three(lambda: decoder.decode_to_code(word))[0] * 1e6, "µs")

    (mask,) = error_labels(random, 1, 3969, 2, 1000)
    decoder, pair = code.decoder("Erasure"), (sent[0] & ~mask, mask)
    seconds, found = best_of_three(lambda: decoder.decode_to_code(pair))
    expect(found == code.to_vector(sent[0]), "the erasure decoder")
    at_most("'Erasure', the same code, 1,000 erasures", seconds * 1e3, "ms", 50)

    code = hyperbolic(2, 31, 8)
    decoder, channel = code.decoder("Burst", shape=(4, 4)), BurstChannel(code, (4, 4))
    vectors = [code.random_element() for _ in range(200)]
    damaged = list(map(channel, vectors))
    seconds, found = best_of_three(lambda: list(map(decoder.decode_to_code, damaged)))
    expect(found == vectors, "the burst decoder")
    at_most("'Burst', [961, 771], 4 by 4, a single call", seconds / 200 * 1e3, "ms", 1)


if __name__ == "__main__":
    describe_machine()
    shares()
    times()
