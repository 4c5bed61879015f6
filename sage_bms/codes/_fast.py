"""A wrapper that gives any linear code the methods of this package."""

from functools import cached_property
from typing import ClassVar

from sage.coding.linear_code import AbstractLinearCode, LinearCode

from .._support.arguments import quote, read_finite_field
from .._support.saving import CodeData, LabelMatrix
from .._support.types import Field, Matrix, MatrixLike, PermutationsLike, Reduced
from ..labels._matrices import read_matrices, read_permutations
from ._base import CodeWithCore
from ._core import Core
from ._sage_codes import core_from, defining_data, generator_from
from ._words import MessageBasis


class FastLinearCode(CodeWithCore):
    r"""
    A linear code that uses this package's methods for distances, weights, batches and decoding.

    It has the same codewords and the same encoding as ``code``. It uses the algebraic structure of
    Sage's cyclic, Reed-Muller, Reed-Solomon and Goppa codes, and of this package's codes. A code
    that is given by a matrix is tested for invariance under the cyclic shift, and then gets the
    bounds and the decoders of a cyclic code.

    INPUT:

    - ``code`` -- a linear code, or a generator matrix: Sage's, SciPy's, galois's, NumPy's, or a
      list of rows. If its rows are dependent, the messages are systematic
    - ``symmetries`` -- automorphisms of the code, which speed up the distance: lists of the
      images of the positions `0, 1, \dots`, or Sage's permutations of `1, 2, \dots`
    - ``field`` -- the field in which integers are read; in a prime field they are reduced.
      Without it, they must be bits

    EXAMPLES::

        sage: from sage_bms import FastLinearCode
        sage: C = FastLinearCode(codes.GolayCode(GF(3))); C
        [12, 6] linear code over GF(3)
        sage: C.minimum_distance()
        6
        sage: c = C.random_element()
        sage: r = channels.StaticErrorRateChannel(C.ambient_space(), 2)(c)
        sage: C.best_decoder().decode_to_code(r) == c
        True
    """

    _registered_encoders: ClassVar[dict[str, type]] = dict(LinearCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, type]] = dict(LinearCode._registered_decoders)

    def __init__(
        self, code: MatrixLike, symmetries: PermutationsLike = (), field: Field | None = None
    ) -> None:
        #: The source from which the code is rebuilt after loading: a code of this package, or the
        #: defining data of a matrix or of one of Sage's codes. A subclass passes its core instead.
        self._source: Core | CodeData | CodeWithCore
        if isinstance(code, Core | CodeData):
            self._source = code
        elif isinstance(code, AbstractLinearCode):
            self._source = defining_data(code)
        else:
            field, (rows,) = read_matrices({"code": code}, field)
            self._source = CodeData("matrix", (LabelMatrix(field, rows),))
        core = self._source if isinstance(self._source, Core) else core_from(self._source)
        if field is not None and read_finite_field(field) is not core.field:
            raise ValueError(f"field is {field}, but the code lies over {core.field}")
        self._symmetries = read_permutations(symmetries, core.length)
        super().__init__(core.with_symmetries(self._symmetries), "GeneratorMatrix")

    @classmethod
    def from_checks(
        cls, checks: MatrixLike, symmetries: PermutationsLike = (), field: Field | None = None
    ) -> "FastLinearCode":
        r"""
        Return the code with the parity-check matrix ``checks``.

        The checks are kept as they are given, including redundant ones, because sparse binary
        checks speed up the minimum distance. If the rows are independent,
        :meth:`parity_check_matrix` returns them.

        INPUT:

        - ``checks`` -- a matrix, in any form that the class accepts for a generator matrix
        - ``symmetries``, ``field`` -- as for the class

        OUTPUT: a :class:`FastLinearCode`

        EXAMPLES::

            sage: from sage_bms import FastLinearCode
            sage: C = FastLinearCode.from_checks([[1, 1, 1, 0], [0, 1, -1, 1]], field=GF(3)); C
            [4, 2] linear code over GF(3)
            sage: C.minimum_distance()
            3
            sage: C.parity_check_matrix()
            [1 1 1 0]
            [0 1 2 1]
        """
        field, (rows,) = read_matrices({"checks": checks}, field)
        return FastLinearCode(CodeData("checks", (LabelMatrix(field, rows),)), symmetries)

    @cached_property
    def _check_matrix(self) -> Matrix:
        source, core = self._source, self._core
        if isinstance(source, FastLinearCode):
            return source._check_matrix
        if isinstance(source, CodeData) and source.family == "checks":
            rows = source.data[0].labels
            if len(rows) == core.length - core.dimension:
                return core.labels.matrix([rows], *rows.shape)
        return core.check_matrix

    @cached_property
    def _message_basis(self) -> MessageBasis | None:
        source, core = self._source, self._core
        if isinstance(source, Core | CodeWithCore):
            return None if isinstance(source, Core) else source._message_basis
        rows = generator_from(source)
        return None if rows is None or len(rows) != core.dimension else MessageBasis(core, rows)

    def __reduce__(self) -> Reduced:
        symmetries = tuple(tuple(images.tolist()) for images in self._symmetries)

        return self._saved_as("FastLinearCode", self._source, symmetries)


def as_our_code(code: object) -> CodeWithCore:
    """Return any linear code as one of this package."""
    if not isinstance(code, AbstractLinearCode):
        raise ValueError(f"code must be a classical linear code, not {quote(code)}")
    return code if isinstance(code, CodeWithCore) else FastLinearCode(code)
