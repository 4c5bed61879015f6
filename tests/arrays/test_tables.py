"""The algorithm on tables, against linear algebra, Singular and published arrays."""

import pickle
from contextlib import suppress
from itertools import pairwise, permutations, product
from operator import mul
from types import SimpleNamespace

import numpy as np
import pytest
from examples import grid, nonzero_element
from sage.all import (
    GF,
    QQ,
    RR,
    ZZ,
    PolynomialRing,
    QuadraticField,
    TermOrder,
    binomial,
    dumps,
    fibonacci,
    latex,
    loads,
    matrix,
    prod,
)
from sage.repl.rich_output import get_display_manager

from sage_bms import berlekamp_massey_sakata, sufficient_indices


def graded_segment(variables, count):
    return sorted(grid([count] * variables if variables == 1 else [8] * variables), key=graded_key)[
        :count
    ]


def graded_key(index):
    return sum(index), index[::-1]


def plus(a, b):
    return tuple(x + y for x, y in zip(a, b, strict=True))


def assert_table_obeys(table, polynomials):
    for f, shift in product(polynomials, table):
        needed = {plus(m, shift): c for m, c in f.dict().items()}
        if needed.keys() <= table.keys():
            assert sum(c * table[index] for index, c in needed.items()) == 0


def leads_a_relation(table, lead, field):
    """Decide by linear algebra whether a relation of the segment has this leading exponent."""
    lower = [m for m in table if graded_key(m) < graded_key(lead)]
    shifts = [n for n in table if plus(n, lead) in table]
    rows = matrix(
        field,
        len(shifts),
        len(lower) + 1,
        [table[plus(m, n)] for n in shifts for m in [*lower, lead]],
    )
    return rows.rank() == rows[:, :-1].rank()


@pytest.mark.parametrize("variables", [1, 2, 3])
@pytest.mark.parametrize("field", [GF(2), GF(3), GF(4), QQ], ids=str)
def test_footprint_of_any_graded_segment_is_minimal(field, variables, rng):
    for _ in range(12):
        indices = graded_segment(variables, rng.randint(1, 24))
        table = {m: field.random_element() * (rng.random() < 0.7) for m in indices}
        relations = berlekamp_massey_sakata(table)
        assert_table_obeys(table, relations.polynomials())
        assert relations.footprint() == sorted(
            m for m in table if not leads_a_relation(table, m, field)
        )


@pytest.mark.parametrize("order", ["graded", "lex"])
@pytest.mark.parametrize("variables", [1, 2, 3])
@pytest.mark.parametrize("field", [GF(3), GF(8), GF(9), QQ], ids=str)
def test_arrays_of_points_give_the_basis_of_singular(field, variables, order, rng):
    values = [field(k) for k in range(-1, 3)] if field is QQ else list(field)[:4]
    for count in range(1, 5):
        points = {tuple(rng.choice(values) for _ in range(variables)) for _ in range(count)}
        weights = {point: nonzero_element(field) for point in sorted(points)}

        def entry(index, weights=weights):
            return sum(w * prod(map(pow, point, index)) for point, w in weights.items())

        indices = sufficient_indices(count) if variables == 2 else grid([2 * count] * variables)
        relations = berlekamp_massey_sakata({m: entry(m) for m in indices}, order)
        ring = relations.ideal().ring()
        ideals = [ring.ideal([x - c for x, c in zip(ring.gens(), p, strict=True)]) for p in points]
        assert set(relations.polynomials()) == set(prod(ideals).groebner_basis())
        assert len(relations.footprint()) == len(points)
        assert relations.is_determined()
        far = tuple(rng.randrange(100) for _ in range(variables))
        assert relations.term(far) == entry(far)


@pytest.mark.parametrize("order", ["graded", "lex"])
def test_small_tables_give_true_relations_or_a_refusal(order, rng):
    refusals = []
    for _ in range(300):
        table = {
            m: GF(3).random_element() for m in grid((rng.randint(1, 4), 5)) if rng.random() < 0.9
        }
        try:
            assert_table_obeys(table, berlekamp_massey_sakata(table, order).polynomials())
        except ValueError as error:
            refusals.append(str(error))
    assert 0 < len(refusals) < 300
    assert all(f"too small for the {order} order" in message for message in refusals)


