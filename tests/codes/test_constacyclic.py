"""Constacyclic and quasi-twisted codes, against plain evaluation and brute force."""

import pickle
from itertools import product

import numpy as np
import pytest
from examples import BruteForce, assert_corrects, damage, field_with_own_modulus, make_error
from sage.all import GF, LinearCode, PolynomialRing, latex, matrix, prod
from sage.all import TestSuite as SageTestSuite

from sage_bms import (
    AbelianCode,
    BicycleCode,
    ConstacyclicCode,
    QuasiAbelianCode,
    abelian_codes,
)
from sage_bms.decoding.permutation._plan import PermutationPlanner

W, OWN = GF(4).gen(), field_with_own_modulus(9)
RINGS = [
    (GF(3), (10,), (-1,)),
    (GF(3), (4, 4), (-1, 1)),
    (GF(3), (2, 2, 2), (-1, -1, -1)),
    (GF(4), (15,), (W,)),
    (GF(4), (3, 3), (W**2, W)),
    (GF(5), (2, 6), (2, -1)),
    (GF(7), (3, 1, 3), (-1, 3, 1)),
    (OWN, (10,), (OWN.gen(),)),
]
each_ring = pytest.mark.parametrize(("field", "orders", "constants"), RINGS, ids=str)


def all_indices(field, orders, constants):
    strides = [field(constant).multiplicative_order() for constant in constants]
    return list(product(*(range(1 % e, r * e, e) for r, e in zip(orders, strides, strict=True))))


def random_codes(rng, field, orders, constants, count):
    indices = all_indices(field, orders, constants)
    while count:
        zeros = rng.sample(indices, rng.randint(1, len(indices) - 1))
        code = ConstacyclicCode(field, orders, constants, zeros)
        if 1 < code.cardinality() < 1100:
            count -= 1
            yield code


def by_evaluation(code):
    """Return the checks over the splitting field, from the definition."""
    monomials = list(product(*map(range, code.orders())))
    points = (list(map(pow, code.roots(), index)) for index in code.defining_set())
    return matrix([[prod(map(pow, point, m)) for m in monomials] for point in points])


@each_ring
def test_the_words_vanish_at_the_zeros(field, orders, constants, either_build, rng):
    for code in random_codes(rng, field, orders, constants, 3):
        lift, checks, generator = code.embedding(), by_evaluation(code), code.generator_matrix()
        assert list(map(pow, code.roots(), orders)) == [lift(field(c)) for c in constants]
        assert code.dimension() == generator.rank() == code.length() - checks.rank()
        assert (checks * generator.apply_map(lift).T).is_zero()
        assert code.parity_check_matrix().right_kernel() == generator.row_space()
        assert code.dual_code() == LinearCode(code.parity_check_matrix())
        word, idempotent = code.random_element(), code.idempotent()
        f = code.to_polynomial(word)
        assert (idempotent**2, idempotent * f) == (idempotent, f)
        assert all(x * f in code for x in code.ambient_ring().gens())
        assert code.encode(code.unencode(word, "Polynomial"), "Polynomial") == word
        assert ConstacyclicCode.from_generators(field, orders, constants, [idempotent]) == code


