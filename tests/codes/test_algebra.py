"""Sage's groups, group algebras and ideals as input and as output."""

import pytest
from examples import field_with_own_modulus, grid, make_error, random_code
from sage.all import (
    GF,
    AbelianGroup,
    AdditiveAbelianGroup,
    GroupAlgebra,
    SymmetricGroup,
    TermOrder,
    dumps,
    loads,
    prod,
)

from sage_bms import (
    AbelianCode,
    BicycleCode,
    ConstacyclicCode,
    HyperbolicCode,
    q_orbit,
    zero_dimensional_ideal,
)


def element(group, index):
    if group.is_multiplicative():
        return prod(map(pow, group.gens(), index))
    return sum(c * g for c, g in zip(index, group.gens(), strict=True))


@pytest.mark.parametrize("kind", [AbelianGroup, AdditiveAbelianGroup])
@pytest.mark.parametrize(("q", "orders"), [(2, (3, 5)), (5, (6, 4)), (4, (15,))])
def test_a_group_gives_the_orders_and_its_algebra_gives_words(kind, q, orders):
    group, field = kind(list(orders)), GF(q)
    plain = HyperbolicCode(field, orders, 3)
    zeros = [element(group, z) for z in plain.defining_set()]
    code = AbelianCode(field, group, zeros)
    assert (code.orders(), code.defining_set()) == (orders, plain.defining_set())
    assert HyperbolicCode(field, group, 3) == code
    assert q_orbit(q, group, zeros[-1]) == q_orbit(q, orders, plain.defining_set()[-1])
    algebra, sent = group.algebra(field), code.random_element()
    terms = code.to_polynomial(sent).lift().dict().items()
    word = algebra.sum(c * algebra.monomial(element(group, list(m))) for m, c in terms)
    assert code.to_vector(word) == sent
    assert word * algebra.an_element() in code
    error = algebra.monomial(group.gens()[-1])
    assert word + error not in code
    assert code.decode_to_code(word + error) == sent
    assert AbelianCode.from_generators(field, group, [word]).is_subcode(code)


def test_a_bicycle_code_from_a_group_algebra():
    group = AbelianGroup([6, 6])
    x, y = map(GroupAlgebra(group, GF(2)), group.gens())
    code = BicycleCode(GF(2), group, x**3 + y + y**2, y**3 + x + x**2)
    assert (code.length(), code.dimension()) == (72, 12)


def test_another_group_is_refused():
    code, swapped = AbelianCode(GF(2), (3, 5), [(1, 1)]), AbelianGroup([5, 3])
    with pytest.raises(ValueError, match=r"not the ring of orders \(3, 5\)"):
        code.to_vector(GroupAlgebra(swapped, GF(2)).one())
    with pytest.raises(ValueError, match=r"must have the orders \(3, 5\)"):
        AbelianCode(GF(2), (3, 5), [swapped.gen(0)])
    with pytest.raises(ValueError, match="must lie in the field"):
        code.to_vector(GroupAlgebra(AbelianGroup([3, 5]), GF(7)).one())
    with pytest.raises(ValueError, match="and constants"):
        ConstacyclicCode(GF(3), 4, -1, [1]).to_vector(GroupAlgebra(AbelianGroup([4]), GF(3)).one())
    for group in (SymmetricGroup(3), swapped.subgroup([swapped.gen(0)])):
        with pytest.raises(ValueError, match="orders must be the orders of cyclic groups"):
            AbelianCode(GF(7), group, [])
    with pytest.raises(ValueError, match="must be finite"):
        AbelianCode(GF(2), AbelianGroup([3, 0]), [])


def ideals():
    x, y = GF(2)["x,y"].gens()
    for relations in ([x**3 - 1, y**5 - 1], [y**5 - 1, x**3 + y**5, 0 * x]):
        yield AbelianCode, x.parent().quotient(relations).ideal([(1 + x) * (1 + y)]), 8
    t = GF(2)["t"].gen()
    yield AbelianCode, t.parent().quotient(t**7 - 1).ideal(t**3 + t + 1), 4
    u, v = GF(5)["u,v"].gens()
    ring = u.parent().quotient([2 * u**3 - 2, v**2 - 2])
    yield from [(ConstacyclicCode, ring.ideal([f]), k) for f, k in [(u - 1, 4), (0, 0), (v, 6)]]
    algebra = GroupAlgebra(AbelianGroup([3, 3]), GF(2))
    yield AbelianCode, algebra.ideal([1 + algebra(algebra.group().gen(0))]), 6


@pytest.mark.parametrize(("kind", "ideal", "dimension"), list(ideals()), ids=range(7))
def test_the_code_of_an_ideal(kind, ideal, dimension):
    code = kind.from_ideal(ideal)
    assert isinstance(code, kind)
    assert code.dimension() == dimension
    assert all(g * ideal.ring().an_element() in code for g in ideal.gens())
    assert kind.from_ideal(code.ideal(), code.roots()).defining_set() == code.defining_set()


