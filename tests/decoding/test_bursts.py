"""Bursts, against published values and against the syndromes of all bursts."""

from itertools import product

import numpy as np
import pytest
from examples import grid, make_error, outcome
from sage.all import GF, channels, codes, dumps, latex, loads
from sage.all import TestSuite as SageTestSuite
from sage.coding.decoder import DecodingError

from sage_bms import AbelianCode, BurstChannel, ConstacyclicCode, FastLinearCode, HyperbolicCode

x = GF(2)["x"].gen()
LARGE_BURSTS = [(0, 5), (1, 1), (1, 3), (1, 8), (1, 10), (1, 12), (3, 7), (3, 13), (7, 4), (7, 12)]


def cyclic(n, generator):
    return AbelianCode.from_generators(GF(2), n, [generator])


def radio_data_code():
    return cyclic(341, x**10 + x**8 + x**7 + x**5 + x**4 + x**3 + 1).shortened(range(26, 341))


KNOWN = {
    "length 15": (lambda: cyclic(15, x**6 + x**5 + x**4 + x**3 + 1), 3, [4]),
    "Fire": (lambda: cyclic(279, (x**9 + 1) * (x**5 + x**2 + 1)), 5, [6]),
    "shortened": (radio_data_code, 5, [6]),
    "2 by 2": (
        lambda: AbelianCode(GF(2), (15, 15), [(3, 3), (3, 8), (7, 10)]),
        (2, 2),
        [(3, 2), (2, 3)],
    ),
    "4 by 4": (lambda: AbelianCode(GF(2), (15, 15), LARGE_BURSTS), (4, 4), [(5, 4), (4, 5)]),
    "ternary": (
        lambda: AbelianCode(GF(3), (8, 13), [(0, 1), (1, 2), (4, 4)]),
        (2, 2),
        [(3, 2), (2, 3)],
    ),
}


@pytest.mark.parametrize("name", KNOWN)
def test_known_codes_correct_their_bursts_and_no_larger_ones(name):
    build, shape, larger = KNOWN[name]
    code = build()
    assert code.corrects_bursts(shape)
    for too_large in larger:
        assert not code.corrects_bursts(too_large)
        with pytest.raises(ValueError, match="does not correct all bursts"):
            code.decoder("Burst", shape=too_large)
    decoder, channel = loads(dumps((code.decoder("Burst", shape=shape), BurstChannel(code, shape))))
    sent = [code.random_element() for _ in range(30)]
    assert [decoder.decode_to_code(channel(word)) for word in sent] == sent


def all_bursts(code, shape):
    """Return the labels of every burst once, zero included."""
    wraps = isinstance(code, AbelianCode | ConstacyclicCode)
    orders = tuple(map(int, code.orders() if wraps else [code.length()]))
    values = np.array(list(product(range(code.base_field().order()), repeat=len(grid(shape)))))
    first = np.zeros((len(values), *orders), dtype=np.int64)
    first[:, *map(slice, shape)] = values.reshape(-1, *shape)
    shifts = grid(orders if wraps else [orders[0] - shape[0] + 1])
    shifted = [np.roll(first, shift, range(1, first.ndim)) for shift in shifts]
    return np.unique(np.reshape(shifted, (-1, int(code.length()))), axis=0)


SMALL = {
    "cyclic": lambda: AbelianCode(GF(2), 21, [1, 7, 9]),
    "abelian": lambda: AbelianCode(GF(2), (3, 7), [(0, 1), (1, 0), (1, 1), (0, 0)]),
    "three variables": lambda: HyperbolicCode(GF(2), (3, 3, 3), 6),
    "constacyclic": lambda: ConstacyclicCode(GF(3), 20, -1, [1, 5]),
    "over GF(4)": lambda: HyperbolicCode(GF(4), (3, 5), 5),
    "shortened at the end": lambda: AbelianCode(GF(2), 31, [1, 3]).shortened(range(20, 31)),
    "shortened inside": lambda: AbelianCode(GF(2), 31, [1, 3]).shortened([2, 9, 10, 17]),
    "bad only at the end": lambda: FastLinearCode.from_checks(
        np.hstack(
            [np.eye(8, dtype=int), np.eye(8, dtype=int)[:, 3:4] + np.eye(8, dtype=int)[:, 4:5]]
        )
    ),
    "a matrix": lambda: FastLinearCode(codes.GolayCode(GF(3))),
    "the zero code": lambda: AbelianCode(GF(2), 3, [0, 1]),
}


@pytest.mark.parametrize("name", SMALL)
@pytest.mark.usefixtures("either_build")
def test_every_burst_at_every_place(name, rng):
    code = SMALL[name]()
    orders = code.orders() if hasattr(code, "orders") else [code.length()]
    field, checks = code._core.arithmetic, code._core.labels.of_matrix(code.parity_check_matrix())
    sent = code.to_labels(code.random_element())
    for shape in product(*(range(1, min(order, 6) + 1) for order in orders)):
        if field.size ** len(grid(shape)) > 100:
            continue
        bursts = all_bursts(code, shape).astype(np.uint8)
        syndromes = np.unique(field.matrix_product(bursts, checks.T), axis=0)
        assert code.corrects_bursts(shape) == (len(syndromes) == len(bursts)), shape
        if len(syndromes) == len(bursts):
            decoder = code.decoder("Burst", shape=shape)
            result = decoder.decode_many(field.add(bursts, sent), threads=2)
            assert (result.codewords == sent).all()
            for weight in range(1, min(5, code.length())):
                word = make_error(rng, code, weight)
                syndrome = field.matrix_product(code.to_labels(word)[None], checks.T)
                has_burst = (syndromes == syndrome).all(axis=1).any()
                assert (outcome(decoder, word) is not None) == has_burst


def test_the_channel_gives_every_nonzero_burst_and_nothing_else():
    for code in (AbelianCode(GF(3), (2, 4), []), FastLinearCode(codes.HammingCode(GF(3), 2))):
        shape = (1, 2) if hasattr(code, "orders") else (2,)
        channel = channels.BurstChannel(code, shape)
        seen = {tuple(code.to_labels(channel(code.zero()))) for _ in range(1000)}
        assert seen == set(map(tuple, all_bursts(code, shape)[1:]))
    SageTestSuite(channel).run(raise_on_failure=True)
    assert "Burst channel" in latex(channel)


def test_refusals():
    code = AbelianCode(GF(2), (15, 15), LARGE_BURSTS)
    for call in (code.corrects_bursts, lambda shape: BurstChannel(code, shape)):
        with pytest.raises(ValueError, match=r"fit into the array of shape \(15, 15\)"):
            call((16, 1))
        with pytest.raises(ValueError, match="one entry for each variable"):
            call(4)
        with pytest.raises(ValueError, match="each entry of shape must"):
            call((0, 2))
    with pytest.raises(DecodingError, match=r"one burst of shape \(2, 2\)"):
        code.decoder("Burst", shape=(2, 2)).decode_to_code([1] * 4 + [0] * 221)
