"""Quasi-abelian codes, which are invariant under shifting all their blocks at once."""

from typing import Any, NamedTuple, Self

from sage.all import latex

from ..._support.types import ElementsLike, Field, Index, IndexLike, MatrixLike, Reduced
from ...labels._labels import labels_of
from ...labels._symmetry import Shifts
from .._core import SpannedCore
from .._fast import FastLinearCode
from ._blocks import matrices_of_shifts, read_rows, read_torus


class _Checks(NamedTuple):
    """Marks ``rows`` as checks, where the constructor expects generators."""

    rows: Any


class QuasiAbelianCode(FastLinearCode):
    r"""
    The span of the shifts of some rows of polynomials modulo the `X_i^{r_i} - 1`.

    A word is a concatenation of *blocks*, and each block holds the coefficients of one polynomial.
    The orders need not be coprime to the size of the field. One block gives the repeated-root
    abelian codes, and one variable gives the quasi-cyclic codes.

    INPUT:

    - ``field`` -- a finite field
    - ``orders`` -- `(r_1, \dots, r_s)`, or one integer. Or a square integer matrix, or its rows,
      for a *twisted torus*: then `X^m = 1` for each row `m`, and :meth:`orders` gives the shape
      of a block, from the Smith form
    - ``generators`` -- a list of rows, with one polynomial for each block. A polynomial is an
      ordinary or a Laurent one, a dict from exponent to coefficient, a set of exponents, or its
      coefficients as a vector, an array or a list of field elements. A list of integers gives
      exponents, but is refused if it repeats an entry or could be coefficients
    - ``constants`` -- the `\lambda_i` of a quasi-twisted code, with `X_i^{r_i} = \lambda_i`; on a
      twisted torus, one for each row

    EXAMPLES:

    A double circulant code has one row `(1, f)`::

        sage: from sage_bms import QuasiAbelianCode
        sage: x = polygen(GF(2))
        sage: C = QuasiAbelianCode(GF(2), 11, [[1, 1 + x + x^3 + x^4 + x^5 + x^9]]); C
        [22, 11] quasi-abelian code over GF(2) of orders (11,)
        sage: C.minimum_distance(), C.best_decoder().decoding_radius()
        (7, 3)

    A quasi-twisted code, with `x^6 = -1`::

        sage: x = polygen(GF(3))
        sage: f = 1 + x + x^2 + x^3 - x^4
        sage: QuasiAbelianCode(GF(3), 6, [[1, f]], constants=-1).minimum_distance()
        5
    """

    def __init__(
        self,
        field: Field,
        orders: IndexLike,
        generators: MatrixLike,
        constants: ElementsLike = None,
    ) -> None:
        reader = read_torus(field, orders, constants)
        self._orders, self._constants = reader.orders, reader.constants
        self._are_checks = isinstance(generators, _Checks)
        rows, name = (generators.rows, "checks") if self._are_checks else (generators, "generators")
        self._rows = read_rows(rows, reader, name)
        shifts = matrices_of_shifts([f for row in self._rows for f in row], reader)
        constants, blocks, size = reader.constants, len(self._rows[0]), shifts.shape[1]
        if self._are_checks:
            # The coefficients of h c are the transposed shifts of h, times c. These rows span the
            # dual code, which has the inverse constants.
            shifts = shifts.swapaxes(1, 2)
            constants = tuple(~constant for constant in constants)
        wrap_factors = labels_of(reader.field).of([~constant for constant in constants])
        symmetry = Shifts(self._orders, blocks, wrap_factors=wrap_factors)
        # On a twisted torus a word cannot be a polynomial, since its variables would be ambiguous.
        shape = self._orders if blocks == 1 and reader.basis is None else None
        matrix = shifts.reshape(-1, blocks, size, size).swapaxes(1, 2).reshape(-1, blocks * size)
        core = SpannedCore(reader.field, matrix, shape, symmetry, constants)
        super().__init__(core.dual() if self._are_checks else core)

    @classmethod
    def from_checks(  # type: ignore[override]
        cls, field: Field, orders: IndexLike, checks: MatrixLike, constants: ElementsLike = None
    ) -> Self:
        r"""
        Return the words `(c_1, c_2, \dots)` with `\sum h_j c_j = 0` for each row `h` of ``checks``.

        Over `GF(2)`, checks with few terms speed up the minimum distance.

        INPUT:

        - ``field``, ``orders``, ``constants`` -- as for the class
        - ``checks`` -- a list of rows of polynomials, in the forms that the class accepts for its
          generators

        OUTPUT: a :class:`QuasiAbelianCode`

        EXAMPLES:

        Tanner's low-density parity-check code, with its polynomials as lists of exponents::

            sage: from sage_bms import QuasiAbelianCode
            sage: rows = [[[5^i * 2^j] for j in range(5)] for i in range(3)]
            sage: C = QuasiAbelianCode.from_checks(GF(2), 31, rows); C
            [155, 64] quasi-abelian code over GF(2) of orders (31,)
            sage: C.minimum_distance()
            20
        """
        return cls(field, orders, _Checks(checks), constants)

    def orders(self) -> Index:
        r"""
        Return the orders `(r_1, \dots, r_s)`, which are the shape of a block.

        EXAMPLES::

            sage: from sage_bms import QuasiAbelianCode
            sage: R.<x, y> = GF(2)[]
            sage: QuasiAbelianCode(GF(2), (4, 2), [[(1 + x) * (1 + y)]]).orders()
            (4, 2)
        """
        return self._orders

    def _title(self) -> str:
        is_twisted = any(constant != 1 for constant in self._constants)
        return "quasi-twisted code" if is_twisted else "quasi-abelian code"

    def _repr_(self) -> str:
        return (
            f"[{self.length()}, {self.dimension()}] {self._title()} "
            f"over GF({self.base_field().order()}) of orders {self._orders}"
        )

    def _latex_(self) -> str:
        return (
            rf"[{self.length()}, {self.dimension()}]\textnormal{{ {self._title()} over }}"
            rf"{latex(self.base_field())}\textnormal{{ of orders }}{self._orders}"
        )

    def __reduce__(self) -> Reduced:
        name = "QuasiAbelianCode.from_checks" if self._are_checks else "QuasiAbelianCode"
        return self._saved_as(name, self.base_field(), self._orders, self._rows, self._constants)
