"""All that Sage's linear codes offer, against brute force, over fields where Sage may be wrong."""

from collections import Counter
from itertools import combinations, permutations, product
from math import comb, gcd

import pytest
from examples import assert_corrects, make_error, outcome
from sage.all import (
    GF,
    QQ,
    LinearCode,
    PolynomialRing,
    SymmetricGroup,
    dumps,
    loads,
    matrix,
    vector,
)
from sage.all import TestSuite as SageTestSuite

from sage_bms import AbelianCode, AffineVarietyCode, HyperbolicCode

CODES = [
    AbelianCode(GF(3), 2, [0]),
    AbelianCode(GF(3), 4, [1]),
    AbelianCode(GF(3), (2, 2), [(0, 1)]),
    AbelianCode(GF(3), 5, [1]),
    AbelianCode(GF(4), 3, [1]),
    AbelianCode(GF(4), 5, [1]),
    AbelianCode(GF(4), 5, [0, 2]),
    AbelianCode(GF(7), 6, [0, 1, 3, 4]),
    AffineVarietyCode(GF(3), [(0, 0), (0, 1), (1, 0), (1, 1), (2, 2)], [(0, 0), (1, 0)]),
    AffineVarietyCode(GF(4), [*GF(4)], [1]),
    AffineVarietyCode(GF(4), [(0, 0), (0, 1), (0, GF(4).gen()), (1, 0)], [(0, 0), (1, 0)]),
    AbelianCode(GF(3), 8, [1, 2]).shortened([0, 5]),
]
EDGES = [
    AbelianCode(GF(3), 4, range(4)),
    AbelianCode(GF(4), 3, []),
    AffineVarietyCode(GF(3), GF(3), []),
]


def words(code):
    """Return the kernel of the parity checks, by trying every word."""
    checks, field = code.parity_check_matrix(), code.base_field()
    return {w for w in product(field, repeat=code.length()) if not any(checks * vector(field, w))}


def spanned(code):
    return set(map(tuple, code.generator_matrix().row_space()))


def weight(word):
    return sum(map(bool, word))


def moved(all_words, permutation):
    return {tuple(word[i] for i in permutation) for word in all_words}


@pytest.fixture(scope="module", params=CODES + EDGES, ids=repr)
def pair(request):
    code = request.param
    return code, spanned(code) if code.base_field().order() > 4 else words(code)


def test_elements(pair):
    code, expected = pair
    assert set(map(tuple, code)) == set(map(tuple, code.list())) == spanned(code) == expected
    assert {tuple(code[i]) for i in range(len(expected))} == expected
    assert code.cardinality() == len(code) == len(expected)
    assert code.rate() == QQ((code.dimension(), code.length()))
    for word in (
        code.an_element(),
        code.zero(),
        code.random_element(),
        *code.gens(),
        *code.basis(),
    ):
        assert tuple(word) in expected
        assert word.is_immutable()
    SageTestSuite(code).run(raise_on_failure=True)


def test_information_sets(pair):
    code, expected = pair
    n, k = code.length(), code.dimension()
    for positions in combinations(range(n), k) if k else ():
        is_information_set = len(moved(expected, positions)) == len(expected)
        assert code.is_information_set(positions) == is_information_set
        if is_information_set:
            assert code.systematic_generator_matrix(positions)[:, list(positions)].is_one()
    standard, _ = code.standard_form()
    assert standard.generator_matrix()[:, :k].is_one()
    assert code.redundancy_matrix().dimensions() == (k, n - k)


def test_symmetries(pair):
    code, expected = pair
    n = code.length()
    symmetries = [p for p in permutations(range(n)) if moved(expected, p) == expected]
    group = code.permutation_automorphism_group()
    assert group.order() == len(symmetries)
    assert all(map(code.is_permutation_automorphism, map(SymmetricGroup(n), group.gens())))
    assert sum(map(code.is_permutation_automorphism, SymmetricGroup(n))) == len(symmetries)


@pytest.mark.parametrize("code", CODES, ids=repr)
def test_permutation_equivalence(code, rng):
    n, field, ours = code.length(), code.base_field(), spanned(code)
    answers = set()
    for attempt in range(8):
        scales = [rng.choice([x for x in field if x]) if attempt else 1 for _ in range(n)]
        generator = code.generator_matrix()[:, rng.sample(range(n), n)] * matrix.diagonal(
            field, scales
        )
        other = LinearCode(generator)
        theirs = spanned(other)
        expected = any(moved(ours, p) == theirs for p in permutations(range(n)))
        assert code.is_permutation_equivalent(other) == expected
        if expected:
            _, permutation = code.is_permutation_equivalent(other, "verbose")
            assert spanned(code.permuted_code(permutation)) == theirs
        answers.add(expected)
    assert True in answers


