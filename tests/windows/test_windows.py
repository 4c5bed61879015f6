"""Windows and their search, against a plain walk over every index of every window."""

from itertools import product
from math import gcd, lcm, prod

import numpy as np
import pytest
from examples import PATTERNS, assert_corrects, grid, make_error, named_code, outcome, random_code
from sage.all import GF

from sage_bms import AbelianCode, HyperbolicCode, Window, q_orbits
from sage_bms.windows import _search
from sage_bms.windows._prefixes import whole_box
from sage_bms.windows._race import Race
from sage_bms.windows._scores import DesignedDistance, FewTrials
from sage_bms.windows._search import try_all_roots


class Walker:
    """Finds designed distances from the definition."""

    def __init__(self, code):
        self.orders = [int(r) for r in code.orders()]
        zeros = set(code.defining_set())
        orbits = q_orbits(code.base_field().order(), self.orders)
        self.orbit = {z: orbit[0] for orbit in orbits for z in orbit if z not in zeros}

    def distance(self, offset, steps, order):
        """Return None if the steps do not generate."""
        sides = [
            lcm(*(r // gcd(c, r) for c, r in zip(step, self.orders, strict=True))) for step in steps
        ]
        indices = grid(sides)
        if order == "graded":
            indices.sort(key=lambda index: (sum(index), index[::-1]))
        reached, first = set(), {}
        for index in indices:
            z = tuple(
                (offset[i] + sum(k * step[i] for k, step in zip(index, steps, strict=True))) % r
                for i, r in enumerate(self.orders)
            )
            reached.add(z)
            if z in self.orbit:
                first.setdefault(self.orbit[z], prod(k + 1 for k in index))
        return (
            min(first.values(), default=len(reached) + 1)
            if len(reached) == prod(self.orders)
            else None
        )


@pytest.mark.parametrize(
    ("q", "orders"),
    [
        (2, (7, 7)),
        (2, (3, 9)),
        (2, (31,)),
        (2, (3, 3, 3)),
        (3, (8, 2)),
        (4, (5, 3)),
        (7, (6, 3)),
        (9, (10,)),
    ],
)
@pytest.mark.quick
def test_any_window_decodes_to_its_designed_distance(q, orders, rng):
    indices, tested = grid(orders), 0
    while tested < 12:
        code = random_code(rng, GF(q), orders, rng.uniform(0.2, 0.9) if q > 4 else None)
        walker = Walker(code)
        steps = tuple(rng.choices(indices, k=rng.randint(1, 3)))
        order = rng.choice(["graded", "lex"])
        if walker.distance(indices[0], steps, order) is None:
            with pytest.raises(ValueError, match="must generate the group"):
                code.decoder(steps=steps)
            continue
        decoder = code.decoder(steps=steps, order=order, backend="kernel")
        window = decoder.window()
        assert (window.steps, window.order) == (steps, order)
        assert decoder.designed_distance() == walker.distance(window.offset, steps, order)
        assert decoder.designed_distance() >= walker.distance(rng.choice(indices), steps, order)
        radius, twin = decoder.decoding_radius(), code.decoder(**vars(window), backend="sage")
        assert_corrects(rng, decoder, radius, rounds=4)
        assert_corrects(rng, twin, radius)
        for pattern in PATTERNS:
            word = make_error(rng, code, min(radius + rng.randint(1, 2), len(indices)), pattern)
            assert outcome(decoder, word) == outcome(twin, word)
        tested += radius > 0


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (3, 3)), (2, (15,)), (3, (2, 4)), (5, (4, 4)), (11, (10,))]
)
@pytest.mark.quick
def test_search_is_exhaustive_on_short_codes(q, orders, rng):
    indices = grid(orders)
    for _ in range(4):
        code = random_code(rng, GF(q), orders, rng.uniform(0.4, 0.9) if q > 4 else 0.25)
        walker, offsets = Walker(code), [orbit[0] for orbit in code.defining_orbits()]
        windows = product(offsets, product(indices, repeat=2), ["graded", "lex"])
        assert code.decoder().designed_distance() == max(walker.distance(*w) or 0 for w in windows)


