"""Time per word against BCH and Reed-Solomon decoders of like length and equal radius."""

import bchlib
import galois
import numpy as np
from sage.all import GF, channels, codes, set_random_seed
from timing import Race, add_batch, describe_machine, error_labels, hyperbolic, report

from sage_bms import AbelianCode

random = np.random.default_rng(0)


def add_sage_decoder(race, name, decoder, t, count):
    code = decoder.code()
    channel = channels.StaticErrorRateChannel(code.ambient_space(), t)
    sent = [code.random_element() for _ in range(count)]
    words = list(map(channel, sent))
    race.add(name, count, lambda: list(map(decoder.decode_to_code, words)), sent.__eq__)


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


def add_bchlib(race, m, t, count=2000):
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


def race_for(code, t):
    race = Race()
    add_sage_decoder(race, "decode_to_code", code.decoder(backend="kernel"), t, 200)
    add_batch(race, "decode_many", code.decoder(backend="kernel"), t, 10000, random)
    add_sage_decoder(race, "decode_to_code, no kernel", code.decoder(backend="sage"), t, 10)
    return race


def run(race, code, t, speedups, slowdowns=()):
    print(f"{code}, {t} errors")
    times = race.medians()
    for name, microseconds in times.items():
        report(name, microseconds, "µs")
    for ours, peer, least in speedups:
        ratio = times[peer] / times[ours]
        report(f"{peer} / {ours}", ratio, "×", f"at least {least}", ratio >= least)
    for ours, peer, most in slowdowns:
        ratio = times[ours] / times[peer]
        report(f"{ours} / {peer}", ratio, "×", f"at most {most}", ratio <= most)
    print()


def main():
    describe_machine()
    set_random_seed(0)

    code = AbelianCode(GF(2), (5, 15), [(0, 1), (1, 1), (2, 1), (3, 1), (4, 1), (2, 3)])
    race = race_for(code, 2)
    add_sage_decoder(race, "Sage 'Syndrome'", code.decoder("Syndrome", 2), 2, 200)
    run(race, code, 2, [("decode_to_code", "Sage 'Syndrome'", 1)])

    for side, m, t, least in [(15, 8, 4, 10), (31, 10, 8, 50)]:
        code = hyperbolic(2, side, t)
        race = race_for(code, t)
        add_galois(race, galois.BCH(2**m - 1, d=2 * t + 1))
        add_bchlib(race, m, t)
        bch = codes.BCHCode(GF(2), 2**m - 1, 2 * t + 1)
        add_sage_decoder(race, "Sage BCH", bch.decoder("UnderlyingGRS"), t, 2)
        speedups = [
            ("decode_to_code", "galois, word by word", least),
            ("decode_to_code, no kernel", "Sage BCH", 10),
        ]
        run(race, code, t, speedups, [("decode_many", "bchlib", 8)])

    code = hyperbolic(16, 15, 8)
    race = race_for(code, 8)
    add_galois(race, galois.ReedSolomon(255, 239))
    speedups = [
        ("decode_to_code", "galois, word by word", 1),
        ("decode_many", "galois, in a batch", 10),
    ]
    run(race, code, 8, speedups)


if __name__ == "__main__":
    main()