def test_weights(pair):
    code, expected = pair
    n, q, counts = code.length(), code.base_field().order(), Counter(map(weight, expected))
    enumerator = code.weight_enumerator()
    x, y = enumerator.parent().gens()
    assert enumerator == sum(count * x**w * y ** (n - w) for w, count in counts.items())
    for i in range(n + 1):
        inside = (
            sum(all(p in places for p in range(n) if word[p]) for word in expected)
            for places in combinations(range(n), i)
        )
        assert code.binomial_moment(i) == sum((count - 1) // (q - 1) for count in inside)
    if len(counts) > 2:
        assert code.divisor() == gcd(*counts)
    if code.dimension():
        d = sorted(counts)[1]
        assert (code.minimum_distance(), code.relative_distance()) == (d, QQ((d, n)))
        assert code.genus() == n + 1 - code.dimension() - d


@pytest.mark.parametrize("code", CODES[:9], ids=repr)
def test_zeta_polynomial_gives_the_weights(code):
    n, q, d = code.length(), code.base_field().order(), code.minimum_distance()
    x, y = PolynomialRing(QQ, "x,y").gens()
    t = x.parent()[["T"]].gen()
    # Duursma's definition.
    series = code.zeta_polynomial()(t) * (y * (1 - t) + x * t) ** n / ((1 - t) * (1 - q * t))
    counts = Counter(map(weight, spanned(code)))
    assert series[n - d] * (q - 1) == sum(c * x ** (n - w) * y**w for w, c in counts.items() if w)


@pytest.mark.parametrize("code", CODES, ids=repr)
def test_derived_codes(code):
    expected, n, field = spanned(code), code.length(), code.base_field()
    dual = spanned(code.dual_code())
    assert len(dual) * len(expected) == field.order() ** n
    assert not any(vector(a) * vector(b) for a in code.gens() for b in dual)
    assert code.is_self_orthogonal() == (expected <= dual)
    assert code.is_self_dual() == (expected == dual)
    assert code.is_projective() == all(weight(word) not in (1, 2) for word in dual)
    assert spanned(code.punctured([0])) == {word[1:] for word in expected}
    assert spanned(code.shortened([0])) == {word[1:] for word in expected if not word[0]}
    assert spanned(code.extended_code()) == {(*word, -sum(word)) for word in expected}
    assert spanned(code.juxtapose(code)) == {word + word for word in expected}
    if len(expected) < 30:
        assert spanned(code.direct_sum(code)) == {a + b for a in expected for b in expected}
        sums = {(*u, *(vector(u) + vector(v))) for u in expected for v in expected}
        assert spanned(code.u_u_plus_v_code(code)) == sums
    assert code.product_code(code).dimension() == code.dimension() ** 2
    conjugates = {tuple(x ** field.characteristic() for x in word) for word in expected}
    assert code.is_galois_closed() == (conjugates == expected)


@pytest.mark.parametrize(
    ("q", "subfield", "dimension"), [(4, 2, 2), (8, 2, 3), (16, 2, 4), (16, 4, 2)]
)
def test_galois_closure_holds_every_conjugate(q, subfield, dimension):
    closure = AbelianCode.from_nonzeros(GF(q), q - 1, [1]).galois_closure(GF(subfield))
    assert closure == AbelianCode.from_nonzeros(
        GF(q), q - 1, [subfield**i for i in range(dimension)]
    )


@pytest.mark.parametrize("name", ["Syndrome", "NearestNeighbor"])
@pytest.mark.parametrize("code", [CODES[3], CODES[5], CODES[-1]], ids=repr)
def test_generic_decoders_of_sage(code, name, rng):
    sent = code.random_element()
    word = sent + make_error(rng, code, (code.minimum_distance() - 1) // 2)
    assert code.decode_to_code(word, name) == sent


def test_shortened_codes(backend, rng):
    code = HyperbolicCode(GF(4), (5, 5), 5)
    for positions in ([0], [24, 3, 7], range(12), []):
        shortened = code.shortened(positions)
        plain = code.dual_code().generator_matrix().delete_columns(list(positions)).right_kernel()
        assert isinstance(shortened, LinearCode(plain.matrix()).__class__.__mro__[1])
        assert shortened == LinearCode(plain.matrix())
        assert shortened.generator_matrix("GeneratorMatrix") == plain.matrix()
        decoder = shortened.decoder(backend=backend)
        assert (decoder.decoding_radius(), decoder.backend()) == (2, backend)
        assert_corrects(rng, decoder, 2)
        words = [shortened.ambient_space().random_element() for _ in range(40)]
        result = decoder.decode_many(words)
        for word, codeword, failed in zip(words, result.codewords, result.failed, strict=True):
            assert outcome(decoder, word) == (None if failed else shortened.to_vector(codeword))
            assert failed or codeword in shortened
        assert loads(dumps(decoder)) == decoder


def test_shortened_to_nothing():
    shortened = AbelianCode(GF(2), 7, [1, 3]).shortened([0])
    assert shortened.list() == [vector(GF(2), 6)]
    assert shortened.weight_distribution() == [comb(0, w) for w in range(7)]
    with pytest.raises(ValueError, match="below the length 7"):
        AbelianCode(GF(2), 7, [1]).shortened([7])
