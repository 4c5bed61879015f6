"""Pictures show the right points, and render."""

import pytest
from examples import grid, named_code
from sage.all import GF, QQ

from sage_bms import AbelianCode, HyperbolicCode, berlekamp_massey_sakata, simulate


def layers(picture):
    """Map each label of the legend to its points."""
    labelled = (item for item in picture if item.options().get("legend_label"))
    return {item.options()["legend_label"]: sorted(item) for item in labelled}


def test_defining_set_is_drawn_by_orbit():
    code = named_code("paper")
    assert list(layers(code.plot()).values()) == code.defining_orbits()
    assert code.plot().axes_labels() == ("index 1", "index 2")


def test_window_tells_known_from_voted():
    drawn = layers(HyperbolicCode(GF(16), (15, 15), 9, (0, 0)).decoder().plot())
    assert drawn["voted syndrome"] == [(2, 2)]
    assert drawn["known syndrome"] == drawn["zero of the code"]
    assert drawn["offset"] == [(0, 0)]


def test_staircase():
    relations = berlekamp_massey_sakata({(i, j): i + j for i, j in grid((4, 4))}, "lex", QQ)
    drawn = layers(relations.plot())
    assert (drawn["footprint"], drawn["leading exponent"]) == ([(0, 0), (0, 1)], [(0, 2), (1, 0)])


@pytest.mark.parametrize("orders", [(21,), (5, 15), (63, 63), (3, 5, 7), (1, 1)], ids=str)
def test_pictures_render(orders, tmp_path):
    code = HyperbolicCode(GF(2), orders, 7 if orders != (1, 1) else 1)
    table = dict.fromkeys(grid([2] * len(orders)), QQ(1))
    for picture in (code.plot(), code.decoder().plot(), berlekamp_massey_sakata(table).plot()):
        picture.save(str(tmp_path / "picture.png"))
        assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_error_rates(tmp_path):
    result = simulate(named_code("A").decoder(), [0, 1e-5, 0.1], 500, seed=1)
    drawn = layers(result.plot())
    assert drawn["measured, with interval"] == [(0.1, result[2].lost / 500)]
    assert drawn["no loss: upper bound"] == [(1e-5, result[1].confidence_interval()[1])]
    assert all(y == result.exact_word_error_rate(x) for x, y in drawn["binomial tail"])
    result.plot().save(str(tmp_path / "rates.svg"))


def test_four_variables_are_refused():
    with pytest.raises(ValueError, match="not 4"):
        AbelianCode(GF(3), (2, 2, 2, 2), []).plot()
