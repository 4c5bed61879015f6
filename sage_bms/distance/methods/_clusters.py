"""
The connected-cluster search as a method: it raises the weight limit, and splits each tree into
tasks.
"""

from contextlib import closing
from functools import cached_property, partial
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from ..._support import costs
from ..._support.lazy_scipy import sparse
from ..._support.parallel import Workers, rows_per_chunk
from ..._support.saving import fingerprint_of
from ..._support.types import Array, SparseRows
from ._cluster_tree import Task, run_task
from ._method import PAUSE, Finding, Findings, Goal, Method, Step

#: A task takes about 50 ms: short enough to balance the load, and long enough to send to a cluster.
_WORK_PER_TASK = 2**26
#: Each task repeats the top of the tree, so the number of tasks is limited.
_MAX_TASKS = 2**11
#: Branches differ widely in size, so each task takes this many, to even out.
_BRANCHES_PER_TASK = 32
#: The growth of the tree is erratic at small weights, so at least this factor is assumed.
_MIN_GROWTH = 1.5
#: A task gives up after this multiple of the work expected for all tasks, and the step is
#: replanned.
_MAX_OVERRUN = 8
#: The most entries in the table of automorphisms, and the work that each costs every task.
_MAX_IMAGES, _WORK_PER_IMAGE = 2**21, 32


class _Searched(NamedTuple):
    """
    A finished search that found no word of weight up to ``limit``, with its ``nodes`` at each
    depth.
    """

    limit: int
    nodes: Array
    #: The factor by which one more unit of weight multiplies the nodes.
    growth: float


class _Unfinished(NamedTuple):
    """
    A paused search in the tree with this ``fingerprint``: the number of finished ``tasks``, and the
    ``nodes`` that they visited at each depth.
    """

    fingerprint: str
    tasks: int
    nodes: tuple[int, ...]


