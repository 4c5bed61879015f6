"""Constacyclic codes: the ideals of F[X1, ..., Xs] modulo the X_i^(r_i) - λ_i."""

from typing import Self

from sage.all import latex

from ..._support.types import (
    Element,
    ElementsLike,
    Field,
    IndexLike,
    IndicesLike,
    Morphism,
    WordsLike,
)
from ...zeros._setting import Setting
from ._ideal import CodeWithZeros


class ConstacyclicCode(CodeWithZeros):
    r"""
    A constacyclic code: a shift multiplies the symbols that wrap around by a constant.

    A word is a polynomial modulo every `X_i^{r_i} - \lambda_i`. Let `e_i` be the order of
    `\lambda_i`, and `\delta_i` a root of order `r_i e_i` with `\delta_i^{r_i} = \lambda_i`. An
    index `j` is read modulo the `r_i e_i`, and has `j_i \equiv 1` modulo `e_i`. A codeword
    vanishes at `(\delta_1^{j_1}, \dots, \delta_s^{j_s})` for each index of the defining set.

    It has the methods and the decoders of an :class:`AbelianCode`, which is the case
    `\lambda_i = 1`. The constant `-1` gives the negacyclic codes [Ber1968]_.

    INPUT:

    - ``field``, ``orders``, ``embedding`` -- as for :class:`AbelianCode`
    - ``constants`` -- the nonzero elements `\lambda_i` of ``field``
    - ``zeros`` -- indices; the defining set is the union of their `q`-orbits
    - ``roots`` -- the `\delta_i`; by default the first power of the default root of order `r_i e_i`
      that satisfies the conditions above

    EXAMPLES:

    The odd indices from 1 to 23 are twelve zeros in a row::

        sage: from sage_bms import ConstacyclicCode
        sage: C = ConstacyclicCode(GF(3), 364, -1, range(1, 24, 2)); C
        [364, 316] Constacyclic Code over GF(3) of orders (364,) and constants (2,)
        sage: c = C.random_element()
        sage: C.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 6)(c)) == c
        True
    """

    _title = "Constacyclic Code"

    def __init__(
        self,
        field: Field,
        orders: IndexLike,
        constants: ElementsLike,
        zeros: IndicesLike,
        roots: ElementsLike = None,
        embedding: Morphism = None,
    ) -> None:
        self._set_zeros(zeros, lambda: Setting(field, orders, roots, embedding, constants))

    @classmethod
    def _arguments(cls, setting: Setting, zeros: IndicesLike) -> tuple[object, ...]:
        roots, embedding = setting.public_roots, setting.embedding.morphism
        return setting.field, setting.orders, setting.constants, zeros, roots, embedding

    @classmethod
    def from_nonzeros(
        cls,
        field: Field,
        orders: IndexLike,
        constants: ElementsLike,
        nonzeros: IndicesLike,
        roots: ElementsLike = None,
    ) -> Self:
        r"""
        Return the code whose defining set is the complement of the `q`-orbits of ``nonzeros``.

        INPUT:

        - ``field``, ``orders``, ``constants``, ``roots`` -- as for the class
        - ``nonzeros`` -- a list of indices

        OUTPUT: a :class:`ConstacyclicCode`, whose dimension is the total size of these orbits

        EXAMPLES:

        The ternary simplex code of length 40 is negacyclic::

            sage: from sage_bms import ConstacyclicCode
            sage: ConstacyclicCode.from_nonzeros(GF(3), 40, -1, [1]).support()
            [0, 27]
        """
        return cls._from_nonzeros(Setting(field, orders, roots, None, constants), nonzeros)

    @classmethod
    def from_generators(
        cls,
        field: Field,
        orders: IndexLike,
        constants: ElementsLike,
        generators: WordsLike,
        roots: ElementsLike = None,
    ) -> Self:
        r"""
        Return the ideal that some polynomials or words generate.

        INPUT:

        - ``field``, ``orders``, ``constants``, ``roots`` -- as for the class
        - ``generators`` -- as for :meth:`AbelianCode.from_generators`

        OUTPUT: a :class:`ConstacyclicCode`

        EXAMPLES:

        The tetracode::

            sage: from sage_bms import ConstacyclicCode
            sage: x = polygen(GF(3))
            sage: C = ConstacyclicCode.from_generators(GF(3), 4, -1, [x^2 + x + 2])
            sage: C.dimension(), C.minimum_distance(), C.defining_set()
            (2, 3, [(5,), (7,)])
        """
        return cls._from_generators(Setting(field, orders, roots, None, constants), generators)

    def constants(self) -> tuple[Element, ...]:
        r"""
        Return `(\lambda_1, \dots, \lambda_s)`.

        EXAMPLES::

            sage: from sage_bms import ConstacyclicCode
            sage: F.<w> = GF(4)
            sage: ConstacyclicCode(F, 21, w, [1]).dual_code().constants()
            (w + 1,)
        """
        return self._setting.constants

    def _repr_(self) -> str:
        return f"{super()._repr_()} and constants {self.constants()}"

    def _latex_(self) -> str:
        constants = ", ".join(map(latex, self.constants()))
        return rf"{super()._latex_()} \textnormal{{ and constants }} ({constants})"
