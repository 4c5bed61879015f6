"""A text file as numbered lines, together with what its comments declare."""

import re
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO, TextIOWrapper
from math import inf
from typing import NamedTuple

import numpy as np

from .._support.arguments import quote
from .._support.limits import TooLarge, check_label_matrix_size
from .._support.types import Array, Field
from ._declaration import Declaration, read_declaration

#: The start of a comment. A spreadsheet's error such as #N/A is an invalid entry, and not a
#: comment.
_COMMENT = re.compile(r"%|//|#(?!N/A|(?:DIV/0|NULL|NUM|REF|VALUE)!|NAME\?)")
#: A comment that declares a finite field, unlike ``% field: structural engineering``.
_FIELD = re.compile(
    r"(?:%|#|//)+\s*Field:\s*(?:GF|[FZ][_(/]?\d|\d+(?:\^\d+)?(?:\s|$))", re.IGNORECASE
)
#: The comment by which ``write_matrix`` marks an alist file whose shape does not show its layout.
LAYOUT_COMMENT = "# Layout: columns"
#: The lines that Magma, GAP and codetables.de print above a matrix.
_HEADING = re.compile(
    r"\[\[?\d+, ?\d+[^\]]*\]\]? .*code.* over GF\((?P<magma>[\d^]+)\)"
    r"|z = Z\((?P<gap>[\d^]+)\)|(?:generator|stabilizer|parity.check) matrix:",
    re.IGNORECASE,
)
#: NumPy's ``savetxt`` writes 1 as 1.000000000000000000e+00.
_INTEGER = re.compile(r"([+-]?\d{1,400})(?:\.(\d*))?(?:[eE]\+?0{0,2}(\d{1,2}))?", re.ASCII)


class Line(NamedTuple):
    """One line of a file. Its ``text`` is stripped of comments and surrounding spaces."""

    file: str
    number: int
    text: str

    def error(self, cause: str) -> ValueError:
        return ValueError(f"{self.file}, line {self.number}: {cause}")

    def integer(self, token: str) -> int:
        if match := _INTEGER.fullmatch(token):
            whole, fraction, exponent = match.groups("")
            numerator = int(whole + fraction[:400]) * 10 ** int(exponent or 0)
            value, rest = divmod(numerator, 10 ** len(fraction[:400]))
            if not rest:
                return value
        raise self.error(f"{quote(token)} is not an integer")

    def integers(self, count: int | None = None, what: str = "") -> list[int]:
        values = [self.integer(token) for token in re.findall(r'[^\s,;"]+', self.text)]
        if count is not None and len(values) != count:
            raise self.error(f"expected {count} number(s), {what}, but found {len(values)}")
        return values

    def check_size(self, rows: int, columns: int) -> None:
        if min(rows, columns) < 0:
            raise self.error(f"the size {rows} x {columns} is negative")
        try:
            check_label_matrix_size(max(rows, 1), max(columns, 1))
        except TooLarge:
            raise self.error(
                f"the size {rows} x {columns} is past the limit of 2^26 entries"
            ) from None


class TextFile:
    """
    The ``content`` of a file, with the ``declaration`` of its field that precedes the entries.

    ``given`` is the field that the user has named, if any.
    """

    def __init__(self, name: str, content: bytes, given: Field | None) -> None:
        self._name, self.content = name, content
        self.last = Line(name, 1, "")
        #: MatrixMarket's first line, which looks like a comment.
        self.banner: Line | None = None
        self._field_line: Line | None = None
        self._first_number = inf
        self._first_number = next((line.number for line in self.lines()), inf)
        self.declaration = Declaration(given)
        if (line := self._field_line) is not None:
            try:
                self.declaration = read_declaration(line.text, given)
            except ValueError as cause:
                raise line.error(str(cause)) from None

    def _open(self) -> TextIOWrapper:
        # A comment may have any encoding, so an invalid byte is an error only among the entries.
        return TextIOWrapper(BytesIO(self.content), "utf-8-sig", errors="replace")

    def lines(self, with_empty_rows: bool = False) -> Iterator[Line]:
        """Iterate over the lines with entries. An *empty row* is a line of separators alone."""
        for number, raw in enumerate(self._open(), 1):
            self.last = line = Line(self._name, number, raw.strip(" \n\x1a"))
            bare = line.text.strip('"\t,; ')
            if bare.lower().startswith("%%matrixmarket") and number < self._first_number:
                self.banner = self.banner or line._replace(text=bare)
            elif _FIELD.match(bare):
                self._declare(line._replace(text=bare))
            elif number < self._first_number and (heading := _HEADING.fullmatch(bare)):
                if size := heading["magma"] or heading["gap"]:
                    self._declare(line._replace(text=f"GF({size})"))
            elif not _COMMENT.match(bare):
                data = _COMMENT.split(line.text, maxsplit=1)[0].rstrip(" ")
                if "\ufffd" in data or "\0" in data:
                    raise line.error("this is not text in UTF-8; save the file in that encoding")
                if bare or (with_empty_rows and data):
                    yield line._replace(text=data)

    def _declare(self, line: Line) -> None:
        earlier = self._field_line
        if earlier is None and line.number > self._first_number:
            raise line.error("the field must be declared above the entries")
        if earlier is not None and earlier.text != line.text:
            raise line.error(f"this field contradicts that of line {earlier.number}")
        self._field_line = earlier or line

    def following(self, lines: Iterator[Line], what: str) -> Line:
        if (line := next(lines, None)) is None:
            raise self.last.error(f"the file ends before {what}")
        return line

    def lines_after(self, start: Line) -> Iterator[Line]:
        return (line for line in self.lines() if line.number > start.number)

    def integers_after(self, start: Line, count: int, width: int) -> Array:
        """Return the rest of the file as an array of integers, of the shape (count, width)."""
        lines = self.lines_after(start)
        if count and next(self.lines_after(start), None):
            with suppress(ValueError):
                table = np.loadtxt(self._open(), comments=None, skiprows=start.number, ndmin=2)
                is_exact = (abs(table) < 2**53).all() and not (table % 1).any()
                if table.shape == (count, width) and is_exact:
                    return table.astype(np.int64)
        # NumPy's loop takes no comments, commas or large integers, and cannot name a faulty line.
        numbered = (self.following(lines, f"entry {i + 1} of {count}") for i in range(count))
        rows = [line.integers(width, "an entry") for line in numbered]
        for line in lines:
            raise line.error("there are more entries than the size line declares")
        return np.array(rows, dtype=object).reshape(count, width)
