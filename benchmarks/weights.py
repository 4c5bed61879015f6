"""Weight distributions by orbits, lists of light words, and automorphism groups."""

import shutil
import subprocess

from sage.all import GF, LinearCode
from timing import at_most, describe_machine, expect, in_new_process, report, timed

from sage_bms import AbelianCode, BicycleCode, FastLinearCode

x, y = GF(2)["x,y"].gens()
PATIENCE = 60


def bch(designed_distance):
    return AbelianCode(GF(2), 127, range(1, designed_distance))


def weights_of_bch(designed_distance, threads):
    return timed(lambda: bch(designed_distance).weight_distribution(threads=threads))


def distributions():
    print("Weight distributions of binary BCH codes of length 127")
    # With two positions exchanged, the code has no known symmetry, and all words are enumerated.
    rows = bch(43).generator_matrix()[:, [1, 0, *range(2, 127)]]
    plain, weights = timed(FastLinearCode(rows).weight_distribution)
    expect(weights == bch(43).weight_distribution(), "dimension 29")
    report("dimension 29, without the group", plain, "s")
    (seconds, weights), megabytes = in_new_process(weights_of_bch, 29, 1)
    expect(weights[31] == 31115, "dimension 43")
    at_most("dimension 43", seconds, "s", 10)
    at_most("  its memory", megabytes, "MB", 1000)
    report("  dimension 29 without the group, times 2^14 / ours", plain * 2**14 / seconds, "×")


def light_words():
    print("\nAll lightest words")
    gross = BicycleCode(GF(2), (12, 6), x**3 + y + y**2, y**3 + x + x**2)
    BicycleCode(GF(2), (6, 6), x**3 + y + y**2, y**3 + x + x**2).minimum_distance()  # imports SciPy
    for code, options, count in [(AbelianCode(GF(2), 103, [1]), (), 218875), (gross, ("Z",), 1884)]:
        distance, _ = timed(code.minimum_distance)
        seconds, words = timed(lambda c=code, o=options: c.minimum_weight_words(*o))
        expect(len(words) == count, code)
        report(f"{count} words of length {code.length()}, after the distance", seconds, "s")
        at_most("  as a multiple of the time of the distance", seconds / distance, "×", 20)


def order_by_guava(code):
    """Return GUAVA's seconds and result. It runs in GAP, which is stopped if it takes too long."""
    program = (
        f'LoadPackage("guava");; C := GeneratorMatCode({list(map(list, code.generator_matrix()))}'
        " * Z(2), GF(2));; start := NanosecondsSinceEpoch();; size := Size(AutomorphismGroup(C));;"
        ' Print("\\n", NanosecondsSinceEpoch() - start, " ", size, "\\n");'
    )
    run = subprocess.run(
        ["timeout", str(PATIENCE), "/usr/bin/gap", "-q"],
        input=program,
        capture_output=True,
        text=True,
    )
    words = run.stdout.split()[-2:]
    is_finished = len(words) == 2 and all(map(str.isdigit, words))
    return (int(words[0]) / 1e9, int(words[1])) if is_finished else None


def groups():
    print("\nPermutation automorphism groups")
    AbelianCode(GF(2), 7, [1]).permutation_automorphism_group().order()  # imports igraph and GAP
    for length, zeros, order in [(23, [1], 10200960), (31, [1, 3, 5], 9999360), (47, [1], 1081)]:
        code = AbelianCode(GF(2), length, zeros)
        seconds, found = timed(lambda c=code: c.permutation_automorphism_group().order())
        expect(found == order, code)
        at_most(f"[{length}, {code.dimension()}]", seconds, "s", 2)
        if length < 47:  # Sage does not finish that code, and ignores Ctrl-C
            theirs, group = timed(
                LinearCode(code.generator_matrix()).permutation_automorphism_group
            )
            expect(group.order() == order, "Sage")
            report("  Sage", theirs, "s")
        if shutil.which("/usr/bin/gap") and (result := order_by_guava(code)):
            expect(result[1] == order, "GUAVA")
            report("  GUAVA", result[0], "s")
        else:
            print("    GUAVA is not installed, or gave no result")


if __name__ == "__main__":
    describe_machine()
    distributions()
    light_words()
    groups()
