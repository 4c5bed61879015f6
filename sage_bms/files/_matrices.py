"""The public functions that read and write a matrix, and the choice of the file format."""

import gzip
import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex
from typing import IO

import numpy as np

from .._support.arguments import quote, read_finite_field, read_flag
from .._support.limits import MAX_TEXT_BYTES
from .._support.types import Array, Field, Matrix, MatrixLike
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
_TABLE_SUFFIXES = (".csv", ".tsv")
_NUMPY_SUFFIXES = (".npy", ".npz")
#: Other programs would expect a binary format under these suffixes, and we write none of them.
_OTHER_BINARY_SUFFIXES = (
    ".bz2 .feather .h5 .hdf5 .mat .ods .parquet .pickle .pkl .sobj .xls .xlsx .xz .zip .zst"
)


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
            file.seek(MAX_TEXT_BYTES)  # gzip discards what it skips, so this takes no memory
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
    if path.exists() and not path.is_file():
        raise ValueError(f"{path} is not a regular file, so it is not replaced")
    # Renaming ignores the permissions of the old file, and so does the access test for root.
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise PermissionError(f"{path} is read-only; write to another file")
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


def _read_text(
    file: TextFile, suffix: str, layout: str | None, header: bool | None
) -> tuple[Field, Array]:
    reader = _market if file.banner is not None else _BY_SUFFIX.get(suffix, _digits)
    if reader is _alist:
        return _alist.read(file, layout)
    if reader is _digits:
        return _digits.read(file, header if suffix in _TABLE_SUFFIXES else False)
    return reader.read(file)


def _check_options(suffix: str, layout: object, header: object) -> None:
    layouts = ("columns", "rows") if suffix == ".alist" else ("interleaved",)
    if layout is not None and not (isinstance(layout, str) and layout in layouts):
        raise ValueError(f"layout must be None or one of {layouts} here, not {quote(layout)}")
    if header is not None and suffix not in _TABLE_SUFFIXES:
        raise ValueError("header is an option for .csv and .tsv files only")


def read_matrix(
    path: str | os.PathLike[str],
    field: Field | None = None,
    *,
    layout: str | None = None,
    header: bool | None = None,
) -> Matrix:
    r"""
    Return the matrix that is stored in a file.

    A text file that is truncated, inconsistent or ambiguous is refused, with the number of the
    line.

    INPUT:

    - ``path`` -- the name of the file, whose suffix selects the format. Each text format may be
      compressed, with the further suffix ``.gz``
    - ``field`` -- the field of the entries; by default the field that a comment such as
      ``% Field: GF(7)`` declares, or else `\GF{2}`
    - ``layout`` -- for an alist file, whether the ``'columns'`` or the ``'rows'`` come first. It is
      needed unless the first reading gives more columns than rows. For any other file,
      ``'interleaved'`` says that the columns are `x_1, z_1, x_2, z_2, \dots`, and gives `(X | Z)`
    - ``header`` -- whether a ``.csv`` file starts with the names of its columns. It is needed if
      the first row is 0, 1, 2, ...

    The formats are:

    - ``.mtx``, ``.mmx``, ``.mm`` -- MatrixMarket. Repeated entries add up, and a ``complex`` file
      gives the matrix `(X | Z)`. Over an extension field, or with ``Format: PowerInt``, the entries
      are exponents of a primitive element and `-1` means zero, as in QDistRnd [PSK2022]_
    - ``.alist`` -- MacKay's format, over a prime field. The columns come first, as on MacKay's
      site and in AFF3CT. The ``ldpc`` package and Radford Neal's programs write the rows first
    - ``.qc`` -- the base matrix of a quasi-cyclic code in AFF3CT's format, which is expanded
    - ``.npy``, ``.npz`` -- one NumPy array or one sparse matrix of SciPy, whose entries are labels
    - any other suffix, such as ``.txt`` or ``.csv`` -- rows of entries, as Sage, Magma, GAP, NumPy
      and codetables.de print them. Each cell is one entry, and only rows without separators are
      strings of digits. Integers are labels, and one letter may stand for the generator of the
      field, as in ``w^2`` or ``2*a + 1``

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
    _check_options(suffix, layout, header)
    header = None if header is None else read_flag(header, "header")
    if suffix in _NUMPY_SUFFIXES:
        field, labels = _numpy_files.read(path, field)
    else:
        file = TextFile(path.name, _content(path, is_compressed), field)
        if layout and file.banner and "complex" in file.banner.text.lower():
            raise file.banner.error("a complex file already gives (X | Z); leave out the layout")
        field, labels = _read_text(file, suffix, layout, header)
    if layout == "interleaved":
        if labels.shape[1] % 2:
            raise ValueError(f"{labels.shape[1]} columns are not pairs of an X and a Z column")
        labels = np.hstack([labels[:, ::2], labels[:, 1::2]])
    return labels_of(field).matrix([labels], *labels.shape).__copy__()


def write_matrix(matrix: MatrixLike, path: str | os.PathLike[str]) -> None:
    r"""
    Write a matrix to a file. If the writing fails, an existing file is left intact.

    The file records its field, so :func:`read_matrix` returns the same matrix.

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
        content = text_of(field, labels).encode()
        if len(content) > MAX_TEXT_BYTES:
            raise ValueError("the text would be past the limit of 2^28 bytes; use .npz")
        file.write(gzip.compress(content, mtime=0) if is_compressed else content)
