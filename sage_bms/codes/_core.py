"""
The *core* of a code: its representation on arrays of labels, which decoders and searches use.

A family of codes must provide its systematic ``form``. It may override other members to add what it
knows: automorphisms, distance bounds, an array of syndromes, or methods that need no matrix.
"""

from collections.abc import Callable, Iterator
from copy import copy
from functools import cached_property
from math import prod
from threading import Event
from typing import Any, NamedTuple

import numpy as np

from .. import kernel
from .._support.collector import keep
from .._support.limits import check_matrix_size
from .._support.saving import fingerprint_of
from .._support.types import Array, Element, Field, Index, IndexLike, IndicesLike, Matrix
from ..distance._searches import Searches
from ..kernel import Encoder
from ..labels._arithmetic import Arithmetic, arithmetic_of
from ..labels._presentation import Presentation
from ..labels._reader import WordReader
from ..labels._symmetry import Symmetry
from ..labels._systematic import SystematicForm
from ._derivation import Derivation, Route
from ._syndrome_array import SyndromeArray

#: The fingerprint of a code hashes its systematic form only if that form is this quick to compute.
_MAX_HASHED_ENTRIES = 2**18


class Origin(NamedTuple):
    """
    The ``core`` of the code from which another code is derived, and the ``derivation`` between
    them.
    """

    core: "Core"
    derivation: Derivation


