"""Calls that cannot work say why, and point to a call that does."""

import pytest
from sage.all import GF, DihedralGroup, codes

from sage_bms import (
    AbelianCode,
    BicycleCode,
    CSSCode,
    CurveCode,
    StabilizerCode,
    simulate,
)

x, y = GF(8)["x,y"].gens()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: StabilizerCode(["X" * 2732, "Z" * 2732]).distance_bounds(), "2732 .* of 2730"),
        (lambda: StabilizerCode(["XZZXI IXZZX"]), "string of I, X, Y and Z"),
        (lambda: StabilizerCode.from_hermitian(AbelianCode(GF(4), 4**10 - 1, [1])), "of 8192"),
        (lambda: AbelianCode(GF(64), 63, range(1, 49)).best_decoder(29), "GuruswamiSudan"),
        (lambda: AbelianCode(GF(64), 63, range(1, 49)).best_decoder(34), r"in reach is \d+$"),
        (lambda: CurveCode(x**3 * y + y**3 + x, 5), "must have the form .* AffineVarietyCode"),
        (lambda: BicycleCode(GF(2), DihedralGroup(3), 1, 1), "orders of cyclic groups"),
        (lambda: BicycleCode(GF(2), 5, "1 + x", 1), "a is the string"),
        (lambda: simulate(CSSCode([[1, 1]], [[1, 1]]), [0.1], 1), "does not decode quantum"),
    ],
)
def test_a_refusal_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_message_space_of_a_punctured_decoder():
    code = AbelianCode(GF(2), 15, [1, 3]).punctured([0])
    assert code.decoder("OriginalCode").message_space() == GF(2) ** 7


def test_sages_list_decoder_reaches_the_radius_that_is_named():
    points = [GF(64).gen() ** i for i in range(63)]
    code = codes.GeneralizedReedSolomonCode(points, 15)
    assert AbelianCode(GF(64), 63, range(1, 49)) == code
    assert code.decoder("GuruswamiSudan", tau=29).decoding_radius() == 29
