"""Quantum codes from two classical ones: their parameters, logical operators and distances."""

from functools import cached_property

import numpy as np
from sage.all import GF
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import read_finite_field
from ..._support.limits import check_dense_length
from ..._support.saving import LabelMatrix
from ..._support.types import Array, Field, Matrix, MatrixLike, PermutationsLike, Reduced, WordLike
from ...distance._distance import Distance
from ...distance._problem import Problem
from ...distance._search import DistanceSearch
from ...distance._subcode import Subcode, syndromes_of_rows
from ...labels._matrices import read_matrices, read_permutations, shape_of_matrix
from ...labels._reader import WordReader
from ...labels._symmetry import Symmetry
from .._core import Core, SpannedCore
from ._base import QuantumCode


class CSSCode(QuantumCode):
    r"""
    The quantum code of Calderbank, Shor and Steane with the check matrices `H_X` and `H_Z`.

    Each row of `H_X` must be orthogonal to each row of `H_Z`. A *logical X operator* is a word
    that is orthogonal to `H_Z` and not in the span of `H_X`; for Z, exchange the two.

    INPUT:

    - ``x_checks``, ``z_checks`` -- matrices, or linear codes that the checks span
    - ``symmetries`` -- automorphisms of both spans
    - ``field`` -- the field in which integers are read; by default that of the other matrix

    All of these take the forms that :class:`FastLinearCode` takes.

    EXAMPLES:

    Steane's code takes the checks of the Hamming code twice::

        sage: from sage_bms import CSSCode
        sage: H = codes.HammingCode(GF(2), 3).parity_check_matrix()
        sage: Q = CSSCode(H, H); Q
        [[7, 1]] CSS code over GF(2)
        sage: Q.minimum_distance()
        3
    """

    _title = "CSS code"
    _kinds = ("X", "Z")

    def __init__(
        self,
        x_checks: MatrixLike,
        z_checks: MatrixLike,
        symmetries: PermutationsLike = (),
        field: Field | None = None,
    ) -> None:
        given = {"x_checks": x_checks, "z_checks": z_checks}
        for name, checks in given.items():
            if isinstance(checks, AbstractLinearCode):
                check_dense_length(int(checks.length()), read_finite_field(checks.base_field()))
                given[name] = checks.generator_matrix()
        length, other = (shape_of_matrix(checks, name)[1] for name, checks in given.items())
        if length != other:
            raise ValueError(f"x_checks has {length} columns, but z_checks has {other}")
        check_dense_length(length, GF(2))  # check the highest limit before any entry is read
        field, (x_rows, z_rows) = read_matrices(given, field)
        check_dense_length(length, field)
        symmetry = Symmetry(length, read_permutations(symmetries, length))
        self._build(field, x_rows, z_rows, symmetry)
        self._logical_qudits = length - self._x.dimension - self._z.dimension
        self._check_orthogonality(x_rows, z_rows)
        for kind, span in {"X": self._x, "Z": self._z}.items():
            for number, permutation in enumerate(symmetry.generators):
                if not span.form.has_automorphism(permutation):
                    raise ValueError(
                        f"symmetry {number} does not preserve the span of the {kind} checks; "
                        "it must be an automorphism of both spans"
                    )

    def _build(self, field: Field, x_rows: Array, z_rows: Array, symmetry: Symmetry) -> None:
        self._x = SpannedCore(field, x_rows, None, symmetry)
        self._labels, self._checks, self._searches = self._x.labels, (x_rows, z_rows), {}

    @cached_property
    def _z(self) -> SpannedCore:
        return SpannedCore(self._x.field, self._checks[1], None, self._x.symmetry)

    def _check_orthogonality(self, x_rows: Array, z_rows: Array) -> None:
        commutes = self._x.form.dual().contains(z_rows)
        if not commutes.all():
            z_row = int(commutes.argmin())
            products = self._x.arithmetic.matrix_product(x_rows, z_rows[z_row, :, None])
            raise ValueError(
                f"the checks do not commute: row {np.flatnonzero(products)[0]} of x_checks "
                f"is not orthogonal to row {z_row} of z_checks"
            )

    def logical_operators(self) -> tuple[Matrix, Matrix]:
        r"""
        Return `k` logical X operators and `k` logical Z operators, as rows.

        They are paired: the first matrix times the transpose of the second is the identity.

        EXAMPLES::

            sage: from sage_bms import CSSCode
            sage: X, Z = CSSCode([[1, 1, 1, 1]], [[1, 1, 1, 1]]).logical_operators()
            sage: X * Z.T
            [1 0]
            [0 1]
        """
        operators, dimension = self._z.form.dual(), int(self.dimension())
        # The logical syndromes are linear forms that vanish on the X checks, so they are Z
        # operators.
        syndromes, field = Subcode(operators, self._x.form).logical_syndromes, operators.arithmetic
        rows = np.hstack([syndromes_of_rows(operators, syndromes), operators.generator()])
        return self._matrices(field.echelon_form(rows)[0][:dimension, dimension:], syndromes.T)

    # ---- The distance

    def _new_search(self, kind: str | None) -> DistanceSearch:
        own, other = (self._x, self._z) if kind == "X" else (self._z, self._x)
        operators = other.dual()
        stabilizers = Subcode(operators.form, own.form, own.rows, is_symmetric=True)
        return DistanceSearch(Problem(operators, stabilizers), f"d_{kind}")

    def _search(self, kind: str | None) -> DistanceSearch:
        if not self.dimension():
            raise ValueError("the code has k = 0, so it has no logical operator and no distance")
        return super()._search(kind)

    def _distance_of_kind(self, kind: str | None) -> Distance:
        return Distance(list(map(self._search, kind or "XZ")), self._labels)

    def _words_in(self, word: WordLike, kind: str | None) -> list[tuple[str | None, Array]]:
        n = self._x.length
        if kind is None and hasattr(word, "__len__") and len(word) == 2 * n:
            x_half, z_half = WordReader(self._x.field, 2 * n).read(word).reshape(2, n)
            # An operator that violates a check is not logical, even if one of its halves is.
            halves = (self._z, x_half), (self._x, z_half)
            commutes = all(span.dual().are_codewords(half[None])[0] for span, half in halves)
            return [("X", x_half), ("Z", z_half)] if commutes else []
        return [(letter, self._x.words.read(word)) for letter in kind or "XZ"]

    def _spaces(self) -> list[Core]:
        return [self._x, self._z]

    def _generators(self) -> tuple[Array, Array]:
        x_rows, z_rows = self._checks
        return np.vstack([x_rows, 0 * z_rows]), np.vstack([0 * x_rows, z_rows])

    # ---- As an object of Sage

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CSSCode):
            return False
        return self._x.is_same_code(other._x) and self._z.is_same_code(other._z)

    def __hash__(self) -> int:
        return hash((self._x.length, self._x.dimension, self._z.dimension))

    def __reduce__(self) -> Reduced:
        checks = (LabelMatrix(self._x.field, rows) for rows in self._checks)
        symmetries = tuple(tuple(images.tolist()) for images in self._x.symmetry.generators)
        return self._saved_as("CSSCode", *checks, symmetries)
