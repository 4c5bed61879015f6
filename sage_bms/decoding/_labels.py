"""Vectors as NumPy rows of integer labels."""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from .._compat import from_label, to_label
from .._types import Array, Field, Vector

_REMEMBERED_ELEMENTS = 2**16


class Labels:
    """The labels of one field; ``label`` and ``element`` map there and back."""

    def __init__(self, field: Field) -> None:
        self.count = int(field.order())
        self.dtype: Any = np.int64 if self.count <= 2**63 else object
        self.element = lru_cache(_REMEMBERED_ELEMENTS)(partial(from_label, field))
        self.label: Any = int if field.degree() == 1 else lru_cache(_REMEMBERED_ELEMENTS)(to_label)

    def of(self, word: Vector) -> Array:
        return np.fromiter(map(self.label, word.list()), dtype=self.dtype, count=len(word))
