"""The adaptive walk, and Gröbner bases beside Singular."""

from functools import cache

from sage.all import GF, PolynomialRing, prod, set_random_seed
from sage.rings.ideal import Katsura
from timing import (
    at_most,
    best_of_three,
    describe_machine,
    expect,
    hyperbolic,
    patiently,
    report,
    timed,
)

from sage_bms import berlekamp_massey_sakata, recover_polynomial, syndrome_table

FIELD = GF(65537)
#: Variables, points, bound and order, with the most entries that may be read.
WALKS = [
    (6, 20, 20, "graded", 298),
    (6, 20, 22, "graded", 874),
    (6, 20, 20, "lex", 140),
    (7, 64, 64, "lex", 512),
]


def walk(variables, count, bound, order, most_entries):
    points = [(FIELD**variables).random_element() for _ in range(count)]
    entry = cache(lambda *index: sum(prod(map(pow, point, index)) for point in points))
    seconds, found = best_of_three(
        lambda: berlekamp_massey_sakata(entry, order, FIELD, bound=bound, variables=variables)
    )
    expect([point for point, _ in found.points()] == sorted(map(tuple, points)), "the points")
    name = f"{count} points in {variables} variables, bound {bound}, {order}"
    at_most(f"{name}: entries", entry.cache_info().currsize, "", most_entries)
    report("  time, without that of the function", seconds, "s")


def change_of_order():
    ring = PolynomialRing(FIELD, [f"X{i}" for i in range(1, 8)], order="degrevlex")
    graded = ring.ideal(Katsura(ring, 7).groebner_basis())
    size = graded.vector_space_dimension()
    # Evaluation at a random point is a linear form on the normal forms that loses no relation.
    point = [FIELD.random_element() for _ in range(7)]

    def by_bms():
        @cache
        def normal_form(*m):
            axis = next((i for i, power in enumerate(m) if power), None)
            if axis is None:
                return ring.one()
            lower = (*m[:axis], m[axis] - 1, *m[axis + 1 :])
            return graded.reduce(ring.gen(axis) * normal_form(*lower))

        def entry(*m):
            return normal_form(*m)(point)

        return berlekamp_massey_sakata(entry, "lex", FIELD, bound=size, variables=7).polynomials()

    def by_singular():
        return graded.transformed_basis("fglm")

    (ours, basis), (theirs, expected) = map(best_of_three, [by_bms, by_singular])
    expect(set(map(str, basis)) == set(map(str, expected)), "the lex basis")
    report(f"the lex basis of Katsura-7, of degree {size}", ours, "s")
    report("  by Singular's fglm", theirs, "s")


def basis_of_a_code():
    code = hyperbolic(2, 31, 8)
    seconds, basis = timed(code.groebner_basis)
    at_most("groebner_basis of the [961, 771] code", seconds, "s", 1)
    generators = [*code.ambient_ring().defining_ideal().gens(), code.idempotent().lift()]
    seconds, expected = patiently(basis.universe().ideal(generators).groebner_basis, 60)
    expect(expected is None or list(expected) == list(basis), "the basis of the code")
    report("  by Singular, from the idempotent" + " (stopped)" * (expected is None), seconds, "s")


def sparse_polynomial():
    root, x = GF(2**21).gen(), GF(2)["x"].gen()
    table = syndrome_table(x**5 + x**70000, root, range(4))
    seconds, found = best_of_three(lambda: recover_polynomial(table, root, 2))
    expect(found.degree() == 70000, "the sparse polynomial")
    report("recover_polynomial, X^5 + X^70000 over GF(2^21)", seconds * 1e3, "ms")


if __name__ == "__main__":
    describe_machine()
    set_random_seed(0)
    for row in WALKS:
        walk(*row)
    change_of_order()
    basis_of_a_code()
    sparse_polynomial()
