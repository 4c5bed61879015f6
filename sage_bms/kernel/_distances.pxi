# The searches for the distance of a binary code: connected clusters, and evolving information sets.

cdef Lists _lists(_Call call, matrix, name, count, bound) except *:
    """Return the ``count`` rows of a compressed matrix of SciPy, with entries below ``bound``."""
    entries = _checked(matrix.indices, name, (-1,), 0, bound)
    starts = _checked(matrix.indptr, name, (count + 1,), 0, len(entries) + 1)
    lengths = np.diff(starts)
    if starts[0] or (lengths < 0).any() or lengths.sum() != len(entries):
        raise ValueError(f"{name} must have rows that follow each other")
    if (np.diff(np.repeat(np.arange(count) * bound, lengths) + entries) <= 0).any():
        raise ValueError(f"{name} must have rising positions in each row")
    return Lists(<int32_t*> call.keep(starts, np.int32), <int32_t*> call.keep(entries, np.int32))


def search_clusters(
    checks, stabilizers, logical_syndromes, orbits, roots, automorphisms, limit, depth, number,
    count, max_nodes, collects, largest_barred_cluster, cancel=None,
):
    """
    Return the number of nodes at each depth, and the supports of the words found as rows.

    The arguments are those of a task in ``distance/_cluster_tree.py``.
    """
    cdef _Call call = _Call(cancel)
    cdef Clusters c
    memset(&c, 0, sizeof(c))
    c.memory, c.watch = &call.memory, &call.watch
    c.checks, c.length = rows, length = checks.shape
    c.positions_of = _lists(call, checks, "checks", rows, length)
    columns = checks.tocsc()
    c.checks_of = _lists(call, columns, "checks", length, rows)
    c.heaviest_column = np.diff(columns.indptr).max()
    c.stabilizer_count = stabilizers.shape[0]
    c.stabilizers = _lists(call, stabilizers, "stabilizers", c.stabilizer_count, length)
    syndromes = _checked(logical_syndromes, "logical_syndromes", (length, -1), 0, 256)
    c.logical_syndromes = <uint8_t*> call.keep(syndromes, np.uint8)
    c.syndrome_bytes = syndromes.shape[1]
    c.orbits = <int32_t*> call.keep(_checked(orbits, "orbits", (length,), 0, length), np.int32)
    c.roots = <int32_t*> call.keep(_checked(roots, "roots", (-1,), 0, length), np.int32)
    c.root_count = len(roots)
    automorphisms = _checked(automorphisms, "automorphisms", (-1, length), 0, length)
    is_image = np.zeros(automorphisms.shape, dtype=bool)
    np.put_along_axis(is_image, automorphisms, True, axis=1)
    if not is_image.all():
        raise ValueError("automorphisms must be permutations")
    c.automorphisms = <int32_t*> call.keep(automorphisms, np.int32)
    c.automorphism_count = len(automorphisms)
    c.limit = _number(limit, "limit", 1, length + 1)
    c.depth = _number(depth, "depth", 1, length + 2)
    c.count = _number(count, "count", 1, 2**30)
    c.number = _number(number, "number", 0, c.count)
    c.largest_barred_cluster = _number(largest_barred_cluster, "largest_barred_cluster", 0, 64)
    c.nodes_left = _number(max_nodes, "max_nodes", 0, 2**63)
    c.collects = collects
    start_clusters(&c)
    call.check_memory()
    cdef int weight
    with nogil:
        weight = c_search_clusters(&c)
    call.check_memory()
    call.finish()
    nodes = np.array([c.nodes[i] for i in range(c.limit + 1)], dtype=np.int64)
    if weight > 0:
        return nodes, _items(Stack(c.cluster, weight))[None]
    return nodes, _items(c.collected).reshape(-1, c.limit)


cdef class _BinaryForm(_Owner):
    """A binary systematic form, with some ``extra`` bits for each row, packed into limbs."""

    cdef const uint64_t* limbs
    cdef const int32_t* positions
    cdef int rows, checks, check_limbs, extra_limbs

    cdef int read(self, information, redundancy, extra) except -1:
        parts = [_packed(redundancy, "redundancy"), _packed(extra, "the syndromes")]
        self.rows, self.checks = redundancy.shape
        information = _read_information_set(information, self.rows + self.checks)
        if not len(information) == len(extra) == self.rows:
            raise ValueError("information and the syndromes must have an entry for each row")
        self.check_limbs = parts[0].shape[1]
        self.extra_limbs = parts[1].shape[1] if extra.shape[1] else 0
        self.limbs = <uint64_t*> self.keep(np.hstack(parts[: 1 + bool(extra.shape[1])]), np.uint64)
        others = np.delete(np.arange(self.rows + self.checks), information)
        self.positions = <int32_t*> self.keep(np.append(information, others), np.int32)
        return 0

    cdef MovingSet moving_set(self, _Call call) except *:
        cdef MovingSet moving = new_moving_set(
            self.limbs, self.positions, self.rows, self.checks, self.check_limbs, self.extra_limbs,
            &call.memory,
        )
        call.check_memory()
        return moving


def evolve_sets(
    information, redundancy, syndromes, start, seed, least, most, patience, cancel=None
):
    """
    Return the number of rounds and the lightest word; ``distance/_evolution.py`` explains them.

    ``syndromes`` has the logical syndrome of each row of the generator matrix.
    """
    cdef _Call call = _Call(cancel)
    cdef _BinaryForm form = _BinaryForm()
    form.read(information, redundancy, syndromes)
    cdef Evolution evolution = new_evolution(form.moving_set(call), seed, &call.memory, &call.watch)
    call.check_memory()
    start = _checked(start, "start", (form.rows + form.checks,), 0, 2)
    evolution.present = <uint8_t*> call.keep(start, np.uint8)
    cdef int64_t rounds, at_least = least, at_most = most
    cdef int idle_rounds = _number(patience, "patience", 1, 2**30)
    with nogil:
        rounds = evolve(&evolution, at_least, at_most, idle_rounds)
    call.finish()
    return rounds, np.frombuffer(evolution.best[: form.rows + form.checks], np.uint8).copy()
