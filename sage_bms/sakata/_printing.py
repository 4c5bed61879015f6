"""The steps of a trace as a table, in text and in LaTeX."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from sage.all import ZZ, latex
from sage.rings.finite_rings.finite_field_base import FiniteField

from .._support.types import Element, Field, Index, Polynomial
from ._steps import TraceStep

_MAX_ORDER_FOR_LOGARITHMS = 2**32
_POINTS_PER_LINE = 4

#: A cell of the table is a list of lines.
_Row = list[list[str]]
_Errors = Sequence[tuple[int, Element]]


class _Notation(NamedTuple):
    show: Callable[[object], str]
    power: str
    times: str
    word: str
    empty: str
    delta: str


_TEXT = _Notation(str, "{}^{}", "*", "{}", "{}", "Delta")
_LATEX = _Notation(
    lambda value: str(latex(value)), "{}^{{{}}}", " ", r"\text{{{}}}", r"\emptyset", r"\Delta"
)


@lru_cache(maxsize=16)
def _prints_as_powers(field: Field) -> bool:
    return (
        isinstance(field, FiniteField)
        and field.degree() > 1
        and field.order() <= _MAX_ORDER_FOR_LOGARITHMS
        and field.gen().multiplicative_order() == field.order() - 1
    )


def _element(value: Element, notation: _Notation) -> str:
    field = value.parent()
    if not _prints_as_powers(field) or value in (0, 1, field.gen()):
        return notation.show(value)
    return notation.power.format(notation.show(field.gen()), value.log(field.gen()))


def _signed(f: Polynomial) -> Polynomial:
    """
    Return a polynomial over a prime field with the integer coefficients that Sage prints for it.
    These can be negative in text, but never in LaTeX.
    """
    field = f.base_ring()
    is_prime = isinstance(field, FiniteField) and field.degree() == 1
    return f.parent().change_ring(ZZ)(str(f)) if is_prime else f


def latex_of_polynomials(polynomials: Sequence[Polynomial]) -> str:
    return str(latex(list(map(_signed, polynomials))))


def _polynomial(f: Polynomial, notation: _Notation) -> str:
    field = f.base_ring()
    if not isinstance(field, FiniteField) or field.degree() == 1:
        return notation.show(f if notation is _TEXT else _signed(f))
    terms = []
    for monomial in f.monomials():
        coefficient = _element(f.monomial_coefficient(monomial), notation)
        factors = f"({coefficient})" if "+" in coefficient else coefficient, notation.show(monomial)
        terms.append(notation.times.join(x for x in factors if x != "1") or "1")
    return " + ".join(terms)


def _point(index: Index) -> str:
    return f"({','.join(map(str, index))})"


def _state(step: TraceStep, notation: _Notation) -> _Row:
    points = [_point(point) for point in step.footprint]
    starts = range(0, len(points), _POINTS_PER_LINE)
    cells = [
        [_polynomial(f, notation) for f in step.polynomials],
        [_polynomial(g, notation) for g in step.auxiliary],
        [", ".join(points[start : start + _POINTS_PER_LINE]) for start in starts],
    ]
    return [cell or [notation.empty] for cell in cells]


def _computed(step: TraceStep, notation: _Notation) -> _Row:
    """Return the cells for the entry and the discrepancies. An untested polynomial has a dash."""
    cells = [step.entry], step.discrepancies or [None]
    return [["-" if x is None else _element(x, notation) for x in cell] for cell in cells]


def _rows(steps: Sequence[TraceStep], notation: _Notation, is_detailed: bool) -> list[_Row]:
    """Return the heading and the rows of the table. A column that would be empty is omitted."""
    word = notation.word.format
    previous = [["1"], [notation.empty], [notation.empty]]
    rows = [
        [["l"], ["u_l"], [word("discrepancies")], ["F"], ["G"], [notation.delta], [word("votes")]],
    ]
    if steps and any(steps[0].index):  # a slice of a trace does not begin at the start
        previous = []
    else:
        rows.append([[word("start")], [], [], *previous, []])
    for step in steps:
        state = _state(step, notation)
        tally = step.vote.tally if step.vote else ()
        votes = [f"{_element(value, notation)}: {count}" for value, count in tally]
        if step.guess is not None:
            votes.append(word("guess ") + _element(step.guess, notation))
        cells = [[word("same")]] * 3 if state == previous else state
        rows.append([[_point(step.index)], *_computed(step, notation), *cells, votes])
        previous = state
    if not is_detailed:
        rows = [[row[0], *row[3:]] for row in rows]
    has_votes = any(row[-1] for row in rows[1:])
    return rows if has_votes else [row[:-1] for row in rows]


def _remarks(failure: str | None, guessed: _Errors, notation: _Notation) -> list[str]:
    word = notation.word.format
    remarks = [
        word("guessed first: the error ") + _element(value, notation) + word(f" at position {p}")
        for p, value in guessed
    ]
    return remarks if failure is None else [*remarks, word(f"not decoded: {failure}")]


def text_table(
    steps: Sequence[TraceStep], failure: str | None, guessed: _Errors, is_detailed: bool
) -> str:
    rows = _rows(steps, _TEXT, is_detailed)
    lines = [line for row in rows for line in zip_longest(*row, fillvalue="")]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    heading, *body = (" | ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
    rule = "-+-".join("-" * width for width in widths)
    return "\n".join([heading, rule, *body, *_remarks(failure, guessed, _TEXT)])


def latex_table(
    steps: Sequence[TraceStep], failure: str | None, guessed: _Errors, is_detailed: bool
) -> str:
    rows = _rows(steps, _LATEX, is_detailed)
    lines = [rf"\begin{{array}}{{|{'l|' * len(rows[0])}}} \hline"]
    for row in rows:
        lines += [" & ".join(line) + r" \\" for line in zip_longest(*row, fillvalue="")]
        lines[-1] += r" \hline"
    table = "\n".join([*lines, r"\end{array}"])
    remarks = _remarks(failure, guessed, _LATEX)
    if not remarks:
        return table
    return r"\begin{array}{l} " + r" \\ ".join([table, *remarks]) + r" \end{array}"
