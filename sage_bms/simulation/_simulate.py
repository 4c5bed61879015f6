"""The public functions that run a simulation, in this process or on an executor."""

import pickle
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing, suppress
from math import isfinite
from numbers import Real

import numpy as np
from sage.all import RDF, getrandbits
from sage.coding.channel import Channel as SageChannel
from sage.coding.decoder import Decoder
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import iterate, quote, read_integer
from .._support.parallel import bounded_map, read_executor
from .._support.progress import Progress
from ..codes._fast import as_our_code
from ..codes.quantum._base import QuantumCode
from ._channels import (
    Block,
    Channel,
    ErasureChannel,
    GaussianChannel,
    Outcomes,
    SageChannels,
    SymmetricChannel,
)
from ._results import Simulation, read_probability
from ._workers import Task

#: The most blocks that are submitted at once, which keeps a cluster busy. If a point can end early,
#: its waiting blocks are wasted, so fewer are submitted.
_MAX_WAITING_BLOCKS, _MAX_BLOCKS_AT_RISK = 1024, 64
#: Beyond this Eb/N0, in either direction, the variance or the ratios would overflow a float.
_MAX_DECIBELS = 1000


def simulate(
    decoder: Decoder,
    error_rates: Iterable[float],
    words: int,
    seed: int | None = None,
    executor: Executor | None = None,
    errors: int | None = None,
) -> Simulation:
    r"""
    Send words through the `q`-ary symmetric channel, decode them, and count the outcomes.

    A long run shows a progress bar at a terminal and in Jupyter.

    INPUT:

    - ``decoder`` -- a hard-decision decoder, of this package or any other. Our decoders treat all
      codewords alike, so they are sent the zero word; other decoders are sent random codewords
    - ``error_rates`` -- a list of probabilities that a symbol is changed
    - ``words`` -- the number of words for each rate
    - ``seed`` -- it fixes the counts, whatever the executor; by default it is drawn from
      Sage's generator, which ``set_random_seed`` controls
    - ``executor`` -- any ``concurrent.futures.Executor``, such as a ``ProcessPoolExecutor``
      or Dask's ``client.get_executor()``; by default the words are decoded here
    - ``errors`` -- if given, each rate stops early, after the block in which the number of lost
      words reaches this value

    OUTPUT: a :class:`Simulation`

    EXAMPLES::

        sage: from sage_bms import HyperbolicCode, simulate
        sage: D = HyperbolicCode(GF(2), (15, 15), 9).decoder()
        sage: result = simulate(D, [0.01, 0.02], 20000, seed=1)
        sage: low, high = result[0].confidence_interval(level=0.9999)
        sage: low < result.exact_word_error_rate(0.01) < high
        True
    """
    channel = SymmetricChannel(_read_decoder(decoder))
    if channel.is_soft:
        raise ValueError("a soft decoder takes log-likelihood ratios, so use simulate_gaussian")
    rates = _read_probabilities(error_rates, "error_rates", "an error rate")
    if channel.core.labels.count > 2**63:
        raise ValueError(
            f"a simulation is limited to 2^63 symbols, not {channel.core.labels.count}"
        )
    return _run(channel, rates, words, seed, executor, errors)


def simulate_gaussian(
    decoder: Decoder,
    ebn0: Iterable[float],
    words: int,
    seed: int | None = None,
    executor: Executor | None = None,
    errors: int | None = None,
) -> Simulation:
    r"""
    Send the bits of codewords as `\pm 1` with Gaussian noise, decode, and count the outcomes.

    The field must have `2^m` elements. Each symbol is sent as the `m` bits of its label.

    For a soft decoder the simulation also counts the ``ml_errors``: the wrong results that are at
    least as likely as the word that was sent. Any decoder would lose these words, so their share is
    a lower bound on the word error rate of maximum likelihood.

    INPUT:

    - ``decoder`` -- a soft decoder, which gets the log-likelihood ratios; or a hard one, which
      gets their signs. A decoder of your own is soft if its type includes ``'soft-decision'``, or
      its input space lies over ``RDF``
    - ``ebn0`` -- a list of values of `E_b / N_0` in decibels. At the rate `R` the noise has the
      variance `1 / (2 R E_b / N_0)`
    - ``words``, ``seed``, ``executor``, ``errors`` -- as for :func:`simulate`

    OUTPUT: a :class:`Simulation`

    EXAMPLES:

    At 4 dB, soft decisions on the Golay code lose under a fifth of what hard ones do::

        sage: from sage_bms import AbelianCode, simulate_gaussian
        sage: C = AbelianCode(GF(2), 23, [1])
        sage: decoders = C.best_decoder(), C.decoder('OSD')
        sage: hard, soft = (simulate_gaussian(D, [4], 10^4, seed=1)[0] for D in decoders)
        sage: 5 * soft.lost < hard.lost, soft.ml_errors == soft.lost
        (True, True)
    """
    channel = GaussianChannel(_read_decoder(decoder))
    core = channel.core
    if channel.is_soft and core.labels.count != 2:
        raise ValueError(f"soft decisions are decoded for binary codes only, not over {core.field}")
    if core.labels.characteristic != 2 or core.labels.count > 2**63:
        raise ValueError(
            "the Gaussian channel sends binary digits, so the field must have 2^m elements with "
            f"m <= 63, unlike {core.field}; use simulate"
        )
    if not core.dimension:
        raise ValueError("the zero code carries no information bit, so Eb/N0 is undefined")
    points = list(map(_read_decibels, iterate(ebn0, "ebn0", "values in decibels")))
    return _run(channel, points, words, seed, executor, errors)


