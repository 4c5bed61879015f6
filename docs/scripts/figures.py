# nodoctest: Sage's doctest runner would execute this script
"""Redraw the pictures of the manual and the README, as their examples make them."""

from itertools import product
from pathlib import Path

import numpy as np
from sage.all import GF, QQ, channels, graphics_array, matrix, matrix_plot, set_random_seed, vector

from sage_bms import (
    AbelianCode,
    BurstChannel,
    HermitianCode,
    HyperbolicCode,
    berlekamp_massey_sakata,
    plot_simulations,
    simulate_channels,
    simulate_erasures,
    simulate_gaussian,
)
from sage_bms.plots import plot_staircase
from sage_bms.plots._grid import Grid, Layer, draw
from sage_bms.plots._style import BLUE, ORANGE

FOLDER = Path(__file__).parent.parent / "figures"

code = AbelianCode(GF(2), (5, 15), [(0, 1), (1, 1), (2, 1), (3, 1), (4, 1), (2, 3)])
table = [[(i + j) * 2**i + 3**j for j in range(6)] for i in range(6)]
nonzeros = [index for index in product(range(3), repeat=4) if index.count(0) == 2]
bid = AbelianCode.from_nonzeros(GF(2), (3, 3, 3, 3), nonzeros)
bch = AbelianCode(GF(2), 63, range(1, 21))
decoders = {
    "BiD, hard": bid.best_decoder(),
    "BiD, soft": bid.decoder("OSD", order=2),
    "BCH, hard": bch.decoder("BMS"),
    "BCH, soft": bch.decoder("OSD", order=2),
}
gaussian = {
    name: simulate_gaussian(decoder, [1, 2, 3, 4], 10**6, seed=0, errors=100)
    for name, decoder in decoders.items()
}
erasures = [
    simulate_erasures(c, [0.5, 0.55, 0.6, 0.65], 10**5, seed=0, errors=100) for c in (bid, bch)
]
pictures = {
    "defining_set": code.plot(),
    "window": HyperbolicCode(GF(16), (15, 15), 17, offset=(0, 0)).decoder().plot(),
    "staircase": berlekamp_massey_sakata(table, field=QQ).plot(),
    "hermitian": HermitianCode(GF(16), 37).plot(),
    "gaussian": plot_simulations(gaussian),
    "erasures": plot_simulations(erasures),
}

# A run with five errors, for the README.
decoder = HyperbolicCode(GF(7), (6, 6), 11, offset=(0, 0)).decoder()
x, y = decoder.code().ambient_ring().gens()
pictures["run"] = decoder.trace(1 + 2 * x * y**2 + x**2 + 3 * x**4 * y + y**5).plot()
# The run of 'How it works': its start, and the two steps at which the footprint grows.
small = HyperbolicCode(GF(7), (6, 6), 5, offset=(0, 0))
x, y = small.ambient_ring().gens()
trace = small.decoder().trace(2 * x * y**2 + x**2)
stages = [([], [(0, 0)])]
stages += [
    (trace[i].footprint, [tuple(f.lm().degrees()) for f in trace[i].polynomials]) for i in (0, 3)
]
for number, stage in enumerate(stages):
    pictures[f"footprint_{number}"] = plot_staircase(*stage, title="", show_legend=False)

# The two supports in 'The apparent distance'.
for number, zeros_in_row_1 in enumerate([3, 6]):
    support = [(i, j) for i in range(1, 6) for j in range(6) if i > 1 or j >= zeros_in_row_1]
    layers = [Layer("support", support, BLUE, "s", 1.2)]
    options = {"show_legend": False}
    pictures[f"support_{number}"] = draw(Grid((6, 6)), layers, "", options)

# The product code of 'Errors that come in arrays'.
set_random_seed(0)
line = AbelianCode(GF(2), 63, [1, 3])
square = line.product_code(line)
space = square.ambient_space()
noise = {t: channels.StaticErrorRateChannel(space, t) for t in range(10, 180, 10)}
pictures["iterative"] = plot_simulations(
    {
        name: simulate_channels(square.decoder(name), noise, 2000, seed=0)
        for name in ("BMS", "Iterative")
    },
    axes_labels=["errors", "word error rate"],
)
ring = [100 < (i - 25) ** 2 + (j - 25) ** 2 < 400 for i in range(51) for j in range(51)]
sent = square.encode(vector(GF(2), ring))
words = {
    "100 random errors": noise[100](sent),
    "a lost row and column": sent
    + square.to_vector(matrix(GF(2), 63, 63, lambda i, j: i == 20 or j == 38)),
    "a burst": BurstChannel(square, (12, 12))(sent),
}
words["decoded"] = square.decoder("Iterative").decode_to_code(words["100 random errors"])
panels = [
    matrix_plot(
        np.where(square.to_labels(word - sent), 2, square.to_labels(word)).reshape(63, 63),
        cmap=["white", "darkgray", ORANGE],
        vmin=0,
        vmax=2,
        title=title,
        ticks=[[], []],
    )
    for title, word in words.items()
]
graphics_array(panels).save(str(FOLDER / "product.png"), figsize=(10, 2.9), dpi=90)

for name, picture in pictures.items():
    picture.save(str(FOLDER / f"{name}.png"), dpi=90)
