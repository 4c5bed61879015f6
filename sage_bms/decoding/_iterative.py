"""The decoder ``'Iterative'``, which decodes the rows and the columns of an array in turn."""

from typing import Any, ClassVar

from sage.coding.cyclic_code import CyclicCode
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import read_integer
from .._support.limits import MAX_WORK_PER_WORD
from ..codes._core import Core
from ..codes.abelian._core import AbelianCore
from ..sakata._engine import Stuck
from ._hard import HardDecoder
from ._lines import LineSearcher, guarantee_of_one_round, line_decoders
from ._registry import registered
from ._searcher import Searcher
from .multistage._searcher import MultistageSearcher, work_of_stages


@registered("Iterative")
class IterativeDecoder(HardDecoder):
    r"""
    The iterative decoder of a product code or an abelian code, for errors and erasures.

    It decodes all lines of one axis, leaves a line as it is if that fails, and goes on to the next
    axis. On a product code this corrects far more random errors than half the distance, and whole
    rows and columns too.

    :meth:`decoding_radius` is the guarantee. Past that radius the decoder returns a codeword, which
    need not be the nearest one, or raises ``DecodingError``.

    INPUT:

    - ``code`` -- a product code, an abelian or constacyclic code whose lines along some axis lie
      in a code of distance at least 3, or a code that is shortened, extended or permuted from one
    - ``rounds`` -- the most times that each axis is decoded. A word that is then no codeword gets a
      second attempt, with the axes in reverse order
    - ``backend`` -- ``'kernel'`` or ``'sage'`` to insist on one; see :meth:`backend`

    ALGORITHM:

    The iteration of [Eli1954]_, with the best decoder of each line code. If these have the radii
    `t_i`, then one round corrects fewer than `\prod (t_i + 1)` errors in a product. For an abelian
    code, a word that may lie within the radius of the :class:`MultistageDecoder` also goes to that
    decoder, unless the iteration has already found a codeword so near.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: B = AbelianCode(GF(2), 63, [1, 3])
        sage: C = B.product_code(B)
        sage: D = C.decoder('Iterative')
        sage: D.decoding_radius()
        12
        sage: c = C.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 80)(c)) == c
        True
    """

    _title, _takes_erasures, _is_bounded = "Iterative decoder", True, False
    _decoder_type: ClassVar[set[str]] = {
        "hard-decision",
        "error-erasure",
        "might-error",
        "might-fail",
        "not-always-closest",
    }
    _needs = (
        "a product code, an abelian or constacyclic code whose lines along some axis lie in a code "
        "of distance at least 3, or a code that is shortened, extended or permuted from one"
    )
    _sage_family = CyclicCode

    @classmethod
    def _is_source(cls, core: Core) -> bool:
        return bool(core.factors) or any(line.searches.proves(3) for line in core.line_codes)

    def __init__(
        self, code: AbstractLinearCode, *, rounds: int = 10, backend: str | None = None
    ) -> None:
        super().__init__(code)
        source, self._rounds = self._source, read_integer(rounds, "rounds", minimum=1)
        self._lines = line_decoders(source.line_codes, "sage" if backend == "sage" else None, True)
        #: The reach of the multistage decoder, or -1 without one.
        self._reach = -1
        if isinstance(source, AbelianCore) and work_of_stages(source) <= MAX_WORK_PER_WORD:
            self._reach = source.concatenation_bound() - 1
        self._choose_backend(backend)

    def _radius_with(self, erasures: int) -> int:
        # In any code, a word without errors and erasures stays as it is.
        is_product = self._source.is_product_of_lines
        by_lines = guarantee_of_one_round(self._lines, erasures) if is_product else -erasures
        return min(max(super()._radius_with(erasures), by_lines), self._core.length)

    def _source_searcher(self, is_compiled: bool) -> Searcher:
        source, reach = self._source, self._reach
        stages = None if reach < 0 else MultistageSearcher(source, reach, is_compiled)
        return LineSearcher(source, self._lines, self._rounds, stages, reach, True, is_compiled)

    def _options(self) -> dict[str, Any]:
        return {"rounds": self._rounds, "backend": self._backend}

    def _legend(self) -> str:
        return "iterative"

    def _failure(self, reason: Stuck, erasures: int) -> str:
        advice = "; the decoder 'Erasure' may fill in the erasures if there are no errors"
        return f"{reason}{advice if erasures else ''}"
