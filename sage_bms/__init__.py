r"""
Abelian codes and the Berlekamp-Massey-Sakata algorithm, for SageMath.

EXAMPLES::

    sage: from sage_bms import AbelianCode
    sage: C = AbelianCode(GF(2), (5, 15), [(0,1), (1,1), (2,1), (3,1), (4,1), (2,3)]); C
    [75, 51] Abelian Code over GF(2) of orders (5, 15)
    sage: C.apparent_distance()
    5
    sage: c = C.random_element()
    sage: r = channels.StaticErrorRateChannel(C.ambient_space(), 2)(c)
    sage: C.decoder('BMS').decode_to_code(r) == c
    True

REFERENCES:

J. J. Bernal and J. J. Simón, *A new approach to the Berlekamp-Massey-Sakata Algorithm.
Improving Locator Decoding*, arXiv:2401.10527. The documentation calls it "the paper".
"""

try:
    # This must come first: importing parts of Sage on their own can fail on a circular import.
    import sage.all  # noqa: F401
except ModuleNotFoundError as _error:
    if _error.name not in ("sage", "sage.all"):
        raise
    raise ImportError(
        "sage_bms needs Sage: run it inside SageMath, or `pip install passagemath-standard`."
    ) from None

from sage.coding import codes_catalog as _codes_catalog
from sage.coding import decoders_catalog as _decoders_catalog
from sage.coding import encoders_catalog as _encoders_catalog

from ._support.saving import restore
from .codes.abelian._code import AbelianCode
from .codes.abelian._encoders import AbelianCodePolynomialEncoder, AbelianCodeSystematicEncoder
from .codes.abelian._families import HyperbolicCode, MultivariateBCHCode
from .decoding._batch import DecodedWords
from .decoding._bms_decoder import BMSDecoder, register_cyclic_decoder
from .decoding._erasure_decoder import BMSErrorErasureDecoder
from .decoding._recovery import recover_polynomial, syndrome_table
from .sakata._indices import sufficient_indices
from .sakata._relations import LinearRelations, berlekamp_massey_sakata
from .sakata._tables import satisfies_g_condition, satisfies_l_condition
from .sakata._trace import Trace, TraceStep, Vote
from .simulation import ErrorCounts, Simulation, simulate
from .windows._window import Window
from .zeros._group import q_orbit, q_orbits

__all__ = [
    "AbelianCode",
    "AbelianCodePolynomialEncoder",
    "AbelianCodeSystematicEncoder",
    "BMSDecoder",
    "BMSErrorErasureDecoder",
    "DecodedWords",
    "ErrorCounts",
    "HyperbolicCode",
    "LinearRelations",
    "MultivariateBCHCode",
    "Simulation",
    "Trace",
    "TraceStep",
    "Vote",
    "Window",
    "berlekamp_massey_sakata",
    "q_orbit",
    "q_orbits",
    "recover_polynomial",
    "register_cyclic_decoder",
    "restore",
    "satisfies_g_condition",
    "satisfies_l_condition",
    "simulate",
    "sufficient_indices",
    "syndrome_table",
]

AbelianCode._registered_decoders["BMS"] = BMSDecoder
AbelianCode._registered_decoders["BMSErrorErasure"] = BMSErrorErasureDecoder

_codes_catalog.AbelianCode = AbelianCode
_codes_catalog.HyperbolicCode = HyperbolicCode
_codes_catalog.MultivariateBCHCode = MultivariateBCHCode
_decoders_catalog.BMSDecoder = BMSDecoder
_decoders_catalog.BMSErrorErasureDecoder = BMSErrorErasureDecoder
_encoders_catalog.AbelianCodePolynomialEncoder = AbelianCodePolynomialEncoder
_encoders_catalog.AbelianCodeSystematicEncoder = AbelianCodeSystematicEncoder
