"""Matrices in files: as other tools write them, as people save them, and damaged."""

import gzip
import os
import re
import resource
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io
from examples import field_with_own_modulus
from sage.all import GF, matrix, polygen, random_matrix

from sage_bms import read_matrix, write_matrix

pytestmark = pytest.mark.quick

BANNER = "%%MatrixMarket matrix coordinate integer general\n"
SAMPLE = matrix(GF(2), [[1, 0, 1, 0], [0, 1, 1, 0]])
ALIST = "4 2\n2 2\n1 1 2 0\n2 2\n1 0\n2 0\n1 2\n0 0\n1 3\n2 3\n"
AES = GF(256, "x", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])
FIELDS = [*map(GF, [2, 3, 13, 4, 27, 2**61 - 1]), GF(4, "a"), field_with_own_modulus(9), AES]


@pytest.fixture
def read(tmp_path):
    def from_text(text, suffix=".txt", field=None, encoding="utf-8", **options):
        (file := tmp_path / f"m{suffix}").write_bytes(text.encode(encoding))
        return read_matrix(file, field, **options)

    return from_text


def written(rng, tmp_path):
    """Iterate over random matrices, each with its suffix and its text."""
    for field in FIELDS:
        for suffix in [".mtx", ".txt", ".alist"][: 3 if field.order() == 2 else 2] * 4:
            rows = random_matrix(field, rng.randint(1, 5), rng.randint(1, 7), density=rng.random())
            write_matrix(rows, tmp_path / f"written{suffix}")
            yield rows, suffix, (tmp_path / f"written{suffix}").read_text()


def test_what_is_written_is_read_however_it_is_saved(read, rng, tmp_path):
    for rows, suffix, text in written(rng, tmp_path):
        first, *lines = text.splitlines()
        noise = ["", "", "\n", "  ", " % größer", "\n# 1 2 3"]
        separator = rng.choice([" ", "\t", " , "])
        first = first if first[0] in "%#" else first.replace(" ", separator)
        lines = [
            line.replace(" ", separator) + rng.choice(noise) if line[0] not in "%#" else line
            for line in lines
        ]
        saved = "\n".join([first, *lines]).replace("\n", rng.choice(["\n", "\r\n", "\r"]))
        encoding = rng.choice(["utf-8", "utf-8-sig", "latin-1"])
        assert read(saved, suffix, rows.base_ring(), encoding) == rows
        assert read(text, suffix) == rows


def test_a_file_that_is_cut_is_refused_with_a_line(read, rng, tmp_path):
    for rows, suffix, text in written(rng, tmp_path):
        lines = text.splitlines()
        # Rows of digits declare no size, so only a cut inside a row shows.
        cut = (
            text[: text.rindex("]")]
            if suffix == ".txt"
            else "\n".join(lines[: rng.randrange(len(lines))])
        )
        if suffix != ".alist" or (rows[-1] and cut.count("\n") < sum(rows.dimensions()) + 3):
            with pytest.raises(ValueError, match=r", line \d+: "):
                read(cut, suffix)


def test_random_damage_gives_a_matrix_or_a_line(read, rng, tmp_path):
    for _, suffix, text in written(rng, tmp_path):
        for _ in range(25):
            place = rng.randrange(len(text))
            junk = rng.choice(["", "-", "9" * 30, "x", "[", "|", "\n", "\0", "²", "^", "."])
            try:
                read(text[:place] + junk + text[place + rng.randrange(2) :], suffix)
            except ValueError as error:
                assert re.search(r", line \d+: ", str(error))  # noqa: PT017


