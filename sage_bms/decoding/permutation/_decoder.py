r"""
The decoder ``'Permutation'``.

If a word has no error on an information set, then re-encoding from that set gives the codeword. If
it has only a few errors there, trying all light error patterns on the set does. The decoder uses
enough information sets and automorphisms that every error pattern within its radius is light on at
least one of them.
"""

from typing import Any

from sage.all import ZZ
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import read_radius
from ..._support.limits import check_reach, largest_in_reach
from ...codes._core import Core
from ...codes._decoder_choice import proved_radius
from .._hard import HardDecoder
from .._registry import registered
from .._searcher import Searcher
from ._plan import PermutationPlanner
from ._searchers import PythonPermutations, compiled_permutations


@registered("Permutation")
class PermutationDecoder(HardDecoder):
    r"""
    The decoder by information sets, for any linear code. It finds every codeword within its radius.

    It suits short codes and low rates, and uses what symmetries the code has.

    INPUT:

    - ``code`` -- a linear code over a finite field
    - ``radius`` -- the largest number of errors to correct. It is refused if one word could take
      over a minute. The default is the largest such radius that ``distance_bounds`` proves to be
      below half the minimum distance
    - ``backend`` -- ``'kernel'`` or ``'sage'`` to insist on one; see :meth:`backend`

    ALGORITHM:

    Permutation decoding [Pra1962]_ [Mac1964]_, with errors on the information set as in
    [Kas1964]_. Sets are chosen, and their weights bounded, as for ``minimum_distance``.

    EXAMPLES:

    The quadratic residue code of length 47 corrects five errors::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), 47, [1])
        sage: D = C.decoder('Permutation'); D
        Permutation decoder of radius 5 for [47, 24] Abelian Code over GF(2) of orders (47,)
        sage: c = C.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 5)(c)) == c
        True
    """

    @classmethod
    def _cost(cls, core: Core) -> PermutationPlanner:
        return PermutationPlanner(core)

    def __init__(
        self, code: AbstractLinearCode, radius: int | None = None, backend: str | None = None
    ) -> None:
        super().__init__(code)
        planner = PermutationPlanner(self._core, may_compile=backend != "sage")
        if radius is None:
            radius = max(largest_in_reach(proved_radius(self._core), planner.work), 0)
        self._reach = 2 * read_radius(radius, self._core.length)
        self._title = f"Permutation decoder of radius {self._radius}"
        check_reach(self._radius, planner.work, "permutation decoding")
        plan = planner.best(self._radius)
        assert plan is not None
        self._plan = plan
        self._choose_backend(backend)

    def _source_searcher(self, is_compiled: bool) -> Searcher:
        build = compiled_permutations if is_compiled else PythonPermutations
        return build(self._plan, self._radius, self._core.searches.lower_bound())

    def _is_unambiguous_at_source(self) -> bool:
        return self._reach < self._core.searches.lower_bound()

    def _options(self) -> dict[str, Any]:
        return {"radius": self._radius, "backend": self._backend}

    def trials(self) -> int:
        r"""
        Return the largest number of codewords that are enumerated to decode one word.

        EXAMPLES:

        Each of the 23 shifts of the Golay code is tried with no error on the information set,
        and with one at any of its 12 positions::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 23, [1]).decoder('Permutation').trials()
            299
        """
        return ZZ(self._plan.enumerated_words())
