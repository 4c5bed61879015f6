r"""
The decoders ``'BMS'`` and ``'BMSErrorErasure'``.

If a word has errors `e_P` at the points `P`, consider the array whose entry at `l` is
`\sum e_P P^l`. Decoding takes five steps, each of which is a function of ``_steps.py``:

1. **Syndromes** (``find_syndromes``). The parity checks give the first entries of that array.
2. **Relations** (``find_relations``). Sakata's algorithm, in ``sakata/_engine.py``, finds the
   linear recurrences of the array. A vote fills in each entry that the code does not give.
3. **Positions** (``find_positions``). The recurrences are the polynomials that vanish at the
   points `P`, so their common zeros are the error positions.
4. **Values** (``find_values``). A linear system gives the `e_P`.
5. **Check** (``check_errors``). The errors must explain every syndrome.

``_in_python.py`` runs these steps on Sage's field elements, and ``_in_kernel.py`` prepares the same
steps for the compiled kernel. This file reads the options, and chooses between the two.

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
from typing import Any, ClassVar

import numpy as np
from sage.all import ZZ
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import quote, read_radius
from ..._support.limits import check_reach
from ..._support.types import (
    Array,
    Element,
    Graphics,
    Ideal,
    Index,
    IndexLike,
    IndicesLike,
    WordLike,
)
from ...codes._core import Core
from ...codes._syndrome_array import SyndromeArray
from ...sakata._trace import Trace
from ...windows._window import Window
from .._hard import HardDecoder, pairs_of
from .._registry import registered
from .._searcher import Searcher
from ._in_kernel import compiled_bms, erasure_bms
from ._in_python import PythonBMS
from ._trials import Escalation, TrialPlanner, Trials


@registered("BMS")
class BMSDecoder(HardDecoder):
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

    The decoder computes the *syndromes*, their *relations*, the error *positions* and *values*, and
    ends with a *check*. The relations come from Sakata's algorithm [Sak1988]_ [Sak1990]_, in
    ``sakata/_engine.py``. It reads the syndromes that [BS2024]_ shows to suffice, and finds the
    others by the majority voting of [FR1993]_ as in [SJH1995]_. In characteristic 2, a large batch
    first goes through the parallel form of [Koe1998]_, with one word in each bit of a register as
    in [BCS2013]_. That pass changes the time but no result.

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
    _needs = (
        "an abelian, cyclic or BCH code, a Reed-Muller, Reed-Solomon or Goppa code, an affine "
        "variety "
        "code such as a CurveCode or HermitianCode, or a code that is derived from one with fewer "
        "punctured positions than its designed distance"
    )

    @classmethod
    def _is_source(cls, core: Core) -> bool:
        return core.has_syndromes

    @classmethod
    def _most_punctures(cls, source: Core) -> int:
        return source.array().distance - 1

    @classmethod
    def _cost(cls, core: Core) -> TrialPlanner | None:
        source, route = cls._source_of(core)
        return TrialPlanner(source.array(), source.labels.count, route.erasures())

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
        super().__init__(code)
        self._array: SyndromeArray = self._source.array(offset, steps, order)
        punctures = self._route.erasures()
        self._designed_distance = self._array.distance - punctures
        if self._designed_distance < 1:
            raise ValueError(
                f"{punctures} punctured positions are too many for the designed "
                f"distance {self._array.distance}; use best_decoder() instead"
            )
        planner = TrialPlanner(
            self._array,
            self._source.labels.count,
            punctures,
            may_search=offset is None and steps is None and order is None,
            may_compile=backend != "sage",
        )
        designed = planner.designed_radius
        radius = (
            designed if radius is None else read_radius(radius, max(self._core.length, designed))
        )
        self._reach = self._designed_distance - 1 if self._takes_erasures else 2 * radius
        self._trials = self._plan_trials(planner, self._read_trial_window(trial_window))
        self._choose_backend(backend)

    def _read_trial_window(self, window: Any) -> SyndromeArray | None:
        if window is None:
            return None
        if not isinstance(window, Window):
            raise ValueError(f"trial_window must be a Window, not {quote(window)}")
        return self._source.array(window.offset, window.steps, window.order)

    def _plan_trials(self, planner: TrialPlanner, array: SyndromeArray | None) -> Trials | None:
        if self._radius <= planner.designed_radius:
            return None
        if self._route.erasures():
            raise ValueError(
                f"on a punctured code BMS makes no trials, so its radius is at most "
                f"{planner.designed_radius}, not {self._radius}; best_decoder() goes further"
            )
        plan = cache(planner.best if array is None else partial(planner.on, array))
        check_reach(self._radius, lambda t: plan(t).work, "trials", planner.designed_radius)
        return plan(self._radius)

    def _source_distance(self) -> int:
        return max(self._array.distance, self._source.searches.lower_bound())

    def _is_unambiguous_at_source(self) -> bool:
        return self._reach < self._source_distance()

    def _source_searcher(self, is_compiled: bool) -> Searcher:
        checks = self._source.compiled_checks if is_compiled else None
        if self._takes_erasures or self._route.erasures():
            return erasure_bms(self._array, self._source.labels, checks)
        runs: Sequence[Searcher]
        if checks is None:
            runs = self._python_runs
        else:
            runs = [
                compiled_bms(array, checks, points, guesses, self._source_distance())
                for array, points, guesses in self._runs()
            ]
        return runs[0] if self._trials is None else Escalation(*runs)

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

    def _identity(self) -> tuple[Any, ...]:
        return self._array.identity, self._radius

    def _source_errors(self, word: Array) -> Array:
        """Return the error vector of a word, in the positions of the code that has the array."""
        received, codeword = self._route.lift(np.array([word, self._corrected(word)]))
        return self._source.arithmetic.subtract(received, codeword)

    def _window_options(self) -> dict[str, Any]:
        """Return the options that give the same array and backend."""
        parts = ("offset", "steps", "order")
        window = {part: getattr(self._array.window, part, None) for part in parts}
        return window | {"backend": self._backend}

    def _options(self) -> dict[str, Any]:
        trial_window = self._trials and self._trials.array.window
        return self._window_options() | {"radius": self._radius, "trial_window": trial_window}

    def _repr_(self) -> str:
        if self._radius == (self._designed_distance - 1) // 2:
            return super()._repr_()
        return f"{self._title} of radius {self._radius} for {self.code()}"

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

    def original_decoder(self) -> "BMSDecoder":
        r"""
        For a derived code, return the decoder of the original code with the same window.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).extended_code().decoder().original_decoder()
            BMS decoder for [7, 4] Abelian Code over GF(2) of orders (7,)
        """
        if not hasattr(self.code(), "original_code"):
            raise ValueError(f"{self.code()} is not derived from another code")
        return type(self)(self.code().original_code(), **self._window_options())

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
            sage: C.decoder().locator_ideal(4*X1*X2^2).variety()
            [{X1: 3, X2: 2}]
        """
        errors = self._source_errors(self._words.read(r))
        return self._array.locator_ideal(np.flatnonzero(errors).tolist())

    def _lifted(self, word: Array, what: str) -> Array:
        """Return a word in the positions of the code that has the array."""
        if self._route.erasures():
            raise ValueError(f"a punctured code is decoded with erasures, and that decoder {what}")
        return np.asarray(self._route.lift(word[None])[0])

    def syndromes(self, r: WordLike) -> dict[Index, Element]:
        r"""
        Return the entries of the array of syndromes that the run reads from the code.

        In a window with the offset `\tau` and the steps `c_j`, the entry at `l` is the value of
        ``r`` at `\alpha^{\tau + \sum l_j c_j}`. The entries that need a vote are left out.

        OUTPUT: a dict from indices to elements, which :func:`berlekamp_massey_sakata` accepts

        EXAMPLES::

            sage: from sage_bms import AbelianCode, berlekamp_massey_sakata
            sage: D = AbelianCode(GF(7), 6, [1, 2]).decoder(offset=1)
            sage: table = D.syndromes([0, 0, 1, 0, 0, 0]); table
            {(0,): 2, (1,): 4}
            sage: berlekamp_massey_sakata(table).polynomials()
            [X1 - 2]
        """
        return self._python_runs[0].known_entries(self._lifted(self._words.read(r), "has no table"))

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
        word = self._words.read(r)
        lifted = self._lifted(word, "records no trace")
        first = self._python_runs[0].trace(lifted)
        if self._trials is None or first.failure() is None:
            return first
        try:
            errors = self._source.labels.vector(self._source_errors(word))
        except DecodingError as reason:
            return Trace(first, str(reason))
        return self._python_runs[1].trace(lifted, errors.dict())