@pytest.mark.parametrize(
    "text",
    [
        "1010\n0110\n",
        "      [1 0|1 0]\n      [0 1|1 0]\n",
        "[[1, 0, 1, 0], [0, 1, 1, 0]]",
        "[[1 0\n  1 0]\n [0 1\n  1 0]]",
        "[1 0 1 0; 0 1 1 0]",
        "[1 0 1 0\n 0 1 1 0]",
        "[[1, 0, 1, 0]\n,[0, 1, 1, 0]];",
        "[[1 0 1 0]; [0 1 1 0]]",
        "#NAME: a matrix\n1,0,1,0,,\n0,1,1,0,,",
        "1;0;1;0\n0;1;1;0\n;;;\n",
        '"1","0","1","0"\n"0","1","1","0"',
        "1.000e+00 0.000e+00 1.0 0.\n0 1 1 0",
        "[1 0|1 0]\n[---+---]\n[0 1|1 0]",
        "[4, 2, 2] Linear Code over GF(2)\nGenerator matrix:\n[1 0 1 0]\n[0 1 1 0]",
        "stabilizer matrix:\n\n      [1 0|1 0]\n      [0 1|1 0]\n",
        " 1 . 1 .\n . 1 1 .\n",
        "1.000000e+000 0.000000e+000 1 0\n0 1 1 0",
        BANNER + "% field: structural engineering\n2 4 4\n1 1 1\n1 3 1\n2 2 1\n2 3 1\n",
        "H =\n\n     1     0     1     0\n     0     1     1     0\n",
        "H = [1, 0, 1, 0; 0, 1, 1, 0];",
        "1\t0\t1\t0\t\n0\t1\t1\t0\t\n\t\t\t\t\n",
        "\t1 0 1 0;\n\t0 1 1 0;\n",
        "01 00 01 00\n00 01 01 00\n",
        "10|10\n01|10\n",
        BANNER + "% a comment\n\n2 4 6\n1 1 -1\n1 3 1\n2 2 1\n2 3 1\n1 4 1\n1 4 1\n",
        "%%MatrixMarket matrix coordinate complex general\n2 2 3\n1 1 1 1\n2 2 1 0\n2 1 0 1\n",
        "%%MatrixMarket matrix coordinate pattern general\n2 4 4\n1 1\n1 3\n2 2\n2 3\n",
    ],
)
def test_forms_of_one_matrix(text, read):
    assert read(text, field=GF(2)) == SAMPLE


def test_forms_of_an_alist(read):
    bits = "# Positions of the information bits in the codewords:\n2\n2 3\n"
    for text in (ALIST, ALIST + bits, "4 2\n2 2\n1 1 2 0\n2 2\n1\n2\n1 2\n\n1 3\n2 3\n"):
        assert read(text, ".alist") == SAMPLE


def test_scipy_agrees(tmp_path):
    file, square = tmp_path / "m.mtx", np.array([[0, 1, 2], [1, 4, 0], [2, 0, 3]])
    for array in (square, np.triu(square, 1) - np.tril(square, -1), square[:2].astype(float)):
        for form in (np.array, scipy.sparse.coo_matrix):
            scipy.io.mmwrite(str(file), form(array))
            assert read_matrix(file, GF(5)) == matrix(GF(5), array.astype(int).tolist())
    write_matrix(matrix(GF(5), square.tolist()), file)
    assert np.array_equal(scipy.io.mmread(str(file)).toarray(), square)


def test_the_field(read):
    entries = "1 3 3\n1 1 0\n1 2 -1\n1 3 1\n"
    assert read(BANNER + "% Field: GF(7)\n" + entries) == matrix(GF(7), [0, 6, 1])
    with pytest.raises(ValueError, match=r"lie in GF\(3\).*leave out the field"):
        read(BANNER + "% Field: GF(3)\n" + entries, field=GF(2))
    assert read(BANNER + "% Field: GF(2^3)\n" + entries) == matrix([1, 0, GF(8).gen()])
    root = read(BANNER + "% Field: GF(8) PrimitiveP(x): x^3+x^2+1\n" + entries, field=GF(8))[0, 2]
    x = polygen(GF(2))
    assert root.minpoly() == x**3 + x**2 + 1
    w = GF(4).gen()
    assert read("[1 w w^2 0]", field=GF(4)) == matrix([1, w, w**2, 0])
    with pytest.raises(ValueError, match=r"line 4: .*pass field=GF\(2\)"):
        read(BANNER + entries)
    assert read(BANNER + entries, field=GF(2)) == matrix(GF(2), [0, 1, 1])
    for signs in ("1 -1", BANNER + "1 2 2\n1 1 1\n1 2 -1\n"):
        with pytest.raises(ValueError, match="only 1 and -1"):
            read(signs, field=GF(2))
    negative = BANNER + "% Field: GF(8)\n1 1 2\n1 1 -2\n1 1 0\n"
    assert read(negative)[0, 0] == GF(8).gen() ** -2 + 1


