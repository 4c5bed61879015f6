"""The decoder ``'Multistage'``, which reaches half the concatenation bound of an abelian code."""

from functools import partial
from typing import Any, ClassVar

from sage.all import ZZ
from sage.coding.cyclic_code import CyclicCode
from sage.coding.linear_code import AbstractLinearCode

from ..._support.limits import check_reach
from ...codes._core import Core
from ...codes._decoder_choice import FixedCost
from ...codes.abelian._core import AbelianCore
from .._hard import HardDecoder
from .._lines import LineSearcher, line_decoders
from .._registry import registered
from .._searcher import Searcher
from ..bms._in_kernel import erasure_bms
from ._searcher import MultistageSearcher, work_of_stages

#: Within half the distance, a third round over the lines of a product almost never helps.
_ROUNDS = 2


@registered("Multistage")
class MultistageDecoder(HardDecoder):
    r"""
    The multistage decoder of an abelian code, for errors and erasures.

    It corrects `t` errors with `\rho` erasures whenever `2t + \rho` is less than the
    :meth:`~AbelianCode.concatenation_bound`, which is at least the apparent distance. Its time is
    polynomial in the length.

    INPUT:

    - ``code`` -- an abelian or constacyclic code, one of Sage's cyclic codes, or a code that is
      shortened, punctured, extended or permuted from one of these
    - ``radius`` -- the largest number of errors to correct; by default the largest below half the
      :meth:`designed_distance`. With a smaller radius the decoder detects more errors
    - ``backend`` -- ``'kernel'`` or ``'sage'`` to insist on one; see :meth:`backend`

    ALGORITHM:

    Multistage decoding of generalized concatenated codes, with Forney's generalized minimum
    distance decoding on the lines of the array; see [BGG2020]_. Each line is decoded by the
    :class:`BMSErrorErasureDecoder` in one variable. With the kernel, a product code is first
    decoded by its rows and columns, and a code on which BMS has the same radius is decoded by BMS.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: nonzeros = [(1,5), (1,6), (3,1), (3,2), (3,3), (3,4), (3,6)]
        sage: C = AbelianCode.from_nonzeros(GF(2), (7, 7), nonzeros)
        sage: D = C.decoder('Multistage'); D
        Multistage decoder of radius 5 for [49, 21] Abelian Code over GF(2) of orders (7, 7)
        sage: c = C.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 5)(c)) == c
        True
    """

    _decoder_type: ClassVar[set[str]] = HardDecoder._decoder_type | {"error-erasure"}
    _needs = (
        "an abelian code or a constacyclic one, or a code that is derived from one with fewer "
        "punctured positions than its concatenation bound"
    )
    _sage_family, _takes_erasures = CyclicCode, True

    @classmethod
    def _is_source(cls, core: Core) -> bool:
        return isinstance(core, AbelianCore)

    @classmethod
    def _most_punctures(cls, source: AbelianCore) -> int:
        return source.concatenation_bound() - 1

    @classmethod
    def _cost(cls, core: Core) -> FixedCost:
        source, route = cls._source_of(core)
        radius = (cls._most_punctures(source) - route.erasures()) // 2
        return FixedCost(radius, partial(work_of_stages, source))

    def __init__(
        self, code: AbstractLinearCode, radius: int | None = None, backend: str | None = None
    ) -> None:
        super().__init__(code)
        cost = self._cost(self._core)
        radius = self._read_radius(radius, cost.designed_radius, "concatenation bound")
        check_reach(radius, cost.work, "multistage decoding")
        self._reach = min(int(self.designed_distance()) - 1, 2 * radius + 1)
        self._title = f"Multistage decoder of radius {radius}"
        self._choose_backend(backend)

    def _source_searcher(self, is_compiled: bool) -> Searcher:
        source, reach = self._source, self._reach + self._route.erasures()
        stages = MultistageSearcher(source, reach, is_compiled)
        # At most one codeword is within reach, so a quicker method gives the same result.
        if is_compiled and source.is_short and source.array().distance - 1 == reach:
            return erasure_bms(source.array(), source.labels, source.compiled_checks)
        if is_compiled and source.factors and source.is_product_of_lines:
            lines = line_decoders(source.line_codes, None, may_search=False)
            return LineSearcher(source, lines, _ROUNDS, stages, reach, False, is_compiled)
        return stages

    def _options(self) -> dict[str, Any]:
        return {"radius": self._radius, "backend": self._backend}

    def designed_distance(self) -> int:
        r"""
        Return the concatenation bound, less the number of punctured positions.

        For the zero code it is the length plus 1.

        EXAMPLES::

            sage: from sage_bms import MultivariateBCHCode
            sage: C = MultivariateBCHCode(GF(8), (7, 7), (3, 4))
            sage: C.decoder('Multistage').designed_distance()
            12
        """
        return ZZ(self._source.concatenation_bound() - self._route.erasures())
