"""Redraw the pictures of the manual and the README, as their examples make them."""

from pathlib import Path

from sage.all import GF, QQ

from sage_bms import AbelianCode, HyperbolicCode, berlekamp_massey_sakata, simulate

code = AbelianCode(GF(2), (5, 15), [(0, 1), (1, 1), (2, 1), (3, 1), (4, 1), (2, 3)])
table = [[(i + j) * 2**i + 3**j for j in range(6)] for i in range(6)]
rates = [0.005, 0.01, 0.02, 0.04]
subjects = {
    "defining_set": code,
    "window": HyperbolicCode(GF(16), (15, 15), 17, offset=(0, 0)).decoder(),
    "staircase": berlekamp_massey_sakata(table, field=QQ),
    "error_rates": simulate(HyperbolicCode(GF(2), (7, 9), 5).decoder(), rates, 100000, seed=0),
}
for name, subject in subjects.items():
    subject.plot().save(str(Path(__file__).parent / "figures" / f"{name}.png"), dpi=80)
