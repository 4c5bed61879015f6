"""Stabilizer codes, against brute force and published parameters."""

import pickle
from functools import reduce
from operator import mul
from unittest.mock import patch

import numpy as np
import pytest
import stim
from examples import BruteForce, label
from sage.all import GF, identity_matrix, latex, matrix, vector
from sage.all import TestSuite as SageTestSuite

from sage_bms import AbelianCode, BicycleCode, ConstacyclicCode, StabilizerCode, abelian_codes
from sage_bms.distance import _messages

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]


def turned(rows):
    n = rows.ncols() // 2
    return rows[:, n:].augment(-rows[:, :n])


def weight(word):
    n = len(word) // 2
    return sum(1 for i in range(n) if word[i] or word[n + i])


def check_by_brute_force(code):
    rows = matrix.block([code.check_matrices()], subdivide=False)
    span, commuting = rows.row_space(), turned(rows).right_kernel()
    assert code.dimension() == code.length() - span.dimension()
    excluded = rows if code.dimension() else None
    logical = BruteForce(commuting.basis_matrix()).labels_outside(excluded)
    assert code.minimum_distance() == np.logical_or(*np.hsplit(logical, 2)).sum(axis=1).min()
    for word in (code.minimum_weight_word(), code.lightest_known_word()):
        assert (logical == list(map(label, word))).all(axis=1).any()
        assert weight(word) == code.minimum_distance()
    x, z = code.logical_operators()
    assert x * turned(z).T == identity_matrix(code.dimension())
    assert all((a * turned(b).T).is_zero() for a, b in [(x, x), (z, z), (x, rows), (z, rows)])
    twin = pickle.loads(pickle.dumps(code))
    assert (twin, twin.distance_bounds(work=0)) == (code, code.distance_bounds())


@pytest.mark.parametrize(("q", "n"), [(2, 7), (3, 4), (4, 3), (5, 3)])
def test_random_codes(q, n, rng):
    for rank in [0, *[n - 2, n - 1, n] * 2]:
        rows = matrix(GF(q), 1, 2 * n)
        while rows.rank() < rank:
            rows = rows.stack(turned(rows).right_kernel().random_element())
        if q ** (2 * n - rank) < 2000:
            check_by_brute_force(StabilizerCode(rows))


@pytest.mark.parametrize(("q", "n"), [(4, 5), (4, 7), (9, 4), (9, 5), (16, 3)])
def test_hermitian_codes(q, n):
    field, root, count = GF(q), GF(q).characteristic() ** (GF(q).degree() // 2), 0
    for constant in (1, field.gen() ** (root - 1)):
        for code in abelian_codes(field, n, range(1, n), constant):
            is_nested = code.hull("hermitian").dimension() == min(
                code.dimension(), n - code.dimension()
            )
            if is_nested and q ** max(code.dimension(), n - code.dimension()) < 7000:
                check_by_brute_force(quantum := StabilizerCode.from_hermitian(code))
                assert quantum.dimension() == abs(n - 2 * code.dimension())
                count += 1
    assert count


def test_known_codes():
    shifts = ["XZIZXII"[i:] + "XZIZXII"[:i] for i in range(7)]
    assert StabilizerCode(shifts).minimum_distance() == 3
    code = StabilizerCode.from_hermitian(AbelianCode(GF(4), 25, [1, 5]))
    assert (code.length(), code.dimension(), code.minimum_distance()) == (25, 1, 9)
    assert StabilizerCode(code.stabilizers()).minimum_distance() == 9
    hamming = StabilizerCode.from_hermitian(ConstacyclicCode(GF(4), 21, GF(4).gen(), [1]))
    assert (hamming.dimension(), hamming.minimum_distance()) == (15, 3)
    gross = BicycleCode(GF(2), (12, 6), [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)])
    assert StabilizerCode(gross.stabilizers()).distance_bounds() == (12, 12)


