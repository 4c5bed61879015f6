"""The channels. Each sends a block of words, and counts what becomes of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import sqrt
from typing import ClassVar, NamedTuple

import numpy as np
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.randstate import seed as seeded_sage

from .._support.types import Array
from ..codes._core import Core, core_of
from ..decoding._decoder import DecoderOnLabels, NearestDecoder
from ..decoding.soft._decoder import SoftDecoder
from ..decoding.soft._ratios import costs_of
from ..kernel import NoKernel
from ._results import ErrorCounts, Simulation, symbol_error_rate


class Block(NamedTuple):
    """
    Some ``words`` at one ``parameter`` of a channel. The first three fix their random numbers.
    """

    seed: int
    point: int
    start: int
    parameter: float
    words: int

    def generator(self) -> np.random.Generator:
        return np.random.default_rng([self.point, self.start, self.seed])


class Outcomes(NamedTuple):
    decoded: int
    failed: int
    miscorrected: int
    #: Those of the miscorrected words whose result is at least as likely as the word that was sent.
    ml_errors: int = 0


class Channel(ABC):
    """A channel in front of its ``subject``: a decoder, or a code."""

    name: ClassVar[str]
    #: The blocks, and with them the random numbers, depend on the code and not on the workers.
    most_symbols: ClassVar[int] = 2**21
    most_words: ClassVar[int] = 2**12

    def __init__(self, subject: Decoder | AbstractLinearCode) -> None:
        self.subject = subject
        code = subject.code() if isinstance(subject, Decoder) else subject
        self.core: Core = subject._core if isinstance(subject, DecoderOnLabels) else core_of(code)

    @property
    def bits_per_symbol(self) -> int:
        return (self.core.labels.count - 1).bit_length()

    def words_per_block(self) -> int:
        return max(min(self.most_symbols // self.core.length, self.most_words), 1)

    def prepare(self) -> bool:
        """Build the kernel's tables, and tell whether a block then needs nothing of Sage."""
        return isinstance(self.subject, DecoderOnLabels) and self.subject.backend() == "kernel"

    @abstractmethod
    def send(self, block: Block) -> Outcomes: ...

    def counts(self, parameter: float, outcomes: Outcomes) -> ErrorCounts:
        return ErrorCounts(parameter, outcomes.decoded, outcomes.failed, outcomes.miscorrected)

    def result(self, counts: tuple[ErrorCounts, ...], seed: int) -> Simulation:
        radius, is_exact = 0, False
        if isinstance(self.subject, NearestDecoder):
            radius = int(self.subject.decoding_radius())
            is_exact = "always-succeed" in self.subject.decoder_type()
        n, k = self.core.length, self.core.dimension
        return Simulation(
            counts, n, radius, seed, is_exact, self.name, k, self._label(), self.bits_per_symbol
        )

    def _label(self) -> str:
        if isinstance(self.subject, NearestDecoder):
            return f"radius {self.subject.decoding_radius()}"
        if isinstance(self.subject, SoftDecoder):
            return self.subject._label
        return type(self.subject).__name__

    def _decode_errors(self, errors: Array, random: np.random.Generator) -> Outcomes:
        """Our decoders treat all codewords alike, ties too, so they are sent the zero word."""
        if not isinstance(self.subject, DecoderOnLabels):
            return self._decode_by_sage(errors, random)
        result = self.subject.decode_many(errors)
        failed = int(result.failed.sum())
        miscorrected = int((result.codewords.any(axis=1) & ~result.failed).sum())
        return Outcomes(len(errors) - failed - miscorrected, failed, miscorrected)

    def _decode_by_sage(self, errors: Array, random: np.random.Generator) -> Outcomes:
        """Some of Sage's decoders give a tie to the zero word, so they are sent random ones."""
        core, counts = self.core, [0, 0, 0]
        messages = random.integers(0, core.labels.count, (len(errors), core.dimension))
        sent = core.encode(messages.astype(core.labels.dtype))
        received = core.arithmetic.add(sent, errors.astype(core.labels.dtype))
        with seeded_sage(int(random.integers(2**62))):  # and some draw random numbers
            for codeword, word in zip(sent, received, strict=True):
                try:
                    found = self.subject.decode_to_code(core.labels.vector(word))
                except DecodingError:
                    counts[1] += 1
                else:
                    counts[0 if found == core.labels.vector(codeword) else 2] += 1
        return Outcomes(*counts)


