"""Product codes, against the Kronecker product of the generator matrices."""

import pytest
from examples import field_with_own_modulus
from sage.all import GF, LinearCode, codes, dumps, loads

from sage_bms import AbelianCode, ConstacyclicCode, FastLinearCode, MultivariateBCHCode, restore

W = GF(4).gen()
OWN = field_with_own_modulus(9)


def cyclic(q, n, zeros):
    return AbelianCode(GF(q), n, zeros)


def with_other_root():
    return AbelianCode(GF(2), 7, [0, 1], roots=[GF(8).gen() ** 3])


PAIRS = {
    "one field": (lambda: (cyclic(2, 7, [1]), cyclic(2, 7, [0, 3])), AbelianCode),
    "two fields": (lambda: (with_other_root(), cyclic(2, 5, [0])), AbelianCode),
    "other roots": (lambda: (with_other_root(), cyclic(2, 7, [1])), AbelianCode),
    "three axes": (lambda: (cyclic(2, (3, 3), [(0, 0), (1, 1)]), cyclic(2, 3, [0])), AbelianCode),
    "an axis of order 1": (lambda: (cyclic(3, (4, 1), [(1, 0)]), cyclic(3, 1, [])), AbelianCode),
    "own modulus": (
        lambda: (AbelianCode(OWN, 4, [1, 2]), AbelianCode(OWN, 5, [0, 1])),
        AbelianCode,
    ),
    "no kernel": (lambda: (cyclic(2, 23, [1]), cyclic(2, 5, [1])), AbelianCode),
    "Sage's cyclic code": (lambda: (cyclic(2, 3, [0]), codes.BCHCode(GF(2), 7, 3)), AbelianCode),
    "twisted second": (
        lambda: (cyclic(4, 3, [1]), ConstacyclicCode(GF(4), 5, W, [1])),
        ConstacyclicCode,
    ),
    "twisted first": (
        lambda: (ConstacyclicCode(GF(3), 4, -1, [1]), cyclic(3, 4, [0])),
        ConstacyclicCode,
    ),
    "extended": (lambda: (cyclic(2, 7, [1]).extended_code(), cyclic(2, 3, [0])), FastLinearCode),
    "a matrix": (lambda: (cyclic(3, 4, [0]), codes.HammingCode(GF(3), 2)), FastLinearCode),
    "a field past the limit": (lambda: (cyclic(2, 47, [1, 5]), cyclic(2, 53, [1])), FastLinearCode),
}


def kronecker_product(first, second):
    return first.generator_matrix().tensor_product(second.generator_matrix(), subdivide=False)


@pytest.mark.parametrize("name", PAIRS)
def test_a_product_has_the_words_and_the_distance_of_the_kronecker_product(name):
    build, kind = PAIRS[name]
    first, second = build()
    product, generator = first.product_code(second), kronecker_product(first, second)
    assert isinstance(product, kind)
    assert product.generator_matrix() == generator.echelon_form()
    message = product.encoder().message_space().random_element()
    assert product.encode(message) == message * generator.echelon_form()
    assert all(row in product for row in generator)
    assert product.ambient_space().gen(0) not in product
    distance = min(word.hamming_weight() for word in LinearCode(generator) if word)
    for code in (product, loads(dumps(first.product_code(second)))):
        assert code == product
        assert code.minimum_distance() == code.minimum_weight_word().hamming_weight() == distance


def test_a_product_of_bch_codes_is_the_multivariate_bch_code():
    line = cyclic(2, 63, [1, 3])
    product = line.product_code(line)
    assert product.defining_set() == MultivariateBCHCode(GF(2), (63, 63), (5, 5)).defining_set()
    assert product.best_decoder().decoding_radius() == 12


@pytest.mark.parametrize("derive", [lambda code: code, lambda code: code.shortened([0])])
def test_a_product_of_a_million_symbols_needs_no_matrix(derive):
    line = cyclic(2, 1023, [1, 3])
    product = derive(line).product_code(line)
    word = product.to_labels(product.random_element())
    assert word.any()
    assert word[-1023:] in line
    assert word[5::1023] in derive(line)
    assert word in product
    assert loads(dumps(product)).minimum_distance() == product.minimum_distance() == 25


def test_the_distance_of_a_product_comes_from_searches_on_the_factors():
    quadratic_residue = cyclic(2, 71, [1])  # its published distance is 11, and its BCH bound 7
    product = FastLinearCode(quadratic_residue.generator_matrix()).product_code(cyclic(2, 23, [1]))
    assert not product.has_distance(78)
    assert product.minimum_distance() == 77


def test_a_product_with_the_zero_code():
    product = cyclic(2, 3, [0, 1]).extended_code().product_code(cyclic(2, 7, [1]))
    assert product.dimension() == 0
    assert product.random_element() == 0


def test_a_saved_product_keeps_the_encoder_of_its_rows():
    first = FastLinearCode([[1, 1, 0], [1, 0, 1]])
    second = cyclic(2, 7, [1])
    for operands in [(first, second), (second, second)]:
        saved = restore(5, ".product_code", (*operands, ("@state", {"keeps_rows": True})))
        assert loads(dumps(saved)).generator_matrix() == kronecker_product(*operands)
