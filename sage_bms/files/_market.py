"""
MatrixMarket files, as QDistRnd and dist-m4ri keep matrices over finite fields in them.

SciPy writes these files. They are parsed here, because SciPy's errors give no line number, and
some versions of SciPy silently pad a truncated file.
"""

from collections.abc import Callable
from io import BytesIO
from itertools import islice

import numpy as np

from .._support.arguments import quote
from .._support.lazy_scipy import io, sparse
from .._support.limits import MAX_TEXT_BYTES
from .._support.types import Array, Field
from ..labels._arithmetic import arithmetic_of
from ..labels._labels import labels_of
from ..labels._matrices import without_signs
from ._declaration import exponents_of, field_comment
from ._lines import TextFile

#: For each entry type in the banner, the numbers in one entry. A complex entry has an X and a Z
#: part.
_PARTS = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "complex": 2}
#: For each kind of symmetry, the factor between an entry and its mirror image across the diagonal.
_MIRRORS = {"general": 0, "symmetric": 1, "skew-symmetric": -1}
#: More than the banner, the comments and the size line of a written file can take.
_HEADER_BYTES = 2**12


def read(file: TextFile) -> tuple[Field, Array]:
    banner, lines = file.banner, file.lines()
    if banner is None:
        raise next(lines, file.last).error("the line %%MatrixMarket ... is missing")
    words = banner.text.lower().replace(",", " ").replace(";", " ").split()[1:]
    kind, layout, entry_type, symmetry = words if len(words) == 4 else [""] * 4
    is_known = kind == "matrix" and entry_type in _PARTS and symmetry in _MIRRORS
    layouts = ["coordinate"] if entry_type == "pattern" else ["coordinate", "array"]
    if not is_known or layout not in layouts:
        raise banner.error(
            "expected a banner like %%MatrixMarket matrix coordinate integer general"
        )
    size, parts, mirror = file.following(lines, "its size"), _PARTS[entry_type], _MIRRORS[symmetry]
    rows, columns, *declared = size.integers(2 + (layout == "coordinate"), "the size")
    size.check_size(rows, columns * max(parts, 1))
    if (mirror and rows != columns) or min(declared, default=0) < 0:
        raise size.error(f"this size is not that of a {symmetry} matrix")
    # A dense file runs through the columns, and a symmetric one omits the upper triangle.
    in_triangle = rows * (rows + mirror) // 2
    count = declared[0] if declared else in_triangle if mirror else rows * columns
    entries = file.integers_after(size, count, 2 * len(declared) + parts)

    def refuse(are_wrong: Array, cause: str) -> None:
        for number in np.flatnonzero(are_wrong)[:1].tolist():
            line = next(islice(file.lines_after(size), number, None))
            raise line.error(f"the entry {quote(line.text)} {cause}")

    if declared:
        i, j = entries[:, 0] - 1, entries[:, 1] - 1
        is_outside = (i < 0) | (i >= rows) | (j < 0) | (j >= columns)
        is_above = bool(mirror) & (i - j < (mirror < 0))
        refuse(is_outside | is_above, f"is outside the {symmetry} {rows} x {columns} matrix")
        i, j = i.astype(np.int64), j.astype(np.int64)
    else:
        j, i = np.triu_indices(rows, mirror < 0) if mirror else np.divmod(np.arange(count), rows)
    values = entries[:, -parts:] if parts else np.ones((count, 1), dtype=np.int64)
    field, labels = file.declaration.field, _labels(file, values, not parts, refuse)
    if count == rows * columns and file.declaration.primitive is None:
        without_signs(values, field, size.file)
    if declared:
        places, labels = _summed(field, i * columns + j, labels)
        i, j = np.divmod(places, max(columns, 1))
    matrix = np.zeros((rows, max(parts, 1), columns), dtype=labels.dtype)
    if mirror:
        matrix[j, :, i] = labels if mirror > 0 else arithmetic_of(field).negative(labels)
    matrix[i, :, j] = labels
    return field, matrix.reshape(rows, max(parts, 1) * columns)


def _labels(
    file: TextFile, values: Array, is_pattern: bool, refuse: Callable[[Array, str], None]
) -> Array:
    """Convert the integers of the entries, in the shape (entries, parts), into labels."""
    declaration, field = file.declaration, file.declaration.field
    labels, q, p = labels_of(field), int(field.order()), int(field.characteristic())
    if declaration.primitive is not None and not is_pattern:  # QDistRnd's notation PowerInt
        distinct, which = np.unique(values, return_inverse=True)
        powers = [field(0) if e == -1 else declaration.primitive**e for e in distinct.tolist()]
        return labels.of(powers)[which].reshape(values.shape)
    if declaration.named_field is None:
        refuse(
            np.asarray(((values < 0) | (values > 1)).any(axis=1)),
            "is no bit, and the file names no field; pass field=GF(2) or another field",
        )
    refuse(
        np.full(len(values), q > p and not declaration.is_in_file and not is_pattern),
        f"could be an exponent or a label in {field}; a comment '% Field: GF({q})' makes the "
        f"entries exponents, and '% Field: GF({p})' elements of the prime field",
    )
    return ((values if p < 2**63 else values.astype(object)) % p).astype(labels.dtype)


def _summed(field: Field, places: Array, labels: Array) -> tuple[Array, Array]:
    """Return the distinct ``places``, and for each the sum of its rows of ``labels``."""
    distinct, which = np.unique(places, return_inverse=True)
    p, dtype = int(field.characteristic()), np.int64 if field.order() < 2**32 else object
    total = np.zeros((len(distinct), labels.shape[1]), dtype=dtype)
    for place in (p**power for power in range(field.degree())):  # labels add digit by digit
        digits = np.zeros_like(total)
        np.add.at(digits, which, labels.astype(dtype) // place % p)
        total += digits % p * place
    return distinct, total.astype(labels.dtype)


def text_of(field: Field, labels: Array) -> str:
    if field.order() > 2**63:
        raise ValueError(f"MatrixMarket holds no entries of {field}; write a .txt file instead")
    is_nonzero, values = labels != 0, labels.astype(np.int64)
    if field.degree() > 1:
        values[is_nonzero], values[~is_nonzero] = exponents_of(field, labels[is_nonzero]), -1
    # QDistRnd reads only the layout with coordinates, so the dense one is for when that is too
    # long.
    longest_line = len(f"{len(labels)} {labels.shape[1]} {values.max(initial=0)} ")
    entries = values
    if is_nonzero.sum() * longest_line < MAX_TEXT_BYTES - _HEADER_BYTES:
        entries = sparse.coo_matrix((values[is_nonzero], is_nonzero.nonzero()), labels.shape)
    written = BytesIO()
    # QDistRnd 0.9.5 always skips the line after the field, so that line must be a comment too.
    comment = f"{field_comment(field)}\n Written by sage_bms"
    io.mmwrite(written, entries, comment=comment, field="integer", symmetry="general")
    banner, _, others = written.getvalue().decode().partition("\n")
    # SciPy declares a matrix without nonzero entries to be real.
    return f"{banner.replace('real', 'integer')}\n{others}"
