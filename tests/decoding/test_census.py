"""538 small codes whose parameters were found by brute force."""

import pytest
from examples import assert_corrects, census, census_row

CENSUS = census()


def test_census_is_whole():
    assert sum(map(len, CENSUS.values())) == 538


@pytest.mark.parametrize("family", CENSUS)
def test_census(family, rng):
    for text in CENSUS[family]:
        row = census_row(text)
        code = row.code
        assert code.dimension() == row.dimension, text
        assert code.apparent_distance() == row.apparent_distance, text
        assert code.has_apparent_distance(row.apparent_distance), text
        assert not code.has_apparent_distance(row.apparent_distance + 1), text
        assert code.bch_bound() <= row.apparent_distance, text

        decoder = code.decoder("BMS", backend="kernel")
        radius = decoder.decoding_radius()
        assert radius >= max(row.window_radius, row.paper_radius or 0), text
        assert decoder.designed_distance() <= row.minimum_distance, text
        assert_corrects(rng, decoder, radius, rounds=4)
        assert_corrects(rng, code.decoder("BMS", **vars(decoder.window()), backend="sage"), radius)
