"""
What each kind of step costs, in the one unit by which the package plans: *work*.

A unit of work is the comparison of 64 bits when the kernel enumerates codewords. Plans depend on
these counts alone, never on a clock or on whether the kernel was built, so a code behaves alike on
every machine.
"""

from typing import NamedTuple

#: On a desktop processor. It serves only to state a limit in seconds.
SECONDS_PER_WORK = 6e-10
#: The default for a bound on a distance: a few seconds.
DEFAULT_WORK = 2**32
#: No search ends after this much, and larger counts would overflow a float.
HOPELESS_WORK = 1e60

# ---- Linear algebra

#: An elimination pays once, for each entry of its result, and for each product.
PER_ELIMINATION, PER_ELIMINATED_ENTRY = 2**19, 32
PER_PRODUCT_OF_BITS, PER_PRODUCT_BY_TABLES, PER_PRODUCT_BY_SAGE = 1 / 64, 2, 10**4
#: An entry of the first systematic form of a code that was not given by a matrix.
PER_ENTRY_OF_FORM = 256

# ---- Arrays

#: Less than this is not worth trying another way for.
NEGLIGIBLE_WORK = 2**26
#: A run of BMS, for each entry of its table, beside its products.
PER_ENTRY_OF_A_RUN = 256

# ---- Distances

#: The bounds that come from the structure of a code, such as the apparent distance.
STRUCTURAL_BOUNDS = 2**27
#: Setting up the enumeration of one weight. Counting a word costs more than comparing it.
PER_ENUMERATION, PER_COUNTED_LIMB = 2**18, 4
#: Over a larger field than GF(2), the set-up also pays for each symbol of each multiple of a row.
PER_TAIL_SYMBOL = 16
#: Words that are found from their zeros pay for each batch, and for each symbol.
PER_BATCH_OF_ZEROS, PER_SYMBOL_BY_TABLES, PER_SYMBOL_BY_SAGE = 50_000, 30, 5_000
#: A cluster search pays once, and for each entry of its checks. A node pays once, and for each
#: entry in the checks of one position.
PER_CLUSTER_SEARCH, PER_SPARSE_ENTRY, PER_NODE, PER_ENTRY_AT_A_NODE = 2**19, 256, 100, 14
#: A round on evolving binary information sets.
PER_SHUFFLED_POSITION, PER_EXCHANGED_LIMB, PER_PAIRED_LIMB = 40, 1 / 8, 1 / 4
#: A tree of shortest paths, for each edge of its graph.
PER_EDGE_OF_A_TREE = 128
#: The automorphisms of a graph.
PER_GRAPH_SEARCH, PER_PAIR_OF_VERTICES = 2**24, 256

# ---- Decoders


class RunCost(NamedTuple):
    """A run of BMS pays to ``start``; each error pays for each entry and each position."""

    start: float
    per_entry: float
    per_position: float


#: These depend most on how two elements are added.
RUN_ON_BYTES = RunCost(1000 / 3, 25 / 3, 1 / 6)
RUN_ON_BITS = RunCost(1000 / 3, 25 / 3, 5)
RUN_MODULO_P = RunCost(1000 / 3, 25, 5)
RUN_BY_ZECH_LOGARITHMS = RunCost(1000 / 3, 50, 50 / 3)
RUN_BY_SAGE = RunCost(500_000, 5_000, 1_000)

#: Re-encoding pays for each symbol, and for each entry of the matrix. In a field of characteristic
#: 2 with up to 256 elements the kernel tabulates the matrix.
PER_ENCODED_SYMBOL, PER_MATRIX_ENTRY, PER_TABULATED_ENTRY = 20 / 3, 5 / 3, 5 / 192
#: Without the kernel, enumeration is slower by a factor, and pays for each of its stages.
NUMPY_SLOWDOWN, PER_STAGE_IN_NUMPY = 200, 500_000 / 3
#: The decoder of Reed-Muller codes pays for each call, and for each symbol on each level.
PER_RECURSIVE_CALL, PER_RECURSIVE_SYMBOL = 50_000 / 3, 50 / 3
#: A pattern of ordered statistics, for each limb of its check bits, if no bound skips it.
PER_FLIPPED_LIMB = 4
#: Reading one word from Sage. No cheaper plan is worth a search.
READING_A_WORD = 50_000 / 3
