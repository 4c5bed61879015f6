"""
A matrix as rows of entries, as Sage, Magma, GAP, NumPy, codetables.de and spreadsheets print it.

A row is the text inside a pair of brackets, or else a line. A file has one separator, and each
cell between two separators is one entry. Only if there is no separator at all, a row is a string
of digits. A bar may divide each row into its X and its Z part.
"""

import csv
import re
from io import StringIO
from itertools import chain

import numpy as np

from .._support.arguments import quote
from .._support.compat import to_label
from .._support.types import Array, Element, Field
from ..labels._fields import has_order
from ..labels._labels import labels_of
from ..labels._matrices import without_signs
from ._declaration import exponents_of, field_comment
from ._lines import Line, TextFile

#: The line with which Sage subdivides a matrix.
_RULE = re.compile(r"\[?-[-+]+\]?")
#: The name of a matrix, as MATLAB, Magma or GAP puts it in front.
_ASSIGNMENT = re.compile(r"^\w+ *:?= *")
_BRACKET = re.compile(r"([\[\](){}])")
#: A coefficient, the name of the generator, and an exponent. Magma writes ``F.1`` or ``$.1``.
_MONOMIAL = r"(?:(\d{1,400})\*)?([a-z]\d{0,3}|[A-Za-z$]\w*\.1|%s)(?:\^(\d{1,400}))?"
#: Testing whether a generator is primitive factors q - 1, which is quick up to this field size.
_MAX_FACTORED_FIELD = 2**128
#: Printouts that are not read, each with the way to export the matrix.
_FOREIGN_FORMS = {
    r"\bGF\(\[": "this is the repr of a galois array; use write_matrix(M, path)",
    r"\b(?:array|matrix)\(": "this is the repr of a NumPy array; use np.savetxt(path, M, '%d')",
    r"\bZ\(\d": "these are GAP's elements Z(q)^i; save the output of Display(M) instead",
    r"\bColumns? \d": "MATLAB has split this matrix into blocks; use writematrix(M, path)",
    r"\.\.\.": "this printout is abbreviated; use write_matrix(M, path)",
}


def read(file: TextFile, header: bool | None) -> tuple[Field, Array]:
    """Read the rows. If ``header`` is ``None``, refuse a first row that may be a header."""
    lines = _row_lines(file, bool(header))
    lines, separator = _separated(lines)
    entries, rows, widths = _Entries(file), list[Array](), list[int]()
    is_packed = separator is None and _are_strings_of_digits(file, lines)
    for line in lines:
        parts = [_cells(line, part, separator, is_packed) for part in line.text.split("|")]
        cells, widths = list(chain(*parts)), widths or list(map(len, parts))
        line.check_size(len(lines), len(cells))
        if header is None and not rows and _is_numbering(cells) and not file.declaration.size:
            raise line.error(
                "the row 0, 1, 2, ... could be the names of the columns, as pandas writes them; "
                "pass header=True to skip it, or header=False to keep it"
            )
        rows.append(entries.labels(line, cells))
        if len(cells) != sum(widths):
            raise line.error(
                f"the row has {len(cells)} entries, but line {lines[0].number} has {sum(widths)}"
            )
        if list(map(len, parts)) != widths:
            raise line.error(f"the bar is not where it is in line {lines[0].number}")
    if file.declaration.size not in (None, size := f"{len(rows)}x{sum(widths)}"):
        raise file.last.error(f"the size is {size}, but the comment says {file.declaration.size}")
    entries.check_signs()
    return entries.field, np.array(rows)


def _is_numbering(cells: list[str]) -> bool:
    # The row 0, 1 is too common in a matrix to be taken for a header.
    return len(cells) > 2 and cells == list(map(str, range(len(cells))))


def _row_lines(file: TextFile, has_header: bool) -> list[Line]:
    """Return one line for each row, without brackets, and without the empty rows at either end."""
    lines = [line for line in file.lines(with_empty_rows=True) if not _RULE.fullmatch(line.text)]
    for line in lines[:1]:
        lines[0] = line._replace(text=_ASSIGNMENT.sub("", line.text))
    filled = [number for number, line in enumerate(lines) if line.text.strip('"\t,; ')]
    if len(filled) <= has_header:
        raise file.last.error("the file ends before its first row")
    if has_header and lines[filled[0]].text.lstrip('"')[0] in ",;\t":
        raise lines[filled[0]].error("the first column has no name; write it with index=False")
    lines = lines[filled[has_header] : filled[-1] + 1]
    for line in (line for line in lines if re.search(r"[(C]|\.\.", line.text)):
        for pattern, advice in _FOREIGN_FORMS.items():
            if re.search(pattern, line.text):
                raise line.error(advice)
    return _rows_in_brackets(lines) if _BRACKET.search(lines[0].text) else lines


