"""
The table of values of a sparse polynomial, and the recovery of the polynomial from such a table.
"""

from contextlib import suppress
from itertools import islice
from math import prod
from operator import mod
from typing import Any

from sage.all import parent
from sage.rings.finite_rings.finite_field_base import FiniteField

from .._support.arguments import (
    is_coordinate,
    is_integer,
    iterate,
    read_finite_field,
    read_index,
    read_integer,
)
from .._support.limits import (
    MAX_LENGTH,
    MAX_TABLE_ENTRIES,
    TooLarge,
    check_length,
    check_table_size,
)
from .._support.polynomials import PolynomialReader, is_polynomial, ring_for_degree
from .._support.progress import in_progress
from .._support.types import (
    Element,
    ElementsLike,
    Field,
    Index,
    IndexLike,
    IndicesLike,
    Polynomial,
    TableLike,
    Terms,
    WordLike,
)
from ..arrays._reading import entries_in, field_of, read_entries
from ..arrays._relations import LinearRelations
from ..codes.abelian._code import AbelianCode
from ..labels._fields import Embedding, order_of_root, read_roots
from ..labels._reader import WordReader, is_row
from ..sakata._indices import add
from ..zeros._defining_set import DefiningSet
from ..zeros._fourier import with_conjugates
from ..zeros._setting import Setting

_ADVICE = "give more entries, or a lower weight"
#: For a longer code, building the decoder takes longer than Prony's method, which is tried first.
_MAX_DECODED_AT_ONCE = 2**12


def _period(root: Element) -> int:
    """Return the order of a root, or else a multiple of it."""
    with suppress(TooLarge):
        return order_of_root(root)
    return int(root.parent().order() - 1)


def _field_of_coefficients(e: Polynomial | WordLike) -> Field | None:
    """Return the finite field of a polynomial or a word, or ``None`` if it has only integers."""
    if is_row(e):
        symbols = [x for x in read_entries(e, limit=MAX_LENGTH).values() if not is_integer(x)]
        return read_finite_field(field_of(symbols, None)) if symbols else None
    base = e.parent().base_ring() if is_polynomial(e) else parent(e)
    return base if isinstance(base, FiniteField) else None


def _terms_of(e: Polynomial | WordLike, field: Field, orders: Index) -> Terms:
    if not is_row(e):
        return PolynomialReader(field, orders).read(e, "e")
    check_length(prod(orders), orders)
    reader = WordReader(field, prod(orders), orders)
    array = reader.read(e, "e").reshape(orders)
    support = array.nonzero()
    exponents = zip(*(along.tolist() for along in support), strict=True)
    return dict(zip(exponents, reader.labels.elements(array[support]), strict=True))


def syndrome_table(
    e: Polynomial | WordLike, roots: ElementsLike, indices: IndicesLike, offset: IndexLike = None
) -> dict[Any, Element]:
    r"""
    Return the dict `n \mapsto e(\alpha^{\tau + n})`.

    INPUT:

    - ``e`` -- a polynomial or a ring element, with one variable for each root; or a word whose
      shape is the orders of the roots. Its plain integers lie in the prime field
    - ``roots`` -- the roots of unity `\alpha`, in a finite field
    - ``indices`` -- the `n` that are wanted
    - ``offset`` -- `\tau`; by default zero

    OUTPUT: a dict from each of the ``indices`` to an element of the field of the roots

    EXAMPLES::

        sage: from sage_bms import sufficient_indices, syndrome_table
        sage: R.<X1, X2> = GF(7)[]
        sage: syndrome_table(2*X1*X2^2, (GF(7)(3), GF(7)(3)), sufficient_indices(1))
        {(0, 0): 2, (0, 1): 4, (1, 0): 6}
    """
    field = _field_of_coefficients(e)
    roots = read_roots(roots, field, None)
    extension, orders = roots[0].parent(), tuple(map(_period, roots))
    field = field or extension.prime_subfield()
    lift = Embedding(field, extension).lift
    terms = {exponent: lift(value) for exponent, value in _terms_of(e, field, orders).items()}
    start = (0,) * len(orders)
    if offset is not None:
        start = read_index(offset, "offset", len(orders), moduli=orders)
    wanted = list(islice(iterate(indices, "indices", "indices"), MAX_TABLE_ENTRIES + 1))
    check_table_size(len(wanted), "indices")
    read = [read_index(n, "an index in indices", len(orders)) for n in wanted]
    keys = [index[0] if is_coordinate(n) else index for n, index in zip(wanted, read, strict=True)]
    values = _values_at(terms, roots, [add(start, index) for index in read])
    return dict(zip(keys, values, strict=True))


