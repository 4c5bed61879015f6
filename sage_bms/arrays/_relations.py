"""The public functions that find the relations of an array, and the class of their result."""

from functools import cached_property
from math import prod
from typing import Any

from sage.all import ZZ, SageObject
from sage.structure.parent import Parent

from .._support.arguments import read_index, read_integer, read_orders
from .._support.limits import MAX_PERIOD, MAX_PERIODIC_TABLE, MAX_VARIABLES, check_table_size
from .._support.progress import in_progress
from .._support.saving import saved_as
from .._support.types import (
    Element,
    Field,
    Graphics,
    Ideal,
    Index,
    IndexLike,
    Polynomial,
    Reduced,
    Ring,
    TableLike,
)
from ..plots import plot_staircase
from ..sakata._basis import Basis
from ..sakata._elimination import echelon_columns, rows_of
from ..sakata._engine import Engine
from ..sakata._ideals import zeros_of
from ..sakata._orders import named_order, read_order
from ..sakata._printing import latex_of_polynomials
from ..sakata._steps import traced_step
from ..sakata._trace import Trace
from ._find_relations import relations_in_some_order
from ._functions import is_function, relations_within_bound, tabulate_period
from ._python_run import EngineRelations
from ._reading import read_table
from ._relation_set import RelationSet
from .periodic._array import PeriodicArray, check_table_of_a_run


def berlekamp_massey_sakata(
    table: TableLike,
    order: Any = "graded",
    field: Field | None = None,
    periods: IndexLike = None,
    bound: int | None = None,
    variables: int | None = None,
) -> "LinearRelations":
    r"""
    Find the linear recurring relations of an array, from a table of its entries.

    A polynomial `\sum f_m X^m` is a relation if `\sum f_m u_{m + n} = 0` for every shift `n`.

    With ``periods``, or with a function and a correct ``bound``, the result is the reduced Gröbner
    basis of all relations. Otherwise the guarantee depends on which entries the table contains.

    If the table is an initial segment of the graded order, the result is a minimal set of relations
    for it. If the table contains the indices `(\Delta \cup \text{corners}) + \Delta` for the
    footprint `\Delta` of the array, the result is the reduced Gröbner basis of all relations. On
    any other table, the result is checked against every entry but need not be minimal. If the table
    is too small for the given order, other orders are tried, and a :class:`ValueError` is raised if
    none of them determines the array.

    INPUT:

    - ``table`` -- a dict from index to entry, nested lists, an array or a matrix; lists may be
      ragged, and ``None`` marks an unknown entry. Or a function ``f(i, j, ...)``, which needs
      ``periods``, or ``bound`` and ``variables``; it is called once at most for each index
    - ``order`` -- ``'graded'`` (default), which runs `1, X_1, X_2, X_1^2, X_1 X_2, \dots`,
      or ``'lex'``, which has `X_1 > X_2 > \cdots`; or a tuple of positive weights, one for each
      variable, with ties broken as in ``'graded'``; or a Sage ``TermOrder``
    - ``field`` -- an exact field; needed if all entries are plain integers. In a prime field any
      integer is its residue; in another finite field, the integers of a NumPy array are labels
    - ``periods`` -- one for each variable; the table gives each entry of one period, and any
      further entries must agree
    - ``bound`` -- an upper bound on the size of the footprint; a larger footprint raises an error.
      A function is evaluated only at the entries that can matter under this bound, so a bound
      that is too low is not always detected
    - ``variables`` -- the number of arguments of a function

    OUTPUT: a :class:`LinearRelations`

    ALGORITHM:

    The algorithm of [Sak1988]_ and [Sak1990]_, with the rule of [BS2024]_ for missing entries.
    A function with a bound is read adaptively [BF2020]_. A change of order is made as in
    [FGLM1993]_. A long sequence takes a half-gcd [Dor1987]_, and a periodic array of nearly full
    complexity the echelon form of its annihilator.

    EXAMPLES:

    A doubly periodic array, from one period::

        sage: from sage_bms import berlekamp_massey_sakata
        sage: berlekamp_massey_sakata([[1, 1, 0], [0, 1, 1]], field=GF(2), periods=(2, 3))
        Linear relations [X1^2 + 1, X2^2 + X2 + 1] over Finite Field of size 2

    The array `2^i + 3^j`, from a function and from a table::

        sage: berlekamp_massey_sakata(lambda i, j: 2^i + 3^j, field=QQ, bound=5, variables=2)
        Linear relations [X1^2 - 3*X1 + 2, X2 + 2*X1 - 5] over Rational Field
        sage: table = [[2^i + 3^j for j in range(4)] for i in range(4)]
        sage: R = berlekamp_massey_sakata(table, field=QQ)
        sage: R.polynomials()
        [X1^2 - 3*X1 + 2, X2 + 2*X1 - 5]
        sage: R.term((10, 2))
        1033

    Another order gives another basis of the same relations::

        sage: berlekamp_massey_sakata(table, (3, 1), QQ).polynomials()
        [X1 + 1/2*X2 - 5/2, X2^2 - 4*X2 + 3]

    No entry is passed over::

        sage: berlekamp_massey_sakata([1, 2, 4, None, 17], field=QQ)
        Traceback (most recent call last):
        ...
        ValueError: the table is too small for the graded order: the relations that its other
        entries give do not explain the entry at (4,); give more entries, or fill its holes
    """
    return LinearRelations(table, order, field, periods, bound, variables)


