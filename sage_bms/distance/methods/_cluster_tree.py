"""
The connected-cluster search for a light word of a binary code with sparse checks.

No proper part of a lightest word is a codeword, also among the words outside a subcode. So start
from one position, take a check that fails, and branch on which of its positions joins. A position
is *open* unless it is in the cluster, or *barred*: no lightest word holds it beside the cluster.
Once a branch is searched in vain, its position is barred from the later ones. One start in each
orbit of the automorphisms is enough, with the earlier orbits barred.

Four things keep the tree small:

1. Let m(c) be the most failing checks that any open position of the check c is in. At least the
   sum of 1 / m(c), over the failing c, more positions must join. If they do not fit, cut.
2. Branch on the failing check with the fewest open positions, and of those with the largest m(c).
3. A lightest word holds at most half of the support of a word of the subcode, since adding that
   word would lighten it.
4. If no lightest word holds some set of positions, none holds an image of that set.

The last two are both *capacities*: a set of positions, of which the cluster may hold only so many.
When it does, the others are barred. ``kernel/searches/clusters.h`` walks the same tree.

The search can also collect words. It then continues after each word, and "no lightest word" above
means "no word that is not the image of a collected one". This finds every word that contains no
smaller codeword: all lightest words, and without a subcode all words below twice that weight.

ALGORITHM:

The cluster method [KDP2013]_ [DKP2016]_, with the bound of [OHB2025]_ as its cut.
"""

from collections import Counter
from contextlib import suppress
from threading import Event
from typing import NamedTuple

import numpy as np

from ... import kernel
from ..._support.types import Array, SparseRows

#: The images of a cluster are barred up to this size. Larger ones are seldom met again.
LARGEST_BARRED_CLUSTER = 5
#: The fractions 1 / m are rounded down to multiples of 1 / _ONE, so the cut stays safe.
_ONE = 2**20


class Task(NamedTuple):
    """
    A task: find a word of weight up to ``limit``. It holds plain arrays, so any worker can run it.

    The nodes at ``depth`` are numbered in order, and the task searches below those whose number is
    ``number`` modulo ``tasks``.
    """

    checks: SparseRows
    #: Words of the subcode.
    stabilizers: SparseRows
    #: A row of packed bits for each position. If there are any, a word must have a nonzero sum.
    logical_syndromes: Array
    #: For each position, the number of its orbit. Each word meets the orbit of one of the roots.
    orbits: Array
    roots: Array
    #: The images of some automorphisms, as rows.
    automorphisms: Array
    limit: int
    depth: int = 1
    number: int = 0
    tasks: int = 1
    #: The task gives up as soon as it has visited more nodes than this.
    max_nodes: int = 2**62
    #: Whether to find an image of every word of weight ``limit``, instead of the first word.
    collects: bool = False


class _GaveUp(Exception):
    pass


def run_task(task: Task, cancel: Event | None = None) -> tuple[Array, Array]:
    """Return the number of the task's nodes at each depth, and the supports found as rows."""
    with suppress(kernel.NoKernel):
        return kernel.compiled().search_clusters(*task, LARGEST_BARRED_CLUSTER, cancel)
    tree = ClusterTree(task, cancel)
    with suppress(_GaveUp):
        if support := tree.search():
            return tree.nodes, np.array([support])
    return tree.nodes, np.array(tree.collected, dtype=np.int64).reshape(-1, task.limit)


def _as_sets(matrix: SparseRows) -> list[frozenset[int]]:
    rows = np.split(matrix.indices, matrix.indptr[1:-1])[: matrix.shape[0]]
    return [frozenset(row.tolist()) for row in rows]


class ClusterTree:
    """The search in Python, which is used if the kernel was not built."""

    def __init__(self, task: Task, cancel: Event | None = None) -> None:
        self._task, self._cancel = task, cancel
        self._positions_of, self._checks_of = _as_sets(task.checks), _as_sets(task.checks.T.tocsr())
        self._heaviest_column = max(map(len, self._checks_of))
        self._capacities = [
            (s, self.stabilizer_capacity(len(s))) for s in _as_sets(task.stabilizers)
        ]
        self._met_at_depth = 0
        self.collected: list[list[int]] = []
        self.nodes = np.zeros(task.limit + 1, dtype=np.int64)

    def stabilizer_capacity(self, weight: int) -> int:
        return weight // 2

    def image_capacity(self, size: int) -> int:
        return size - 1

    def fits(self, needed: int, room: int) -> bool:
        return needed <= room * _ONE

    def search(self) -> list[int] | None:
        orbits, barred = self._task.orbits, self._barred_by(self._capacities, set())
        for start in self._task.roots.tolist():
            if start not in barred and (found := self._visit([start], barred, self._capacities)):
                return found
            barred |= set(np.flatnonzero(orbits == orbits[start]).tolist())
        return None

    def _barred_by(self, capacities: list[tuple[frozenset[int], int]], held: set[int]) -> set[int]:
        return {p for members, most in capacities if len(members & held) >= most for p in members}

    def _visit(
        self, cluster: list[int], barred: set[int], capacities: list[tuple[frozenset[int], int]]
    ) -> list[int] | None:
        task, room = self._task, self._task.limit - len(cluster)
        if self._cancel is not None and self._cancel.is_set():
            raise InterruptedError("the call was cancelled")
        parities = Counter(check for position in cluster for check in self._checks_of[position])
        failing = {check for check, count in parities.items() if count % 2}
        if len(failing) > room * self._heaviest_column:
            return None
        if len(cluster) == task.depth:
            self._met_at_depth += 1
            if (self._met_at_depth - 1) % task.tasks != task.number:
                return None
        is_own = len(cluster) >= task.depth or not task.number
        self.nodes[len(cluster)] += is_own
        if self.nodes.sum() > task.max_nodes:
            raise _GaveUp
        if not failing:
            syndrome = np.bitwise_xor.reduce(task.logical_syndromes[cluster])
            is_word = syndrome.any() or not syndrome.size
            if task.collects and is_word and is_own and not room:
                self.collected.append(cluster)
            return cluster if is_word and not task.collects else None
        barred = barred | set(cluster) | self._barred_by(capacities, set(cluster))
        for position in self._branches(failing, barred, room):
            if position in barred:
                continue
            if found := self._visit([*cluster, position], barred, capacities):
                return found
            barred.add(position)
            if len(cluster) < LARGEST_BARRED_CLUSTER:
                images = task.automorphisms[:, [*cluster, position]].tolist()
                new = [(frozenset(image), self.image_capacity(len(image))) for image in images]
                capacities = capacities + new
                barred |= self._barred_by(new, set(cluster))
        return None

    def _branches(self, failing: set[int], barred: set[int], room: int) -> list[int]:
        """Return the open positions of the check to branch on, or none if the cut applies."""
        choices = [self._positions_of[check] - barred for check in sorted(failing)]
        if not all(choices):
            return []
        satisfied = [max(len(self._checks_of[p] & failing) for p in choice) for choice in choices]
        is_in_reach = self.fits(sum(_ONE // most for most in satisfied), room)
        best = min(range(len(choices)), key=lambda i: (len(choices[i]), -satisfied[i]))
        return sorted(choices[best]) if is_in_reach else []
