from typing import Any

from .._types import Array

MAX_FIELD_SIZE: int
MAX_COEFFICIENTS: int

class Kernel:
    def __init__(self, **tables: Any) -> None: ...
    def decode(self, words: Array) -> Array: ...
