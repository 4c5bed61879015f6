# The types of the compiled module. The Cython files describe each name.

from collections.abc import Callable, Sequence
from threading import Event
from typing import Any, Protocol, type_check_only

from numpy.typing import ArrayLike, DTypeLike

from .._support.types import Array, SparseRows

class Field:
    def __init__(self, characteristic: int, powers: ArrayLike) -> None: ...
    def echelon_form(self, matrix: Array) -> tuple[Array, Array]: ...
    def monic_gcd(self, f: Array, g: Array) -> Array: ...
    def monic_quotient(self, f: Array, g: Array) -> Array: ...

class Checks:
    def __init__(
        self,
        field: Field,
        images: Array | None,
        exponents: Array,
        points: Array | None = None,
        orders: ArrayLike | None = None,
        roots: ArrayLike | None = None,
        twist: Array | None = None,
    ) -> None: ...
    are_packed: bool
    def syndromes(self, words: Array) -> Array: ...

class MatrixEncoder:
    def __init__(self, field: Field, redundancy: Array, information: Array) -> None: ...
    def encode(self, messages: Array, codewords: Array, cancel: Event | None = None) -> None: ...

class GridEncoder:
    def __init__(self, checks: Checks, zeros: Array, information: Array) -> None: ...
    def encode(self, messages: Array, codewords: Array, cancel: Event | None = None) -> None: ...

class _Searcher:
    def decode(
        self,
        words: Array,
        erased: Array | None = None,
        cancel: Event | None = None,
    ) -> Array: ...
    def codewords_near(self, word: Array) -> Array: ...

class Decoder(_Searcher):
    def __init__(
        self,
        checks: Checks,
        *,
        indices: Array,
        monomials: Array,
        offset: ArrayLike,
        sources: ArrayLike,
        slots: ArrayLike,
        exponents: ArrayLike,
        choices: ArrayLike,
        origins: Array,
        standard: ArrayLike,
        twins: ArrayLike,
        terms: Array,
        points: int,
        guesses: int,
        distance: int,
        erasures: bool,
    ) -> None: ...

class Enumerator:
    def __init__(self, field: Field, redundancy: Array, tail: int) -> None: ...
    def light_messages(
        self,
        heads: Array,
        weight: int,
        limit: int,
        syndromes: Array,
        collects: bool,
        cancel: Event | None = None,
    ) -> Array: ...

class Permuter(_Searcher):
    def __init__(
        self,
        enumerators: Sequence[Enumerator],
        information: Array,
        stages: Array,
        moves: Array,
        steps: Array,
        radius: int,
        distance: int,
        multipliers: Array | None = None,
    ) -> None: ...

class TableRun:
    status: int
    place: int
    doubtful: Array
    def __init__(
        self, field: Field | int, indices: Array, values: Array, weights: Array, capacity: int
    ) -> None: ...
    def rows(self) -> tuple[Array, Array]: ...
    def leads(self) -> Array: ...
    def tail(self, number: int) -> Array: ...
    def power(self, digits: Array) -> tuple[Array, int | None]: ...
    def is_groebner(self) -> bool: ...
    def holds_all_sums(self) -> bool: ...

@type_check_only
class Lanes:
    least_errors: int
    lookups: int
    def __init__(
        self,
        decoder: _Searcher,
        *,
        is_known: Array,
        to_entries: Array,
        to_lines: Array,
        along_line: Array,
        positions: Array,
        tested_rows: int,
    ) -> None: ...
    def correct(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> Array: ...

class _Module(Protocol):
    """The module as a value, which is how ``kernel.compiled()`` returns it."""

    LANE_MODULI: dict[int, int]
    LONGEST_TAIL: int
    MAX_COORDINATE: int
    MAX_KEY_BITS: int
    MAX_ORDER_WEIGHT: int
    MAX_VARIABLES: int
    SOURCES: dict[str, int]
    STATUSES: dict[int, str]

    Checks: type[Checks]
    Decoder: type[Decoder]
    Field: type[Field]
    GridEncoder: type[GridEncoder]
    Enumerator: type[Enumerator]
    Lanes: type[Lanes]
    MatrixEncoder: type[MatrixEncoder]
    Permuter: type[Permuter]
    TableRun: type[TableRun]

    def best_offset(
        self, orders: ArrayLike, orbits: Array, row_starts: Array, row_lengths: Array
    ) -> int: ...
    def decode_chase(
        self,
        searcher: _Searcher,
        radius: int,
        distance: int,
        positions: int,
        ratios: Array,
        cancel: Event | None = None,
    ) -> tuple[Array, Array]: ...
    def decode_ordered_statistics(
        self,
        information: Array,
        redundancy: Array,
        order: int,
        ratios: Array,
        cancel: Event | None = None,
    ) -> tuple[Array, Array]: ...
    def evolve_sets(
        self,
        information: Array,
        redundancy: Array,
        syndromes: Array,
        start: Array,
        seed: int,
        least: int,
        most: int,
        patience: int,
        cancel: Event | None = None,
    ) -> tuple[int, Array]: ...
    def search_clusters(
        self,
        checks: SparseRows,
        stabilizers: SparseRows,
        logical_syndromes: Array,
        orbits: Array,
        roots: Array,
        automorphisms: Array,
        limit: int,
        depth: int,
        number: int,
        count: int,
        max_nodes: int,
        collects: bool,
        largest_barred_cluster: int,
        cancel: Event | None = None,
    ) -> tuple[Array, Array]: ...
    def count_distances(
        self, heads: Array, words: Array, planes: int, cancel: Event | None = None
    ) -> Array: ...
    def look_up(self, items: list[Any], label: Callable[[Any], int], dtype: DTypeLike) -> Array: ...
    def use_vector_code(self, bits: int = 512) -> int: ...
