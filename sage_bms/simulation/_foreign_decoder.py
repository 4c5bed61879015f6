"""The batch interface for a decoder that Sage or the user has written."""

from typing import Protocol, cast

import numpy as np
from sage.all import GF, RDF, vector
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import quote
from .._support.types import Array
from ..codes._core import Core
from ..codes._sage_codes import core_of
from ..decoding._batch import DecodedWords
from ..decoding._decoder import DecoderOnLabels
from ..decoding._hard import pairs_of
from ..labels._labels import labels_of


class BatchDecoder(Protocol):
    """The interface through which a simulation runs any decoder, ours or the user's."""

    _core: Core

    @property
    def _is_soft(self) -> bool: ...

    @property
    def _treats_codewords_alike(self) -> bool: ...

    def decode_many(self, words: Array, erasures: Array | None = None) -> DecodedWords: ...

    def _check_takes_erasures(self) -> None: ...

    def backend(self) -> str: ...

    def _legend(self) -> str:
        """Return the name of the decoder in the legend of a picture."""

    def _guarantee(self) -> tuple[int, bool]:
        """Return the radius or 0, and whether exactly the errors within it are corrected."""


class ForeignDecoder:
    """Calls ``decode_to_code`` of any decoder in Sage's framework, one word at a time."""

    _treats_codewords_alike = False  # some of Sage's decoders resolve a tie for the zero word

    def __init__(self, decoder: Decoder, is_soft: bool) -> None:
        self._decoder, self._is_soft, self._core = decoder, is_soft, core_of(decoder.code())
        self._takes_pairs = decoder.input_space() == pairs_of(decoder.code())

    def _check_takes_erasures(self) -> None:
        if not self._takes_pairs:
            raise ValueError(f"{quote(self._decoder)} takes no erasures")

    def decode_many(self, words: Array, erasures: Array | None = None) -> DecodedWords:
        labels, is_soft = self._core.labels, self._is_soft
        masks = np.zeros(words.shape, np.uint8) if erasures is None else erasures.astype(np.uint8)
        received = (words < 0 if is_soft else words).astype(labels.dtype)
        codewords, failed = received.copy(), np.zeros(len(words), dtype=bool)
        for i, word in enumerate(words):
            try:
                given = vector(RDF, word.tolist()) if is_soft else labels.vector(word)
                given = (given, labels_of(GF(2)).vector(masks[i])) if self._takes_pairs else given
                codewords[i] = self._core.words.read(self._decoder.decode_to_code(given))
            except DecodingError:
                failed[i] = True
        return DecodedWords(codewords, failed, np.count_nonzero(codewords != received, axis=1))

    def backend(self) -> str:
        return "sage"

    def _legend(self) -> str:
        return type(self._decoder).__name__

    def _guarantee(self) -> tuple[int, bool]:
        return 0, False


def _decoder_type(decoder: Decoder) -> set[str]:
    return set(decoder.decoder_type()) if hasattr(decoder, "_decoder_type") else set()


def batch_decoder(decoder: object) -> BatchDecoder:
    """Return the batch interface of a decoder that maps one word, or its ratios, to a codeword."""
    if isinstance(decoder, DecoderOnLabels):
        return cast(BatchDecoder, decoder)
    if isinstance(decoder, Decoder) and isinstance(decoder.code(), AbstractLinearCode):
        space, kinds = decoder.input_space(), _decoder_type(decoder)
        if "list-decoder" not in kinds:
            if "soft-decision" in kinds or space == RDF ** decoder.code().length():
                return ForeignDecoder(decoder, is_soft=True)
            if space in (decoder.code().ambient_space(), pairs_of(decoder.code())):
                return ForeignDecoder(decoder, is_soft=False)
    raise ValueError(
        "decoder must be a BMSDecoder or another that takes one word and gives one, such as "
        f"C.best_decoder(), not {quote(decoder)}"
    )