@registered("BMSErrorErasure")
class BMSErrorErasureDecoder(BMSDecoder):
    r"""
    The Berlekamp-Massey-Sakata decoder for errors and erasures.

    It corrects `t` errors with `\rho` erasures whenever `2t + \rho` is below the
    :meth:`designed_distance`. It takes ``code``, ``offset``, ``steps``, ``order`` and
    ``backend`` as :class:`BMSDecoder` does.

    ALGORITHM:

    The run starts from the polynomials that vanish on the erased positions [SLJH1998]_.

    EXAMPLES::

        sage: from sage_bms import HyperbolicCode
        sage: C = HyperbolicCode(GF(8), (7, 7), 9)
        sage: c = C.random_element()
        sage: channel = channels.ErrorErasureChannel(C.ambient_space(), 2, 4)
        sage: C.decoder('BMSErrorErasure').decode_to_code(channel(c)) == c
        True
    """

    _title, _takes_erasures = "BMS error-erasure decoder", True
    _decoder_type: ClassVar[set[str]] = {"error-erasure", "always-succeed", "bounded_distance"}

    @classmethod
    def _cost(cls, core: Core) -> None:
        return None

    def __init__(
        self,
        code: AbstractLinearCode,
        offset: IndexLike = None,
        steps: IndicesLike = None,
        order: str | None = None,
        backend: str | None = None,
    ) -> None:
        super().__init__(code, offset, steps, order, backend)
        self._input_space = pairs_of(code)

    def _options(self) -> dict[str, Any]:
        return self._window_options()

    def _is_pair(self, r: WordLike) -> bool:
        if not super()._is_pair(r):
            raise ValueError(
                f"the input must be a pair of a word and an erasure vector, not {quote(r)}"
            )
        return True
