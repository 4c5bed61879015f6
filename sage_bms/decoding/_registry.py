"""Entering our decoders in Sage's catalog, and in the table of each class of codes."""

from collections.abc import Callable
from typing import Any, TypeVar

from sage.coding import decoders_catalog
from sage.coding.cyclic_code import CyclicCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.punctured_code import PuncturedCode
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode

from ..codes._fast import FastLinearCode
from ..codes.abelian._ideal import CodeWithZeros
from ..codes.derived._codes import FastExtendedCode, FastPuncturedCode, ShortenedCode
from ..codes.varieties._code import AffineVarietyCode
from ._punctured_decoder import PuncturedDecoder

#: Our classes that have a table of their own. Their subclasses share that table.
_OUR_FAMILIES = (
    AffineVarietyCode,
    CodeWithZeros,
    FastExtendedCode,
    FastLinearCode,
    FastPuncturedCode,
    ShortenedCode,
)
#: Sage's families of codes whose structure our decoders can use.
_SAGE_FAMILIES = (
    CyclicCode,
    BinaryReedMullerCode,
    QAryReedMullerCode,
    GeneralizedReedSolomonCode,
    GoppaCode,
)
_DECODERS: dict[str, Any] = {}

_Class = TypeVar("_Class", bound=type)

FastPuncturedCode._registered_decoders["OriginalCode"] = PuncturedDecoder


def registered(name: str) -> Callable[[_Class], _Class]:
    """Return a decorator that makes a class available as ``C.decoder(name)`` on all our codes."""

    def register(decoder: _Class) -> _Class:
        _DECODERS[name] = decoder
        setattr(decoders_catalog, decoder.__name__, decoder)
        for code_class in _OUR_FAMILIES:
            code_class._registered_decoders[name] = decoder
        return decoder

    return register


def register_decoders() -> None:
    r"""
    Make this package's decoders available on Sage's cyclic, Reed-Muller, Reed-Solomon and Goppa
    codes, through ``C.decoder(name)``.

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
    PuncturedCode._registered_decoders["OriginalCode"] = PuncturedDecoder
    for code_class in _SAGE_FAMILIES:
        # Some of these classes share their table with all of Sage's linear codes.
        if "_registered_decoders" not in vars(code_class):
            code_class._registered_decoders = dict(code_class._registered_decoders)
        for name, decoder in _DECODERS.items():
            if issubclass(code_class, decoder._sage_family):
                code_class._registered_decoders[name] = decoder