@pytest.mark.parametrize(
    ("q", "orders", "distance"),
    [
        (2, (31, 31), 17),
        (16, (15, 15), 150),
        (64, (63, 7), 12),
        (2, (7, 9, 5), 9),
        (2, (1023,), 21),
    ],
)
@pytest.mark.quick
def test_search_finds_the_axes_under_other_roots(q, orders, distance, rng):
    code = HyperbolicCode(GF(q), orders, distance, offset=rng.choice(grid(orders)))
    units = [rng.choice([u for u in range(2, r) if gcd(u, r) == 1]) for r in orders]
    zeros = [[c * u for c, u in zip(zero, units, strict=True)] for zero in code.defining_set()]
    decoder = AbelianCode(GF(q), orders, zeros).decoder()
    assert decoder.designed_distance() >= distance
    assert_corrects(rng, decoder, decoder.decoding_radius())


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (5, 15)), (3, (4, 5, 4)), (4, (7, 11)), (13, (12, 6))]
)
def test_search_misses_no_axes_on_codes_with_few_nonzeros(q, orders, rng):
    units = [[u for u in range(1, r) if gcd(u, r) == 1] for r in orders]
    axes = [np.diag(multiplier).tolist() for multiplier in product(*units)]
    for count in (2, 3, 4):
        code = AbelianCode.from_nonzeros(GF(q), orders, rng.sample(grid(orders), count))
        walker, offsets = Walker(code), [orbit[0] for orbit in code.defining_orbits()]
        for order in ("graded", "lex"):
            best = max(walker.distance(*w, order) for w in product(offsets, axes))
            assert axes_only(code, order) == best


def axes_only(code, order):
    """Return what the search finds before it tries other steps, which might hide a miss."""
    group = code._setting.group
    race = Race(
        DesignedDistance(code._zeros), Window((0,) * group.variables, group.axes(), order), 1
    )
    try_all_roots(race, code._zeros, group.axes(), [order])
    assert Walker(code).distance(*vars(race.window).values()) == race.best
    return race.best


def test_search_reaches_the_bch_bound_of_a_cyclic_group(rng):
    zeros = [(3 * k + 1, 5 * k, 2 * k) for k in range(12)]
    assert AbelianCode(GF(2), (7, 9, 5), zeros).decoder().designed_distance() >= 13
    for _ in range(3):
        code = random_code(rng, GF(2), (255,), 0.15)
        assert code.decoder().designed_distance() >= code.bch_bound()


