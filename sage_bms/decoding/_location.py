"""From the relations of the syndromes to the positions and values of the errors."""

from sage.all import MatrixSpace

from .._support.types import Index, Terms
from ..sakata._basis import Basis
from ..sakata._engine import Stuck
from ..windows._window import Window, reach
from ..zeros._fourier import evaluate_everywhere, evaluate_terms
from ..zeros._setting import Setting

WRONG_NUMBER_OF_ZEROS = "the locator polynomials have fewer zeros than their footprint has points"
VALUES_OUTSIDE_FIELD = "the error values do not lie in the base field"
SYNDROMES_REMAIN = "the errors found do not explain every syndrome"


def locate_errors(basis: Basis, table: Terms, window: Window, setting: Setting) -> Terms:
    """
    Return the errors by position, with values in the image of the base field.

    An error at p acts like the point whose coordinates are the characters α^(c_j p) of the
    steps. The caller must still check the result against all that it knows.
    """
    footprint = sorted(basis.footprint)
    if not footprint:
        return {}
    positions = _common_zeros(basis, window, setting)
    if len(positions) != len(footprint):
        raise Stuck(WRONG_NUMBER_OF_ZEROS)
    # With that many zeros, the footprint is a basis of the functions on them: one solution.
    syndrome_indices = setting.group.indices(reach(window, footprint, setting.group))
    equations = zip(syndrome_indices, footprint, strict=True)
    system = [[*setting.characters(z, positions), table[m]] for z, m in equations]
    space = MatrixSpace(setting.extension, len(system), len(system) + 1, implementation="generic")
    solved = space(system).echelon_form()
    values = [solved[i, -1] for i in range(len(system))]
    if any(setting.embedding.restrict(value) is None for value in values):
        raise Stuck(VALUES_OUTSIDE_FIELD)
    return dict(zip(positions, values, strict=True))


def _common_zeros(basis: Basis, window: Window, setting: Setting) -> list[Index]:
    group = setting.group
    steps_alone = Window((0,) * group.variables, window.steps, window.order)
    locators = []
    for polynomial in basis.polynomials():
        locator: Terms = {}
        exponents = group.indices(reach(steps_alone, list(polynomial), group))
        for exponent, value in zip(exponents, polynomial.values(), strict=True):
            locator[exponent] = value + locator.get(exponent, 0)
        locators.append(locator)
    # One polynomial is tried everywhere: the cheapest that does not vanish identically.
    sieve, *others = sorted(locators, key=lambda f: (not any(f.values()), len({m[0] for m in f})))
    values = evaluate_everywhere(sieve, setting.powers)
    candidates = group.indices([position for position, value in enumerate(values) if not value])
    for locator in others:
        pairs = zip(candidates, evaluate_terms(locator, candidates, setting), strict=True)
        candidates = [position for position, value in pairs if not value]
    return candidates


def check_errors(errors: Terms, syndromes: Terms, setting: Setting) -> None:
    if evaluate_terms(errors, list(syndromes), setting) != list(syndromes.values()):
        raise Stuck(SYNDROMES_REMAIN)
