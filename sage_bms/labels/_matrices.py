"""Reading matrices and permutations from the forms in which users give them."""

import numpy as np
from sage.all import GF, ZZ, Permutation, parent
from sage.groups.perm_gps.permgroup import PermutationGroup_generic
from sage.groups.perm_gps.permgroup_element import PermutationGroupElement
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.structure.element import Matrix, Vector

from .._support.arguments import (
    is_integer,
    is_prime_field,
    iterate,
    quote,
    read_finite_field,
    read_index,
)
from .._support.galois_arrays import field_of_galois, is_galois
from .._support.lazy_scipy import is_sparse
from .._support.limits import check_label_matrix_size
from .._support.saving import LabelMatrix
from .._support.types import Array, Field, Index, MatrixLike, PermutationsLike, WordLike
from ._labels import labels_of
from ._reader import WordReader, is_array, labels_of_integers


def read_matrices(
    matrices: dict[str, MatrixLike], field: Field | None = None
) -> tuple[Field, list[Array]]:
    """
    Return the common field of some named matrices, and their arrays of labels.

    The field is the argument ``field`` if it is given, and otherwise the field of the first matrix
    that has one. Plain integers are read in that field, and reduced if it is a prime field. If no
    field is known, the integers must be 0 or 1, and the field is GF(2).
    """
    plain = {name: _plain_form(matrix, name) for name, matrix in matrices.items()}
    fields = [field, *map(_field_of, plain.values() if field is None else ())]
    named = next((field for field in fields if field is not None), None)
    if named is None:
        for name, matrix in plain.items():
            _check_bits(matrix, name)
    field = GF(2) if named is None else read_finite_field(named)
    return field, [_labels(matrix, field, name) for name, matrix in plain.items()]


def matrix_labels(matrix: MatrixLike, field: Field, name: str) -> Array:
    return read_matrices({name: matrix}, field)[1][0]


def shape_of_matrix(matrix: MatrixLike, name: str) -> tuple[int, int]:
    shape: Index = ()
    if isinstance(matrix, Matrix):
        shape = matrix.dimensions()
    elif isinstance(matrix, LabelMatrix):
        shape = matrix.labels.shape
    elif isinstance(matrix, list | tuple):
        lengths = {len(row) if _is_row(row) else 0 for row in matrix}
        shape = (len(matrix), *lengths)
    elif is_array(matrix) or is_sparse(matrix):
        shape = np.shape(matrix)
    if len(shape) != 2 or not shape[1]:
        raise ValueError(
            f"{name} must be a linear code or a matrix with columns, not {quote(matrix)}"
        )
    return int(shape[0]), int(shape[1])


def _is_row(row: WordLike) -> bool:
    return isinstance(row, list | tuple | range | Vector) or (is_array(row) and np.ndim(row) == 1)


def _plain_form(matrix: MatrixLike, name: str) -> MatrixLike:
    """Check the size, and return sparse, floating and integer matrices as arrays or lists."""
    check_label_matrix_size(*shape_of_matrix(matrix, name))
    if isinstance(matrix, Matrix):
        ring = matrix.base_ring()
        if ring is not ZZ and not isinstance(ring, FiniteField) and not is_prime_field(ring):
            raise ValueError(f"{name} must lie over a finite field, not over {ring}")
        return matrix
    if is_sparse(matrix):
        matrix = matrix.toarray()
    if is_array(matrix) and not isinstance(matrix, np.ndarray):
        matrix = np.asarray(matrix)
    # Check matrices often consist of floats, because np.eye and np.kron return them.
    is_float = isinstance(matrix, np.ndarray) and matrix.dtype.kind == "f"
    if is_float and (abs(matrix) <= 2**53).all() and (matrix % 1 == 0).all():
        return matrix.astype(np.int64)
    return matrix


