"""The matrices by which a code was given, and how they pass to the codes that are made from it."""

from dataclasses import dataclass, replace

import numpy as np

from .._support.types import Array
from ._arithmetic import Arithmetic


@dataclass(frozen=True, eq=False)
class Presentation:
    """
    The generators and parity checks that were given for a code, as arrays of shape (rows, length).

    Either may be missing, and either may have redundant rows. They are kept because they can be
    sparse, which speeds up the distance search, whereas a systematic form is dense.
    """

    generators: Array | None = None
    checks: Array | None = None
    #: Whether the code comes from a matrix. Its systematic form then costs no more than building
    #: the code did, and is not charged to the budget of a distance search.
    is_from_matrix: bool = False

    def dual(self) -> "Presentation":
        return replace(self, generators=self.checks, checks=self.generators)

    def permuted(self, images: Array) -> "Presentation":
        generators, checks = _columns(self.generators, images), _columns(self.checks, images)
        return replace(self, generators=generators, checks=checks)

    def shortened(self, kept: Array) -> "Presentation":
        return replace(self, generators=None, checks=_columns(self.checks, kept))

    def punctured(self, kept: Array) -> "Presentation":
        return self.dual().shortened(kept).dual()

    def extended(self, field: Arithmetic) -> "Presentation":
        generators, checks = self.generators, self.checks
        if generators is not None:
            generators = np.column_stack([generators, field.negative(field.row_sums(generators))])
        if checks is not None:
            checks = np.pad(checks, [(0, 0), (0, 1)])
            # The new check is all ones. If every column of a binary matrix has an odd weight, then
            # subtracting all other checks leaves a single one, and the matrix stays sparse.
            ones = np.ones(checks.shape[1], dtype=checks.dtype)
            reduced = field.subtract(ones, field.row_sums(checks.T)) if len(checks) else ones
            checks = np.vstack([checks, min(ones, reduced, key=np.count_nonzero)])
        return replace(self, generators=generators, checks=checks)


def _columns(matrix: Array | None, positions: Array) -> Array | None:
    return None if matrix is None else np.ascontiguousarray(matrix[:, positions])