def linear_complexity(
    table: TableLike, field: Field | None = None, periods: IndexLike = None
) -> int:
    r"""
    Return the linear complexity of an array: the size of its footprint in the graded order.

    For a periodic array the linear complexity is the dimension of the span of all its shifts, and
    does not depend on the monomial order.

    INPUT:

    - ``table``, ``field``, ``periods`` -- as for :func:`berlekamp_massey_sakata`; a function needs
      ``periods``

    OUTPUT: a nonnegative integer

    ALGORITHM:

    A periodic array needs one gcd in each component of the group algebra [Ber1967]_, and an
    elimination in the components that the gcd leaves undecided. BMS is used when it is cheaper.

    EXAMPLES::

        sage: from sage_bms import linear_complexity
        sage: linear_complexity([0, 0, 1, 0, 1, 1, 1], GF(2), 7)
        3
        sage: linear_complexity(lambda i, j: i * j, GF(5), (5, 5))
        4
    """
    if periods is not None:
        periods = read_orders(periods, "periods")
        return ZZ(_periodic_array(table, field, periods).complexity())
    if is_function(table):
        raise ValueError("a function needs periods; or give berlekamp_massey_sakata a bound")
    known = read_table(table, field)
    return ZZ(relations_in_some_order(known, named_order("graded", known.variables)).size)


def _periodic_array(table: TableLike, field: Field | None, periods: Index) -> PeriodicArray:
    check_table_size(prod(periods), f"the period {periods}", MAX_PERIOD)
    if is_function(table):
        return PeriodicArray(tabulate_period(table, periods, field), periods)
    return PeriodicArray(read_table(table, field, MAX_PERIODIC_TABLE), periods)


