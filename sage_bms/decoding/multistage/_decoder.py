"""The decoder ``'Multistage'``, which reaches half the concatenation bound of an abelian code."""

from contextlib import suppress
from functools import cached_property
from math import inf
from typing import Any, cast

from sage.all import ZZ
from sage.coding.linear_code import AbstractLinearCode
from sage.sets.cartesian_product import CartesianProduct

from ..._support.arguments import is_integer, quote
from ..._support.limits import check_reach
from ..._support.saving import saved_as
from ..._support.types import Reduced, Vector, WordLike, WordsLike
from ...codes._core import Core
from ...codes._derivation import Route
from ...codes._sage_codes import core_of
from ...codes.abelian._core import AbelianCore
from ...labels._reader import is_row
from .._batch import DecodedWords
from .._decoder import NearestDecoder, read_backend, read_designed_radius
from .._derived import derived_searcher
from .._erasure_decoder import BMSErrorErasureDecoder, ErasureDecoder
from .._searcher import Searcher
from ._searcher import MultistageSearcher, work_of_stages


def _route_to_abelian_code(core: Core) -> tuple[AbelianCore, Route] | None:
    found = core.route_to(lambda source: isinstance(source, AbelianCore))
    return cast("tuple[AbelianCore, Route] | None", found)


def has_stages(core: Core) -> bool:
    """Return whether the code is abelian, or derived from one without too many punctures."""
    if (found := _route_to_abelian_code(core)) is None:
        return False
    source, route = found
    return not route.erasures() or route.erasures() < source.concatenation_bound()


class MultistagePlan:
    """The abelian code that a core is or is derived from, and the cost of decoding it."""

    def __init__(self, core: Core) -> None:
        found = _route_to_abelian_code(core)
        assert found is not None
        self.source, self.route = found
        self.designed_distance = self.source.concatenation_bound() - self.route.erasures()
        self.designed_radius = (self.designed_distance - 1) // 2

    @cached_property
    def _work(self) -> float:
        return work_of_stages(self.source)

    def work(self, radius: int, enough: float = inf) -> float:
        return self._work if radius <= self.designed_radius else inf


class MultistageDecoder(ErasureDecoder, NearestDecoder):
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
    :class:`BMSErrorErasureDecoder` in one variable.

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

    _decoder_type = BMSErrorErasureDecoder._decoder_type | {"hard-decision"}

    def __init__(
        self, code: AbstractLinearCode, radius: int | None = None, backend: str | None = None
    ) -> None:
        backend, core = read_backend(backend), core_of(code)
        if not has_stages(core):
            raise ValueError(
                "code must be an abelian, constacyclic or cyclic code, or be derived from one with "
                f"fewer punctured positions than its concatenation bound, not {quote(code)}"
            )
        self._plan = plan = MultistagePlan(core)
        self._radius = read_designed_radius(
            radius, plan.designed_radius, core.length, "concatenation bound"
        )
        check_reach(self._radius, plan.work, "multistage decoding")
        self._reach = min(plan.designed_distance - 1, 2 * self._radius + 1)
        self._title = f"Multistage decoder of radius {self._radius}"
        super().__init__(code, core, backend)

    def _new_searcher(self, is_compiled: bool) -> Searcher:
        source, route = self._plan.source, self._plan.route
        searcher = MultistageSearcher(source, self._reach + route.erasures(), is_compiled)
        return derived_searcher(route, searcher, self._reach)

    def _instance_decoder_type(self) -> set[str]:
        return set(self._decoder_type)

    def _is_unambiguous(self) -> bool:
        return True

    def _identity(self) -> tuple[Any, ...]:
        return (self._reach,)

    def __reduce__(self) -> Reduced:
        return saved_as("MultistageDecoder", self.code(), self._radius, self._backend)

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
        return ZZ(self._plan.designed_distance)

    def decode_to_code(self, r: WordLike) -> Vector:
        r"""
        Return the codeword within the radius of ``r``, or raise ``DecodingError``.

        INPUT:

        - ``r`` -- a word; or a pair of a word and a binary word that is 1 at the erased positions

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).decoder('Multistage')
            sage: D.decode_to_code([0, 0, 1, 1, 1, 0, 0])
            (1, 0, 1, 1, 1, 0, 0)
            sage: D.decode_to_code(([None, 0, None, 1, 1, 0, 0], [1, 0, 1, 0, 0, 0, 0]))
            (1, 0, 1, 1, 1, 0, 0)
        """
        return (ErasureDecoder if self._is_pair(r) else NearestDecoder).decode_to_code(self, r)

    def _is_pair(self, r: WordLike) -> bool:
        is_sequence = isinstance(r, tuple | list | CartesianProduct.Element)
        if not (is_sequence and len(r) == 2 and is_row(r[1])):
            return False
        with suppress(ValueError):  # a word may consist of two rows, if the first order is 2
            self._words.read(r)
            return False
        return True

    def decode_many(  # type: ignore[override]  # the second argument is the erasures
        self, words: WordsLike, erasures: WordsLike = None, threads: int = 1
    ) -> DecodedWords:
        r"""
        Decode many words at once, which is far faster than one at a time.

        INPUT:

        - ``words`` -- an array of labels with a word in each row, or any collection of words
        - ``erasures`` -- if given, a mask of the same shape that is true at the erased symbols
        - ``threads`` -- the number of threads

        OUTPUT: a :class:`DecodedWords`

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [0, 1]).decoder('Multistage')
            sage: D.decode_many([[0, 0, 1, 0, 0, 0, 0], [1, 1, 0, 0, 0, 0, 0]])
            2 words: 1 decoded, 1 failed
        """
        if is_integer(erasures):
            raise ValueError(f"the second argument is the erasures; write threads={erasures}")
        if erasures is None:
            return NearestDecoder.decode_many(self, words, threads)
        return ErasureDecoder.decode_many(self, words, erasures, threads)
