"""
The decoder ``'BMS'``.

EXAMPLES:

Two errors on the code of the last example of Bernal and Simón, with their window::

    sage: from sage_bms import AbelianCode
    sage: C = AbelianCode(GF(2), (5, 15), [(0,1), (1,1), (2,1), (3,1), (4,1), (2,3)])
    sage: X1, X2 = C.ambient_ring().gens()
    sage: r = C.idempotent() + X2^2 + X1*X2^3
    sage: D = C.decoder('BMS', offset=(2, 1), order='lex')
    sage: C.to_polynomial(D.error_vector(r))
    X1*X2^3 + X2^2
"""

from functools import cached_property
from typing import Any, ClassVar

from sage.all import ZZ
from sage.coding.cyclic_code import CyclicCode
from sage.coding.decoder import DecodingError

from .._support.arguments import quote, read_integer
from .._support.labels import Labels
from .._support.polynomials import quotient_ring
from .._support.saving import saved_as
from .._support.types import Vector
from ..codes._words import read_word
from ..sakata._engine import Stuck
from ..sakata._points import vanishing_basis
from ..sakata._trace import Trace, TraceStep
from . import _batch, _sage_path
from ._kernel_path import KernelPath, NoKernel
from ._window_decoder import WindowDecoder


class BMSDecoder(WindowDecoder):
    r"""
    The Berlekamp-Massey-Sakata decoder, with majority voting.

    It corrects every error of weight up to :meth:`decoding_radius`. Any other word gives a
    ``DecodingError``, or another codeword within the radius.

    With no option it takes the best :class:`Window` that it finds. Each option fixes its part.

    INPUT:

    - ``code`` -- an :class:`AbelianCode`, or Sage's ``CyclicCode`` or ``BCHCode``
    - ``offset`` -- an index, the paper's `\tau`; without ``steps``, the steps are the axes
    - ``steps`` -- a list of indices that generate all indices
    - ``order`` -- ``'graded'`` or ``'lex'``
    - ``backend`` -- ``'kernel'`` or ``'sage'`` to insist on one; see :meth:`backend`

    EXAMPLES::

        sage: from sage_bms import BMSDecoder, HyperbolicCode
        sage: C = HyperbolicCode(GF(8), (7, 7, 7), 9)
        sage: D = C.decoder('BMS'); D
        BMS decoder for [343, 308] Abelian Code over GF(8) of orders (7, 7, 7)
        sage: c = C.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 4)(c)) == c
        True

    On Sage's cyclic codes it can pass the BCH bound::

        sage: C = codes.CyclicCode(field=GF(2), length=21, D=[0, 1, 3, 7])
        sage: C.bch_bound(arithmetic=True)[0], BMSDecoder(C).designed_distance()
        (6, 8)
    """

    _title = "BMS decoder"
    _decoder_type: ClassVar[set[str]] = {"hard-decision", "always-succeed", "bounded_distance"}

    def __init__(
        self,
        code: Any,
        offset: Any = None,
        steps: Any = None,
        order: str | None = None,
        backend: str | None = None,
    ) -> None:
        if backend not in (None, "kernel", "sage"):
            raise ValueError(f"backend must be 'kernel', 'sage' or None, not {quote(backend)}")
        super().__init__(code, offset, steps, order)
        self._labels = Labels(self._setting.field)
        # A saved decoder must open where there is no kernel, so only 'sage' is kept.
        self._backend = "sage" if backend == "sage" else None
        if backend == "kernel":
            try:
                self._kernel = KernelPath(self._schedule, self._labels)
            except NoKernel as reason:
                raise ValueError(f"backend='kernel' is not available: {reason}") from None

    @cached_property
    def _kernel(self) -> KernelPath | None:
        try:
            return None if self._backend else KernelPath(self._schedule, self._labels)
        except NoKernel:
            return None

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as("BMSDecoder", *self._saved_arguments(), self._backend)

    def backend(self) -> str:
        r"""
        Return ``'kernel'`` if compiled code does the decoding, and ``'sage'`` otherwise.

        Both give the same results. The kernel runs if it was built, the splitting field has
        at most `2^{20}` elements, and the radius is not in the hundreds.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 211), [(1, 1)])
            sage: C.splitting_field().degree(), C.decoder().backend()
            (210, 'sage')
        """
        return "sage" if self._kernel is None else "kernel"

    def decoding_radius(self) -> int:
        r"""
        Return the number of errors that are always corrected.

        It is the largest `t` with `2t` below the :meth:`designed_distance`.

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: HyperbolicCode(GF(16), (15, 15), 17).decoder().decoding_radius()
            8
        """
        return ZZ(self._schedule.radius())

    def decode_to_code(self, r: Any) -> Vector:
        r"""
        Return the codeword within the radius of ``r``, or raise ``DecodingError``.

        INPUT:

        - ``r`` -- a vector, a list, a ring element, a polynomial or an `r_1 \times r_2` matrix

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0), (1, 1), (1, 2)]).decoder()
            sage: D.decode_to_code(matrix(GF(2), [[1, 0, 1], [0, 1, 0], [1, 0, 1]]))
            (1, 1, 1, 1, 1, 1, 1, 1, 1)

        Two errors are too many for this code::

            sage: AbelianCode(GF(2), 7, [0, 1]).decoder().decode_to_code([1, 1, 0, 0, 0, 0, 0])
            Traceback (most recent call last):
            ...
            DecodingError: no codeword lies within distance 1 of the word: ...
        """
        word = read_word(r, self._setting)
        try:
            if self._kernel is None:
                return _sage_path.correct(word, self._schedule)
            return self._kernel.correct(word)
        except Stuck as reason:
            raise DecodingError(
                f"no codeword lies within distance {self._schedule.radius()} of the word: {reason}"
            ) from None

    def decode_many(self, words: Any, threads: int = 1) -> _batch.DecodedWords:
        r"""
        Decode many words at once; one that fails does not stop the others.

        INPUT:

        - ``words`` -- a 2-D NumPy array of labels, the integers that ``to_integer`` gives;
          or a Sage matrix with a word in each row; or a list of words
        - ``threads`` -- the number of threads; only the kernel uses more than one

        OUTPUT: a :class:`DecodedWords`; its ``codewords`` keep the type of a NumPy input,
        if that holds every label

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_bms import HyperbolicCode
            sage: D = HyperbolicCode(GF(8), (7, 7), 5).decoder()
            sage: words = np.zeros((3, 49), dtype=np.uint8)
            sage: words[1, [4, 30]] = 7, 2
            sage: words[2, :5] = 1
            sage: result = D.decode_many(words)
            sage: result.failed.tolist(), result.error_counts.tolist()
            ([False, False, True], [0, 2, 0])
        """
        threads = read_integer(threads, "threads", minimum=1)
        rows = _batch.read_words(words, self._setting, self._labels)
        if self._kernel is None:
            return _batch.decode_with_sage(rows, self._schedule, self._labels)
        return _batch.decode_with_kernel(rows, self._kernel, threads)

    def error_vector(self, r: Any) -> Vector:
        r"""
        Return ``r`` minus its codeword.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(5), 4, [0, 1]).decoder().error_vector([1, 4, 1, 2])
            (0, 0, 0, 3)
        """
        word = read_word(r, self._setting)
        return word - self.decode_to_code(word)

    def locator_ideal(self, r: Any) -> Any:
        r"""
        Return the paper's `L(e)`: the polynomials that vanish at `\alpha^p` for each error `p`.

        It lies in the quotient ring over the splitting field, whatever the window. Its
        generators are the reduced Gröbner basis for the order of the window.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(7), (6, 6), [(0, 0), (0, 1), (1, 0)])
            sage: X1, X2 = C.ambient_ring().gens()
            sage: C.roots(), C.decoder().locator_ideal(4*X1*X2^2)
            ((3, 3), Ideal (X1 - 3, X2 - 2) of Quotient of ...)
        """
        setting, order = self._setting, self.window().order
        positions = setting.group.indices(self.error_vector(r).support())
        points = [list(map(pow, setting.roots, position)) for position in positions]
        basis = vanishing_basis(points, setting.extension, order, setting.orders)
        ring = quotient_ring(setting.extension, setting.orders, order)
        return ring.ideal([ring(ring.cover_ring()(terms)) for terms in basis.polynomials()])

    def trace(self, r: Any) -> Trace:
        r"""
        Return the run on ``r``, step by step, as a :class:`Trace`.

        Variable `X_j` belongs to step `j` of the window. If the word is not decoded, the
        trace goes as far as the run did, and gives the reason.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).decoder(offset=1)
            sage: D.trace([0, 0, 0, 1, 0, 0, 0])
            l     | F         | G  | Delta
            ------+-----------+----+------
            start | 1         | {} | {}
            (0)   | X1        | 1  | (0)
            (1)   | X1 + z3^3 | 1  | (0)
        """
        steps: list[TraceStep] = []
        try:
            _sage_path.correct(read_word(r, self._setting), self._schedule, record=steps)
        except Stuck as reason:
            return Trace(steps, str(reason))
        return Trace(steps)


def register_cyclic_decoder() -> None:
    r"""
    Make ``C.decoder('BMS')`` work on Sage's ``CyclicCode`` and ``BCHCode``.

    Importing ``sage_bms`` does not do this, because a saved Sage code carries the decoders
    of its class: one saved after this call needs ``sage_bms`` to open.

    EXAMPLES::

        sage: from sage_bms import register_cyclic_decoder
        sage: register_cyclic_decoder()
        sage: codes.BCHCode(GF(2), 15, 7).decoder('BMS').decoding_radius()
        3
    """
    CyclicCode._registered_decoders["BMS"] = BMSDecoder
