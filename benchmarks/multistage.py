"""The multistage decoder on a code of low rate, against BMS on a code of the same length."""

import numpy as np
from sage.all import GF
from timing import Race, add_batch, at_most, describe_machine, hyperbolic, report, timed

from sage_bms import AbelianCode

#: The nonzeros (i, j) of a [961, 150] code, found by a hill climb on the concatenation bound.
ROWS = {
    3: [3, 4, 7, 8, 12, 13, 16, 17, 21, 25, 26, 30],
    5: [5, 22, 29],
    11: [*range(2, 10), 17, 18, 19, *range(22, 26)],
}

if __name__ == "__main__":
    describe_machine()
    code = AbelianCode.from_nonzeros(GF(2), (31, 31), [(i, j) for i in ROWS for j in ROWS[i]])
    seconds, decoder = timed(lambda: code.decoder("Multistage"))
    report(f"building the decoder of radius {decoder.decoding_radius()}", seconds, "s")
    race, random = Race(), np.random.default_rng(0)
    add_batch(race, "stages", decoder, 115, 2000, random)
    add_batch(race, "BMS", hyperbolic(2, 31, 8).decoder("BMS"), 8, 20000, random)
    times = race.medians()
    report("[961, 150] with 115 errors, a word in a batch", times["stages"], "µs")
    at_most("  / BMS on [961, 771] with 8 errors", times["stages"] / times["BMS"], "×", 200)
