"""Time per word against other decoders, on the same codes and on hyperbolic codes like them."""

from functools import partial
from types import SimpleNamespace

import bchlib
import galois
import numba
import numpy as np
from sage.all import GF, channels, codes, set_random_seed
from timing import (
    Race,
    add_batch,
    add_words,
    at_least,
    at_most,
    describe_machine,
    error_labels,
    expect,
    hyperbolic,
    in_new_process,
    peak_memory,
    report,
)

from sage_bms import AbelianCode, kernel, simulate

random = np.random.default_rng(0)
BATCH = 5000
ERASURES = "8 erasures and 4 errors"
#: The widest registers, in bits, that ``decode_many`` may use in these rows.
NARROWER = {"decode_many, AVX2 only": 256, "decode_many, portable C": 0}
SAME_CHANNEL = "decode_many on that channel"


def add_galois(race, code, count=20):
    sent = code.encode(code.field.Random((count, code.k), seed=0))
    words = sent + code.field(error_labels(random, count, code.n, code.field.order, code.t))
    race.add(
        "galois, word by word",
        count,
        lambda: [code.decode(word, output="codeword") for word in words],
        lambda result: np.array_equal(result, sent),
    )
    race.add(
        "galois, in a batch",
        count,
        lambda: code.decode(words, output="codeword"),
        lambda result: np.array_equal(result, sent),
    )


def add_bchlib(race, m, t, count=BATCH):
    """Time ``decode`` and ``correct``; the copies that they work on are made beforehand."""
    bch = bchlib.BCH(t, m=m)
    size = (2**m - 1 - bch.ecc_bits) // 8
    sent = [random.bytes(size) for _ in range(count)]
    errors = np.packbits(error_labels(random, count, 8 * size, 2, t), axis=1)
    damaged = [
        bytes(np.frombuffer(data, np.uint8) ^ e) for data, e in zip(sent, errors, strict=True)
    ]
    words = [(bytearray(d), bytearray(bch.encode(s))) for d, s in zip(damaged, sent, strict=True)]

    def decode():
        for data, ecc in words:
            bch.decode(data, ecc)
            bch.correct(data, ecc)
        return words

    def check_and_damage_again(result):
        right = [data for data, _ in result] == sent
        for (data, _), fresh in zip(result, damaged, strict=True):
            data[:] = fresh
        return right

    race.add("bchlib", count, decode, check_and_damage_again)


def add_narrower(race, decoder, t):
    """Enter ``decode_many`` as it runs on processors with fewer vector instructions."""
    choose = kernel.compiled().use_vector_code

    def decode_many(bits, words, *, threads):
        choose(bits)
        try:
            return decoder.decode_many(words, threads=threads)
        finally:
            choose()

    for name, bits in NARROWER.items():
        narrower = SimpleNamespace(code=decoder.code, decode_many=partial(decode_many, bits))
        add_batch(race, name, narrower, t, BATCH, random)


def add_small_batches(race, decoder, t, size=8, calls=100):
    """Enter many calls with few words each. One such call alone would time the cache misses."""

    def decode_many(words, *, threads):
        parts = [decoder.decode_many(part) for part in words.reshape(calls, size, -1)]
        codewords, failed = zip(*((part.codewords, part.failed) for part in parts), strict=True)
        return SimpleNamespace(codewords=np.vstack(codewords), failed=np.hstack(failed))

    in_parts = SimpleNamespace(code=decoder.code, decode_many=decode_many)
    add_batch(race, f"decode_many, {size} words", in_parts, t, size * calls, random)


def race_for(code, t):
    race, decoder = Race(), code.decoder("BMS", backend="kernel")
    add_words(race, "decode_to_code", decoder, t, 200)
    add_batch(race, "decode_many", decoder, t, BATCH, random)
    add_narrower(race, decoder, t)
    add_small_batches(race, decoder, t)
    add_words(race, "decode_to_code, no kernel", code.decoder("BMS", backend="sage"), t, 10)
    add_batch(race, "decode_many, no kernel", code.decoder("BMS", backend="sage"), t, 10, random)
    return race


