# What the Cython files use of the C stages. The headers describe each name.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t

cdef extern from "algebra/runtime.h" nogil:
    ctypedef bint bool_t "bool"
    ctypedef struct Memory:
        bool_t failed
    ctypedef struct Watch:
        bool_t (*should_stop)(void*) noexcept nogil
        void* context
        bool_t stopped
    void* allocate_zeros(Memory*, size_t)
    void release(Memory*)
    bint stop_after(Watch*, int64_t)
    ctypedef struct Stack:
        int32_t* items
        int32_t count

cdef extern from "algebra/field.h" nogil:
    ctypedef uint32_t Label
    ctypedef struct Log:
        uint32_t value
    ctypedef enum Addition:
        ADD_BITS, ADD_MODULO_P, ADD_BY_ZECH
    ctypedef struct CField "Field":
        const Label* exp
        const Log* log
        const Log* zech
        const uint8_t* half_products
        uint32_t characteristic, degree, units, label_bits
        Log zero, minus_one
        Addition addition
    ctypedef struct Alphabet:
        const Log* logs
        const int32_t* symbols
        uint32_t size
    ctypedef struct Word:
        void* symbols
        bool_t is_wide
    Word word_after(Word, size_t)
    uint32_t largest_symbol(Word, size_t)

cdef extern from "algebra/linear_map.h" nogil:
    ctypedef struct LinearMap:
        int inputs, outputs
    ctypedef struct MapSpace:
        pass
    void build_map(LinearMap*, Memory*, const CField*, const Alphabet*, const Log*, int, int)
    MapSpace new_map_space(const LinearMap*, Memory*)
    int choose_vector_code(int)

cdef extern from "algebra/elimination.h" nogil:
    int echelonize(const CField*, Watch*, Label*, size_t, size_t, int32_t*, Log*)
    int echelonize_bits(Watch*, uint64_t*, size_t, size_t, int32_t*)

cdef extern from "algebra/euclid.h" nogil:
    size_t extent(const Label*, size_t)
    void divide(const CField*, Watch*, Label*, size_t, const Label*, size_t, Log*)
    void make_monic(const CField*, Label*, size_t)
    size_t find_gcd(const CField*, Watch*, Label*, size_t, Label*, size_t, Log*)

cdef extern from "algebra/grid_encoder.h" nogil:
    ctypedef struct Grid:
        int axes
        const int32_t* orders
        const int32_t* strides
        const Log* roots
    ctypedef struct CGridEncoder "GridEncoder":
        pass
    CGridEncoder new_grid_encoder(const CField*, const Grid*, Memory*, Watch*)
    void encode_on_grid(
        CGridEncoder*, const Alphabet*, const Log*, const uint8_t*, const int32_t*, size_t, Label*,
        Word, Word
    )

cdef extern from "algebra/matrix_encoder.h" nogil:
    ctypedef struct Stretch:
        pass
    ctypedef struct CMatrixEncoder "MatrixEncoder":
        LinearMap map
        const Stretch* stretches
        int stretch_count
        const int32_t* check_positions
    void encode_by_matrix(const CMatrixEncoder*, MapSpace, Label*, Word, Word)

