"""Sage's side of all our codes. The work is done by their cores."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from sage.all import ZZ, getrandbits
from sage.coding.decoder import Decoder
from sage.coding.encoder import EncodingError
from sage.coding.linear_code import AbstractLinearCode
from sage.structure.element import Matrix as SageMatrix
from sage.structure.element import Vector as SageVector

from .._support.arguments import quote, read_integer
from .._support.collector import keep
from .._support.saving import check_fingerprint, saved_as
from .._support.types import (
    Array,
    Matrix,
    Reduced,
    Vector,
    WordLike,
    WordsLike,
)
from ._constructions import ConstructionMethods
from ._core import Core
from ._decoder_choice import cheapest_decoder, decoder_classes, option_key, replayable
from ._encoder import SystematicEncoder
from ._inherited import RepairedMethods
from ._registry import CORES, DECODING_METHODS
from ._weights import WeightMethods
from ._words import MessageBasis, encode_rows, read_codeword, unencode_rows

if TYPE_CHECKING:
    from ..decoding._decoder import NearestDecoder

#: Sage draws a symbol in microseconds. Up to here it does, so that a seed gives the word that it
#: gives with any other linear code.
_LONGEST_MESSAGE_BY_SAGE = 2**16
#: These options belong to the default decoders of Sage's own classes, and so ask for them.
_OPTIONS_OF_SAGE = {"maximum_error_weight", "original_decoder", "strategy"}


class CodeWithCore(WeightMethods, ConstructionMethods, RepairedMethods):
    """
    A linear code of Sage on a ``core``: its words, encoders and decoders. Its bases have the rest.
    """

    _encoder_class: ClassVar[type] = SystematicEncoder

    def __init__(
        self, core: Core, encoder_name: str = "Systematic", sage_decoder_name: str = "Syndrome"
    ) -> None:
        self._core = core
        self._decoders: dict[Any, Any] = {}
        AbstractLinearCode.__init__(
            self, core.field, ZZ(core.length), encoder_name, sage_decoder_name
        )
        # Sage's constructor has just registered its own encoder under this name.
        self._registered_encoders["Systematic"] = self._encoder_class
        keep(self, core.field)

    def _initialize_copy(self, copy: "CodeWithCore") -> None:
        """Do for an empty ``copy`` what a copy of the ``__dict__`` does not."""
        names = self._default_encoder_name, self._default_decoder_name
        CodeWithCore.__init__(copy, self._core, *names)

    @property
    def _dimension(self) -> int:
        return ZZ(self._core.dimension)

    @cached_property
    def _message_basis(self) -> MessageBasis | None:
        """That of the default encoder, or ``None`` if it is systematic."""
        return None

    def _generator_rows(self) -> Array:
        """Return the labels of ``generator_matrix()``, of shape (dimension, length)."""
        core, basis = self._core, self._message_basis
        return core.form.generator() if basis is None else core.encode(basis.matrix)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, CodeWithCore):
            return self._core.has_words_of(other._core)
        if not isinstance(other, AbstractLinearCode) or self.base_field() != other.base_field():
            return False
        if (self.length(), self.dimension()) != (other.length(), other.dimension()):
            return False
        return all(word in self for word in other.generator_matrix())

    def __hash__(self) -> int:
        # Other roots, orders or points can give the same words.
        return hash((self.length(), self.dimension()))

    def is_subcode(self, other: AbstractLinearCode) -> bool:
        r"""
        Tell whether every codeword lies in the linear code ``other``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [0, 1]).is_subcode(AbelianCode(GF(2), 7, [1]))
            True
        """
        if isinstance(other, CodeWithCore) and self.ambient_space() is other.ambient_space():
            return self is other or other._core.holds(self._core)
        return all(word in other for word in self.generator_matrix())

    # ---- Words

    def __contains__(self, word: WordLike) -> bool:
        try:
            read_codeword(self._core, word)
        except EncodingError:
            return False
        return True

    def __call__(self, word: WordLike) -> Vector:
        """Return a codeword as a vector, and encode a message."""
        try:
            vector = self.to_vector(word)
        except ValueError:
            if isinstance(word, SageVector) and word in self.ambient_space():
                return super().__call__(word)
            return self.encode(word)
        if vector not in self:
            raise ValueError("the word has the length of the code, so it has to be a codeword")
        return vector

    def _an_element_(self) -> Vector:
        word = self.encode(np.arange(int(self.dimension())) == 0)
        word.set_immutable()  # Sage keeps it
        return word

    def __iter__(self) -> Iterator[Vector]:
        return super().__iter__() if self.dimension() else iter([self.zero()])

    def __getitem__(self, i: int) -> Vector:
        return self.zero() if i == 0 else super().__getitem__(i)

    def random_element(self, *args: Any, **kwds: object) -> Vector:
        r"""
        Return a random codeword, which is immutable. ``set_random_seed`` makes it repeatable.

        Any arguments go to ``random_element`` of the message space.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.random_element() in C
            True
        """
        dimension, q = int(self.dimension()), self._core.labels.count
        if args or kwds or dimension <= _LONGEST_MESSAGE_BY_SAGE or q > 2**63:
            message = self._core.messages.space.random_element(*args, **kwds)
        else:
            message = np.random.default_rng(getrandbits(128)).integers(0, q, dimension)
        word = self.encode(message)
        word.set_immutable()
        return word

    def to_vector(self, word: WordLike) -> Vector:
        r"""
        Return a word, in any of its forms, as a new vector.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(4), 3, [1]).to_vector(np.array([0, 2, 3]))
            (0, z2, z2 + 1)
            sage: C = AbelianCode(GF(5), (2, 3), [(1, 1)])
            sage: X1, X2 = C.ambient_ring().gens()
            sage: C.to_vector(1 + 3*X1*X2)
            (1, 0, 0, 0, 3, 0)
        """
        return self._core.labels.vector(self._core.words.read(word))

    def to_labels(self, word: WordLike) -> Array:
        r"""
        Return a word as a NumPy array of labels; :meth:`to_vector` is the way back.

        The *label* of an element is the integer whose digits in base `p` are its coordinates.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: F.<a> = GF(4)
            sage: AbelianCode(F, 3, [1]).to_labels([1, a, a + 1])
            array([1, 2, 3])
        """
        return self._core.words.read(word).astype(self._core.labels.wide_dtype)

    def syndrome(self, r: WordLike) -> Vector:
        r"""
        Return the parity-check matrix times a word. It is zero for codewords only.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.syndrome([1, 0, 0, 0, 0, 0, 0]), C.syndrome(C.idempotent())
            ((1, 0, 0), (0, 0, 0))
        """
        try:
            word = self.to_vector(r)
        except ValueError:
            if not self._has_product_with_checks(r):
                raise
            word = r
        return self.parity_check_matrix() * word

    def _has_product_with_checks(self, r: WordLike) -> bool:
        """Tell whether ``r`` is a matrix of columns, or a vector over ZZ or a larger ring."""
        if not isinstance(r, SageVector | SageMatrix):
            return False
        ring, rows = r.base_ring(), r.nrows() if isinstance(r, SageMatrix) else len(r)
        return rows == self.length() and (ring is ZZ or ring.has_coerce_map_from(self.base_field()))

    def encode(
        self, word: WordLike, encoder_name: str | None = None, *args: Any, **kwargs: object
    ) -> Vector:
        r"""
        Return the codeword of a message. The other arguments choose Sage's ``encoder``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).encode([1, 0, 1, 1])
            (1, 0, 1, 1, 1, 0, 0)
        """
        if encoder_name is not None or args or kwargs:
            return super().encode(word, encoder_name, *args, **kwargs)
        core, basis = self._core, self._message_basis
        rows = core.messages.read(word, "the message")[None]
        return core.labels.vector(core.encode(basis.to_systematic(rows) if basis else rows)[0])

    def unencode(
        self, c: WordLike, encoder_name: str | None = None, nocheck: bool = False, **kwargs: object
    ) -> Any:
        r"""
        Return the message of a codeword; another word gives an ``EncodingError``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).unencode([1, 0, 1, 1, 1, 0, 0])
            (1, 0, 1, 1)
        """
        if encoder_name is not None or kwargs:
            return super().unencode(c, encoder_name, nocheck, **kwargs)
        core, basis = self._core, self._message_basis
        symbols = (core.words.read(c) if nocheck else read_codeword(core, c))[core.information_set]
        return core.labels.vector(basis.from_systematic(symbols[None])[0] if basis else symbols)

    def encode_many(self, messages: WordsLike, threads: int = 1) -> Array:
        r"""
        Encode many messages at once, as the default encoder does.

        INPUT:

        - ``messages`` -- an array of labels with a message in each row, or any collection
          of messages
        - ``threads`` -- the number of threads; only the kernel uses more than one

        OUTPUT: an array of labels with a codeword in each row. It keeps the type of a NumPy
        input, if that holds every label.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).encode_many([[1, 0, 1, 1], [0, 0, 0, 1]])
            array([[1, 0, 1, 1, 1, 0, 0],
                   [0, 0, 0, 1, 1, 0, 1]])
        """
        threads = read_integer(threads, "threads", minimum=1)
        rows = self._core.messages.read_many(messages, "message", copy=False)
        basis = self._message_basis
        return encode_rows(self._core, basis.to_systematic(rows) if basis else rows, threads)

    def unencode_many(self, codewords: WordsLike) -> Array:
        r"""
        Return the messages of many codewords; this inverts :meth:`encode_many`.

        A word that is not in the code gives an ``EncodingError``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.unencode_many([[1, 0, 1, 1, 1, 0, 0], [1, 1, 1, 1, 1, 1, 1]])
            array([[1, 0, 1, 1],
                   [1, 1, 1, 1]])
        """
        rows = self._core.words.read_many(codewords, "codeword", copy=False)
        symbols, basis = unencode_rows(self._core, rows), self._message_basis
        return basis.from_systematic(symbols) if basis else symbols

    def generator_matrix(self, encoder_name: str | None = None, **kwargs: object) -> Matrix:
        r"""
        Return the generator matrix of an encoder. A systematic one is in reduced echelon form.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(3), 4, [1]).generator_matrix()
            [1 0 1 0]
            [0 1 0 1]
        """
        if encoder_name is not None or kwargs:
            return self.encoder(encoder_name, **kwargs).generator_matrix()
        core, basis = self._core, self._message_basis
        if basis is None:
            return core.generator_matrix
        return core.labels.matrix([core.encode(basis.matrix)], core.dimension, core.length)

    def parity_check_matrix(self) -> Matrix:
        r"""
        Return a matrix over the base field, with independent rows, whose kernel is the code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).parity_check_matrix()
            [1 0 0 1 0 1 1]
            [0 0 1 0 1 1 1]
            [0 1 0 1 1 1 0]
        """
        return self._core.check_matrix

    # ---- Decoders

    def decoders_available(self, classes: bool = False) -> Any:
        r"""
        Return the names of the decoders; with ``classes``, a dict from name to class.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).decoders_available()
            ['BMS', 'BMSErrorErasure', 'Chase', 'InformationSet', 'NearestNeighbor', 'OSD',
             'Permutation', 'Syndrome']
        """
        available = decoder_classes(self._core, self._registered_decoders)
        return available if classes else sorted(available)

    def _keeps_decoder_of_sage(self) -> bool:
        return False

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: object) -> Decoder:
        r"""
        Return a decoder by its name. The other arguments are its options.

        The default is ``'BMS'`` where that serves, and else ``'Permutation'``. Each decoder is
        built once.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)])
            sage: C.decoder() is C.decoder('BMS')
            True
            sage: C.decoder('BMS', offset=[1, 1], order='lex').window()
            Window(offset=(1, 1), steps=((1, 0), (0, 1)), order='lex')
        """
        available = self.decoders_available(classes=True)
        name = decoder_name
        if name is None:
            is_for_sage = self._keeps_decoder_of_sage() or kwargs.keys() & _OPTIONS_OF_SAGE
            name = self._default_decoder_name if is_for_sage else next(iter(available))
        if not isinstance(name, str) or name not in available:
            needs = "".join(
                f", as that needs {m.needs}" for m in DECODING_METHODS if m.needs and m.name == name
            )
            raise ValueError(
                f"There is no Decoder named {quote(name)} for this code{needs}; "
                f"it has {sorted(available)}"
            )
        args = tuple(map(replayable, args))
        kwargs = {option: replayable(value) for option, value in kwargs.items()}
        key = option_key((name, args, sorted(kwargs.items())))
        if key not in self._decoders:
            try:
                self._decoders[key] = available[name](self, *args, **kwargs)
            except TypeError as error:
                raise ValueError(f"Constructing the {name} decoder failed: {error}") from error
        return self._decoders[key]

    def best_decoder(self, radius: int | None = None) -> "NearestDecoder":
        r"""
        Return the cheapest decoder that finds the nearest codeword within ``radius`` errors.

        It is ``'BMS'``, ``'Permutation'`` or ``'Recursive'``. By default the radius is the largest
        that :meth:`distance_bounds` proves to be unambiguous, and at which a word takes no more
        than a minute.

        EXAMPLES:

        The Golay code corrects three errors, one more than any window promises::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 23, [1])
            sage: C.decoder('BMS').decoding_radius(), C.best_decoder().decoding_radius()
            (2, 3)
        """
        name, options = cheapest_decoder(self._core, radius)
        return self.decoder(name, **options)

    def _input_for(self, decoder: Decoder, word: WordLike) -> WordLike:
        """Sage's own decoders take nothing but vectors."""
        is_ours = hasattr(decoder, "backend")
        is_pair = isinstance(word, tuple | list) and any(
            isinstance(x, SageVector) for x in word[:1]
        )
        if is_ours or decoder.input_space() is not self.ambient_space():
            return word
        # A pair holds a word and its erasures, which Sage's decoder of a punctured code takes too.
        return (
            word if is_pair and "error-erasure" in decoder.decoder_type() else self.to_vector(word)
        )

    def decode_to_code(
        self, word: WordLike, decoder_name: str | None = None, *args: Any, **kwargs: object
    ) -> Vector:
        r"""
        Correct ``word`` and return the codeword. The other arguments choose the :meth:`decoder`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).decode_to_code([0, 0, 1, 1, 1, 0, 0], 'Syndrome')
            (1, 0, 1, 1, 1, 0, 0)
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        return decoder.decode_to_code(self._input_for(decoder, word))

    def decode_to_message(
        self, word: WordLike, decoder_name: str | None = None, *args: Any, **kwargs: object
    ) -> Vector:
        r"""
        Correct ``word`` and return its message. The other arguments choose the :meth:`decoder`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.decode_to_message([0, 0, 1, 1, 1, 0, 0], 'BMS', order='lex')
            (1, 0, 1, 1)
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        return decoder.decode_to_message(self._input_for(decoder, word))

    def _saved_as(self, name: str, *arguments: object, **state: object) -> Reduced:
        if proved := self._core.saved_bounds():
            state |= {"proved": proved, "fingerprint": self._core.fingerprint}
        return saved_as(name, *arguments, state=state)

    def _restore_state(self, state: dict[str, Any]) -> None:
        check_fingerprint(state, lambda: self._core.fingerprint)
        for outside, *saved in state.get("proved", ()):
            self._search(outside).load(*saved)


CORES[CodeWithCore] = lambda code: code._core
