"""Congruences that all weights of a code satisfy. They are used to round a lower bound up."""

from typing import NamedTuple

import numpy as np

from ..labels._systematic import SystematicForm

#: Above this dimension no enumeration can finish, so the Gram matrix is not worth computing.
_MAX_DIMENSION = 256


class Congruence(NamedTuple):
    """Every weight is one of the ``residues`` modulo ``modulus``."""

    modulus: int = 1
    residues: tuple[int, ...] = (0,)

    def round_up(self, weight: int) -> int:
        return min(weight + (residue - weight) % self.modulus for residue in self.residues)


def congruence_of(code: SystematicForm) -> Congruence:
    """
    Return a congruence for the weights. Over GF(2), GF(3) and GF(4), the weight is a quadratic form
    modulo 4, 3 and 2 respectively.
    """
    field = code.arithmetic
    weights = 1 + np.count_nonzero(code.redundancy, axis=1)
    is_odd = weights % 2
    plain = Congruence(2) if field.size == 2 and not is_odd.any() else Congruence()
    if field.size > 4 or code.dimension > _MAX_DIMENSION:
        return plain
    conjugates = field.power(code.redundancy.T, 2 if field.size == 4 else 1)
    identity = np.eye(code.dimension, dtype=field.dtype)
    products = field.add(identity, field.matrix_product(code.redundancy, conjugates))
    if field.size == 2:
        # Test whether the code becomes doubly even when a parity bit is appended.
        if (products == np.outer(is_odd, is_odd)).all() and not ((weights + is_odd) % 4).any():
            return Congruence(4, (0, 3) if is_odd.any() else (0,))
    elif field.size == 3:
        # A form of rank 1 is a constant times a square.
        if len(field.echelon_form(products)[1]) <= 1:
            return Congruence(3, (0, int(products.diagonal().max())))
    elif not products.any():
        return Congruence(2)
    return plain
