"""Shortest cycles, found symmetries and light words, each alone; and what a code hands over."""

import gc
import pickle
import signal
from concurrent.futures import ProcessPoolExecutor
from unittest.mock import Mock

import numpy as np
import pytest
from examples import (
    FIELDS_UP_TO_9,
    BruteForce,
    code_with_symmetry,
    distance_by,
    interrupt,
    search_by,
)
from sage.all import GF, ZZ, graphs, matrix

from sage_bms import AbelianCode, BicycleCode, CSSCode, FastLinearCode, QuasiAbelianCode, restore
from sage_bms._support.graphs import ColouredGraph, OutOfTime
from sage_bms._support.parallel import Workers
from sage_bms.distance._bounds import Contradiction
from sage_bms.distance.methods import (
    BrouwerZimmermann,
    EvolvingSets,
    FixedWords,
    ShortestCycle,
    TannerAutomorphisms,
    _automorphisms,
)
from sage_bms.distance.methods._method import Finding
from sage_bms.labels._symmetry import Symmetry

x, y = GF(2)["x,y"].gens()


def bare(code, seed=0):
    """Return the code from shuffled matrices, with no symmetry given."""
    random = np.random.default_rng(seed)
    columns = random.permutation(int(code.length()))
    return CSSCode(*(random.permutation(checks)[:, columns] for checks in code.check_arrays()))


def test_cycles_of_random_graphs_against_enumeration(rng):
    for _ in range(150):
        # There are loops, double edges, loose ends and several components.
        checks = np.zeros((rng.randint(2, 14), rng.randint(3, 22)), dtype=np.uint8)
        for column in checks.T:
            column[rng.sample(range(len(checks)), rng.choices([0, 1, 2], [1, 8, 40])[0])] = 1
        code = FastLinearCode.from_checks(checks)
        for size in range(min(code.dimension(), 4) if checks.any() else 0):
            subcode = matrix([code.random_element() for _ in range(size)]) if size else None
            word = distance_by([ShortestCycle], code, subcode)
            assert word in code
            assert subcode is None or word not in subcode.row_space()
            expected = distance_by([BrouwerZimmermann], code, subcode)
            assert word.hamming_weight() == expected.hamming_weight()


def test_the_distance_of_a_cycle_code_is_the_girth():
    for graph in [graphs.PetersenGraph(), graphs.FosterGraph(), graphs.Tutte12Cage()]:
        code = FastLinearCode.from_checks(graph.incidence_matrix(), field=GF(2))
        assert distance_by([ShortestCycle], code).hamming_weight() == graph.girth()


def test_a_large_toric_code():
    code = BicycleCode(GF(2), (25, 24), 1 + x, 1 + y)
    assert code.distance_bounds() == bare(code).distance_bounds() == (24, 24)


def test_the_symmetries_of_bare_checks():
    code = bare(BicycleCode(GF(2), (12, 12), x**3 + y**2 + y**7, y**3 + x + x**2))
    x_checks, z_checks = (checks.astype(np.uint8) for checks in code.check_arrays())
    found = _automorphisms.tanner_automorphisms([x_checks, np.vstack([z_checks, z_checks[:3]])])
    assert len(Symmetry(288, found).elements(10**4)) + 1 == 864
    assert CSSCode(x_checks, z_checks, found) == code
    assert code.minimum_distance() == 18
    assert code._search("X").problem.symmetry.moves_positions()


def test_the_symmetries_of_an_array_code():
    checks = [[[i * b % 11] for b in range(11)] for i in range(4)]
    code = QuasiAbelianCode.from_checks(GF(2), 11, checks)
    assert code.minimum_distance() == 10
    assert len(code._search(None).problem.symmetry.elements(10**4)) + 1 == 4840


def rigid_regular_graph():
    """Return the incidence graph of a random Latin square, on which BLISS needs minutes."""
    random, order = np.random.default_rng(0), 211
    square = np.add.outer(np.arange(order), np.arange(order)) % order
    square = np.block([[square, square + order], [square + order, square]])
    for i, j in random.integers(0, order, (3, 2)):  # flipping 2 x 2 subsquares breaks the symmetry
        subsquare = np.ix_([i, i + order], [j, j + order])
        square[subsquare] = square[subsquare][::-1]
    side = len(square)
    cells, (rows, columns) = np.arange(side**2), np.indices(square.shape).reshape(2, -1)
    lines = side**2 + np.concatenate([rows, side + columns, 2 * side + square.ravel()])
    colours = np.repeat([0, 1], [side**2, 3 * side])
    return ColouredGraph(colours, np.column_stack([np.tile(cells, 3), lines]))


