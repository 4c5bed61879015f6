"""Functions with a bound, and Prony's method, against the points that were chosen."""

from itertools import product

import pytest
from examples import nonzero_element
from sage.all import GF, QQ, dumps, loads, prod

from sage_bms import berlekamp_massey_sakata


class Exponentials:
    """The array of some weighted points, which records the indices that it is asked for."""

    def __init__(self, field, points):
        self.field, self.asked = field, []
        self.pairs = sorted((point, nonzero_element(field)) for point in points)

    def __call__(self, *index):
        self.asked.append(index)
        return sum(weight * prod(map(pow, point, index)) for point, weight in self.pairs)


@pytest.mark.parametrize("q", [2, 3, 4, 5])
@pytest.mark.parametrize("variables", [1, 2, 3, 4])
def test_small_sets_of_points_over_tiny_fields(q, variables, rng):
    space = list(product(GF(q), repeat=variables))
    for order, slack in product(["lex", "graded", (3, 1, 2, 2)[:variables]], [0, 0, 1, 3] * 2):
        array = Exponentials(GF(q), rng.sample(space, rng.randint(0, min(len(space), 7))))
        relations = berlekamp_massey_sakata(
            array, order, GF(q), bound=len(array.pairs) + slack, variables=variables
        )
        assert len(set(array.asked)) == len(array.asked)
        assert relations.points() == array.pairs
        assert not any(f(*point) for f in relations.polynomials() for point, _ in array.pairs)
        saved = loads(dumps(relations))
        assert saved.is_determined()
        assert saved.polynomials() == relations.polynomials()


@pytest.mark.parametrize(
    ("variables", "count", "bound", "order", "entries"),
    [
        (6, 20, 20, "graded", 298),
        (6, 20, 22, "graded", 874),
        (6, 20, 20, "lex", 140),
        (1, 3, 50, "lex", 53),
    ],
)
def test_few_entries_are_read(variables, count, bound, order, entries):
    field = GF(65537)
    array = Exponentials(field, [tuple((field**variables).random_element()) for _ in range(count)])
    relations = berlekamp_massey_sakata(array, order, bound=bound, variables=variables)
    assert relations.points() == array.pairs
    assert len(array.asked) <= entries


@pytest.mark.parametrize("variables", [1, 2])
def test_the_field_may_show_only_in_a_later_value(variables):
    a = GF(4).gen()

    def entry(i, *others):
        return 1 if not i else a**i if i % 3 else GF(2).one()

    relations = berlekamp_massey_sakata(entry, bound=3, variables=variables)
    assert relations.points() == [((a, 1)[:variables], 1)]
    with pytest.raises(ValueError, match="only plain integers"):
        berlekamp_massey_sakata(lambda *i: 2 ** sum(i), bound=3, variables=variables)


def test_points_of_a_table_and_of_a_period():
    assert berlekamp_massey_sakata([2, 5, 13, 35], field=QQ).points() == [((2,), 1), ((3,), 1)]
    periodic = berlekamp_massey_sakata([[1, 2, 4], [6, 5, 3]], field=GF(7), periods=(2, 3))
    assert periodic.points() == [((6, 2), 1)]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([0, 1, 1, 2, 3, 5], "2 point.* 0 distinct"),
        ([0, 1, 2, 3, 4, 5], "2 point.* 1 distinct"),
        ([2, 5, 13], "not determined"),
    ],
)
def test_points_that_do_not_exist(table, message):
    with pytest.raises(ValueError, match=message):
        berlekamp_massey_sakata(table, field=QQ).points()


def test_a_huge_bound_is_refused_before_any_entry_is_read():
    with pytest.raises(ValueError, match=r"limit of 10\^6"):
        berlekamp_massey_sakata(pytest.fail, field=QQ, bound=10**7, variables=2)