@pytest.mark.parametrize(
    ("text", "suffix", "message"),
    [
        (BANNER + "2 2 1\n3 1 1\n", ".mtx", "line 3: the entry '3 1 1' is outside"),
        (BANNER + "2 2 1\n1 1 1\n2 2 1\n", ".mtx", "line 4: there are more"),
        (BANNER + "2 2 9999999999999\n1 1 1\n", ".mtx", "line 3: the file ends before entry 2"),
        (BANNER + "999999999 999999999 0\n", ".mtx", "line 2: .* past the limit"),
        (BANNER + "0 99999999999 0\n", ".mtx", "line 2: .* past the limit"),
        (BANNER + "1 1 1\n1 1 2\n", ".mtx", "line 3: .* pass field="),
        (BANNER + "1 1 1\n1 1 0.5\n", ".mtx", "line 3: .* not an integer"),
        (BANNER + "% Field: GF(6)\n1 1 0\n", ".mtx", "line 2: .* no finite field"),
        ("2 2 0\n", ".mtx", "line 1: .* is missing"),
        ("999999999 999999999\n", ".alist", "line 1: .* past the limit"),
        (ALIST.replace("2 3\n", "2 4\n"), ".alist", "line 10: row 2 contradicts"),
        (ALIST.replace("1 2\n", "1 1\n"), ".alist", "line 7: column 3 must"),
        ("101\n\n10\n", ".txt", "line 3: the row has 2 entries"),
        ("[1|0 1]\n[1 0|1]\n", ".txt", "line 2: the bar"),
        ("012\n", ".txt", "line 1: .* pass field="),
        ("1 -1\n", ".txt", "line 1: .* pass field="),
        ("", ".txt", "line 1: the file ends"),
        ("# Field: GF(4)\n1 0 w\n0 1 v\n", ".txt", "line 3: 'v' is a second letter"),
        ("# Field: GF(16)\na b c d e f\n", ".txt", "line 2: 'b' is a second letter"),
        ("# Field: GF(7) Format: PowerInt\n1 2\n", ".txt", "MatrixMarket files only"),
        ("3 2 4\n", ".alist", "line 1: .* tools number its elements in different ways"),
        ("1 1 5\n1 1\n1\n1\n1 5\n1 5\n", ".alist", "line 5: .* values from 1 to 4"),
        ("1 1 5\n1 1\n1\n1\n1 2\n1 3\n", ".alist", "line 6: row 1 contradicts"),
        ("2 2 3\n0 1\n", ".qc", "line 2: the file ends before block row 2"),
        ("2 1 3\n0 -2\n", ".qc", "line 2: an entry must be a shift"),
        ("2 1 3\n0 1\n2 1\n", ".qc", "line 3: there are more block rows"),
        ("1 1 9000\n0\n", ".qc", "line 1: .* past the limit"),
        ("[1 0]\n", ".npy", "give it the suffix .txt"),
        ("[1 0]\n", ".npz", "give it the suffix .txt"),
        ("[1 0]\n", ".txt.gz", "not an intact gzip file"),
        ("1,,1,\n,1,,1\n", ".csv", "line 1: an empty cell"),
        ("1;1;;\n;;1;1\n", ".csv", "line 1: an empty cell"),
        ("1,1,\n,1,1\n", ".csv", "line 1: an empty cell"),
        ("1,1\n1,1,\n", ".csv", "line 2: an empty cell"),
        ("1\t1\t1\n\t1\t1\n", ".tsv", "line 2: an empty cell"),
        ("1\t\n\t1\n", ".tsv", "line 1: an empty cell"),
        ("1,0,1\n,,\n0,1,1\n", ".csv", "line 2: an empty cell"),
        ("# Field: GF(7)\n1,10,3\n2,11,5\n", ".csv", "line 2: '10' is no element"),
        ("1011 0110\n", ".txt", "line 1: '1011' is no element"),
        ("1,0;0,0;1,0\n0,0;1,0;1,0\n", ".csv", "line 1: '1,0' has a comma"),
        ("1,0\t0,0\t1,0\n0,0\t1,0\t1,0\n", ".csv", "line 1: '1,0' has a comma"),
        ('"1,0","0,0"\n', ".csv", "line 1: '1,0' has a comma"),
        ("# Field: GF(2^11)\n1011\n0110\n", ".txt", "line 2: .* one element .* or several"),
        ("# Field: GF(3) Size: 2x2\n1 2\n", ".txt", "line 2: the size is 1x2"),
        ("1 0\n# Field: GF(3)\n", ".txt", "line 2: .* above the entries"),
        ("[[[1 0]]]", ".txt", "line 1: .* nested deeper"),
        ("[1 0]\n0 1\n", ".txt", "line 2: '0' is outside the brackets"),
        ("array([[1, 0],\n [0, 1]])", ".txt", "NumPy array; use np.savetxt"),
        ("GF([[1, 0],\n [0, 1]], order=2)", ".txt", "galois array; use write_matrix"),
        ("[ [ Z(2)^0, 0*Z(2) ] ]", ".txt", "GAP's elements .* Display"),
        ("H =\n Columns 1 through 2\n 1 0\n", ".txt", "line 2: MATLAB .* writematrix"),
        ("[[1 0 ... 1]]", ".txt", "abbreviated"),
        ("4 2\n2 2\n1 0\n2 0\n1 2\n0 0\n1 3\n2 3\n", ".alist", "without its lists of weights"),
        (ALIST, ".txt", "line 1: .* pass field="),
        ("1\0,\x000\0", ".csv", "line 1: this is not text in UTF-8"),
        ("1\t\t1\t\n\t1\t\t1\n", ".tsv", "line 1: an empty cell"),
        ("1,0\n#DIV/0!,1\n0,1\n", ".csv", "line 2: '#DIV/0!' is not an integer"),
        ("1,0,#N/A\n0,1,#N/A\n", ".csv", "line 1: '#N/A' is not an integer"),
        ("[1;0;1]\n[0;1;1]\n", ".txt", "line 1: this semicolon could end a row or an entry"),
    ],
)
def test_refusals_name_the_line(text, suffix, message, read):
    with pytest.raises(ValueError, match=message):
        read(text, suffix)


