"""All that Sage's linear codes offer, against brute force, over fields where Sage may be wrong."""

from collections import Counter
from itertools import combinations, permutations, product
from math import comb, gcd, prod
from pathlib import Path

import pytest
from examples import IS_SAGE_9, assert_corrects, make_error, outcome
from sage.all import (
    GF,
    QQ,
    CyclicPermutationGroup,
    LinearCode,
    PolynomialRing,
    SymmetricGroup,
    dumps,
    loads,
    matrix,
    polygen,
    vector,
)
from sage.all import TestSuite as SageTestSuite

from sage_bms import (
    AbelianCode,
    AffineVarietyCode,
    FastLinearCode,
    HyperbolicCode,
    PermutationDecoder,
    SystematicEncoder,
)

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
DEGENERATE = FastLinearCode([[1, 0, 2, 2, 0], [0, 0, 0, 0, 1]], field=GF(3))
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


@pytest.fixture(scope="module", params=[*CODES, *EDGES, DEGENERATE], ids=repr)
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
    assert code.is_information_set([]) == (k == 0)
    assert not code.is_information_set([0] * (k + 1))
    assert code.is_information_set(code.information_set())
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


def test_every_inherited_method_is_tested_here():
    hamming, source = AbelianCode(GF(2), 7, [1]), Path(__file__).read_text()
    for code in (hamming, DEGENERATE, hamming.punctured(0), hamming.extended_code()):
        owners = {name: base for base in type(code).__mro__[::-1] for name in vars(base)}
        inherited = {
            name
            for name, base in owners.items()
            if name[0] != "_" and base.__module__.startswith("sage.coding")
        }
        assert "cosetGraph" in inherited
        assert [name for name in inherited if f".{name}" not in source] == []


def test_plain_properties(pair):
    code, expected = pair
    n, field = len(next(iter(expected))), code.zero().base_ring()
    assert (code.base_field(), code.ambient_space(), code.metric()) == (field, field**n, "Hamming")
    assert code.characteristic() == field.characteristic()
    assert "Systematic" in code.encoders_available()
    assert set(map(tuple, code.encoder().generator_matrix().row_space())) == expected
    dual_weights = set(map(weight, spanned(code.dual_code()))) - {0}
    polynomial = code.characteristic_polynomial()
    assert polynomial * len(expected) == field.order() ** n * prod(
        1 - polygen(QQ) / w for w in dual_weights
    )


def test_the_coset_graph(pair):
    code, expected = pair
    n, field = code.length(), code.base_field()
    units = [c * e for e in (field**n).basis() for c in field if c]
    neighbours = {tuple(code.syndrome(u)) for u in units if tuple(u) not in expected}
    graph = code.cosetGraph()
    assert graph.order() * len(expected) == field.order() ** n
    assert set(graph.degree()) == {len(neighbours)}
    assert graph.diameter() == code.covering_radius()


@pytest.mark.skipif(IS_SAGE_9, reason="Sage 9 prints the factors, and returns nothing")
def test_the_composition_factors_are_the_minimal_ideals():
    factors = AbelianCode(GF(2), 7, [1]).module_composition_factors(CyclicPermutationGroup(7))
    assert sorted(int(factor["dimension"]) for factor in factors) == [1, 3]


def design_index(blocks, n, t):
    """Return λ if the blocks form a t-design, and otherwise None."""
    counts = {sum(set(points) <= block for block in blocks) for points in combinations(range(n), t)}
    return counts.pop() if len(counts) == 1 else None


@pytest.mark.parametrize(
    ("code", "t", "first"),
    [
        (AbelianCode(GF(3), 11, [1]).extended_code(), 5, (12, 6, 1)),
        (AbelianCode(GF(3), 11, [1]), 4, (11, 5, 1)),
        (AbelianCode(GF(2), 7, [1]).extended_code(), 3, (8, 4, 1)),
        (AbelianCode(GF(4), 5, [1]), 2, (5, 3, 3)),
    ],
    ids=str,
)
def test_designs(code, t, first):
    answer = code.assmus_mattson_designs(t)
    assert answer[3][0] == [t, first]
    for side, designs in [(code, answer[3]), (code.dual_code(), answer[7])]:
        for _, (n, size, index) in designs:
            blocks = {frozenset(c.support()) for c in side if c.hamming_weight() == size}
            assert design_index(blocks, n, t) == index
    assert code.assmus_mattson_designs(t + 1) == EDGES[0].assmus_mattson_designs(1) == 0


def test_a_zero_column_has_no_zeta_polynomial():
    for method in (DEGENERATE.zeta_polynomial, DEGENERATE.zeta_function):
        with pytest.raises(ValueError, match=r"C.punctured\(\[1\]\)"):
            method()
    test_zeta_polynomial_gives_the_weights(DEGENERATE.punctured([1]))


def test_the_canonical_form_of_sage_is_refused():
    code = AbelianCode(GF(2), 7, [1])
    for method in (code.automorphism_group_gens, code.canonical_representative):
        with pytest.raises(NotImplementedError, match=r"ignores Ctrl-C.*LinearCode\(C.gen"):
            method()
    assert LinearCode(code.generator_matrix()).automorphism_group_gens()[1] == 168


def test_a_code_that_is_punctured_twice():
    bch = AbelianCode(GF(2), 15, [1, 3])
    code = bch.punctured([1, 8]).punctured([7])
    assert code.structured_representation() == bch.punctured([1, 8, 9])
    assert (code.punctured_positions(), code.original_code()) == ({7}, bch.punctured([1, 8]))


def test_several_decoders_and_encoders_can_be_added():
    code = AbelianCode(GF(2), 7, [1])
    for name in "AB":
        code.add_decoder(name, PermutationDecoder)
        code.add_encoder(name, SystematicEncoder)
        assert code.decode_to_code(code.encode([1] * 4, name), name).list() == [1] * 7
    assert "A" not in AbelianCode(GF(2), 7, [1]).decoders_available()
    with pytest.raises(ValueError, match="already registered"):
        code.add_decoder("A", PermutationDecoder)
