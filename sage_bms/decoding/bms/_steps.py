"""Finding the positions and the values of the errors from the relations of the syndromes."""

from itertools import chain

import numpy as np

from ..._support.types import Element, Terms
from ...codes._syndrome_array import SyndromeArray
from ...sakata._basis import Basis
from ...sakata._elimination import echelon_columns
from ...sakata._engine import Stuck
from .._searcher import REASONS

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
    column_of, _ = echelon_columns(
        points.extension, np.fromiter(chain(*system), object).reshape(len(system), -1)
    )
    values = list(map(points.embedding.restrict, column_of(len(system))))
    if any(value is None for value in values):
        raise Stuck(REASONS["VALUES_OUTSIDE_FIELD"])
    return {position: value for position, value in zip(positions, values, strict=True) if value}
