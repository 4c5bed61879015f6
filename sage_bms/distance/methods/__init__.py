"""The methods that bound a distance, one in each file. ``_method.py`` defines their interface."""

from ._automorphisms import TannerAutomorphisms
from ._brouwer_zimmermann import BrouwerZimmermann
from ._clusters import ClusterSearch
from ._cycles import ShortestCycle
from ._dual_weights import DualWeights
from ._factors import FactorDistances
from ._generator_rows import GeneratorRows
from ._light_words import EvolvingSets, FixedWords
from ._method import Method
from ._split import SplitProblem
from ._structure import StructuralBounds

#: If several side steps are due, the one whose method comes first here is run.
ALL_METHODS: tuple[type[Method], ...] = (
    StructuralBounds,
    FactorDistances,
    GeneratorRows,
    ShortestCycle,
    SplitProblem,
    DualWeights,
    TannerAutomorphisms,
    EvolvingSets,
    FixedWords,
    ClusterSearch,
    BrouwerZimmermann,
)
