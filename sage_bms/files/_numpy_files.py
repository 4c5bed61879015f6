"""
NumPy's ``.npy`` files, and ``.npz`` archives of one array or of one sparse matrix of SciPy.

The entries are labels. Unless the field is GF(2), a written file also holds the comment that
declares the field, as a further array which NumPy and SciPy ignore. Nothing is ever unpickled.
"""

from math import prod
from pathlib import Path
from typing import IO
from zipfile import BadZipFile, ZipFile
from zlib import error as DecompressionError

import numpy as np
from numpy.lib import format as npy

from .._support.lazy_scipy import sparse
from .._support.limits import MAX_LABEL_ENTRIES, TooLarge, check_label_matrix_size
from .._support.types import Array, Field, MatrixLike
from ..labels._matrices import read_matrices
from ._declaration import field_comment
from ._lines import TextFile

_FIELD_MEMBER = "field.npy"


def read(path: Path, given: Field | None) -> tuple[Field, Array]:
    with path.open("rb") as file:
        try:
            matrix, comment = _read_npy(file) if path.suffix.lower() == ".npy" else _read_npz(file)
        except TooLarge:
            raise
        except (ValueError, TypeError, KeyError, EOFError, BadZipFile, DecompressionError) as error:
            raise ValueError(
                f"{path.name} holds no matrix in the format that its suffix names ({error}); "
                "if it is a text file, give it the suffix .txt"
            ) from None
    declaration = TextFile(path.name, comment.encode(), given).declaration
    field, (labels,) = read_matrices({path.name: matrix}, declaration.named_field)
    return field, declaration.relabelled(labels)


def _read_array(file: IO[bytes]) -> Array:
    """Read the next array, after checking the size that its header declares."""
    start, version = file.tell(), npy.read_magic(file)
    read_header = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    # The row pointers of a sparse matrix have one more entry than it has rows.
    if prod(shape) * -(-dtype.itemsize // 8) > MAX_LABEL_ENTRIES + 1:
        raise TooLarge(f"an array of the shape {shape} is past the limit of 2^26 entries")
    file.seek(start)
    return npy.read_array(file, allow_pickle=False)


def _read_npy(file: IO[bytes]) -> tuple[MatrixLike, str]:
    matrix, end = _read_array(file), file.tell()
    if not file.read(1):
        return matrix, ""
    file.seek(end)
    comment = _read_array(file)
    if comment.dtype.kind != "U":
        raise ValueError("it has more than one array")
    return matrix, str(comment)


def _read_npz(file: IO[bytes]) -> tuple[MatrixLike, str]:
    with ZipFile(file) as archive:
        names = [name for name in archive.namelist() if name != _FIELD_MEMBER]
        # SciPy stores a sparse matrix in at most six arrays.
        if len(names) != 1 and ("format.npy" not in names or len(names) > 6):
            raise ValueError(f"it has {len(names)} arrays, and not one")
        arrays = {name: _read_array(archive.open(name)) for name in archive.namelist()}
    comment = str(arrays.get(_FIELD_MEMBER, ""))
    if len(names) == 1:
        return arrays[names[0]], comment
    check_label_matrix_size(*(max(int(side), 1) for side in arrays["shape.npy"]))
    file.seek(0)
    matrix = sparse.load_npz(file)
    if hasattr(matrix, "check_format"):  # SciPy would follow a damaged index out of its array
        matrix.check_format(full_check=True)
    return matrix, comment


def write(file: IO[bytes], suffix: str, field: Field, labels: Array) -> None:
    if labels.dtype == object:
        raise ValueError(f"a {suffix} file holds no entries of {field}; write a .txt file instead")
    comments = [] if field.order() == 2 else [f"#{field_comment(field, for_labels=True)}"]
    if suffix == ".npy":
        for array in (labels, *map(np.array, comments)):
            np.save(file, array)
        return
    sparse.save_npz(file, sparse.csr_matrix(labels))
    for comment in comments:
        with ZipFile(file, "a") as archive, archive.open(_FIELD_MEMBER, "w") as member:
            np.save(member, comment)
