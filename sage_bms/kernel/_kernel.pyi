from collections.abc import Callable
from typing import Any

from .._support.types import Array

MAX_FIELD_SIZE: int
MAX_COEFFICIENTS: int

def look_up(items: list[Any], label: Callable[[Any], int]) -> Array: ...

class Kernel:
    def __init__(self, **tables: Any) -> None: ...
    def decode(self, words: Array) -> Array: ...
