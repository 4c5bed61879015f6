"""The channels of a simulation. Each sends a block of words, and counts the outcomes."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace
from math import sqrt
from typing import Any, ClassVar, NamedTuple

import numpy as np
from sage.all import RDF
from sage.coding.channel import Channel as SageChannel
from sage.coding.decoder import Decoder
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.randstate import seed as seeded_sage

from .._support.arguments import quote
from .._support.types import Array
from ..codes._core import Core
from ..codes._erasures import ErasureSolver
from ..codes._sage_codes import core_of
from ..decoding._hard import pairs_of
from ..decoding.soft._ratios import costs_of
from ..kernel import NoKernel
from ._foreign_decoder import batch_decoder
from ._results import ErrorCounts, Simulation, symbol_error_rate
from ._sage_channels import sampler_of, transmit


class Block(NamedTuple):
    """
    A number of ``words`` at one ``parameter`` of a channel. The first three fields seed the noise.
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
    #: The miscorrected words whose result is at least as likely as the word that was sent.
    ml_errors: int = 0


class Channel(ABC):
    """A channel together with its ``subject``: the decoder, or the code, that is simulated."""

    name: ClassVar[str]
    #: The size of a block depends on the code alone, so the random numbers suit any workers.
    max_symbols: ClassVar[int] = 2**21
    max_words: ClassVar[int] = 2**12

    def __init__(self, subject: Any, core: Core) -> None:
        self.subject, self.core = subject, core
        self.bits_per_symbol = (core.labels.count - 1).bit_length()

    def words_per_block(self) -> int:
        return max(min(self.max_symbols // self.core.length, self.max_words), 1)

    @abstractmethod
    def prepare(self) -> bool:
        """Build the kernel's tables, and return whether a block can then run without Sage."""

    @abstractmethod
    def send(self, block: Block) -> Outcomes: ...

    @abstractmethod
    def _description(self) -> tuple[str, int, bool]:
        """Return the name in a legend, the radius, and whether the binomial tail is exact."""

    def counts(self, parameter: float, outcomes: Outcomes) -> ErrorCounts:
        return ErrorCounts(parameter, outcomes.decoded, outcomes.failed, outcomes.miscorrected)

    def result(self, counts: tuple[ErrorCounts, ...], seed: int) -> Simulation:
        (label, radius, is_exact), n, k = self._description(), self.core.length, self.core.dimension
        return Simulation(
            counts, n, radius, seed, is_exact, self.name, k, label, self.bits_per_symbol
        )


class DecodingChannel(Channel):
    """A channel whose output goes to a decoder."""

    def __init__(self, subject: Decoder) -> None:
        self._decoder = batch_decoder(subject)
        self.is_soft = self._decoder._is_soft
        super().__init__(subject, self._decoder._core)

    def prepare(self) -> bool:
        return self._decoder.backend() == "kernel"

    def _description(self) -> tuple[str, int, bool]:
        return self._decoder._legend(), *self._decoder._guarantee()

    def _codewords(self, count: int, random: np.random.Generator) -> Array:
        core = self.core
        messages = random.integers(0, core.labels.count, (count, core.dimension))
        return core.encode(messages.astype(core.labels.dtype))

    def _decode(
        self, noisy_zeros: Array, random: np.random.Generator, erased: Array | None = None
    ) -> Outcomes:
        """
        Count the outcomes for the channel's output on the zero word: labels or ratios, in rows.

        Unless the decoder treats all codewords alike, a random codeword is added to each row.
        """
        if self._decoder._treats_codewords_alike:
            return self._count(None, noisy_zeros, erased, random)
        core, sent = self.core, self._codewords(len(noisy_zeros), random)
        if self.is_soft:
            received = np.where(sent, -noisy_zeros, noisy_zeros)
        else:
            received = core.arithmetic.add(sent, noisy_zeros.astype(core.labels.dtype))
        if erased is not None:
            received[erased] = 0
        return self._count(sent, received, erased, random)

    def _count(
        self, sent: Array | None, received: Array, erased: Array | None, random: np.random.Generator
    ) -> Outcomes:
        """
        Decode, and compare with the words that were ``sent``, where ``None`` stands for zeros.
        """
        arguments = (received,) if erased is None else (received, erased)
        may_draw = not self._decoder._treats_codewords_alike
        with seeded_sage(int(random.integers(2**62))) if may_draw else nullcontext():
            result = self._decoder.decode_many(*arguments)
        differences = result.codewords if sent is None else result.codewords != sent
        is_wrong, failed = differences.any(axis=1) & ~result.failed, int(result.failed.sum())
        wrong, ml_errors = int(is_wrong.sum()), 0
        if self.is_soft:
            found, ratios = result.codewords[is_wrong], received[is_wrong]
            right = 0 * found if sent is None else sent[is_wrong]
            ml_errors = int((costs_of(found, ratios) <= costs_of(right, ratios)).sum())
        return Outcomes(len(received) - failed - wrong, failed, wrong, ml_errors)


class SymmetricChannel(DecodingChannel):
    """
    The parameter is the probability that a symbol is replaced by a uniformly random other symbol.
    """

    name = "symmetric"

    def send(self, block: Block) -> Outcomes:
        random, symbols = block.generator(), self.core.labels.count
        errors = np.zeros((block.words, self.core.length), dtype=np.min_scalar_type(symbols - 1))
        count = random.binomial(errors.size, block.parameter)
        places = random.choice(errors.size, count, replace=False, shuffle=False)
        errors.ravel()[places] = random.integers(1, symbols, size=count)
        return self._decode(errors, random)


class GaussianChannel(DecodingChannel):
    """The parameter is Eb/N0 in decibels. The bits 0 and 1 of each label are sent as 1 and -1."""

    name = "gaussian"
    # Blocks are smaller here, since a ratio takes eight bytes and soft decoding is slow.
    max_symbols, max_words = 2**18, 2**10

    def send(self, block: Block) -> Outcomes:
        random, core = block.generator(), self.core
        variance = core.length / (2 * core.dimension * 10 ** (block.parameter / 10))
        bits = self.bits_per_symbol
        received = random.normal(1, sqrt(variance), (block.words, core.length * bits))
        if self.is_soft:
            return self._decode(2 * received / variance, random)
        wrong_bits = (received < 0).view(np.uint8).reshape(block.words, core.length, bits)
        labels = wrong_bits @ 2 ** np.arange(bits) if bits > 1 else wrong_bits[..., 0]
        return self._decode(labels, random)

    def counts(self, parameter: float, outcomes: Outcomes) -> ErrorCounts:
        code_rate = self.core.dimension / self.core.length
        rate = symbol_error_rate(parameter, code_rate, self.bits_per_symbol)
        ml_errors = outcomes.ml_errors if self.is_soft else None
        return replace(super().counts(rate, outcomes), ebn0=parameter, ml_errors=ml_errors)


class ErasureChannel(Channel):
    """The parameter is the probability that a symbol is erased."""

    name = "erasure"

    def __init__(self, subject: AbstractLinearCode) -> None:
        super().__init__(subject, core_of(subject))
        self._solver = ErasureSolver(self.core)

    def prepare(self) -> bool:
        with suppress(NoKernel):
            self.core.prepare_for_threads()
            return True
        return False

    def send(self, block: Block) -> Outcomes:
        masks = block.generator().random((block.words, self.core.length)) < block.parameter
        solved = sum(self._solver.is_solvable(mask.nonzero()[0]) for mask in masks)
        return Outcomes(solved, block.words - solved, 0)

    def _description(self) -> tuple[str, int, bool]:
        return "maximum likelihood", 0, False


class SageChannels(DecodingChannel):
    """
    The subject is a decoder with one of Sage's channels for each point, which the parameter labels.
    """

    name = "channels"

    def __init__(self, subject: tuple[Decoder, list[Any]]) -> None:
        super().__init__(subject[0])
        self.subject, self._channels = subject, subject[1]
        self._samplers = [sampler_of(channel, self.core) for channel in self._channels]

    def check(self, channel: Any) -> None:
        """Refuse a channel that does not lead from the code to the decoder."""
        code = self.subject[0].code()
        space = code.ambient_space()
        if not isinstance(channel, SageChannel) or channel.input_space() != space:
            raise ValueError(
                f"each channel must be one of Sage's channels on {space}, not {quote(channel)}"
            )
        output = channel.output_space()
        if not self.is_soft and output == pairs_of(code):
            self._decoder._check_takes_erasures()
        elif output != (RDF ** code.length() if self.is_soft else space):
            wanted = "log-likelihood ratios over RDF" if self.is_soft else "words"
            raise ValueError(f"the decoder takes {wanted}, but {quote(channel)} gives {output}")

    def prepare(self) -> bool:
        return super().prepare() and all(self._samplers)

    def send(self, block: Block) -> Outcomes:
        random = block.generator()
        if (sampler := self._samplers[block.point]) is not None:
            errors, erased = sampler(random, block.words)
            return self._decode(errors, random, erased)
        # An unknown channel may treat the symbols differently, so it needs random codewords.
        sent, seed = self._codewords(block.words, random), int(random.integers(2**62))
        received, erased = transmit(
            self._channels[block.point], self.core, sent, self.is_soft, seed
        )
        return self._count(sent, received, erased, random)

    def _description(self) -> tuple[str, int, bool]:
        return *super()._description()[:2], False


CHANNELS: dict[str, Callable[[Any], Channel]] = {
    kind.name: kind for kind in (SymmetricChannel, GaussianChannel, ErasureChannel, SageChannels)
}