cdef extern from "decoding/decoder.h" nogil:
    ctypedef enum Status:
        SUCCESS, FOOTPRINT_TOO_LARGE, NO_AUXILIARY, CONTRADICTION, NO_MAJORITY
        WRONG_NUMBER_OF_ZEROS, VALUES_OUTSIDE_FIELD
        SYNDROMES_REMAIN, TOO_MANY_ERASURES, NOTHING_NEAR, TIE, INTERRUPTED
    ctypedef enum Source:
        READ, DERIVED, VOTED, TRIED, EXTRAPOLATED
    ctypedef struct Pattern:
        int weight
    ctypedef struct Outcome:
        void (*collect)(void*, Pattern) noexcept nogil
        void* context
        Pattern nearest
    void correct(const CField*, const Alphabet*, Pattern, Word)

    ctypedef struct CChecks "Checks":
        CField field
        Alphabet alphabet
        int length, axes, count
        const Log* coordinates
        const uint32_t* exponents
        const Log* twist
        bool_t has_grid
        Grid grid
        const int32_t* check_positions
        const uint8_t* check_mask
    ctypedef struct Syndromes:
        Label* values
    void tabulate_checks(CChecks*, Memory*)
    Syndromes new_syndromes(const CChecks*, Memory*, Watch*)
    void note_flip(const CChecks*, Syndromes*, size_t)
    bint find_syndromes(const CChecks*, Syndromes*, Word)

    ctypedef struct Entry:
        uint64_t key
        int32_t source, slot, first_term, twin, box_size, is_standard
        uint32_t exponent, choices
    ctypedef struct Term:
        pass
    ctypedef struct Plan:
        int length, variables, points, key_bits, slots, tried
        uint64_t spare_bits
        const Entry* entries
        const int32_t* origins
        const Term* terms
    void index_plan(Plan*, Memory*)
    ctypedef struct Monomials:
        const uint32_t* exponents
        const uint32_t* offset
    void tabulate_monomials(Monomials*, const CChecks*, const Plan*, Memory*)

    ctypedef struct CDecoder "Decoder":
        CChecks checks
        Plan plan
        Monomials monomials
        int guesses, distance
    ctypedef struct Work:
        Syndromes syndromes
        Outcome outcome
    void start_work(Work*, const CDecoder*, Memory*, Watch*)
    Status search_word(Work*, Word, Word)

cdef extern from "lanes/pass.h" nogil:
    enum: MAX_LANE_DEGREE, OUTPUTS_AT_ONCE
    uint32_t lane_modulus(int)
    ctypedef struct BitMap:
        int inputs, outputs, group_bits
        const int32_t* counts
        const uint16_t* lookups
    ctypedef struct LanePlan:
        int radius, cap, rows, tested_rows, lines, points_per_line, tests, least_errors
        const uint8_t* is_known
        const int32_t* positions
        BitMap to_entries, to_lines, along_line
    bint has_packed_syndromes(const CChecks*)
    void run_lanes(const LanePlan*, Work*, Memory*, Word, Word, size_t, int32_t*)

cdef extern from "searches/permutation.h" nogil:
    ctypedef int64_t Digit
    enum: MAX_TAIL
    ctypedef struct CEnumerator "Enumerator":
        CField field
        int dimension, checks, longest_tail
        const Log* matrix
    ctypedef struct Enumeration:
        int limit
        void (*found)(Enumeration*, int, int) noexcept nogil
        void* context
    void build_tails(CEnumerator*, Memory*)
    Enumeration new_enumeration(const CEnumerator*, int, Memory*, Watch*)
    void enumerate_after(Enumeration*, const Digit*, int, int)
    void keep_message(Enumeration*, int, int) noexcept
    ctypedef struct Keeper:
        const Log* syndromes
        int syndrome_length
        bint collects
        Memory* memory
        Stack kept
    enum: WORDS_PER_BLOCK
    ctypedef struct Comparison:
        const uint64_t* head
        const uint64_t* words
        size_t count, stride
        int limbs, planes
    void count_all_distances(Comparison, const uint64_t*, size_t, int64_t*, Watch*)

    ctypedef struct InformationSet:
        CEnumerator enumerator
        LinearMap map
        const int32_t* order
    ctypedef struct Stage:
        pass
    ctypedef struct CPermuter "Permuter":
        const InformationSet* sets
        const Stage* stages
        const int32_t* moves
        const int32_t* steps
        const Log* multipliers
        int stage_count, step_count, heaviest_stage, length, radius, distance
    ctypedef struct PermutedWord:
        Outcome outcome
    void start_permuted(PermutedWord*, const CPermuter*, Memory*, Watch*)
    Status search_permuted(PermutedWord*, Word)

