"""
Reading words, messages and erasure masks from all the forms in which users give them.

An *array* is any object with ``__array__``, or a string of bytes, and its integers are labels. In a
list, a plain integer denotes an element of the prime field. So over GF(4) a 2 in a list is refused,
because it could mean either the label 2 or the element zero. In characteristic 2 a negative integer
is refused, because -1 would be read as 1, although it usually stands for a sign or marks an
erasure.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from math import prod
from typing import Any

import numpy as np
from sage.all import ZZ, Integer, parent
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.structure.element import Element as SageElement
from sage.structure.element import Matrix
from sage.structure.element import Vector as SageVector

from .._support.arguments import is_integer, iterate, quote, read_element
from .._support.galois_arrays import check_galois_field, is_galois
from .._support.polynomials import PolynomialReader, is_foreign_polynomial, is_polynomial
from .._support.types import (
    Array,
    Element,
    Field,
    Index,
    Polynomial,
    PolynomialLike,
    WordLike,
    WordsLike,
)
from ._labels import labels_of


class NotAWord(ValueError):
    """The input is no word of this length, unlike a word whose symbols cannot be read."""


def is_array(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return True
    is_scalar = isinstance(value, SageElement | np.generic)
    return hasattr(value, "__array__") and not is_scalar and not isinstance(value, np.poly1d)


def _is_list(value: Any) -> bool:
    return isinstance(value, Sequence | SageVector) and not isinstance(value, str)


def is_row(value: Any) -> bool:
    return _is_list(value) or isinstance(value, Matrix) or (is_array(value) and np.ndim(value) > 0)


class WordReader:
    """
    Reads words of one ``length`` into new arrays of labels.

    If ``orders`` is given, a word may also be an array of that shape, or a polynomial modulo the
    X_i^(r_i) - λ_i. The λ_i are the ``constants``, which are 1 by default.
    """

    def __init__(
        self,
        field: Field,
        length: int,
        orders: Index | None = None,
        constants: tuple[Element, ...] | None = None,
    ) -> None:
        self.labels = labels_of(field)
        self.space = self.labels.space(length)
        self._field, self.length, self._orders = field, length, orders
        self._constants = constants
        p = self.labels.characteristic
        self._least_integer = 0 if p == 2 else 1 - p
        self._shapes: list[Index] = [(length,)] if orders is None else [(length,), orders]

    def read(self, word: WordLike, name: str = "the word", ignored: Array | None = None) -> Array:
        """
        Return the labels of ``word``. Where the mask ``ignored`` is 1, an invalid entry is read as
        0.
        """
        if isinstance(word, SageVector) and word.parent() is self.space:
            return self.labels.of(word.list())
        if self._orders is not None and is_polynomial(word):
            return self.read_polynomial(word, name)
        if is_foreign_polynomial(word) or (
            hasattr(word, "monomial_coefficients") and not is_row(word)
        ):
            raise ValueError(
                f"{name} is {quote(word)}, whose terms have no fixed positions in this code; give "
                f"its {self.length} coefficients as a list, with the constant term first"
            )
        if not is_row(word):
            raise NotAWord(
                f"{name} must be a vector or a list of length {self.length}, not {quote(word)}"
            )
        return self._read_shaped(word, self._shapes, name, ignored)

    @cached_property
    def _polynomials(self) -> PolynomialReader:
        assert self._orders is not None
        return PolynomialReader(self._field, self._orders, self._constants)

    def read_polynomial(self, f: Polynomial, name: str) -> Array:
        """Return a polynomial, a ring element or a constant as a word."""
        word = np.zeros(self._polynomials.orders, dtype=self.labels.dtype)
        if (plain := self._polynomials.plain_terms(f, name)) is not None:
            exponents, coefficients = plain
            word[tuple(exponents)] = self.labels.of(coefficients)
        else:
            for exponent, value in self._polynomials.read(f, name).items():
                word[exponent] = self.labels.label(value)
        return word.ravel()

    def read_ring_element(self, f: PolynomialLike, name: str) -> Array:
        """Read a word in any of its forms, or anything that the reader of polynomials takes."""
        if is_row(f):
            return self.read(f, name)
        is_known = is_polynomial(f) or isinstance(parent(f), FiniteField)
        if hasattr(f, "monomial_coefficients") and not is_known:
            raise ValueError(
                f"{name} must be a polynomial with one variable for each order, or a word, "
                f"not an element of {parent(f)}"
            )
        return self.read_polynomial(f, name)

    def read_many(
        self, words: WordsLike, name: str = "word", ignored: Array | None = None, copy: bool = True
    ) -> Array:
        """
        Return a collection of words as an array of shape (words, length). Errors call a word by
        ``name``.

        A NumPy input keeps its integer type if that type can represent every label. With
        ``copy=False`` the result may share memory with the input.
        """
        if is_array(words) and not (np.ndim(words) == 1 and np.asarray(words).dtype == object):
            array = self._plain_array(words, f"the array of {name}s")
            if array.shape[1:] not in self._shapes:
                raise ValueError(
                    f"{name}s must have the shape (number of {name}s, {self.length}), "
                    f"not {array.shape}"
                )
            rows = array.reshape(len(array), self.length)
            holds_labels = _largest(rows.dtype) >= self.labels.count - 1
            is_plain = rows.dtype != object or all(map(is_integer, rows.flat))
            dtype = rows.dtype if holds_labels and is_plain else self.labels.wide_dtype
            labels = self._labels_in(rows, f"the {name}s", ignored)
            return labels.astype(dtype, order="C", copy=copy or not labels.flags.aligned)
        if isinstance(words, Matrix):
            if words.ncols() != self.length:
                raise ValueError(f"{name}s must have {self.length} columns, not {words.ncols()}")
            words = map(words.row, range(words.nrows()))
        masks = iter(() if ignored is None else ignored)
        numbered = enumerate(iterate(words, f"{name}s", f"{name}s"))
        read = (self.read(word, f"{name} {i}", next(masks, None)) for i, word in numbered)
        if not self.length:
            return np.zeros((len(list(read)), 0), dtype=self.labels.wide_dtype)
        return np.fromiter(read, dtype=(self.labels.wide_dtype, (self.length,)))

    def _read_shaped(
        self, word: WordLike, shapes: list[Index], name: str, ignored: Array | None
    ) -> Array:
        """
        Read an array, a matrix or nested lists with one of the ``shapes``, of which the first is
        flat.
        """
        (length,), deep = shapes[0], shapes[-1]
        if isinstance(word, bytes | bytearray):
            word = np.frombuffer(word, dtype=np.uint8)
        if is_array(word):
            array = self._plain_array(word, name)
            _check_shape(array.shape, shapes, name)
            return self._labels_in(array.ravel(), name, ignored).astype(self.labels.dtype)
        if isinstance(word, Matrix):
            _check_shape(word.dimensions(), shapes, name)
            word = word.list()
        elif len(deep) > 1 and len(word) == deep[0] and all(map(is_row, word)):
            masks = [None] * len(word) if ignored is None else ignored.reshape(len(word), -1)
            row_shapes = [(prod(deep[1:]),), deep[1:]]
            rows = zip(word, masks, strict=True)
            parts = [self._read_shaped(row, row_shapes, f"a row of {name}", m) for row, m in rows]
            return np.concatenate(parts)
        _check_shape((len(word),), shapes[:1], name)
        if isinstance(word, SageVector) and word.base_ring() is not ZZ:
            if word.base_ring().characteristic() not in (0, self.labels.characteristic):
                raise NotAWord(
                    f"{name} must lie in the field {self._field}, not in {word.base_ring()}"
                )
            read_element(word.base_ring().one(), self._field, f"each entry of {name}")
        p, word = self.labels.characteristic, list(word)
        # A list of small integers or of elements of the field needs no conversion entry by entry.
        kinds = set(map(type, word))
        if kinds <= {int, Integer}:
            integers = list(map(int, word))
            if self._least_integer <= min(integers, default=0) and max(integers, default=0) < p:
                return (np.array(integers, self.labels.wide_dtype) % p).astype(self.labels.dtype)
        elif len(kinds) == 1 and set(map(id, map(parent, word))) == {id(self._field)}:
            return self.labels.of(word)
        may_be_missing = [False] * length if ignored is None else ignored.tolist()
        entries = zip(word, may_be_missing, strict=True)
        return np.array([self._label(x, name, skip) for x, skip in entries], self.labels.dtype)

    def _label(self, entry: Any, name: str, is_ignored: bool) -> int:
        try:
            if is_integer(entry):
                check_sign(entry, self._field, name)
            return int(self.labels.label(read_element(entry, self._field, f"an entry of {name}")))
        except ValueError:
            if is_ignored:
                return 0
            raise

    def _plain_array(self, value: Any, name: str) -> Array:
        if is_galois(value):
            check_galois_field(value, self._field, name)
        if np.ma.is_masked(value):
            return np.where(value.mask, np.array(None), value.data.astype(object))
        array = np.asarray(value)
        if array.size and array.dtype.kind not in "biuO":
            raise ValueError(f"{name} must be an array of integer labels, not one of {array.dtype}")
        return array if array.dtype.kind in "biuO" else array.astype(np.int64)

    def _labels_in(self, array: Array, name: str, ignored: Array | None) -> Array:
        """Return ``array`` itself if all its entries are labels, and otherwise a converted copy."""
        p, count = self.labels.characteristic, self.labels.count
        is_numeric = array.dtype != object
        lowest = int(array.min(initial=0)) if array.dtype.kind == "i" else 0
        if is_numeric and lowest >= 0 and int(array.max(initial=0)) < count:
            return array
        if ignored is not None and ignored.shape != array.shape:
            raise ValueError(f"the erasures must have the shape {array.shape} of {name}")
        if not is_numeric:

            def number(entry: Any, is_ignored: bool) -> int:
                return int(entry) if is_integer(entry) else self._label(entry, name, is_ignored)

            array = np.frompyfunc(number, 2, 1)(array, False if ignored is None else ignored)
        if ignored is not None:
            is_symbol = (array >= self._least_integer) & (array < count)
            array = np.where(is_symbol | (ignored == 0), array, np.zeros((), dtype=array.dtype))
        for label in (int(array.min(initial=0)), int(array.max(initial=0))):
            check_sign(label, self._field, name)
            if not -p < label < count:
                raise ValueError(
                    f"each symbol of {name} must be a label from 0 to {count - 1}, not {label}"
                )
        labels = array.astype(self.labels.wide_dtype)
        labels[labels < 0] += p
        return labels


def labels_of_integers(integers: Array, field: Field, name: str) -> Array:
    """
    Convert an integer array of any shape: to residues over a prime field, and otherwise as labels.
    """
    if field.degree() > 1:
        return WordReader(field, integers.size).read(integers.ravel(), name).reshape(integers.shape)
    check_sign(integers.min(initial=0), field, name)
    p, dtype = int(field.order()), labels_of(field).dtype
    if integers.size and (integers.min() < 0 or int(integers.max()) >= p):
        is_narrow = integers.dtype.kind != "O" and max(int(integers.max()), p) < 2**63
        integers = integers.astype(np.int64 if is_narrow else object) % p
    return np.array(integers, dtype=dtype, order="C")


def check_sign(integer: int, field: Field, name: str) -> None:
    """Refuse a negative integer as a symbol of a field of characteristic 2."""
    if integer < 0 and field.characteristic() == 2:
        raise ValueError(
            f"{name} has the entry {integer}, but in characteristic 2 a sign would be lost. "
            "To read signs as bits, pass (1 - signs) // 2. To mark erasures, give a mask, as in "
            "C.decoder('BMSErrorErasure').decode_to_code((word, word < 0)), or None in a table"
        )


@cache
def _largest(dtype: np.dtype[Any]) -> float:
    return np.inf if dtype.kind == "O" else 1 if dtype.kind == "b" else int(np.iinfo(dtype).max)


def _check_shape(shape: Index, allowed: list[Index], name: str) -> None:
    if shape in allowed:
        return
    if len(shape) == 1:
        raise NotAWord(f"{name} must have length {allowed[0][0]}, not {shape[0]}")
    names = " or ".join(map(str, dict.fromkeys(allowed)))
    raise NotAWord(f"{name} has the shape {shape}, but it must have the shape {names}")