def test_a_refusal_to_write_leaves_the_file(tmp_path):
    (file := tmp_path / "m.alist").write_text(ALIST)
    with pytest.raises(ValueError, match="binary"):
        write_matrix(matrix(GF(3), [1]), file)
    assert read_matrix(str(file)) == SAMPLE


@pytest.mark.parametrize("suffix", [".txt", ".npy", ".npz"])
def test_a_write_that_fails_part_way_leaves_the_file(suffix, tmp_path):
    write_matrix(SAMPLE, file := tmp_path / f"m{suffix}")
    large, limits = random_matrix(GF(2), 300, 300), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, limits[1]))
    try:
        with pytest.raises(OSError, match="too large|written"):
            write_matrix(large, file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (list(tmp_path.iterdir()), read_matrix(file)) == ([file], SAMPLE)


def test_a_write_keeps_links_and_permissions(tmp_path):
    (file := tmp_path / "m.txt").touch(0o600)
    (link := tmp_path / "link.txt").symlink_to(file)
    write_matrix(SAMPLE, link)
    assert (link.is_symlink(), file.stat().st_mode % 0o1000, read_matrix(file)) == (
        True,
        0o600,
        SAMPLE,
    )


@pytest.mark.parametrize(
    ("suffix", "load"),
    [
        (".npy", np.load),
        (".npz", lambda file: scipy.sparse.load_npz(file).toarray()),
        (".csv", lambda file: np.loadtxt(file, delimiter=",")),
        (".csv.gz", lambda file: np.loadtxt(file, delimiter=",")),
        (".mtx.gz", lambda file: scipy.io.mmread(file).toarray()),
    ],
)
def test_the_suffix_names_the_format(suffix, load, tmp_path):
    file = str(tmp_path / f"m{suffix}")
    for field in FIELDS:
        write_matrix(rows := random_matrix(field, 3, 9), file)
        assert read_matrix(file, field) == rows
        found = read_matrix(file)
        assert (found, found.base_ring()) == (rows, field)
        if field.order() in (2, 13):
            assert np.array_equal(load(file), [list(map(int, row)) for row in rows])


@pytest.mark.parametrize("suffix", [".npy", ".csv"])
def test_labels_are_converted_to_another_modulus(suffix, tmp_path):
    field, file = field_with_own_modulus(9), tmp_path / f"m{suffix}"
    write_matrix(matrix([field.gen()]), file)
    assert read_matrix(file, GF(9))[0, 0].minpoly() == field.modulus()


@pytest.mark.parametrize("suffix", [".mat", ".xlsx", ".qc", ".npy.gz"])
def test_formats_that_are_not_written(suffix, tmp_path):
    with pytest.raises(ValueError, match="use .*npz"):
        write_matrix(SAMPLE, tmp_path / f"m{suffix}")
    assert not list(tmp_path.iterdir())


def test_files_of_numpy_and_scipy(tmp_path):
    array, file = np.array(SAMPLE.rows(), dtype=float), tmp_path / "m.npz"
    np.savez_compressed(file, H=array)
    assert read_matrix(file) == SAMPLE
    for form in (scipy.sparse.coo_matrix, scipy.sparse.csc_matrix):
        scipy.sparse.save_npz(file, form(array))
        assert read_matrix(file) == SAMPLE
    np.savez(file, array, array)
    with pytest.raises(ValueError, match="2 arrays"):
        read_matrix(file)
    np.savez(file, array.astype(object))
    with pytest.raises(ValueError, match="allow_pickle"):
        read_matrix(file)


def test_a_file_that_expands_too_far_takes_no_memory(tmp_path):
    (tmp_path / "m.txt.gz").write_bytes(gzip.compress(b"1" * 2**20) * 257)
    scipy.sparse.save_npz(tmp_path / "sparse.npz", scipy.sparse.coo_matrix((10**5, 10**5)))
    header = {"descr": "<i8", "fortran_order": False, "shape": (10**5, 10**5)}
    with zipfile.ZipFile(tmp_path / "dense.npz", "w") as archive, archive.open("a.npy", "w") as a:
        np.lib.format.write_array_header_1_0(a, header)
    tracemalloc.start()
    try:
        for file in tmp_path.iterdir():
            with pytest.raises(ValueError, match="past the limit"):
                read_matrix(file)
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_printouts_over_extension_fields(read):
    for field in (GF(4), GF(27), GF(25, "alpha"), field_with_own_modulus(9)):
        rows = random_matrix(field, 4, 6)
        rows.subdivide(2, 3)
        assert read(rows.str(), field=field) == rows
        assert read(rows.str().replace(" + ", "+"), field=field) == rows
    w = GF(4).gen()
    magma = "[3, 1, 3] Linear Code over GF(2^2)\nGenerator matrix:\n[    1   $.1 $.1^2]"
    assert read(magma) == read("z = Z(4)\n   1 z^1 z^2") == matrix([1, w, w**2])
    assert read(magma.replace("$", "F")) == read(magma)
    with pytest.raises(ValueError, match=r"not primitive; pass GF\(256, 'w', modulus"):
        read("[1 w^51]\n[1 1]", field=AES)
    assert read("[1 w^51]\n[1 1]", field=GF(256, "w", modulus="conway")).rank() == 2
    assert read("[1 x^51]\n[1 1]", field=AES).rank() == 1


def test_exponents_over_a_prime_field(read):
    entries = "1 3 3\n1 1 0\n1 2 -1\n1 3 2\n"
    assert read(BANNER + "% Field: GF(7) Format: PowerInt\n" + entries) == matrix(GF(7), [1, 0, 2])


def test_a_row_that_numpy_wrapped(read):
    text = str(np.ones(74, int))
    with pytest.raises(ValueError, match="2 rows, or one row .* remove the brackets .* join"):
        read(text)
    assert read(text.strip("[]")).dimensions() == (2, 37)
    assert read(text.replace("\n", "")).dimensions() == (1, 74)
    assert read(str(np.arange(100.0) % 2)) == matrix(GF(2), [0, 1] * 50)


def test_base_matrices_and_alists(read):
    expanded = matrix(GF(2), [[0, 1, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0], [1, 0, 0, 0, 0, 0]])
    assert read("2 1 3\n\n1 -1\n", ".qc") == read("2 1 3\n4 -1\n\n1 0\n", ".qc") == expanded
    text = "3 2 5\n2 2\n1 2 1\n2 2\n1 1 0 0\n1 2 2 3\n2 4 0 0\n1 1 2 2\n2 3 3 4\n"
    assert read(text, ".alist") == matrix(GF(5), [[1, 2, 0], [0, 3, 4]])
    tall, square = "1 2\n2 1\n2\n1 1\n1 2\n1\n1\n", "2 2\n2 1\n2 0\n1 1\n1 2\n0\n1\n1\n"
    for text, expected in [(tall, [[1], [1]]), (square, [[1, 0], [1, 0]])]:
        with pytest.raises(ValueError, match="layout='columns'.*layout='rows'"):
            read(text, ".alist")
        assert read(text, ".alist", layout="columns") == matrix(GF(2), expected)
        assert read(text, ".alist", layout="rows") == matrix(GF(2), expected).T


def test_a_comment_follows_the_field(tmp_path):
    write_matrix(SAMPLE, file := tmp_path / "m.mtx")
    assert [line[0] for line in file.read_text().splitlines()[:4]] == list("%%%2")


def test_the_header_of_a_table(read, tmp_path):
    rows, file = [[1, 5, 3], [2, 0, 6]], tmp_path / "pandas.csv"
    pd.DataFrame(rows).to_csv(file, index=False)
    with pytest.raises(ValueError, match="line 1: .*header=True.*header=False"):
        read_matrix(file, GF(7))
    assert read_matrix(file, GF(7), header=True) == matrix(GF(7), rows)
    assert read_matrix(file, GF(7), header=False) == matrix(GF(7), [[0, 1, 2], *rows])
    pd.DataFrame(rows).to_csv(file)
    with pytest.raises(ValueError, match="index=False"):
        read_matrix(file, GF(7), header=True)
    assert read("12,\n11,\n", ".csv", GF(13)) == matrix(GF(13), [[12], [11]])


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".txt", ".mtx"])
def test_matrices_that_would_be_ambiguous_come_back(suffix, tmp_path):
    for rows in ([[0, 1, 2], [3, 4, 5]], [[12], [11]], [[10]]):
        write_matrix(matrix(GF(13), rows), file := tmp_path / f"m{suffix}")
        assert read_matrix(file) == matrix(GF(13), rows)


