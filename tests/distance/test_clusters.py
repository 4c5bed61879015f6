"""The connected-cluster search: each of its rules against brute force, and then as a method."""

import pickle
from itertools import product

import numpy as np
import pytest
from dask.distributed import Client, LocalCluster
from examples import distance_by, search_by
from sage.all import GF, matrix, random_matrix, zero_vector
from scipy.sparse import csr_matrix

from sage_bms import BicycleCode, CSSCode, FastLinearCode, QuasiAbelianCode
from sage_bms._support.parallel import Workers
from sage_bms.distance._problem import Problem
from sage_bms.distance._search import DistanceSearch
from sage_bms.distance.methods import BrouwerZimmermann, ClusterSearch, GeneratorRows, _clusters
from sage_bms.distance.methods._cluster_tree import ClusterTree, Task, run_task

GROSS = (GF(2), (12, 6), [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)])


def random_bicycle_codes(rng, count):
    """Iterate over small codes with checks of weight 2 to 8, many of them degenerate."""
    while count:
        orders = rng.choice([(7,), (9,), (12,), (2, 4), (3, 3), (2, 6), (14,), (15,), (4, 4)])
        monomials = list(product(*map(range, orders)))
        a, b = (rng.sample(monomials, rng.randint(1, 4)) for _ in range(2))
        code = BicycleCode(GF(2), orders, a, b)
        if 0 < code.dimension() <= 6:
            count -= 1
            yield code


def brute_force(code):
    return int(lightest_operators(code)[0].sum())


def lightest_operators(code):
    """Return the lightest logical X operators, by forming all of them."""
    x_checks, z_checks = code.check_matrices()
    stabilizers = x_checks.row_space()
    logical = z_checks.right_kernel().quotient(stabilizers)

    def span(vectors):
        words = np.zeros(1, dtype=np.uint64)
        for vector in vectors:
            words = np.append(words, words ^ np.uint64(sum(1 << p for p in vector.support())))
        return words

    words = span(map(logical.lift, logical.basis()))[1:, None] ^ span(stabilizers.basis())
    bits = np.unpackbits(words.reshape(-1, 1).view(np.uint8), axis=1, bitorder="little")
    return bits[bits.sum(axis=1) == bits.sum(axis=1).min(), : code.length()]


def task_for(code, rules):
    """Return the whole search, with only those of its optional ``rules`` that are named."""
    problem, (x_checks, z_checks) = code._search("X").problem, code.check_arrays()
    positions, symmetry = np.arange(code.length()), problem.symmetry
    return Task(
        csr_matrix(z_checks),
        csr_matrix(x_checks if "stabilizers" in rules else x_checks[:0]),
        np.packbits(problem.logical_syndromes, axis=1),
        *((symmetry.orbits, problem.roots()) if "orbits" in rules else (positions, positions)),
        symmetry.elements(1000 if "images" in rules else 0),
        limit=1,
    )


RULES = [(), ("stabilizers",), ("orbits",), ("images",), ("stabilizers", "orbits", "images")]


@pytest.mark.parametrize("rules", RULES, ids=lambda rules: "+".join(rules) or "cut")
def test_each_rule_against_brute_force(rules, either_build, rng):
    for code in random_bicycle_codes(rng, 40):
        task, distance = task_for(code, rules), brute_force(code)
        x_checks, z_checks = code.check_matrices()
        assert distance == 1 or run_task(task._replace(limit=distance - 1))[1].size == 0
        word = zero_vector(GF(2), code.length())
        for position in run_task(task._replace(limit=distance))[1][0].tolist():
            word[position] = 1
        assert (word.hamming_weight(), (z_checks * word).is_zero()) == (distance, True)
        assert word not in x_checks.row_space()


@pytest.mark.parametrize("rules", RULES, ids=lambda rules: "+".join(rules) or "cut")
def test_no_rule_loses_a_word_of_a_collection(rules, either_build, rng):
    for code in random_bicycle_codes(rng, 25):
        expected = {frozenset(np.flatnonzero(word)) for word in lightest_operators(code)}
        task = task_for(code, rules)._replace(
            limit=len(min(expected)), collects=True, tasks=3, depth=2
        )
        supports = np.vstack([run_task(task._replace(number=i))[1] for i in range(3)])
        if {"orbits", "images"} & set(rules):
            images = code._search("X").problem.symmetry.elements(1000)[:, supports]
            supports = np.vstack([supports, *images])
        assert set(map(frozenset, supports)) == expected