def _values_at(terms: Terms, roots: tuple[Element, ...], indices: list[Index]) -> list[Element]:
    """Evaluate a polynomial over the field of the ``roots`` at the points α^index."""
    field = roots[0].parent()
    totals = [field.zero()] * len(indices)
    for exponent, value in in_progress(terms.items(), "evaluation"):
        point = list(map(pow, roots, exponent))
        for i, index in enumerate(indices):
            totals[i] += prod(map(pow, point, index), start=value)
    return totals


def recover_polynomial(
    table: TableLike, roots: ElementsLike, weight: int, field: Field | None = None
) -> Polynomial:
    r"""
    Return the `e` with at most ``weight`` terms and `e(\alpha^n) = u_n` for all known `n`.

    The table may have any holes that a decoder can fill by conjugates, votes or trials. A
    :class:`ValueError` is raised if no polynomial fits, if several do, or if the search would
    exceed the decoder's limit of a minute.

    INPUT:

    - ``table`` -- the known `u_n`, as for :func:`berlekamp_massey_sakata`; indices may be negative
    - ``roots`` -- the roots of unity `\alpha`, in a finite field `L`
    - ``weight`` -- the largest number of terms
    - ``field`` -- the field of the coefficients; by default `L`

    OUTPUT: a polynomial over ``field``, with one variable for each root

    ALGORITHM:

    If the roots generate a large group, and the table has the first entries from some corner on,
    then Prony's method finds the terms by :meth:`LinearRelations.points` and discrete logarithms.

    Otherwise the group may have at most `2^{20}` elements. The known values are the syndromes of
    `e` in the abelian code that has the known indices as its zeros. So `e` is an error pattern, and
    that code's ``best_decoder`` lists all that fit. This covers the tables of [BS2025a]_ and
    [BS2025b]_.

    EXAMPLES::

        sage: from sage_bms import recover_polynomial, sufficient_indices, syndrome_table
        sage: K.<a> = GF(16)
        sage: R.<X1, X2> = GF(2)[]
        sage: known = [(i + 3, j + 4) for i, j in sufficient_indices(2)]
        sage: table = syndrome_table(X1^4*X2 + X2^9, (a^3, a), known)
        sage: recover_polynomial(table, (a^3, a), 2, GF(2))
        X1^4*X2 + X2^9
        sage: recover_polynomial(table, (a^3, a), 5)
        Traceback (most recent call last):
        ...
        ValueError: ... give more entries, or a lower weight

    Over a large field::

        sage: a, x = GF(2^21).gen(), GF(2)['x'].gen()
        sage: recover_polynomial(syndrome_table(x^5 + x^70000, a, range(4)), a, 2)
        X1^70000 + X1^5
    """
    field = None if field is None else read_finite_field(field)
    roots = read_roots(roots, field, None)
    extension, orders = roots[0].parent(), tuple(map(order_of_root, roots))
    field, weight = field or extension, min(read_integer(weight, "weight", minimum=0), prod(orders))
    entries = entries_in(extension, read_entries(table, extension, minimum=None))
    terms = None
    if prod(orders) > _MAX_DECODED_AT_ONCE:
        try:
            terms = _terms_by_prony(entries, roots, orders, weight, field)
        except KeyError as missing:
            if prod(orders) > MAX_LENGTH:
                raise ValueError(
                    f"the table has too many holes: for roots of orders {orders}, it needs the "
                    f"entry at {missing.args[0]}; {_ADVICE}"
                ) from None
    if terms is None:
        terms = _terms_by_decoding(entries, Setting(field, orders, roots), weight)
    degree = max(map(max, terms), default=0)
    return ring_for_degree(field, len(orders), degree)(terms)


