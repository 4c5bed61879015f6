"""The lower bound on its own, against brute force. A bound that is too high is the worst fault."""

import numpy as np
import pytest
from examples import FIELDS_UP_TO_9, BruteForce, code_with_symmetry, distance_by
from sage.all import GF

from sage_bms import AbelianCode, FastLinearCode
from sage_bms._support import costs
from sage_bms.codes._sage_codes import core_of
from sage_bms.distance import _messages
from sage_bms.distance._information_sets import InformationSets
from sage_bms.distance.methods import BrouwerZimmermann, _brouwer_zimmermann
from sage_bms.labels._symmetry import Shifts, Symmetry

pytestmark = pytest.mark.quick

each_field = pytest.mark.parametrize("field", FIELDS_UP_TO_9, ids=lambda field: field.order())
each_kind = pytest.mark.parametrize("kind", ["none", "orbits", "fixed points"])


def supports(rows):
    return BruteForce(rows).labels[1:] != 0


@each_field
@each_kind
def test_every_word_that_is_missed_is_as_heavy_as_the_bound(field, kind, rng):
    slack = set()
    for _ in range(8):
        rows, images, order = code_with_symmetry(rng, field, kind)
        core = core_of(FastLinearCode(rows, [images]))
        orbits = Symmetry(core.length, [np.array(images)]).orbits
        sets, orbit = InformationSets(core.form, orbits), [supports(rows)]
        for _ in range(order - 1):
            orbit.append(orbit[-1][:, images])
        for _ in range(4):
            sets.grow()
        for _ in range(20):
            weights = [rng.randint(-1, 2) for _ in range(rng.randint(1, 5))]
            is_missed = np.ones(len(orbit[0]), dtype=bool)
            for form, weight in zip(sets.forms, weights, strict=False):
                for moved in orbit:
                    is_missed &= moved[:, form.information].sum(axis=1) > weight
            if is_missed.any():
                slack.add(int(orbit[0][is_missed].sum(axis=1).min()) - sets.bound(weights))
    assert min(slack) == 0


@pytest.fixture(params=["by values", "by zeros"])
def either_enumeration(request, monkeypatch):
    """On these small codes, further sets pay only if they come for free."""
    monkeypatch.setattr(costs, "PER_ENUMERATION", 0)
    monkeypatch.setattr(_brouwer_zimmermann, "work_of_elimination", lambda _: 0.01)
    monkeypatch.setattr(
        _messages, "work_by_zeros", lambda *_: 1 if request.param == "by zeros" else 1e30
    )


@each_field
@each_kind
def test_the_search_by_covers_alone(field, kind, either_enumeration, either_build, rng):
    for _ in range(5):
        rows, images, order = code_with_symmetry(rng, field, kind)
        brute = BruteForce(rows)
        word = distance_by([BrouwerZimmermann], FastLinearCode(rows, [images]))
        assert word.hamming_weight() == brute.minimum_distance()
        # The first subcode is kept by the symmetry. The second holds the lightest word, and is not.
        lightest = brute.word(1 + brute.weights[1:].argmin())
        for subcode in (rows[:order], lightest.row()):
            if distance := brute.minimum_distance(outside=subcode):
                code = FastLinearCode(rows, [images])
                assert code.minimum_distance(outside=subcode) == distance
                word = distance_by([BrouwerZimmermann], code, FastLinearCode(subcode))
                assert word in brute
                assert subcode.stack(word).rank() > subcode.rank()
                assert word.hamming_weight() == distance


@each_field
def test_limited_work_gives_true_bounds(field, rng):
    for kind in ["none", "orbits"] * 3:
        rows, images, _ = code_with_symmetry(rng, field, kind)
        code, distance = FastLinearCode(rows, [images]), supports(rows).sum(axis=1).min()
        bounds = [code.distance_bounds(2**bits) for bits in range(10, 26)]
        assert all(lower <= distance <= upper for lower, upper in bounds)
        assert bounds[-1] == (distance, distance)


@pytest.mark.parametrize(
    ("length", "zeros", "removed", "distance"),
    [(127, [1, 3, 5, 7, 9], 45, 11), (129, [7, 11, 21], 40, 13), (129, [7, 11, 21], 35, 13)],
)
def test_even_sets_prove_what_disjoint_ones_cannot(length, zeros, removed, distance):
    generator = AbelianCode(GF(2), length, zeros).shortened(range(removed)).generator_matrix()
    assert FastLinearCode(generator).distance_bounds(2**30) == (distance, distance)


def test_a_long_code_of_low_rate_costs_no_more_than_all_its_words():
    rows = np.random.default_rng(0).integers(0, 2, (22, 1024), dtype=np.uint8)
    code = FastLinearCode(rows)
    weights = code.weight_distribution()
    assert code.minimum_distance() == next(w for w, count in enumerate(weights) if w and count)
    all_words = 2**22 * 1024 // 64
    # The rest pays for other information sets, which turn out not to help.
    assert code._search(None).work_on_proof < 1.5 * all_words


def test_a_subcode_must_be_one():
    code = AbelianCode(GF(2), 7, [1])
    for outside, message in [
        (AbelianCode(GF(2), 7, [3]), "must be a subcode"),
        (AbelianCode(GF(2), 9, [1]), "must be a subcode"),
        (code, "no word lies outside"),
        (5, "linear code or a matrix"),
    ]:
        with pytest.raises(ValueError, match=message):
            code.minimum_distance(outside=outside)
    assert code.minimum_distance(outside=AbelianCode(GF(2), 7, range(7))) == 3


@pytest.mark.parametrize("fixed", [0, 1, 2])
def test_shifts_have_the_orbits_of_their_generators(fixed):
    shifts = Shifts((2, 1, 3), blocks=2, fixed=fixed)
    assert np.array_equal(shifts.orbits, Symmetry(shifts.length, shifts.generators).orbits)
