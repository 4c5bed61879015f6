"""
Type aliases. Sage has no usable type stubs, so its objects are ``Any`` under a descriptive name.
"""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Element: TypeAlias = Any
Field: TypeAlias = Any
Graphics: TypeAlias = Any
Group: TypeAlias = Any
Ideal: TypeAlias = Any
Matrix: TypeAlias = Any
Morphism: TypeAlias = Any
Polynomial: TypeAlias = Any
Ring: TypeAlias = Any
Vector: TypeAlias = Any

Array: TypeAlias = NDArray[Any]
#: SciPy's ``csr_matrix``.
SparseRows: TypeAlias = Any
Index: TypeAlias = tuple[int, ...]
#: A polynomial as a map from exponent to coefficient, or a table as one from index to entry.
Terms: TypeAlias = dict[Index, Element]
#: What ``__reduce__`` returns: a function and its arguments.
Reduced: TypeAlias = tuple[Any, ...]

# ---- The forms that users may pass. A reader converts each into one of the types above.

#: A tuple of integers, or one integer for a single variable; and any collection of such.
IndexLike: TypeAlias = Any
IndicesLike: TypeAlias = Any
#: A vector, a list or an array of labels; and an array of such rows, or any collection of words.
WordLike: TypeAlias = Any
WordsLike: TypeAlias = Any
#: A matrix of Sage, NumPy, SciPy or galois, or a list of rows.
MatrixLike: TypeAlias = Any
#: A polynomial, a constant, a dict from exponent to coefficient, or a list.
PolynomialLike: TypeAlias = Any
#: The known entries of an array: a dict, nested lists, an array, a matrix or a function.
TableLike: TypeAlias = Any
#: Lists of the images of 0, 1, ..., or Sage's permutations, or a permutation group.
PermutationsLike: TypeAlias = Any
#: One element of a finite field, or one for each variable.
ElementsLike: TypeAlias = Any