class ClusterSearch(Method):
    """
    A method for binary codes that were given by parity checks. It is the fastest if these are
    sparse.
    """

    _searched: _Searched | None = None
    _unfinished: _Unfinished | None = None

    @cached_property
    def _checks(self) -> SparseRows:
        return sparse.csr_matrix(self.problem.binary_checks)

    @cached_property
    def _stabilizers(self) -> SparseRows:
        outside, length = self.problem.outside, self.problem.code.length
        has_rows = outside is not None and outside.rows is not None
        return sparse.csr_matrix(outside.rows if outside and has_rows else (0, length))

    @cached_property
    def _work_per_node(self) -> float:
        rows, columns = self._checks.shape
        row_weight, column_weight = self._checks.nnz / rows, self._checks.nnz / columns
        return costs.PER_NODE + costs.PER_ENTRY_AT_A_NODE * column_weight * row_weight

    def next_step(self, goal: Goal) -> Step | None:
        wanted = self.problem.wanted
        if self.problem.binary_checks is None or (wanted and not wanted.are_minimal):
            return None
        starts = len(self.problem.roots())
        last = self._searched or _Searched(0, np.array([0, starts]), _MIN_GROWTH)
        # Raise the limit by at most 2, so that the estimate stays accurate. Often all weights are
        # even.
        limit = min(goal.bounds.lower, last.limit + 2)
        nodes = max(last.nodes.sum(), 1) * last.growth ** max(limit - last.limit, 1)
        work_in_tree = self._work_per_node * nodes
        overhead = costs.PER_CLUSTER_SEARCH + costs.PER_SPARSE_ENTRY * self._checks.nnz
        search = partial(self._search, limit, last, work_in_tree, overhead)
        return Step(overhead + work_in_tree, search, work_to_advance=overhead + work_in_tree)

    def _search(
        self, limit: int, last: _Searched, work: float, overhead: float, workers: Workers
    ) -> Findings:
        problem, nodes = self.problem, np.zeros(limit + 1, dtype=np.int64)
        count = min(ceil(work / _WORK_PER_TASK), _MAX_TASKS)
        # Split the tree at the first depth at which the previous, smaller tree had enough nodes.
        widths = np.minimum(last.nodes, _BRANCHES_PER_TASK * count)
        is_wide = widths.max() == _BRANCHES_PER_TASK * count
        depth = max(int(widths.argmax()), 1) if is_wide else min(int(widths.argmax()) + 1, limit)
        max_images = int(min(_MAX_IMAGES, work / count / _WORK_PER_IMAGE))
        # A tree that can be resumed must not depend on which elements happen to be cached.
        length = problem.code.length
        elements = problem.symmetry.elements((_MAX_IMAGES if count > 1 else max_images) // length)
        collects = problem.wanted is not None and limit == problem.wanted.weight
        # A stabilizer of twice the limit's weight or more imposes no restriction, so leave it out.
        is_light = self._stabilizers.getnnz(axis=1) < 2 * limit
        whole = Task(
            self._checks,
            self._stabilizers if is_light.all() else self._stabilizers[is_light],
            np.packbits(problem.logical_syndromes, axis=1),
            problem.symmetry.orbits,
            problem.roots(),
            elements[: max_images // length],
            limit,
            depth,
            tasks=count,
            collects=problem.wanted is not None,
            max_nodes=int(min(_MAX_OVERRUN * (work + overhead) / self._work_per_node, 2**62)),
        )
        fingerprint, start = _fingerprint(whole) if count > 1 else "", 0
        if (earlier := self._unfinished) and earlier.fingerprint == fingerprint:
            start, nodes = earlier.tasks, np.array(earlier.nodes)
        tasks = (whole._replace(number=i) for i in range(start, count))
        yield Finding(overhead)
        with closing(workers.for_work(is_one_task=count == 1).map(run_task, tasks)) as results:
            for done, (task_nodes, supports) in enumerate(results, start + 1):
                nodes += task_nodes
                work_done = int(task_nodes.sum()) * self._work_per_node
                if len(supports) and not whole.collects:
                    # The limit is no more than the lower bound, so this word ends the search.
                    yield Finding(work_done, _words(supports, length)[0])
                    return
                for first in range(0, len(supports) if collects else 0, rows_per_chunk(length)):
                    some = supports[first : first + rows_per_chunk(length)]
                    yield Finding(collected=_words(some, length))
                yield Finding(work_done)
                if task_nodes.sum() > whole.max_nodes:
                    overrun, steps = 2 * work_done / work, max(limit - last.limit, 1)
                    self._searched = last._replace(growth=last.growth * overrun ** (1 / steps))
                    return
                if done < count:
                    self._unfinished = _Unfinished(fingerprint, done, tuple(nodes.tolist()))
                    yield PAUSE
        yield Finding(lower=limit + 1, is_last=True)
        growth = last.growth
        if limit > last.limit > 0:
            growth = (nodes.sum() / max(last.nodes.sum(), 1)) ** (1 / (limit - last.limit))
        self._searched = _Searched(limit, nodes, max(growth, _MIN_GROWTH))

    def saved(self) -> Any:
        if (last := self._searched) is None:
            return None
        searched = int(last.limit), tuple(last.nodes.tolist()), float(last.growth)
        return searched, self._unfinished and tuple(self._unfinished)

    def load(self, progress: Any) -> None:
        (limit, nodes, growth), unfinished = progress
        self._searched = _Searched(limit, np.array(nodes), growth)
        self._unfinished = unfinished and _Unfinished(*unfinished)


def _words(supports: Array, length: int) -> Array:
    words = np.zeros((len(supports), length), dtype=np.uint8)
    np.put_along_axis(words, supports, 1, axis=1)
    return words


def _fingerprint(task: Task) -> str:
    """Return a hash of all that determines the tree and its division into tasks."""
    matrices = [a for rows in (task.checks, task.stabilizers) for a in (rows.indptr, rows.indices)]
    arrays = task.logical_syndromes, task.orbits, task.roots, task.automorphisms
    as_bytes = (a.astype("<u4").ravel().view(np.uint8) for a in (*matrices, *arrays))
    return fingerprint_of([*as_bytes, (task.limit, task.depth, task.tasks)])