def test_options_fix_their_part():
    code = named_code("paper")
    assert code.decoder(offset=(7, 16)).window() == Window((2, 1), ((1, 0), (0, 1)), "graded")
    assert code.decoder(order="lex").window().order == "lex"
    assert code.decoder(offset=(0, 0)).decoding_radius() == 0
    assert code.decoder(offset=[2, 1]) is code.decoder(offset=(2, 1))
    assert code.decoder(offset=(2, 1)) == code.decoder(offset=(2, 1), order="graded")
    assert code.decoder(offset=(2, 1)) != code.decoder(offset=(2, 1), order="lex")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"offset": (1,)}, "one entry for each variable"),
        ({"offset": (1.0, 1)}, "must be an integer"),
        ({"steps": [(1, 0), (0, 3)]}, "reach only 25 of its 75"),
        ({"steps": []}, "at least one"),
        ({"steps": 5}, "steps must be a list"),
        ({"order": "revlex"}, "'graded' or 'lex'"),
        ({"backend": "c"}, "'kernel', 'sage' or None"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        named_code("paper").decoder("BMS", **options)


def test_search_tries_other_steps_on_long_codes():
    hyperbola = [(i, j) for i, j in grid((8, 8)) if (i + 1) * (j + 1) < 9]
    code = AbelianCode(GF(16), (15, 15), [(i + j + 1, j + 1) for i, j in hyperbola])
    assert code.decoder().designed_distance() == 9


def test_search_tries_single_steps_on_a_long_cyclic_group():
    # Here the other steps are too many to try, and none that is tried holds the run.
    zeros = [(k * 2, k * 101) for k in range(700, 2000)]
    code = AbelianCode(GF(4096), (13, 315), zeros)
    assert code.decoder().designed_distance() == 1301


@pytest.mark.parametrize(("q", "orders"), [(2, (31, 15)), (4, (15, 17)), (9, (8, 10, 5))])
def test_offsets_behind_the_nonzeros_are_the_best(q, orders, rng, monkeypatch):
    for _ in range(3):
        code = AbelianCode.from_nonzeros(GF(q), orders, rng.sample(grid(orders), 2))
        for order in ("graded", "lex"):
            found = []
            for shortcut in (False, True):
                monkeypatch.setattr(_search, "_has_very_few_nonzeros", lambda _, s=shortcut: s)
                found.append(axes_only(code, order))
            assert found[0] == found[1]


def test_options_may_be_iterators():
    code = HyperbolicCode(GF(8), (7, 7), 5, offset=(2, 2))
    for i in range(4):
        assert code.decoder(offset=map(int, (i, i)), order="lex").window().offset == (i, i)
        steps = (iter(step) for step in [(1, i), (0, 1)])
        assert code.decoder(steps=steps).window().steps == ((1, i), (0, 1))


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (15, 17)), (2, (7, 7, 3)), (13, (12, 12)), (3, (80,))]
)
def test_the_filter_for_long_codes_drops_no_better_window(q, orders, rng, monkeypatch):
    for distance in (7, 16, 40):
        base = HyperbolicCode(GF(q), orders, distance, offset=rng.choice(grid(orders)))
        units = [rng.choice([u for u in range(2, r) if gcd(u, r) == 1]) for r in orders]
        zeros = [np.multiply(z, units) for z in base.defining_set() if rng.random() < 0.98]
        code = AbelianCode(GF(q), orders, zeros)
        for order in ("graded", "lex") if code.dimension() else ():
            with monkeypatch.context() as patch:
                patch.setattr(_search, "_SIEVED_LENGTH", 0)
                filtered = axes_only(code, order)
            assert filtered == axes_only(code, order)


@pytest.mark.parametrize("sieved_length", [0, 10])
def test_search_goes_on_one_short_of_the_singleton_bound(sieved_length, monkeypatch):
    monkeypatch.setattr(_search, "_SIEVED_LENGTH", sieved_length)
    assert axes_only(AbelianCode(GF(11), 10, [0, 3]), "lex") == 3


def test_a_walk_does_not_end_inside_a_degree():
    # The first 64 indices hold (3, 2) with 12 voters, and end just before (0, 10) with 11.
    code = AbelianCode.from_nonzeros(GF(13), (12, 12), [(3, 2), (0, 10)])
    assert code.decoder(offset=(0, 0), order="graded").designed_distance() == 11


def test_the_last_doubtful_orbit_of_a_degree_counts():
    # The first 16 indices end with (5, 0), and (0, 5) has as few voters.
    code = AbelianCode.from_nonzeros(GF(8), (7, 7), [(0, 5), (6, 6)])
    score = FewTrials(code._zeros, radius=3)
    value, _ = score.of(Window((0, 0), ((1, 0), (0, 1)), "graded"), whole_box("graded", (7, 7)))
    assert value == score.perfect - 1


def test_steps_with_long_runs_are_tried_first():
    # Too many zeros to try each pair of them as steps.
    hyperbola = [(i, j) for i, j in grid((60, 60)) if (i + 1) * (j + 1) < 60]
    code = AbelianCode(GF(64), (63, 63), [(40 * i + 31 * j, 13 * i + 50 * j) for i, j in hyperbola])
    assert code.decoder().designed_distance() == 60
