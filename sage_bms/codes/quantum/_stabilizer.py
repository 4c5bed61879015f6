"""Stabilizer codes: from Pauli strings, from a matrix (X | Z), or from a Hermitian code."""

from functools import cached_property
from typing import Any

import numpy as np
from sage.all import GF
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import quote, read_finite_field
from ..._support.limits import check_dense_length, max_dense_length
from ..._support.saving import LabelMatrix
from ..._support.types import Array, Field, Matrix, MatrixLike, PermutationsLike, Reduced, WordLike
from ...distance._distance import Distance
from ...distance._problem import Problem
from ...distance._search import DistanceSearch
from ...distance._subcode import Subcode, syndromes_of_rows
from ...labels._fields import Embedding
from ...labels._labels import labels_of
from ...labels._matrices import read_matrices, read_permutations
from ...labels._symmetry import Symmetry
from ...labels._systematic import SystematicForm
from .._base import CodeWithCore
from .._core import Core, SpannedCore
from .._fast import as_our_code
from .._sage_codes import core_of
from ._base import PAULI_LETTERS, QuantumCode, signs_of_products


def _are_pauli_strings(generators: Any) -> bool:
    """Return whether ``generators`` holds strings or ``stim.PauliString`` objects."""
    if isinstance(generators, np.ndarray):
        return generators.ndim == 1 and _are_pauli_strings(generators[:1].tolist())
    if not isinstance(generators, list | tuple) or not generators:
        return False
    return isinstance(generators[0], str) or type(generators[0]).__name__ == "PauliString"


