"""Finding the positions and the values of the errors from the relations of the syndromes."""

from ..._support.collector import matrix_space
from ..._support.types import Element, Terms
from ...codes._syndrome_array import SyndromeArray
from ...sakata._basis import Basis
from ...sakata._engine import Stuck
from ._searcher import REASONS

#: The nonzero symbols of a word, by position.
Errors = dict[int, Element]


def locate_errors(basis: Basis, table: Terms, points: SyndromeArray) -> Errors:
    """
    Return the errors, with values in the base field. The caller must check them against all
    syndromes.
    """
    footprint = sorted(basis.footprint)
    if not footprint:
        return {}
    positions = points.common_zeros(basis.polynomials())
    if len(positions) != len(footprint):
        raise Stuck(REASONS["WRONG_NUMBER_OF_ZEROS"])
    # With that many zeros, the footprint is a basis of the functions on them, so the solution is
    # unique.
    system = [[*points.monomial_values(m, positions), table[m]] for m in footprint]
    space = matrix_space(points.extension, len(system), len(system) + 1, implementation="generic")
    solved = space(system)
    solved.echelonize()
    solved._clear_cache()  # the cache refers to the matrix, and any thread could collect that cycle
    values = [points.embedding.restrict(solved[i, -1]) for i in range(len(system))]
    if any(value is None for value in values):
        raise Stuck(REASONS["VALUES_OUTSIDE_FIELD"])
    return {position: value for position, value in zip(positions, values, strict=True) if value}
