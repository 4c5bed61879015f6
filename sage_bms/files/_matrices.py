"""The public functions that read and write a matrix, and the choice of the file format."""

import gzip
import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex
from types import ModuleType
from typing import IO

from .._support.arguments import quote, read_finite_field
from .._support.types import Field, Matrix, MatrixLike
from ..labels._labels import labels_of
from ..labels._matrices import read_matrices
from . import _alist, _base_matrix, _digits, _market, _numpy_files
from ._lines import TextFile

_BY_SUFFIX = {
    ".mtx": _market,
    ".mmx": _market,
    ".mm": _market,
    ".alist": _alist,
    ".qc": _base_matrix,
}
_NUMPY_SUFFIXES = (".npy", ".npz")
#: Other programs would expect a binary format under these suffixes, and we write none of them.
_OTHER_BINARY_SUFFIXES = (
    ".bz2 .feather .h5 .hdf5 .mat .ods .parquet .pickle .pkl .sobj .xls .xlsx .xz .zip .zst"
)
#: A dense matrix at the limit of 2^26 entries takes at most four bytes for each.
_MAX_BYTES = 2**28


def _read_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be the name of a file, not {quote(path)}")
    return Path(path).expanduser()


def _suffix_of(path: Path) -> tuple[str, bool]:
    """Return the suffix that names the format, and whether the file is compressed by gzip."""
    is_compressed = path.suffix.lower() == ".gz"
    suffix = (path.with_suffix("") if is_compressed else path).suffix.lower()
    if is_compressed and suffix in _NUMPY_SUFFIXES:
        raise ValueError(f"only text formats can have .gz, and {suffix} is binary; use .npz")
    return suffix, is_compressed


def _content(path: Path, is_compressed: bool) -> bytes:
    try:
        with gzip.open(path) if is_compressed else path.open("rb") as file:
            file.seek(_MAX_BYTES)  # gzip discards what it skips, so this takes no memory
            if file.read(1):
                raise ValueError(f"the text in {path} is past the limit of 2^28 bytes")
            file.seek(0)
            return file.read()
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ValueError(f"{path.name} is not an intact gzip file: {error}") from None


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """Open a temporary file, which replaces ``path`` only after it has been written in full."""
    path = path.resolve()  # write through a symbolic link
    temporary = path.with_name(f".{token_hex(8)}.part")
    try:
        with temporary.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def _format_of(file: TextFile, suffix: str) -> ModuleType:
    if file.banner is not None:
        return _market
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    # Without a suffix, an alist file is recognized by two rows of two entries above a longer row.
    first = [line.text.split() for line in file.lines[:3]]
    is_alist = len(first) == 3 and len(first[0]) == len(first[1]) == 2 < len(first[2])
    return _alist if is_alist and first[0][0] == str(len(first[2])) else _digits


def read_matrix(path: str | os.PathLike[str], field: Field | None = None) -> Matrix:
    r"""
    Return the matrix that is stored in a file.

    A text file that is truncated or inconsistent is refused, with the number of the line.

    INPUT:

    - ``path`` -- the name of the file, whose suffix selects the format. Each text format may be
      compressed, with the further suffix ``.gz``
    - ``field`` -- the field of the entries; by default the field that a comment such as
      ``% Field: GF(7)`` declares, or else `\GF{2}`

    The formats are:

    - ``.mtx``, ``.mmx``, ``.mm`` -- MatrixMarket. Repeated entries add up, and a ``complex`` file
      gives the matrix `(X | Z)`. Over an extension field, or with ``Format: PowerInt``, the entries
      are exponents of a primitive element and `-1` means zero, as in QDistRnd [PSK2022]_
    - ``.alist`` -- MacKay's format, over a prime field. The columns come first, as on MacKay's
      site and in AFF3CT. The ``ldpc`` package and Radford Neal's programs write the rows first, so
      transpose the matrices from their files
    - ``.qc`` -- the base matrix of a quasi-cyclic code in AFF3CT's format, which is expanded
    - ``.npy``, ``.npz`` -- one NumPy array or one sparse matrix of SciPy, whose entries are labels
    - any other suffix, such as ``.txt`` or ``.csv`` -- rows of digits, as Sage, Magma, GAP, NumPy
      and codetables.de print them. Integers are labels, and one letter may stand for the generator
      of the field, as in ``w^2`` or ``2*a + 1``

    OUTPUT: a matrix over the field

    EXAMPLES::

        sage: from sage_bms import StabilizerCode, read_matrix
        sage: path = tmp_filename(ext='.txt')
        sage: with open(path, 'w') as file:
        ....:     print('[1 1 1 1|0 0 0 0]', '[0 0 0 0|1 1 1 1]', sep='\n', file=file)
        sage: StabilizerCode(read_matrix(path))
        [[4, 2]] stabilizer code over GF(2)
    """
    path, field = _read_path(path), None if field is None else read_finite_field(field)
    suffix, is_compressed = _suffix_of(path)
    if suffix in _NUMPY_SUFFIXES:
        field, labels = _numpy_files.read(path, field)
    else:
        file = TextFile(path.name, _content(path, is_compressed), field)
        field, labels = _format_of(file, suffix).read(file)
    return labels_of(field).matrix([labels], *labels.shape).__copy__()


def write_matrix(matrix: MatrixLike, path: str | os.PathLike[str]) -> None:
    r"""
    Write a matrix to a file. If the writing fails, an existing file is left intact.

    The file records the size and the modulus of the field, but not the name of its generator. For
    a field such as ``GF(4, 'w')``, pass the field to :func:`read_matrix` to get the matrix back.

    INPUT:

    - ``matrix`` -- a matrix, in any form that :class:`FastLinearCode` accepts
    - ``path`` -- the name of the file. Its suffix selects the format, as for :func:`read_matrix`.
      An ``.alist`` file must be binary, an ``.npz`` file holds a sparse matrix, and ``.qc`` files
      are not written

    EXAMPLES::

        sage: from sage_bms import read_matrix, write_matrix
        sage: G = codes.GolayCode(GF(3)).generator_matrix()
        sage: path = tmp_filename(ext='.mtx')
        sage: write_matrix(G, path)
        sage: read_matrix(path) == G
        True
    """
    path, (field, (labels,)) = _read_path(path), read_matrices({"matrix": matrix})
    suffix, is_compressed = _suffix_of(path)
    if suffix == ".qc" or suffix in _OTHER_BINARY_SUFFIXES.split():
        raise ValueError(f"{suffix} files are not written; use .mtx, .alist, .npy, .npz or .csv")
    with _replacing(path) as file:
        if suffix in _NUMPY_SUFFIXES:
            _numpy_files.write(file, suffix, field, labels)
            return
        text_of = (
            _digits.csv_text_of if suffix == ".csv" else _BY_SUFFIX.get(suffix, _digits).text_of
        )
        content = text_of(field, labels).encode("ascii")
        file.write(gzip.compress(content, mtime=0) if is_compressed else content)
