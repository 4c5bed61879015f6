"""Vectors as NumPy rows of integer labels."""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from .compat import from_label, to_label
from .types import Array, Field, Vector

try:
    from ..kernel._kernel import look_up
except ImportError:
    look_up = None  # type: ignore[assignment]

_REMEMBERED_ELEMENTS = 2**16


class Labels:
    """The labels of one field; ``element`` maps a label to its element."""

    def __init__(self, field: Field) -> None:
        self.count = int(field.order())
        self.dtype: Any = np.int64 if self.count <= 2**63 else object
        self.element = lru_cache(_REMEMBERED_ELEMENTS)(partial(from_label, field))
        self._label: Any = int if field.degree() == 1 else lru_cache(_REMEMBERED_ELEMENTS)(to_label)

    def of(self, word: Vector) -> Array:
        """Return the labels of a word: as C ints, if the kernel is built and they fit."""
        if look_up is not None and self.count <= 2**31:
            return look_up(word.list(), self._label)
        return np.fromiter(map(self._label, word.list()), dtype=self.dtype, count=len(word))
