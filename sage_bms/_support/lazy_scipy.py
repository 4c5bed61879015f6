"""Modules of SciPy, imported at their first use because each would double our import time."""

import sys

from sage.misc.lazy_import import LazyImport

from .types import MatrixLike

csgraph = LazyImport("scipy.sparse", "csgraph")
io = LazyImport("scipy", "io")
sparse = LazyImport("scipy", "sparse")
stats = LazyImport("scipy", "stats")


def is_sparse(matrix: MatrixLike) -> bool:
    """Return whether ``matrix`` is sparse. If SciPy has not been imported, then it cannot be."""
    return "scipy.sparse" in sys.modules and bool(sparse.issparse(matrix))
