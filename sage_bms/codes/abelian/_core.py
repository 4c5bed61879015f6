"""The core of an abelian code."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from math import gcd
from threading import Event
from typing import Any, TypeGuard

import numpy as np
from sage.all import euler_phi

from ... import kernel
from ..._support.compat import to_label
from ..._support.limits import TooLarge, check_label_matrix_size, check_matrix_size
from ..._support.types import Array, IndexLike, IndicesLike, Matrix
from ...kernel import Encoder, NoKernel
from ...labels._arithmetic import arithmetic_of
from ...labels._labels import labels_of
from ...labels._reader import WordReader
from ...labels._symmetry import Shifts, Symmetry
from ...labels._systematic import SystematicForm
from ...sakata._basis import Basis
from ...sakata._elimination import basis_of_points
from ...sakata._orders import MonomialOrder, read_order_name
from ...windows._search import best_window
from ...windows._window import Window, read_steps
from ...windows._window_array import WindowArray
from ...zeros import _bounds
from ...zeros._compiled import (
    compiled_checks,
    grid_encoder,
    systematic_form_by_encoding,
)
from ...zeros._concatenation import Stage, plan_stages
from ...zeros._defining_set import DefiningSet
from ...zeros._matrices import parity_check_matrix
from ...zeros._products import first_axis_of_second_factor, projection, with_roots_of
from ...zeros._setting import Setting
from ...zeros._transform import SplittingField
from .._core import Core
from .._product import encode_lines, form_of_product, have_lines_in

#: Up to this many entries, the encoder's matrix can be built in a fraction of a second.
_MAX_ENCODER_MATRIX = 2**21
#: The same limit if Sage must build the matrix, because the splitting field is too large for the
#: kernel.
_MAX_ENCODER_MATRIX_BY_SAGE = 2**16
#: Without tables, encoding interpolates on the zeros or on the nonzeros with Sage's elements. For
#: this many points that takes a fraction of a second, and the time grows with their square.
_MAX_INTERPOLATED_BY_SAGE = 2**7
#: Up to this length, trying all roots and windows takes a few seconds at most.
_MAX_SEARCHED_LENGTH = 2**12
#: In more variables, planning the concatenation bound takes longer than a default distance search.
_MAX_PLANNED_VARIABLES = 5


def reader_for(setting: Setting) -> WordReader:
    return WordReader(setting.field, setting.group.size, setting.orders, setting.constants)


class AbelianCore(Core):
    """The code of a defining set. A long code builds a matrix only if the user asks for one."""

    has_syndromes = has_shifts = True

    def __init__(self, zeros: DefiningSet) -> None:
        self.zeros = zeros
        self.setting = setting = zeros.setting
        super().__init__(setting.field, setting.group.size, setting.orders, setting.constants)
        self.dimension = zeros.dimension
        #: Whether the search for the best window is quick.
        self.is_short = self.length <= _MAX_SEARCHED_LENGTH
        #: The window with the largest designed distance, once it has been searched for.
        self._best_array: WindowArray | None = None

    @cached_property
    def information_set(self) -> Array:
        return self.zeros.information_set

    @cached_property
    def factors(self) -> tuple[Core, ...]:
        if (axis := first_axis_of_second_factor(self.zeros)) is None:
            return ()
        parts = (0, axis), (axis, len(self.setting.orders))
        return tuple(AbelianCore(projection(self.zeros, *part)) for part in parts)

    @cached_property
    def line_codes(self) -> tuple[Core, ...]:
        axes = self.setting.group.shape_axes
        if self.factors or len(axes) == 1:
            return super().line_codes or (self,)
        return tuple(AbelianCore(projection(self.zeros, axis, axis + 1)) for axis in axes)

    @cached_property
    def form(self) -> SystematicForm:
        zeros = self.zeros
        check_label_matrix_size(min(zeros.dimension, zeros.size), len(zeros.mask))
        with suppress(NoKernel):
            return systematic_form_by_encoding(zeros)
        if self.factors:
            return form_of_product(*self.factors)
        arithmetic = self.arithmetic
        if zeros.dimension <= zeros.size:
            rows = self.labels.of_matrix(parity_check_matrix(zeros.dual))
            return SystematicForm.spanned_by(arithmetic, rows)
        rows = self.labels.of_matrix(parity_check_matrix(zeros))
        return SystematicForm.checked_by(arithmetic, rows)

    @cached_property
    def compiled_encoder(self) -> Encoder | None:
        entries = self.zeros.dimension * self.zeros.size
        # Only over these fields does the kernel use lookup tables, which beat the Fourier
        # transforms.
        has_tables = self.labels.characteristic == 2 and self.labels.count <= 2**8
        with suppress(NoKernel):
            encoder = grid_encoder(self.zeros)
            if has_tables and entries <= _MAX_ENCODER_MATRIX:
                return self.form.compiled_encoder
            return encoder
        with suppress(NoKernel):
            if entries <= _MAX_ENCODER_MATRIX_BY_SAGE and self.arithmetic.compiled():
                return self.form.compiled_encoder
        return None

    @cached_property
    def compiled_checks(self) -> "kernel.Checks":
        return compiled_checks(self.setting, self.zeros.leaders)

    def encode_into(self, messages: Array, codewords: Array, cancel: Event | None = None) -> None:
        if self.compiled_encoder is not None:
            self.compiled_encoder.encode(np.ascontiguousarray(messages), codewords, cancel)
        elif self.factors:
            codewords[:] = encode_lines(self.factors, messages, cancel)
        else:
            codewords[:] = 0
            codewords[:, self.information_set] = messages
            for word in codewords:
                word[:] = self.labels.of(self.zeros.complete(self.labels.elements(word)))

    def are_codewords(self, words: Array) -> Array:
        with suppress(NoKernel):
            return np.asarray(~self.compiled_checks.syndromes(words).any(axis=1))
        if self.compiled_encoder is not None:
            return super().are_codewords(words)
        if self.factors:
            return have_lines_in(self.factors, words)
        syndromes = (self.zeros.syndromes(self.labels.elements(word)) for word in words)
        return np.array([not any(values.values()) for values in syndromes], dtype=bool)

    def prepare_for_threads(self) -> None:
        if self.compiled_encoder is None:
            if not self.factors:
                raise NoKernel("the splitting field has more than 2^20 elements")
            for factor in self.factors:
                factor.prepare_for_threads()
        super().prepare_for_threads()

    def zeros_of(self, other: "AbelianCore") -> DefiningSet:
        """
        Return the defining set of another code in the same ring, relative to the roots of this
        code.
        """
        return with_roots_of(self.setting, other.zeros)

    def has_ring_of(self, other: Core) -> TypeGuard["AbelianCore"]:
        """Return whether both codes are ideals of the same ring, ignoring axes of order 1."""

        def ring(setting: Setting) -> tuple[object, ...]:
            group = setting.group
            return setting.field, group.shape, [setting.constants[i] for i in group.shape_axes]

        return isinstance(other, AbelianCore) and ring(other.setting) == ring(self.setting)

    def multiplier_to(self, other: Core) -> Array | None:
        if not self.has_ring_of(other) or self.setting.is_twisted:
            return None
        # The word with the symbols c[u p] vanishes at u z, where c vanishes at z.
        mask = self.zeros_of(other).mask
        candidates = map(self.setting.group.scaling, self.zeros.multipliers())
        return next((m for m in candidates if np.array_equal(mask[m], self.zeros.mask)), None)

    def has_only_multipliers_to(self, other: Core) -> bool:
        # [HJP1993] shows this for cyclic codes whose length n is prime to the totient of n.
        group, n = self.setting.group, self.length
        is_cyclic = group.exponent == n and not self.setting.is_twisted
        return self.has_ring_of(other) and is_cyclic and gcd(n, int(euler_phi(n))) == 1

    def contains(self, other: Core) -> bool:
        if self.has_ring_of(other):
            return not (self.zeros.mask & ~self.zeros_of(other).mask).any()
        return super().contains(other)

    @cached_property
    def generator_matrix(self) -> Matrix:
        check_matrix_size(self.dimension, self.length, self.field)
        with suppress(TooLarge):
            return super().generator_matrix
        return parity_check_matrix(self.zeros.dual).echelon_form()

    @cached_property
    def check_matrix(self) -> Matrix:
        matrix = parity_check_matrix(self.zeros)
        matrix.set_immutable()
        return matrix

    def groebner_basis(self, order: MonomialOrder) -> Basis:
        """Return the reduced basis of the polynomials that vanish at the zeros of the code."""
        setting, zeros = self.setting, self.zeros
        # The elimination has a row for each zero, and up to twice as many columns.
        check_label_matrix_size(zeros.size, 2 * zeros.size)
        exponents = np.array(setting.public_indices(zeros.indices()), dtype=np.int64)
        roots = labels_of(setting.extension).of(list(setting.public_roots))
        points = arithmetic_of(setting.extension).power(roots, exponents.reshape(-1, len(roots)))
        basis = basis_of_points(setting.extension, points, order)
        # The zeros are closed under conjugation, so the coefficients lie in the base field.
        restrict = setting.embedding.restrict
        tails = {s: {m: restrict(c) for m, c in tail.items()} for s, tail in basis.tails.items()}
        return Basis(self.field, order, tails, basis.footprint)

    def defining_arrays(self) -> list[Any]:
        setting = self.setting
        elements = *setting.public_roots, setting.embedding.lift(self.field.gen())
        modulus = str(setting.extension.modulus().list()) if setting.extension.degree() > 1 else ""
        return [setting.moduli, self.zeros.mask, modulus, str(list(map(to_label, elements)))]

    def dual(self) -> Core:
        return AbelianCore(self.zeros.dual)

    @cached_property
    def symmetry(self) -> Symmetry:
        wrap_factors = self.labels.of([~c for c in self.constants])
        return Shifts(self.setting.orders, wrap_factors=wrap_factors)

    def lower_bounds(self) -> Iterator[int]:
        yield _bounds.apparent_distance(self.zeros, optimize_roots=False)
        is_quick = self.is_short and len(self.setting.group.shape) <= _MAX_PLANNED_VARIABLES
        if is_quick or "stages" in vars(self):
            yield self.concatenation_bound()
        if self.is_short or self._best_array is not None:
            yield self.array().distance
        else:
            group = self.setting.group
            axes = Window((1,) * group.variables, group.axes(), "graded")
            yield WindowArray(self.zeros, axes).distance

    @cached_property
    def splitting_field(self) -> SplittingField:
        return SplittingField(self.setting)

    @cached_property
    def stages(self) -> list[Stage]:
        return plan_stages(self.zeros)

    def concatenation_bound(self) -> int:
        """Return the least value of a stage, or the length plus 1 for the zero code."""
        return min((stage.value for stage in self.stages), default=self.length + 1)

    def light_word(self) -> Array | None:
        has_tables = arithmetic_of(self.setting.extension).has_tables
        is_quick = has_tables or min(self.dimension, self.zeros.size) <= _MAX_INTERPOLATED_BY_SAGE
        return self._last_row if is_quick else None

    @cached_property
    def _last_row(self) -> Array:
        # In one variable this gives the generator polynomial, which is often a lightest word.
        last_unit = np.arange(self.dimension) == self.dimension - 1
        return self.encode(last_unit[None].astype(self.labels.dtype))[0]

    def array(
        self, offset: IndexLike = None, steps: IndicesLike = None, order: Any = None
    ) -> WindowArray:
        is_default = offset is None and steps is None and order is None
        if is_default and self._best_array is not None:
            return self._best_array
        window = best_window(
            self.zeros,
            None if offset is None else self.setting.read_index(offset, "offset"),
            None if steps is None else read_steps(steps, self.setting),
            None if order is None else read_order_name(order),
        )
        array = WindowArray(self.zeros, window)
        if is_default:
            self._best_array = array
        return array
