"""
A matrix as rows of digits, as Sage, Magma, GAP, NumPy, codetables.de and spreadsheets print it.

A row ends at its closing bracket, or else at the end of its line. Entries are separated by spaces,
commas, or the bar between the X and the Z part. Over a field of at most ten elements, the digits
of a row need no separators.
"""

import re
from collections.abc import Iterator
from io import StringIO

import numpy as np
from sage.all import GF

from .._support.arguments import quote, warn
from .._support.compat import to_label
from .._support.limits import MAX_LABEL_ENTRIES
from .._support.types import Array, Element, Field
from ..labels._fields import has_order
from ..labels._labels import labels_of
from ._lines import Line, TextFile, field_comment
from ._market import exponents_of

#: A bracket, a separator, or an entry, which may be a sum such as Sage's ``2*a + 1``.
_TOKEN = re.compile(r'[\[\](){}|;]|[^\s,"\[\](){}|;]+(?: \+ [^\s,"\[\](){}|;]+)*')
#: Two separators in a row, or one at the start of a line, and then an entry.
_EMPTY_CELL = re.compile(r'(?:(?:^|[,;])[ "]*[,;]|\t *\t)[ "]*[\w-]')
#: The line with which Sage subdivides a matrix.
_RULE = re.compile(r"\[?-[-+]+\]?")
_OPENING, _CLOSING = "[({", "])}"
#: A coefficient, the name of the generator, and an exponent. Magma's default name is ``$.1``.
_MONOMIAL = r"(?:(\d{1,400})\*)?([a-z]\d{0,3}|\$\.1|%s)(?:\^(\d{1,400}))?"
#: Testing whether a generator is primitive factors q - 1, which is quick up to this field size.
_MAX_FACTORED_FIELD = 2**128