def test_bliss_stops_at_its_time_limit_and_at_ctrl_c():
    graph, handler = rigid_regular_graph(), signal.getsignal(signal.SIGVTALRM)
    with pytest.raises(OutOfTime):
        graph.automorphisms(seconds=0.2)
    assert signal.getsignal(signal.SIGVTALRM) is handler
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)
    interrupt(graph.automorphisms, seconds=1)
    # If the interrupt is still referred to, Sage collects the garbage for each integer it frees.
    before = gc.get_stats()[-1]["collections"]
    assert all(ZZ(10) ** 50 for _ in range(10))
    assert gc.get_stats()[-1]["collections"] - before < 5


def test_a_search_goes_on_if_bliss_is_given_up(monkeypatch):
    monkeypatch.setattr(ColouredGraph, "automorphisms", Mock(side_effect=OutOfTime))
    code = bare(BicycleCode(GF(2), (12, 12), x**3 + y**2 + y**7, y**3 + x + x**2))
    assert code.distance_bounds("X", 2**28)[0] > 10
    assert ColouredGraph.automorphisms.call_count == 1


def test_a_cheap_proof_looks_for_no_symmetry():
    code = bare(BicycleCode(GF(2), (6, 6), x**3 + y + y**2, y**3 + x + x**2))
    assert code.minimum_distance() == 6
    assert not code._search("X").problem.symmetry.moves_positions()


def test_a_symmetry_of_the_checks_that_moves_the_subcode_is_dropped():
    checks = np.kron(np.eye(8, dtype=int), [[1, 1, 0], [0, 1, 1]])
    # The subcode is given by a dense row, so the graph does not show it.
    search = search_by(
        [TannerAutomorphisms], FastLinearCode.from_checks(checks), [[1] * 6 + [0] * 18]
    )
    search.find_light_words(Workers(), 2**30)
    generators = search.problem.symmetry.generators
    assert generators
    assert all(set(images[:6]) == set(range(6)) for images in generators)


@pytest.mark.parametrize("field", FIELDS_UP_TO_9, ids=lambda field: field.order())
def test_evolving_sets_meet_the_lightest_word_of_a_small_code(field, either_build, rng):
    for _ in range(3):
        rows, images, _ = code_with_symmetry(rng, field, "orbits")
        span = rows[:1].row_space()
        if distance := BruteForce(rows).minimum_distance(outside=rows[:1]):
            code = FastLinearCode(rows, [images])
            search = search_by([EvolvingSets, FixedWords], code, rows[:1] if rows[0] else None)
            search.find_light_words(Workers(), 2**27, enough=distance)
            word = code.to_vector(search.bounds.word)
            assert (word in code, word in span) == (True, False)
            assert word.hamming_weight() == distance


def test_a_light_word_that_a_symmetry_fixes():
    # Rows of 8 circulants of size 50, and one word that repeats after 2 steps in a single block.
    random = np.random.default_rng(0)
    blocks = random.integers(0, 2, (4, 8, 50))
    rows = [np.roll(row, shift, axis=1).ravel() for row in blocks for shift in range(50)]
    planted = np.append(np.tile([1, 0], 25), np.zeros(350, dtype=int))
    images = np.roll(np.arange(400).reshape(8, 50), 1, axis=1).ravel()
    code = FastLinearCode(np.array([*rows, planted, planted[images]]), [images])
    search = search_by([FixedWords], code)
    search.find_light_words(Workers(), 2**28, enough=25)
    assert search.bounds.upper <= 25
    assert search.bounds.word in code


