"""Which decoder a code gets: the cheapest for a radius, and ours on Sage's own codes."""

from math import inf
from typing import Any

from sage.coding.cyclic_code import CyclicCode

from ..codes._shortened import ShortenedCode
from ..codes.abelian._code import AbelianCode
from ._bms_decoder import BMSDecoder, read_radius
from ._costs import check_reach, seconds_of_shifts
from ._erasure_decoder import BMSErrorErasureDecoder
from ._permutation_decoder import PermutationDecoder, proved_radius, shape_of
from ._sage_codes import REED_MULLER_CODES
from ._trials import TrialPlanner

#: A search for trials would take longer than a hundred thousand such words.
_CHEAP_SECONDS = 1e-5


def best_decoder(code: Any, radius: int | None) -> Any:
    if radius is not None:
        radius = read_radius(radius, int(code.length()))
    if isinstance(code, ShortenedCode):
        radius = proved_radius(code) if radius is None else radius
        return code.decoder("BMS", code._longer_code.best_decoder(radius))
    planner = TrialPlanner(code, code._default_array, may_search=True, backend=None)
    if radius is None:
        radius = max(planner.plain_radius, proved_radius(code))

    def by_shifts(t: int) -> float:
        has_shifts = isinstance(code, AbelianCode)
        return seconds_of_shifts(*shape_of(code), t, is_compiled=True) if has_shifts else inf

    def by_either(t: int) -> float:
        if t > planner.plain_radius and by_shifts(t) <= _CHEAP_SECONDS:
            return by_shifts(t)
        return min(by_shifts(t), planner.seconds_at(t))

    if radius > planner.plain_radius:
        check_reach(radius, by_either, planner.plain_radius, "the cheapest decoder")
    if by_shifts(radius) <= by_either(radius):
        return code.decoder("Permutation", radius=radius)
    if radius == planner.plain_radius:
        return code.decoder("BMS")
    return code.decoder("BMS", radius=radius)


def register_cyclic_decoder() -> None:
    r"""
    Make ``C.decoder('BMS')`` work on Sage's ``CyclicCode`` and ``BCHCode``.

    See :func:`register_decoders`, which does this and more.

    EXAMPLES::

        sage: from sage_bms import register_cyclic_decoder
        sage: register_cyclic_decoder()
        sage: codes.BCHCode(GF(2), 15, 7).decoder('BMS').decoding_radius()
        3
    """
    CyclicCode._registered_decoders["BMS"] = BMSDecoder


def register_decoders() -> None:
    r"""
    Give our decoders to Sage's cyclic, BCH and Reed-Muller codes, by their usual names.

    Importing ``sage_bms`` does not do this, because a saved Sage code carries the decoders
    of its class: one saved after this call needs ``sage_bms`` to open.

    EXAMPLES::

        sage: from sage_bms import register_decoders
        sage: register_decoders()
        sage: codes.ReedMullerCode(GF(2), 2, 6).decoder('BMS').decoding_radius()
        7
        sage: golay = codes.CyclicCode(field=GF(2), length=23, D=[1])
        sage: golay.decoder('Permutation').decoding_radius()
        3
    """
    for code_class in (CyclicCode, *REED_MULLER_CODES):
        # Some of these classes share their table with all of Sage's linear codes.
        if "_registered_decoders" not in vars(code_class):
            code_class._registered_decoders = dict(code_class._registered_decoders)
        code_class._registered_decoders["BMS"] = BMSDecoder
        code_class._registered_decoders["BMSErrorErasure"] = BMSErrorErasureDecoder
    CyclicCode._registered_decoders["Permutation"] = PermutationDecoder
