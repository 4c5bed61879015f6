r"""
Abelian codes, codes on curves, and the Berlekamp-Massey-Sakata algorithm, for SageMath.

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
Improving Locator Decoding*, arXiv:2401.10527. The manual lists all other sources.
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

from sage.coding import codes_catalog, encoders_catalog

from ._support.format_4 import saved_by_sage
from ._support.saving import restore
from .arrays._conditions import satisfies_g_condition, satisfies_l_condition
from .arrays._relations import LinearRelations, berlekamp_massey_sakata, linear_complexity
from .codes._encoder import SystematicEncoder
from .codes._fast import FastLinearCode
from .codes.abelian._classes import abelian_codes
from .codes.abelian._code import AbelianCode
from .codes.abelian._constacyclic import ConstacyclicCode
from .codes.abelian._encoders import AbelianCodePolynomialEncoder, AbelianCodeSystematicEncoder
from .codes.abelian._families import HyperbolicCode, MultivariateBCHCode
from .codes.derived._codes import ShortenedCode
from .codes.quantum._bicycle import BicycleCode
from .codes.quantum._css import CSSCode
from .codes.quantum._stabilizer import StabilizerCode
from .codes.quasi_abelian._code import QuasiAbelianCode
from .codes.varieties._code import AffineVarietyCode
from .codes.varieties._families import CurveCode, HermitianCode
from .decoding._batch import DecodedWords
from .decoding._burst import BurstDecoder
from .decoding._erasure import ErasureDecoder
from .decoding._iterative import IterativeDecoder
from .decoding._recovery import recover_polynomial, syndrome_table
from .decoding._recursive import RecursiveDecoder
from .decoding._registry import register_decoders
from .decoding.bms._decoder import BMSDecoder, BMSErrorErasureDecoder
from .decoding.multistage._decoder import MultistageDecoder
from .decoding.permutation._decoder import PermutationDecoder
from .decoding.soft._chase import ChaseDecoder
from .decoding.soft._ordered_statistics import OrderedStatisticsDecoder
from .files._matrices import read_matrix, write_matrix
from .sakata._ideals import zero_dimensional_ideal
from .sakata._steps import TraceStep, Vote
from .sakata._trace import Trace
from .sakata._walk import sufficient_indices
from .simulation import (
    BurstChannel,
    ErrorCounts,
    Simulation,
    plot_simulations,
    simulate,
    simulate_channels,
    simulate_erasures,
    simulate_gaussian,
)
from .windows._window import Window
from .zeros._group import q_orbit, q_orbits

__version__ = "1.2.0"

__all__ = [
    "AbelianCode",
    "AbelianCodePolynomialEncoder",
    "AbelianCodeSystematicEncoder",
    "AffineVarietyCode",
    "BMSDecoder",
    "BMSErrorErasureDecoder",
    "BicycleCode",
    "BurstChannel",
    "BurstDecoder",
    "CSSCode",
    "ChaseDecoder",
    "ConstacyclicCode",
    "CurveCode",
    "DecodedWords",
    "ErasureDecoder",
    "ErrorCounts",
    "FastLinearCode",
    "HermitianCode",
    "HyperbolicCode",
    "IterativeDecoder",
    "LinearRelations",
    "MultistageDecoder",
    "MultivariateBCHCode",
    "OrderedStatisticsDecoder",
    "PermutationDecoder",
    "QuasiAbelianCode",
    "RecursiveDecoder",
    "ShortenedCode",
    "Simulation",
    "StabilizerCode",
    "SystematicEncoder",
    "Trace",
    "TraceStep",
    "Vote",
    "Window",
    "abelian_codes",
    "berlekamp_massey_sakata",
    "linear_complexity",
    "plot_simulations",
    "q_orbit",
    "q_orbits",
    "read_matrix",
    "recover_polynomial",
    "register_decoders",
    "restore",
    "satisfies_g_condition",
    "satisfies_l_condition",
    "saved_by_sage",
    "simulate",
    "simulate_channels",
    "simulate_erasures",
    "simulate_gaussian",
    "sufficient_indices",
    "syndrome_table",
    "write_matrix",
    "zero_dimensional_ideal",
]

# Sage's catalogs `codes` and `codes.encoders` have no hook for a plugin.
for _name in __all__:
    if _name.endswith("Code"):
        setattr(codes_catalog, _name, globals()[_name])
    elif _name.startswith("AbelianCode"):
        setattr(encoders_catalog, _name, globals()[_name])
