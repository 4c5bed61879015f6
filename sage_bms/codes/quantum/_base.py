"""The base class of CSS codes and general stabilizer codes."""

from typing import Any, ClassVar

import numpy as np
from sage.all import GF, ZZ, SageObject, latex

from ..._support.arguments import quote
from ..._support.compat import has_nonzero
from ..._support.saving import check_fingerprint, fingerprint_of, saved_as
from ..._support.types import Array, Field, Group, Matrix, MatrixLike, Reduced, WordLike
from ...distance._distance import Distance
from ...distance._search import DistanceSearch
from ...labels._arithmetic import arithmetic_of
from ...labels._labels import Labels
from .._core import Core, SpannedCore
from .._distance_methods import DistanceMethods
from .._equivalence import automorphism_group, find_equivalence

#: The letter of a Pauli operator, indexed by x + 2 z for the bits x and z of a qubit.
PAULI_LETTERS = "IXZY"


def signs_of_products(x_half: Array, z_half: Array, given: Array) -> Array:
    """
    Return for each commuting Pauli operator whether it must be negative for a group without -I.

    The halves have the shape (operators, qubits). An operator that is independent of the earlier
    ones keeps its ``given`` sign, and any other operator gets the sign of their product.
    """
    if not given.any() and not (has_nonzero(x_half, 1) & has_nonzero(z_half, 1)).any():
        return given  # X operators are products of X operators alone, and likewise for Z
    bits = arithmetic_of(GF(2))
    factors, basis = bits.echelon_form(np.hstack([x_half, z_half]).T)  # (rank, rows) and (rank,)
    # The operator (x | z) is i^(x·z) X^x Z^z, and moving a Z past an X changes the sign.
    powers_of_i = np.count_nonzero(x_half & z_half, axis=1)
    crossings = np.triu(bits.matrix_product(z_half[basis], x_half[basis].T), 1)
    sign_changes = np.count_nonzero(bits.matrix_product(crossings, factors) & factors, axis=0)
    phases = (powers_of_i + 2 * given)[basis] @ factors + 2 * sign_changes - powers_of_i
    return np.asarray(phases % 4 == 2)