def test_array_of_sakata():
    table = dict(zip(graded_segment(2, 16), map(int, "0110100101000001"), strict=True))
    relations = berlekamp_massey_sakata(table, field=GF(2))
    x, y = relations.ideal().ring().gens()
    assert relations.footprint() == [(0, 0), (0, 1), (1, 0), (2, 0)]
    assert {f.lm() for f in relations.polynomials()} == {x * y, y**2, x**3}
    assert_table_obeys(
        table, [*relations.polynomials(), x * y + x + 1, y**2 + x**2, x**3 + y + x + 1]
    )


def test_array_of_cox_little_and_oshea():
    a = GF(4).gen()
    relations = berlekamp_massey_sakata(
        dict(zip(graded_segment(2, 5), [0, a**2, a, a, a], strict=True))
    )
    x, y = relations.polynomials()[0].parent().gens()
    assert relations.footprint() == [(0, 0), (1, 0)]
    assert set(relations.polynomials()) == {y + a**2 * x + 1, x**2 + a**2 * x}


def test_binomial_coefficients():
    rows = [[binomial(i, j) for j in range(9 - i)] for i in range(9)]
    relations = berlekamp_massey_sakata(rows, field=QQ)
    x1, x2 = relations.polynomials()[0].parent().gens()
    assert x1 * x2 - x2 - 1 in relations.polynomials()


def test_relations_that_are_no_groebner_basis_say_so():
    table = dict(zip(graded_segment(2, 6), [1, 0, 0, 0, 0, 1], strict=True))
    table.update({(3, 0): 1})
    relations = berlekamp_massey_sakata(table, field=QQ)
    with pytest.raises(ValueError, match=r"not a Gröbner basis.*polynomials\(\)"):
        relations.ideal()
    polynomials = relations.polynomials()
    assert not polynomials[0].parent().ideal(polynomials).basis_is_groebner()
    with pytest.raises(ValueError, match="do not determine"):
        relations.term((9, 9))
    assert relations.term((3, 0)) == 1


def test_a_term_that_two_relations_predict_differently_is_refused():
    for following in (1, 2):
        assert berlekamp_massey_sakata([0, 1, 1, following], field=QQ).is_determined()
    with pytest.raises(ValueError, match="do not determine the entry at"):
        berlekamp_massey_sakata([0, 1, 1], field=QQ).term(3)
    with pytest.raises(ValueError, match="not a Gröbner basis"):
        berlekamp_massey_sakata([[1, 1, 0], [0, 1, 1]], field=GF(2)).ideal()


def test_degenerate_tables():
    nothing = berlekamp_massey_sakata(matrix(GF(5), 3, 3))
    assert (nothing.polynomials(), nothing.footprint(), nothing.term((9, 9))) == ([1], [], 0)
    (relation,) = berlekamp_massey_sakata([0, 0, 0, 0, 0, 1, 0, 0, 0, 1], field=GF(2)).polynomials()
    assert relation.degree() == 6


def test_entries_behind_holes_are_checked():
    table = {0: 0, 1: 1, 2: 1, 3: 2, 50: fibonacci(50)}
    assert berlekamp_massey_sakata(table, field=QQ).term(300) == fibonacci(300)
    for wrong in [{**table, 50: 7}, {0: 0, 10**12: 1}]:
        with pytest.raises(ValueError, match="too small"):
            berlekamp_massey_sakata(wrong, field=QQ)
    with pytest.raises(ValueError, match="do not determine the entry at"):
        berlekamp_massey_sakata([None, 1, 1], field=QQ).term(0)


def test_one_entry_can_give_the_field():
    root = QuadraticField(2).gen()
    assert berlekamp_massey_sakata([1, root, 2, 2 * root]).term(10) == 32
    assert berlekamp_massey_sakata([2, 1, QQ((1, 2))]).term(4) == QQ((1, 8))


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ([1, 2, 3], {}, "plain integers"),
        (matrix(ZZ, 2, 2), {}, "plain integers"),
        ([1, 2, 3], {"field": ZZ}, "exact field"),
        ([1.5, 2], {}, "exact field"),
        ([1, 2], {"field": RR}, "exact field"),
        ([0, 1, 2, 3], {"field": GF(4)}, "strictly between -2 and 2"),
        ([GF(2)(1), GF(3)(1)], {}, "no common field"),
        ([GF(9).gen()], {"field": GF(3**11)}, "must lie in the field"),
        (["1"], {}, "exact field"),
        ([[1, 2], 3], {"field": QQ}, "mixes"),
        ({(0, 0): 1, (1,): 1}, {"field": QQ}, "one entry for each variable"),
        ({-1: 1}, {"field": QQ}, "at least 0"),
        ({0: 1, (0,): 2}, {"field": QQ}, "twice"),
        ([None], {"field": QQ}, "no known entry"),
        (5, {"field": QQ}, "must be a dict"),
        ([1], {"field": QQ, "order": "degrevlex"}, "'graded' or 'lex'"),
    ],
)
def test_bad_tables_are_refused(table, options, message):
    with pytest.raises(ValueError, match=message):
        berlekamp_massey_sakata(table, **options)


