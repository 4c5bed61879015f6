"""Abelian codes as sets of words, against direct evaluation and Sage's generic linear codes."""

import numpy as np
import pytest
from examples import field_with_own_modulus, grid, named_code, random_code
from sage.all import (
    GF,
    QQ,
    Integer,
    LinearCode,
    PolynomialRing,
    Zmod,
    codes,
    latex,
    matrix,
    prod,
    set_random_seed,
    vector,
)
from sage.all import TestSuite as SageTestSuite
from sage.coding.encoder import EncodingError

from sage_bms import AbelianCode, BMSDecoder, HyperbolicCode, MultivariateBCHCode, q_orbit, q_orbits

SETTINGS = [
    (GF(2), (3, 5)),
    (GF(2), (7, 7)),
    (GF(2), (3, 3, 3)),
    (GF(2), (21,)),
    (GF(2), (1, 9, 1)),
    (GF(3), (4, 8)),
    (GF(4, "w"), (5, 3)),
    (GF(7), (3, 6, 2)),
    (GF(8), (9,)),
    (field_with_own_modulus(9), (4, 5)),
    (field_with_own_modulus(16), (3, 5)),
    (GF(2**61 - 1), (4, 3)),
]
settings = pytest.mark.parametrize(("field", "orders"), SETTINGS, ids=str)


def value_at(code, word, zero):
    point = [root**z for root, z in zip(code.roots(), zero, strict=True)]
    terms = zip(word, grid(code.orders()), strict=True)
    return sum(code.embedding()(c) * prod(map(pow, point, m)) for c, m in terms)


@settings
@pytest.mark.parametrize("density", [0.05, 0.2, 0.7])
def test_codewords_vanish_and_matrices_agree(field, orders, density, rng):
    code = random_code(rng, field, orders, density)
    n, k = code.length(), code.dimension()
    generator, checks = code.generator_matrix(), code.parity_check_matrix()
    assert k == n - len(code.defining_set())
    assert (generator.dimensions(), checks.dimensions()) == ((k, n), (n - k, n))
    assert generator.base_ring() is checks.base_ring() is field
    assert checks.rank() == n - k
    assert (generator * checks.transpose()).is_zero()
    assert generator == generator.rref()
    assert generator.pivots() == code.information_set()

    message = (field**k).random_element()
    word = code.encode(message)
    assert word == message * generator
    assert code.unencode(word) == message
    assert not any(value_at(code, word, zero) for zero in code.defining_set())
    for other in (word, code.ambient_space().random_element()):
        assert (other in code) == (checks * other).is_zero()


@settings
def test_dual_sum_and_intersection(field, orders, rng):
    first = random_code(rng, field, orders)
    other_roots = [~root for root in first.roots()]
    second = AbelianCode(field, orders, rng.sample(grid(orders), 2), other_roots)
    spaces = [code.generator_matrix().row_space() for code in (first, second)]
    for ours, space in [
        (first.dual_code(), first.generator_matrix().right_kernel()),
        (first + second, spaces[0] + spaces[1]),
        (first.intersection(second), spaces[0].intersection(spaces[1])),
    ]:
        assert isinstance(ours, AbelianCode)
        assert ours.roots() == first.roots()
        assert ours.generator_matrix().row_space() == space
    assert second.dual_code() == LinearCode(second.generator_matrix()).dual_code()
    assert first.is_subcode(first + second)
    assert second.is_subcode(first) == spaces[1].is_subspace(spaces[0])


@pytest.mark.parametrize(("field", "orders"), SETTINGS[:-1], ids=str)
def test_ring_idempotent_and_polynomial_encoder(field, orders, rng):
    code = random_code(rng, field, orders, 0.15)
    word, e = code.random_element(), code.idempotent()
    f = code.to_polynomial(word)
    assert code.to_vector(f) == word
    assert e * e == e
    assert e * f == f
    assert f in code.ideal()
    assert code.ambient_ring().one() not in code.ideal()
    assert all(x * f in code for x in code.ambient_ring().gens())
    assert AbelianCode.from_generators(field, orders, [e]) == code

    encoder = code.encoder("Polynomial")
    g = code.to_polynomial(code.ambient_space().random_element())
    assert encoder.encode(g) == code.to_vector(g * e)
    message = encoder.unencode(word)
    assert encoder.encode(message) == word
    assert set(code.to_vector(message).support()) <= set(code.information_set())


