"""What a student uses to follow a run: its syndromes, and slices of its trace."""

import re

import pytest
from examples import field_with_own_modulus, grid, make_error
from sage.all import GF, dumps, latex, loads, prod

from sage_bms import (
    AbelianCode,
    ConstacyclicCode,
    HermitianCode,
    HyperbolicCode,
    Trace,
    berlekamp_massey_sakata,
)


@pytest.mark.parametrize(
    "code",
    [HyperbolicCode(GF(2), (15, 15), 11, (3, 5)), ConstacyclicCode(GF(3), 20, -1, [1, 5])],
    ids=str,
)
def test_the_syndromes_are_the_values_of_the_errors_at_the_zeros_in_the_window(code, rng):
    decoder, error = code.decoder(), make_error(rng, code, 2)
    window, values = decoder.window(), code.fourier_transform(error)
    moduli = [root.multiplicative_order() for root in code.roots()]

    def zero_at(index):
        sums = (sum(map(prod, zip(index, c, strict=True))) for c in zip(*window.steps, strict=True))
        return tuple((t + s) % r for t, s, r in zip(window.offset, sums, moduli, strict=True))

    walk = [step.index for step in decoder.trace(error)]
    expected = {i: values[zero_at(i)] for i in walk if zero_at(i) in code.defining_set()}
    assert decoder.syndromes(code.random_element() + error) == expected != {}


def test_the_syndromes_on_a_curve_are_sums_over_the_points(rng):
    code = HermitianCode(GF(9), 12)
    error = make_error(rng, code, 3)
    table = code.decoder().syndromes(error)
    pairs = list(zip(error, code.points(), strict=True))
    assert len(table) >= code.length() - code.dimension()
    assert table == {i: sum(e * prod(map(pow, p, i)) for e, p in pairs) for i in table}


def test_decoding_by_hand(rng):
    code = HyperbolicCode(GF(2), (15, 15), 7)
    decoder, error = code.decoder(steps=[(1, 0), (0, 1)]), make_error(rng, code, 3)
    ideal = berlekamp_massey_sakata(decoder.syndromes(code.random_element() + error)).ideal()
    points = {tuple(map(pow, code.roots(), grid((15, 15))[p])) for p in error.support()}
    assert {(p["X1"], p["X2"]) for p in ideal.variety()} == points
    with pytest.raises(ValueError, match="punctured"):
        code.punctured([0]).decoder().syndromes([0] * 224)


def test_a_slice_is_a_trace():
    trace = AbelianCode(GF(2), 15, [0, 1, 3]).decoder().trace([1, 1, 1] + [0] * 12)
    middle = trace.with_discrepancies()[1:3]
    assert isinstance(middle, Trace)
    assert list(loads(dumps(middle))) == [trace[1], trace[2]]
    assert "discrepancies" in str(middle)
    assert not re.search("start|same", "".join(str(middle).splitlines()[:3]))
    assert (trace[:], str(trace[:])) == (trace, str(trace))
    assert trace[:1].failure() is None is not trace[-1:].failure()
    assert len(middle.plot()) > 0


@pytest.mark.parametrize("field", [GF(7), GF(9), field_with_own_modulus(9), GF(2**31 - 1)], ids=str)
def test_text_and_latex_have_the_same_coefficients(field):
    trace = berlekamp_massey_sakata([field.random_element() for _ in range(8)]).trace()
    text = "".join(str(trace).splitlines()[2:])
    table = "".join(latex(trace).splitlines()[2:])
    assert re.findall(r"\d+|[-+]", text) == re.findall(r"\d+|[-+]", table)