def test_pauli_strings():
    code = StabilizerCode(FIVE)
    assert code.stabilizers() == FIVE
    assert StabilizerCode(["-XZZX_", "+_XZZX", "XIXZZ", "ZXIXZ", "-XYIYX"]) == code
    assert StabilizerCode("Y").check_matrices() == (matrix(GF(2), [1]),) * 2
    assert hash(code) == hash(StabilizerCode(FIVE[::-1]))
    assert "stabilizer code" in latex(code)
    SageTestSuite(code).run(raise_on_failure=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: StabilizerCode(["XI", "ZI"]), "0 and 1 do not commute$"),
        (lambda: StabilizerCode([[1, 0, 0, 0], [0, 0, 1, 0]]), "X and Z alternate"),
        (lambda: StabilizerCode(["XX", "Z"]), "has 1 qubits"),
        (lambda: StabilizerCode(["iXX"]), "string of I, X, Y and Z"),
        (lambda: StabilizerCode(FIVE, GF(3)), "for qubits"),
        (lambda: StabilizerCode(FIVE, 2), "field must be a finite field"),
        (lambda: StabilizerCode([[1, 0, 0]]), "even number"),
        (lambda: StabilizerCode(FIVE).minimum_distance("X"), "kind must be None"),
        (lambda: StabilizerCode([vector(GF(3), [1, 0])]).stabilizers(), "for qubits"),
        (lambda: StabilizerCode.from_hermitian(AbelianCode(GF(4), 3, [0])), "Hermitian dual"),
        (lambda: StabilizerCode.from_hermitian(AbelianCode(GF(2), 7, [1])), "square size"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_work_over_a_large_field_counts_the_tables():
    """Each enumeration tabulates 255 multiples of each row, which the budget must pay for."""
    rows = np.hstack(StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]).check_arrays())
    with patch.object(_messages, "enumerate_words", wraps=_messages.enumerate_words) as spy:
        assert StabilizerCode(rows, GF(256)).distance_bounds(work=2**27)[1] == 3
    assert 0 < spy.call_count < 10


def test_forms_of_pauli_strings():
    strings = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
    for form in (
        np.array(strings),
        list(map(" ".join, strings)),
        list(map(stim.PauliString, strings)),
    ):
        assert StabilizerCode(form).stabilizers() == strings


def test_redundant_generators_get_consistent_signs(rng):
    assert StabilizerCode(["XX", "ZZ", "-YY"]).stabilizers() == ["XX", "ZZ", "-YY"]
    basis = list(map(stim.PauliString, ["YXXX", "ZZII", "IZZI", "IIZZ"]))
    products = [reduce(mul, rng.sample(basis, rng.randint(1, 4))) for _ in range(30)]
    strings = StabilizerCode(products).stabilizers()
    assert any(string[0] == "-" for string in strings)
    stim.Tableau.from_stabilizers(
        list(map(stim.PauliString, strings)), allow_redundant=True, allow_underconstrained=True
    )


def test_signs_are_refused_exactly_when_stim_refuses_them(rng):
    outcomes = set()
    for _ in range(60):
        group = rng.choice([["XX", "ZZ", "YY", "II"], ["ZZI", "IZZ", "ZIZ", "XXX", "YYX", "XYY"]])
        strings = [rng.choice(["", "-"]) + s for s in rng.choices(group, k=rng.randint(1, 4))]
        try:
            paulis = list(map(stim.PauliString, strings))
            stim.Tableau.from_stabilizers(paulis, allow_redundant=True, allow_underconstrained=True)
        except ValueError:
            outcomes.add(False)
            with pytest.raises(ValueError, match="contains -I.*change its sign"):
                StabilizerCode(strings)
        else:
            outcomes.add(True)
            assert StabilizerCode(strings).length() == len(group[0])
    assert outcomes == {True, False}
    assert StabilizerCode(["XX", "ZZ", "-YY"]).dimension() == 0
