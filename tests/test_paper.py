"""The examples and results of the paper, with its misprints corrected."""

from itertools import combinations, product

import numpy as np
import pytest
from examples import assert_corrects, named_code
from sage.all import GF, PolynomialRing

from sage_bms import (
    MultivariateBCHCode,
    berlekamp_massey_sakata,
    recover_polynomial,
    satisfies_g_condition,
    satisfies_l_condition,
    sufficient_indices,
    syndrome_table,
)

pytestmark = pytest.mark.quick

_ = None
# field size, logs of the roots, exponents of e, offset, t, logs of the table, basis
EXAMPLES = [
    (
        4096, (819, 585), [(2, 0), (1, 1)], (0, 1), 2,
        [[1755, 3510, 585, 2925], [1513, 3733], [701], [3914]],
        ["X1 + a^2886*X2 + a^3349", "X2^2 + a^1755*X2 + a^585"],
    ),
    (
        16, (1, 1), [(8, 0), (4, 0), (2, 0), (1, 0)], (3, 0), 4,
        [[0] * 8, [_] * 4, [_] * 3, [0] * 2, [0], [_], [0], [_]],
        ["X1^4 + X1 + 1", "X2 + 1"],
    ),
    (
        16, (3, 3), [(1, 2), (2, 2)], (1, 1), 2,
        [[8, 14, 5, 11], [10, 1], [7], [14]],
        ["X1^2 + a^2*X1 + a^9", "X2 + a^6"],
    ),
    (
        16, (3, 3), [(1, 2), (2, 2)], (0, 1), 2,
        [[_] * 4, [8, 14], [10], [7]],
        ["X1^2 + a^2*X1 + a^9", "X2 + a^6"],
    ),
    (
        16, (3, 1), [(0, 2), (1, 3)], (2, 1), 2,
        [[11, 6, 13, 13], [7, 1], [8], [6]],
        ["X1 + a^8*X2 + a^5", "X2^2 + a^6*X2 + a^5"],
    ),
]  # fmt: skip


@pytest.mark.parametrize(("size", "logs", "support", "offset", "t", "rows", "basis"), EXAMPLES)
def test_example(size, logs, support, offset, t, rows, basis):
    a = GF(size, "a").gen()
    roots = [a**k for k in logs]
    e = PolynomialRing(GF(2), "X1,X2")(dict.fromkeys(support, 1))
    table = syndrome_table(e, roots, sufficient_indices(t), offset)
    printed = {
        (i, j): 0 if k is None else a**k for i, row in enumerate(rows) for j, k in enumerate(row)
    }
    assert table == printed

    relations = berlekamp_massey_sakata(table, "lex")
    ring = relations.ideal().ring()
    assert relations.polynomials() == [ring(f) for f in basis]
    graded = berlekamp_massey_sakata(table, "graded").polynomials()
    assert ring.ideal([ring(f.dict()) for f in graded]) == relations.ideal()
    assert relations.term((40, 77)) == e(roots[0] ** (40 + offset[0]), roots[1] ** (77 + offset[1]))

    moved = {(i + offset[0], j + offset[1]): value for (i, j), value in table.items()}
    assert recover_polynomial(moved, roots, t, GF(2)).dict() == e.dict()


@pytest.mark.parametrize("order", ["lex", "graded"])
def test_every_error_of_weight_up_to_two_on_the_75_51_code(order, backend):
    code = named_code("paper")
    decoder = code.decoder("BMS", offset=(2, 1), order=order, backend=backend)
    sent = np.array([int(x) for x in code.random_element()])
    supports = [list(s) for weight in range(3) for s in combinations(range(75), weight)]
    words = np.tile(sent, (len(supports), 1))
    for word, support in zip(words, supports, strict=True):
        word[support] ^= 1
    result = decoder.decode_many(words)
    assert len(words) == 2851
    assert (result.codewords == sent).all()
    assert result.error_counts.tolist() == list(map(len, supports))


def test_decoder_repeats_the_run_of_the_paper():
    code = named_code("paper")
    x1, x2 = code.ambient_ring().gens()
    trace = code.decoder("BMS", offset=(2, 1), order="lex").trace(x2**2 + x1 * x2**3)
    ring = trace[0].polynomials[0].parent()
    (x1, x2), a = ring.gens(), ring.base_ring().gen()
    settled = x2**2 + a**6 * x2 + a**5
    assert [step.index for step in trace] == sufficient_indices(2)
    assert [step.polynomials for step in trace] == [
        (x1, x2),
        (x1, x2 + a**10),
        (x1, x2**2 + a**10 * x2 + a),
        (x1, settled),
        (x1 + a**2 * x2 + 1, settled),
        *[(x1 + a**8 * x2 + a**5, settled)] * 3,
    ]
    assert [step.auxiliary for step in trace] == [(1,)] * 2 + [(x2 + a**10,)] * 6
    assert all(step.vote is None for step in trace)


def test_the_75_51_code_has_distance_five_not_six():
    code = named_code("paper")
    x2 = code.ambient_ring().gen(1)
    assert 1 + x2**4 + x2**6 + x2**7 + x2**8 in code
    assert code.apparent_distance() == 5


@pytest.mark.parametrize("distances", list(product(range(1, 7), repeat=2)), ids=str)
def test_radii_of_the_last_lemma(distances, rng):
    code = MultivariateBCHCode(GF(16), (15, 15), distances, offsets=(3, 14))
    promised = (max(distances) - 1) // 2 if 1 in distances else sum(distances) - 3
    zeros = set(code.defining_set())
    assert all(
        ((i + 3) % 15, (j + 14) % 15) in zeros for i, j in sufficient_indices(min(promised, 7))
    )
    decoder = code.decoder("BMS", offset=(3, 14))
    assert decoder.decoding_radius() >= promised
    assert code.bch_bound() == distances[0] * distances[1]
    assert_corrects(rng, decoder, promised)


def test_conditions():
    assert not satisfies_l_condition([[0, 0, 1, 1], [1, 1]], 2)
    assert satisfies_l_condition([[None, 1]], 2)
    assert satisfies_g_condition({(1, 0): GF(3)(0), (0, 1): 2})
    assert not satisfies_g_condition([[1, 0], [0]])
    with pytest.raises(ValueError, match=r"\(0, 1\), which is unknown"):
        satisfies_g_condition([[1], [0]])
    with pytest.raises(ValueError, match="two variables"):
        satisfies_l_condition([1, 2], 1)
