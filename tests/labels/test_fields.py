"""Fields, roots and embeddings, and one property test that draws them all together."""

import pytest
from examples import (
    assert_corrects,
    damage,
    field_with_own_modulus,
    grid,
    label,
    make_error,
    outcome,
)
from sage.all import GF, Hom, Mod, dumps, lcm, loads, prod

from sage_bms import AbelianCode

pytestmark = pytest.mark.quick

FIELDS = [
    GF(2),
    GF(3),
    GF(7),
    GF(4),
    GF(4, "w"),
    GF(8),
    GF(9, "w"),
    *map(field_with_own_modulus, (8, 9, 16)),
]


def draw_code(rng):
    field = rng.choice(FIELDS)
    q = field.order()
    while True:
        orders = [
            rng.choice([r for r in range(1, 14) if r % field.characteristic()])
            for _ in range(rng.randint(1, 3))
        ]
        size = q ** Mod(q, lcm(orders)).multiplicative_order()
        if 4 < prod(orders) < 70 and size < 5000:
            break
    extension = (
        field_with_own_modulus(size)
        if size > 7 and not size.is_prime() and rng.random() < 0.5
        else GF(size)
    )
    units = [x for x in sorted(extension, key=label) if x]
    roots = [
        rng.choice([x for x in units if x**r == 1 and x.multiplicative_order() == r])
        for r in orders
    ]
    embedding = rng.choice(sorted(Hom(field, extension), key=lambda f: label(f(field.gen()))))
    zeros = rng.sample(
        grid(orders), rng.randint(1, prod(orders) * 2 // 3 if q > 4 else prod(orders) // 4 + 1)
    )
    return AbelianCode(field, orders, zeros, roots, embedding), zeros


def draw_window(rng, code):
    indices = grid(code.orders())
    while True:
        options = {
            "steps": rng.choices(indices, k=rng.randint(1, 3)),
            "order": rng.choice(["lex", "graded"]),
        }
        try:
            return vars(code.decoder(**rng.choice([options, {}])).window())
        except ValueError as refusal:
            if "must generate" not in str(refusal):
                raise


@pytest.mark.parametrize("draw", range(40))
def test_any_field_roots_embedding_orders_and_window(draw, rng):
    code, zeros = draw_code(rng)
    sent, lift = code.random_element(), code.embedding()
    for zero in zeros:
        point = list(map(pow, code.roots(), zero))
        assert not sum(
            lift(c) * prod(map(pow, point, m))
            for c, m in zip(sent, grid(code.orders()), strict=True)
        )
    assert loads(dumps(code)).generator_matrix() == code.generator_matrix()
    assert code.syndrome(sent).is_zero()
    assert code.idempotent() in code
    window = draw_window(rng, code)
    compiled, plain = (code.decoder(**window, backend=backend) for backend in ("kernel", "sage"))
    radius, distance = compiled.decoding_radius(), compiled.designed_distance()
    assert_corrects(rng, compiled, radius)
    for weight in (radius, radius + 1):
        word = sent + make_error(rng, code, weight)
        assert outcome(plain, word) == outcome(compiled, word)
    erasures = rng.randrange(distance)
    pair = damage(rng, code, sent, (distance - 1 - erasures) // 2, erasures)
    assert code.decoder("BMSErrorErasure", **window).decode_to_code(pair) == sent


def test_a_root_in_the_base_field_is_lifted_by_the_chosen_embedding():
    field, g = GF(4, "w"), GF(16).gen()
    code = AbelianCode(field, (3, 5), [(1, 0)], (field.gen(), g**3), field.hom([g**10]))
    assert code.roots()[0] == g**10
    assert code.ambient_ring().gen() - field.gen() in code


@pytest.mark.parametrize(("q", "order"), [(4, 3), (9, 8), (16, 15)])
def test_an_embedding_may_be_an_automorphism(q, order, either_build, rng):
    field = GF(q, "w")
    root, frobenius = field.gen(), field.hom([field.gen() ** field.characteristic()])
    code = AbelianCode(field, order, [1, 2], root, frobenius)
    idempotent = code.to_vector(code.idempotent())
    for word in [*code.gens(), code.random_element(), idempotent]:
        conjugate = field["x"](list(map(frobenius, word)))
        assert conjugate(root) == conjugate(root**2) == 0
        assert word in code
        assert code.syndrome(word).is_zero()
    assert_corrects(rng, code.decoder(), 1)


@pytest.mark.parametrize("impl", ["givaro", "modn"])
def test_prime_fields_of_every_kind(impl, backend, rng):
    field = GF(7, impl=impl)
    for order in (8, 6):
        code = AbelianCode(field, order, [1, 2])
        assert code.random_element().base_ring() is field
        assert_corrects(rng, code.decoder(backend=backend), 1)
        assert loads(dumps(code)) == code


@pytest.mark.parametrize(("q", "order"), [(8, 9), (9, 5), (16, 7)])
def test_the_generator_goes_to_the_least_root_of_its_modulus(q, order):
    field = field_with_own_modulus(q)
    code = AbelianCode(field, order, [1])
    roots = field.modulus().roots(code.splitting_field(), multiplicities=False)
    assert code.embedding()(field.gen()) == min(roots, key=label)


def test_a_large_base_field(rng):
    assert_corrects(rng, AbelianCode(GF(2**128, "a"), 7, [1, 2]).decoder(), 1)
