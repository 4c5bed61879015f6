"""
Reading log-likelihood ratios, and the cost of a codeword for given ratios.

The ratio at a position is log(P(0) / P(1)). Its sign is the *hard decision*, and its absolute
value the *reliability*. The *cost* of a codeword is the sum of the reliabilities where it differs
from the signs. The likeliest codeword is the one of the least cost.
"""

from contextlib import suppress

import numpy as np
from sage.all import RDF, parent
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.structure.element import Matrix

from ..._support.arguments import is_integer, iterate, quote
from ..._support.galois_arrays import is_galois
from ..._support.types import Array, WordsLike
from ...labels._reader import is_array

_ADVICE = "a soft decoder takes log-likelihood ratios, such as 1.0 - 2.0 * bits"


def costs_of(codewords: Array, ratios: Array) -> Array:
    """
    Return the costs, with the positions on the last axis. They are summed in order, as in the
    kernel.
    """
    differences = np.where(codewords != (ratios < 0), abs(ratios), 0)
    with np.errstate(over="ignore"):
        return differences.cumsum(axis=-1)[..., -1]


def by_rising_reliability(ratios: Array) -> Array:
    """
    Sort the positions of each word by reliability. In a tie, the later position is the less
    reliable.
    """
    return np.argsort(-abs(ratios), axis=-1, kind="stable")[..., ::-1]


def read_ratios(words: WordsLike, length: int) -> Array:
    """Return the rows as an array of numbers, which is not copied if it is one."""
    if is_galois(words):
        raise ValueError(f"the word holds elements of a finite field; {_ADVICE}")
    if np.ma.is_masked(words):
        raise ValueError("the word has masked entries; the ratio of an erased bit is 0")
    array = np.asarray(words) if is_array(words) else None
    if array is None or array.dtype == object:
        listed = words.rows() if isinstance(words, Matrix) else iterate(words, "words", "words")
        rows = [_read_word(word, length) for word in listed]
        array = np.array(rows).reshape(-1, length)
    if array.ndim != 2 or array.shape[1] != length:
        raise ValueError(
            f"words must have the shape (number of words, {length}), not {array.shape}"
        )
    if array.dtype.kind not in "biuf":
        raise ValueError(f"each ratio must be a real number, not of the type {array.dtype}")
    if array.size:
        _check_values(array)
    return array


def _read_word(word: WordsLike, length: int) -> Array:
    if is_array(word) and np.asarray(word).dtype != object:
        if is_galois(word) or np.ma.is_masked(word):
            return read_ratios(word, length)  # which refuses it
        array = np.asarray(word)
    else:
        array = np.array(list(map(_read_ratio, iterate(word, "the word", "ratios"))))
    if array.shape != (length,):
        raise ValueError(f"the word must be {length} ratios, not have the shape {array.shape}")
    return array


def _read_ratio(value: object) -> float:
    if is_integer(value) or isinstance(value, np.bool_):
        integer = int(value)  # type: ignore[call-overload]
        return integer if abs(integer) < 2**62 else float(RDF(integer))
    home = parent(value)
    if isinstance(home, FiniteField | IntegerModRing_generic):
        raise ValueError(f"the word holds elements of {home}; {_ADVICE}")
    with suppress(TypeError, ValueError):
        if not isinstance(value, str | bytes):
            return float(RDF(value))
    raise ValueError(f"each ratio must be a real number, not {quote(value)}")


def _check_values(array: Array) -> None:
    least, largest = array.min(), array.max()
    if np.isnan(least):
        raise ValueError("a ratio is NaN; give the ratio 0 for an erased bit")
    if least < 0 or largest > 1:
        return
    if array.dtype.kind != "f":
        raise ValueError(f"the word holds only the integers 0 and 1, as bits do; {_ADVICE}")
    # Only ones are what 1.0 - 2.0 * bits gives for the zero word, so they are taken as ratios.
    if least == 0 and largest == 1 and not (array % 1).any():
        raise ValueError(
            f"the word holds only 0.0 and 1.0, as bits do; {_ADVICE}. If these are ratios, pass "
            "2 * ratios, which decodes to the same codeword"
        )
