"""
The comment that declares the field of a file.

It extends that of QDistRnd, as in ``% Field: GF(8) PrimitiveP(x): x^3+x+1``, by records that
QDistRnd ignores: the name of the ``Generator``, its ``Modulus`` if that is another polynomial, and
the ``Size`` of the matrix.
"""

import re
from typing import NamedTuple

import numpy as np
from sage.all import GF, ZZ, conway_polynomial, exists_conway_polynomial

from .._support.arguments import quote
from .._support.limits import MAX_FIELD_BITS
from .._support.polynomials import univariate_ring
from .._support.types import Array, Element, Field, Index, Polynomial
from ..labels._fields import has_order, is_conway, root_of_unity
from ..labels._labels import labels_of

_FIELD_SIZE = re.compile(r"GF\((\d{1,400})(?:\^(\d{1,4}))?\)")
_RECORD = re.compile(r"(Format|PrimitiveP\(x\)|Modulus|Generator|Size):\s*(\S+)")
_TERM = re.compile(r"([+-]?)(?:(\d{1,400})\*?)?(x(?:\^(\d{1,4}))?)?")


class Declaration(NamedTuple):
    """What a file and the user say about the entries."""

    #: The field that the user or the file names, if any.
    named_field: Field | None
    is_in_file: bool = False
    #: The root of ``PrimitiveP(x)``, if the entries of a MatrixMarket file are its exponents.
    primitive: Element | None = None
    #: The numbers of rows and columns, as in ``2x3``.
    size: str | None = None

    @property
    def field(self) -> Field:
        return GF(2) if self.named_field is None else self.named_field

    def relabelled(self, labels: Array) -> Array:
        """Convert labels for the modulus that the file declares into labels of the field."""
        field, root = self.field, self.primitive
        if root is None or root == field.gen():
            return labels
        distinct, which = np.unique(labels, return_inverse=True)
        ring, p = univariate_ring(field), field.characteristic()
        elements = [ring(ZZ(label).digits(p))(root) for label in distinct.tolist()]
        return labels_of(field).of(elements)[which].reshape(labels.shape)


def read_declaration(text: str, given: Field | None) -> Declaration:
    """Read the comment, and check it against the field that the user has ``given``."""
    match, records = _FIELD_SIZE.search(text), dict(_RECORD.findall(text))
    q = ZZ(match[1]) ** int(match[2] or 1) if match else ZZ(0)
    if q.nbits() > MAX_FIELD_BITS or not q.is_pseudoprime_power():
        raise ValueError(f"{quote(text)} names no finite field")
    p, degree = q.is_pseudoprime_power(get_data=True)
    notation = records.get("Format", "PowerInt" if degree > 1 else "AdditiveInt")
    are_residues = degree == 1 and notation in ("AdditiveInt", "VectorInt")
    if given is not None and q != (given.characteristic() if are_residues else given.order()):
        raise ValueError(
            f"the entries lie in GF({q}), and cannot be read in {given}; leave out the field"
        )
    if are_residues:
        return Declaration(GF(q) if given is None else given, True, None, records.get("Size"))
    if notation != "PowerInt":
        raise ValueError(f"over GF({q}) the format PowerInt is read, but not {notation}")
    conway = conway_polynomial(p, degree) if exists_conway_polynomial(p, degree) else None
    f = _read_modulus(records.get("PrimitiveP(x)"), p, degree, conway)
    modulus, name = _read_modulus(records.get("Modulus"), p, degree, f), records.get("Generator")
    field = given
    if field is None:
        is_default = degree == 1 or (modulus == conway and name is None)
        field = GF(q) if is_default else GF(q, name or "a", modulus=modulus)
    return Declaration(field, True, _root_of(f, field), records.get("Size"))


def _read_modulus(text: str | None, p: int, degree: int, default: Polynomial) -> Polynomial:
    ring = univariate_ring(GF(p))
    f = default if text is None else ring.zero()
    for term in filter(None, re.split(r"(?=[+-])", text or "")):
        if not (match := _TERM.fullmatch(term)) or not (match[2] or match[3]):
            raise ValueError(f"{quote(text)} is not a polynomial in x")
        sign, coefficient, variable, exponent = match.groups()
        f += int(sign + (coefficient or "1")) * ring.gen() ** (
            int(exponent or 1) if variable else 0
        )
    if f is None or f.degree() != degree or not f.is_monic() or not f.is_irreducible():
        raise ValueError(f"the field needs a PrimitiveP(x) that is irreducible of degree {degree}")
    return f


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


def field_comment(field: Field, for_labels: bool = False, shape: Index | None = None) -> str:
    """Return the text of the comment that declares a field, for entries as powers or as labels."""
    p, degree = field.characteristic(), field.degree()
    records = {"Field": f"GF({p})" if degree == 1 else f"GF({p}^{degree})"}
    if degree > 1:
        root = field.gen() if for_labels else primitive_element(field)
        records["PrimitiveP(x)"] = root.minpoly("x")
        if root != field.gen():
            records["Modulus"] = field.gen().minpoly("x")
        if not is_conway(field) or field is not GF(field.order()):
            records["Generator"] = field.variable_name()
    if shape is not None:
        records["Size"] = "x".join(map(str, shape))
    return "".join(f" {key}: {str(value).replace(' ', '')}" for key, value in records.items())


def exponents_of(field: Field, units: Array) -> Array:
    """
    Return the logarithms of nonzero labels, to the primitive element that the comment declares.
    """
    base, elements = primitive_element(field), labels_of(field)
    distinct, which = np.unique(units, return_inverse=True)
    logs = [int(x.log(base)) for x in elements.elements(distinct)]
    return np.array(logs, dtype=elements.wide_dtype)[which]
