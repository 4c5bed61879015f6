"""
Splitting a code into the orbits of the cosets of an invariant subcode.

An automorphism that preserves a subcode permutes its cosets, and cosets in one orbit have the same
weight distribution. The automorphisms act on the messages as matrices. A subcode is invariant if
and only if it is annihilated by an invariant space of linear forms, so small such spaces are
looked for. For an abelian code they are sums of minimal ideals.

ALGORITHM:

Invariant subspaces are found as in Parker's MeatAxe [Par1984]_: take a vector in the kernel of an
irreducible factor of a random element of the algebra, and apply the generators until the span is
closed.
"""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from ..._support.costs import HOPELESS_WORK
from ..._support.types import Array
from ...labels._arithmetic import Arithmetic, arithmetic_of
from ...labels._labels import Labels
from ...labels._symmetry import Symmetry
from ...labels._systematic import SystematicForm

#: The most cosets whose orbits are computed at once. They take about 200 MB.
_MAX_COSETS = 2**21
#: Finding the orbit of one coset may cost this much work. It takes much less, so that the orbits
#: stay a small part of a computation that the group has shortened a hundredfold.
_WORK_PER_COSET = 2**15
#: Below this work, enumerating the words is quicker than looking for an invariant subcode.
_MIN_WORK = 2**25
#: The number of random elements of the algebra. One is usually enough.
_ATTEMPTS = 3


class Cosets(NamedTuple):
    """The cosets ``offsets[i] + span(rows)``, each of which stands for ``multiplicity`` cosets."""

    offsets: Array  # (cosets, length)
    rows: Array  # (dimension of the subcode, length)
    multiplicity: int


def span(field: Arithmetic, rows: Array) -> Array:
    """Return all linear combinations. The coefficients are the digits of the number of the word."""
    words = np.zeros((1, rows.shape[1]), dtype=field.dtype)
    for row in rows:
        multiples = field.multiply(np.arange(field.size, dtype=field.dtype)[:, None], row)
        words = field.add(multiples[:, None], words).reshape(-1, rows.shape[1])
    return words


def combinations(field: Arithmetic, numbers: Array, rows: Array) -> Array:
    """Return the words with these ``numbers`` in the :func:`span` of the rows."""
    digits = numbers[:, None] // field.size ** np.arange(len(rows)) % field.size
    return field.matrix_product(digits.astype(field.dtype), rows)


def orbits_of_cosets(
    labels: Labels, rows: Array, actions: list[Array], work_per_word: int
) -> Iterator[Cosets]:
    """
    Iterate over cosets that represent all nonzero words in the span of ``rows``.

    Each of the ``actions`` is the matrix by which an automorphism multiplies the messages.
    """
    field = arithmetic_of(labels.field)
    while len(rows):
        work = field.size ** len(rows) * work_per_word
        max_cosets = min(_MAX_COSETS, work // _WORK_PER_COSET)
        forms = rows[:0]
        if actions and _MIN_WORK < work < HOPELESS_WORK:
            forms = _invariant_forms(labels, actions, max_cosets)
        if not len(forms):  # only the scalars remain, which act on the first message symbol
            yield Cosets(rows[:1], rows[1:], field.units)
            rows, actions = rows[1:], []
            continue
        # Change the basis so that the first d message symbols are the values of the forms.
        d, k = forms.shape
        identity = np.eye(k, dtype=field.dtype)
        basis = np.vstack([forms, np.delete(identity, (forms != 0).argmax(axis=1), axis=0)]).T
        inverse = field.echelon_form(np.hstack([basis, identity]))[0][:, k:]
        rows = field.matrix_product(inverse, rows)
        actions = [field.matrix_product(inverse, field.matrix_product(a, basis)) for a in actions]
        numbers, sizes = _orbits(field, [action[:d, :d] for action in actions])
        for size in np.unique(sizes).tolist():
            chosen = numbers[sizes == size]
            for part in np.array_split(chosen, len(chosen) * rows.shape[1] // 2**22 + 1):
                yield Cosets(combinations(field, part, rows[:d]), rows[d:], size)
        rows, actions = rows[d:], [action[d:, d:] for action in actions]


def _orbits(field: Arithmetic, actions: list[Array]) -> tuple[Array, Array]:
    """Return the number of one nonzero vector in each orbit, with the size of the orbit."""
    dimension = len(actions[0])
    if field.size > 2:
        actions = [*actions, np.diag(np.full(dimension, field.powers[1], dtype=field.dtype))]
    places = (field.size ** np.arange(dimension)).astype(np.int32)
    permutations = [np.einsum("ij,j->i", span(field, action), places) for action in actions]
    orbits = Symmetry(field.size**dimension, permutations).orbits
    _, numbers, sizes = np.unique(orbits, return_index=True, return_counts=True)
    return numbers[numbers > 0], sizes[numbers > 0]


def _invariant_forms(labels: Labels, actions: list[Array], max_cosets: int) -> Array:
    """Return an invariant space of at most ``max_cosets`` linear forms, in echelon form."""
    field, k = arithmetic_of(labels.field), len(actions[0])
    random, spaces, elements = Random(0), [], list(actions)

    def draw(count: int) -> int:
        return int(random.random() * count)  # only ``random()`` is the same in all versions

    for _ in range(_ATTEMPTS):
        for _ in range(8):
            left, right = (elements[draw(len(elements))] for _ in range(2))
            elements.append(field.matrix_product(left, right))
        coefficients = np.array([[draw(field.size) for _ in elements]], dtype=field.dtype)
        total = field.matrix_product(coefficients, np.reshape(elements, (-1, k * k)))
        element = labels.matrix([total.reshape(k, k)], k, k)
        for factor, _ in element.charpoly().factor():
            if field.size ** int(factor.degree()) <= max_cosets:
                null = SystematicForm.checked_by(field, labels.of_matrix(factor(element)))
                spaces.append(_closure(field, null.generator(slice(1)), actions))
    forms = np.zeros((0, k), dtype=field.dtype)
    # The group acts more faithfully on a large space, so such spaces are taken first.
    for space in sorted(spaces, key=len, reverse=True):
        larger = field.echelon_form(np.vstack([forms, space]))[0]
        forms = larger if field.size ** len(larger) <= max_cosets else forms
    return forms


def _closure(field: Arithmetic, forms: Array, actions: list[Array]) -> Array:
    """Return the smallest invariant space that contains some independent ``forms``."""
    while True:
        images = (field.matrix_product(forms, action.T) for action in actions)
        larger = field.echelon_form(np.vstack([forms, *images]))[0]
        if len(larger) == len(forms):
            return larger
        forms = larger