cdef extern from "searches/clusters.h" nogil:
    ctypedef struct Lists:
        const int32_t* starts
        const int32_t* entries
    ctypedef struct Clusters:
        int length, checks, stabilizer_count, automorphism_count, heaviest_column, syndrome_bytes
        Lists positions_of, checks_of, stabilizers
        const uint8_t* logical_syndromes
        const int32_t* orbits
        const int32_t* automorphisms
        const int32_t* roots
        int root_count
        int limit, largest_barred_cluster, depth, number, count
        int64_t nodes_left
        bint collects
        Stack collected
        Memory* memory
        Watch* watch
        int32_t* cluster
        int64_t* nodes
    void start_clusters(Clusters*)
    int c_search_clusters "search_clusters"(Clusters*)

cdef extern from "searches/evolution.h" nogil:
    ctypedef struct MovingSet:
        pass
    MovingSet new_moving_set(const uint64_t*, const int32_t*, int, int, int, int, Memory*)
    ctypedef struct Evolution:
        uint8_t* present
        uint8_t* best
    Evolution new_evolution(MovingSet, uint64_t, Memory*, Watch*)
    int64_t evolve(Evolution*, int64_t, int64_t, int)

cdef extern from "soft/ordered_statistics.h" nogil:
    ctypedef struct OrderedStatistics:
        pass
    OrderedStatistics new_ordered_statistics(MovingSet, int, Memory*, Watch*)
    void decode_by_ordered_statistics(OrderedStatistics*, const double*, uint8_t*)

cdef extern from "soft/chase.h" nogil:
    ctypedef struct Chase:
        int length, positions, distance, radius
        Status (*search)(void*, Word) noexcept nogil
        void (*note_flip)(void*, size_t) noexcept nogil
        void* context
        const Outcome* outcome
        int32_t* weakest
        uint64_t* differences
        uint64_t* best
    Status decode_by_chase(Chase*, const double*, uint8_t*)

cdef extern from "searches/offsets.h" nogil:
    ctypedef struct Shape:
        Grid grid
        const int32_t* orbits
        const int32_t* sizes
        int rows
        const int32_t* row_starts
        const int32_t* row_lengths
        int32_t* meetings
        const int32_t** lines
    int find_best_offset "best_offset"(Shape*, Watch*, int64_t)

cdef extern from "arrays/queries.h" nogil:
    enum: C_MAX_VARIABLES "MAX_VARIABLES"
    ctypedef enum ScalarKind:
        AS_BITS, AS_RESIDUES, BY_TABLES
    ctypedef enum Finding:
        CONFIRMED, REFUTED
    ctypedef struct Scalars:
        ScalarKind kind
        uint32_t prime
        CField field
    ctypedef struct Heap:
        int64_t bytes_left
        bool_t failed
    ctypedef struct PlaneRow:
        int32_t width
    ctypedef struct Plane:
        Scalars scalars
        Heap heap
        Watch* watch
        int variables, comparisons
        const int64_t* weights
        PlaneRow* rows
        int32_t* names
        int32_t row_count
    ctypedef struct Point:
        pass
    ctypedef struct Terms:
        pass
    ctypedef struct Relation:
        Point lead
        Terms tail
    ctypedef struct CTableRun "TableRun":
        Plane plane
        int64_t size, capacity
        Relation* relations
        int32_t relation_count
    void start_plane(Plane*, const int32_t*, size_t)
    void fill_plane(Plane*, const int32_t*, const Label*, size_t)
    void write_point(const Plane*, Point, int32_t*)
    void write_coefficients(const Plane*, const Terms*, Label*)
    bint apply_to_table(Plane*, const Terms*, const int32_t*, Label*)
    void free_terms(Plane*, Terms*)
    void start_table_run(CTableRun*)
    void free_table_run(CTableRun*)
    Status run_table(CTableRun*, const int32_t*, const Label*, size_t, uint8_t*, size_t*)
    bint is_groebner_basis(CTableRun*)
    bint holds_all_sums(const CTableRun*)
    Terms normal_form_of_power(CTableRun*, const int32_t*, size_t)
