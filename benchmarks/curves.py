"""Hermitian and Reed-Muller codes, against Sage's decoder for codes on curves."""

from sage.all import GF, AffineSpace, Curve, codes, set_random_seed
from timing import (
    Race,
    add_words,
    at_least,
    at_most,
    describe_machine,
    in_new_process,
    report,
    timed,
)

from sage_bms import BMSDecoder, HermitianCode


def ready(decoder):
    """Build the kernel's tables too, which would otherwise wait for the first word."""
    decoder.backend()
    return decoder


def milliseconds_per_word(decoder):
    race = Race()
    add_words(race, "word", decoder, decoder.decoding_radius(), 5)
    return race.medians()["word"] / 1000


def sage_decoder(points):
    x, y = AffineSpace(GF(16), 2, "x,y").gens()
    curve = Curve(y**4 + y - x**5)
    places = [curve(list(point)).place() for point in points]
    return codes.EvaluationAGCode(places, 37 * curve.places_at_infinity()[0].divisor()).decoder("K")


def against_sage():
    print("Hermitian [64, 32], 13 errors")
    ours, decoder = timed(lambda: ready(HermitianCode(GF(16), 37).decoder()))
    theirs, peer = timed(lambda: sage_decoder(decoder.code().points()))
    report("code and decoder built", ours, "s")
    at_least("Sage's decoder('K') / ours", theirs / ours, "×", 100)
    race = Race()
    add_words(race, "ours", decoder, 13, 200)
    add_words(race, "theirs", peer, 13, 5)
    times = race.medians()
    report("one word", times["ours"], "µs")
    at_least("Sage's decoder('K') / ours", times["theirs"] / times["ours"], "×", 200)


def long_hermitian():
    seconds, decoder = timed(lambda: ready(HermitianCode(GF(256), 3967).decoder()))
    return (
        f"{decoder.code()}, t = {decoder.decoding_radius()}",
        seconds,
        milliseconds_per_word(decoder),
    )


def long_codes():
    (name, seconds, milliseconds), megabytes = in_new_process(long_hermitian)
    print(f"\n{name}")
    at_most("code and decoder built", seconds, "s", 10)
    at_most("peak memory, with Sage and the encoder", megabytes, "MB", 1024)
    at_most("one word", milliseconds, "ms", 10)
    for q, degree, variables in [(16, 8, 2), (2, 4, 10)]:
        code = codes.ReedMullerCode(GF(q), degree, variables)
        seconds, decoder = timed(lambda c=code: ready(BMSDecoder(c)))
        print(f"\n{code}, t = {decoder.decoding_radius()}")
        at_most("decoder built", seconds, "s", 5)
        at_most("one word", milliseconds_per_word(decoder), "ms", 25)


if __name__ == "__main__":
    describe_machine()
    set_random_seed(0)
    long_codes()
    print()
    against_sage()
