"""The base class of all our decoders, which connects them to Sage's framework."""

from contextlib import suppress
from functools import cached_property
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from sage.all import RDF, VectorSpace
from sage.coding.decoder import Decoder
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import quote
from .._support.collector import keep
from .._support.saving import saved_as
from .._support.types import Reduced, Vector, WordLike
from ..codes._core import Core
from ..codes._sage_codes import core_of
from ..kernel import NoKernel


class _Backend(Protocol):
    @property
    def is_compiled(self) -> bool: ...


_Searcher = TypeVar("_Searcher", bound=_Backend)


class DecoderOnLabels(Decoder, Generic[_Searcher]):
    """
    A decoder for ``code``, which may be one of Sage's. It works on the ``core`` of that code.

    A subclass says which codes it ``_supports``. If it has a class method ``_cost``, which returns
    a ``Cost`` or ``None`` for a supported core, then ``best_decoder`` considers it. Its constructor
    ends with ``_choose_backend``, and it provides ``_new_searcher`` and ``_options``.
    """

    #: What the decoder requires of a code, for error messages.
    _needs: ClassVar[str] = "a linear code"
    #: ``register_decoders`` gives the decoder only to the subclasses of this class of Sage.
    _sage_family: ClassVar[type] = AbstractLinearCode
    _is_soft: ClassVar[bool] = False
    #: Whether the outcome depends on the errors alone, so that a simulation may send the zero word.
    _treats_codewords_alike: ClassVar[bool] = True
    _title: str
    _backend: str | None = None

    @classmethod
    def _supports(cls, core: Core) -> bool:
        return True

    def __init__(self, code: AbstractLinearCode) -> None:
        self._core = core = core_of(code)
        if not self._supports(core):
            raise ValueError(
                f"code must be {self._needs}, not {quote(code)}; for any linear code, use "
                "FastLinearCode(code).best_decoder()"
            )
        space = VectorSpace(RDF, core.length) if self._is_soft else code.ambient_space()
        super().__init__(code, space, code._default_encoder_name)
        self._words, self._labels = core.words, core.labels
        keep(self, core.field)

    def _choose_backend(self, backend: str | None) -> None:
        if backend not in (None, "kernel", "sage"):
            raise ValueError(f"backend must be 'kernel', 'sage' or None, not {quote(backend)}")
        # A saved decoder must also open without a kernel, so the choice 'kernel' is not stored.
        self._backend = "sage" if backend == "sage" else None
        if backend == "kernel":
            try:
                self._searcher = self._new_searcher(is_compiled=True)
            except NoKernel as reason:
                raise ValueError(f"backend='kernel' is not available: {reason}") from None

    def _new_searcher(self, is_compiled: bool) -> _Searcher:
        """Return the searcher in Python, or the one in the kernel, which may raise ``NoKernel``."""
        raise NotImplementedError

    def _options(self) -> dict[str, Any]:
        """Return the arguments of the constructor after the code, in their order."""
        raise NotImplementedError

    def _identity(self) -> tuple[Any, ...]:
        """Return what distinguishes this decoder from others of the same class and code."""
        return tuple(value for name, value in self._options().items() if name != "backend")

    def _class_name(self) -> str:
        """Return the name of our class, also for a user's subclass of it."""
        return next(c.__name__ for c in type(self).__mro__ if c.__module__.startswith("sage_bms."))

    def __reduce__(self) -> Reduced:
        return saved_as(self._class_name(), self.code(), *self._options().values())

    @cached_property
    def _searcher(self) -> _Searcher:
        with suppress(NoKernel):
            return self._new_searcher(is_compiled=self._backend is None)
        return self._new_searcher(is_compiled=False)

    def __eq__(self, other: object) -> bool:
        # Sage's own comparison of BCH codes ignores their zeros, so the cores are compared.
        return (
            isinstance(other, DecoderOnLabels)
            and self._class_name() == other._class_name()
            and self._identity() == other._identity()
            and self._core.is_same_code(other._core)
            and self._connected_encoder_name == other._connected_encoder_name
        )

    def __hash__(self) -> int:
        return hash(self._identity())

    def _repr_(self) -> str:
        return f"{self._title} for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._title} for }}{self.code()._latex_()}"

    def backend(self) -> str:
        r"""
        Return ``'kernel'`` if compiled code does the decoding, and ``'sage'`` otherwise.

        Both backends give the same results. The kernel is used if it was built, the field in which
        the decoder computes has at most `2^{20}` elements, and the radius is not very large.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 211), [(1, 1)])
            sage: C.splitting_field().degree(), C.decoder().backend()
            (210, 'sage')
        """
        return "kernel" if self._searcher.is_compiled else "sage"

    def decode_to_message(self, r: WordLike) -> Vector:
        r"""
        Return the message of the codeword that :meth:`decode_to_code` finds.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: r = C.encode([1, 0, 1, 1]); r[2] += 1
            sage: C.decoder().decode_to_message(r)
            (1, 0, 1, 1)
        """
        return self.code().unencode(self.decode_to_code(r), nocheck=True)