class QuantumCode(DistanceMethods, SageObject):
    """A quantum code. A subclass sets the attributes below, and creates the distance searches."""

    _title: ClassVar[str]
    _labels: Labels
    #: The X and the Z checks, or the X and the Z half of the generators.
    _checks: tuple[Array, Array]
    _logical_qudits: int
    _searches: dict[str | None, DistanceSearch]

    def _new_search(self, kind: str | None) -> DistanceSearch:
        raise NotImplementedError

    def _distance_of_kind(self, kind: str | None) -> Distance:
        raise NotImplementedError

    def _words_in(self, word: WordLike, kind: str | None) -> list[tuple[str | None, Array]]:
        """Read an operator, and return each kind that it may have with its word in that search."""
        raise NotImplementedError

    def _generators(self) -> tuple[Array, Array]:
        """Return the X and the Z half of all generators of the stabilizer group."""
        return self._checks

    def _search(self, kind: str | None) -> DistanceSearch:
        if kind not in self._searches:
            self._searches.setdefault(kind, self._new_search(kind))
        return self._searches[kind]

    def stabilizers(self) -> list[str]:
        r"""
        Return the generators of a binary code as Pauli strings, which ``stim`` reads.

        A generator that is a product of earlier generators has the sign of that product.

        EXAMPLES::

            sage: from sage_bms import CSSCode
            sage: CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0]]).stabilizers()
            ['XXXX', 'ZZII']
        """
        if self._labels.count != 2:
            raise ValueError(
                "Pauli strings are for qubits; over a larger field use check_matrices()"
            )
        x_half, z_half = self._generators()
        letters = np.frombuffer(PAULI_LETTERS.encode(), np.uint8)[x_half + 2 * z_half]
        signs = signs_of_products(x_half, z_half, np.zeros(len(letters), dtype=bool)).tolist()
        return ["-" * s + row.tobytes().decode() for s, row in zip(signs, letters, strict=True)]

    def base_field(self) -> Field:
        r"""
        Return the field of the checks.

        EXAMPLES::

            sage: from sage_bms import CSSCode
            sage: CSSCode(matrix(GF(3), [1, 1, 1]), [[1, 1, 1]]).base_field()
            Finite Field of size 3
        """
        return self._labels.field

    def length(self) -> int:
        r"""
        Return `n`, the number of physical qubits, or qudits over a larger field.

        EXAMPLES::

            sage: from sage_bms import CSSCode
            sage: CSSCode([[1, 1, 1, 1]], [[1, 1, 1, 1]]).length()
            4
        """
        return ZZ(self._checks[0].shape[1])

    def dimension(self) -> int:
        r"""
        Return `k`, the number of logical qubits, which is `n` minus the number of independent
        checks.

        EXAMPLES::

            sage: from sage_bms import CSSCode
            sage: CSSCode([[1, 1, 1, 1]], [[1, 1, 1, 1]]).dimension()
            2
        """
        return ZZ(self._logical_qudits)

    def _matrices(self, x_rows: Array, z_rows: Array) -> tuple[Matrix, Matrix]:
        labels = self._labels
        return labels.matrix([x_rows], *x_rows.shape), labels.matrix([z_rows], *z_rows.shape)

    def check_matrices(self) -> tuple[Matrix, Matrix]:
        r"""
        Return `H_X` and `H_Z` as they were given, with any redundant rows.

        For a :class:`StabilizerCode` they are the X and the Z half of its generators.

        EXAMPLES::

            sage: from sage_bms import CSSCode
            sage: CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0]]).check_matrices()
            ([1 1 1 1], [1 1 0 0])
        """
        return self._matrices(*self._checks)

    def check_arrays(self) -> tuple[Array, Array]:
        r"""
        Return the :meth:`check_matrices` as new NumPy arrays of labels, for other tools.

        EXAMPLES::

            sage: from sage_bms import CSSCode
            sage: CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0]]).check_arrays()
            (array([[1, 1, 1, 1]]), array([[1, 1, 0, 0]]))
        """
        dtype = self._labels.wide_dtype
        return self._checks[0].astype(dtype), self._checks[1].astype(dtype)

    def _distance_of(self, kind: str | None, outside: MatrixLike) -> Distance:
        if outside is not None:
            raise ValueError(
                "outside is for classical codes; a quantum code leaves out its stabilizers"
            )
        return self._distance_of_kind(kind)

    def _record(self, word: WordLike, kind: str | None, outside: MatrixLike) -> None:
        recorded = [self._distance(k).record(w) for k, w in self._words_in(word, kind)]
        if not any(recorded):
            name = f"logical {kind} operator" if kind else "logical operator"
            raise ValueError(f"word must be a {name} of the code, not {quote(word)}")

    def _fingerprint(self) -> str:
        return fingerprint_of([str(self._labels.count), *self._checks])

    def _restore_state(self, state: dict[str, Any]) -> None:
        check_fingerprint(state, self._fingerprint)
        for kind, *saved in state.get("proved", ()):
            self._search(kind).load(*saved)

    def _saved_as(self, name: str, *arguments: object) -> Reduced:
        proved = tuple((kind, *search.saved()) for kind, search in self._searches.items())
        state = {"proved": proved, "fingerprint": self._fingerprint()} if proved else None
        return saved_as(name, *arguments, state=state)

    # ---- Automorphisms

    def _spaces(self) -> list[Core]:
        """Return codes whose common automorphisms are those of the stabilizer group."""
        return [self._stabilizer_space()]

    def _stabilizer_space(self) -> Core:
        return SpannedCore(self._labels.field, np.hstack(self._generators()))

    def permutation_automorphism_group(self) -> Group:
        r"""
        Return the permutations of the qudits that preserve the stabilizer group, up to signs.

        The qudits are numbered from 1. For the method and its limits, see
        :meth:`FastLinearCode.permutation_automorphism_group`.

        EXAMPLES::

            sage: from sage_bms import StabilizerCode
            sage: Q = StabilizerCode(['XZZXI', 'IXZZX', 'XIXZZ', 'ZXIXZ'])
            sage: Q.permutation_automorphism_group().order()
            10
        """
        return automorphism_group(self._spaces(), int(self.length()))

    def is_permutation_equivalent(self, other: "QuantumCode") -> bool:
        r"""
        Return whether a permutation of the qudits maps the stabilizer group onto that of ``other``.

        Signs are ignored, and no local Clifford gates are applied.

        EXAMPLES::

            sage: from sage_bms import CSSCode, StabilizerCode
            sage: Q = CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0]])
            sage: Q.is_permutation_equivalent(StabilizerCode(['XXXX', 'IZIZ']))
            True
        """
        if not isinstance(other, QuantumCode):
            raise ValueError(f"other must be a quantum code, not {quote(other)}")
        own, others = self._spaces(), other._spaces()
        if len(own) != len(others):
            own, others = [self._stabilizer_space()], [other._stabilizer_space()]
        return find_equivalence(own, others, int(self.length())) is not None

    def _repr_(self) -> str:
        size = self.base_field().order()
        return f"[[{self.length()}, {self.dimension()}]] {self._title} over GF({size})"

    def _latex_(self) -> str:
        return (
            rf"[[{self.length()}, {self.dimension()}]]"
            rf"\textnormal{{ {self._title} over }}{latex(self.base_field())}"
        )
