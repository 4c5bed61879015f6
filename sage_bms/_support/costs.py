"""
The estimated cost of each kind of step, in a common unit called *work*.

One unit of work is the time that the kernel takes to compare 64 bits when it enumerates codewords.
All plans depend on these estimates alone, and never on a clock or on whether the kernel was built,
so a computation takes the same course on every machine.
"""

from typing import NamedTuple

#: The time of one unit on a desktop processor. It is used only to express limits in seconds.
SECONDS_PER_WORK = 6e-10
#: The default budget of ``distance_bounds``, which is a few seconds.
DEFAULT_WORK = 2**32
#: Estimates are capped here, since no search of this size ends and larger counts overflow a float.
HOPELESS_WORK = 1e60

# ---- Linear algebra

#: Gaussian elimination has a fixed cost, a cost for each entry of its result, and a cost for each
#: multiplication, which depends on how the field is implemented.
PER_ELIMINATION, PER_ELIMINATED_ENTRY = 2**19, 32
PER_PRODUCT_OF_BITS, PER_PRODUCT_BY_TABLES, PER_PRODUCT_BY_SAGE = 1 / 64, 2, 10**4
#: The cost for each entry of the systematic form of a code that was not given by a matrix.
PER_ENTRY_OF_FORM = 256

# ---- Arrays

#: A computation below this cost is done at once, without looking for a cheaper method.
NEGLIGIBLE_WORK = 2**26
#: The cost of a run of BMS for each entry of its table, apart from the multiplications.
PER_ENTRY_OF_A_RUN = 256

# ---- Distances

#: The cost of the bounds that follow from the structure of a code, such as the apparent distance.
STRUCTURAL_BOUNDS = 2**27
#: The fixed cost of enumerating the messages of one weight, and the cost for each 64-bit limb of a
#: word that is counted by weight and not just compared.
PER_ENUMERATION, PER_COUNTED_LIMB = 2**18, 4
#: Over a field other than GF(2), the set-up also has a cost for each symbol of each multiple of a
#: generator row.
PER_TAIL_SYMBOL = 16
#: Words that are computed from their zero positions have a cost for each batch and each symbol.
PER_BATCH_OF_ZEROS, PER_SYMBOL_BY_TABLES, PER_SYMBOL_BY_SAGE = 50_000, 30, 5_000
#: A cluster search has a fixed cost, and a cost for each nonzero entry of its parity checks. Each
#: node of its tree has a fixed cost, and a cost for each entry in the checks of one position.
PER_CLUSTER_SEARCH, PER_SPARSE_ENTRY, PER_NODE, PER_ENTRY_AT_A_NODE = 2**19, 256, 100, 14
#: The costs of one round of the search on evolving binary information sets.
PER_SHUFFLED_POSITION, PER_EXCHANGED_LIMB, PER_PAIRED_LIMB = 40, 1 / 8, 1 / 4
#: The cost of a shortest-path tree for each edge of its graph.
PER_EDGE_OF_A_TREE = 128
#: Looking for the parts of a problem has a cost for each column and for each pair that is compared.
#: Setting up the parts costs more, so a search first does the work `SPLIT_DELAY` without them.
PER_SPLIT_COLUMN, PER_PAIR_OF_COLUMNS, SPLIT_DELAY = 2**12, 64, 2**23
#: The fixed cost of computing the automorphisms of a graph, and the cost for each pair of vertices.
PER_GRAPH_SEARCH, PER_PAIR_OF_VERTICES = 2**24, 256

#: Planning the stages of the concatenation bound has a cost for each slice of the nonzeros, for
#: each cell of a slice, and for each index that is sorted to find a gap.
PER_PLANNED_SLICE, PER_PLANNED_CELL, PER_SORTED_CELL = 2**16, 16, 32

# ---- Decoders


class RunCost(NamedTuple):
    """
    The fixed cost of a run of BMS, and the cost of each error per table entry and per position.
    """

    start: float
    per_entry: float
    per_position: float


#: The cost of a run depends mostly on how the field adds two elements.
RUN_ON_BYTES = RunCost(1000 / 3, 25 / 3, 1 / 6)
RUN_ON_BITS = RunCost(1000 / 3, 25 / 3, 5)
RUN_MODULO_P = RunCost(1000 / 3, 25, 5)
RUN_BY_ZECH_LOGARITHMS = RunCost(1000 / 3, 50, 50 / 3)
RUN_BY_SAGE = RunCost(500_000, 5_000, 1_000)

#: A block of the bit-sliced pass has a cost for each table look-up, and for each pair of bits in a
#: product. It pays if the exact decoder would spend more on the errors that it corrects. For one
#: error that is a fixed cost, a cost for each unit of the radius, and one for each position.
PER_LANE_LOOKUP, PER_LANE_PRODUCT = 1 / 2, 1 / 2
PER_ERROR, PER_ERROR_IN_RUN, PER_ERROR_AND_POSITION = 100, 8, 1 / 16

#: Re-encoding has a cost for each symbol and for each entry of the generator matrix. An entry is
#: cheaper in a field of characteristic 2 with at most 256 elements, where the kernel uses lookup
#: tables.
PER_ENCODED_SYMBOL, PER_MATRIX_ENTRY, PER_TABULATED_ENTRY = 20 / 3, 5 / 3, 5 / 192
#: Without the kernel, enumeration is slower by a constant factor, and each stage has a fixed cost.
NUMPY_SLOWDOWN, PER_STAGE_IN_NUMPY = 200, 500_000 / 3
#: The recursive Reed-Muller decoder has a cost for each call, and for each symbol on each level.
PER_RECURSIVE_CALL, PER_RECURSIVE_SYMBOL = 50_000 / 3, 50 / 3
#: The multistage decoder has a fixed cost for each round of line decodings, and a cost for each
#: symbol in each stage.
PER_ROUND_OF_LINES, PER_STAGE_SYMBOL = 2**16, 128
#: The cost of a test pattern in ordered-statistics decoding, for each limb of its check bits.
PER_FLIPPED_LIMB = 4
#: The cost of converting one Sage vector. Planning stops once a decoder is cheaper than this.
READING_A_WORD = 50_000 / 3
