"""``has_distance``, ``record_word``, problems that split, and cyclic codes in disguise."""

import subprocess
import sys

import numpy as np
import pytest
from examples import FIELDS_UP_TO_9, BruteForce, code_with_symmetry, search_by
from sage.all import GF, matrix, zero_vector

from sage_bms import AbelianCode, BicycleCode, CSSCode, FastLinearCode, StabilizerCode
from sage_bms._support import costs
from sage_bms.distance.methods import BrouwerZimmermann, SplitProblem
from sage_bms.distance.methods._parts import split

x, y = GF(2)["x,y"].gens()
FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]


def gross():
    return BicycleCode(GF(2), (12, 6), x**3 + y + y**2, y**3 + x + x**2)


def test_has_distance_against_all_words(either_build, rng):
    for field in FIELDS_UP_TO_9:
        rows, images, _ = code_with_symmetry(rng, field, "orbits")
        for outside in (None, rows[:1]):
            if distance := BruteForce(rows).minimum_distance(outside):
                for d in (0, distance, distance + 1, 100):
                    assert FastLinearCode(rows, [images]).has_distance(d, outside=outside) == (
                        d <= distance
                    )


def test_has_distance_of_quantum_codes():
    for build, distance in [
        (gross, 12),
        (lambda: CSSCode(*gross().check_arrays()), 12),
        (lambda: StabilizerCode(FIVE), 3),
        (lambda: StabilizerCode.from_hermitian(AbelianCode(GF(4), 13, [1])), 5),
    ]:
        answers = [build().has_distance(d) for d in range(distance - 1, distance + 3)]
        assert answers == [True, True, False, False]


def test_a_rejection_proves_nothing_and_stops_early():
    code = AbelianCode(GF(2), 233, [1, 3, 5, 7])
    assert not code.has_distance(40)
    assert code._search(None).work_on_proof < 2**27


def test_a_cyclic_code_does_not_import_scipy():
    program = (
        "import sys; from sage.all import GF; from sage_bms import AbelianCode;"
        "loaded = set(sys.modules); print(AbelianCode(GF(2), 89, [1, 5, 9, 11]).minimum_distance(),"
        "'scipy.sparse' in set(sys.modules) - loaded)"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).split() == [b"17", b"False"]


def test_a_recorded_word_is_checked_and_kept():
    for kind in ("X", "Z"):
        word, zero = gross().minimum_weight_word(kind), zero_vector(GF(2), 144)
        both = word.list() + zero.list() if kind == "X" else zero.list() + word.list()
        for build in (gross, lambda: CSSCode(*gross().check_arrays())):
            for arguments in [(word, kind), (word,), (both,)]:
                code = build()
                code.record_word(*arguments)
                assert code._distance(kind)._upper() == 12
            with pytest.raises(ValueError, match="must be a logical"):
                build().record_word(word, "Z" if kind == "X" else "X")
            with pytest.raises(ValueError, match="must be a logical"):
                build().record_word(gross().check_matrices()[kind == "Z"][0], kind)
    hermitian = StabilizerCode.from_hermitian(AbelianCode(GF(4), 13, [1]))
    twin = StabilizerCode.from_hermitian(AbelianCode(GF(4), 13, [1]))
    twin.record_word(hermitian.minimum_weight_word())
    assert twin._distance(None)._upper() == 5
    for word in ([0] * 7, [1, 1, 0, 0, 0, 0, 0]):
        with pytest.raises(ValueError, match="nonzero codeword"):
            AbelianCode(GF(2), 7, [1]).record_word(word)


def test_the_symmetries_of_a_stabilizer_code_are_checked():
    code = StabilizerCode(FIVE, symmetries=[[1, 2, 3, 4, 0]])
    assert code.minimum_distance() == 3
    assert len(code._search(None).problem.symmetry.first_positions) == 3
    with pytest.raises(ValueError, match="symmetry 0 does not preserve"):
        StabilizerCode(FIVE, symmetries=[[1, 0, 2, 3, 4]])


def deformed(code, random):
    """Apply a random local Clifford gate to each qubit."""
    gates = [
        dict(zip("IXYZ", ["I", *random.permutation(list("XYZ"))], strict=True))
        for _ in range(code.length())
    ]
    return StabilizerCode(
        ["".join(map(dict.get, gates, s.lstrip("-"))) for s in code.stabilizers()]
    )


