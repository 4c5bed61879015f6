"""A text file as numbered lines, together with the finite field that a comment in it declares."""

import re
from collections.abc import Iterator
from io import StringIO
from typing import NamedTuple

import numpy as np
from sage.all import GF, ZZ, conway_polynomial, exists_conway_polynomial

from .._support.arguments import quote
from .._support.limits import MAX_FIELD_BITS, TooLarge, check_label_matrix_size
from .._support.polynomials import univariate_ring
from .._support.types import Array, Element, Field, Polynomial
from ..labels._fields import has_order, root_of_unity
from ..labels._labels import labels_of

#: The start of a comment. A spreadsheet's error such as #N/A is an invalid entry, and not a
#: comment.
_COMMENT = re.compile(r"%|//|#(?!N/A|(?:DIV/0|NULL|NUM|REF|VALUE)!|NAME\?)")
#: A comment that declares a finite field, unlike ``% field: structural engineering``.
_FIELD = re.compile(
    r"(?:%|#|//)+\s*Field:\s*(?:GF|[FZ][_(/]?\d|\d+(?:\^\d+)?(?:\s|$))", re.IGNORECASE
)
#: The lines that Magma, GAP and codetables.de print above a matrix.
_HEADING = re.compile(
    r"\[\[?\d+, ?\d+[^\]]*\]\]? .*code.* over (?P<magma>GF\([\d^]+\))"
    r"|z = Z\((?P<gap>[\d^]+)\)|(?:generator|stabilizer|parity.check) matrix:",
    re.IGNORECASE,
)
_FIELD_SIZE = re.compile(r"GF\((\d{1,400})(?:\^(\d{1,4}))?\)")
_TERM = re.compile(r"([+-]?)(?:(\d{1,400})\*?)?(x(?:\^(\d{1,4}))?)?")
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
    The ``lines`` that are neither blank nor comments, and the ``field`` of the entries.

    A comment such as ``% Field: GF(8) PrimitiveP(x): x^3+x+1``, as QDistRnd writes it, names a
    field and its ``primitive`` element. A field that the user has ``given`` overrides a prime
    field in the comment.
    """

    def __init__(self, name: str, content: bytes, given: Field | None) -> None:
        is_utf16 = content[:2] in (b"\xff\xfe", b"\xfe\xff")
        # Only comments can contain non-ASCII characters, so a wrong guess of their encoding is
        # harmless.
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
        self.lines: list[Line] = []
        self.last = Line(name, 1, "")
        self.field: Field | None = given
        self.primitive: Element | None = None
        #: MatrixMarket's first line, which looks like a comment.
        self.banner: Line | None = None
        #: The notation of the entries in QDistRnd's terms, or ``None`` if no field is declared.
        self.notation: str | None = None
        declared: Line | None = None
        for number, raw in enumerate(StringIO(text.rstrip("\r\n\x1a"), newline=None), 1):
            self.last = line = Line(name, number, raw.strip().strip('"'))
            is_banner = line.text.lower().startswith("%%matrixmarket")
            if is_banner and not self.lines and not self.banner:
                self.banner = line
            elif _FIELD.match(line.text):
                if declared and declared.text != line.text:
                    raise line.error(f"this field contradicts that of line {declared.number}")
                self._read_field(declared := line, given)
            elif not self.lines and (heading := _HEADING.fullmatch(line.text)):
                if heading["magma"] or heading["gap"]:
                    size = heading["magma"] or f"GF({heading['gap']})"
                    self._read_field(line._replace(text=size), given)
            elif (data := _COMMENT.split(line.text)[0].strip()).strip(",;"):
                self.lines.append(line._replace(text=data))

    def following(self, lines: Iterator[Line], what: str) -> Line:
        if (line := next(lines, None)) is None:
            raise self.last.error(f"the file ends before {what}")
        return line

    def _read_field(self, line: Line, given: Field | None) -> None:
        size = _FIELD_SIZE.search(line.text)
        q = ZZ(size[1]) ** int(size[2] or 1) if size else ZZ(0)
        if q.nbits() > MAX_FIELD_BITS or not q.is_pseudoprime_power():
            raise line.error(f"{quote(line.text)} names no finite field")
        p, degree = q.is_pseudoprime_power(get_data=True)
        notation = re.search(r"Format:\s*(\S+)", line.text)
        modulus = re.search(r"PrimitiveP\(x\):\s*(\S+)", line.text)
        self.notation = notation[1] if notation else "PowerInt" if degree > 1 else "AdditiveInt"
        if degree == 1 and self.notation in ("AdditiveInt", "VectorInt"):
            self.field = GF(q) if given is None else given
            return
        if given is not None and given.order() != q:
            raise line.error(f"the entries lie in GF({q}), and cannot be read in {given}")
        if self.notation != "PowerInt":
            raise line.error(f"over GF({q}) the format PowerInt is read, but not {self.notation}")
        conway = conway_polynomial(p, degree) if exists_conway_polynomial(p, degree) else None
        f = _read_polynomial(line, modulus[1], p) if modulus else conway
        if f is None or f.degree() != degree or not f.is_monic() or not f.is_irreducible():
            raise line.error(
                f"GF({q}) needs a PrimitiveP(x) that is irreducible of degree {degree}"
            )
        self.field = given
        if given is None:
            self.field = GF(q) if f == conway or degree == 1 else GF(q, "a", modulus=f)
        self.primitive = _root_of(f, self.field)

    def relabelled(self, labels: Array) -> Array:
        """Convert labels for the modulus that the file declares into labels of the user's field."""
        field, root = self.field, self.primitive
        if field is None or root is None or root == field.gen():
            return labels
        distinct, which = np.unique(labels, return_inverse=True)
        ring, p = univariate_ring(field), field.characteristic()
        elements = [ring(ZZ(label).digits(p))(root) for label in distinct.tolist()]
        return labels_of(field).of(elements)[which].reshape(labels.shape)


def _read_polynomial(line: Line, text: str, p: int) -> Polynomial:
    ring = univariate_ring(GF(p))
    total = ring.zero()
    for term in filter(None, re.split(r"(?=[+-])", text)):
        if not (match := _TERM.fullmatch(term)) or not (match[2] or match[3]):
            raise line.error(f"{quote(text)} is not a polynomial in x")
        sign, coefficient, variable, exponent = match.groups()
        degree = int(exponent or 1) if variable else 0
        total += int(sign + (coefficient or "1")) * ring.gen() ** degree
    return total


def primitive_element(field: Field) -> Element:
    """Return the base of the powers in a written file: the generator, if it is primitive."""
    units = field.order() - 1
    return field.gen() if has_order(field.gen(), units) else root_of_unity(field, units)


def _root_of(f: Polynomial, field: Field) -> Element:
    if not f(field.gen()):
        return field.gen()
    if not f(own := primitive_element(field)):
        return own
    roots = univariate_ring(field)(f).roots(multiplicities=False)
    return min(roots, key=lambda x: x.polynomial().list()[::-1])


def field_comment(field: Field, for_labels: bool = False) -> str:
    """Return the text of the comment that declares a field, for entries as powers or as labels."""
    if field.degree() == 1:
        return f" Field: GF({field.order()})"
    root = field.gen() if for_labels else primitive_element(field)
    modulus = str(root.minpoly("x")).replace(" ", "")
    return f" Field: GF({field.characteristic()}^{field.degree()}) PrimitiveP(x): {modulus}"
