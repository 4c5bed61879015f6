"""The methods of Sage's generic linear code that are wrong over some field, or on some code."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from sage.all import DiGraph, LinearCode, PermutationGroup, SymmetricGroup, getrandbits
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import quote, read_finite_field
from .._support.types import Field, Matrix, Vector
from ._weights import LinearCodeWithWeights

#: Sage draws a symbol in microseconds. Up to here it does, so that a seed gives the word that it
#: gives with any other linear code.
_LONGEST_MESSAGE_BY_SAGE = 2**16


class MendedLinearCode(LinearCodeWithWeights):
    """The base of all our codes."""

    def _an_element_(self) -> Vector:
        word = self.encode(np.arange(int(self.dimension())) == 0)
        word.set_immutable()  # Sage keeps it
        return word

    def __iter__(self) -> Iterator[Vector]:
        return super().__iter__() if self.dimension() else iter([self.zero()])

    def __getitem__(self, i: int) -> Vector:
        return self.zero() if i == 0 else super().__getitem__(i)

    def random_element(self, *args: Any, **kwds: Any) -> Vector:
        r"""
        Return a random codeword, which is immutable. ``set_random_seed`` makes it repeatable.

        Any arguments go to ``random_element`` of the message space.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.random_element() in C
            True
        """
        dimension, q = int(self.dimension()), self._labels.count
        if args or kwds or dimension <= _LONGEST_MESSAGE_BY_SAGE or q > 2**63:
            return super().random_element(*args, **kwds)
        word = self.encode(np.random.default_rng(getrandbits(128)).integers(0, q, dimension))
        word.set_immutable()
        return word

    def generator_matrix(self, encoder_name: str | None = None, **kwargs: Any) -> Matrix:
        r"""
        Return the generator matrix of an encoder; by default it is in reduced echelon form.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(3), 4, [1]).generator_matrix()
            [1 0 1 0]
            [0 1 0 1]
        """
        return self.encoder(encoder_name, **kwargs).generator_matrix()

    def shortened(self, L: Any) -> Any:
        r"""
        Return the codewords that are zero at the positions ``L``, without these positions.

        The default decoder of this :class:`ShortenedCode` puts the zeros back and runs ours.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: S = AbelianCode(GF(2), 15, [1, 3]).shortened([0, 1, 2]); S
            [12, 4] linear code over GF(2)
            sage: S.decode_to_code([0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0]).is_zero()
            True
        """
        from ._shortened import ShortenedCode  # which is a subclass of this class

        return ShortenedCode(self, L)

    def is_projective(self) -> bool:
        r"""
        Tell whether no column of a generator matrix is zero or a multiple of another.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [0, 1]).is_projective()
            True
            sage: AbelianCode(GF(3), 4, [1]).is_projective()
            False
        """
        return all(self.generator_matrix().columns()) and bool(super().is_projective())

    def galois_closure(self, F0: Field) -> LinearCode:
        r"""
        Return the least code that holds this one and is kept by all automorphisms over ``F0``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode.from_nonzeros(GF(8), 7, [1]).galois_closure(GF(2))
            [7, 3] linear code over GF(8)
        """
        field, subfield = self.base_field(), read_finite_field(F0)
        if (
            field.characteristic() != subfield.characteristic()
            or field.degree() % subfield.degree()
        ):
            raise ValueError(f"F0 must be a subfield of {field}, not {subfield}")
        if not self.dimension():
            return self
        rows = conjugates = self.generator_matrix()
        for _ in range(field.degree() // subfield.degree() - 1):
            conjugates = conjugates.apply_map(lambda x: x ** subfield.order(), field)
            rows = rows.stack(conjugates)
        return LinearCode(rows.row_space().basis_matrix())

    def is_permutation_equivalent(self, other: Any, algorithm: str | None = None) -> Any:
        r"""
        Tell whether a permutation of the positions carries this code to ``other``.

        With ``algorithm='verbose'``, return ``(True, permutation)`` instead of ``True``. The code
        or its dual is listed, so one of them must be small.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).is_permutation_equivalent(AbelianCode(GF(2), 7, [3]))
            True
            sage: AbelianCode(GF(3), 2, [0]).is_permutation_equivalent(AbelianCode(GF(3), 2, [1]))
            False
        """
        if not isinstance(other, AbstractLinearCode):
            raise ValueError(f"other must be a linear code, not {quote(other)}")
        n = self.length()
        if (self.base_field(), n, self.dimension()) != (
            other.base_field(),
            other.length(),
            other.dimension(),
        ):
            return False
        ours, theirs = _graph_of_words(self), _graph_of_words(other)
        is_equivalent, images = ours.is_isomorphic(theirs, certificate=True, edge_labels=True)
        if not is_equivalent or algorithm != "verbose":
            return bool(is_equivalent)
        return True, SymmetricGroup(n)([images[position] + 1 for position in range(n)]) ** -1

    def permutation_automorphism_group(self, algorithm: str = "partition") -> Any:
        r"""
        Return the group of the permutations of the positions that keep the code.

        The positions are numbered from 1. The ``algorithm`` is one of Sage's for linear codes.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).permutation_automorphism_group().order()
            168
        """
        n = self.length()
        if self.dimension() in (0, n):
            return SymmetricGroup(n)
        if algorithm != "partition" or self.base_field().order() == 2:
            return super().permutation_automorphism_group(algorithm)
        symmetries = _graph_of_words(self).automorphism_group(edge_labels=True)
        images = [[g(position) + 1 for position in range(n)] for g in symmetries.gens()]
        return PermutationGroup(images, domain=range(1, n + 1))


def _graph_of_words(code: AbstractLinearCode) -> DiGraph:
    """
    Return a graph whose isomorphisms permute the positions as those of the code do.

    The vertices below the length are the positions. The others are the lightest words that span
    the code, or its dual if that is smaller. Each points to its support, with its symbols.
    """
    n, field = int(code.length()), code.base_field()
    graph = DiGraph(n)
    if code.dimension() in (0, n):
        return graph
    basis = code.generator_matrix() if 2 * code.dimension() <= n else code.parity_check_matrix()
    words = sorted(basis.row_space(), key=lambda word: word.hamming_weight())[1:]
    span, numbers = (field**n).zero_subspace(), {x: i for i, x in enumerate(field)}
    for number, word in enumerate(words):
        is_heavier = number and word.hamming_weight() > words[number - 1].hamming_weight()
        if is_heavier and span.dimension() == basis.nrows():
            break
        if span.dimension() < basis.nrows() and word not in span:
            span += (field**n).subspace([word])
        graph.add_edges((n + number, p, numbers[x]) for p, x in word.dict().items())
    return graph
