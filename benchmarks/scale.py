"""Long codes, growth with the length, threads, memory, and the window search."""

import tracemalloc
from functools import partial

import numpy as np
from sage.all import GF, channels, set_random_seed
from timing import (
    Race,
    add_batch,
    at_most,
    describe_machine,
    error_labels,
    expect,
    hyperbolic,
    in_new_process,
    report,
    timed,
)

from sage_bms import AbelianCode, HyperbolicCode, MultivariateBCHCode

random = np.random.default_rng(0)


def life_of_a_code(q, side, t, backend):
    """Build, encode, find the decoder, decode, test membership and unencode."""

    def steps():
        code = hyperbolic(q, side, t)
        message = (GF(q) ** code.dimension()).random_element()
        sent = code.encode(message)
        word = channels.StaticErrorRateChannel(code.ambient_space(), t)(sent)
        decoded = code.decoder(backend=backend).decode_to_code(word)
        expect(decoded == sent and word not in code and code.unencode(decoded) == message, code)
        return f"[{code.length()}, {code.dimension()}] over GF({q}), t = {t}, {backend}"

    set_random_seed(0)
    seconds, name = timed(steps)
    return name, seconds


def longest_code():
    """Build, encode, corrupt and decode, with a given window."""

    def steps():
        code = hyperbolic(2, 1023, 8)
        sent = code.random_element()
        word = channels.StaticErrorRateChannel(code.ambient_space(), 8)(sent)
        expect(code.decoder(offset=(1, 1), order="graded").decode_to_code(word) == sent, code)

    return timed(steps)[0]


def large_codes():
    print("A long code from building to unencoding, in a new process")
    for q, side, t in [(2, 255, 16), (4, 63, 8), (9, 40, 8)]:
        for backend in ("kernel", "sage"):
            (name, seconds), megabytes = in_new_process(life_of_a_code, q, side, t, backend)
            at_most(name, seconds, "s", 30)
            at_most("  peak memory, Sage included", megabytes, "MB", 1024)
    seconds, megabytes = in_new_process(longest_code)
    at_most("binary (1023, 1023), t = 8, with a given window", seconds, "s", 3)
    at_most("  peak memory, Sage included", megabytes, "MB", 1024)


def growth_with_the_radius():
    print("\nA word of the Reed-Solomon code of length 65,536")
    race = Race()
    for t in (100, 1000):
        code = AbelianCode(GF(65537), 65536, range(2 * t))
        decoder, errors = (
            code.decoder(offset=0, order="lex"),
            error_labels(random, 3, 65536, 65537, t),
        )
        race.add(t, 3, partial(decoder.decode_many, errors), lambda r: not r.codewords.any())
    times = race.medians()
    for t, microseconds in times.items():
        report(f"{t} errors", microseconds / 1000, "ms")
    at_most("cost of 10 × the radius", times[1000] / times[100], "×", 120)


def growth():
    print("\ndecode_many on binary codes with t = 8")
    race, sides = Race(), (31, 63, 127, 255)
    for side in sides:
        add_batch(race, side, hyperbolic(2, side, 8).decoder(), 8, 10**7 // side**2, random)
    add_batch(race, "threads", hyperbolic(2, 31, 8).decoder(), 8, 10**7 // 31**2, random, threads=2)
    times = race.medians()
    for side in sides:
        report(f"length {side**2}", times[side], "µs")
    report("speed-up with 2 threads, length 961", times[31] / times["threads"], "×")


def batch_memory():
    print("\nMemory of decode_many beyond input and output, length 961")
    decoder = hyperbolic(2, 31, 8).decoder(backend="kernel")
    for count in (10**4, 10**5):
        words = (random.random((count, 961), dtype=np.float32) < 0.005).astype(np.uint8)
        tracemalloc.start()
        result = decoder.decode_many(words)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        report(f"{count} words", (peak - sum(a.nbytes for a in vars(result).values())) / 1024, "kB")


def search_cases(q, orders):
    """Iterate over codes of every rate: scattered zeros, and the structured families."""
    indices = list(np.ndindex(*orders))
    n = len(indices)
    for count in sorted({2, 5, int(n**0.5), 2 * int(n**0.5), n // 10, n // 3}):
        chosen = [indices[i] for i in random.choice(n, count, replace=False)]
        yield AbelianCode(GF(q), orders, chosen)
        yield AbelianCode.from_nonzeros(GF(q), orders, chosen)
    for distance in (9, n // 5, n // 2):
        code = HyperbolicCode(GF(q), orders, distance, offset=[1] * len(orders))
        yield from (code, code.dual_code())
    yield MultivariateBCHCode(GF(q), orders, [min(r, 5) for r in orders])
    yield MultivariateBCHCode(GF(q), orders, [orders[0] * 3 // 4] + [1] * (len(orders) - 1))


def search():
    print("\nThe window search: the slowest of about 20 codes of all rates")
    short = [(2, (63,)), (64, (63,)), (9, (8, 8)), (8, (7, 7)), (5, (4, 4, 4)), (3, (2,) * 6)]
    long = [(q, orders) for orders in [(4095,), (63, 63)] for q in (2, 8, 64)] + [(4096, (4095,))]
    long += [(q, (15, 15, 15)) for q in (4, 16)]
    for settings, budget in [(short, 1), (long, 10)]:
        for q, orders in settings:
            seconds = max(timed(code.decoder)[0] for code in search_cases(q, orders))
            at_most(f"GF({q}), orders {orders}", seconds, "s", budget)


if __name__ == "__main__":
    describe_machine()
    large_codes()
    growth()
    growth_with_the_radius()
    batch_memory()
    search()