def _read_pauli_strings(strings: list[str]) -> Array:
    """Return the matrix (X | Z). A sign changes no parameter of the code, and is dropped."""
    rows = []
    for number, given in enumerate(strings):
        text = given.strip().removeprefix("+").removeprefix("-").replace("_", "I")
        # Spaces between longer groups of letters could also separate two generators.
        if all(len(group) == 1 for group in text.split()):
            text = "".join(text.split())
        if not text or set(text) - set(PAULI_LETTERS):
            raise ValueError(
                f"generator {number} must be a string of I, X, Y and Z, not {quote(given)}"
            )
        rows.append(list(map(PAULI_LETTERS.index, text)))
        if len(text) != len(rows[0]):
            raise ValueError(
                f"generator {number} has {len(text)} qubits, but the first has {len(rows[0])}"
            )
    letters = np.array(rows, dtype=np.uint8)
    return np.hstack([letters % 2, letters // 2])


def _check_signs(strings: list[str], x_half: Array, z_half: Array) -> None:
    given = np.array([string.strip().startswith("-") for string in strings])
    for number in np.flatnonzero(signs_of_products(x_half, z_half, given) != given)[:1]:
        raise ValueError(
            f"generator {number}, {quote(strings[number])}, is minus a product of earlier ones, so "
            "the group contains -I and stabilizes no state; change its sign, or leave it out"
        )


class StabilizerCode(QuantumCode):
    r"""
    The quantum code whose stabilizer group has some ``generators`` [CRSS1998]_.

    An operator is a vector `(x | z)`, and its weight is the number of places `i` at which `x_i`
    or `z_i` is not zero. Two commute if `x \cdot z' = z \cdot x'`. A *logical operator* commutes
    with all generators, and is not in their span. The distance is the least weight of one; for
    `k = 0` it is the least weight of a nonzero stabilizer, as in the tables of quantum codes.

    INPUT:

    - ``generators`` -- Pauli strings such as ``'XZZXI'`` or those of Stim, whose signs are checked
      and then dropped; or a matrix `(X | Z)` in any form that :class:`FastLinearCode` takes. Rows
      may be redundant
    - ``field`` -- the field in which integers are read
    - ``symmetries`` -- permutations of the qudits that preserve the stabilizer group, in the forms
      that :class:`FastLinearCode` takes. They speed up the distance

    EXAMPLES::

        sage: from sage_bms import StabilizerCode
        sage: Q = StabilizerCode(['XZZXI', 'IXZZX', 'XIXZZ', 'ZXIXZ']); Q
        [[5, 1]] stabilizer code over GF(2)
        sage: Q.minimum_distance()
        3
    """

    _title = "stabilizer code"

    def __init__(
        self, generators: MatrixLike, field: Field | None = None, symmetries: PermutationsLike = ()
    ) -> None:
        generators = [generators] if isinstance(generators, str) else generators
        generators = list(generators) if hasattr(generators, "__next__") else generators
        if are_strings := _are_pauli_strings(generators):
            if field is not None and read_finite_field(field).order() != 2:
                raise ValueError(f"Pauli strings are for qubits, so field cannot be {field}")
            strings = list(map(str, generators))
            generators = _read_pauli_strings(strings)
        field, (rows,) = read_matrices({"generators": generators}, field)
        if rows.shape[1] % 2:
            raise ValueError(
                f"generators (X | Z) must have an even number of columns, not {rows.shape[1]}"
            )
        check_dense_length(rows.shape[1] // 2, field)
        self._span = SpannedCore(field, rows)
        self._labels, self._searches = self._span.labels, {}
        x_half, z_half = np.hsplit(rows, 2)
        self._checks = x_half, z_half
        self._logical_qudits = x_half.shape[1] - self._span.dimension
        self._check_commutation(rows, may_alternate=not are_strings)
        if are_strings:
            _check_signs(strings, x_half, z_half)
        self._symmetries = read_permutations(symmetries, x_half.shape[1])
        for number, images in enumerate(self._symmetry_on(2).generators):
            if not self._span.form.has_automorphism(images):
                raise ValueError(f"symmetry {number} does not preserve the stabilizer group")

    def _symmetry_on(self, blocks: int) -> Symmetry:
        """Return the symmetries, acting on words that have ``blocks`` symbols for each qudit."""
        n = int(self.length())
        starts = n * np.arange(blocks)[:, None]
        return Symmetry(blocks * n, [(starts + images).ravel() for images in self._symmetries])

    @classmethod
    def from_hermitian(cls, code: AbstractLinearCode) -> "StabilizerCode":
        r"""
        Return the stabilizer code over `\GF{q}` of a code over `\GF{q^2}` that contains its
        Hermitian dual.

        The ``code`` may instead be contained in its Hermitian dual. The words `x + \gamma z` of the
        smaller code are the stabilizers `(x | z)`, where `\gamma` generates the large field
        [CRSS1998]_. The distance is computed over the large field, using the automorphisms of
        ``code``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode, StabilizerCode
            sage: Q = StabilizerCode.from_hermitian(AbelianCode(GF(4), 25, [1, 5]))
            sage: Q, Q.minimum_distance()
            ([[25, 1]] stabilizer code over GF(2), 9)
        """
        return _HermitianStabilizerCode(as_our_code(code))

    def _symplectic_conjugate(self, rows: Array) -> Array:
        """
        Return (z | -x) for each row (x | z). The dot product with it is the symplectic product.
        """
        x_half, z_half = np.hsplit(rows, 2)
        return np.hstack([z_half, self._span.arithmetic.negative(x_half)])

    def _products(self, rows: Array, others: Array) -> Array:
        return self._span.arithmetic.matrix_product(rows, self._symplectic_conjugate(others).T)

    def _check_commutation(self, rows: Array, may_alternate: bool) -> None:
        if not (products := self._products(rows, rows)).any():
            return
        first, second = np.argwhere(products)[0]
        message = f"the generators {first} and {second} do not commute"
        sorted_rows = np.hstack([rows[:, ::2], rows[:, 1::2]])
        if may_alternate and not self._products(sorted_rows, sorted_rows).any():
            message += (
                "; if X and Z alternate in the columns, pass M[:, ::2].augment(M[:, 1::2]), or "
                "read_matrix(path, layout='interleaved')"
            )
        raise ValueError(message)

    def logical_operators(self) -> tuple[Matrix, Matrix]:
        r"""
        Return `k` logical X operators and `k` logical Z operators, as rows `(x | z)`.

        The symplectic product of the `i`-th X operator with the `i`-th Z operator is 1. All other
        pairs of these operators commute.

        EXAMPLES::

            sage: from sage_bms import StabilizerCode
            sage: StabilizerCode(['ZZI', 'IZZ']).logical_operators()
            ([1 1 1 0 0 0], [0 0 0 1 0 0])
        """
        field, k = self._span.arithmetic, self._logical_qudits
        commuting = SystematicForm.checked_by(field, self._symplectic_conjugate(self._span.rows))
        syndromes = Subcode(commuting, self._span.form).logical_syndromes
        rows = commuting.generator(field.echelon_form(syndromes_of_rows(commuting, syndromes).T)[1])
        pairs = np.zeros((2, k, commuting.length), dtype=field.dtype)
        for number in range(k):  # the method of Gram and Schmidt, for the symplectic form
            x, rows = rows[:1], rows[1:]
            products = self._products(x, rows)[0]
            partner = int(np.flatnonzero(products)[0])
            z = field.multiply(rows[[partner]], field.inverse(products[[partner]]))
            rows = np.delete(rows, partner, axis=0)
            rows = field.subtract(rows, field.multiply(self._products(rows, z), x))
            rows = field.add(rows, field.multiply(self._products(rows, x), z))
            pairs[:, number] = x[0], z[0]
        return self._matrices(*pairs)

    # ---- The distance
    #
    # If (x_i, z_i) is nonzero, then exactly one of the q + 1 values z_i and x_i + c z_i is zero. So
    # the word that lists all these values has q times the symplectic weight of (x | z) as its
    # Hamming weight, and the classical search applies to it.

    def _hamming_embedding(self, rows: Array) -> Array:
        """Return (x | z | x + c z for each c other than 0)."""
        field, (x_half, z_half) = self._span.arithmetic, np.hsplit(rows, 2)
        sums = (field.add(x_half, field.multiply(z_half, c)) for c in range(1, field.size))
        return np.hstack([rows, *sums]).astype(field.dtype)

    def _new_search(self, kind: str | None) -> DistanceSearch:
        field, q, n = self._span.field, self._labels.count, int(self.length())
        if n > (limit := max_dense_length(field) // (q + 1)):
            raise ValueError(
                f"the length {n} is past the limit of {limit} for the distance of a "
                f"StabilizerCode over GF({q})"
            )
        identity = np.eye((q + 1) * n, dtype=self._labels.dtype)
        # Each value x_i + c z_i gets a check that ties it to x_i and z_i.
        sums = self._hamming_embedding(identity[: 2 * n, : 2 * n])[:, 2 * n :].T
        of_sums = np.hstack([self._span.arithmetic.negative(sums), identity[2 * n :, 2 * n :]])
        commutation = self._symplectic_conjugate(self._span.rows)
        checks = np.vstack([np.pad(commutation, [(0, 0), (0, (q - 1) * n)]), of_sums])
        span = SpannedCore(field, checks.astype(identity.dtype), symmetry=self._symmetry_on(q + 1))
        stabilizers = SpannedCore(field, self._hamming_embedding(self._span.rows))
        return self._search_among(span.dual(), stabilizers, unit=q)

    def _search_among(self, operators: Core, stabilizers: Core, unit: int = 1) -> DistanceSearch:
        """Return the search for a logical operator, or for a stabilizer if k = 0."""
        subcode = None
        if self._logical_qudits and stabilizers.dimension:
            subcode = Subcode(operators.form, stabilizers.form, stabilizers.presentation.generators)
        return DistanceSearch(Problem(operators, subcode, unit))

    def _as_operators(self, words: Array) -> Array:
        return words[:, : self._span.length]

    def _as_searched_word(self, operator: Array) -> Array:
        return np.asarray(self._hamming_embedding(operator[None])[0])

    def _words_in(self, word: WordLike, kind: str | None) -> list[tuple[str | None, Array]]:
        if _are_pauli_strings([word]) and self._labels.count == 2:
            word = _read_pauli_strings([str(word)])[0]
        return [(None, self._as_searched_word(self._span.words.read(word)))]

    def _distance_of_kind(self, kind: str | None) -> Distance:
        return Distance([self._search(None)], self._labels, self._as_operators)

    # ---- As an object of Sage

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StabilizerCode) and self._span.is_same_code(other._span)

    def __hash__(self) -> int:
        return hash((self._span.length, self._span.dimension))

    def __reduce__(self) -> Reduced:
        rows = LabelMatrix(self._span.field, self._span.rows)
        symmetries = tuple(tuple(images.tolist()) for images in self._symmetries)
        return self._saved_as("StabilizerCode", rows, None, symmetries)


class _HermitianStabilizerCode(StabilizerCode):
    """
    A code over GF(q^2). The weight of (x | z) is the Hamming weight of x + γ z, so the search runs
    on the classical code directly.
    """

    def __init__(self, code: CodeWithCore) -> None:
        check_dense_length(int(code.length()), GF(core_of(code).conjugation()))
        self._code, dual = code, code.hermitian_dual_code()
        smaller, larger = (code, dual) if code.dimension() <= dual.dimension() else (dual, code)
        if not smaller.is_subcode(larger):
            raise ValueError(
                f"code must contain its Hermitian dual or lie in it, which {code} does not"
            )
        self._smaller, self._larger = core_of(smaller), core_of(larger)
        self._subfield = GF(self._larger.conjugation())
        rows, gamma = self._smaller.form.generator(), self._larger.labels.characteristic
        both = np.vstack([rows, self._larger.arithmetic.multiply(rows, gamma)])
        super().__init__(LabelMatrix(self._subfield, self._as_operators(both)))

    @cached_property
    def _coordinates(self) -> Array:
        """For each label of x + γ z in the large field, the number x q + z. The label of γ is p."""
        large, small = self._larger.labels, labels_of(self._subfield)
        field = self._larger.arithmetic
        if not field.has_tables:
            raise ValueError(
                f"code must lie over a field of at most 2^20 elements, not {large.field}"
            )
        lift = Embedding(small.field, large.field).lift
        images = large.of([lift(small.element(label)) for label in range(small.count)])
        sums = field.add(images[:, None], field.multiply(images, large.characteristic))
        return np.argsort(sums.ravel())

    def _new_search(self, kind: str | None) -> DistanceSearch:
        return self._search_among(self._larger, self._smaller)

    def _as_operators(self, words: Array) -> Array:
        return np.hstack(np.divmod(self._coordinates[words], int(self._subfield.order())))

    def _as_searched_word(self, operator: Array) -> Array:
        x_half, z_half = operator.astype(np.int64).reshape(2, -1)
        labels = np.argsort(self._coordinates)[x_half * self._labels.count + z_half]
        return np.asarray(labels, dtype=self._larger.labels.dtype)

    def __reduce__(self) -> Reduced:
        return self._saved_as("StabilizerCode.from_hermitian", self._code)