def test_trace_prints_powers_of_the_generator():
    a = GF(16, "a").gen()
    trace = berlekamp_massey_sakata([[a**8, a**14], [a**10]], "lex").trace()
    assert "X2 + a^6" in repr(trace)
    assert "X_{2} + a^{6}" in latex(trace)
    assert latex(trace) in trace._repr_latex_()
    assert [step.index for step in trace] == [(0, 0), (0, 1), (1, 0)]


def test_trace_is_typeset_in_the_jupyter_kernel_of_sage():
    trace = berlekamp_massey_sakata([1, 2], field=QQ).trace()
    types = get_display_manager().types

    def shown(outputs, text=None):
        preferences = SimpleNamespace(text=text)
        manager = SimpleNamespace(
            types=types, supported_output=outputs.copy, preferences=preferences
        )
        return trace._rich_repr_(manager)

    assert "X_{1} - 2" in shown([types.OutputHtml]).html.get_str()
    assert shown([types.OutputHtml], "plain") is None
    assert shown([types.OutputPlainText]) is None


def test_a_failure_hidden_by_a_hole_is_noticed():
    # The hole at (0, 1) lets X2 pass, and its failure at (1, 1) then fits no footprint.
    with pytest.raises(ValueError, match=r"discrepancies at \(1, 1\) contradict"):
        berlekamp_massey_sakata({(0, 0): 1, (1, 0): 1, (1, 1): 1}, "lex", GF(2))


def test_a_table_that_only_another_order_determines():
    # The array of Berthomieu, Boyer and Faugère.
    table = [
        [1, 2, 4, 8, 16],
        [3, -1, 12, -4, 48],
        [-3, 8, -12, 32, -48],
        [9, -24, 36, -96, 144],
        [-32, 48, -128, 192, -512],
    ]
    relations = berlekamp_massey_sakata(table, field=QQ)
    x, y = relations.ideal().ring().gens()
    assert relations.polynomials() == [x**3 + x**2 + y - 4 * x + 4, x * y - x**2 - y, y**2 - 4]
    assert relations.is_determined()
    assert relations.term((7, 7)) == berlekamp_massey_sakata(table, "lex", QQ).term((7, 7))
    assert len(relations.trace()) == 25


@pytest.mark.parametrize("permutation", list(permutations(range(3))))
def test_tables_that_fit_one_order_of_the_variables(permutation):
    points = [(GF(101)(k), k * k + 1, k**3 + 2) for k in (2, 3, 5, 7)]
    table = {
        tuple(m[j] for j in permutation): sum(prod(map(pow, point, m)) for point in points)
        for m in grid((8, 2, 2))
    }
    relations = berlekamp_massey_sakata(table)
    assert len(relations.footprint()) == 4
    permuted = [[point[j] for j in permutation] for point in points]
    assert not any(f(point) for f in relations.polynomials() for point in permuted)


ORDERS = [
    (3, 1, 2),
    (2, 2, 1),
    *map(TermOrder, ["lex", "invlex", "deglex", "degrevlex", "degneglex"]),
    TermOrder("wdeglex", (1, 3, 2)),
    TermOrder("wdegrevlex", (2, 1, 1)),
    TermOrder(matrix(ZZ, [[1, 1, 0], [0, 0, 1], [0, -1, 0]])),
    TermOrder("degrevlex", 2) + TermOrder("lex", 1),
]


