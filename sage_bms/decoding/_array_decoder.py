"""The part that the two BMS decoders share: finding and describing their array of syndromes."""

from typing import Any

from sage.all import ZZ
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import quote
from .._support.types import Graphics, IndexLike, IndicesLike
from ..codes._core import Core
from ..codes._derivation import Route
from ..codes._syndrome_array import SyndromeArray
from ..windows._window import Window
from ._derived import derived_searcher
from ._searcher import Searcher
from .bms._in_kernel import erasure_bms
from .bms._trials import TrialPlanner


def has_array(core: Core) -> bool:
    """
    Return whether this code, or a code that it is derived from, has syndromes that BMS can use.
    """
    if (found := core.route_to_syndromes()) is None:
        return False
    source, route = found
    return not route.erasures() or route.erasures() < source.array().distance


def cost_of_bms(core: Core) -> TrialPlanner:
    found = core.route_to_syndromes()
    assert found is not None
    source, route = found
    return TrialPlanner(source.array(), source.labels.count, route.erasures())


class ReadsAnArray:
    """A mixin for a decoder that reads the ``_array`` of its code, or of the code's original."""

    #: The code that has the array, and the route from the decoder's code to that code.
    _source: Core
    _route: Route
    _array: SyndromeArray

    def _find_array(
        self,
        code: AbstractLinearCode,
        core: Core,
        offset: IndexLike,
        steps: IndicesLike,
        order: Any,
    ) -> None:
        if (found := core.route_to_syndromes()) is None:
            raise ValueError(
                "code must be an abelian, cyclic or BCH code, a Reed-Muller, Reed-Solomon or Goppa "
                f"code, an affine variety code, or derived from one, not {quote(code)}. For a code "
                "on a curve use CurveCode or HermitianCode, and for any linear code "
                "FastLinearCode(code).best_decoder()"
            )
        self._source, self._route = found
        self._array = self._source.array(offset, steps, order)
        self._designed_distance = self._array.distance - self._route.erasures()
        if self._designed_distance < 1:
            raise ValueError(
                f"{self._route.erasures()} punctured positions are too many for the designed "
                f"distance {self._array.distance}; use best_decoder() instead"
            )

    def _erasure_searcher(self, reach: int, is_compiled: bool) -> Searcher:
        checks = self._source.compiled_checks if is_compiled else None
        searcher = erasure_bms(self._array, self._source.labels, checks)
        return derived_searcher(self._route, searcher, reach)

    def _window_arguments(self) -> tuple[Any, ...]:
        """Return the options offset, steps and order that give the same array."""
        window = self._array.window
        return (None, None, None) if window is None else (window.offset, window.steps, window.order)

    def window(self) -> Window:
        r"""
        Return the :class:`Window` of syndromes that the decoder of an abelian code reads.

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: HyperbolicCode(GF(8), (7, 7), 5, offset=(5, 6)).decoder().window()
            Window(offset=(5, 6), steps=((1, 0), (0, 1)), order='graded')
        """
        if self._array.window is None:
            raise ValueError("only an abelian code has windows; C.plot() shows this code's checks")
        return self._array.window

    def designed_distance(self) -> int:
        r"""
        Return the designed distance: the decoder corrects fewer than half as many errors without
        trials.

        This lower bound on the minimum distance is that of the window, or the order bound. For the
        zero code it is the length plus 1.

        EXAMPLES::

            sage: from sage_bms import MultivariateBCHCode
            sage: MultivariateBCHCode(GF(8), (7, 7), (3, 4)).decoder().designed_distance()
            12
        """
        return ZZ(self._designed_distance)

    def plot(self, **options: object) -> Graphics:
        r"""
        Draw the defining set and the window: the syndromes that are known, and those voted.

        INPUT:

        - ``options`` -- options of Sage's ``show``, such as ``figsize`` and ``title``

        OUTPUT: a ``Graphics`` object

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: HyperbolicCode(GF(16), (15, 15), 13).decoder().plot()
            Graphics object consisting of ... graphics primitives
        """
        return self._array.plot(**options)