def _rows_in_brackets(lines: list[Line]) -> list[Line]:
    pieces = _BRACKET.split("\n".join(line.text for line in lines))  # text, bracket, text, ...
    place, opened, groups = 0, list[Line](), list[tuple[int, str]]()
    for before, text, after in zip(
        [" ", *pieces[1::2]], pieces[::2], [*pieces[1::2], " "], strict=True
    ):
        if before in "[({" and after in "])}":
            groups.append((place, text))
        elif stray := re.search(r"[^\s,;]+", text):
            line = lines[place + text.count("\n", 0, stray.start())]
            cause = "is in a bracket that is not closed" if opened else "is outside the brackets"
            raise line.error(f"{quote(stray[0])} {cause}")
        place += text.count("\n")
        if after in "[({":
            opened.append(lines[place])
        elif after != " " and not opened:
            raise lines[place].error(f"the bracket {after} closes nothing")
        elif after != " ":
            opened.pop()
        if len(opened) > 2:
            raise lines[place].error("the brackets are nested deeper than those of a matrix")
    for line in opened:
        raise lines[-1].error(f"the file ends before the bracket of line {line.number} is closed")
    if len(groups) == 1 and not _is_wrapped_row(lines):  # MATLAB's brackets around all rows
        numbered = enumerate(groups[0][1].split("\n"), groups[0][0])
        groups = [(i, row) for i, text in numbered for row in text.split(";") if row.strip()]
    for place, text in groups:
        if ";" in text:
            raise lines[place].error("this semicolon could end a row or an entry; use commas")
    if not groups:
        raise lines[0].error("the brackets hold no entry")
    return [lines[place]._replace(text=" ".join(text.split())) for place, text in groups]


def _is_wrapped_row(lines: list[Line]) -> bool:
    """Return whether the lines are exactly what NumPy prints for a single long row."""
    texts = [line.text for line in lines]
    joined = " ".join(texts)
    # NumPy abbreviates a row of more than 1,000 entries, and wraps lines at 75 characters.
    if not 1 < len(texts) <= 1000 or not re.fullmatch(r"\[[-\d .]{70,80000}\]", joined, re.ASCII):
        return False
    row = np.array([lines[0].integer(cell) for cell in joined[1:-1].split() if cell != "."])
    printed = np.array2string(row.astype(float) if "." in joined else row, 75, threshold=10**6)
    is_wrapped = list(map(str.strip, printed.splitlines())) == texts
    if is_wrapped and len({len(text.strip("[]").split()) for text in texts}) == 1:
        raise lines[0].error(
            f"this could be {len(texts)} rows, or one row that NumPy wrapped; remove the brackets "
            "for several rows, or join the lines for one"
        )
    return is_wrapped


def _separated(lines: list[Line]) -> tuple[list[Line], str | None]:
    """Return the separator or ``None``, and the lines without the cells that are empty in all."""
    texts = [line.text.replace(" + ", "+") for line in lines]
    inner = "".join(text.strip("\t,; ") for text in texts)
    # A comma between two other separators is a decimal comma, and a tab beside spaces is a space.
    candidates = ";,\t " if " " in inner else ";\t, "
    separator = next((s for text in (inner, "".join(texts)) for s in candidates if s in text), None)
    if separator in ("\t", " ") and " " in inner:
        separator, texts = " ", [" ".join(text.rstrip(",;").split()) for text in texts]
    if separator == ",":
        texts = [text.removesuffix(";") for text in texts]
    while separator and all(text.endswith(separator) for text in texts):
        texts = [text[:-1].rstrip(" ") for text in texts]
    while separator and all(text.startswith(separator) for text in texts):
        texts = [text[1:] for text in texts]
    return [line._replace(text=text) for line, text in zip(lines, texts, strict=True)], separator


def _are_strings_of_digits(file: TextFile, lines: list[Line]) -> bool:
    """Return whether each digit is an entry, in lines that have no separator."""
    texts, field = [line.text.replace("|", "") for line in lines], file.declaration.field
    if file.declaration.size or not all(text.isdigit() for text in texts):
        return False
    if field.order() > 10 and len(set(map(len, texts))) == 1 and len(texts[0]) > 1:
        raise lines[0].error(
            f"{quote(texts[0])} could be one element of {field}, or several; put commas between "
            "the entries, or a comma after each entry of a single column"
        )
    return bool(field.order() <= 10)


def _cells(line: Line, text: str, separator: str | None, is_packed: bool) -> list[str]:
    line.check_size(1, len(text) if is_packed else text.count(separator or " "))
    if is_packed:
        return list(text)
    try:
        text = text.strip(" ")
        (cells,) = csv.reader([text], delimiter=separator or " ", skipinitialspace=True)
    except csv.Error as cause:
        raise line.error(str(cause)) from None
    return list(map(str.strip, cells))


