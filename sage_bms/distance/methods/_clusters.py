"""
The connected-cluster search as a method: it raises the weight limit, and splits each tree into
tasks.
"""

from contextlib import closing
from functools import cached_property, partial
from math import ceil
from typing import NamedTuple

import numpy as np

from ..._support import costs
from ..._support.lazy_scipy import sparse
from ..._support.parallel import Workers
from ..._support.types import Array, SparseRows
from .._cluster_tree import Task, run_task
from ._method import Finding, Findings, Goal, Method, Step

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


class ClusterSearch(Method):
    """
    A method for binary codes that were given by parity checks. It is the fastest if these are
    sparse.
    """

    _searched: _Searched | None = None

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
        if self.problem.binary_checks is None:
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
        max_images = min(_MAX_IMAGES, work / count / _WORK_PER_IMAGE)
        # A stabilizer of twice the limit's weight or more imposes no restriction, so leave it out.
        is_light = self._stabilizers.getnnz(axis=1) < 2 * limit
        whole = Task(
            self._checks,
            self._stabilizers if is_light.all() else self._stabilizers[is_light],
            np.packbits(problem.logical_syndromes, axis=1),
            problem.symmetry.orbits,
            problem.roots(),
            problem.symmetry.elements(int(max_images) // problem.code.length),
            limit,
            max_nodes=int(min(_MAX_OVERRUN * (work + overhead) / self._work_per_node, 2**62)),
        )
        tasks = (whole._replace(depth=depth, number=i, tasks=count) for i in range(count))
        yield Finding(overhead)
        with closing(workers.for_work(is_one_task=count == 1).map(run_task, tasks)) as results:
            for task_nodes, support in results:
                nodes += task_nodes
                work_done = int(task_nodes.sum()) * self._work_per_node
                if support is not None:
                    word = np.zeros(problem.code.length, dtype=np.uint8)
                    word[support] = 1
                    # The limit is no more than the lower bound, so this word ends the search.
                    yield Finding(work_done, word)
                    return
                yield Finding(work_done)
                if task_nodes.sum() > whole.max_nodes:
                    overrun, steps = 2 * work_done / work, max(limit - last.limit, 1)
                    self._searched = last._replace(growth=last.growth * overrun ** (1 / steps))
                    return
        yield Finding(lower=limit + 1, is_last=True)
        growth = last.growth
        if limit > last.limit > 0:
            growth = (nodes.sum() / max(last.nodes.sum(), 1)) ** (1 / (limit - last.limit))
        self._searched = _Searched(limit, nodes, max(growth, _MIN_GROWTH))