EDGE_CODES = [
    (2, (3, 5), []),
    (4, (3, 5), grid((3, 5))),
    (3, (1, 4), [(0, 1), (0, 2)]),
    (2, 1, []),
    (5, 1, [0]),
    (2, (3, 5), [(1, 1), (0, 3)]),
]


@pytest.mark.parametrize(("q", "orders", "zeros"), EDGE_CODES)
def test_edge_codes_pass_the_test_suite(q, orders, zeros, backend):
    code = AbelianCode(GF(q), orders, zeros)
    decoder = code.decoder(backend=backend)
    n, k = code.length(), code.dimension()
    assert code.generator_matrix().dimensions() == (k, n)
    assert code.parity_check_matrix().dimensions() == (n - k, n)
    word = code.random_element()
    assert code.encode(decoder.decode_to_message(word)) == word
    assert next(iter(code)) == code[0] == 0
    assert sum(code.weight_distribution()) == q**k
    parts = [code.encoder(), code.encoder("Polynomial"), decoder, code.decoder("BMSErrorErasure")]
    for item in [code, *parts]:
        SageTestSuite(item).run(raise_on_failure=True)
        assert "Abelian Code" in latex(item)


def test_orbits_are_taken_under_q():
    assert q_orbit(4, (5, 5), (0, 1)) == [(0, 1), (0, 4)]
    assert [(0, 1), (0, 4)] in named_code("D").defining_orbits()
    assert q_orbits(2, 63) == [[(i,) for i in c] for c in Zmod(63).cyclotomic_cosets(2)]
    assert [named_code(name).dimension() for name in "ABCDE"] == [7, 41, 53, 14, 33]


def test_default_roots_and_embeddings():
    a = GF(2**12).gen()
    assert AbelianCode(GF(2), (5, 7), []).roots() == (a**819, a**585)
    assert AbelianCode(GF(7), 6, []).roots() == (3,)
    for q, order, size in [(8, 9, 64), (16, 17, 256)]:
        code = AbelianCode(GF(q, "w"), order, [])
        assert code.embedding()(GF(q, "w").gen()) == GF(size).gen() ** ((size - 1) // (q - 1))


def test_field_whose_generator_is_not_primitive():
    x = PolynomialRing(GF(2), "x").gen()
    field = GF(2**12, "b", modulus=x**12 + x**3 + 1)
    code = AbelianCode(field, (5, 7), [(1, 1), (2, 1)])
    assert [root.multiplicative_order() for root in code.roots()] == [5, 7]
    assert value_at(code, code.random_element(), (2, 1)) == 0


def test_chosen_roots_are_kept():
    g = GF(16).gen()
    code = AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)], roots=(g**10, g**3))
    assert code != named_code("A")
    assert code.roots() == code.dual_code().roots() == (g**10, g**3)
    assert code == AbelianCode(GF(2), (3, 5), [(2, 1), (0, 3)])
    mixed = AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)], roots=(GF(4).gen() ** 2, g**3))
    assert mixed == code
    assert hash(mixed) == hash(code)


def test_codes_with_the_same_words_are_equal():
    hamming = AbelianCode(GF(2), 7, [1])
    same = [
        AbelianCode(GF(2), (1, 7), [(0, 4)]),
        AbelianCode(GF(2), 7, [3], roots=GF(8).gen() ** 5),
        AbelianCode.from_nonzeros(GF(2), 7, [0, 3]),
    ]
    assert len({hamming, *same}) == 1
    assert hamming == LinearCode(hamming.generator_matrix())
    assert hamming not in (AbelianCode(GF(2), 7, [3]), AbelianCode(GF(4), 7, [1]), 7)
    assert AbelianCode(GF(2), (3, 5), [(0, 0)]) == AbelianCode(GF(2), 15, [0])
    assert len({hamming.encoder(), same[0].encoder()}) == 1


