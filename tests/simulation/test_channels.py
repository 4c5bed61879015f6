"""The Gaussian and the erasure channel against closed forms, and runs that end early."""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from math import comb, sqrt

import pytest
from distributed import Client, LocalCluster
from sage.all import GF, RDF, LinearCode, codes, matrix
from sage.coding.decoder import Decoder
from scipy.stats import binom, norm

from sage_bms import (
    AbelianCode,
    FastLinearCode,
    plot_simulations,
    simulate,
    simulate_erasures,
    simulate_gaussian,
)

GOLAY = AbelianCode(GF(2), 23, [1])


def agrees(row, probability):
    low, high = row.confidence_interval(level=0.9999)
    return low <= probability <= high


@pytest.mark.parametrize("length", [1, 4, 7])
def test_a_repetition_code_gains_nothing_from_soft_decisions(length):
    decoder = FastLinearCode([[1] * length]).decoder("OSD", order=1)
    for row in simulate_gaussian(decoder, [-2, 0, 4], 40_000, seed=1):
        assert agrees(row, norm.sf(sqrt(2 * 10 ** (row.ebn0 / 10))))
        assert row.ml_errors == row.lost


def test_hard_decisions_follow_the_binomial_tail():
    result = simulate_gaussian(GOLAY.best_decoder(), [1, 4], 40_000, seed=1)
    for row in result:
        p = norm.sf(sqrt(2 * 12 / 23 * 10 ** (row.ebn0 / 10)))
        assert agrees(row, binom.sf(3, 23, p))
        assert result.exact_word_error_rate(row.error_rate) == pytest.approx(binom.sf(3, 23, p))
        assert row.ml_errors is None


def test_the_bound_lies_below_maximum_likelihood():
    weak, full = (simulate_gaussian(GOLAY.decoder("OSD", k), [1], 5000, seed=2) for k in (0, 12))
    assert 0 < weak[0].ml_errors < full[0].lost == full[0].ml_errors < weak[0].lost
    assert "ML lower bound" in repr(weak)


def test_erasures():
    mds = AbelianCode(GF(8), 7, [1, 2, 3])
    assert agrees(simulate_erasures(mds, [0.4], 5000, seed=1)[0], binom.sf(3, 7, 0.4))
    # Of the sets of three erasures, the Hamming code loses its seven lines.
    lost = (7 + sum(comb(7, count) for count in range(4, 8))) / 2**7
    result = simulate_erasures(codes.HammingCode(GF(2), 3), [0, 0.5, 1], 20_000, seed=1)
    assert (result[0].lost, agrees(result[1], lost), result[2].decoded) == (0, True, 0)


def test_no_tie_favours_the_word_that_is_sent():
    # Sage's decoder gives each tie to the zero word, so it loses one half of them.
    decoder = LinearCode(matrix(GF(2), [1, 1])).decoder("NearestNeighbor")
    assert agrees(simulate(decoder, [0.3], 3000, seed=1)[0], 0.3**2 + 0.3 * 0.7)
    ours = FastLinearCode([[1, 1]]).decoder("Permutation", radius=1)
    assert agrees(simulate(ours, [0.3], 3000, seed=1)[0], 1 - 0.7**2)


def runs(**options):
    return [
        simulate(GOLAY.best_decoder(), [0.2, 0.02], 30_000, 5, errors=25, **options),
        simulate(codes.HammingCode(GF(2), 3).decoder("Syndrome"), [0.1], 100, 5, **options),
        simulate_gaussian(GOLAY.decoder("OSD"), [0, 4, 9], 9000, 5, errors=10, **options),
        simulate_gaussian(GOLAY.decoder("Chase"), [2], 3000, 5, **options),
        simulate_erasures(AbelianCode(GF(3), 11, [1]), [0.4], 5000, 5, errors=10**6, **options),
    ]


def test_a_point_ends_with_the_block_that_reaches_the_errors():
    early, _, (first, middle, last), *_ = runs()
    assert (early[0].words, first.words, last.words) == (4096, 1024, 9000)
    whole, shorter = (
        simulate_gaussian(GOLAY.decoder("OSD"), [0, 4], words, 5)[1]
        for words in (middle.words, middle.words - 1024)
    )
    assert shorter.lost < 10 <= middle.lost
    assert whole == middle


def test_a_seed_fixes_the_counts_on_every_executor():
    expected = runs()
    for pool in (ThreadPoolExecutor, ProcessPoolExecutor):
        with pool(1) as executor:
            assert runs(executor=executor) == expected
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        assert runs(executor=client.get_executor()) == expected


def test_one_picture_holds_hard_and_soft_curves_with_the_bound():
    decoders = GOLAY.best_decoder(), GOLAY.decoder("OSD")
    picture = plot_simulations([simulate_gaussian(d, [-1, 0, 3], 2000, seed=1) for d in decoders])
    axes = picture.matplotlib(
        **{k: picture._extra_kwds[k] for k in ("scale", "ticks", "tick_formatter")}
    ).axes[0]
    labels = [item.options().get("legend_label") for item in picture]
    assert list(filter(None, labels)) == [
        "radius 3",
        "OSD of order 2",
        "OSD of order 2: ML lower bound",
    ]
    assert all(tick.get_text().startswith("$10^{") for tick in axes.get_yticklabels())
    assert "bbox_to_anchor" not in picture.set_legend_options()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simulate(GOLAY.decoder("OSD"), [0.1], 1), "simulate_gaussian"),
        (lambda: simulate_gaussian(AbelianCode(GF(3), 4, [1]).decoder(), [1], 1), "binary"),
        (lambda: simulate_gaussian(GOLAY.decoder(), [float("nan")], 1), "decibels"),
        (lambda: simulate_gaussian(GOLAY.decoder(), [1], 1, errors=0), "errors must be"),
        (lambda: simulate_erasures(GOLAY.decoder(), [0.1], 1), "linear code"),
        (lambda: plot_simulations(runs()[1:3]), "one kind of channel"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_reed_solomon_code_sends_the_bits_of_its_labels():
    result = simulate_gaussian(AbelianCode(GF(16), 15, range(1, 7)).decoder(), [5], 40_000, seed=1)
    symbol_rate = 1 - norm.cdf(sqrt(2 * 9 / 15 * 10**0.5)) ** 4
    low, high = result[0].confidence_interval(level=0.999)
    assert low < binom.sf(3, 15, symbol_rate) < high
    assert result.exact_word_error_rate(result[0].error_rate) == pytest.approx(0.0537, abs=1e-4)


def test_erasures_after_the_distance_is_proved():
    code = FastLinearCode(GOLAY.generator_matrix())
    before = simulate_erasures(code, [0.35], 3000, seed=1)
    assert code.minimum_distance() == 7
    assert simulate_erasures(code, [0.35], 3000, seed=1) == before


class Correlation(Decoder):
    """A user's own maximum-likelihood decoder."""

    def __init__(self, code):
        super().__init__(code, RDF ** code.length(), "Systematic")
        self._words = code.list()

    def decode_to_code(self, ratios):
        return min(self._words, key=lambda word: sum(ratios[p] for p in word.support()))


def test_a_soft_decoder_of_the_user():
    code = AbelianCode(GF(2), 7, [1])
    own, ours = (
        simulate_gaussian(d, [1], 500, 1) for d in (Correlation(code), code.decoder("OSD", 4))
    )
    assert own == ours
    assert own[0].ml_errors > 0