class LinearRelations(SageObject):
    r"""
    The relations of a table: the result of :func:`berlekamp_massey_sakata`.

    EXAMPLES::

        sage: from sage_bms import berlekamp_massey_sakata
        sage: berlekamp_massey_sakata([0, 1, 1, 2, 3], field=QQ)
        Linear relations [X1^2 - X1 - 1] over Rational Field
    """

    def __init__(
        self,
        table: TableLike,
        order: Any = "graded",
        field: Field | None = None,
        periods: IndexLike = None,
        bound: int | None = None,
        variables: int | None = None,
    ) -> None:
        if isinstance(order, Parent):
            raise ValueError(f"the second argument is the order, not {order}; write field=...")
        bound = None if bound is None else read_integer(bound, "bound", minimum=0)
        variables = None if variables is None else read_integer(variables, "variables", minimum=1)
        if periods is not None:
            periods = read_orders(periods, "periods", variables)
            variables = len(periods)
        if variables is not None and variables > MAX_VARIABLES:
            raise ValueError(f"{variables} variables are past the limit of {MAX_VARIABLES}")
        self._periodic: PeriodicArray | None = None
        if is_function(table) and bound is not None and variables is not None:
            self._order = read_order(order, variables)
            self._table, self._found = relations_within_bound(
                table, self._order, field, bound, periods
            )
        elif periods is not None:
            if is_function(table) and prod(periods) * len(periods) > MAX_PERIODIC_TABLE:
                check_table_of_a_run(periods)  # asking for all entries would itself take long
            self._periodic = _periodic_array(table, field, periods)
            self._table, self._order = self._periodic.period, read_order(order, len(periods))
            self._found = self._periodic.relations(self._order)
        elif is_function(table):
            raise ValueError("a function as the table needs periods, or both bound and variables")
        else:
            self._table = read_table(table, field)
            if variables not in (None, self._table.variables):
                raise ValueError(
                    f"variables is {variables}, but the table has {self._table.variables}"
                )
            self._order = read_order(order, self._table.variables)
            self._found = relations_in_some_order(self._table, self._order)
        if bound is not None and self._found.size > bound:
            raise ValueError(f"the footprint has {self._found.size} points, past the bound {bound}")

    @cached_property
    def _relations(self) -> RelationSet:
        """
        The relations in the requested order. ``_found`` may have been computed in another order.
        """
        if self._found.order is self._order:
            return self._found
        return EngineRelations(self._found.converted(self._order), self._table)

    @cached_property
    def _ring(self) -> Ring:
        return self._order.ring(self._table.field)

    def polynomials(self) -> list[Polynomial]:
        r"""
        Return one monic relation for each outer corner of the footprint.

        Their other terms lie in the footprint. The ring's term order is that of the run.

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: table = [[i + j for j in range(4)] for i in range(4)]
            sage: berlekamp_massey_sakata(table, 'lex', QQ).polynomials()
            [X1 - X2, X2^2 - 2*X2 + 1]
        """
        return [self._ring(terms) for terms in self._relations.basis.polynomials()]

    def footprint(self) -> list[Index]:
        r"""
        Return the footprint `\Delta`, sorted: the exponents that are not the leading exponent of
        any relation.

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: table = [[i * j for j in range(4)] for i in range(4)]
            sage: berlekamp_massey_sakata(table, field=QQ).footprint()
            [(0, 0), (0, 1), (1, 0), (1, 1)]
        """
        return self._relations.footprint()

    def is_determined(self) -> bool:
        r"""
        Return whether the table determines the relations uniquely.

        This is the case if the relations form a Gröbner basis, and the table contains the indices
        `(\Delta \cup \text{corners}) + \Delta`. Then exactly one array with this footprint extends
        the table. Otherwise, other relations may fit the table equally well. This does not show
        that further entries will obey the relations; see :meth:`spare_entries`.

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: berlekamp_massey_sakata([0, 1, 1], field=QQ).is_determined()
            False
            sage: berlekamp_massey_sakata([0, 1, 1, 2], field=QQ).is_determined()
            True
        """
        return self._periodic is not None or self._found.is_determined

    def spare_entries(self) -> int:
        r"""
        Return the number of entries that the relations predict and were not needed to find them.

        Any `2L` terms have some relation of degree `L`, so a relation with no spare entry is only
        a guess. For `N` terms the number is `N - 2L`, or 0. In general it counts the entries
        outside `(\Delta \cup \text{corners}) + \Delta`, and is 0 unless :meth:`is_determined`.

        EXAMPLES:

        The Catalan numbers have no relation with constant coefficients, and Fibonacci's do::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: guess = berlekamp_massey_sakata([catalan_number(i) for i in range(20)], field=QQ)
            sage: guess.is_determined(), guess.spare_entries()
            (True, 0)
            sage: guess.term(20) == catalan_number(20)
            False
            sage: terms = [fibonacci(i) for i in range(20)]
            sage: berlekamp_massey_sakata(terms, field=QQ).spare_entries()
            16
        """
        if not self.is_determined():
            return ZZ(0)
        largest = tuple(self._table.indices.max(axis=0).tolist())
        return ZZ(len(self._table) - self._found.needed_entries(largest))

    def ideal(self) -> Ideal:
        r"""
        Return the ideal that :meth:`polynomials` generate.

        If the polynomials are not a Gröbner basis, then no array that extends the table satisfies
        all of them, and a :class:`ValueError` is raised.

        EXAMPLES:

        The points of the ideal are the bases of the powers that make up the array::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: table = [[2^i + 3^j for j in range(4)] for i in range(4)]
            sage: I = berlekamp_massey_sakata(table, field=QQ).ideal()
            sage: X1, X2 = I.ring().gens()
            sage: sorted((P[X1], P[X2]) for P in I.variety())
            [(1, 3), (2, 1)]
        """
        if self._periodic is None and not self._found.is_groebner:
            raise ValueError(
                "these relations fit the table but are not a Gröbner basis, so their ideal is not "
                "that of an array which extends it; give more entries, or see polynomials()"
            )
        return self._ring.ideal(self.polynomials())

    def points(self) -> list[tuple[tuple[Element, ...], Element]]:
        r"""
        Write the array as a sum of exponentials: `u_l = \sum w P^l`, over some points `P`.

        This is the last step of Prony's method. A :class:`ValueError` is raised unless the
        relations are determined, and have as many distinct zeros in the field as their footprint
        has points.

        OUTPUT: the sorted list of the pairs `(P, w)`, where `P` is a tuple

        ALGORITHM:

        The zeros come from the lex basis [FGLM1993]_, and the weights from a linear system.

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: f = lambda i, j: 5 * 2^i - 3^j
            sage: berlekamp_massey_sakata(f, field=QQ, bound=4, variables=2).points()
            [((1, 3), -1), ((2, 1), 5)]
        """
        if not self.is_determined():
            raise ValueError("the relations are not determined by the table; give more entries")
        basis, field = self._found.basis, self._table.field
        points = zeros_of(basis, field)
        if len(points) != len(basis.footprint):
            raise ValueError(
                f"the footprint has {len(basis.footprint)} point(s), but the relations have "
                f"{len(points)} distinct zero(s) in {field}; the others are repeated, or lie in a "
                "larger field"
            )
        if not points:
            return []
        equations = [
            [*(prod(map(pow, point, m)) for point in points), self.term(m)] for m in basis.footprint
        ]
        column_of, _ = echelon_columns(field, rows_of(field, equations))
        return list(zip(points, column_of(len(points)), strict=True))

    def term(self, index: IndexLike) -> Element:
        r"""
        Return the entry at ``index`` of the array that extends the table by the relations.

        The cost grows with the logarithm of the index. For an index outside the table, a
        :class:`ValueError` is raised unless :meth:`is_determined` is true.

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: R = berlekamp_massey_sakata([0, 1, 1, 2], field=GF(101))
            sage: R.term(10), R.term(10^30 + 10)
            (55, 55)
        """
        index = read_index(index, "index", self._order.variables, minimum=0)
        if self._periodic is not None:
            return self._periodic.entry(index)
        if index in self._table.entries:
            return self._table.entries[index]
        if not self.is_determined():
            raise ValueError(
                f"the relations do not determine the entry at {index}, since other relations may "
                "fit the table equally well; give more entries"
            )
        return self._found.extrapolate(index)

    def trace(self) -> Trace:
        r"""
        Return the run, step by step, as a :class:`Trace`.

        If the table was too small for the order that was asked for, this is the run in the
        order that did fit.

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: berlekamp_massey_sakata([[1, 3], [2]], field=QQ).trace()
            l     | F      | G  | Delta
            ------+--------+----+------
            start | 1      | {} | {}
            (0,0) | X1     | 1  | (0,0)
                  | X2     |    |
            (1,0) | X1 - 2 | 1  | (0,0)
                  | X2     |    |
            (0,1) | X1 - 2 | 1  | (0,0)
                  | X2 - 3 |    |
        """
        table = self._table if self._periodic is None else self._periodic.sufficient_table()
        order = self._found.order
        engine = Engine(Basis.unit(table.field, order), len(table))
        indices = in_progress(sorted(table.entries, key=order.key), "trace")
        return Trace(traced_step(engine, index, table.entries) for index in indices)

    def plot(self, **options: object) -> Graphics:
        r"""
        Draw the staircase: the footprint and the leading exponents, in up to three variables.

        INPUT:

        - ``options`` -- options of Sage's ``show``, such as ``figsize`` and ``title``

        OUTPUT: a ``Graphics`` object

        EXAMPLES::

            sage: from sage_bms import berlekamp_massey_sakata
            sage: table = [[i * j for j in range(4)] for i in range(4)]
            sage: berlekamp_massey_sakata(table, field=QQ).plot()
            Graphics object consisting of ... graphics primitives
        """
        return plot_staircase(self.footprint(), sorted(self._relations.leads()), **options)

    def _periods(self) -> Index | None:
        return None if self._periodic is None else self._periodic.periods

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, LinearRelations)
            and self._ring == other._ring
            and self._periods() == other._periods()
            and self._identity() == other._identity()
        )

    def _identity(self) -> object:
        """Tables that determine the same array are equal, however many entries they have."""
        if self._periodic is not None or not self.is_determined():
            return self._table.entries
        return self._relations.basis.tails, list(map(self.term, self.footprint()))

    def __hash__(self) -> int:
        return hash(frozenset(self.footprint()))

    def __reduce__(self) -> Reduced:
        arguments = self._table.entries, self._order.given, self._table.field, self._periods()
        return saved_as("berlekamp_massey_sakata", *arguments)

    def _repr_(self) -> str:
        return f"Linear relations {self.polynomials()} over {self._table.field}"

    def _latex_(self) -> str:
        return latex_of_polynomials(self.polynomials())
