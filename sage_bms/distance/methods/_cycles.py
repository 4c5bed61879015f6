"""
Codes on graphs, such as the toric and surface codes: the lightest word is a shortest cycle.

If each position of a binary code occurs in at most two checks, then the checks are the vertices of
a graph and the positions are its edges. An extra vertex is the second end of each position that
occurs in fewer than two checks. The codewords are the sums of cycles. Take a shortest cycle outside
the subcode, and a shortest-path tree rooted at one of its vertices. Then some edge of the cycle,
together with two tree paths, forms a closed walk that is outside the subcode too and is not longer
than the cycle.
"""

from functools import cached_property

import numpy as np

from ..._support import costs
from ..._support.lazy_scipy import csgraph, sparse
from ..._support.parallel import Workers, rows_per_chunk
from ..._support.types import Array
from ._method import Finding, Findings, Goal, Method, Step


class ShortestCycle(Method):
    _is_done = False

    @cached_property
    def _ends(self) -> Array | None:
        """The two vertices of each position, in the shape (2, length); ``None`` without a graph."""
        checks = self.problem.binary_checks
        if checks is None or np.count_nonzero(checks, axis=0).max() > 2:
            return None
        ends = np.full((2, checks.shape[1]), len(checks))
        positions, vertices = np.nonzero(checks.T)
        is_second = np.diff(positions, prepend=-1) == 0
        ends[is_second.astype(int), positions] = vertices
        return ends

    def next_step(self, goal: Goal) -> Step | None:
        if (ends := self._ends) is None or self._is_done:
            return None
        # Some image of a shortest cycle has one of these positions as an edge.
        roots = np.unique(ends[0, self.problem.roots()])
        syndromes = np.packbits(self.problem.logical_syndromes, axis=1)
        work_per_root = costs.PER_EDGE_OF_A_TREE * ends.shape[1] * (1 + syndromes.shape[1] / 8)
        work = costs.PER_CLUSTER_SEARCH + len(roots) * work_per_root

        def findings(workers: Workers) -> Findings:
            graph, size = _Graph(ends, syndromes), rows_per_chunk(syndromes.size + ends.size)
            shortest = goal.bounds.word_weight
            for start in range(0, len(roots), size):
                some = roots[start : start + size]
                word = graph.shortest_cycle_through(some)
                shortest = shortest if word is None else min(shortest, int(word.sum()))
                yield Finding(len(some) * work_per_root, word)
            yield Finding(lower=int(shortest), is_last=True)
            self._is_done = True

        return Step(work, findings, due_at=work)


class _Graph:
    """Edge i joins ``ends[:, i]``, and has the logical syndrome ``syndromes[i]``, in bytes."""

    def __init__(self, ends: Array, syndromes: Array) -> None:
        self._ends, self._vertices = ends, int(ends.max()) + 1
        # The edge number -1 means no edge, and has the syndrome zero.
        self._syndromes = np.vstack([syndromes, np.zeros_like(syndromes[:1])])
        self._keys, self._first_edges = np.unique(self._key(*ends), return_index=True)
        shape = (self._vertices, self._vertices)
        self._adjacency = sparse.csr_matrix((np.ones(ends.shape[1]), tuple(ends)), shape)

    def _key(self, first: Array, second: Array) -> Array:
        return np.minimum(first, second) * self._vertices + np.maximum(first, second)

    def shortest_cycle_through(self, roots: Array) -> Array | None:
        """
        Return the shortest closed walk that consists of two tree paths from a root and one other
        edge.
        """
        # These and the arrays below have a row for each root, and a column for each vertex.
        depths, parents = csgraph.shortest_path(
            self._adjacency,
            directed=False,
            unweighted=True,
            return_predecessors=True,
            indices=roots,
        )
        vertices, has_parent = np.arange(self._vertices), parents >= 0
        parents = np.where(has_parent, parents, vertices)
        places = np.searchsorted(self._keys[:-1], self._key(parents, vertices))
        to_parent = np.where(has_parent, self._first_edges[places], -1)
        (first, second), edges = self._ends, np.arange(self._ends.shape[1])
        if self._syndromes.size:
            on_path = self._sums_to_root(parents, to_parent)
            counts = (on_path[:, first] ^ on_path[:, second] ^ self._syndromes[:-1]).any(axis=2)
        else:
            counts = (to_parent[:, first] != edges) & (to_parent[:, second] != edges)
        lengths = np.where(counts, depths[:, first] + depths[:, second], np.inf)
        row, edge = np.unravel_index(lengths.argmin(), lengths.shape)
        if lengths[row, edge] == np.inf:
            return None
        word = (edges == edge).astype(np.uint8)
        for vertex in self._ends[:, edge]:
            while has_parent[row, vertex]:
                word[to_parent[row, vertex]] ^= 1
                vertex = parents[row, vertex]
        return word

    def _sums_to_root(self, parents: Array, to_parent: Array) -> Array:
        """Sum the syndromes on the path from each vertex to the root, by pointer doubling."""
        sums, rows = self._syndromes[to_parent], np.arange(len(parents))[:, None]
        while not np.array_equal(further := parents[rows, parents], parents):
            sums, parents = sums ^ sums[rows, parents], further
        return sums