@pytest.mark.parametrize("order", ORDERS, ids=range(len(ORDERS)))
def test_weights_and_term_orders_give_the_basis_of_singular(order, rng):
    points = rng.sample(list(product(GF(5), repeat=3)), 5)
    table = {m: sum(prod(map(pow, point, m)) for point in points) for m in grid((10, 10, 10))}
    relations = berlekamp_massey_sakata(table, order)
    ring = relations.ideal().ring()
    ideals = [ring.ideal([x - c for x, c in zip(ring.gens(), p, strict=True)]) for p in points]
    assert set(relations.polynomials()) == set(prod(ideals).groebner_basis())
    if isinstance(order, tuple):
        weight = {m: sum(map(mul, m, order)) for m in grid((3, 3, 3))}
        ranked = sorted(weight, key=lambda m: ring({m: 1}))
        assert [weight[m] for m in ranked] == sorted(weight.values())
    else:
        assert ring is PolynomialRing(GF(5), 3, "X1,X2,X3", order=order)
    assert loads(dumps(relations)) == relations


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ((1, 0), "at least 1"),
        ((1, 2, 3), "one entry for each variable"),
        (TermOrder("neglex"), "above 1"),
        (TermOrder(matrix(ZZ, [[1, -1], [0, 1]])), "above 1"),
        (TermOrder("lex", 3), "for 3 variable"),
    ],
)
def test_bad_orders_are_refused(order, message):
    with pytest.raises(ValueError, match=message):
        berlekamp_massey_sakata([[1, 2], [3]], order, QQ)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_arrays_as_tables():
    relations = berlekamp_massey_sakata([[1, 2], [2, 4]], field=QQ)
    assert repr(relations.polynomials()) == "[X1 - 2, X2 - 2]"
    for table in (np.matrix([[1, 2], [2, 4]]), [np.array([1, 2]), (2, 4)]):
        assert berlekamp_massey_sakata(table, field=QQ) == relations
    endless = []
    endless.append(endless)
    with pytest.raises(ValueError, match="nested more than"):
        berlekamp_massey_sakata(endless, field=QQ)


def test_far_entries_that_grow_are_refused():
    with pytest.raises(ValueError, match="bytes to compute"):
        berlekamp_massey_sakata({0: 1, 1: 2, 2: 4, 10**12: 5}, field=QQ)
    with pytest.raises(ValueError, match="bytes to compute"):
        berlekamp_massey_sakata([1, 2, 4], field=QQ).term(10**12)
    assert berlekamp_massey_sakata([1, 2, 4], field=QQ).term(10**6) == 2**10**6
    assert berlekamp_massey_sakata({0: 0, 1: 1, 2: 2, 3: 3, 10**30: 10**30}, field=QQ).term(9) == 9


@pytest.mark.parametrize("order", ["graded", "lex"])
@pytest.mark.parametrize("field", [GF(101), GF(16), QQ], ids=str)
def test_no_entry_of_a_large_table_is_passed_over(field, order, rng):
    a, b = nonzero_element(field), nonzero_element(field)
    if field is QQ and order == "lex":  # integers have a path of their own
        a, b = QQ(2), QQ(-3)
    table = {(i, j): a**i * b**j for i, j in grid((30, 30)) if i + j < 4 or rng.random() < 0.9}
    assert berlekamp_massey_sakata(table, order).footprint() == [(0, 0)]
    for index in rng.sample(sorted(table)[40:], 4):
        changed = {**table, index: table[index] + 1}
        with suppress(ValueError):
            relations = berlekamp_massey_sakata(changed, order)
            assert len(relations.footprint()) > 1
            assert_table_obeys(changed, relations.polynomials())


def test_a_trace_has_the_discrepancies_that_one_computes_by_hand():
    field = GF(7)
    rows = np.random.default_rng(0).integers(0, 7, (4, 4)).tolist()
    trace = berlekamp_massey_sakata(
        [row[: 4 - i] for i, row in enumerate(rows)], field=field
    ).trace()
    for before, step in pairwise(trace):
        assert step.entry == rows[step.index[0]][step.index[1]]
        for f, discrepancy in zip(before.polynomials, step.discrepancies, strict=True):
            i, j = np.subtract(step.index, f.lm().degrees())
            by_hand = sum(
                c * rows[i + a][j + b] for (a, b), c in f.dict().items() if min(i, j) >= 0
            )
            assert discrepancy == (by_hand if min(i, j) >= 0 else None)
    detailed = pickle.loads(pickle.dumps(trace.with_discrepancies()))
    assert detailed == trace
    assert "discrepancies" in repr(detailed)
    assert "discrepancies" in detailed._latex_()
    assert "discrepancies" not in repr(trace)