def test_a_word_that_is_planted_in_random_sparse_checks():
    random, checks = np.random.default_rng(1), np.zeros((500, 1000), dtype=np.uint8)
    for column in checks.T:
        column[random.choice(500, 6, replace=False)] = 1
    # Sixteen columns in a ring: each shares three rows with either neighbour.
    shared = random.choice(500, (16, 3), replace=False)
    for i, position in enumerate(random.choice(1000, 16, replace=False)):
        checks[:, position] = np.isin(np.arange(500), [shared[i], shared[i - 1]])
    word = FastLinearCode.from_checks(checks).lightest_known_word()
    assert word.hamming_weight() == 16
    assert not (checks @ np.array(word, dtype=int) % 2).any()


def long_code():
    return BicycleCode(GF(2), (21, 18), x**3 + y**10 + y**17, y**5 + x**3 + x**19)


@pytest.mark.parametrize("kind", ["X", "Z"])
def test_the_word_behind_the_bound_is_a_logical_operator(kind):
    code = long_code()
    own, other = code.check_matrices()[:: 1 if kind == "X" else -1]
    weights = []
    for work in (0, 2**24, 2**29):
        word = code.lightest_known_word(kind, work)
        assert (other * word).is_zero()
        assert own.stack(word).rank() > own.rank()
        assert word.hamming_weight() == code.distance_bounds(kind, 0)[1]
        weights.append(word.hamming_weight())
    assert weights[0] > weights[2] == 34  # as in arXiv:2308.07915


def test_workers_find_the_same_word():
    def word(**options):
        return AbelianCode(GF(2), 233, [1, 3, 5, 7]).lightest_known_word(2**29, **options)

    with ProcessPoolExecutor(2) as pool:
        assert word() == word(threads=2) == word(executor=pool)


def test_what_is_proved_is_saved():
    quantum, classical = (
        bare(BicycleCode(GF(2), (12, 6), x**3 + y + y**2, y**3 + x + x**2)),
        AbelianCode(GF(3), 47, [1]),
    )
    subcode = AbelianCode(GF(3), 47, [0, 1])
    words = quantum.minimum_weight_word("Z"), classical.minimum_weight_word(outside=subcode)
    classical.distance_bounds(10**7)
    twin_quantum, twin = pickle.loads(pickle.dumps((quantum, classical)))
    assert (twin_quantum, twin) == (
        bare(BicycleCode(GF(2), (12, 6), x**3 + y + y**2, y**3 + x + x**2)),
        AbelianCode(GF(3), 47, [1]),
    )
    assert twin_quantum.distance_bounds("Z", 0) == (12, 12)
    assert twin.distance_bounds(0) == classical.distance_bounds(0)
    assert twin.distance_bounds(0, outside=subcode) == (14, 14)
    assert (
        twin_quantum.lightest_known_word("Z", 0),
        twin.lightest_known_word(0, outside=subcode),
    ) == words


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ((None, 3, 3, (1, 1, 1, 0, 0, 0, 0)), "not one of this code"),
        ((None, 1, 3, (0,) * 7), "not one of this code"),
        ((None, 4, 4, (1, 1, 0, 1, 0, 0, 0)), "contradict"),
    ],
)
def test_a_damaged_word_is_refused(entry, message):
    with pytest.raises(ValueError, match=message):
        restore(4, "AbelianCode", (GF(2), 7, [1], ("@proved", (entry,))))


def test_a_code_from_checks_keeps_them():
    checks = [[1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0]]
    code = pickle.loads(pickle.dumps(FastLinearCode.from_checks(checks, [[1, 0, 2, 3]])))
    assert code == FastLinearCode([[1, 1, 1, 0], [0, 0, 0, 1]])
    assert code._core.presentation.checks.tolist() == checks
    assert FastLinearCode.from_checks(checks[:2]).parity_check_matrix() == matrix(GF(2), checks[:2])
    with pytest.raises(ValueError, match="no automorphism"):
        FastLinearCode.from_checks(checks, [[3, 1, 2, 0]])


@pytest.mark.parametrize(
    "finding",
    [
        Finding(word=np.array([1, 1, 0, 0, 0, 0, 0], dtype=np.uint8)),
        Finding(word=np.zeros(7, dtype=np.uint8)),
        Finding(lower=4),
        Finding(lower=1, is_exact=True),
    ],
)
def test_a_false_finding_is_an_error(finding):
    search = search_by([], AbelianCode(GF(2), 7, [1]))
    search.record(Finding(lower=2))
    with pytest.raises(Contradiction):
        search.record(finding)
    assert search.bounds[:2] == (2, 3)
