"""The weights and the distance of a code, as Sage's users ask for them."""

from concurrent.futures import Executor

from sage.all import GF, ZZ, LinearCode
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import warn
from .._support.costs import DEFAULT_WORK
from .._support.limits import MAX_UNINTERRUPTIBLE_WORDS
from .._support.parallel import read_workers
from .._support.types import MatrixLike, Vector
from ..distance._covering import covering_radius
from ..distance._distance import Distance
from ..distance._distribution import weight_distribution, weights_of_dual
from ..distance._search import DistanceSearch
from ..labels._fields import Embedding
from ..labels._matrices import matrix_labels
from ._core import Core, SpannedCore
from ._registry import core_of


class WeightMethods(AbstractLinearCode):
    """The part of ``CodeWithCore`` that hands these questions to ``distance/``."""

    _core: Core
    _weights: tuple[int, ...] | None = None

    def weight_distribution(
        self, algorithm: str | None = None, threads: int = 1, executor: Executor | None = None
    ) -> list[int]:
        r"""
        Return the number of codewords of each weight, from 0 to the length.

        It enumerates the code or its dual, whichever is smaller. An ``algorithm`` leaves the
        enumeration to that method of Sage. Ctrl-C cannot stop ``'binary'`` or ``'gap'``, so above
        `2^{28}` words they are replaced by the default, with a warning. ``threads`` and
        ``executor`` share the work as for :meth:`minimum_distance`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).weight_distribution()
            [1, 0, 0, 7, 7, 0, 0, 1]
        """
        workers = read_workers(threads, executor)
        n, k, q = self._core.length, self._core.dimension, self._core.labels.count
        if k in (0, n):
            return list(map(ZZ, weights_of_dual([1] + [0] * n, q) if k else [1] + [0] * n))
        if algorithm in ("binary", "gap") and q ** min(k, n - k) > MAX_UNINTERRUPTIBLE_WORDS:
            warn(
                f"Ctrl-C cannot stop the algorithm {algorithm!r}, so it is limited to 2^28 words; "
                "the default algorithm is used instead"
            )
        elif algorithm is not None:
            smaller = _over_conway_field(self if 2 * k <= n else self.dual_code())
            counts = list(map(int, smaller.weight_distribution(algorithm)))
            return list(map(ZZ, counts if 2 * k <= n else weights_of_dual(counts, q)))
        if self._weights is None:
            self._weights = tuple(map(ZZ, weight_distribution(self._core.form, workers)))
        return list(self._weights)

    spectrum = weight_distribution

    def _search(self, outside: MatrixLike) -> DistanceSearch:
        core = self._core
        if outside is None:
            return core.distance_search()
        if isinstance(outside, AbstractLinearCode):
            subcode = core_of(outside)
        else:
            subcode = SpannedCore(core.field, matrix_labels(outside, core.field, "outside"))
        return core.search_outside(subcode)

    def _distance(self, outside: MatrixLike) -> Distance:
        return Distance([self._search(outside)], self._core.labels.vector)

    def minimum_distance(
        self,
        algorithm: str | None = None,
        threads: int = 1,
        executor: Executor | None = None,
        outside: MatrixLike = None,
    ) -> int:
        r"""
        Return the true minimum distance.

        The time can be exponential. A long run shows both bounds in a progress bar. Ctrl-C
        stops it and says what is proved; :meth:`distance_bounds` then returns that much.

        INPUT:

        - ``algorithm`` -- ``None`` (default); or ``'gap'`` or ``'guava'``, to use that system
        - ``threads`` -- the number of threads that share the work
        - ``executor`` -- or else any ``concurrent.futures.Executor``, such as Dask's
          ``client.get_executor()``
        - ``outside`` -- a subcode, or rows that span one; only the words that are not in it count

        ALGORITHM:

        Enumerate the messages by rising weight on several information sets, until the lightest word
        meets a lower bound [BB2021]_, which automorphisms raise sooner [Che1970]_. Random
        information sets [LB1988]_ find light words early. A small dual code is enumerated instead.
        Sparse binary checks allow the connected-cluster search [KDP2013]_ [DKP2016]_ [OHB2025]_.

        EXAMPLES:

        The quadratic residue code of length 71 has `2^{36}` words::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 71, [1]).minimum_distance()
            11
        """
        if algorithm not in (None, "gap", "guava"):
            raise ValueError(f"algorithm must be None, 'gap' or 'guava', not {algorithm!r}")
        if algorithm is not None and outside is not None:
            raise ValueError(
                f"algorithm {algorithm!r} takes no subcode; leave it out to use outside"
            )
        distance = self._distance(outside)
        if algorithm == "guava":
            return _over_conway_field(self).minimum_distance(algorithm)
        if algorithm == "gap":
            return ZZ(next(w for w, count in enumerate(self.spectrum(algorithm)) if w and count))
        return distance.exact(threads, executor)

    def minimum_weight_word(
        self, threads: int = 1, executor: Executor | None = None, outside: MatrixLike = None
    ) -> Vector:
        r"""
        Return a codeword whose weight is the :meth:`minimum_distance`, which has the same options.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(3), 11, [1])
            sage: c = C.minimum_weight_word()
            sage: c in C, c.hamming_weight()
            (True, 5)
        """
        return self._distance(outside).lightest_word(threads, executor)

    def distance_bounds(
        self,
        work: int = DEFAULT_WORK,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
    ) -> tuple[int, int]:
        r"""
        Return a proved lower and upper bound on the minimum distance, after limited work.

        The code remembers what is proved, also when it is saved, so the bounds never get worse.

        INPUT:

        - ``work`` -- about the number of words that the proof may enumerate, each in under a
          nanosecond; by default `2^{32}`, a few seconds. If the bounds have not met then, half as
          much again goes into :meth:`lightest_known_word`. Earlier calls count towards it
        - ``outside``, ``threads``, ``executor`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 103, [1])
            sage: C.distance_bounds(work=10^7)
            (12, 19)
            sage: C.distance_bounds()
            (19, 19)
        """
        return self._distance(outside).bounds(work, threads, executor)

    def lightest_known_word(
        self,
        work: int = DEFAULT_WORK,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
    ) -> Vector:
        r"""
        Look for a light codeword, and return the one whose weight is then the upper bound.

        Each call spends its ``work``, and goes on from where the last one ended. It ends early if
        the word is proved to be a lightest. The options are those of :meth:`distance_bounds`.

        ALGORITHM:

        Information sets [LB1988]_ that evolve [WJH2026]_, among all words and among those that
        an automorphism fixes.

        EXAMPLES:

        A proof for the quadratic residue code of length 167 takes long, but a word is at hand::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 167, [1])
            sage: c = C.lightest_known_word(work=10^8)
            sage: c in C, c.hamming_weight(), C.distance_bounds(work=0)[1]
            (True, 23, 23)
        """
        return self._distance(outside).lightest_known_word(work, threads, executor)

    def covering_radius(self) -> int:
        r"""
        Return the largest distance from a word to the code.

        It finds the lightest word for each of the `q^{n-k}` syndromes, up to `2^{24}` of them.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(8), 7, [1, 2, 3]).covering_radius()
            3
        """
        return ZZ(covering_radius(self._core.form))


def _over_conway_field(code: AbstractLinearCode) -> LinearCode:
    """Return an isomorphic code that GAP can read: it takes every field for the Conway field."""
    generator, field = code.generator_matrix(), code.base_field()
    conway = GF(field.order())
    if field is not conway:
        generator = generator.apply_map(Embedding(field, conway).lift, conway)
    return LinearCode(generator)
