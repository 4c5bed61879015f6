"""The minimum distance, against GUAVA's program and Sage."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from sage.all import GF, LinearCode, codes, set_random_seed
from timing import at_least, at_most, best_of_three, describe_machine, expect, report, timed

from sage_bms import AbelianCode, FastLinearCode

PATIENCE = 60


def guava_program():
    """Debian's gap-guava-bin keeps it off the path."""
    return shutil.which("minimum-weight") or next(
        Path("/usr/libexec").glob("**/minimum-weight"), None
    )


def guava_distance(generator, *options):
    """Return its seconds and its result, which is ``None`` if it was stopped."""
    shape = f"{generator.nrows()} {generator.ncols()} {generator.base_ring().order()}"
    with tempfile.TemporaryDirectory() as folder:
        matrix, result = Path(folder, "matrix"), Path(folder, "result")
        matrix.write_text("\n".join([shape, *(" ".join(map(str, row)) for row in generator), ""]))
        command = [guava_program(), "--out", result, *options, matrix]
        try:
            seconds, _ = timed(
                lambda: subprocess.run(command, capture_output=True, check=True, timeout=PATIENCE)
            )
        except subprocess.TimeoutExpired:
            return PATIENCE, None
        return seconds, int(re.findall(r"\d+", result.read_text())[-1])


def timed_distance(build):
    """Return the best of three times for the distance, less the building, and the distance."""
    return min(timed(build().minimum_distance) for _ in range(3))


def against_guava(build, expected, target, *options):
    code, (seconds, distance) = build(), timed_distance(build)
    expect(distance == expected, code)
    report(
        f"[{code.length()}, {code.dimension()}, {distance}] over GF({code.base_field().order()})",
        seconds,
        "s",
    )
    if guava_program() is None:
        print("    GUAVA is not installed, so there is no ratio; Debian has it as gap-guava-bin")
        return
    theirs, distance = guava_distance(code.generator_matrix(), *options)
    expect(distance in (None, expected), "GUAVA")
    at_least(f"  GUAVA{', stopped,' * (distance is None)} / ours", theirs / seconds, "×", target)


def bare(code):
    """Exchange two positions, so that a cyclic code is not recognized."""
    return FastLinearCode(code.generator_matrix()[:, [1, 0, *range(2, code.length())]])


def bare_matrices():
    print("Bare generator matrices")
    bch, cyclic = AbelianCode(GF(2), 127, [1, 3, 5, 7, 9]), AbelianCode(GF(2), 129, [7, 11, 21])
    for code, distance, target in [
        (bch.shortened(range(45)), 11, 50),
        (cyclic.shortened(range(35)), 13, 50),
        (cyclic.shortened(range(40)), 13, 10),
        (AbelianCode(GF(2), 97, [1]), 15, 5),
        (AbelianCode(GF(3), 47, [1]), 14, 5),
    ]:
        against_guava(lambda c=code: bare(c), distance, target)


def first_call(length, zeros):
    """Time the distance in a new process, so that all imports on the way count."""
    program = (
        "import time; from sage.all import GF; from sage_bms import AbelianCode;"
        f"code = AbelianCode(GF(2), {length}, {zeros}); start = time.perf_counter();"
        "code.minimum_distance(); print(time.perf_counter() - start)"
    )
    seconds = float(subprocess.check_output([sys.executable, "-c", program]))
    code = AbelianCode(GF(2), length, zeros)
    report(f"[{length}, {code.dimension()}], as the first call in a process", seconds, "s")
    if guava_program():
        theirs, _ = guava_distance(code.generator_matrix(), "--cyclic")
        at_least("  GUAVA / ours", theirs / seconds, "×", 10)


def cyclic_codes():
    print("\nCyclic codes; GUAVA gets --cyclic")
    for length, distance, target in [(97, 15, 15), (103, 19, 80)]:
        against_guava(lambda n=length: AbelianCode(GF(2), n, [1]), distance, target, "--cyclic")
    for length, zeros in [(89, [1, 5, 9, 11]), (97, [1])]:
        first_call(length, zeros)
    code = AbelianCode(GF(2), 151, [0, 1, 3, 5, 11, 15, 17, 23])
    seconds, distance = timed(code.minimum_distance)
    expect(distance == 36, code)
    at_most("[151, 45, 36] over GF(2)", seconds, "s", 15)


def against_sage():
    print("\nAgainst Sage")
    generator = codes.random_linear_code(GF(2), 60, 30).generator_matrix()
    codes.HammingCode(GF(2), 3).weight_distribution("gap")  # this starts GAP
    theirs, expected = timed(LinearCode(generator).minimum_distance)
    seconds, distance = best_of_three(lambda: FastLinearCode(generator).minimum_distance())
    expect(distance == expected, "the random code")
    report(f"a random binary [60, 30, {distance}] code, with building it", seconds * 1000, "ms")
    at_least("  Sage's minimum_distance / ours", theirs / seconds, "×", 100)

    reed_muller = codes.ReedMullerCode(GF(2), 2, 7)
    theirs, expected = timed(LinearCode(reed_muller.generator_matrix()).weight_distribution)
    seconds, weights = timed(FastLinearCode(reed_muller).weight_distribution)
    expect(weights == expected, "the weights")
    report("the weights of the Reed-Muller code of degree 2 in 7 variables", seconds, "s")
    at_least("  Sage's weight_distribution / ours", theirs / seconds, "×", 1)


if __name__ == "__main__":
    describe_machine()
    set_random_seed(0)
    bare_matrices()
    cyclic_codes()
    against_sage()