def _nothing_fits(weight: int, field: Field) -> str:
    return f"no polynomial of weight at most {weight} over {field} has these values"


def _terms_by_prony(
    entries: Terms, roots: tuple[Element, ...], orders: Index, weight: int, field: Field
) -> Terms:
    """
    Raise ``KeyError`` if the walk for this ``weight`` needs an unknown entry. If it does not, then
    at most one polynomial fits.
    """
    extension, q = roots[0].parent(), int(field.order())
    known: Terms = {}
    for given, value in entries.items():
        index = read_index(given, "an index of the table", len(orders))
        for _ in range(extension.degree() // field.degree()):  # the conjugates are known too
            known[tuple(map(mod, index, orders))] = value
            index, value = tuple(q * c for c in index), value**q
    corner = tuple(map(min, zip(*entries, strict=True)))

    def entry(*index: int) -> Element:
        return known[tuple(map(mod, add(corner, index), orders))]

    terms: Terms = {}
    with suppress(ValueError):
        for point, value in LinearRelations(entry, "graded", extension, orders, weight).points():
            exponent = tuple(
                int(x.log(root)) % r for x, root, r in zip(point, roots, orders, strict=True)
            )
            terms[exponent] = value / prod(map(pow, point, corner))
    restricted = dict(
        zip(terms, map(Embedding(field, extension).restrict, terms.values()), strict=True)
    )
    is_over_field = all(value is not None for value in restricted.values())
    if not is_over_field or _values_at(terms, roots, list(entries)) != list(entries.values()):
        raise ValueError(_nothing_fits(weight, field))
    return restricted


def _terms_by_decoding(entries: Terms, setting: Setting, weight: int) -> Terms:
    nothing_fits = _nothing_fits(weight, setting.field)
    indices = [setting.group.read(index, "an index of the table") for index in entries]
    # The earlier entries overwrite the later ones, so that an error names the later of two.
    known = with_conjugates(
        dict(zip(indices[::-1], reversed(entries.values()), strict=True)), setting
    )
    for (given, value), index in zip(entries.items(), indices, strict=True):
        # After a whole orbit, conjugation must lead back to the same value.
        if not known[index] == value == value**setting.q ** len(setting.orbits.orbit(index)):
            raise ValueError(
                f"{nothing_fits}: the entry at {given} contradicts its conjugates, or another "
                "entry at that index modulo the orders"
            )
    zeros = DefiningSet.of_indices(setting, list(known))
    if zeros.dimension and weight > zeros.size:
        # One solution is supported on the check positions, and each other position yields another.
        raise ValueError(
            f"several polynomials of weight at most {weight} have these values; {_ADVICE}"
        )
    code = AbelianCode(setting.field, setting.orders, zeros)
    word = code.to_vector(zeros.word_with_values(known))
    try:
        near = code.best_decoder(weight).decode_to_list(word)
    except ValueError as refusal:
        raise ValueError(f"the table has too many holes: {refusal}; {_ADVICE}") from None
    if not near:
        raise ValueError(nothing_fits)
    if len(near) > 1:
        raise ValueError(
            f"{len(near)} polynomials of weight at most {weight} have these values; {_ADVICE}"
        )
    terms = (word - near[0]).dict()
    return dict(zip(setting.group.indices(list(terms)), terms.values(), strict=True))
