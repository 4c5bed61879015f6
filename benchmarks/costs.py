"""
The table of costs in ``sage_bms/_support/costs.py``, against the clock.

Plans and refusals count work, and never seconds. Here each kind of work is timed alone, and
compared with the time that its count stands for.
"""

from functools import partial

import numpy as np
from sage.all import GF
from timing import at_most, best_of_three, describe_machine, error_labels, hyperbolic

from sage_bms import AbelianCode, BicycleCode, CSSCode, FastLinearCode
from sage_bms._support.costs import SECONDS_PER_WORK
from sage_bms._support.limits import MAX_WORK_PER_WORD
from sage_bms._support.parallel import Workers
from sage_bms.arrays.periodic._work import elimination_work
from sage_bms.codes._sage_codes import core_of
from sage_bms.distance import methods
from sage_bms.distance._problem import Problem
from sage_bms.distance._search import DistanceSearch
from sage_bms.labels._arithmetic import arithmetic_of

#: docs/limits.rst promises no more than this factor.
MOST_UNDERESTIMATE = 4
#: Enough for a search to take far longer than setting it up.
BUDGET = 2**30

random = np.random.default_rng(0)
x, y = GF(2)["x,y"].gens()


def compare(what, seconds, work):
    at_most(what, seconds / (work * SECONDS_PER_WORK), "×", MOST_UNDERESTIMATE)


def random_code(q, length, dimension):
    return FastLinearCode(random.integers(0, q, (dimension, length)), field=GF(q))


def work_of(method, problem):
    """Run a new search with one method alone, and return the work that it counted."""
    problem = Problem(problem.code, problem.outside)
    search = DistanceSearch(problem, methods=[methods.GeneratorRows, method])
    if method.lowers_upper_bound:
        search.find_light_words(Workers(), BUDGET)
    else:
        search.prove(budget=BUDGET)
    return search.work_on_proof + search.work_on_words


def distances():
    bicycle = BicycleCode(GF(2), (30, 6), x**9 + y + y**2, y**3 + x**25 + x**26)._search("X")
    # With its shifts it would need two trees, and reading its checks would take far longer.
    toric = CSSCode(*BicycleCode(GF(2), (40, 40), 1 + x, 1 + y).check_arrays())._search("X")
    for what, method, search in [
        ("enumeration, binary", methods.BrouwerZimmermann, random_code(2, 128, 64)._search(None)),
        ("  of low rate", methods.BrouwerZimmermann, random_code(2, 1024, 25)._search(None)),
        ("  over GF(9)", methods.BrouwerZimmermann, random_code(9, 40, 20)._search(None)),
        ("the weights of the dual", methods.DualWeights, random_code(2, 80, 54)._search(None)),
        ("the cluster search", methods.ClusterSearch, bicycle),
        ("shortest cycles", methods.ShortestCycle, toric),
        ("automorphisms of the Tanner graph", methods.TannerAutomorphisms, bicycle),
        ("evolving information sets, binary", methods.EvolvingSets, bicycle),
        ("  over GF(9)", methods.EvolvingSets, random_code(9, 100, 50)._search(None)),
        ("words that a symmetry fixes", methods.FixedWords, bicycle),
    ]:
        compare(what, *best_of_three(partial(work_of, method, search.problem)))


def eliminations():
    for q, size in [(2, 4000), (4, 700), (7, 700)]:
        matrix = random.integers(0, q, (size, size), dtype=np.uint8)
        seconds, _ = best_of_three(partial(arithmetic_of(GF(q)).echelon_form, matrix))
        compare(f"elimination over GF({q})", seconds, elimination_work(GF(q), size, size))


def decoders(words=200):
    for name, code, radius in [
        ("BMS", hyperbolic(2, 63, 16), 16),
        ("BMS", AbelianCode(GF(2), 4095, range(1, 33)), 16),
        ("BMS", hyperbolic(61, 60, 16), 16),
        ("BMS", hyperbolic(3, 80, 16), 16),
        ("Permutation", AbelianCode(GF(2), 103, [1]), 9),
    ]:
        decoder, q = code.decoder(name, radius=radius), int(code.base_field().order())
        errors = error_labels(random, words, int(code.length()), q, radius)
        seconds, _ = best_of_three(partial(decoder.decode_many, errors))
        work = decoder._cost(core_of(code)).work(radius, MAX_WORK_PER_WORD)
        compare(f"{name}, length {code.length()} over GF({q})", seconds / words, work)


if __name__ == "__main__":
    describe_machine()
    print("The time that was measured, as a multiple of the estimate")
    distances()
    eliminations()
    decoders()
