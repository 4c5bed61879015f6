"""
Simulations on Sage's channels, against exact probabilities and against the channels themselves.
"""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from math import comb
from multiprocessing import get_context

import numpy as np
import pytest
from sage.all import GF, RDF, channels, codes, dumps, loads, vector
from sage.coding.channel import Channel, ErrorErasureChannel

from sage_bms import AbelianCode, BurstChannel, plot_simulations, simulate_channels
from sage_bms.simulation._sage_channels import sampler_of

CODE = AbelianCode(GF(8), 7, [1, 2, 3, 4])
SPACE = CODE.ambient_space()


class SlowErasures(ErrorErasureChannel):
    """A subclass is called word by word."""


class OnesFade(Channel):
    """Every 1 becomes 0, so the zero word alone would never be lost."""

    def transmit_unsafe(self, message):
        return 0 * message


class ClearSignal(Channel):
    def transmit_unsafe(self, message):
        return vector(RDF, [-1 if bit else 1 for bit in message])


def assert_rate(counts, rate):
    low, high = counts.confidence_interval(level=0.9999)
    assert low <= rate <= high


def test_the_sampler_draws_uniform_numbers_places_and_values():
    channel = channels.ErrorErasureChannel(SPACE, (1, 3), (0, 2))
    errors, erased = sampler_of(channel, CODE._core)(np.random.default_rng(0), 42000)
    assert not errors[erased].any()
    for counts, expected in [
        (np.bincount((errors != 0).sum(axis=1))[1:], 14000),
        (np.bincount(erased.sum(axis=1)), 14000),
        ((errors != 0).sum(axis=0), 12000),
        (erased.sum(axis=0), 6000),
        (np.bincount(errors.ravel())[1:], 12000),
    ]:
        assert np.allclose(counts, expected, rtol=0.05)


def test_a_fixed_number_of_errors():
    noise = {t: channels.StaticErrorRateChannel(SPACE, t) for t in (0, 2, 3)}
    noise[2.5] = channels.StaticErrorRateChannel(SPACE, (1, 4))
    result = loads(dumps(simulate_channels(CODE.decoder(), noise, 3000, seed=0)))
    assert [counts.lost for counts in result][:3] == [0, 0, 3000]
    assert_rate(result[3], 1 / 2)
    # A wrong codeword has weight 5, and agrees with the three errors.
    low, high = result[2].confidence_interval("miscorrected", level=0.9999)
    assert low < 147 * comb(5, 3) / (comb(7, 3) * 7**3) < high
    assert plot_simulations({"BMS": result}).xmin() == 0


@pytest.mark.parametrize("kind", [ErrorErasureChannel, SlowErasures])
@pytest.mark.parametrize("name", ["BMSErrorErasure", "Sage"])
def test_errors_with_erasures(kind, name):
    code = codes.GeneralizedReedSolomonCode(GF(8).list()[1:], 3)
    decoder = code.decoder("ErrorErasure") if name == "Sage" else CODE.decoder(name)
    assert simulate_channels(decoder, {1: kind(SPACE, 1, (0, 2))}, 100, seed=0)[0].lost == 0
    if name != "Sage":  # past its radius, Sage's decoder may raise a ValueError
        assert_rate(simulate_channels(decoder, {2: kind(SPACE, (1, 2), 2)}, 200, seed=0)[0], 1 / 2)


def test_an_unknown_channel_gets_random_codewords():
    (counts,) = simulate_channels(CODE.decoder(), {0: OnesFade(SPACE, SPACE)}, 100, seed=0)
    assert counts.miscorrected > 95
    hamming = AbelianCode(GF(2), 7, [1])
    soft = {0: ClearSignal(hamming.ambient_space(), RDF**7)}
    assert simulate_channels(hamming.decoder("OSD"), soft, 50)[0].decoded == 50


@pytest.mark.parametrize("name", ["Burst", "Iterative"])
def test_a_seed_fixes_the_counts_on_every_executor(name):
    code = CODE.product_code(AbelianCode(GF(8), 7, [1, 2]))
    decoder = code.decoder(name, **({"shape": (2, 2)} if name == "Burst" else {}))
    noise = {side: BurstChannel(code, (side, side)) for side in (2, 4)}
    noise[9] = channels.QarySymmetricChannel(code.ambient_space(), 0.2)
    result = simulate_channels(decoder, noise, 40, seed=1)
    assert result[0].lost == 0 < result[1].lost
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(1, get_context("fork")) as pool:
        assert simulate_channels(decoder, noise, 40, seed=1, executor=pool) == result
        del noise[9]
        assert simulate_channels(decoder, noise, 40, 1, threads).counts == result.counts[:2]


@pytest.mark.parametrize(
    ("noise", "message"),
    [
        ([channels.StaticErrorRateChannel(SPACE, 1)], "must be a dict"),
        ({"one": channels.StaticErrorRateChannel(SPACE, 1)}, "key of channels must be a number"),
        ({1: channels.StaticErrorRateChannel(GF(8) ** 6, 1)}, "Sage's channels on"),
        ({1: 0.1}, "Sage's channels on"),
        ({1: channels.ErrorErasureChannel(SPACE, 1, 1)}, "takes no erasures"),
        ({1: ClearSignal(SPACE, RDF**7)}, "the decoder takes words"),
    ],
)
def test_refusals(noise, message):
    with pytest.raises(ValueError, match=message):
        simulate_channels(CODE.decoder(), noise, 10)