@pytest.mark.parametrize(
    ("rules", "name", "off_by_one"),
    [
        ((), "fits", lambda _, needed, room: needed < room * 2**20),
        (("stabilizers",), "stabilizer_capacity", lambda _, weight: weight // 2 - 1),
        (("images",), "image_capacity", lambda _, size: size - 2),
    ],
)
def test_no_rule_could_be_tighter(rules, name, off_by_one, rng):
    """So these codes would show a rule that cuts too much."""
    faulty = type("Faulty", (ClusterTree,), {name: off_by_one})
    tasks = (
        task_for(code, rules)._replace(limit=brute_force(code))
        for code in random_bicycle_codes(rng, 100)
    )
    assert any(faulty(task).search() is None for task in tasks)


def test_each_rule_shrinks_the_tree_and_the_kernel_walks_the_same():
    code, sizes = BicycleCode(*GROSS), []
    for rules in [("orbits",), ("orbits", "stabilizers"), RULES[-1]]:
        tree = ClusterTree(task := task_for(code, rules)._replace(limit=10))
        assert tree.search() is None
        assert tree.nodes.tolist() == run_task(task)[0].tolist()
        sizes.append(tree.nodes.sum())
    assert sizes[0] > sizes[1] > sizes[2]


def test_tasks_share_out_the_tree():
    task = task_for(BicycleCode(*GROSS), RULES[-1])._replace(limit=10)
    for depth in (1, 3, 7, 11):
        parts = [run_task(task._replace(depth=depth, number=i, tasks=5))[0] for i in range(5)]
        assert sum(parts).tolist() == run_task(task)[0].tolist()


@pytest.fixture
def many_tasks(monkeypatch):
    monkeypatch.setattr(_clusters, "_WORK_PER_TASK", 2**17)


def test_clusters_and_enumeration_agree(many_tasks, rng):
    for number in range(16):
        rows = [[[rng.randrange(11)] for _ in range(4)] + [{0, 1}] for _ in range(3)]
        code = QuasiAbelianCode.from_checks(GF(2), 11, rows)
        code = code.shortened(range(number)) if number % 2 else code
        lightest = distance_by([BrouwerZimmermann], code)
        for subcode in (None, matrix(lightest)):
            word = distance_by([ClusterSearch], code, subcode)
            other = distance_by([BrouwerZimmermann], code, subcode)
            assert (word in code, word.hamming_weight()) == (True, other.hamming_weight())


def test_a_symmetry_that_moves_the_subcode_is_not_used():
    code = QuasiAbelianCode.from_checks(GF(2), 6, [[[0, 3]]])
    assert distance_by([ClusterSearch], code, [[1, 0, 0, 1, 0, 0]]).hamming_weight() == 2


def test_dense_checks_stay_within_the_budget():
    checks = np.random.default_rng(0).integers(0, 2, (100, 200))
    search = search_by([ClusterSearch], FastLinearCode.from_checks(checks))
    search.prove(budget=2**28)
    assert 1 < search.bounds.lower < 10
    assert search.work_on_proof < 2**31


def test_equal_distances_give_an_x_operator_whatever_came_before():
    toric = BicycleCode(GF(2), (4, 4), [(0, 0), (1, 0)], [(0, 0), (0, 1)])
    code = CSSCode(*toric.check_matrices())
    assert code.minimum_distance("Z") == 4
    assert code.minimum_weight_word() == code.minimum_weight_word("X")


def test_a_classical_code_gains_from_its_checks():
    """Tanner's codes of the lengths 155 and 755 have the distances 20 and 14."""
    rows = [[[5**i * 2**j] for j in range(5)] for i in range(3)]
    assert QuasiAbelianCode.from_checks(GF(2), 31, rows).minimum_distance() == 20
    rows = [[[32**i * 8**j] for j in range(5)] for i in range(3)]
    code = QuasiAbelianCode.from_checks(GF(2), 151, rows)
    assert code.distance_bounds() == (14, 14)
    assert FastLinearCode(code.generator_matrix()).distance_bounds(2**28)[0] < 14


def test_the_course_is_the_same_without_the_kernel(request):
    def course():
        code = BicycleCode(*GROSS)
        bounds = [code.distance_bounds(work=2**bits) for bits in range(19, 25)]
        return bounds, code.minimum_weight_word(), code._search("X").work_on_proof

    with_kernel = course()
    request.getfixturevalue("without_kernel")
    assert course() == with_kernel


def test_threads_and_a_cluster_find_the_same_word(many_tasks, monkeypatch):
    def word_by(workers):
        given = BicycleCode(*GROSS)._search("X").problem
        search = DistanceSearch(
            Problem(given.code, given.outside), "d", [GeneratorRows, ClusterSearch]
        )
        search.prove(workers, needs_word=True)
        return search.bounds.word.tolist()

    word, sent = word_by(Workers()), []
    assert sum(word) == 12
    assert word_by(Workers(threads=2)) == word
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        executor = client.get_executor()
        submit = executor.submit
        monkeypatch.setattr(executor, "submit", lambda f, t: sent.append(t) or submit(f, t))
        assert word_by(Workers(executor=executor)) == word
    assert len(sent) > 4
    assert b"sage." not in pickle.dumps(sent[-1])


def test_an_extended_code_keeps_its_sparse_checks():
    rows = [[[32**i * 8**j] for j in range(5)] for i in range(3)]
    code = QuasiAbelianCode.from_checks(GF(2), 151, rows).extended_code()
    assert code.distance_bounds(2**29) == (14, 14)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_given_matrices_pass_to_derived_codes(q, rng):
    steps = [
        lambda code: code.dual_code(),
        lambda code: code.extended_code(),
        lambda code: code.shortened([1]),
        lambda code: code.punctured([2]),
        lambda code: code.permuted_code([2, 3, 1]),
    ]
    checked = 0
    for _ in range(20):
        code = FastLinearCode.from_checks(random_matrix(GF(q), 4, 9))
        for step in rng.choices(steps, k=3):
            code = step(code)
            given = code._core.presentation
            for rows, spanned in [(given.generators, code), (given.checks, code.dual_code())]:
                if rows is not None:
                    assert FastLinearCode(rows, field=GF(q)) == spanned
                    checked += 1
    assert checked > 20