class SymmetricChannel(Channel):
    """The parameter is the probability that a symbol changes, to any other alike."""

    name = "symmetric"

    def send(self, block: Block) -> Outcomes:
        random, symbols = block.generator(), self.core.labels.count
        hit = random.random((block.words, self.core.length)) < block.parameter
        errors = np.zeros(hit.shape, dtype=np.min_scalar_type(symbols - 1))
        errors[hit] = random.integers(1, symbols, size=np.count_nonzero(hit))
        return self._decode_errors(errors, random)


class GaussianChannel(Channel):
    """The parameter is Eb/N0 in decibels. The bits 0 and 1 of each label are sent as 1 and -1."""

    name = "gaussian"
    # A ratio takes eight bytes, and a soft decoder far longer than a hard one.
    most_symbols, most_words = 2**18, 2**10

    def send(self, block: Block) -> Outcomes:
        random, core = block.generator(), self.core
        variance = core.length / (2 * core.dimension * 10 ** (block.parameter / 10))
        bits = self.bits_per_symbol
        received = random.normal(1, sqrt(variance), (block.words, core.length * bits))
        if not isinstance(self.subject, SoftDecoder):
            wrong_bits = (received < 0).view(np.uint8).reshape(block.words, core.length, bits)
            errors = wrong_bits @ 2 ** np.arange(bits) if bits > 1 else wrong_bits[..., 0]
            return self._decode_errors(errors, random)
        # Equal costs have the probability zero, so no tie can favour the zero word.
        ratios = 2 * received / variance
        result = self.subject.decode_many(ratios)
        is_wrong, failed = result.codewords.any(axis=1) & ~result.failed, int(result.failed.sum())
        found, ratios = result.codewords[is_wrong], ratios[is_wrong]
        ml_errors = int((costs_of(found, ratios) <= costs_of(0 * found, ratios)).sum())
        return Outcomes(block.words - failed - len(found), failed, len(found), ml_errors)

    def counts(self, parameter: float, outcomes: Outcomes) -> ErrorCounts:
        code_rate = self.core.dimension / self.core.length
        rate = symbol_error_rate(parameter, code_rate, self.bits_per_symbol)
        ml_errors = outcomes.ml_errors if isinstance(self.subject, SoftDecoder) else None
        return replace(super().counts(rate, outcomes), ebn0=parameter, ml_errors=ml_errors)


class ErasureChannel(Channel):
    """The parameter is the probability that a symbol is erased."""

    name = "erasure"

    def prepare(self) -> bool:
        with suppress(NoKernel):
            return self.core.form.arithmetic.compiled() is not None
        return False

    def send(self, block: Block) -> Outcomes:
        form = self.core.form
        erased = block.generator().random((block.words, form.length)) < block.parameter
        counts = erased.sum(axis=1)
        failed = int((counts > len(form.checks)).sum())
        is_open = (counts >= self.core.searches.lower_bound()) & (counts <= len(form.checks))
        for word in erased[is_open]:
            # One codeword fits if the check symbols that are left determine the erased others.
            unknown = form.redundancy[word[form.information]][:, ~word[form.checks]]
            if len(unknown):
                _, pivots = form.arithmetic.echelon_form(unknown)
                failed += len(pivots) < len(unknown)
        return Outcomes(block.words - failed, failed, 0)

    def _label(self) -> str:
        return "maximum likelihood"


CHANNELS: dict[str, Callable[[Decoder | AbstractLinearCode], Channel]] = {
    kind.name: kind for kind in (SymmetricChannel, GaussianChannel, ErasureChannel)
}
