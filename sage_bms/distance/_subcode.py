"""A subcode whose words a search leaves out, such as the stabilizers of a quantum code."""

from functools import cached_property

import numpy as np

from .._support.types import Array
from ..labels._systematic import SystematicForm


class Subcode:
    """
    A subcode of ``code``, with its systematic ``form``.

    ``rows`` are the generators of the subcode as the user gave them, which may be sparse. If
    ``is_symmetric``, the caller guarantees that the known automorphisms of the code preserve the
    subcode.
    """

    def __init__(
        self,
        code: SystematicForm,
        subcode: SystematicForm,
        rows: Array | None = None,
        is_symmetric: bool = False,
    ) -> None:
        self._code, self.form, self.rows, self._is_symmetric = code, subcode, rows, is_symmetric

    def has_automorphism(self, images: Array, multipliers: Array | None) -> bool:
        return self._is_symmetric or self.form.has_automorphism(images, multipliers)

    @cached_property
    def logical_syndromes(self) -> Array:
        """
        A matrix of shape (length, difference of the dimensions).

        A codeword times this matrix is its *logical syndrome*, which is zero just on the subcode.
        """
        code = self._code
        # Both branches compute the code of the subcode's messages. Eliminate on the smaller matrix.
        checks = self.form.dual().generator()
        if len(checks) < self.form.dimension:
            on_checks = code.arithmetic.matrix_product(checks[:, code.checks], code.redundancy.T)
            rows = code.arithmetic.add(checks[:, code.information], on_checks)
            messages = SystematicForm.checked_by(code.arithmetic, rows)
        else:
            rows = self.form.generator()[:, code.information]
            messages = SystematicForm.spanned_by(code.arithmetic, rows)
        syndromes = np.zeros((code.length, len(messages.checks)), dtype=code.arithmetic.dtype)
        syndromes[code.information] = messages.dual().generator().T
        return syndromes


def syndromes_of_rows(form: SystematicForm, logical_syndromes: Array) -> Array:
    """Return the logical syndromes of the rows of a generator matrix, without forming it."""
    if not logical_syndromes.size:
        return form.redundancy[:, :0]
    on_checks = form.arithmetic.matrix_product(form.redundancy, logical_syndromes[form.checks])
    return form.arithmetic.add(logical_syndromes[form.information], on_checks)
