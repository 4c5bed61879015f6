"""The core of a code that is given by a bare matrix, and may turn out to be cyclic."""

from collections.abc import Iterator
from functools import cached_property
from math import gcd
from typing import Any

import numpy as np
from sage.all import Zmod

from .._support.types import Array, Field
from ..labels._arithmetic import arithmetic_of
from ..labels._presentation import Presentation
from ..labels._symmetry import Shifts, Symmetry
from ..labels._systematic import SystematicForm
from ..zeros._compiled import common_zeros
from ..zeros._setting import Setting
from ._core import Core, Origin
from ._derivation import Derivation
from .abelian._core import AbelianCore

#: Building a larger splitting field, and computing in it, can take longer than the whole search.
_MAX_SPLITTING_FIELD = 2**64


class MatrixCore(Core):
    """
    The code with the generators or the checks of a ``presentation``.

    If it is invariant under the cyclic shift, then the shift is its symmetry. If its length is also
    coprime to the field size, then its ``origin`` is the cyclic code with the same words, whose
    bounds and decoders it inherits. These tests run only when they are first needed.
    """

    is_bare_matrix = True

    def __init__(self, field: Field, presentation: Presentation, form: SystematicForm) -> None:
        super().__init__(field, form.length)
        self.presentation, self._any_form, self.dimension = presentation, form, form.dimension

    @classmethod
    def spanned_by(cls, field: Field, rows: Array) -> "MatrixCore":
        form = SystematicForm.spanned_by(arithmetic_of(field), rows)
        core = cls(field, Presentation(generators=rows, is_from_matrix=True), form)
        core.form = form
        return core

    @cached_property
    def form(self) -> SystematicForm:
        return self._any_form.preferring(np.arange(self.length))

    def dual(self) -> Core:
        dual = MatrixCore(self.field, self.presentation.dual(), self._any_form.dual())
        if "symmetry" in vars(self):
            dual.symmetry = self.symmetry  # it only permutes, so it preserves the dual too
        return dual

    def defining_arrays(self) -> list[Any]:
        return [self._any_form.information, self._any_form.redundancy]

    @cached_property
    def _is_cyclic(self) -> bool:
        form, shift = self._any_form, np.roll(np.arange(self.length), -1)
        if form.dimension in (0, form.length):
            return False
        # Nearly every other code fails on its first row, which costs much less than all rows.
        word = form.generator(slice(1))[0][shift]
        is_kept = np.array_equal(form.word_of(word[form.information]), word)
        return is_kept and form.has_automorphism(shift)

    @cached_property
    def symmetry(self) -> Symmetry:
        return Shifts((self.length,)) if self._is_cyclic else Symmetry(self.length)

    @cached_property
    def origin(self) -> Origin | None:
        n, q = self.length, self.labels.count
        if gcd(n, q) > 1 or not self._is_cyclic:
            return None
        if q ** int(Zmod(n)(q).multiplicative_order()) > _MAX_SPLITTING_FIELD:
            return None
        # The last row of the echelon form is a shifted multiple of the generator polynomial.
        zeros = common_zeros(Setting(self.field, n), self.form.generator(slice(-1, None)))
        return Origin(AbelianCore(zeros), Derivation(self.arithmetic, n, np.arange(n)))

    def lower_bounds(self) -> Iterator[int]:
        return self.origin.core.lower_bounds() if self.origin else iter(())
