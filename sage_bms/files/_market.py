"""
MatrixMarket files, as QDistRnd and dist-m4ri keep matrices over finite fields in them.

SciPy writes these files. They are parsed here, because SciPy's errors give no line number, and
some versions of SciPy silently pad a truncated file.
"""

from collections.abc import Iterator
from io import BytesIO
from itertools import product

import numpy as np
from sage.all import GF

from .._support.arguments import warn
from .._support.compat import to_label
from .._support.lazy_scipy import io, sparse
from .._support.types import Array, Element, Field
from ..labels._labels import labels_of
from ._lines import Line, TextFile, field_comment, primitive_element

#: For each entry type in the banner, the numbers in one entry. A complex entry has an X and a Z
#: part.
_PARTS = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "complex": 2}
#: For each kind of symmetry, the factor between an entry and its mirror image across the diagonal.
_MIRRORS = {"general": 0, "symmetric": 1, "skew-symmetric": -1}


def read(file: TextFile) -> tuple[Field, Array]:
    banner, lines = file.banner, iter(file.lines)
    if banner is None:
        raise (file.lines or [file.last])[0].error("the line %%MatrixMarket ... is missing")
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
    field = GF(2) if file.field is None else file.field
    entries: dict[tuple[int, int], Element] = {}
    places = _places(rows, columns, mirror) if layout == "array" else None
    for line, i, j, values in _entries(file, lines, parts, places, *declared):
        if not (0 <= i < rows and 0 <= j < columns) or (mirror and i - j < (mirror < 0)):
            raise line.error(
                f"the entry ({i + 1}, {j + 1}) is outside the {symmetry} {rows} x {columns} matrix"
            )
        for part, value in enumerate(values or [None]):
            element = field.one() if value is None else _element(file, field, line, value)
            images = [(i, j, element), (j, i, mirror * element)][: 1 + bool(mirror and i != j)]
            for row, column, summand in images:  # entries that are repeated add up
                place = row, column + part * columns
                entries[place] = entries.get(place, 0) + summand
    matrix = np.zeros((rows, columns * max(parts, 1)), dtype=labels_of(field).dtype)
    for place, element in entries.items():
        matrix[place] = to_label(element)
    return field, matrix


def _places(rows: int, columns: int, mirror: int) -> Iterator[tuple[int, int]]:
    """
    Iterate over the positions of a dense file by columns. A symmetric file omits the upper
    triangle.
    """
    for j, i in product(range(columns), range(rows)):
        if not mirror or i - j >= (mirror < 0):
            yield i, j


def _entries(
    file: TextFile,
    lines: Iterator[Line],
    parts: int,
    places: Iterator[tuple[int, int]] | None,
    count: int = 0,
) -> Iterator[tuple[Line, int, int, list[int]]]:
    """
    Iterate over the entries of a dense file at ``places``, or over ``count`` entries with
    coordinates.
    """
    for number in range(count):
        line = file.following(lines, f"entry {number + 1} of {count}")
        i, j, *values = line.integers(2 + parts, "an entry")
        yield line, i - 1, j - 1, values
    for i, j in places or ():
        line = file.following(lines, f"the entry ({i + 1}, {j + 1})")
        yield line, i, j, line.integers(parts, "an entry")
    for line in lines:
        raise line.error("there are more entries than the size line declares")


def _element(file: TextFile, field: Field, line: Line, value: int) -> Element:
    if file.primitive is not None:  # QDistRnd's notation PowerInt
        if value < -1:
            raise line.error(f"an entry must be an exponent, or -1 for zero, not {value}")
        return field.zero() if value == -1 else file.primitive**value
    if field.degree() > 1 and file.notation is None:
        raise line.error(
            f"the integers could be exponents or labels in {field}; a comment "
            f"'% Field: GF({field.order()})' makes them exponents, and '% Field: "
            f"GF({field.characteristic()})' elements of the prime field"
        )
    if file.field is None and abs(value) > 1:
        raise line.error(f"the entry {value} is no bit, and the file names no field; pass field=")
    if file.field is None and value == -1:
        warn(
            f"{line.file} has the entry -1 and names no field, so it is read as binary, where -1 "
            "is 1; pass field=GF(3) if it is ternary, or field=GF(2)"
        )
        file.field = field
    return field(value)


def text_of(field: Field, labels: Array) -> str:
    if field.order() > 2**63:
        raise ValueError(f"MatrixMarket holds no entries of {field}; write a .txt file instead")
    places = labels.nonzero()
    values = labels[places] if field.degree() == 1 else exponents_of(field, labels[places])
    entries = sparse.coo_matrix((values.astype(np.int64), places), labels.shape)
    written = BytesIO()
    # QDistRnd 0.9.5 always skips the line after the field, so that line must be a comment too.
    comment = f"{field_comment(field)}\n Written by sage_bms"
    io.mmwrite(written, entries, comment=comment, field="integer", symmetry="general")
    banner, *others = written.getvalue().decode().splitlines(keepends=True)
    # SciPy declares a matrix without nonzero entries to be real.
    return "".join([banner.replace("real", "integer"), *others])


def exponents_of(field: Field, units: Array) -> Array:
    """
    Return the logarithms of nonzero labels, to the primitive element that the file's comment
    declares.
    """
    base, elements = primitive_element(field), labels_of(field)
    distinct, which = np.unique(units, return_inverse=True)
    logs = [int(x.log(base)) for x in elements.elements(distinct)]
    return np.array(logs, dtype=elements.wide_dtype)[which]