def test_interleaved_columns(read):
    assert read("1 0 0 1 1 1", layout="interleaved") == matrix(GF(2), [1, 0, 1, 0, 1, 1])
    complex_file = BANNER.replace("integer", "complex") + "1 1 1\n1 1 1 0\n"
    for text, options, message in [
        ("1 0 1", {"layout": "interleaved"}, "not pairs"),
        (complex_file, {"layout": "interleaved"}, "already gives"),
        ("1 0", {"layout": "rows"}, "layout must be"),
        ("1 0", {"header": True}, "for .csv"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(text, **options)


def test_a_read_only_file_or_a_pipe_is_not_replaced(tmp_path):
    (file := tmp_path / "m.txt").write_text("old")
    file.chmod(0o444)
    os.mkfifo(pipe := tmp_path / "pipe.txt")
    with pytest.raises(PermissionError, match="read-only"):
        write_matrix(SAMPLE, file)
    with pytest.raises(ValueError, match="not a regular file"):
        write_matrix(SAMPLE, pipe)
    assert (file.read_text(), pipe.is_fifo()) == ("old", True)


@pytest.mark.parametrize("field", [GF(7), GF(4)])
def test_no_file_is_written_that_is_too_long_to_read(field, tmp_path, monkeypatch):
    for module in ("_market", "_matrices"):
        monkeypatch.setattr(f"sage_bms.files.{module}.MAX_TEXT_BYTES", 10**4)
    write_matrix(rows := random_matrix(field, 50, 60), file := tmp_path / "m.mtx")
    assert " array " in file.read_text()
    with pytest.raises(ValueError, match="use .npz"):
        write_matrix(random_matrix(field, 100, 100), file)
    assert read_matrix(file) == rows
