"""The methods for the minimum distance, which classical and quantum codes share."""

from concurrent.futures import Executor
from numbers import Real
from typing import Any, ClassVar

from .._support.arguments import quote
from .._support.types import Array, MatrixLike, Vector, WordLike
from ..distance._distance import Distance


class DistanceMethods:
    """
    A base of codes. In its methods, a *word* of a quantum code is a logical operator.

    A subclass provides ``_distance_of`` and ``_record``.
    """

    #: The kinds of words whose distance can be asked for alone.
    _kinds: ClassVar[tuple[str, ...]] = ()

    def _distance_of(self, kind: str | None, outside: MatrixLike) -> Distance:
        """Return the distance of the words of one ``kind`` that lie ``outside`` a subcode."""
        raise NotImplementedError

    def _record(self, word: WordLike, kind: str | None, outside: MatrixLike) -> None:
        """Read a word and record it, or raise an error if it is no word of that distance."""
        raise NotImplementedError

    def _distance(self, kind: str | None, outside: MatrixLike = None) -> Distance:
        if not (kind is None or (isinstance(kind, str) and kind in self._kinds)):
            allowed = "'X', 'Z' or " if self._kinds else ""
            raise ValueError(
                f"kind must be {allowed}None, not {quote(kind)}; give the other options by name, "
                "as in outside=... or threads=..."
            )
        return self._distance_of(kind, outside)

    def _lightest_words(
        self, kind: str | None, outside: MatrixLike, threads: int, executor: Executor | None
    ) -> Array:
        return self._distance(kind, outside).lightest_words(threads, executor)

    def minimum_distance(
        self,
        kind: str | None = None,
        *,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
    ) -> int:
        r"""
        Return the true minimum distance. For a quantum code, this is the least weight of a logical
        operator.

        The time can be exponential in the length. A long run shows both bounds in a progress bar.
        Ctrl-C stops it and reports what is proved, and :meth:`distance_bounds` then returns those
        bounds.

        INPUT:

        - ``kind`` -- for a CSS code, ``'X'`` or ``'Z'`` for those operators alone
        - ``threads`` -- the number of threads that share the work
        - ``executor`` -- or else any ``concurrent.futures.Executor``, such as Dask's
          ``client.get_executor()``
        - ``outside`` -- for a classical code, a subcode or rows that span one; only the words that
          are not in it count

        OUTPUT: a positive integer

        ALGORITHM:

        Messages are enumerated by increasing weight on several information sets, until a lower
        bound reaches the weight of the lightest word found [BB2021]_. Automorphisms raise that
        bound faster [Che1970]_, and random information sets [LB1988]_ find light words early. If
        the dual code is small, its weights are enumerated instead. A binary code with sparse parity
        checks uses the connected-cluster search [KDP2013]_ [DKP2016]_ [OHB2025]_, and a code on a
        graph its shortest cycles.

        EXAMPLES:

        The quadratic residue code of length 71 has `2^{36}` words::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 71, [1]).minimum_distance()
            11

        The quantum repetition code protects against X errors only::

            sage: from sage_bms import CSSCode
            sage: Q = CSSCode([[0, 0, 0]], [[1, 1, 0], [0, 1, 1]])
            sage: Q.minimum_distance('X'), Q.minimum_distance('Z'), Q.minimum_distance()
            (3, 1, 1)
        """
        return self._distance(kind, outside).exact(threads, executor)

    def minimum_weight_word(
        self,
        kind: str | None = None,
        *,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
    ) -> Vector:
        r"""
        Return a codeword whose weight is the :meth:`minimum_distance`.

        INPUT:

        - ``kind``, ``outside``, ``threads``, ``executor`` -- as for :meth:`minimum_distance`

        OUTPUT: a vector. A CSS code returns a word of length `n`; without a ``kind``, this is an X
        operator unless the Z distance is smaller. A :class:`StabilizerCode` returns `(x | z)`

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(3), 11, [1])
            sage: c = C.minimum_weight_word()
            sage: c in C, c.hamming_weight()
            (True, 5)
        """
        return self._distance(kind, outside).lightest_word(threads, executor)

    def has_distance(
        self,
        d: int,
        kind: str | None = None,
        *,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
    ) -> bool:
        r"""
        Return whether the :meth:`minimum_distance` is at least ``d``.

        The search stops at the first lighter word, or as soon as ``d`` is proved. So this is the
        quick way to screen many candidates.

        INPUT:

        - ``d`` -- an integer
        - ``kind``, ``outside``, ``threads``, ``executor`` -- as for :meth:`minimum_distance`

        OUTPUT: ``True`` or ``False``

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 47, [1])
            sage: C.has_distance(11), C.has_distance(12)
            (True, False)
        """
        return self._distance(kind, outside).is_at_least(d, threads, executor)

    def record_word(
        self, word: WordLike, kind: str | None = None, *, outside: MatrixLike = None
    ) -> None:
        r"""
        Check a codeword, and keep it as the upper bound on the distance if it is lighter.

        INPUT:

        - ``word`` -- a nonzero codeword; any other word raises a :class:`ValueError`. A logical
          operator is a vector `(x | z)`; for a CSS code also a word of length `n`, and for a
          :class:`StabilizerCode` on qubits also a Pauli string
        - ``kind`` -- ``'X'`` or ``'Z'`` for a word of length `n`. By default both are tried
        - ``outside`` -- a subcode, as for :meth:`minimum_distance`; the word must not lie in it

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C, D = AbelianCode(GF(2), 167, [1]), AbelianCode(GF(2), 167, [1])
            sage: D.record_word(C.lightest_known_word(work=10^8))
            sage: D.distance_bounds(work=0)[1]
            23
        """
        self._distance(kind, outside)  # this checks the options
        self._record(word, kind, outside)

    def minimum_weight_words(
        self,
        kind: str | None = None,
        *,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
    ) -> Array:
        r"""
        Return all codewords of minimum weight, including scalar multiples.

        Without a ``kind``, a quantum code returns rows `(x | z)`. A CSS code then returns its X
        operators and its Z operators of that weight, but no products of an X and a Z operator.

        INPUT:

        - ``kind``, ``outside``, ``threads``, ``executor`` -- as for :meth:`minimum_distance`

        OUTPUT: a NumPy array of labels, whose sorted rows are the words. A result with more than
        `2^{26}` entries is refused

        ALGORITHM:

        The searches of :meth:`minimum_distance` meet an image of every light word under the known
        automorphisms. They collect these words, and the orbits are then completed.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 23, [1]).minimum_weight_words().shape
            (253, 23)
        """
        return self._lightest_words(kind, outside, threads, executor)

    def distance_bounds(
        self,
        kind: Any = None,
        work: int | None = None,
        *,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
        seconds: float | None = None,
    ) -> tuple[int, int]:
        r"""
        Return a proved lower and upper bound on the minimum distance, after limited work.

        The code remembers what is proved, also when it is saved, so the bounds never get worse.

        INPUT:

        - ``work`` -- the budget for the proof, in units of about one enumerated word, or half a
          nanosecond. The default `2^{32}` takes a few seconds. If the bounds have not met by then,
          half as much again is spent on :meth:`lightest_known_word`. The work of earlier calls
          counts towards the budget. Without a ``kind``, it may be the first argument
        - ``kind``, ``outside``, ``threads``, ``executor`` -- as for :meth:`minimum_distance`
        - ``seconds`` -- stop after about this time, in place of the default ``work``. The next
          call continues where this one stopped, also after Ctrl-C or after ``save`` and ``load``.
          Each call finishes at least one task, so a loop of such calls ends

        OUTPUT: a pair ``(lower, upper)`` of integers, which are equal if the distance is proved

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 103, [1])
            sage: C.distance_bounds(work=10^7)
            (12, 19)
            sage: C.distance_bounds()
            (19, 19)

        The bivariate bicycle code [[360, 12, 24]], after about a second::

            sage: from sage_bms import BicycleCode
            sage: R.<x, y> = GF(2)[]
            sage: Q = BicycleCode(GF(2), (30, 6), x^9 + y + y^2, y^3 + x^25 + x^26)
            sage: Q.distance_bounds(work=10^9)
            (20, 24)
        """
        kind, work = _kind_and_work(kind, work)
        return self._distance(kind, outside).bounds(work, threads, executor, seconds)

    def lightest_known_word(
        self,
        kind: Any = None,
        work: int | None = None,
        *,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
        seconds: float | None = None,
    ) -> Vector:
        r"""
        Search for a light codeword, and return the lightest one found.

        Each call spends a further ``work``, and continues where the previous call stopped. The
        search stops early if the word is proved to have minimum weight.

        INPUT:

        - ``kind``, ``work``, ``outside``, ``threads``, ``executor``, ``seconds`` -- as for
          :meth:`distance_bounds`

        OUTPUT: a vector, whose weight is the upper bound of :meth:`distance_bounds`

        ALGORITHM:

        Random information sets [LB1988]_ that evolve [WJH2026]_, applied to the whole code and to
        the subcodes that an automorphism fixes.

        EXAMPLES:

        A proof for the quadratic residue code of length 167 takes long, but a word is at hand::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 167, [1])
            sage: c = C.lightest_known_word(work=10^8)
            sage: c in C, c.hamming_weight(), C.distance_bounds(work=0)[1]
            (True, 23, 23)
        """
        kind, work = _kind_and_work(kind, work)
        return self._distance(kind, outside).lightest_known_word(work, threads, executor, seconds)


def _kind_and_work(kind: Any, work: int | None) -> tuple[Any, Any]:
    """Read a number in the place of the kind as the work, as in ``distance_bounds(10^8)``."""
    return (None, kind) if work is None and isinstance(kind, Real) else (kind, work)
