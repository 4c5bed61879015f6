"""Sage's own codes that our decoders take, and our codes with the same words."""

from typing import Any

from sage.coding.cyclic_code import CyclicCode
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode

from .._support.arguments import quote
from ..codes._shortened import ShortenedCode
from ..codes.abelian._code import AbelianCode
from ..codes.varieties._code import AffineVarietyCode
from ..codes.varieties._families import with_words_of_reed_muller

REED_MULLER_CODES = (BinaryReedMullerCode, QAryReedMullerCode)


def our_code(code: Any) -> Any:
    """Return an :class:`AbelianCode` or an :class:`AffineVarietyCode`, perhaps ``code`` itself."""
    if isinstance(code, AbelianCode | AffineVarietyCode):
        return code
    if isinstance(code, CyclicCode):
        return AbelianCode.from_cyclic_code(code)
    if isinstance(code, REED_MULLER_CODES):
        return with_words_of_reed_muller(code)
    hint = "call its decoder()" if isinstance(code, ShortenedCode) else "see from_linear_code"
    raise ValueError(
        "code must be an abelian, cyclic or BCH code, a Reed-Muller code or an affine variety "
        f"code, not {quote(code)}; {hint}"
    )
