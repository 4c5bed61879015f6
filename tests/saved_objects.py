"""
One object of each kind that users can save. Run this file to write them to ``saved/``.

The files there stand for what users have on disk: add to them, and never replace one.
"""

from pathlib import Path

import numpy as np
from examples import HYPERBOLA, grid, named_code
from sage.all import GF, codes, matrix, polygen, save
from sage.version import version

import sage_bms as bms

FOLDER = Path(__file__).parent / "saved"


def objects():
    g, x = GF(16).gen(), polygen(GF(3))
    code = bms.AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)], roots=(g**10, g**3))
    ternary = bms.AbelianCode(GF(9, "w", modulus=x**2 + 1), (8, 5), HYPERBOLA)
    voting = bms.HyperbolicCode(GF(7), (6, 6), 9, (0, 0)).decoder(offset=(0, 0))
    golay, hermitian = bms.AbelianCode(GF(2), 23, [1]), bms.HermitianCode(GF(4), 3)
    any_code = bms.FastLinearCode(matrix(GF(16), [[g, g, 1, 1], [1, 1, 0, 0]]), [[1, 0, 3, 2]])
    reed_muller = bms.AffineVarietyCode(GF(2), grid([2] * 3), [(0, 0, 0), *np.eye(3, dtype=int)])
    proved = bms.FastLinearCode.from_checks(golay.parity_check_matrix())
    proved.minimum_weight_word()
    twisted = bms.ConstacyclicCode(GF(3), (4, 8), (-1, 1), [(1, 0), (1, 1), (1, 2), (5, 0)])
    unfinished = bms.AbelianCode(GF(2), 103, [1])
    unfinished.distance_bounds(2**26)
    return {
        "code": code,
        "code with own modulus": ternary,
        "code without Conway polynomial": bms.AbelianCode(GF(2), (3, 211), [(1, 1)]),
        "systematic encoder": code.encoder(),
        "polynomial encoder": code.encoder("Polynomial"),
        "decoder": code.decoder(offset=(1, 1), steps=[(1, 2), (0, 1)], order="lex"),
        "paper's decoder": named_code("paper").decoder(offset=(2, 1), order="lex", backend="sage"),
        "erasure decoder": ternary.decoder("BMSErrorErasure", offset=(0, 0)),
        "window": voting.window(),
        "trace": voting.trace([1, 2, 0, 0, 0, 0, 3, 1] + [0] * 28),
        "relations": bms.berlekamp_massey_sakata([[g**8, g**14], [g**10]], "lex"),
        "simulation": bms.Simulation((bms.ErrorCounts(0.1, 90, 8, 2),), 15, 2, 1),
        # Since format 2:
        "shortened decoder": code.shortened([0, 4]).decoder(),
        "permutation decoder": golay.decoder("Permutation", radius=4),
        "decoder with trials": golay.decoder(radius=3),
        "trace with guesses": golay.decoder(offset=1, radius=3).trace([1, 0] * 3 + [0] * 17),
        "code on a curve": hermitian,
        "its encoder": hermitian.encoder(),
        "its decoder": hermitian.decoder(radius=3),
        "its erasure decoder": hermitian.decoder("BMSErrorErasure", backend="sage"),
        "relations by weights": bms.berlekamp_massey_sakata([[g**8, g**14], [g**10]], (2, 3)),
        # Since format 3:
        "periodic relations": bms.berlekamp_massey_sakata([[g, 1, 0], [0, g, g]], periods=(2, 3)),
        "relations of a function": bms.berlekamp_massey_sakata(
            lambda i, j: g**i + g ** (2 * j), bound=3, variables=2
        ),
        "code from a matrix": any_code,
        "its permutation decoder": any_code.decoder(),
        "extended decoder": golay.extended_code().decoder(),
        "punctured decoder": ternary.punctured([3]).decoder("BMSErrorErasure", offset=(0, 0)),
        "dual of a curve": hermitian.dual_code(),
        "dual of a matrix": any_code.dual_code(),
        "recursive decoder": reed_muller.decoder("Recursive"),
        "quasi-abelian code": bms.QuasiAbelianCode(GF(16), 4, [[1, {0: g, 3: 1}]]),
        "code from checks": bms.QuasiAbelianCode.from_checks(GF(3), 6, [[1 + x, x**2 - 1]]),
        "CSS code": bms.CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]], [[2, 3, 0, 1]]),
        "bicycle code": bms.BicycleCode(GF(3), 4, 1 + x, 1 - x**2),
        # Since format 4:
        "code with its proof": proved,
        "constacyclic decoder": twisted.decoder(),
        "quasi-twisted code": bms.QuasiAbelianCode(GF(3), 4, [[1, 1 + x]], -1),
        "twisted torus": bms.BicycleCode(
            GF(2), [(3, 1), (0, 2)], [(0, 0), (1, 0)], [(0, 0), (0, 1)]
        ),
        "construction": code.u_u_plus_v_code(code.dual_code()),
        "Hermitian hull": hermitian.hull("hermitian"),
        "ordered statistics": golay.decoder("OSD", order=3),
        "Chase decoder": golay.decoder("Chase", positions=2),
        "Gaussian simulation": bms.Simulation(
            (bms.ErrorCounts(0.1, 90, 0, 10, 2.0, 9),), 23, 0, 1, False, "gaussian", 12, "OSD"
        ),
        "stabilizer code": bms.StabilizerCode(["XXXX", "ZZZZ"]),
        "Hermitian stabilizer code": bms.StabilizerCode.from_hermitian(
            bms.AbelianCode(GF(4), 5, [1])
        ),
        # Since format 5:
        "multistage decoder": code.decoder("Multistage"),
        "trace with discrepancies": golay.decoder().trace([1] + [0] * 22).with_discrepancies(),
        "unfinished proof": unfinished,
        "stabilizer code with symmetries": bms.StabilizerCode(
            ["XXXX", "ZZZZ"], symmetries=[[1, 2, 3, 0]]
        ),
    }


def cyclic_decoder():
    """It holds one of Sage's codes, which only the same version of Sage is sure to open."""
    code = codes.BCHCode(GF(2), 15, 5, primitive_root=GF(16).gen() ** 7)
    return bms.BMSDecoder(code, offset=1)


if __name__ == "__main__":
    # A Sage code saved after this call names the decoder's class, and so its module.
    bms.register_decoders()
    for name, value in [("objects", objects()), ("cyclic", cyclic_decoder())]:
        target = FOLDER / f"{name}-format-{bms._support.saving.FORMAT_VERSION}-sage-{version}.sobj"
        if target.exists():
            raise SystemExit(f"{target} exists; saved files are never replaced")
        save(value, str(target))