def _field_of(matrix: MatrixLike) -> Field | None:
    """Return the field to which the entries belong, or ``None`` for plain integers."""
    if is_galois(matrix):
        return field_of_galois(matrix)
    if isinstance(matrix, LabelMatrix):
        return matrix.field
    if isinstance(matrix, list | tuple) or getattr(matrix, "dtype", None) == np.dtype(object):
        items = (item for item in matrix if type(item) is not int)
        # Elements of the prime field may stand beside those of an extension.
        fields = {field for field in map(_field_of, items) if field is not None}
        return max(fields, key=lambda field: field.order(), default=None)
    ring = matrix.base_ring() if isinstance(matrix, Matrix | Vector) else parent(matrix)
    return ring if isinstance(ring, FiniteField) or is_prime_field(ring) else None


def _integers(matrix: MatrixLike) -> Array | None:
    """Return a matrix of plain integers as an array, and ``None`` for any other."""
    if isinstance(matrix, LabelMatrix) or _field_of(matrix) is not None or np.ma.is_masked(matrix):
        return None
    if isinstance(matrix, np.ndarray) and matrix.dtype.kind in "biu":
        return np.asarray(matrix)
    entries = matrix.list() if isinstance(matrix, Matrix) else [x for row in matrix for x in row]
    if not all(is_integer(x) or isinstance(x, np.bool_) for x in entries):
        return None
    return np.array(list(map(int, entries)), dtype=object).reshape(shape_of_matrix(matrix, ""))


def _check_bits(matrix: MatrixLike, name: str) -> None:
    if (integers := _integers(matrix)) is None or not integers.size:
        return
    least, largest = int(integers.min()), int(integers.max())
    if least < 0 or largest > 1:
        raise ValueError(
            f"{name} has the entry {largest if largest > 1 else least}, but with no field named "
            "its integers must be bits; pass field=GF(2) to reduce them, or name another field, "
            "as in field=GF(3)"
        )


def without_signs(integers: Array, field: Field, name: str) -> Array:
    """
    Drop the signs of a matrix of integers in characteristic 2, where they have no effect.

    A matrix of only 1 and -1 is refused, since its signs must stand for bits.
    """
    if field.characteristic() != 2 or integers.min(initial=0) >= 0:
        return integers
    if (abs(integers) == 1).all():
        raise ValueError(
            f"{name} holds only 1 and -1, and in characteristic 2 both are 1; "
            "to read signs as bits, pass (1 - signs) // 2"
        )
    return integers % 2 if field.degree() == 1 else np.where(integers == -1, 1, integers)


def _labels(matrix: MatrixLike, field: Field, name: str) -> Array:
    labels = labels_of(field)
    if isinstance(matrix, Matrix) and matrix.base_ring() is field:
        return labels.of_matrix(matrix)
    if isinstance(matrix, LabelMatrix):
        matrix = matrix.labels
    elif (integers := _integers(matrix)) is not None:
        integers = without_signs(integers, field, name)
        if field.degree() == 1:
            return labels_of_integers(integers, field, name)
        # Only an array holds labels, so the integers of a list or a matrix must stay in lists.
        matrix = (
            integers
            if is_array(matrix)
            else [
                row if is_array(given) else row.tolist()
                for row, given in zip(integers, matrix, strict=True)
            ]
        )
    reader = WordReader(field, shape_of_matrix(matrix, name)[1])
    return np.ascontiguousarray(reader.read_many(matrix, f"{name} row"), dtype=labels.dtype)


def read_permutations(permutations: PermutationsLike, length: int) -> list[Array]:
    """
    Return each permutation as the array of the images of 0, 1, ... Sage's permutations count from
    1.
    """
    if isinstance(permutations, PermutationGroup_generic):
        permutations = permutations.gens()
    read = []
    for number, given in enumerate(iterate(permutations, "symmetries", "permutations")):
        name = f"symmetry {number}"
        if isinstance(given, Permutation):
            images = [image - 1 for image in given] + list(range(len(given), length))
        elif isinstance(given, PermutationGroupElement):
            domain = set(given.parent().domain())
            first = int(0 not in domain)
            moved = (given(p) if p in domain else p for p in range(first, first + length))
            images = [image - first for image in read_index(moved, name)]
        else:
            images = list(read_index(given, name))
        if sorted(images) != list(range(length)):
            raise ValueError(
                f"{name} must permute the positions 0 to {length - 1}, not be {quote(given)}"
            )
        read.append(np.array(images, dtype=np.int64))
    return read
