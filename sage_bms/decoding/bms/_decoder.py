r"""
The decoder ``'BMS'``.

The syndromes of a word are the first entries of an array. If the word has errors `e_P` at the
points `P`, the entry at `l` is `\sum e_P P^l`, and the linear recurrences of that array are the
polynomials that vanish at these points. Sakata's algorithm finds them, a vote fills in the
entries that the code does not give, and their common zeros are the error positions.

EXAMPLES:

Two errors on the code of the last example of [BS2024]_, with the window that is used there::

    sage: from sage_bms import AbelianCode
    sage: C = AbelianCode(GF(2), (5, 15), [(0,1), (1,1), (2,1), (3,1), (4,1), (2,3)])
    sage: X1, X2 = C.ambient_ring().gens()
    sage: r = C.idempotent() + X2^2 + X1*X2^3
    sage: D = C.decoder('BMS', offset=(2, 1), order='lex')
    sage: C.to_polynomial(D.error_vector(r))
    X1*X2^3 + X2^2
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial
from typing import Any

import numpy as np
from sage.all import ZZ
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import quote, read_radius
from ..._support.limits import check_reach
from ..._support.saving import saved_as
from ..._support.types import Array, Ideal, IndexLike, IndicesLike, Reduced, WordLike
from ...codes._sage_codes import core_of
from ...codes._syndrome_array import SyndromeArray
from ...sakata._trace import Trace
from ...windows._window import Window
from .._array_decoder import ReadsAnArray
from .._decoder import NearestDecoder, read_backend
from .._derived import derived_searcher
from .._searcher import Escalation, Searcher
from ._in_kernel import compiled_bms
from ._in_python import PythonBMS
from ._trials import TrialPlanner, Trials


class BMSDecoder(ReadsAnArray, NearestDecoder):
    r"""
    The Berlekamp-Massey-Sakata decoder, with majority voting.

    By default it corrects every error of weight below half the :meth:`designed_distance`.
    Any other word gives a ``DecodingError``, or another codeword within the radius.

    For an abelian code, the decoder searches for the best :class:`Window`. The options ``offset``,
    ``steps`` and ``order`` each fix one part of that window.

    INPUT:

    - ``code`` -- an :class:`AbelianCode` or an :class:`AffineVarietyCode`; Sage's cyclic, BCH,
      Reed-Muller, generalized Reed-Solomon or Goppa code; or a shortened, punctured or extended one
    - ``offset`` -- an index `\tau`; without ``steps``, the steps are the axes
    - ``steps`` -- a list of indices that generate all indices
    - ``order`` -- ``'graded'`` or ``'lex'``
    - ``backend`` -- ``'kernel'`` or ``'sage'`` to insist on one; see :meth:`backend`
    - ``radius`` -- the largest number of errors to correct; by default the largest below half the
      designed distance. A larger radius is reached by :meth:`trials`, or refused if one word could
      take over a minute. With a smaller radius, the decoder corrects fewer errors and detects more
    - ``trial_window`` -- the :class:`Window` on which unknown syndromes are tried; by default the
      cheapest one found, or the decoder's own window if a part of that window is given

    ALGORITHM:

    Sakata's algorithm [Sak1988]_ [Sak1990]_ on the syndromes that [BS2024]_ shows to suffice,
    with the majority voting of [FR1993]_ as in [SJH1995]_.

    EXAMPLES::

        sage: from sage_bms import BMSDecoder, HyperbolicCode
        sage: C = HyperbolicCode(GF(8), (7, 7, 7), 9)
        sage: D = C.decoder('BMS'); D
        BMS decoder for [343, 308] Abelian Code over GF(8) of orders (7, 7, 7)
        sage: c = C.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 4)(c)) == c
        True

    On Sage's cyclic codes it can pass the BCH bound, and it decodes Sage's Reed-Muller codes::

        sage: C = codes.CyclicCode(field=GF(2), length=21, D=[0, 1, 3, 7])
        sage: C.bch_bound(arithmetic=True)[0], BMSDecoder(C).designed_distance()
        (6, 8)
        sage: BMSDecoder(codes.ReedMullerCode(GF(7), 4, 2)).decoding_radius()
        10
    """

    _title = "BMS decoder"

    def __init__(
        self,
        code: AbstractLinearCode,
        offset: IndexLike = None,
        steps: IndicesLike = None,
        order: str | None = None,
        backend: str | None = None,
        radius: int | None = None,
        trial_window: Window | None = None,
    ) -> None:
        backend, core = read_backend(backend), core_of(code)
        radius = None if radius is None else read_radius(radius, core.length)
        self._find_array(code, core, offset, steps, order)
        self._erases = self._route.erasures() > 0
        planner = TrialPlanner(
            self._array,
            self._source.labels.count,
            self._route.erasures(),
            may_search=offset is None and steps is None and order is None,
            may_compile=backend != "sage",
        )
        self._radius = planner.designed_radius if radius is None else radius
        self._trials = self._plan_trials(planner, self._read_trial_window(trial_window))
        super().__init__(code, core, backend)

    def _read_trial_window(self, window: Any) -> SyndromeArray | None:
        if window is None:
            return None
        if not isinstance(window, Window):
            raise ValueError(f"trial_window must be a Window, not {quote(window)}")
        return self._source.array(window.offset, window.steps, window.order)

    def _plan_trials(self, planner: TrialPlanner, array: SyndromeArray | None) -> Trials | None:
        if self._radius <= planner.designed_radius:
            return None
        if self._erases:
            raise ValueError(
                f"on a punctured code BMS makes no trials, so its radius is at most "
                f"{planner.designed_radius}, not {self._radius}; best_decoder() goes further"
            )
        plan = cache(planner.best if array is None else partial(planner.on, array))
        check_reach(self._radius, lambda t: plan(t).work, "trials", planner.designed_radius)
        return plan(self._radius)

    def _source_distance(self) -> int:
        return max(self._array.distance, self._source.searches.lower_bound())

    def _new_searcher(self, is_compiled: bool) -> Searcher:
        reach, distance = 2 * self._radius, self._source_distance()
        if self._erases:
            return self._erasure_searcher(reach, is_compiled)
        runs: Sequence[Searcher]
        if is_compiled:
            checks = self._source.compiled_checks
            runs = [
                compiled_bms(array, checks, points, guesses, distance)
                for array, points, guesses in self._runs()
            ]
        else:
            runs = self._python_runs
        searcher = runs[0] if self._trials is None else Escalation(*runs)
        return derived_searcher(self._route, searcher, reach, is_unambiguous=reach < distance)

    @cached_property
    def _python_runs(self) -> list[PythonBMS]:
        labels, distance = self._source.labels, self._source_distance()
        return [
            PythonBMS(array, labels, points, guesses, distance)
            for array, points, guesses in self._runs()
        ]

    def _runs(self) -> Iterator[tuple[SyndromeArray, int, int]]:
        """
        Iterate over the first run, and then over the trials if there are any.

        Each item is the array of syndromes, the number of errors that BMS finds, and the number of
        errors that are guessed beforehand.
        """
        yield self._array, min(self._radius, (self._designed_distance - 1) // 2), 0
        if self._trials is not None:
            yield self._trials.array, self._trials.points, self._trials.guesses

    def _is_unambiguous(self) -> bool:
        return self._trials is None or super()._is_unambiguous()

    def _identity(self) -> tuple[Any, ...]:
        return self._array.identity, self._radius

    def _source_errors(self, word: Array) -> Array:
        """Return the error vector of a word, in the positions of the code that has the array."""
        received, codeword = self._route.lift(np.array([word, self._nearest(word)]))
        return self._source.arithmetic.subtract(received, codeword)

    def _options(self) -> tuple[Any, ...]:
        """Return the arguments, after the code, that give the same decoder."""
        trial_window = self._trials and self._trials.array.window
        return *self._window_arguments(), self._backend, self._radius, trial_window

    def __reduce__(self) -> Reduced:
        return saved_as("BMSDecoder", self.code(), *self._options())

    def _repr_(self) -> str:
        if self._radius == (self._designed_distance - 1) // 2:
            return super()._repr_()
        return f"{self._title} of radius {self._radius} for {self.code()}"

    def trials(self) -> int:
        r"""
        Return the largest number of runs of the algorithm that decoding one word can take.

        This is 1 up to half the designed distance. For a larger radius, it counts the runs with
        guessed errors or guessed syndromes that follow if the first run fails.

        EXAMPLES:

        To correct three errors in the Golay code, the decoder may have to guess the first of them::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 23, [1])
            sage: C.decoder('BMS').trials(), C.decoder('BMS', radius=3).trials()
            (1, 22)
        """
        return ZZ(1 if self._trials is None else self._trials.runs)

    def original_decoder(self) -> NearestDecoder:
        r"""
        For a punctured or extended code, return the decoder of the original with the same window.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).extended_code().decoder().original_decoder()
            BMS decoder for [7, 4] Abelian Code over GF(2) of orders (7,)
        """
        if not hasattr(self.code(), "original_code"):
            raise ValueError(f"{self.code()} is not derived from another code")
        offset, steps, order = self._window_arguments()
        return BMSDecoder(self.code().original_code(), offset, steps, order, self._backend)

    def locator_ideal(self, r: WordLike) -> Ideal:
        r"""
        Return the ideal of the polynomials that vanish at the error positions of ``r``.

        For an abelian code, position `p` is the point `\alpha^p`, whatever the window, and the
        ideal lies in the quotient ring over the splitting field. For a code on a variety it lies
        in the polynomial ring. Its generators are the reduced Gröbner basis for the order of
        the decoder.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(7), (6, 6), [(0, 0), (0, 1), (1, 0)])
            sage: X1, X2 = C.ambient_ring().gens()
            sage: C.roots(), C.decoder().locator_ideal(4*X1*X2^2)
            ((3, 3), Ideal (X1 - 3, X2 - 2) of Quotient of ...)
        """
        errors = self._source_errors(self._words.read(r))
        return self._array.locator_ideal(np.flatnonzero(errors).tolist())

    def trace(self, r: WordLike) -> Trace:
        r"""
        Return the run on ``r``, step by step, as a :class:`Trace`.

        The variable `X_j` corresponds to step `j` of the window, or to coordinate `j` of the
        points. If the word cannot be decoded, the trace shows the first run up to its failure, and
        gives the reason. If decoding needed trials, the trace shows the successful branch with its
        guesses.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).decoder(offset=1)
            sage: D.trace([0, 0, 0, 1, 0, 0, 0])
            l     | F         | G  | Delta
            ------+-----------+----+------
            start | 1         | {} | {}
            (0)   | X1        | 1  | (0)
            (1)   | X1 + z3^3 | 1  | (0)
        """
        if self._erases:
            raise ValueError(
                "a punctured code is decoded with erasures, and that decoder records no trace"
            )
        word = self._words.read(r)
        (lifted,) = self._route.lift(word[None])
        first = self._python_runs[0].trace(lifted)
        if self._trials is None or first.failure() is None:
            return first
        try:
            errors = self._source.labels.vector(self._source_errors(word))
        except DecodingError as reason:
            return Trace(first, str(reason))
        return self._python_runs[1].trace(lifted, errors.dict())
