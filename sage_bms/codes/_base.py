"""
The base class that exposes a ``Core`` as one of Sage's linear codes.

A method that returns a derived code imports the class of that code inside its body, as Sage does,
because that class is a subclass of this one.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import cached_property
from typing import Any, ClassVar, NoReturn

import numpy as np
from sage.all import (
    GF,
    QQ,
    ZZ,
    LinearCode,
    Permutation,
    PolynomialRing,
    SymmetricGroup,
    getrandbits,
    latex,
    sqrt,
)
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.linear_code import AbstractLinearCode
from sage.structure.element import Vector as SageVector

from .._support.arguments import (
    iterate,
    quote,
    read_finite_field,
    read_flag,
    read_integer,
    read_positions,
)
from .._support.collector import keep
from .._support.compat import has_nonzero
from .._support.format_4 import UnknownEncoder
from .._support.limits import MAX_UNINTERRUPTIBLE_WORDS, check_distribution_size
from .._support.parallel import Workers, read_workers
from .._support.saving import check_fingerprint, saved_as
from .._support.types import (
    Array,
    Field,
    Group,
    IndexLike,
    Matrix,
    MatrixLike,
    PermutationsLike,
    Polynomial,
    Reduced,
    Vector,
    WordLike,
    WordsLike,
)
from ..distance._distance import Distance
from ..distance._search import DistanceSearch
from ..distance.weights import _invariants as invariants
from ..distance.weights._covering import covering_radius
from ..distance.weights._distribution import Weights, weights_of_dual
from ..distance.weights._of_weight import WordsOfWeight
from ..labels._fields import Embedding
from ..labels._matrices import matrix_labels, read_permutations
from ..labels._reader import NotAWord
from ._bursts import Bursts
from ._core import Core, SpannedCore
from ._decoder_choice import (
    cheapest_decoder,
    default_decoder_name,
    option_key,
    replayable,
    supports,
)
from ._distance_methods import DistanceMethods
from ._encoder import SystematicEncoder
from ._equivalence import automorphism_group, find_equivalence
from ._product import ProductCore
from ._words import MessageBasis, encode_rows, is_codeword, read_codeword, unencode_rows
from .derived import _constructions as constructions


class CodeWithCore(DistanceMethods, AbstractLinearCode):
    """
    A linear code in Sage's framework, which converts arguments and passes the work to its ``core``.
    """

    _encoder_class: ClassVar[type] = SystematicEncoder
    _weights: Weights | None = None

    def __init__(self, core: Core, encoder_name: str = "Systematic") -> None:
        self._core = core
        self._decoders: dict[Any, Any] = {}
        AbstractLinearCode.__init__(self, core.field, ZZ(core.length), encoder_name, "Permutation")
        del self._default_decoder_name  # choosing the true default can take a search
        # Sage's constructor has just registered its own encoder under this name.
        self._registered_encoders["Systematic"] = self._encoder_class
        keep(self, core.field)

    def _initialize_copy(self, copy: "CodeWithCore") -> None:
        """Initialize the parts of an empty ``copy`` that are stored outside its ``__dict__``."""
        CodeWithCore.__init__(copy, self._core, self._default_encoder_name)

    @cached_property
    def _default_decoder_name(self) -> str:
        return default_decoder_name(self._core, self._registered_decoders)

    @property
    def _dimension(self) -> int:
        return ZZ(self._core.dimension)

    @cached_property
    def _message_basis(self) -> MessageBasis | None:
        """The message basis of the default encoder, or ``None`` if that encoder is systematic."""
        return None

    def _generator_rows(self) -> Array:
        """Return the labels of ``generator_matrix()``, of shape (dimension, length)."""
        core, basis = self._core, self._message_basis
        return core.form.generator() if basis is None else core.encode(basis.matrix)

    def _repr_(self) -> str:
        return (
            f"[{self.length()}, {self.dimension()}] linear code over GF({self._core.labels.count})"
        )

    def _latex_(self) -> str:
        size = f"[{self.length()}, {self.dimension()}]"
        return rf"{size}\textnormal{{ Linear code over }}{latex(self.base_field())}"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, CodeWithCore):
            return self._core.is_same_code(other._core)
        if not isinstance(other, AbstractLinearCode) or self.base_field() != other.base_field():
            return False
        if (self.length(), self.dimension()) != (other.length(), other.dimension()):
            return False
        return all(word in self for word in other.generator_matrix())

    def __hash__(self) -> int:
        # Equal codes can have different roots, orders or points, so only the parameters are hashed.
        return hash((self.length(), self.dimension()))

    def is_subcode(self, other: AbstractLinearCode) -> bool:
        r"""
        Return whether every codeword lies in the linear code ``other``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [0, 1]).is_subcode(AbelianCode(GF(2), 7, [1]))
            True
        """
        if isinstance(other, CodeWithCore) and self.ambient_space() is other.ambient_space():
            return self is other or other._core.contains(self._core)
        return all(word in other for word in self.generator_matrix())

    # ---- Words

    def __contains__(self, word: WordLike) -> bool:
        return is_codeword(self._core, word)

    def __call__(self, word: WordLike) -> Vector:
        """Convert a codeword into a vector, or encode a message."""
        try:
            vector = self.to_vector(word)
        except NotAWord:
            return self.encode(word)
        if vector not in self:
            raise ValueError("the word has the length of the code, so it has to be a codeword")
        return vector

    def _an_element_(self) -> Vector:
        word = self.encode(np.arange(int(self.dimension())) == 0)
        word.set_immutable()  # Sage caches this element
        return word

    def __iter__(self) -> Iterator[Vector]:
        return super().__iter__() if self.dimension() else iter([self.zero()])

    def __getitem__(self, i: int) -> Vector:
        return self.zero() if i == 0 else super().__getitem__(i)

    def random_element(self, *args: Any, **kwds: object) -> Vector:
        r"""
        Return a random codeword. ``set_random_seed`` makes it repeatable.

        INPUT:

        - ``args``, ``kwds`` -- passed to ``random_element`` of the message space

        OUTPUT: an immutable vector

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.random_element() in C
            True
        """
        core = self._core
        if args or kwds or core.labels.count > 2**63:
            message = core.messages.read(core.messages.space.random_element(*args, **kwds))
        else:
            random = np.random.default_rng(getrandbits(128))
            message = random.integers(0, core.labels.count, core.dimension, core.labels.dtype)
        word = core.labels.vector(core.encode(message[None])[0])
        word.set_immutable()
        return word

    def to_vector(self, word: WordLike) -> Vector:
        r"""
        Convert a word, in any of the forms that this package accepts, into a new vector.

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
        Convert a word into a NumPy array of labels. :meth:`to_vector` is the inverse.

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
        return self.parity_check_matrix() * self.to_vector(r)

    def encode(
        self, word: WordLike, encoder_name: str | None = None, *args: Any, **kwargs: object
    ) -> Vector:
        r"""
        Return the codeword of a message.

        INPUT:

        - ``word`` -- the message, as a vector, a list or an array of labels

        - ``encoder_name`` -- the name of an encoder, or ``None`` for the default encoder; any
          further arguments are passed to that encoder

        OUTPUT: a vector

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
        Return the message of a codeword.

        INPUT:

        - ``c`` -- a codeword; any other word raises an ``EncodingError``

        - ``encoder_name`` -- the name of an encoder, or ``None`` for the default encoder; any
          further arguments are passed to that encoder

        - ``nocheck`` -- whether to skip the test that ``c`` is a codeword

        OUTPUT: an element of the encoder's message space, which is a vector for the default encoder

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).unencode([1, 0, 1, 1, 1, 0, 0])
            (1, 0, 1, 1)
        """
        nocheck = read_flag(nocheck, "nocheck")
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

        OUTPUT: an array of labels with a codeword in each row. It has the integer type of a NumPy
        input, if that type can represent every label.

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
        Return the generator matrix of an encoder. The matrix of a systematic encoder is in reduced
        echelon form.

        INPUT:

        - ``encoder_name`` -- the name of an encoder, or ``None`` for the default encoder; any
          further arguments are passed to that encoder

        OUTPUT: a matrix with `k` rows and `n` columns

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
        return self._check_matrix

    @cached_property
    def _check_matrix(self) -> Matrix:
        return self._core.check_matrix

    # ---- Decoders

    def decoders_available(self, classes: bool = False) -> Any:
        r"""
        Return the names of the decoders that support this code.

        INPUT:

        - ``classes`` -- whether to return the class of each decoder too

        OUTPUT: a sorted list of names; or, with ``classes``, a dict from name to class

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).decoders_available()
            ['BMS', 'BMSErrorErasure', 'Burst', 'Chase', 'Erasure', 'InformationSet', 'Iterative',
             'Multistage', 'NearestNeighbor', 'OSD', 'Permutation', 'Syndrome']
        """
        decoders = self._registered_decoders.items()
        available = {name: decoder for name, decoder in decoders if supports(decoder, self._core)}
        return available if read_flag(classes, "classes") else sorted(available)

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: object) -> Decoder:
        r"""
        Return a decoder for this code. Repeated calls return the same object.

        INPUT:

        - ``decoder_name`` -- one of :meth:`decoders_available`. The default is ``'BMS'`` if that
          decoder supports the code, and ``'Permutation'`` otherwise. For a code that was given by
          a matrix, the default is always ``'Permutation'``

        - further arguments -- the options of that decoder, such as ``radius``

        OUTPUT: a decoder, whose ``decode_to_code`` corrects a word

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)])
            sage: C.decoder() is C.decoder('BMS')
            True
            sage: C.decoder('BMS', offset=[1, 1], order='lex').window()
            Window(offset=(1, 1), steps=((1, 0), (0, 1)), order='lex')
        """
        if args or kwargs or not isinstance(decoder_name, str | None):
            return self._decoder_with(decoder_name, args, kwargs)
        # The usual call is answered from the cache, before any test of which decoders apply.
        if decoder_name not in self._decoders:
            self._decoders[decoder_name] = self._decoder_with(decoder_name, (), {})
        return self._decoders[decoder_name]

    def _decoder_with(
        self, name: str | None, args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> Decoder:
        args = tuple(map(replayable, args))
        kwargs = {option: replayable(value) for option, value in kwargs.items()}
        if name is None:
            name = self._default_decoder_name
        key = option_key((name, args, sorted(kwargs.items())))
        if key in self._decoders:
            return self._decoders[key]
        decoder = self._registered_decoders.get(name) if isinstance(name, str) else None
        if decoder is None or not supports(decoder, self._core):
            needs = f", as that needs {decoder._needs}" if decoder else ""
            raise ValueError(
                f"There is no Decoder named {quote(name)} for this code{needs}; "
                f"it has {self.decoders_available()}"
            )
        try:
            self._decoders[key] = decoder(self, *args, **kwargs)
        except TypeError as error:
            raise ValueError(f"Constructing the {name} decoder failed: {error}") from error
        return self._decoders[key]

    def best_decoder(self, radius: int | None = None) -> Decoder:
        r"""
        Return the cheapest decoder that finds the nearest codeword within ``radius`` errors.

        INPUT:

        - ``radius`` -- the number of errors to correct. The default is the largest radius that
          :meth:`distance_bounds` proves to be below half the minimum distance, and at which
          decoding one word takes at most a minute

        OUTPUT: the decoder ``'BMS'``, ``'Multistage'``, ``'Permutation'`` or ``'Recursive'``

        EXAMPLES:

        The Golay code corrects three errors, one more than its best window guarantees::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 23, [1])
            sage: C.decoder('BMS').decoding_radius(), C.best_decoder().decoding_radius()
            (2, 3)
        """
        # A longer proof of the distance may raise the default radius, so the bound is in the key.
        key = option_key(("best", radius, self._core.searches.lower_bound()))
        if key not in self._decoders:
            name, options = cheapest_decoder(self._core, self._registered_decoders, radius)
            self._decoders[key] = self.decoder(name, **options)
        return self._decoders[key]

    def _decode(
        self, method: str, word: WordLike, name: str | None, args: Any, kwargs: dict[str, Any]
    ) -> Any:
        """Call this ``method`` of a decoder. If none is specified, go on to the best decoder."""
        decoder = self.decoder(name, *args, **kwargs)
        try:
            return getattr(decoder, method)(self._input_for(decoder, word))
        except DecodingError:
            if name is not None or args or kwargs:
                raise
            best = self.best_decoder()
            if best.decoding_radius() <= decoder.decoding_radius():
                raise
        return getattr(best, method)(word)

    def _input_for(self, decoder: Decoder, word: WordLike) -> WordLike:
        """
        Convert ``word`` into a vector if ``decoder`` is one of Sage's, which accept nothing else.
        """
        is_ours = hasattr(decoder, "backend")
        if is_ours or decoder.input_space() is not self.ambient_space():
            return word
        # Sage's decoder of a punctured code also accepts a pair of a word and its erasures.
        is_pair = isinstance(word, tuple | list) and word and isinstance(word[0], SageVector)
        takes_pairs = is_pair and "error-erasure" in decoder.decoder_type()
        return word if takes_pairs else self.to_vector(word)

    def decode_to_code(
        self, word: WordLike, decoder_name: str | None = None, *args: Any, **kwargs: object
    ) -> Vector:
        r"""
        Correct the errors in ``word``, and return the codeword.

        INPUT:

        - ``word`` -- the received word, as a vector, a list or an array of labels
        - ``decoder_name`` and any further arguments -- as for :meth:`decoder`. Without them, a
          word on which the default decoder fails is passed to :meth:`best_decoder`

        OUTPUT: a vector; a ``DecodingError`` is raised if the decoder fails

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).decode_to_code([0, 0, 1, 1, 1, 0, 0], 'Syndrome')
            (1, 0, 1, 1, 1, 0, 0)
            sage: AbelianCode(GF(2), 23, [1]).decode_to_code([1] * 3 + [0] * 20).is_zero()
            True
        """
        return self._decode("decode_to_code", word, decoder_name, args, kwargs)

    def decode_to_message(
        self, word: WordLike, decoder_name: str | None = None, *args: Any, **kwargs: object
    ) -> Vector:
        r"""
        Correct the errors in ``word``, and return the message of the codeword.

        INPUT:

        - ``word``, ``decoder_name`` and any further arguments -- as for :meth:`decode_to_code`

        OUTPUT: the message for the default encoder; a ``DecodingError`` is raised if the decoder
        fails

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.decode_to_message([0, 0, 1, 1, 1, 0, 0], 'BMS', order='lex')
            (1, 0, 1, 1)
        """
        return self._decode("decode_to_message", word, decoder_name, args, kwargs)

    def corrects_bursts(self, shape: IndexLike) -> bool:
        r"""
        Return whether all bursts of this shape have different syndromes, and so can be corrected.

        A *burst* is an error that lies within some shift of a box. In an abelian or constacyclic
        code, the box may wrap around the array. Any other code is one line, without wrapping.

        INPUT:

        - ``shape`` -- the sides of the box, one for each variable; on a line, an integer

        OUTPUT: a boolean

        ALGORITHM:

        One rank for each pair of boxes, up to the shifts that preserve the code [Ima1977]_.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (15, 15), [(3, 3), (3, 8), (7, 10)]); C.dimension()
            213
            sage: C.corrects_bursts((2, 2)), C.corrects_bursts((2, 3))
            (True, False)
        """
        return Bursts(self._core, shape).are_corrected()

    # ---- Weights and distances

    def weight_distribution(
        self, algorithm: str | None = None, threads: int = 1, executor: Executor | None = None
    ) -> list[int]:
        r"""
        Return the number of codewords of each weight, from 0 to the length.

        The method enumerates the code or its dual, whichever is smaller.

        INPUT:

        - ``algorithm`` -- ``None`` (default), or the name of one of Sage's algorithms. Ctrl-C
          cannot stop ``'binary'`` or ``'gap'``, so above `2^{28}` words they are refused
        - ``threads``, ``executor`` -- as for :meth:`minimum_distance`

        OUTPUT: a list of `n + 1` integers

        ALGORITHM:

        The known automorphisms, such as the shifts, permute the cosets of an invariant subcode, and
        only one coset of each orbit is enumerated. The subcode is found as in [Par1984]_. If no
        invariant subcode has at most `2^{21}` cosets, as in a long quadratic residue code, then all
        words are enumerated, up to scalars.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).weight_distribution()
            [1, 0, 0, 7, 7, 0, 0, 1]
        """
        workers = read_workers(threads, executor)
        n, k, q = self._core.length, self._core.dimension, self._core.labels.count
        if algorithm is None or k in (0, n):
            check_distribution_size(n, k, q)
            return list(map(ZZ, self._counted_weights(workers)))
        if algorithm in ("binary", "gap") and q ** min(k, n - k) > MAX_UNINTERRUPTIBLE_WORDS:
            raise ValueError(
                f"Ctrl-C cannot stop the algorithm {algorithm!r}, so it is limited to 2^28 words; "
                "leave out the algorithm, as in C.weight_distribution()"
            )
        smaller = _over_conway_field(self if 2 * k <= n else self.dual_code())
        counts = list(map(int, smaller.weight_distribution(algorithm)))
        return list(map(ZZ, counts if 2 * k <= n else weights_of_dual(counts, q)))

    def _counted_weights(self, workers: Workers = Workers()) -> Weights:
        if self._weights is None:
            self._weights = Weights(self._core, workers)
        return self._weights

    spectrum = weight_distribution

    def _search(self, outside: MatrixLike) -> DistanceSearch:
        from ._fast import as_our_code

        core = self._core
        if outside is None:
            return core.searches.whole()
        if isinstance(outside, AbstractLinearCode):
            subcode = as_our_code(outside)._core
        else:
            subcode = SpannedCore(core.field, matrix_labels(outside, core.field, "outside"))
        has_same_space = (subcode.field, subcode.length) == (core.field, core.length)
        if not (has_same_space and core.contains(subcode)):
            raise ValueError("outside must be a subcode, with the same field and length")
        return core.searches.outside(subcode.form, subcode.presentation.generators)

    def _distance_of(self, kind: str | None, outside: MatrixLike) -> Distance:
        return Distance([self._search(outside)], self._core.labels)

    def _record(self, word: WordLike, kind: str | None, outside: MatrixLike) -> None:
        if not self._distance(kind, outside).record(self._core.words.read(word)):
            place = "" if outside is None else " outside the subcode"
            raise ValueError(f"word must be a nonzero codeword{place}, not {quote(word)}")

    def minimum_distance(
        self,
        algorithm: str | None = None,
        *,
        outside: MatrixLike = None,
        threads: int = 1,
        executor: Executor | None = None,
    ) -> int:
        r"""
        Return the true minimum distance, by the method of :meth:`CSSCode.minimum_distance`.

        The time can be exponential in the length. A long run shows both bounds in a progress bar,
        and after Ctrl-C :meth:`distance_bounds` returns what is proved.

        INPUT:

        - ``algorithm`` -- ``None`` (default); or ``'gap'`` or ``'guava'``, to use that system
        - ``outside`` -- a subcode, or rows that span one; only the words that are not in it count
        - ``threads``, ``executor`` -- as for :meth:`CSSCode.minimum_distance`

        OUTPUT: a positive integer

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 23, [1])
            sage: C.minimum_distance(), C.minimum_distance(outside=AbelianCode(GF(2), 23, [0, 1]))
            (7, 7)
        """
        if algorithm is None:
            return super().minimum_distance(outside=outside, threads=threads, executor=executor)
        if algorithm not in ("gap", "guava"):
            raise ValueError(f"algorithm must be None, 'gap' or 'guava', not {algorithm!r}")
        if outside is not None:
            raise ValueError(
                f"algorithm {algorithm!r} takes no subcode; leave it out to use outside"
            )
        self._core.searches.whole()  # this refuses the zero code
        if algorithm == "guava":
            return _over_conway_field(self).minimum_distance(algorithm)
        return ZZ(next(w for w, count in enumerate(self.spectrum(algorithm)) if w and count))

    def words_of_weight(
        self, weight: int, threads: int = 1, executor: Executor | None = None
    ) -> Array:
        r"""
        Return all codewords of the given weight, including scalar multiples.

        INPUT:

        - ``weight`` -- a nonnegative integer
        - ``threads``, ``executor`` -- as for :meth:`minimum_distance`

        OUTPUT: an array, as for :meth:`minimum_weight_words`

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(3), 2, [0]).words_of_weight(2).tolist()
            [[1, 2], [2, 1]]
        """
        return self._words_of_weight(weight, threads, executor).listed()

    def number_of_words(
        self, weight: int, threads: int = 1, executor: Executor | None = None
    ) -> int:
        r"""
        Return the number of codewords of the given weight, including scalar multiples.

        The method stores only one word of each orbit, or uses the :meth:`weight_distribution` if
        that is cheaper.

        INPUT:

        - ``weight`` -- a nonnegative integer
        - ``threads``, ``executor`` -- as for :meth:`minimum_distance`

        OUTPUT: a nonnegative integer

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 47, [1]).number_of_words(11)
            4324
        """
        return ZZ(self._words_of_weight(weight, threads, executor).count())

    def _words_of_weight(
        self, weight: int, threads: int, executor: Executor | None
    ) -> WordsOfWeight:
        workers = read_workers(threads, executor)
        return WordsOfWeight(
            self._core,
            self._core.searches,
            read_integer(weight, "weight", minimum=0),
            workers,
            lambda: self._counted_weights(workers),
            is_distribution_known=self._weights is not None,
        )

    def covering_radius(self) -> int:
        r"""
        Return the largest distance from a word to the code.

        This finds the least weight for each of the `q^{n-k}` syndromes, of which there may be
        `2^{24}`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(8), 7, [1, 2, 3]).covering_radius()
            3
        """
        return ZZ(covering_radius(self._core.form))

    # ---- New codes from this code

    def _read_operand(
        self, other: object, name: str = "other", same_length: bool = False
    ) -> "CodeWithCore":
        from ._fast import as_our_code

        if not isinstance(other, AbstractLinearCode):
            raise TypeError(f"{name} must be a linear code, not {quote(other)}")
        if other.base_field() != self.base_field():
            raise ValueError(
                f"{name} must lie over {self.base_field()}, not over {other.base_field()}"
            )
        if same_length and other.length() != self.length():
            raise ValueError(f"{name} must have the length {self.length()}, not {other.length()}")
        return as_our_code(other)

    def _as_operand(self) -> constructions.Operand:
        return constructions.Operand(self._core, self._generator_rows())

    def _constructed(self, core: Core, method: str, *arguments: object) -> "CodeWithCore":
        """Return the code of a ``core`` that this ``method`` has built from its ``arguments``."""
        from .derived._codes import ConstructedCode

        return ConstructedCode(core, method, self, *arguments)

    def _joined(
        self, construction: Callable[..., Core], method: str, *others: "CodeWithCore"
    ) -> "CodeWithCore":
        core = construction(*(code._as_operand() for code in (self, *others)))
        return self._constructed(core, method, *others)

    def shortened(self, L: IndexLike) -> "CodeWithCore":
        r"""
        Return the shortened code: the codewords that are zero at the positions ``L``, with these
        positions removed.

        The result is a :class:`ShortenedCode`, whose BMS decoder reinserts the zeros.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: S = AbelianCode(GF(2), 15, [1, 3]).shortened([0, 1, 2]); S
            [12, 4] linear code over GF(2)
            sage: S.decode_to_code([0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0]).is_zero()
            True
        """
        from .derived._codes import ShortenedCode

        return ShortenedCode(self, L)

    def punctured(self, L: IndexLike) -> "CodeWithCore":
        r"""
        Return the punctured code, in which the positions ``L`` are removed from every codeword.

        Its BMS decoder treats the removed positions as erasures.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: P = AbelianCode(GF(16), 15, range(8)).punctured([0, 1])
            sage: P.minimum_distance(), P.decoder().decoding_radius()
            (7, 3)
        """
        from .derived._codes import FastPuncturedCode

        return FastPuncturedCode(self, L)

    def extended_code(self) -> "CodeWithCore":
        r"""
        Return the extended code, whose additional symbol makes the sum of each codeword zero.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: E = AbelianCode(GF(2), 23, [1]).extended_code()
            sage: E.minimum_distance(), E.best_decoder().decoding_radius()
            (8, 3)
        """
        from .derived._codes import FastExtendedCode

        return FastExtendedCode(self)

    def dual_code(self) -> "CodeWithCore":
        r"""
        Return the dual code. The dual of a Hermitian or Reed-Muller code is in the same family.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(GF(9), 22).dual_code() == HermitianCode(GF(9), 9)
            True
        """
        from .derived._codes import dual_of

        return dual_of(self)

    def hermitian_dual_code(self) -> "CodeWithCore":
        r"""
        Return the dual for the form `\sum x_i y_i^s`, over a field of `s^2` elements.

        EXAMPLES:

        The hexacode is its own Hermitian dual::

            sage: from sage_bms import FastLinearCode
            sage: F.<w> = GF(4)
            sage: C = FastLinearCode([[1, 0, 0, 1, w, w], [0, 1, 0, w, 1, w], [0, 0, 1, w, w, 1]])
            sage: C.hermitian_dual_code() == C, C.dual_code() == C
            (True, False)
        """
        return self._constructed(constructions.hermitian_dual(self._core), "hermitian_dual_code")

    def hull(self, form: str = "euclidean") -> "CodeWithCore":
        r"""
        Return the hull, which is the intersection of this code with its dual.

        INPUT:

        - ``form`` -- the inner product: ``'euclidean'`` (default) or ``'hermitian'``

        OUTPUT: a linear code, which is an abelian code if this code is one

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(4), 5, [1])
            sage: C.hull().dimension(), C.hull('hermitian').dimension()
            (0, 2)
        """
        if not isinstance(form, str) or form not in ("euclidean", "hermitian"):
            raise ValueError(f"form must be 'euclidean' or 'hermitian', not {quote(form)}")
        dual = self.dual_code() if form == "euclidean" else self.hermitian_dual_code()
        return self.intersection(dual)

    def _combined(self, other: AbstractLinearCode, is_sum: bool) -> "CodeWithCore":
        other = self._read_operand(other, same_length=True)
        combine = constructions.span_of_both if is_sum else constructions.intersection
        method = "__add__" if is_sum else "intersection"
        return self._constructed(combine(self._core, other._core), method, other)

    def intersection(self, other: AbstractLinearCode) -> "CodeWithCore":
        r"""
        Return the intersection with the code ``other``. For two ideals of one ring, it is an ideal.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).intersection(AbelianCode(GF(2), 7, [3]))
            [7, 1] Abelian Code over GF(2) of orders (7,)
        """
        return self._combined(other, is_sum=False)

    def __add__(self, other: AbstractLinearCode) -> "CodeWithCore":
        r"""
        Return the sum with the code ``other``. For two ideals of one ring, it is an ideal.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [0, 1]) + AbelianCode(GF(2), 7, [0, 3])
            [7, 6] Abelian Code over GF(2) of orders (7,)
        """
        return self._combined(other, is_sum=True)

    def direct_sum(self, other: AbstractLinearCode) -> "CodeWithCore":
        r"""
        Return the direct sum, whose words are `(u, v)`. Its distance is the smaller of the two.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 23, [1]).direct_sum(AbelianCode(GF(2), 47, [1]))
            sage: C, C.minimum_distance()
            ([70, 36] linear code over GF(2), 7)
        """
        return self._joined(constructions.direct_sum, "direct_sum", self._read_operand(other))

    def juxtapose(self, other: AbstractLinearCode) -> "CodeWithCore":
        r"""
        Return the code that concatenates the two codewords of each message.

        Its distance is at least the sum of the two distances.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [0, 1])
            sage: C.juxtapose(C).distance_bounds()
            (8, 8)
        """
        other = self._read_operand(other)
        if other.dimension() != self.dimension():
            raise ValueError(
                f"other must have the dimension {self.dimension()}, not {other.dimension()}"
            )
        return self._joined(constructions.juxtaposition, "juxtapose", other)

    def u_u_plus_v_code(self, other: AbstractLinearCode) -> "CodeWithCore":
        r"""
        Return Plotkin's construction `(u, u + v)`, whose distance is `\min(2 d_u, d_v)`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 15, [1]).u_u_plus_v_code(AbelianCode(GF(2), 15, [1, 3, 5]))
            sage: C, C.minimum_distance()
            ([30, 16] linear code over GF(2), 6)
        """
        other = self._read_operand(other, same_length=True)
        return self._joined(constructions.u_u_plus_v, "u_u_plus_v_code", other)

    def product_code(self, other: AbstractLinearCode) -> "CodeWithCore":
        r"""
        Return the product code: the matrices whose columns lie in this code and whose rows lie in
        ``other``. Its distance is the product of the two distances. A word lists such a matrix row
        by row.

        The product of two abelian or constacyclic codes is a code of that kind on the joined
        orders, unless its splitting field would be past the limit. No product needs a matrix.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: golay = AbelianCode(GF(2), 23, [1])
            sage: C = golay.product_code(golay)
            sage: C, C.minimum_distance()
            ([529, 144] Abelian Code over GF(2) of orders (23, 23), 49)
            sage: C = golay.extended_code().product_code(golay)
            sage: C, C.minimum_distance()
            ([552, 144] linear code over GF(2), 56)
        """
        return self._plain_product(self._read_operand(other))

    def _plain_product(self, other: "CodeWithCore") -> "CodeWithCore":
        """Return the product as a code that only knows its factors, as a saved product does."""
        return self._constructed(ProductCore(self._core, other._core), "product_code", other)

    def construction_x(self, other: AbstractLinearCode, aux: AbstractLinearCode) -> "CodeWithCore":
        r"""
        Return the code of Construction X [SRC1972]_, which appends an auxiliary codeword to each
        word.

        The distance is at least the smaller of the distance of ``other``, and the sum of the
        distances of this code and ``aux``.

        INPUT:

        - ``other`` -- a subcode, whose words get the zero word of ``aux``

        - ``aux`` -- a code whose dimension is the difference of the other two dimensions

        OUTPUT: a linear code, whose length is the sum of the lengths of this code and ``aux``

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C, subcode = AbelianCode(GF(2), 31, [1]), AbelianCode(GF(2), 31, [1, 3])
            sage: X = C.construction_x(subcode, codes.ParityCheckCode(GF(2), 5))
            sage: X, X.minimum_distance()
            ([37, 26] linear code over GF(2), 5)
        """
        other, aux = self._read_operand(other, same_length=True), self._read_operand(aux, "aux")
        if not other.is_subcode(self):
            raise ValueError(f"{other} is not a subcode of {self}")
        if aux.dimension() > self.dimension():
            wanted = self.dimension() - other.dimension()
            raise ValueError(f"aux must have the dimension {wanted}, not {aux.dimension()}")
        return self._joined(constructions.construction_x, "construction_x", other, aux)

    def permuted_code(self, p: PermutationsLike) -> "CodeWithCore":
        r"""
        Return the code with its positions permuted by ``p``, one of Sage's permutations.

        The result inherits the distance bounds, the automorphisms and the decoders of this code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 15, [1, 3]).permuted_code(SymmetricGroup(15)((1, 2, 9)))
            sage: C.decoder('BMS').decoding_radius()
            2
        """
        p = Permutation(list(p)) if isinstance(p, list | tuple) else p
        (images,) = read_permutations([p], self._core.length)
        core = constructions.PermutedCore(self._as_operand(), images)
        return self._constructed(core, "permuted_code", tuple((images + 1).tolist()))

    # ---- Methods whose version in Sage fails or is wrong over some field

    def support(self) -> list[int]:
        r"""
        Return the sorted list of the weights that occur in the code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(0, 0), (1, 1), (1, 2)]).support()
            [0, 4, 6]
        """
        return [weight for weight, count in enumerate(self._counted_weights()) if count]

    def binomial_moment(self, i: int) -> int:
        r"""
        Return the sum of `(q^{k_S} - 1) / (q - 1)` over the sets `S` of ``i`` positions.

        Here `k_S` is the dimension of the subcode that is zero outside `S`.

        EXAMPLES:

        The Hamming code has 7 words of weight 3, each in 4 sets, and 7 of weight 4::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).binomial_moment(4)
            35
        """
        weights, q = self.weight_distribution(), self._core.labels.count
        return ZZ(invariants.binomial_moment(weights, q, read_integer(i, "i")))

    def assmus_mattson_designs(self, t: int, mode: str | None = None) -> Any:
        r"""
        Return the `t`-designs that the theorem of Assmus and Mattson finds in the code and its
        dual.

        The blocks of a design are the supports of the words of one weight, each counted once.

        INPUT:

        - ``t`` -- a positive integer
        - ``mode`` -- ``'verbose'`` to print the designs too

        OUTPUT: 0 if the theorem does not apply. Otherwise a list in Sage's format, with the weights
        and the designs ``[t, (v, k, lambda)]`` of the code, and then those of its dual

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(3), 11, [1]).extended_code().assmus_mattson_designs(5)[:4]
            ['weights from C: ', [6, 9], 'designs from C: ', [[5, (12, 6, 1)], [5, (12, 9, 35)]]]
        """
        t, q = read_integer(t, "t", minimum=1), self._core.labels.count
        weights = self.weight_distribution()
        found = invariants.assmus_mattson_designs(weights, list(weights_of_dual(weights, q)), q, t)
        answer: list[Any] = []
        for name, designs in zip(("C", "C*"), found or (), strict=False):
            answer += [f"weights from {name}: ", [size for _, size, _ in designs]]
            answer += [f"designs from {name}: ", [[t, design] for design in designs]]
            if mode == "verbose":
                print(f"The {t}-designs (v, k, lambda) in {name} are {designs}")
        return answer or 0

    def zeta_polynomial(self, name: str = "T") -> Polynomial:
        r"""
        Return Duursma's zeta polynomial. No position may be zero in all codewords.

        INPUT:

        - ``name`` -- the name of the variable

        OUTPUT: a polynomial over `\QQ`

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).zeta_polynomial()
            2/5*T^2 + 2/5*T + 1/5
        """
        form = self._core.form
        if unused := form.checks[~has_nonzero(form.redundancy, 0)].tolist():
            raise ValueError(
                "a code has no zeta polynomial if a position is zero in all codewords; "
                f"remove these positions by C.punctured({quote(unused)})"
            )
        return invariants.zeta_polynomial(self.weight_distribution(), self._core.labels.count, name)

    def zeta_function(self, name: str = "T") -> Any:
        r"""
        Return Duursma's zeta function: the zeta polynomial over `(1 - T)(1 - qT)`.

        INPUT:

        - ``name`` -- the name of the variable

        OUTPUT: a rational function over `\QQ`

        EXAMPLES:

        The zeta polynomial of an MDS code is 1::

            sage: from sage_bms import AbelianCode
            sage: T = polygen(QQ, 'T')
            sage: AbelianCode(GF(4), 3, [1]).zeta_function() == 1 / ((1 - T) * (1 - 4*T))
            True
        """
        t = PolynomialRing(QQ, name).gen()
        return self.zeta_polynomial(name) / ((1 - t) * (1 - self.base_field().order() * t))

    def chinen_polynomial(self) -> Polynomial:
        r"""
        Return Chinen's polynomial, which joins the zeta polynomials of the code and its dual.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(4), 5, [1])
            sage: C.chinen_polynomial()
            2/3*t + 1/3
        """
        t = PolynomialRing(QQ, "t").gen()
        dual = self.dual_code()
        gap = self.minimum_distance() - dual.minimum_distance()
        scale = sqrt(self.base_field().order()) ** (2 * self.dimension() - self.length())
        own = self.zeta_polynomial("t") * t ** max(gap, 0)
        return (own + scale * dual.zeta_polynomial("t") * t ** max(-gap, 0)) / (1 + scale)

    def is_information_set(self, positions: IndexLike) -> bool:
        r"""
        Return whether the symbols at these `k` positions determine a codeword.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.is_information_set([0, 1, 2, 3]), C.is_information_set([2, 4, 5, 6])
            (True, False)
        """
        core, listed = self._core, list(iterate(positions, "positions", "positions"))
        chosen = read_positions(listed, core.length)
        if not len(listed) == len(chosen) == core.dimension:
            return False
        return core.form.punctured(chosen).dimension == core.dimension

    def _canonize(self, equivalence: str) -> NoReturn:
        """Refuse Sage's ``automorphism_group_gens`` and ``canonical_representative``."""
        raise NotImplementedError(
            "Sage's canonical form can run for hours and ignores Ctrl-C; use "
            "C.permutation_automorphism_group() or C.is_monomially_equivalent(D), or for a small "
            "code call this method on LinearCode(C.generator_matrix())"
        )

    def add_decoder(self, name: str, decoder: type) -> None:
        r"""
        Register a ``decoder`` class under a new ``name``, for this code alone.

        EXAMPLES::

            sage: from sage_bms import AbelianCode, PermutationDecoder
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.add_decoder('Mine', PermutationDecoder)
            sage: C.decoder('Mine').decoding_radius()
            1
        """
        self._add_to_table("_registered_decoders", name, decoder)

    def add_encoder(self, name: str, encoder: type) -> None:
        r"""
        Register an ``encoder`` class under a new ``name``, for this code alone.

        EXAMPLES::

            sage: from sage_bms import AbelianCode, SystematicEncoder
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.add_encoder('Mine', SystematicEncoder)
            sage: C.encode([1, 0, 1, 1], 'Mine')
            (1, 0, 1, 1, 1, 0, 0)
        """
        self._add_to_table("_registered_encoders", name, encoder)

    def _add_to_table(self, table: str, name: str, entry: type) -> None:
        if name in getattr(self, table):
            raise ValueError(f"the name {name!r} is already registered")
        setattr(self, table, {**getattr(self, table), name: entry})

    def is_finite(self) -> bool:
        r"""
        Return ``True``, since the field is finite.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).is_finite()
            True
        """
        return True

    def is_projective(self) -> bool:
        r"""
        Return whether no column of a generator matrix is zero or a multiple of another.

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
        Return the smallest code that contains this code and is invariant under all field
        automorphisms that fix the subfield ``F0``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode.from_nonzeros(GF(8), 7, [1]).galois_closure(GF(2))
            [7, 3] linear code over GF(8)
        """
        field, subfield = self.base_field(), read_finite_field(F0)
        has_same_characteristic = field.characteristic() == subfield.characteristic()
        if not has_same_characteristic or field.degree() % subfield.degree():
            raise ValueError(f"F0 must be a subfield of {field}, not {subfield}")
        if not self.dimension():
            return self
        rows = conjugates = self.generator_matrix()
        for _ in range(field.degree() // subfield.degree() - 1):
            conjugates = conjugates.apply_map(lambda x: x ** subfield.order(), field)
            rows = rows.stack(conjugates)
        return LinearCode(rows.row_space().basis_matrix())

    def is_permutation_equivalent(
        self, other: AbstractLinearCode, algorithm: str | None = None
    ) -> Any:
        r"""
        Return whether a permutation of the positions carries this code to ``other``.

        For abelian codes the multipliers are tried first, and at some lengths no other permutation
        needs to be tried [HJP1993]_. Otherwise the method and its limits are those of
        :meth:`permutation_automorphism_group`.

        INPUT:

        - ``other`` -- a linear code
        - ``algorithm`` -- ``None`` (default), or ``'verbose'`` to get the permutation too

        OUTPUT: ``True`` or ``False``; with ``'verbose'``, a pair ``(True, permutation)`` instead of
        ``True``

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).is_permutation_equivalent(AbelianCode(GF(2), 7, [3]))
            True
            sage: AbelianCode(GF(3), 2, [0]).is_permutation_equivalent(AbelianCode(GF(3), 2, [1]))
            False
        """
        if not (algorithm is None or (isinstance(algorithm, str) and algorithm == "verbose")):
            raise ValueError(f"algorithm must be None or 'verbose', not {quote(algorithm)}")
        images = self._equivalence_to(other, may_scale=False)
        if images is None or algorithm != "verbose":
            return images is not None
        return True, SymmetricGroup(self.length())((images + 1).tolist())

    def is_monomially_equivalent(self, other: AbstractLinearCode) -> bool:
        r"""
        Return whether permuting and scaling the positions carries this code to ``other``.

        Automorphisms of the field are not applied. The method and its limits are those of
        :meth:`permutation_automorphism_group`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(3), 2, [0]).is_monomially_equivalent(AbelianCode(GF(3), 2, [1]))
            True
        """
        return self._equivalence_to(other, may_scale=True) is not None

    def _equivalence_to(self, other: AbstractLinearCode, may_scale: bool) -> Array | None:
        from ._fast import as_our_code

        if not isinstance(other, AbstractLinearCode):
            raise ValueError(f"other must be a linear code, not {quote(other)}")
        return find_equivalence(
            [self._core], [as_our_code(other)._core], self._core.length, may_scale
        )

    def permutation_automorphism_group(self, algorithm: str = "partition") -> Group:
        r"""
        Return the group of the permutations of the positions that preserve the code.

        INPUT:

        - ``algorithm`` -- the default ``'partition'`` uses the method below; any other value is
          passed to Sage's method of this name

        OUTPUT: a permutation group on the positions, which are numbered from 1

        ALGORITHM:

        The lightest words of the code or of its dual are listed until they span it [Leo1982]_.
        BLISS [JK2007]_ then computes the automorphisms of the graph that joins each word to its
        positions, and each generator is checked on the code. The call is refused if these words
        have more than `2^{23}` nonzero symbols, or if one weight takes more than about ten seconds.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).permutation_automorphism_group().order()
            168
        """
        if self.dimension() in (0, self.length()):
            return SymmetricGroup(self.length())
        if algorithm != "partition":
            return super().permutation_automorphism_group(algorithm)
        return automorphism_group([self._core], self._core.length)

    # ---- Saving

    def _saved_as(self, name: str, *arguments: object, **state: object) -> Reduced:
        if isinstance(basis := vars(self).get("_message_basis"), UnknownEncoder):
            basis.refuse()
        if proved := self._core.searches.saved():
            state |= {"proved": proved, "fingerprint": self._core.fingerprint}
        return saved_as(name, *arguments, state=state)

    def _restore_state(self, state: dict[str, Any]) -> None:
        check_fingerprint(state, lambda: self._core.fingerprint)
        for outside, *saved in state.get("proved", ()):
            self._search(outside).load(*saved)


def _over_conway_field(code: AbstractLinearCode) -> LinearCode:
    """
    Return an isomorphic code over the Conway field, since GAP assumes that every field is that one.
    """
    generator, field = code.generator_matrix(), code.base_field()
    conway = GF(field.order())
    if field is not conway:
        generator = generator.apply_map(Embedding(field, conway).lift, conway)
    return LinearCode(generator)