def test_generators_may_be_one_polynomial_or_an_ideal():
    x, y = GF(2)["x,y"].gens()
    code = AbelianCode.from_generators(GF(2), (3, 5), [1 + x])
    for generators in (1 + x, x.parent().ideal([1 + x, y + x * y]), code.ideal()):
        assert AbelianCode.from_generators(GF(2), (3, 5), generators) == code


def test_an_ideal_of_another_ring_is_refused():
    x, y = GF(3)["x,y"].gens()
    ring = x.parent()
    for relations in ([x**2 - 1], [x**2 - x, y**2 - 1], [x**2 - 1, y**2 - 1, x - y], [x**2, y - 1]):
        with pytest.raises(ValueError, match=r"one relation x\^r - 1 for each variable"):
            AbelianCode.from_ideal(ring.quotient(relations).ideal([x]))
    with pytest.raises(ValueError, match=r"one relation x\^r - 1"):
        AbelianCode.from_ideal(ring.ideal([x**2 - 1, y**2 - 1]))
    with pytest.raises(ValueError, match="QuasiAbelianCode"):
        AbelianCode.from_ideal(ring.quotient([x**3 - 1, y**2 - 1]).ideal([x - 1]))
    with pytest.raises(ValueError, match="ConstacyclicCode.from_ideal"):
        AbelianCode.from_ideal(ring.quotient([x**2 + 1, y**2 - 1]).ideal([y - 1]))


def some_codes(rng):
    yield from (
        AbelianCode(GF(2), (3, 3), zeros)
        for zeros in ([], [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2)])
    )
    for field, orders in [
        (GF(2), (5, 7)),
        (GF(4), (3, 5)),
        (GF(3), (2, 4, 2)),
        (field_with_own_modulus(9), (5, 2)),
        (GF(2), (21,)),
    ]:
        yield random_code(rng, field, orders, 0.4)
    yield ConstacyclicCode(GF(3), (4, 2), (-1, 1), [(1, 0), (5, 1)])
    yield AbelianCode(GF(2), (25, 3), [(1, 1), (5, 0)])
    yield AbelianCode(GF(2), 47, [1])


def preimage(code, ring):
    generators = [*code.ambient_ring().defining_ideal().gens(), code.idempotent().lift()]
    return ring.ideal(list(map(ring, generators)))


@pytest.mark.parametrize("order", ["lex", "graded", "weights", TermOrder("degrevlex")], ids=str)
def test_the_basis_is_that_of_singular_and_the_footprint_gives_check_positions(order, rng):
    for code in some_codes(rng):
        given = (2, 5, 3)[: len(code.orders())] if order == "weights" else order
        basis, footprint = code.groebner_basis(given), code.footprint(given)
        assert basis.universe().base_ring() is code.base_field()
        assert list(basis) == list(preimage(code, basis.universe()).groebner_basis())
        indices = enumerate(grid(code.orders()))
        assert code.is_information_set([p for p, index in indices if index not in footprint])


def test_the_ideal_of_a_code_answers_as_its_preimage(rng):
    for code in some_codes(rng):
        ring, field = code.ambient_ring(), code.splitting_field()
        expected = preimage(code, ring.cover_ring())
        points = {tuple(map(pow, code.roots(), z)) for z in code.defining_set()}
        assert {
            tuple(map(p.__getitem__, ring.gens())) for p in code.ideal().variety(field)
        } == points
        for ideal in (code.ideal(), loads(dumps(code.ideal()))):
            assert ideal.dimension() == expected.dimension()
            assert ideal.vector_space_dimension() == code.length() - code.dimension()
            assert set(ideal.normal_basis()) == set(expected.normal_basis())
            assert len(ideal.variety()) == len(expected.variety())
            assert ideal.ring().ideal(list(ideal.groebner_basis())) == ideal
            assert code.to_polynomial(code.random_element()) in ideal
            assert (ring.one() in ideal) == (not points)


@pytest.mark.parametrize("order", ["lex", "graded"])
def test_the_variety_of_a_locator_ideal_is_the_set_of_errors(order, rng):
    code = HyperbolicCode(GF(2), (15, 5), 7)
    for weight in range(4):
        error = make_error(rng, code, weight)
        ideal = code.decoder(order=order).locator_ideal(error)
        points = {tuple(map(pow, code.roots(), grid((15, 5))[p])) for p in error.support()}
        assert {(p["X1"], p["X2"]) for p in ideal.variety()} == points
        assert ideal.vector_space_dimension() == len(ideal.normal_basis()) == weight


def test_only_an_ideal_of_an_ambient_ring_is_made_zero_dimensional():
    x, y = GF(2)["x,y"].gens()
    for wrong in (x, x.parent().ideal([x, y]), x.parent().quotient([x**3 - 1]).ideal([x])):
        with pytest.raises(ValueError, match="ambient_ring"):
            zero_dimensional_ideal(wrong)