def test_a_css_code_in_disguise_splits():
    code = deformed(
        BicycleCode(GF(2), (12, 12), x**3 + y**2 + y**7, y**3 + x + x**2), np.random.default_rng(0)
    )
    assert code.distance_bounds() == (18, 18)
    StabilizerCode(code.stabilizers()).record_word(code.minimum_weight_word())


def test_random_problems_that_split_or_nearly_do(monkeypatch):
    monkeypatch.setattr(costs, "SPLIT_DELAY", 0)
    random, splits = np.random.default_rng(1), 0
    for _ in range(300):
        # Each column has 3 x 4 checks and one logical bit. Some sums get a wrong logical bit.
        pure = np.zeros((3, 7, 13), dtype=np.uint8)
        for part, block in enumerate(pure):
            for column, number in zip(block, random.permutation(15) + 1, strict=False):
                column[4 * part : 4 * part + 4] = number >> np.arange(4) & 1
        pure[..., 12] = random.random((3, 7)) < 0.3
        sums = np.array(
            [pure[p, random.integers(7)] ^ pure[p - 1, random.integers(7)] for p in range(3)]
        )
        sums[:, 12] ^= random.random(3) < 0.2
        columns = np.vstack([*pure, sums])
        code, harmless = (FastLinearCode.from_checks(c.T) for c in (columns[:, :12], columns))
        if code != harmless and split(columns[:, :12], columns[:, 12:]):
            splits += 1
            by_parts, plain = (
                search_by([m], code, harmless) for m in (SplitProblem, BrouwerZimmermann)
            )
            by_parts.prove(), plain.prove()
            assert by_parts.bounds[:2] == plain.bounds[:2]
    assert 100 < splits < 300


def test_a_column_with_two_pieces_in_one_part_prevents_the_split():
    # The last column is composite, but it stands for two columns of the first part.
    supports = [[0], [0, 1], [1, 2], [2, 3], [3], [4], [0, 4], [0, 2, 3, 4]]
    checks = np.array([np.isin(range(5), support) for support in supports])
    syndromes = np.array([[1], [0], [0], [0], [0], [0], [1], [1]])
    assert [part.tolist() for part in split(checks[:-1], syndromes[:-1])] == [[0, 1, 2, 3, 4], [5]]
    assert split(checks, syndromes) == []


def test_the_two_kinds_of_detectors_of_a_circuit_split():
    stim = pytest.importorskip("stim")
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=5, rounds=5, after_clifford_depolarization=0.001
    )
    faults = [
        fault for fault in circuit.detector_error_model().flattened() if fault.type == "error"
    ]
    rows = np.zeros((circuit.num_detectors + 1, len(faults)), dtype=np.uint8)
    for column, fault in enumerate(faults):
        for target in fault.targets_copy():
            rows[-1 if target.is_logical_observable_id() else target.val, column] = 1
    code = FastLinearCode.from_checks(rows[:-1])
    assert code.distance_bounds(2**28, outside=FastLinearCode.from_checks(rows)) == (5, 5)


@pytest.mark.parametrize(
    ("q", "n", "zeros"), [(2, 127, range(1, 13)), (3, 80, range(1, 8)), (4, 63, range(9))]
)
def test_a_bare_cyclic_matrix_gets_the_bounds_and_decoders(q, n, zeros):
    cyclic = AbelianCode(GF(q), n, zeros)
    for code in (
        FastLinearCode(cyclic.generator_matrix()),
        FastLinearCode.from_checks(cyclic.parity_check_matrix()),
    ):
        assert code.distance_bounds(0)[0] >= cyclic.apparent_distance()
        radius, sent = cyclic.decoder().decoding_radius(), code.random_element()
        received = sent + sum(code.ambient_space().basis()[3 : 3 + radius])
        assert code.decoder("BMS").decode_to_code(received) == sent
        assert code.dual_code().distance_bounds(0)[0] >= cyclic.dual_code().apparent_distance()


def test_a_bare_matrix_keeps_its_default_decoder_and_must_really_be_cyclic():
    rows = AbelianCode(GF(2), 23, [1]).generator_matrix()
    assert FastLinearCode(rows).decoder().decoding_radius() == 3
    assert "BMS" in FastLinearCode(rows).decoders_available()
    # The shift of the first row lies in this subcode, but the subcode is not cyclic.
    first = rows[0].list()
    subcode = FastLinearCode(matrix([first, first[1:] + first[:1]]))
    assert "BMS" not in subcode.decoders_available()
    repeated_root = FastLinearCode([[1, 0, 1, 0], [0, 1, 0, 1]])
    assert repeated_root._core.symmetry.moves_positions()
    assert "BMS" not in repeated_root.decoders_available()
