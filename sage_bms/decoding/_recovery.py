"""
The table of values of a sparse polynomial, and the recovery of the polynomial from such a table.
"""

from itertools import islice
from typing import Any

from sage.all import parent
from sage.rings.finite_rings.finite_field_base import FiniteField

from .._support.arguments import is_coordinate, iterate, read_finite_field, read_index, read_integer
from .._support.limits import MAX_TABLE_ENTRIES, check_table_size
from .._support.polynomials import PolynomialReader, is_polynomial, polynomial_ring
from .._support.types import (
    Element,
    ElementsLike,
    Field,
    IndexLike,
    IndicesLike,
    Polynomial,
    TableLike,
)
from ..arrays._reading import entries_in, read_entries
from ..codes.abelian._code import AbelianCode
from ..labels._fields import order_of_root, read_roots
from ..sakata._indices import add
from ..zeros._defining_set import DefiningSet
from ..zeros._fourier import evaluate_terms, with_conjugates
from ..zeros._setting import Setting

_ADVICE = "give more entries, or a lower weight"


def _setting_of(roots: ElementsLike, field: Field | None) -> Setting:
    """Return the setting of these roots over ``field``, or else over their own field."""
    roots = read_roots(roots, field, None)
    orders = tuple(map(order_of_root, roots))
    return Setting(roots[0].parent() if field is None else field, orders, roots)


def syndrome_table(
    e: Polynomial, roots: ElementsLike, indices: IndicesLike, offset: IndexLike = None
) -> dict[Any, Element]:
    r"""
    Return the dict `n \mapsto e(\alpha^{\tau + n})`.

    INPUT:

    - ``e`` -- a polynomial or a ring element, with one variable for each root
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
    base = e.parent().base_ring() if is_polynomial(e) else parent(e)
    setting = _setting_of(roots, base if isinstance(base, FiniteField) else None)
    group = setting.group
    terms = PolynomialReader(setting.field, group.orders).read(e, "e")
    terms = {exponent: setting.embedding.lift(value) for exponent, value in terms.items()}
    start = (0,) * group.variables if offset is None else group.read(offset, "offset")
    wanted = list(islice(iterate(indices, "indices", "indices"), MAX_TABLE_ENTRIES + 1))
    check_table_size(len(wanted), "indices")
    read = [read_index(n, "an index in indices", group.variables) for n in wanted]
    keys = [index[0] if is_coordinate(n) else index for n, index in zip(wanted, read, strict=True)]
    values = evaluate_terms(terms, [add(start, index) for index in read], setting)
    return dict(zip(keys, values, strict=True))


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

    The known values are the syndromes of `e` in the abelian code that has the known indices as
    its zeros. So `e` is an error pattern, and that code's ``best_decoder`` lists all that fit.
    This covers the tables of [BS2025a]_ and [BS2025b]_.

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
    """
    setting = _setting_of(roots, None if field is None else read_finite_field(field))
    weight = min(read_integer(weight, "weight", minimum=0), setting.group.size)
    entries = entries_in(setting.extension, read_entries(table, setting.extension, minimum=None))
    nothing_fits = f"no polynomial of weight at most {weight} over {setting.field} has these values"
    indices = [setting.group.read(index, "an index of the table") for index in entries]
    known = with_conjugates(dict(zip(indices, entries.values(), strict=True)), setting)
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
    ring = polynomial_ring(setting.field, setting.group.variables)
    return ring(dict(zip(setting.group.indices(list(terms)), terms.values(), strict=True)))
