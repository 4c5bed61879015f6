"""The default decoder of a shortened code."""

from functools import cached_property
from typing import Any

from .._support.arguments import quote
from .._support.saving import saved_as
from .._support.types import Graphics, Ideal, Reduced, WordLike
from ..codes._core import core_of
from ..codes._derivation import Route
from ..codes.derived._codes import ShortenedCode
from ..sakata._trace import Trace
from ..windows._window import Window
from ._bms_decoder import BMSDecoder
from ._decoder import NearestDecoder
from .searchers._derived_searcher import derived_searcher
from .searchers._searcher import Searcher


class ShortenedDecoder(NearestDecoder):
    r"""
    The decoder of a :class:`ShortenedCode`: it puts the zeros back, and decodes the longer word.

    If that is done by BMS, it also has the methods of a :class:`BMSDecoder`.

    INPUT:

    - ``code`` -- a :class:`ShortenedCode`
    - ``decoder`` -- one of our decoders for the longer code; by default its ``'BMS'``
    - ``options`` -- those of that default, such as ``radius``

    EXAMPLES::

        sage: from sage_bms import HyperbolicCode
        sage: S = HyperbolicCode(GF(2), (15, 15), 9).shortened(range(25))
        sage: D = S.decoder(); D
        Shortened decoder of radius 4 for [200, 152] linear code over GF(2)
        sage: c = S.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(S.ambient_space(), 4)(c)) == c
        True
    """

    def __init__(self, code: ShortenedCode, decoder: Any = None, **options: Any) -> None:
        if not isinstance(code, ShortenedCode):
            raise ValueError(f"code must be a ShortenedCode, not {quote(code)}")
        longer = code.original_code()
        if decoder is None:
            decoder = longer.decoder(**{"decoder_name": "BMS", **options})
        elif options or not isinstance(decoder, NearestDecoder) or decoder.code() != longer:
            raise ValueError(f"decoder must be one of ours for {longer}, with no further options")
        self._longer, self._radius = decoder, int(decoder.decoding_radius())
        self._title = f"Shortened decoder of radius {self._radius}"
        super().__init__(code, core_of(code), None)

    def _compiled_searcher(self) -> Searcher:
        assert self._core.origin is not None
        route = Route(self._core.length, (self._core.origin.derivation,))
        longer = self._longer
        return derived_searcher(route, longer._searcher, 2 * self._radius, longer._is_unambiguous())

    def _is_unambiguous(self) -> bool:
        return bool(self._longer._is_unambiguous()) or super()._is_unambiguous()

    def _identity(self) -> tuple[Any, ...]:
        return (self._longer,)

    def __reduce__(self) -> Reduced:
        return saved_as("ShortenedDecoder", self.code(), self._longer)

    def trials(self) -> int:
        r"""
        Return the most runs, or enumerated words, of the decoder of the longer code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 23, [1]).shortened([0]).decoder(radius=3).trials()
            22
        """
        return self._longer.trials()

    @cached_property
    def _as_bms_decoder(self) -> BMSDecoder:
        longer = self._longer
        longer = longer._as_bms_decoder if isinstance(longer, ShortenedDecoder) else longer
        if not isinstance(longer, BMSDecoder):
            raise ValueError(f"this needs BMS, but the longer word goes to the {longer}")
        offset, steps, order, backend, radius, trial_window = longer._options()
        radius = min(radius, self._core.length)
        return BMSDecoder(self.code(), offset, steps, order, backend, radius, trial_window)

    def original_decoder(self) -> NearestDecoder:
        r"""
        Return the decoder of the longer code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).shortened([0]).decoder().original_decoder()
            BMS decoder for [7, 4] Abelian Code over GF(2) of orders (7,)
        """
        return self._longer

    def window(self) -> Window:
        r"""
        Return the :class:`Window` of syndromes that the decoder of the longer code reads.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).shortened([0]).decoder(offset=1)
            sage: D.window()
            Window(offset=(1,), steps=((1,),), order='graded')
        """
        return self._as_bms_decoder.window()

    def designed_distance(self) -> int:
        r"""
        Return the distance up to which the decoder of the longer code needs no trials.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).shortened([0]).decoder(offset=1)
            sage: D.designed_distance()
            3
        """
        return self._as_bms_decoder.designed_distance()

    def plot(self, **options: Any) -> Graphics:
        r"""
        Draw the window on the zeros of the longer code, with the ``options`` of Sage's ``show``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).shortened([0]).decoder(offset=1)
            sage: D.plot()
            Graphics object consisting of ... graphics primitives
        """
        return self._as_bms_decoder.plot(**options)

    def locator_ideal(self, r: WordLike) -> Ideal:
        r"""
        Return the ideal of the error positions of ``r``, as they lie in the longer code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).shortened([0]).decoder(offset=1)
            sage: D.locator_ideal([1, 0, 0, 0, 0, 0]).gens()[0]
            X1 + z3
        """
        return self._as_bms_decoder.locator_ideal(r)

    def trace(self, r: WordLike) -> Trace:
        r"""
        Return the run on the longer word of ``r``, step by step, as a :class:`Trace`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).shortened([0]).decoder(offset=1)
            sage: D.trace([1, 0, 0, 0, 0, 0])[-1].polynomials
            (X1 + z3,)
        """
        return self._as_bms_decoder.trace(r)