def test_dual_has_the_negated_nonzeros():
    code = named_code("A")
    negated = {(-i % 3, -j % 5) for i, j in code.defining_set()}
    assert code.dual_code().defining_set() == sorted(set(grid((3, 5))) - negated)


def test_redundant_generators():
    x, _ = PolynomialRing(GF(2), "x,y").gens()
    assert AbelianCode.from_generators(GF(2), (3, 5), [1 + x, 1 + x**4, 0]).dimension() == 10
    assert AbelianCode.from_generators(GF(2), (3, 5), []).dimension() == 0


@pytest.mark.parametrize(("q", "exponents"), [(5, [(0, 0), (1, 0), (1, 2)]), (4, [(0, 1), (2, 1)])])
def test_toric_codes(q, exponents):
    code = AbelianCode.from_nonzeros(GF(q), (q - 1, q - 1), [(-i, -j) for i, j in exponents])
    toric = codes.ToricCode([list(e) for e in exponents], GF(q))
    assert code.weight_distribution() == toric.weight_distribution()


@pytest.mark.parametrize(
    ("q", "orders", "distance"), [(2, (7, 7), 5), (3, (8, 4), 7), (2, (15, 15), 9)]
)
def test_hyperbolic_code_takes_the_best_offset(q, orders, distance, either_build):
    shape = [(i, j) for i, j in grid(orders) if (i + 1) * (j + 1) < distance]
    best = max(
        AbelianCode(GF(q), orders, [(a + i, b + j) for i, j in shape]).dimension()
        for a, b in grid(orders)
    )
    assert HyperbolicCode(GF(q), orders, distance).dimension() == best


def test_bch_code_in_one_variable_is_that_of_sage():
    ours = MultivariateBCHCode(GF(2), 31, 7)
    assert [z for (z,) in ours.defining_set()] == codes.BCHCode(GF(2), 31, 7).defining_set()
    assert MultivariateBCHCode(GF(2), (3, 5), (1, 1)).dimension() == 15


def test_chosen_systematic_positions():
    code = AbelianCode(GF(2), 7, [1])
    encoder = code.encoder("Systematic", systematic_positions=(6, 5, 4, 3))
    word = encoder.encode([1, 1, 0, 0])
    assert word in code
    assert [word[i] for i in (6, 5, 4, 3)] == list(encoder.unencode(word)) == [1, 1, 0, 0]
    with pytest.raises(EncodingError):
        code.unencode(vector(GF(2), [1, 0, 0, 0, 0, 0, 0]))


def test_catalogs():
    assert codes.AbelianCode is AbelianCode
    assert codes.decoders.BMSDecoder is BMSDecoder
    assert isinstance(named_code("A").decoder(), BMSDecoder)


def test_python_and_numpy_integers_are_accepted():
    code = AbelianCode(GF(2), np.array([3, 5]), np.array([[1, 1], [-3, 8]]))
    assert code == named_code("A")
    assert code.rate() == QQ((7, 15))
    assert matrix(GF(2), 3, 5, list(code.random_element())) in code


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((GF(2), (4, 5), []), r"gcd\(q, r_i\) = 1"),
        ((QQ, (3, 5), []), "finite field"),
        ((GF(2), (3, 0), []), "at least 1"),
        ((GF(2), (), []), "at least one"),
        ((GF(2), (3, 5.0), []), "must be an integer"),
        ((GF(2), (3, 5), [(1,)]), "one entry for each variable"),
        ((GF(2), (3, 5), (1, 1)), "one entry for each variable"),
        ((GF(2), (3, 5), None), "zeros must be a list"),
        ((GF(3), (8, 8), [], [GF(3**11).gen()] * 2), "multiplicative order 8"),
        ((GF(2), (3, 5), [], [GF(4).gen()]), "one root for each"),
        ((GF(2), 3, [], [GF(7)(2)]), "extension of"),
        ((GF(2), 3, [], [0.5]), "finite field"),
        ((GF(4), 5, [], None, GF(4).hom([GF(4).gen()])), "embedding must map"),
    ],
)
def test_bad_codes_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        AbelianCode(*arguments)


