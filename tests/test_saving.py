"""Saved objects open in another process and in later releases."""

import operator
import pickle
import pickletools
import subprocess
import sys
from functools import partial

import pytest
from across_sages import check_constructions, sage_codes, save_constructions
from examples import assert_corrects, named_code
from sage.all import GF, load, save
from sage.version import version
from saved_objects import FOLDER, cyclic_decoder, objects

from sage_bms import AbelianCode, BicycleCode, FastLinearCode, HermitianCode, restore, saved_by_sage


def release(text):
    return [int(part) for part in text.split(".")[:2]]


def files(name, fits):
    """Return the saved files whose version of Sage ``fits`` ours."""
    found = sorted(FOLDER.glob(f"{name}-*.sobj"))
    return [file for file in found if fits(release(file.stem.split("-")[-1]), release(version))]


# Sage opens the fields that its earlier versions saved, but not always the other way round.
FILES = files("objects", operator.le)


def test_there_are_files_to_open():
    assert FILES


@pytest.mark.quick
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_files_of_earlier_releases_open(file, rng):
    saved, fresh = load(str(file)), objects()
    for name, value in saved.items():
        assert value == fresh[name], name
    assert saved["code"].roots() == (GF(16).gen() ** 10, GF(16).gen() ** 3)
    assert vars(saved["decoder"].window()) == {
        "offset": (1, 1),
        "steps": ((1, 2), (0, 1)),
        "order": "lex",
    }
    assert saved["paper's decoder"].backend() == "sage"
    assert_corrects(rng, saved["paper's decoder"], 2)
    for name in saved.keys() & {"code from a matrix", "dual of a matrix", "code from checks"}:
        assert saved[name].generator_matrix() == fresh[name].generator_matrix()


@pytest.mark.parametrize("file", files("cyclic", operator.eq), ids=lambda file: file.name)
def test_saved_decoders_of_sage_codes_open(file):
    saved = load(str(file))
    assert saved == cyclic_decoder()
    assert saved.code().primitive_root() == GF(16).gen() ** 7


def test_objects_open_in_a_process_that_has_not_imported_the_package(tmp_path):
    file = str(tmp_path / "objects.sobj")
    originals = [objects(), cyclic_decoder()]
    save(originals, file)
    script = f"from sage.all import load, save; save(load({file!r}), {file!r})"
    subprocess.run([sys.executable, "-c", script], check=True)
    assert load(file) == originals


@pytest.mark.parametrize(
    "field",
    [
        GF(4),
        GF(4, "z2"),
        GF(4, "w", repr="log"),
        GF(9, "w", impl="pari_ffelt"),
        GF(7, modulus="primitive"),
        GF(2**20, "w"),
        GF(4, prefix="y"),
    ],
)
def test_every_kind_of_field_comes_back_as_itself(field):
    code = AbelianCode(field, (5, 1), [(1, 0)])
    twin = pickle.loads(pickle.dumps(code))
    assert twin.base_field() is field
    assert twin.splitting_field() is code.splitting_field()
    assert (twin.roots(), twin.embedding()) == (code.roots(), code.embedding())


def test_pickles_name_no_private_module():
    batch = named_code("A").decoder().decode_many([[1] * 15])
    assert pickle.loads(pickle.dumps(batch)) == batch
    strings = [value for _, value, _ in pickletools.genops(pickle.dumps([objects(), batch]))]
    assert {s for s in strings if isinstance(s, str) and "sage_bms" in s} == {"sage_bms"}


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="upgrade sage_bms"):
        restore(99, "AbelianCode", ())


def test_constructions_open_with_their_encoders(tmp_path):
    save_constructions(file := str(tmp_path / "codes.sobj"), 12)
    assert check_constructions(file) == 44


def test_a_wrapped_code_of_sage_is_saved_as_its_defining_data():
    for code in sage_codes():
        saved = pickle.dumps(FastLinearCode(code))
        assert b"sage." not in saved
        assert pickle.loads(saved).generator_matrix() == code.generator_matrix()


@pytest.mark.parametrize(
    ("code", "other"),
    [
        (AbelianCode(GF(2), 7, [1]), AbelianCode(GF(2), 7, [3])),
        (AbelianCode(GF(2), 16383, range(1, 9)), AbelianCode(GF(2), 16383, range(3, 11))),
        (HermitianCode(GF(81), 360), HermitianCode(GF(81), 359)),
        (BicycleCode(GF(2), 4, {0, 1}, {0, 1}), BicycleCode(GF(2), 4, [0, 2], [0, 2])),
    ],
    ids=str,
)
def test_bounds_are_refused_for_another_code(code, other):
    bounds = code.distance_bounds(work=0)
    assert pickle.loads(pickle.dumps(code)).distance_bounds(work=0) == bounds
    version, name, arguments = other.__reduce__()[1]
    with pytest.raises(ValueError, match="proved for another code"):
        restore(version, name, (*arguments, code.__reduce__()[1][2][-1]))


def juxtaposition_of_format_4(entries):
    """Sage 9.5 makes a code of distance 5 from this call, and later versions one of distance 3."""
    first, second = (
        FastLinearCode([list(map(int, row)) for row in rows.split()])
        for rows in ("10000 01001 00101 00011", "10001111 01001010 00101111 00011001")
    )
    permuted = restore(4, ".permuted_code", (second, (1, 2, 6, 4, 5, 3, 7, 8)))
    return restore(4, ".juxtapose", (first, permuted, ("@proved", entries)))


def test_format_4_takes_the_reading_that_fits_the_saved_word():
    readings = {}
    for release_name, distance in [("9.5", 5), ("10.8.13", 3)]:
        with saved_by_sage(release_name):
            readings[distance] = pickle.loads(pickle.dumps(juxtaposition_of_format_4(())))
        assert readings[distance].minimum_distance() == distance
    for distance, code in readings.items():
        word = next(
            c for c in code if c.hamming_weight() == distance and c not in readings[8 - distance]
        )
        opened = juxtaposition_of_format_4(((None, distance, distance, tuple(map(int, word))),))
        assert (opened, opened.distance_bounds(work=0)) == (code, (distance, distance))
    shared = next(c for c in readings[5] if c and c in readings[3])
    for entries in [(), ((None, 3, 9, tuple(map(int, shared))),)]:
        with pytest.raises(ValueError, match=r"two different codes.*saved_by_sage\('9.5'\)"):
            juxtaposition_of_format_4(entries)
    with saved_by_sage("9.5"):
        assert juxtaposition_of_format_4(entries)._search(None).bounds.lower == 3


def test_format_4_does_not_guess_an_encoder():
    call = 4, ".permuted_code", (AbelianCode(GF(2), 3, [0]), (3, 2, 1))
    code = restore(*call)
    assert code.minimum_distance() == 2
    for derived in (code, restore(4, ".extended_code", (code,))):
        for use in (derived.generator_matrix, partial(derived.encode, [1, 0]), derived.dumps):
            with pytest.raises(ValueError, match="encoder of this code.*saved_by_sage"):
                use()
    for release_name, second_row in [("9.5", [1, 1, 0]), ("10.9", [0, 1, 1])]:
        with saved_by_sage(release_name):
            assert pickle.loads(pickle.dumps(restore(*call))).encode([0, 1]).list() == second_row
    with pytest.raises(ValueError, match="version must be"), saved_by_sage("10.2"):
        pass
