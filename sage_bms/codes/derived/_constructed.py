"""
Sums, intersections, Hermitian duals and Sage's constructions, with the bounds that they prove.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from sage.all import Permutation
from sage.coding.linear_code import AbstractLinearCode

from ..._support import costs
from ..._support.arguments import quote
from ..._support.compat import keeps_given_generator
from ..._support.limits import check_label_matrix_size
from ..._support.types import Array, PermutationsLike
from ...distance._symmetry import Symmetry
from ...labels._arithmetic import Arithmetic
from ...labels._matrices import read_permutations
from ...labels._systematic import SystematicForm
from .._base import CodeWithCore
from .._core import Core, Origin, SpannedCore
from .._derivation import Derivation
from .._fast import as_our_code
from .._registry import core_of
from ._codes import FastMadeByMethod


class _ConstructedCore(SpannedCore):
    """
    The span of some ``rows`` that are made from the words of some ``parts``.

    ``bound`` turns bounds on their distances into one on this. If any words of the parts give
    words of this code, ``combine`` makes them.
    """

    def __init__(
        self,
        rows: Array,
        parts: list[Core],
        bound: Callable[..., int],
        combine: Callable[..., Array] | None = None,
        symmetry: Callable[[Core], Symmetry] = lambda core: Symmetry(core.length),
    ) -> None:
        super().__init__(parts[0].field, rows)
        self._parts, self._bound, self._combine = parts, bound, combine
        self._find_symmetry = symmetry
        del self.symmetry  # it is found at its first use

    @cached_property
    def symmetry(self) -> Symmetry:
        return self._find_symmetry(self)

    def _bound_after(self, work: int | None) -> int:
        # A zero code has no word, so no bound of its own may hold the others down.
        distances = (
            part.proved_distance(work) if part.dimension else self.length + 1
            for part in self._parts
        )
        return self._bound(*distances)

    def inherited_distance(self) -> int:
        return self._bound_after(None)

    def lower_bounds(self) -> Iterator[int]:
        yield self._bound_after(costs.STRUCTURAL_BOUNDS)

    def light_word(self) -> Array | None:
        if self._combine is None:
            return None
        rows = self._combine(*map(_known_words, self._parts))
        rows = rows[rows.any(axis=1)]
        return rows[np.count_nonzero(rows, axis=1).argmin()] if len(rows) else None


def _known_words(core: Core) -> Array:
    """Return the lightest known word as a matrix of one row, or of none."""
    word = core.lightest_known_word() if core.dimension else None
    return np.zeros((0, core.length), dtype=core.labels.dtype) if word is None else word[None]


def _made(core: Core, *call: object) -> CodeWithCore:
    code = FastMadeByMethod(core)
    code._call = call
    code._keeps_rows = keeps_given_generator()  # the messages are those of Sage's construction
    return code


def _read_code(first: CodeWithCore, other: object, name: str = "other") -> CodeWithCore:
    if not isinstance(other, AbstractLinearCode):
        raise TypeError(f"{name} must be a linear code, not {quote(other)}")
    if other.base_field() != first.base_field():
        raise ValueError(
            f"{name} must lie over {first.base_field()}, not over {other.base_field()}"
        )
    return as_our_code(other)


def _read_code_of_same_length(first: CodeWithCore, other: object) -> CodeWithCore:
    code = _read_code(first, other)
    if code.length() != first.length():
        raise ValueError(f"other must have the length {first.length()}, not {code.length()}")
    return code


_generator = CodeWithCore._generator_rows


def _shared_symmetry(first: Core) -> Callable[[Core], Symmetry]:
    return lambda core: first.symmetry.subgroup(core.form.has_automorphism)


def _zeros(rows: Array, columns: Array) -> Array:
    return np.zeros((len(rows), columns.shape[1]), dtype=rows.dtype)


def _of_two(
    name: str,
    first: CodeWithCore,
    other: CodeWithCore,
    combine: Callable[[Array, Array], Array],
    bound: Callable[[int, int], int],
) -> CodeWithCore:
    rows, parts = combine(_generator(first), _generator(other)), [core_of(first), core_of(other)]
    return _made(_ConstructedCore(rows, parts, bound, combine), name, first, other)


def _direct_sum(first: CodeWithCore, other: object) -> CodeWithCore:
    def combine(u: Array, v: Array) -> Array:
        return np.block([[u, _zeros(u, v)], [_zeros(v, u), v]])

    return _of_two("direct_sum", first, _read_code(first, other), combine, min)


def _u_u_plus_v(first: CodeWithCore, other: object) -> CodeWithCore:
    def combine(u: Array, v: Array) -> Array:
        return np.block([[u, u], [_zeros(v, u), v]])

    second = _read_code_of_same_length(first, other)
    return _of_two("u_u_plus_v_code", first, second, combine, lambda u, v: min(2 * u, v))


def _product(first: CodeWithCore, other: object) -> CodeWithCore:
    field: Arithmetic = core_of(first).arithmetic

    def combine(u: Array, v: Array) -> Array:
        shape = len(u) * len(v), u.shape[1] * v.shape[1]
        check_label_matrix_size(max(shape[0], 1), shape[1])
        return field.multiply(u[:, None, :, None], v[None, :, None, :]).reshape(shape)

    return _of_two("product_code", first, _read_code(first, other), combine, lambda u, v: u * v)


def _juxtapose(first: CodeWithCore, other: object) -> CodeWithCore:
    second = _read_code(first, other)
    if second.dimension() != first.dimension():
        raise ValueError(
            f"other must have the dimension {first.dimension()}, not {second.dimension()}"
        )
    rows, parts = (
        np.hstack([_generator(first), _generator(second)]),
        [core_of(first), core_of(second)],
    )
    return _made(_ConstructedCore(rows, parts, lambda u, v: u + v), "juxtapose", first, second)


def _construction_x(first: CodeWithCore, other: object, aux: object) -> CodeWithCore:
    subcode, tail = _read_code_of_same_length(first, other), _read_code(first, aux, "aux")
    if not subcode.is_subcode(first):
        raise ValueError(f"{subcode} is not a subcode of {first}")
    room = first.dimension() - subcode.dimension()
    if tail.dimension() > first.dimension():
        raise ValueError(f"aux must have the dimension {room}, not {tail.dimension()}")
    # The rows of the subcode, and then the first rows of the code that are independent of them.
    stacked, tails = np.vstack([_generator(subcode), _generator(first)]), _generator(tail)
    left = stacked[core_of(first).arithmetic.echelon_form(stacked.T)[1]]
    right = np.vstack([_zeros(left[len(tails) :], tails), tails])

    def bound(whole: int, sub: int, added: int) -> int:
        # With too few rows of aux, which Sage allows, some words outside the subcode gain nothing.
        return min(sub, whole + added) if len(tails) >= room else whole

    parts = list(map(core_of, (first, subcode, tail)))
    core = _ConstructedCore(np.hstack([left, right]), parts, bound)
    return _made(core, "construction_x", first, subcode, tail)


def _sum(first: CodeWithCore, other: object) -> CodeWithCore:
    second = _read_code_of_same_length(first, other)
    parts = [core_of(first), core_of(second)]
    rows = np.vstack([part.form.generator() for part in parts])
    rows = SystematicForm.spanned_by(parts[0].arithmetic, rows).generator()
    core = _ConstructedCore(
        rows, parts, lambda u, v: 1, lambda u, v: np.vstack([u, v]), _shared_symmetry(parts[0])
    )
    return _made(core, "__add__", first, second)


def _intersection(first: CodeWithCore, other: object) -> CodeWithCore:
    second = _read_code_of_same_length(first, other)
    parts = [core_of(first), core_of(second)]
    checks = np.vstack([part.form.dual().generator() for part in parts])
    rows = SystematicForm.checked_by(parts[0].arithmetic, checks).generator()
    core = _ConstructedCore(rows, parts, max, symmetry=_shared_symmetry(parts[0]))
    return _made(core, "intersection", first, second)


def _hermitian_dual(code: CodeWithCore) -> CodeWithCore:
    power, dual = core_of(code).conjugation(), core_of(code).dual()

    def conjugate(labels: Array) -> Array:
        return dual.arithmetic.power(labels, power)

    def symmetry(_: Core) -> Symmetry:
        return dual.symmetry.with_multipliers(conjugate)

    core = _ConstructedCore(conjugate(dual.form.generator()), [dual], int, conjugate, symmetry)
    return _made(core, "hermitian_dual_code", code)


def _permuted(code: CodeWithCore, p: PermutationsLike) -> CodeWithCore:
    original = core_of(code)
    if isinstance(p, list | tuple):
        p = Permutation(list(p))
    (images,) = read_permutations([p], original.length)

    def moved(rows: Array) -> Array:
        return np.ascontiguousarray(rows[:, images])

    def symmetry(_: Core) -> Symmetry:
        return original.symmetry.restricted(images)

    core = _ConstructedCore(moved(_generator(code)), [original], int, moved, symmetry)
    core.origin = Origin(original, Derivation(original.arithmetic, original.length, images))
    if original.given_checks is not None:
        core.given_checks = moved(original.given_checks)
    return _made(core, "permuted_code", code, tuple((images + 1).tolist()))


#: By the name of the method that calls each.
CONSTRUCTIONS: dict[str, Callable[..., CodeWithCore]] = {
    "__add__": _sum,
    "construction_x": _construction_x,
    "direct_sum": _direct_sum,
    "hermitian_dual_code": _hermitian_dual,
    "intersection": _intersection,
    "juxtapose": _juxtapose,
    "permuted_code": _permuted,
    "product_code": _product,
    "u_u_plus_v_code": _u_u_plus_v,
}
