"""Pictures show the right points, and render."""

from itertools import combinations

import pytest
from examples import grid, named_code
from matplotlib.backends.backend_agg import FigureCanvasAgg
from sage.all import GF, QQ

from sage_bms import (
    AbelianCode,
    HermitianCode,
    HyperbolicCode,
    berlekamp_massey_sakata,
    plot_simulations,
    simulate,
)


def layers(picture):
    """Map each label of the legend to its points."""
    labelled = (item for item in picture if item.options().get("legend_label"))
    return {item.options()["legend_label"]: sorted(item) for item in labelled}


def indices_in(picture):
    """Map each label of the legend to its indices, as a reader finds them from the ticks."""
    drawn, (columns, rows) = layers(picture), tick_values(rendered(picture))
    assert (rows[max(rows)], columns[0]) == (0, 0)
    assert picture.axes_labels() == ("index 2", "index 1")
    return {name: sorted((rows[y], columns[x]) for x, y in drawn[name]) for name in drawn}


@pytest.mark.quick
def test_defining_set_is_drawn_by_orbit():
    code = named_code("paper")
    assert list(indices_in(code.plot()).values()) == code.defining_orbits()
    typed = [(0, 1), (1, 1), (2, 1), (3, 1), (4, 1), (2, 3)]
    assert set(layers(code.plot())) == {f"orbit of {zero}" for zero in typed}


@pytest.mark.quick
def test_window_tells_known_from_voted():
    drawn = indices_in(HyperbolicCode(GF(16), (15, 15), 9, (0, 0)).decoder().plot())
    assert drawn["voted syndrome"] == [(2, 2)]
    assert drawn["known syndrome"] == drawn["zero of the code"]
    assert drawn["offset"] == [(0, 0)]


@pytest.mark.quick
def test_staircase():
    relations = berlekamp_massey_sakata({(i, j): i + j for i, j in grid((4, 4))}, "lex", QQ)
    indices = indices_in(relations.plot())
    assert indices["footprint"] == [(0, 0), (0, 1)]
    assert indices["leading exponent"] == [(0, 2), (1, 0)]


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
    assert drawn["measured"] == [(0.1, result[2].lost / 500)]
    assert drawn["no loss, upper bound"] == [(1e-5, result[1].confidence_interval()[1])]
    assert all(y == result.exact_word_error_rate(x) for x, y in drawn["binomial tail"])
    result.plot().save(str(tmp_path / "rates.svg"))


def test_four_variables_are_refused():
    with pytest.raises(ValueError, match="not 4"):
        AbelianCode(GF(3), (2, 2, 2, 2), []).plot()


def rendered(picture):
    """Return the axes that Matplotlib draws, as ``save`` sets them up."""
    options = {**picture.SHOW_OPTIONS, **picture._extra_kwds}
    for name in ("dpi", "transparent", "fig_tight"):
        del options[name]
    figure = picture.matplotlib(**options)
    FigureCanvasAgg(figure).draw()
    return figure.axes[0]


def tick_values(axes):
    """Map the place of each tick to the number on it, for both axes."""
    pairs = [
        (axes.get_xticks(), axes.get_xticklabels()),
        (axes.get_yticks(), axes.get_yticklabels()),
    ]
    return [{p: int(t.get_text().strip("$")) for p, t in zip(*pair, strict=True)} for pair in pairs]


def assert_labels_apart(axes):
    for labels in (axes.get_xticklabels(), axes.get_yticklabels()):
        boxes = [label.get_window_extent().padded(1) for label in labels if label.get_text()]
        assert len(boxes) >= 3
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("length", [255, 511])
def test_a_long_line_wraps_into_rows(length):
    code = HyperbolicCode(GF(2), length, 9)
    axes = rendered(code.plot())
    start_of_row = tick_values(axes)[1]
    row, start = max(start_of_row.items())
    drawn = [[(x + y * start / row,) for x, y in points] for points in layers(code.plot()).values()]
    assert list(map(sorted, drawn)) == code.defining_orbits()
    assert 1 < axes.bbox.width / axes.bbox.height < 4
    assert_labels_apart(axes)


@pytest.mark.parametrize(
    "code", [HyperbolicCode(GF(16), (15, 15), 25), HyperbolicCode(GF(2), (31, 31), 25)]
)
def test_single_or_many_orbits_are_one_set(code):
    top = code.orders()[0] - 1
    places = sorted((j, top - i) for i, j in code.defining_set())
    assert layers(code.plot()) == {f"{len(places)} zeros": places}


@pytest.mark.parametrize("offset", [(1, 1), (250, 100)])
def test_a_window_on_a_large_grid_fills_the_picture(offset):
    picture = HyperbolicCode(GF(2), (255, 255), 17, offset).decoder(offset=offset).plot()
    axes, drawn = rendered(picture), layers(picture)
    assert axes.get_xlim()[1] - axes.get_xlim()[0] < 25
    assert (
        len(drawn["known syndrome"] + drawn["voted syndrome"] + drawn.get("derived syndrome", []))
        == 59
    )
    (columns, rows), ((x, y),) = tick_values(axes), drawn["offset"]
    assert {(value + at - y) % 255 for at, value in rows.items()} == {offset[0]}
    assert {(value + x - at) % 255 for at, value in columns.items()} == {offset[1]}
    assert_labels_apart(axes)


def test_checks_on_a_curve():
    code = HermitianCode(GF(16), 37)
    drawn = indices_in(code.plot())
    assert drawn["check"] == sorted(code.checks())
    assert sorted(point for points in drawn.values() for point in points) == grid((16, 4))
    assert drawn["fewest votes"] == [(7, 2)]


@pytest.mark.parametrize("rates", [[0.02, 0.03, 0.04, 0.05], [1e-4, 1e-3, 0.01, 0.1], [0.01, 0.2]])
def test_several_decoders_in_one_picture(rates):
    code = AbelianCode(GF(2), 23, [1])
    results = [simulate(code.best_decoder(t), rates, 2000, seed=1) for t in (1, 3, 4)]
    drawn = layers(plot_simulations(results))
    for result in results:
        lost = [(c.error_rate, c.lost / 2000) for c in result if c.lost]
        assert drawn[f"radius {result.radius}"] == lost
    assert "mine" in layers(plot_simulations({"mine": results[0]}))
    assert_labels_apart(rendered(plot_simulations(results)))
    assert_labels_apart(rendered(results[0].plot()))


def test_every_plot_takes_the_options_of_sage():
    code = named_code("A")
    table = berlekamp_massey_sakata([[1, 2], [2, 4]], field=QQ)
    for subject in (
        code,
        code.decoder(),
        table,
        HermitianCode(GF(4), 3),
        simulate(code.decoder(), [0.1], 99),
    ):
        axes = rendered(subject.plot(figsize=[9, 3], title="Mine"))
        assert (axes.get_title(), list(axes.figure.get_size_inches())) == ("Mine", [9, 3])
        with pytest.raises(ValueError, match="not colour"):
            subject.plot(colour="red")
    small, large = (max(p.options().get("size", 0) for p in code.plot(figsize=s)) for s in (3, 9))
    assert 4 * small < large
