"""Registering our decoders with our codes, and our classes with Sage's catalogs and codes."""

from typing import Any

from sage.coding import codes_catalog, decoders_catalog, encoders_catalog
from sage.coding.cyclic_code import CyclicCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.punctured_code import PuncturedCode
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode

from .codes._decoder_choice import DECODING_METHODS, DecodingMethod
from .codes._fast import FastLinearCode
from .codes.abelian._code import AbelianCode
from .codes.abelian._constacyclic import ConstacyclicCode
from .codes.abelian._encoders import AbelianCodePolynomialEncoder, AbelianCodeSystematicEncoder
from .codes.abelian._families import HyperbolicCode, MultivariateBCHCode
from .codes.derived._codes import FastPuncturedCode, ShortenedCode
from .codes.quantum._bicycle import BicycleCode
from .codes.quantum._css import CSSCode
from .codes.quantum._stabilizer import StabilizerCode
from .codes.quasi_abelian._code import QuasiAbelianCode
from .codes.varieties._code import AffineVarietyCode
from .codes.varieties._families import CurveCode, HermitianCode
from .decoding._array_decoder import cost_of_bms, has_array
from .decoding._erasure_decoder import BMSErrorErasureDecoder
from .decoding._punctured_decoder import PuncturedDecoder
from .decoding._recursive import RecursionPlan, RecursiveDecoder, route_to_reed_muller
from .decoding._shortened_decoder import ShortenedDecoder
from .decoding.bms._decoder import BMSDecoder
from .decoding.multistage._decoder import MultistageDecoder, MultistagePlan, has_stages
from .decoding.permutation._decoder import PermutationDecoder
from .decoding.permutation._plan import PermutationPlanner
from .decoding.soft._chase import ChaseDecoder
from .decoding.soft._decoder import is_binary
from .decoding.soft._ordered_statistics import OrderedStatisticsDecoder

#: Sage's families of codes whose structure our decoders can use.
_SAGE_FAMILIES = (
    CyclicCode,
    BinaryReedMullerCode,
    QAryReedMullerCode,
    GeneralizedReedSolomonCode,
    GoppaCode,
)


#: The decoders that support only one of these families.
_ONLY_FOR: dict[type, Any] = {RecursiveDecoder: BinaryReedMullerCode, MultistageDecoder: CyclicCode}

DECODING_METHODS += [
    DecodingMethod("BMS", BMSDecoder, has_array, cost_of_bms),
    DecodingMethod("BMSErrorErasure", BMSErrorErasureDecoder, has_array),
    DecodingMethod("Permutation", PermutationDecoder, lambda core: True, PermutationPlanner),
    DecodingMethod("Multistage", MultistageDecoder, has_stages, MultistagePlan, "an abelian code"),
    DecodingMethod(
        "Recursive", RecursiveDecoder, lambda core: bool(route_to_reed_muller(core)), RecursionPlan
    ),
    DecodingMethod("OSD", OrderedStatisticsDecoder, is_binary, needs="a binary code"),
    DecodingMethod("Chase", ChaseDecoder, is_binary, needs="a binary code"),
]
ShortenedCode._registered_decoders["BMS"] = ShortenedDecoder
FastPuncturedCode._registered_decoders["OriginalCode"] = PuncturedDecoder

_CATALOGS = {
    codes_catalog: (
        AbelianCode,
        AffineVarietyCode,
        BicycleCode,
        CSSCode,
        ConstacyclicCode,
        CurveCode,
        FastLinearCode,
        HermitianCode,
        HyperbolicCode,
        MultivariateBCHCode,
        QuasiAbelianCode,
        StabilizerCode,
    ),
    decoders_catalog: tuple(method.decoder_class for method in DECODING_METHODS),
    encoders_catalog: (AbelianCodePolynomialEncoder, AbelianCodeSystematicEncoder),
}
for _catalog, _members in _CATALOGS.items():
    for _member in _members:
        setattr(_catalog, _member.__name__, _member)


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
        for method in DECODING_METHODS:
            if _ONLY_FOR.get(method.decoder_class, code_class) is code_class:
                code_class._registered_decoders[method.name] = method.decoder_class