class _Entries:
    """Converts the cells of one file into labels."""

    def __init__(self, file: TextFile) -> None:
        self._file, self._declaration, self.field = file, file.declaration, file.declaration.field
        if self._declaration.primitive is not None and self.field.degree() == 1:
            raise file.last.error("the format PowerInt is read in MatrixMarket files only")
        self._monomial = re.compile(_MONOMIAL % re.escape(self.field.variable_name()), re.ASCII)
        self._is_named = self._declaration.named_field is not None
        self._advice = "" if self._is_named else "; the file names no field, so pass field="
        self._generator_name: str | None = None
        self._known: dict[str, int] = {}
        self._integers: set[int] = set()

    def labels(self, line: Line, cells: list[str]) -> Array:
        for cell in dict.fromkeys(cells):
            if cell not in self._known:
                self._known[cell] = self._label(line, cell)
        return np.array(list(map(self._known.get, cells)), dtype=labels_of(self.field).dtype)

    def check_signs(self) -> None:
        if set(self._known.values()) == {1}:
            without_signs(np.array(list(self._integers)), self.field, self._file.last.file)

    def _label(self, line: Line, cell: str) -> int:
        field, terms = self.field, cell.split("+")
        if not cell:
            raise line.error("an empty cell could be a zero or no entry; write 0, or remove it")
        if re.fullmatch(r"-?\d+,\d+", cell):
            raise line.error(f"{quote(cell)} has a comma; export the entries as plain integers")
        if any(map(self._monomial.fullmatch, terms)):
            return to_label(sum((self._term(line, term) for term in terms), field.zero()))
        value, p = 0 if cell == "." else line.integer(cell), int(field.characteristic())  # GAP's 0
        if not (1 - p if self._is_named else 0) <= value < field.order():
            raise line.error(f"{quote(cell)} is no element of {field}{self._advice}")
        self._integers.add(value)
        label = np.array([value % p if value < 0 else value], dtype=object)
        return int(self._declaration.relabelled(label)[0])

    def _term(self, line: Line, term: str) -> Element:
        if not (monomial := self._monomial.fullmatch(term)):
            return self.field(line.integer(term))
        if self.field.degree() == 1:
            raise line.error(f"{quote(term)} is no element of {self.field}{self._advice}")
        coefficient, name, exponent = monomial.groups("1")
        return int(coefficient) * self._generator(line, name) ** int(exponent)

    def _generator(self, line: Line, name: str) -> Element:
        field, primitive, q = self.field, self._declaration.primitive, self.field.order()
        if self._generator_name is None:
            self._generator_name = name
            is_clear = primitive is not None or name == field.variable_name()
            if not (is_clear or (q <= _MAX_FACTORED_FIELD and has_order(field.gen(), q - 1))):
                raise line.error(
                    f"{name} could be a primitive element, or the generator {field.gen()} of "
                    f"{field}, which is not primitive; pass GF({q}, {name!r}, modulus=...) with "
                    "the modulus that the file uses"
                )
        if name != self._generator_name:
            raise line.error(
                f"{quote(name)} is a second letter after {quote(self._generator_name)}; write each "
                "entry as a power of one generator, or as an integer label"
            )
        return field.gen() if primitive is None else primitive


def _comment_for(field: Field, labels: Array, for_labels: bool) -> str:
    """
    Return the first line of a written file. A binary matrix is never ambiguous, and needs none.
    """
    if not labels.size:
        raise ValueError("rows of entries cannot show the size of an empty matrix; use .mtx")
    return "" if field.order() == 2 else f"#{field_comment(field, for_labels, labels.shape)}\n"


def csv_text_of(field: Field, labels: Array) -> str:
    text = StringIO()
    text.write(_comment_for(field, labels, for_labels=True))
    np.savetxt(text, labels, fmt="%d", delimiter=",")
    return text.getvalue()


def text_of(field: Field, labels: Array) -> str:
    comment, distinct = _comment_for(field, labels, for_labels=False), np.unique(labels)
    names = dict(zip(distinct.tolist(), map(str, distinct.tolist()), strict=True))
    if field.degree() > 1:
        units = distinct[distinct > 1]
        exponents = exponents_of(field, units).tolist()
        for label, exponent in zip(units.tolist(), exponents, strict=True):
            names[label] = "w" if exponent == 1 else f"w^{exponent}"
    rows = (" ".join(map(names.__getitem__, row.tolist())) for row in labels)
    return comment + "".join(f"[{row}]\n" for row in rows)