def simulate_erasures(
    code: AbstractLinearCode,
    rates: Iterable[float],
    words: int,
    seed: int | None = None,
    executor: Executor | None = None,
    errors: int | None = None,
) -> Simulation:
    r"""
    Erase symbols at random, and count as ``failed`` the words that agree with several codewords.

    These are the words that a maximum-likelihood decoder loses if it does not guess, and so exactly
    those on which the :class:`ErasureDecoder` fails.

    INPUT:

    - ``code`` -- any linear code

    - ``rates`` -- a list of probabilities that a symbol is erased

    - ``words``, ``seed``, ``executor``, ``errors`` -- as for :func:`simulate`

    OUTPUT: a :class:`Simulation`

    EXAMPLES:

    A repetition code loses a word only if all of it is erased::

        sage: from sage_bms import FastLinearCode, simulate_erasures
        sage: row, = simulate_erasures(FastLinearCode([[1, 1, 1]]), [0.5], 10^4, seed=1)
        sage: low, high = row.confidence_interval(level=0.999)
        sage: low < 1/8 < high
        True
    """
    channel = ErasureChannel(as_our_code(code))
    points = _read_probabilities(rates, "rates", "an erasure rate")
    return _run(channel, points, words, seed, executor, errors)


def simulate_channels(
    decoder: Decoder,
    channels: Mapping[float, SageChannel],
    words: int,
    seed: int | None = None,
    executor: Executor | None = None,
    errors: int | None = None,
) -> Simulation:
    r"""
    Send words through some of Sage's channels, decode them, and count the outcomes.

    ``StaticErrorRateChannel``, ``ErrorErasureChannel`` and :class:`BurstChannel` are sampled in
    batches. Any other channel is called on one random codeword at a time, which is much slower.

    INPUT:

    - ``decoder`` -- a decoder, which must take erasures if a channel gives them
    - ``channels`` -- a dict from numbers to channels on the ambient space of the code. A number
      only labels its point in the table and in the plot, and is stored as its ``error_rate``
    - ``words``, ``seed``, ``executor``, ``errors`` -- as for :func:`simulate`

    OUTPUT: a :class:`Simulation`

    EXAMPLES::

        sage: from sage_bms import AbelianCode, simulate_channels
        sage: C = AbelianCode(GF(2), 7, [1])
        sage: noise = {t: channels.StaticErrorRateChannel(C.ambient_space(), t) for t in (1, 2)}
        sage: simulate_channels(C.decoder(), noise, 100)
        channel  decoded  failed  miscorrected  word error rate  95% interval
              1      100       0             0                0   [0, 0.0362]
              2        0       0           100                1    [0.964, 1]
    """
    if not isinstance(channels, Mapping):
        raise ValueError(
            f"channels must be a dict from numbers to channels, such as {{1: channel}}, "
            f"not {quote(channels)}"
        )
    channel = SageChannels((_read_decoder(decoder), list(channels.values())))
    if (symbols := channel.core.labels.count) > 2**63:
        raise ValueError(f"a simulation is limited to 2^63 symbols, not {symbols}")
    for label, given in channels.items():
        if not isinstance(label, Real) or not isfinite(label):
            raise ValueError(f"each key of channels must be a number, not {quote(label)}")
        channel.check(given)
    return _run(channel, list(map(float, channels)), words, seed, executor, errors)


def _read_decoder(decoder: Decoder) -> Decoder:
    if isinstance(decoder, QuantumCode):
        raise ValueError(
            "this package does not decode quantum codes; pass their check_arrays() to a package "
            "that does, such as ldpc"
        )
    return decoder


def _read_probabilities(values: Iterable[float], name: str, one: str) -> list[float]:
    return [read_probability(value, one) for value in iterate(values, name, "rates")]


def _read_decibels(value: object) -> float:
    with suppress(TypeError, ValueError):
        if not isinstance(value, str | bytes) and abs(RDF(value)) <= _MAX_DECIBELS:
            return float(RDF(value))
    raise ValueError(f"each value in ebn0 must be a number of decibels, not {quote(value)}")


def _run(
    channel: Channel,
    parameters: list[float],
    words: int,
    seed: int | None,
    executor: Executor | None,
    errors: int | None,
) -> Simulation:
    executor, words = read_executor(executor), read_integer(words, "words", minimum=1)
    errors = None if errors is None else read_integer(errors, "errors", minimum=1)
    seed = getrandbits(64) if seed is None else read_integer(seed, "seed", minimum=0)
    size, points = channel.words_per_block(), range(len(parameters))
    totals = np.zeros((len(parameters), len(Outcomes._fields)), dtype=np.int64)
    task = None if executor is None else Task(pickle.dumps((channel.name, channel.subject)))
    ahead = _MAX_WAITING_BLOCKS if errors is None else _MAX_BLOCKS_AT_RISK

    def send(blocks: Iterable[Block]) -> Generator[tuple[Block, Outcomes], None, None]:
        if task is None or executor is None:
            yield from ((block, channel.send(block)) for block in blocks)
        else:
            yield from bounded_map(task, blocks, executor, ahead)

    with Progress("simulation", words * len(points), "word") as bar:
        # A point that can end early is run on its own, so that its waiting blocks can be cancelled.
        for together in [points] if errors is None else [range(p, p + 1) for p in points]:
            blocks = (
                Block(seed, point, start, parameters[point], min(size, words - start))
                for point in together
                for start in range(0, words, size)
            )
            with closing(send(blocks)) as results:
                for block, outcomes in results:
                    totals[block.point] += outcomes
                    bar.step(block.words)
                    so_far = Outcomes(*totals[block.point])
                    if errors is not None and so_far.failed + so_far.miscorrected >= errors:
                        bar.total = (bar.total or 0) - (words - block.start - block.words)
                        break
    rows = [Outcomes(*row) for row in totals.tolist()]
    return channel.result(tuple(map(channel.counts, parameters, rows)), seed)