@each_ring
def test_distances_and_decoders(field, orders, constants, either_build, rng):
    for code in random_codes(rng, field, orders, constants, 2):
        brute, decoder = BruteForce(code), code.decoder("BMS")
        distance = brute.minimum_distance()
        assert code.minimum_distance() == distance
        assert (
            max(code.apparent_distance(), code.bch_bound(), decoder.designed_distance()) <= distance
        )
        assert_corrects(rng, decoder, decoder.decoding_radius())
        assert code.decoder("BMS", **vars(decoder.window())) == decoder
        sent, erasures = code.random_element(), (decoder.designed_distance() - 1) // 2
        errors = (decoder.designed_distance() - 1 - erasures) // 2
        assert (
            code.decode_to_code(damage(rng, code, sent, errors, erasures), "BMSErrorErasure")
            == sent
        )
        for name, radius in [
            ("BMS", decoder.decoding_radius() + 1),
            ("Permutation", distance // 2 + 1),
        ]:
            word = sent + make_error(rng, code, radius)
            found = code.decoder(name, radius=radius).decode_to_list(word)
            assert found == brute.within(word, radius)
        for derived in (code.extended_code(), code.punctured([0]), code.shortened([1])):
            if derived.dimension():
                assert derived.minimum_distance() == BruteForce(derived).minimum_distance()


def test_permutation_decoding_with_shifts_that_multiply(either_build, rng, monkeypatch):
    monkeypatch.setattr(PermutationPlanner, "_groups", property(lambda p: [p._core.symmetry]))
    code = ConstacyclicCode(GF(3), 20, -1, [1, 5, 7])
    decoder = code.decoder("Permutation", radius=4)
    assert decoder._plan.group.multipliers is not None
    word = make_error(rng, code, 4)
    assert decoder.decode_to_list(word) == code.decoder("BMS", radius=4).decode_to_list(word) != []


@pytest.mark.parametrize(
    ("arguments", "parameters"),
    [
        ((GF(3), 4, -1, [1]), (4, 2, 3)),
        ((GF(3), 10, -1, [1]), (10, 6, 4)),
        ((GF(3), 40, -1, [1, 5, 7]), (40, 28, 6)),
        ((GF(4), 21, W, [1]), (21, 18, 3)),
        ((GF(5), 26, 2, [1]), (26, 22, 4)),
        ((GF(3), (4, 8), (-1, 1), [(1, 0), (1, 1), (1, 2), (1, 3), (5, 0), (5, 1)]), (32, 20, 5)),
    ],
)
def test_known_codes(arguments, parameters, rng):
    code = ConstacyclicCode(*arguments)
    assert (code.length(), code.dimension(), code.minimum_distance()) == parameters
    assert_corrects(rng, code.best_decoder(), (parameters[2] - 1) // 2)


def test_a_long_negacyclic_code(backend, rng):
    code = ConstacyclicCode(GF(3), 364, -1, range(1, 24, 2))
    assert (code.dimension(), code.bch_bound()) == (316, 13)
    assert_corrects(rng, code.decoder(backend=backend), 6)
    x = code.generator_polynomial().parent().gen()
    assert code.generator_polynomial() * code.check_polynomial() == x**364 + 1


def test_as_an_object_of_sage():
    code = ConstacyclicCode(GF(4), 21, W, [1])
    SageTestSuite(code).run(raise_on_failure=True, skip="_test_elements")
    assert pickle.loads(pickle.dumps(code.decoder())).window() == code.decoder().window()
    assert "constants" in latex(code)
    assert code.plot()
    assert code.decoder().plot()
    assert ConstacyclicCode(GF(2), 7, 1, [1]) == AbelianCode(GF(2), 7, [1])
    assert ConstacyclicCode(GF(3), 4, -1, [1]) != AbelianCode(GF(3), 4, [1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((GF(3), 4, -1, [2]), r"1 modulo the orders \(2,\)"),
        ((GF(3), 4, 0, []), "nonzero"),
        ((GF(3), (4, 2), -1, []), "one entry for each variable"),
        ((GF(3), 6, -1, []), "QuasiAbelianCode"),
        ((GF(4), 5, W, [1], GF(16).gen() ** 2), "must have the constant"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        ConstacyclicCode(*arguments)


@pytest.mark.parametrize("field", [GF(3), GF(4), GF(5)], ids=str)
def test_quasi_twisted_codes_against_products_of_polynomials(field, rng):
    ring, constant = PolynomialRing(field, "x"), field.multiplicative_generator()
    x = ring.gen()
    for r in (3, 4, 4):
        row = [ring.random_element(r + 2) * x ** rng.randrange(9) for _ in range(2)]

        def shifts(f, r=r):
            return matrix([(f * x**i % (x**r - constant)).padded_list(r) for i in range(r)])

        code = QuasiAbelianCode(field, r, [row], constant)
        checked = QuasiAbelianCode.from_checks(field, r, [row], constant)
        assert code == LinearCode(shifts(row[0]).augment(shifts(row[1])))
        assert checked == LinearCode(shifts(row[0]).stack(shifts(row[1])).left_kernel())
        for c in (code, checked, code.dual_code()):
            core = c._core
            assert all(core.form.has_automorphism(*pair) for pair in core.symmetry._pairs())
            assert pickle.loads(pickle.dumps(c)) == c
            assert c.minimum_distance() == BruteForce(c).minimum_distance()


def test_twisted_tori():
    x, y = GF(2)["x,y"].gens()
    for rows in ([(0, 10), (6, 4)], matrix([[6, 4], [0, -10]]), np.array([[6, 14], [0, 10]])):
        code = BicycleCode(GF(2), rows, 1 + x + y / x**2, 1 + y + x * y**2)
        assert (code.length(), code.dimension(), code.minimum_distance()) == (120, 8, 12)
    u, v = GF(5)["u,v"].gens()
    # The relations are zero, so they generate nothing.
    torus = [(2, 1), (-1, 3)], [[u**2 * v - 2], [v**3 / u - 3]], (2, 3)
    assert QuasiAbelianCode(GF(5), *torus).dimension() == 0
    with pytest.raises(ValueError, match="independent"):
        BicycleCode(GF(2), [(1, 2), (2, 4)], x, y)


def classes_by_brute_force(field, orders, constants):
    """Return a function from a defining set to its class, from all maps of the indices."""
    code = ConstacyclicCode(field, orders, constants, [])
    indices, moduli = (
        all_indices(field, orders, constants),
        [x.multiplicative_order() for x in code.roots()],
    )
    whole, maps = list(product(*map(range, moduli))), []
    rational = [
        z
        for z in whole
        if all(x ** (c * (field.order() - 1)) == 1 for x, c in zip(code.roots(), z, strict=True))
    ]
    choices = [[z for z in whole if not (m * np.array(z) % moduli).any()] for m in moduli]
    for columns in product(*choices):
        images = np.array(indices) @ columns % moduli
        is_bijective = len(set(map(tuple, np.array(whole) @ columns % moduli))) == len(whole)
        if is_bijective and set(map(tuple, images)) == set(indices):
            moved = (list(map(tuple, ((images + z) % moduli).tolist())) for z in rational)
            maps += [dict(zip(indices, m, strict=True)) for m in moved if set(m) == set(indices)]
    return lambda zeros: min(tuple(sorted(m[z] for z in zeros)) for m in maps)


@pytest.mark.parametrize(
    ("field", "orders", "constants"),
    [
        (GF(2), (31,), (1,)),
        (GF(2), (3, 9), (1, 1)),
        (GF(3), (2, 4), (1, 1)),
        (GF(3), (20,), (-1,)),
        (GF(3), (4, 2), (-1, 1)),
        (GF(4), (15,), (W,)),
        (GF(4), (3, 3), (1, 1)),
        (GF(5), (4, 2), (-1, -1)),
    ],
    ids=str,
)
def test_classes_against_brute_force(field, orders, constants):
    class_of = classes_by_brute_force(field, orders, constants)
    orbits = ConstacyclicCode.from_nonzeros(field, orders, constants, []).defining_orbits()
    choices = product(*([[], orbit] for orbit in orbits))
    expected = sorted({class_of([z for orbit in choice for z in orbit]) for choice in choices})
    length = prod(orders)
    for wanted in (None, length // 2, range(2, 6), range(length - 4, length + 9)):
        found = abelian_codes(field, orders, wanted, constants)
        dimensions = range(length + 1) if wanted is None else np.ravel(wanted)
        assert sorted(class_of(code.defining_set()) for code in found) == [
            zeros for zeros in expected if length - len(zeros) in dimensions
        ]


def test_numbers_of_classes():
    assert [len(list(abelian_codes(GF(2), orders))) for orders in (31, (3, 3), 1)] == [28, 10, 2]
    assert next(abelian_codes(GF(2), 4095, dimension=2047)).dimension() == 2047
    # The group has 24 million elements. Four points of a projective space lie in four ways.
    assert len(list(abelian_codes(GF(2), (3, 3, 3, 3), dimension=8))) == 4


def test_multipliers_show_equivalence():
    code = AbelianCode(GF(2), 73, [1, 3, 9, 11])
    for other in (AbelianCode(GF(2), 73, [5, 15, 45, 55]), code.dual_code().dual_code()):
        is_equivalent, permutation = code.is_permutation_equivalent(other, "verbose")
        assert is_equivalent
        assert LinearCode(code.generator_matrix()).permuted_code(permutation) == other
    small, image = AbelianCode(GF(2), 31, [1]), AbelianCode(GF(2), 31, [3])
    assert small.permuted_code(small.is_permutation_equivalent(image, "verbose")[1]) == image
    other = AbelianCode(GF(2), 73, [1, 3, 5, 9])
    assert other.minimum_distance() != code.minimum_distance()
    assert not code.is_permutation_equivalent(other)
    assert not code.extended_code().is_permutation_equivalent(other.extended_code())