class Core:
    """
    A linear code of some ``length``. If ``orders`` is given, a word may also be an array of that
    shape, or a polynomial modulo the X_i^(r_i) - λ_i, where the λ_i are the ``constants``.
    """

    #: Whether the code has an ``array`` of syndromes for the BMS algorithm.
    has_syndromes = False
    #: Whether the code is invariant under the shifts along all axes of its ``orders``.
    has_shifts = False
    #: Whether the code was given by a matrix and is then recognized as a cyclic code, if it is one.
    is_bare_matrix = False
    presentation = Presentation()

    def __init__(
        self,
        field: Field,
        length: int,
        orders: Index | None = None,
        constants: tuple[Element, ...] = (),
    ) -> None:
        keep(self, field, length)
        self.field, self.length, self.orders = field, length, orders
        self.constants = constants
        self.words = WordReader(field, length, orders, constants)
        self.labels = self.words.labels
        self.searches = Searches(self)

    # ---- The words

    @cached_property
    def form(self) -> SystematicForm:
        """The systematic form on the first information set. Computing it may raise ``TooLarge``."""
        raise NotImplementedError

    @cached_property
    def arithmetic(self) -> Arithmetic:
        return arithmetic_of(self.field)

    @cached_property
    def dimension(self) -> int:
        return self.form.dimension

    @cached_property
    def information_set(self) -> Array:
        return self.form.information

    @cached_property
    def messages(self) -> WordReader:
        return WordReader(self.field, self.dimension)

    @cached_property
    def compiled_encoder(self) -> Encoder | None:
        return self.form.compiled_encoder

    def encode_into(self, messages: Array, codewords: Array, cancel: Event | None = None) -> None:
        """Encode the rows of ``messages`` systematically into the rows of ``codewords``."""
        self.form.encode(messages, codewords, cancel)

    def encode(self, messages: Array, cancel: Event | None = None) -> Array:
        codewords = np.empty((len(messages), self.length), dtype=self.labels.dtype)
        self.encode_into(np.ascontiguousarray(messages), codewords, cancel)
        return codewords

    def prepare_for_threads(self) -> None:
        """
        Build the tables with which ``encode`` and ``are_codewords`` need no Sage, and so may run in
        any thread. Raise ``NoKernel`` if there are none.
        """
        self.arithmetic.compiled()
        self.are_codewords(self.encode(np.zeros((1, self.dimension), dtype=self.labels.dtype)))

    def are_codewords(self, words: Array) -> Array:
        return self.form.contains(words)

    def contains(self, other: "Core") -> bool:
        """Return whether this code contains ``other``, which has the same field and length."""
        if self.dimension == other.dimension:
            return self is other or self.form == other.form
        return all(self.are_codewords(rows).all() for rows in other.form.generator_in_chunks())

    def is_same_code(self, other: "Core") -> bool:
        sizes = {(core.field, core.length, core.dimension) for core in (self, other)}
        return self is other or (len(sizes) == 1 and self.contains(other))

    @cached_property
    def generator_matrix(self) -> Matrix:
        """The generator matrix in reduced echelon form."""
        check_matrix_size(self.dimension, self.length, self.field)
        return self.labels.matrix(self.form.generator_in_chunks(), self.dimension, self.length)

    @cached_property
    def check_matrix(self) -> Matrix:
        checks = self.length - self.dimension
        check_matrix_size(checks, self.length, self.field)
        dual = self.form.dual().preferring(np.arange(self.length))
        return self.labels.matrix(dual.generator_in_chunks(), checks, self.length)

    @cached_property
    def factors(self) -> tuple["Core", ...]:
        """The two codes whose product this code is known to be, or else nothing."""
        return ()

    @cached_property
    def line_codes(self) -> tuple["Core", ...]:
        """
        If the words are arrays, then for each axis the code that contains all lines along it.
        """
        parts = (factor.line_codes if factor.factors else (factor,) for factor in self.factors)
        return sum(parts, ())

    @property
    def is_product_of_lines(self) -> bool:
        """Whether every array whose lines lie in the line codes is a codeword."""
        codes = self.line_codes
        return bool(codes) and prod(code.dimension for code in codes) == self.dimension

    def dual(self) -> "Core":
        return _DualCore(self)

    def with_checks(self, checks: Array) -> "Core":
        """Return another code over the same field, from its parity checks."""
        return SpannedCore(self.field, checks).dual()

    @cached_property
    def fingerprint(self) -> str:
        """A hash that identifies the code in saved files. It must never change for any code."""
        n, k, field = self.length, self.dimension, self.field
        is_long = min(k, n - k) * n > _MAX_HASHED_ENTRIES
        data = self.defining_arrays() if is_long else Core.defining_arrays(self)
        modulus = str(field.modulus().list()) if field.degree() > 1 else ""
        return fingerprint_of([str(field.order()), modulus, *data])

    def defining_arrays(self) -> list[Any]:
        """Return arrays that determine the code. A subclass gives some that need no matrix."""
        return [self.form.information, self.form.redundancy]

    def multiplier_to(self, other: "Core") -> Array | None:
        """
        Return a multiplier, as ``images``, such that the words c[images] form ``other``; or
        ``None``.
        """
        return None

    def has_only_multipliers_to(self, other: "Core") -> bool:
        """Return whether permutation equivalence implies multiplier equivalence for these codes."""
        return False

    def conjugation(self) -> int:
        """Return the power that conjugates the symbols in the Hermitian form."""
        if self.field.degree() % 2:
            raise ValueError(f"the Hermitian form needs a field of square size, not {self.field}")
        return int(self.field.characteristic() ** (self.field.degree() // 2))

    # ---- The distance

    @cached_property
    def symmetry(self) -> Symmetry:
        return Symmetry(self.length)

    def with_symmetries(self, permutations: list[Array]) -> "Core":
        """Return a core of the same code with these further automorphisms, after checking them."""
        for number, permutation in enumerate(permutations):
            if not self.form.has_automorphism(permutation):
                raise ValueError(f"symmetry {number} is no automorphism of the code")
        if not permutations:
            return self
        core = copy(self)
        core.symmetry = self.symmetry.joined(permutations)
        core.searches = Searches(core)
        return core

    def lower_bounds(self) -> Iterator[int]:
        """Iterate over lower bounds on the distance from the structure, the cheapest first."""
        return iter(())

    def inherited_distance(self) -> int:
        """Return the lower bound that follows from what is proved about other codes so far."""
        return prod(factor.searches.lower_bound() for factor in self.factors)

    def light_word(self) -> Array | None:
        """
        Return a nonzero codeword if one can be found without a matrix, and otherwise ``None``.
        """
        return None

    # ---- Decoding

    @cached_property
    def origin(self) -> Origin | None:
        return None

    def array(
        self, offset: IndexLike = None, steps: IndicesLike = None, order: Any = None
    ) -> SyndromeArray:
        """Return the array of syndromes, with the given parts of a window."""
        raise NotImplementedError

    @cached_property
    def compiled_checks(self) -> "kernel.Checks":
        """The kernel's map from a word to the syndromes of that array. May raise ``NoKernel``."""
        raise NotImplementedError

    def as_reed_muller(self) -> tuple[int, Array] | None:
        """
        For a binary Reed-Muller code, return its degree and its positions sorted by their points.
        """
        return None

    def route_to(self, accepts: Callable[["Core"], bool]) -> tuple["Core", Route] | None:
        """
        Return the first code for which ``accepts`` is true, with the route to it, or ``None``.

        The candidates are this code, its origin, the origin of that code, and so on.
        """
        core, derivations = self, list[Derivation]()
        while not accepts(core):
            if core.origin is None:
                return None
            core, derivation = core.origin
            derivations.append(derivation)
        return core, Route(self.length, tuple(derivations))

    def route_to_syndromes(self) -> tuple["Core", Route] | None:
        return self.route_to(lambda core: core.has_syndromes)


class SpannedCore(Core):
    """
    The code that ``rows`` of labels span. The caller guarantees that ``symmetry`` preserves it.
    """

    def __init__(
        self,
        field: Field,
        rows: Array,
        orders: Index | None = None,
        symmetry: Symmetry | None = None,
        constants: tuple[Element, ...] = (),
    ) -> None:
        super().__init__(field, rows.shape[1], orders, constants)
        self.rows, self.form = rows, SystematicForm.spanned_by(self.arithmetic, rows)
        self.presentation = Presentation(generators=rows, is_from_matrix=True)
        if symmetry is not None:
            self.symmetry = symmetry


class _DualCore(Core):
    def __init__(self, original: Core) -> None:
        constants = tuple(~c for c in original.constants)
        super().__init__(original.field, original.length, original.orders, constants)
        self._original, self.presentation = original, original.presentation.dual()
        self.dimension = original.length - original.dimension

    @cached_property
    def form(self) -> SystematicForm:
        return self._original.form.dual().preferring(np.arange(self.length))

    @cached_property
    def symmetry(self) -> Symmetry:
        return self._original.symmetry.with_multipliers(self.arithmetic.inverse)

    def defining_arrays(self) -> list[Any]:
        return ["dual", self._original.fingerprint]

    def dual(self) -> Core:
        return self._original