def add_encoders(race, code, m, t):
    messages = random.integers(0, 2, (BATCH, code.dimension()), dtype=np.uint8)
    race.add(
        "encode_many",
        BATCH,
        lambda: code.encode_many(messages),
        lambda codewords: np.array_equal(code.unencode_many(codewords), messages),
    )
    bch = bchlib.BCH(t, m=m)
    data = [random.bytes((2**m - 1 - bch.ecc_bits) // 8) for _ in range(BATCH)]
    race.add(
        "bchlib's encoder",
        BATCH,
        lambda: list(map(bch.encode, data)),
        lambda checks: not any(map(bch.decode, data, checks)),
    )


def add_round_trip(race, code, count=200):
    """Enter the other steps on the way of one word."""
    sent = [code.random_element() for _ in range(count)]
    messages = list(map(code.unencode, sent))
    race.add("encode", count, lambda: list(map(code.encode, messages)), sent.__eq__)
    race.add("in", count, lambda: [word in code for word in sent], all)
    pairs = list(map(channels.ErrorErasureChannel(code.ambient_space(), 4, 8), sent))
    erasures = code.decoder("BMSErrorErasure", backend="kernel")
    race.add(ERASURES, count, lambda: list(map(erasures.decode_to_code, pairs)), sent.__eq__)


def add_simulation(race, code, rate):
    """Enter ``simulate``, and ``decode_many`` on as many words from the same channel."""
    decoder = code.decoder(backend="kernel")
    words = (random.random((BATCH, code.length())) < rate).astype(np.uint8)
    is_within = words.sum(axis=1) <= decoder.decoding_radius()

    def is_likely(result):
        low, high = result[0].confidence_interval(level=0.9999)
        return low < result.exact_word_error_rate(rate) < high

    race.add("simulate", BATCH, lambda: simulate(decoder, [rate], BATCH, seed=0), is_likely)
    race.add(
        SAME_CHANNEL,
        BATCH,
        lambda: decoder.decode_many(words),
        lambda result: np.array_equal(~result.codewords.any(axis=1), is_within),
    )


def run(race, code, t, speedups, slowdowns=()):
    print(f"{code}, {t} errors")
    times = race.medians()
    for name, microseconds in times.items():
        report(name, microseconds, "µs")
    for ours, peer, least in speedups:
        at_least(f"{peer} / {ours}", times[peer] / times[ours], "×", least)
    for ours, peer, most in slowdowns:
        at_most(f"{ours} / {peer}", times[ours] / times[peer], "×", most)
    print()


def against_bchlib(code, m, t):
    """Return the race against the BCH code of length 2^m - 1, and the targets for the batches."""
    race = race_for(code, t)
    add_bchlib(race, m, t)
    return race, [(name, "bchlib", 0.33) for name in ("decode_many", "decode_many, AVX2 only")]


def bch_code(m, t):
    code = AbelianCode(GF(2), 2**m - 1, range(1, 2 * t + 1))
    (race, slowdowns), speedups = against_bchlib(code, m, t), []
    if m <= 10:  # beyond this, building these peers takes minutes
        add_galois(race, galois.BCH(2**m - 1, d=2 * t + 1))
        bch = codes.BCHCode(GF(2), 2**m - 1, 2 * t + 1)
        add_words(race, "Sage BCH", bch.decoder("UnderlyingGRS"), t, 2)
        speedups += [("decode_to_code", "galois, word by word", 10)]
        speedups += [("decode_to_code, no kernel", "Sage BCH", 10)]
    run(race, code, t, speedups, slowdowns)


def hyperbolic_code(side, m, t):
    code = hyperbolic(2, side, t)
    race, slowdowns = against_bchlib(code, m, t)
    if side == 31:
        add_encoders(race, code, m, t)
        add_round_trip(race, code)
        add_simulation(race, code, t / int(code.length()))
        slowdowns += [("encode_many", "bchlib's encoder", 2), ("simulate", SAME_CHANNEL, 3)]
        slowdowns += [
            (n, "decode_to_code", x) for n, x in [("encode", 2), ("in", 1), (ERASURES, 3)]
        ]
    run(race, code, t, [], slowdowns)


def other_bch_codes(radii=(2, 4, 8, 16, 32)):
    print("decode_many / bchlib, by the length and for t =", *radii)
    for m in range(9, 14):
        ratios = []
        for t in radii:
            race = Race()
            decoder = AbelianCode(GF(2), 2**m - 1, range(1, 2 * t + 1)).decoder(offset=1)
            add_batch(race, "ours", decoder, t, BATCH, random)
            add_bchlib(race, m, t)
            times = race.medians()
            ratios.append(times["ours"] / times["bchlib"])
        print(f"  {2**m - 1:6}", *(f"{ratio:6.2f}" for ratio in ratios))
    print()


def memory_of_a_batch(count=20_000):
    """Return the MB by which a decoder and a batch raise the peak, beyond input and output."""
    code = AbelianCode(GF(2), 4095, range(1, 33))
    words = error_labels(random, count, 4095, 2, 16)
    before = peak_memory()
    result = code.decoder("BMS").decode_many(words)
    expect(not result.codewords.any(), "the batch")
    return peak_memory() - before - result.codewords.nbytes / 2**20


def main():
    describe_machine()
    set_random_seed(0)
    numba.set_num_threads(1)  # galois would take every core, and be slower for it

    code = AbelianCode(GF(2), (5, 15), [(0, 1), (1, 1), (2, 1), (3, 1), (4, 1), (2, 3)])
    race = race_for(code, 2)
    add_words(race, "Sage 'Syndrome'", code.decoder("Syndrome", 2), 2, 200)
    run(race, code, 2, [("decode_to_code", "Sage 'Syndrome'", 1)])

    for side, m, t in [(15, 8, 4), (31, 10, 8), (63, 12, 16)]:
        bch_code(m, t)
        hyperbolic_code(side, m, t)

    other_bch_codes()

    code = AbelianCode(GF(256), 255, range(1, 17))
    race = race_for(code, 8)
    add_galois(race, galois.ReedSolomon(255, 239))
    speedups = [
        ("decode_to_code", "galois, word by word", 1),
        ("decode_many", "galois, in a batch", 150),
    ]
    run(race, code, 8, speedups)

    for q, side in [(16, 15), (3, 26), (31, 30)]:
        code = hyperbolic(q, side, 8)
        run(race_for(code, 8), code, 8, [])

    at_most("memory of a batch at length 4,095", in_new_process(memory_of_a_batch)[0], "MB", 64)


if __name__ == "__main__":
    main()