def read(file: TextFile) -> tuple[Field, Array]:
    if file.primitive is not None and file.primitive.parent().degree() == 1:
        raise file.last.error("the format PowerInt is read in MatrixMarket files only")
    _join_row_wrapped_by_numpy(file)
    entries, rows, first = _EntryReader(file), list[Array](), None
    for tokens in _rows(file):
        start, labels, bars = tokens[0][0], list[int](), []
        for line, token in tokens:
            if token == "|":
                bars.append(len(labels))
            else:
                labels += entries.labels(line, token)
        if first is None:
            first = start.number, len(labels), bars
            # Estimate the number of rows, to refuse a huge matrix before it is parsed.
            lines_per_row = len({line.number for line, _ in tokens})
            start.check_size(max(len(file.lines) - 2, 0) // lines_per_row, len(labels))
        if len(labels) != first[1]:
            raise start.error(
                f"the row has {len(labels)} entries, but that of line {first[0]} has {first[1]}"
            )
        if bars != first[2]:
            raise start.error(f"the bar is not where it is in line {first[0]}")
        start.check_size(len(rows) + 1, len(labels))
        rows.append(np.array(labels, dtype=labels_of(entries.field).dtype))
    if not rows:
        raise file.last.error("the file ends before its first row")
    return entries.field, np.array(rows)


def _join_row_wrapped_by_numpy(file: TextFile) -> None:
    """Join the lines if they are exactly what NumPy prints for a single long row."""
    texts = [line.text for line in file.lines]
    # NumPy abbreviates a row of more than 1,000 entries, and wraps lines at 75 characters.
    if not 1 < len(texts) <= 1000 or len(texts[0]) > 75:
        return
    joined = " ".join(texts)
    if not re.fullmatch(r"\[[\d .]+\]", joined, re.ASCII):
        return
    row = np.array([file.lines[0].integer(token) for token in joined[1:-1].split() if token != "."])
    printed = np.array2string(row.astype(float) if "." in joined else row, 75, threshold=10**6)
    if list(map(str.strip, printed.splitlines())) != texts:
        return
    if len({len(text.strip("[]").split()) for text in texts}) == 1:
        warn(
            f"{file.last.file} is read as one row that NumPy wrapped; "
            f"if it has {len(texts)} rows, remove its brackets"
        )
    file.lines = [file.lines[0]._replace(text=joined)]


def _rows(file: TextFile) -> Iterator[list[tuple[Line, str]]]:
    """Iterate over the rows, each as a list of its tokens together with their lines."""
    row: list[tuple[Line, str]] = []
    opened: list[Line] = []
    has_inner_rows = sum(map("".join(line.text for line in file.lines).count, _OPENING)) > 1
    for line in file.lines:
        if _RULE.fullmatch(line.text):
            continue
        if line.text.count(" ") + line.text.count(",") > 3 * MAX_LABEL_ENTRIES:
            line.check_size(1, len(line.text))
        if _EMPTY_CELL.search(line.text):
            raise line.error("an empty cell could be a zero or no entry; write 0, or remove it")
        for token in (match[0] for match in _TOKEN.finditer(line.text)):
            if token == ";" and row and opened and has_inner_rows:
                raise line.error("this semicolon could end a row or an entry; use commas or spaces")
            if token in _OPENING:
                opened.append(line)
            elif token in _CLOSING and not opened:
                raise line.error(f"the bracket {token} closes nothing")
            elif token in _CLOSING or (token == ";" and opened):
                opened = opened[:-1] if token in _CLOSING else opened
                yield from [row] if row else []
                row = []
            elif token != ";":
                row.append((line, token))
        # A single pair of brackets around several lines encloses the whole matrix, and not one row.
        if row and not (opened and has_inner_rows):
            yield row
            row = []
    if opened:
        raise file.last.error(
            f"the file ends before the bracket of line {opened[-1].number} is closed"
        )


class _EntryReader:
    """Converts the tokens of one file into labels."""

    def __init__(self, file: TextFile) -> None:
        self._file, self.field = file, GF(2) if file.field is None else file.field
        self._monomial = re.compile(_MONOMIAL % re.escape(self.field.variable_name()), re.ASCII)
        self._advice = "; the file names no field, so pass field=" if file.field is None else ""
        self._generator_name: str | None = None
        self._known: dict[str, list[int]] = {}

    def labels(self, line: Line, token: str) -> list[int]:
        if token not in self._known:
            self._known[token] = self._read(line, token)
        return self._known[token]

    def _read(self, line: Line, token: str) -> list[int]:
        field, size, p = self.field, int(self.field.order()), int(self.field.characteristic())
        terms = token.split(" + ")
        if any(map(self._monomial.fullmatch, terms)):
            return [to_label(sum((self._term(line, term) for term in terms), field.zero()))]
        if token == ".":  # GAP prints a dot for zero
            return [0]
        line.check_size(1, len(token))
        is_packed = size <= 10 and token.isascii() and token.isdigit()
        values = list(map(int, token)) if is_packed else [line.integer(token)]
        least = 0 if self._file.field is None else 1 - p
        if not all(least <= value < size for value in values):
            raise line.error(
                f"{quote(token)} has an entry that is no element of {field}{self._advice}"
            )
        labels = [value % p if value < 0 else value for value in values]
        return list(self._file.relabelled(np.array(labels, dtype=object)).tolist())

    def _term(self, line: Line, term: str) -> Element:
        if not (monomial := self._monomial.fullmatch(term)):
            return self.field(line.integer(term))
        if self.field.degree() == 1:
            raise line.error(f"{quote(term)} is no element of {self.field}{self._advice}")
        coefficient, name, exponent = monomial.groups("1")
        return int(coefficient) * self._generator(line, name) ** int(exponent)

    def _generator(self, line: Line, name: str) -> Element:
        field, primitive = self.field, self._file.primitive
        if self._generator_name is None:
            self._generator_name, q = name, field.order()
            is_guess = primitive is None and name != field.variable_name()
            if is_guess and q <= _MAX_FACTORED_FIELD and not has_order(field.gen(), q - 1):
                warn(
                    f"{name} in {line.file} is read as the generator {field.gen()} of {field}, "
                    "which is not primitive; pass a field with the modulus that the file uses"
                )
        if name != self._generator_name:
            raise line.error(
                f"{quote(name)} is a second letter after {quote(self._generator_name)}; write each "
                "entry as a power of one generator, or as an integer label"
            )
        return field.gen() if primitive is None else primitive


def csv_text_of(field: Field, labels: Array) -> str:
    if not labels.size:
        raise ValueError("a .csv file cannot show the size of an empty matrix; use .mtx")
    text, header = StringIO(), "" if field.order() == 2 else field_comment(field, for_labels=True)
    np.savetxt(text, labels, fmt="%d", delimiter=",", header=header, comments="#")
    return text.getvalue()


def text_of(field: Field, labels: Array) -> str:
    if not labels.size:
        raise ValueError("rows of digits cannot show the size of an empty matrix; use .mtx")
    distinct = np.unique(labels)
    names = dict(zip(distinct.tolist(), map(str, distinct.tolist()), strict=True))
    if field.degree() > 1:
        units = distinct[distinct > 1]
        exponents = exponents_of(field, units).tolist()
        for label, exponent in zip(units.tolist(), exponents, strict=True):
            names[label] = "w" if exponent == 1 else f"w^{exponent}"
    header = "" if field.order() == 2 else f"#{field_comment(field)}\n"
    rows = (" ".join(map(names.__getitem__, row)) for row in labels.tolist())
    return header + "".join(f"[{row}]\n" for row in rows)
