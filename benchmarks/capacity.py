"""The minimum distance against GUAVA's, and the decoders that reach the true capacity."""

import re
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from census import damaged_words, read_census
from sage.all import GF, set_random_seed
from timing import Race, add_words, at_least, at_most, describe_machine, expect, report, timed

from sage_bms import AbelianCode


def guava_program():
    """Debian's gap-guava-bin keeps it off the path."""
    return shutil.which("minimum-weight") or next(
        Path("/usr/libexec").glob("**/minimum-weight"), None
    )


def guava_distance(program, code):
    """Return its seconds and its result, on the generator matrix as a file."""
    rows = [" ".join(map(str, row)) for row in code.generator_matrix()]
    with tempfile.TemporaryDirectory() as folder:
        matrix, result = Path(folder, "matrix"), Path(folder, "result")
        matrix.write_text("\n".join([f"{code.dimension()} {code.length()} 2", *rows, ""]))
        command = [program, "--out", result, "--cyclic", matrix]
        seconds, _ = timed(lambda: subprocess.run(command, capture_output=True, check=True))
        return seconds, int(re.findall(r"\d+", result.read_text())[-1])


def distances():
    print("minimum_distance, on a new code")
    program = guava_program()
    for length, expected in [(97, 15), (103, 19)]:
        code = AbelianCode(GF(2), length, [1])
        seconds, distance = timed(code.minimum_distance)
        expect(distance == expected, code)
        report(f"quadratic residue code of length {length}", seconds, "s")
        if program is None:
            print("  GUAVA is not installed, so there is no ratio; Debian has it as gap-guava-bin")
            continue
        theirs, distance = guava_distance(program, code)
        expect(distance == expected, "GUAVA")
        at_least("  GUAVA's minimum-weight --cyclic / ours", theirs / seconds, "×", 3)
    seconds, distance = timed(
        AbelianCode(GF(2), 151, [0, 1, 3, 5, 11, 15, 17, 23]).minimum_distance
    )
    expect(distance == 36, "the [151, 45] code")
    at_most("the [151, 45, 36] code", seconds, "s", 15)


def long_census():
    print("\nThe census of longer codes")
    to_distance, to_build, medians, worst = [], [], [], []
    for arguments, row in read_census("long_census"):
        seconds, distance = timed(AbelianCode(*arguments).minimum_distance)
        expect(distance == int(row["minimum_distance"]), row)
        to_distance.append(seconds)
        code = AbelianCode(*arguments)
        to_build.append(timed(lambda c=code: c.best_decoder().backend())[0])
        decoder, times = code.best_decoder(), []
        for pair in zip(*damaged_words(code, (distance - 1) // 2, rounds=4), strict=True):
            sent, word = map(code.to_vector, pair)
            seconds, decoded = timed(lambda d=decoder, w=word: d.decode_to_code(w))
            expect(decoded == sent, row)
            times.append(seconds * 1000)
        medians.append(statistics.median(times))
        worst.append(max(times))
    at_most("minimum_distance, the slowest code", max(to_distance), "s", 2)
    at_most("building best_decoder(), the slowest code", max(to_build), "s", 5)
    at_most("a word at the capacity, the median code", statistics.median(medians), "ms", 0.2)
    at_most("a word at the capacity, the slowest of all", max(worst), "ms", 50)


def against_sage():
    for length in (23, 47):
        code, race = AbelianCode(GF(2), length, [1]), Race()
        t = code.best_decoder().decoding_radius()
        print(f"\n{code}, {t} errors")
        add_words(race, "best_decoder()", code.best_decoder(), t, 200)
        add_words(race, "Sage 'InformationSet'", code.decoder("InformationSet", t), t, 20)
        if length == 23:  # at length 47, its table would hold 1.7 million patterns
            add_words(race, "Sage 'Syndrome'", code.decoder("Syndrome", t), t, 200)
        times = race.medians()
        report("best_decoder()", ours := times.pop("best_decoder()"), "µs")
        for name, microseconds in times.items():
            at_least(f"{name} / ours", microseconds / ours, "×", 1)


if __name__ == "__main__":
    describe_machine()
    set_random_seed(0)
    distances()
    long_census()
    against_sage()