def test_codes_of_different_lengths_do_not_combine():
    with pytest.raises(ValueError, match="must have the length 15"):
        named_code("A") + named_code("E")
    with pytest.raises(TypeError, match="must be a linear code"):
        named_code("A").intersection(codes.HammingCode(GF(2), 4).generator_matrix())


@pytest.mark.parametrize(
    ("q", "orders"),
    [
        (2, (4095,)),
        (2, (63, 63)),
        (3, (80, 13)),
        (4, (15, 5, 17)),
        (101, (20, 10, 4)),
        (257, (256,)),
    ],
)
@pytest.mark.parametrize("density", [0.002, 0.05, 0.9])
def test_long_codes_encode_as_the_sage_path_does(q, orders, density, rng, request):
    zeros = rng.sample(grid(orders), int(prod(orders) * density) // (1 if q > 4 else 5) + 1)
    code = AbelianCode(GF(q), orders, zeros)
    messages = np.random.default_rng(0).integers(0, q, (3, code.dimension()))
    codewords = code.encode_many(messages, threads=2)
    assert (code.unencode_many(codewords) == messages).all()
    codewords[2, 0] ^= 1 if q % 2 == 0 else codewords[2, 0] ^ (codewords[2, 0] + 1) % q
    with pytest.raises(EncodingError, match="word 2 is not in the code"):
        code.unencode_many(codewords)
    request.getfixturevalue("without_kernel")
    assert codewords[0] in AbelianCode(GF(q), orders, zeros)


@settings
def test_encoding_without_the_kernel(field, orders, without_kernel, rng):
    for density in (0.05, 0.7):
        code = random_code(rng, field, orders, density)
        message = (field ** code.dimension()).random_element()
        assert (
            code.to_vector(code.encode_many([message], threads=2)[0])
            == message * code.generator_matrix()
        )


@pytest.mark.parametrize(
    "code",
    [
        codes.GolayCode(GF(2), extended=False),
        codes.QuadraticResidueCode(Integer(13), GF(3)),
        codes.ReedSolomonCode(GF(16), Integer(15), Integer(9)),
        codes.ReedSolomonCode(GF(7), Integer(6), Integer(2)),
    ],
    ids=repr,
)
def test_cyclic_codes_of_sage_come_in(code, either_build):
    ours = AbelianCode.from_linear_code(code)
    assert ours.generator_matrix() == code.generator_matrix().rref()
    cyclic = codes.CyclicCode(code=code)
    assert ours.generator_polynomial() == cyclic.generator_polynomial()
    assert ours.check_polynomial() == cyclic.check_polynomial()


def test_shifts_of_other_orders():
    code = named_code("A")
    plain = LinearCode(code.generator_matrix())
    assert AbelianCode.from_linear_code(plain, (3, 5)).defining_set() == code.defining_set()
    for orders, message in [
        (None, "not invariant"),
        ((5, 3), "not invariant"),
        ((3, 3), "multiply to"),
    ]:
        with pytest.raises(ValueError, match=message):
            AbelianCode.from_linear_code(plain, orders)
    with pytest.raises(ValueError, match="only a code in one variable"):
        code.generator_polynomial()
    x = PolynomialRing(GF(2), "x").gen()
    assert AbelianCode(GF(2), 3, [0, 1]).generator_polynomial() == x**3 - 1
    assert AbelianCode(GF(2), 3, []).generator_polynomial() == 1


def test_long_random_words_follow_the_seed():
    code, words = HyperbolicCode(GF(2), (255, 273), 5, (1, 1)), []
    for seed in (1, 1, 2):
        set_random_seed(seed)
        words.append(code.random_element())
    assert words[0] == words[1] != words[2]
    assert words[0] in code
    assert 0.49 < words[0].hamming_weight() / code.length() < 0.51
