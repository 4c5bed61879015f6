"""
Sage's own linear codes, reduced to their defining data.

The core of such a code is built from these data, and a saved file holds them in place of Sage's
object. The families and their data are:

- ``"cyclic"`` -- an ``AbelianCode`` with the same words, root and embedding
- ``"Reed-Muller"`` -- the field's elements in Sage's order, the degree, the number of variables
- ``"Reed-Solomon"`` -- the evaluation points, the dimension, the column multipliers
- ``"Goppa"`` -- the support, the coefficients of the Goppa polynomial
- ``"extended"`` -- the original code
- ``"punctured"`` -- the original code, the removed positions
- ``"matrix"`` -- a generator matrix, for every other code
- ``"checks"`` -- a parity-check matrix, for ``FastLinearCode.from_checks``

A list of field elements is a ``LabelMatrix`` with one row.
"""

from collections.abc import Iterable
from math import prod
from typing import Any

import numpy as np
from sage.coding.cyclic_code import CyclicCode
from sage.coding.extended_code import ExtendedCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import AbstractLinearCode
from sage.coding.punctured_code import PuncturedCode
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode

from .._support.arguments import quote, read_finite_field
from .._support.limits import check_label_matrix_size
from .._support.polynomials import univariate_ring
from .._support.progress import in_progress
from .._support.saving import CodeData, LabelMatrix
from .._support.types import Array, Element, Field
from ..labels._arithmetic import arithmetic_of
from ..labels._labels import labels_of
from ..labels._matrices import matrix_labels
from ._base import CodeWithCore
from ._core import Core
from ._matrix_core import MatrixCore
from .abelian._code import AbelianCode
from .derived._cores import ExtendedCore, PrimeFieldCore, PuncturedCore, ScaledCore
from .varieties._checks import Checks
from .varieties._code import point_set
from .varieties._core import VarietyCore
from .varieties._curve import check_point_count
from .varieties._point_set import PointSet


def defining_data(code: AbstractLinearCode) -> CodeData | CodeWithCore:
    """Return the defining data of one of Sage's codes. A code of this package stands for itself."""
    if isinstance(code, CodeWithCore):
        return code
    if isinstance(code, CyclicCode):
        return CodeData("cyclic", (AbelianCode.from_cyclic_code(code),))
    if isinstance(code, ExtendedCode):
        return CodeData("extended", (defining_data(code.original_code()),))
    if isinstance(code, PuncturedCode):
        removed = tuple(sorted(map(int, code.punctured_positions())))
        return CodeData("punctured", (defining_data(code.original_code()), removed))
    field = read_finite_field(code.base_field())
    if isinstance(code, BinaryReedMullerCode | QAryReedMullerCode):
        check_point_count(int(code.length()))
        variables = int(code.number_of_variables())
        elements = _row(field, field if variables else [0])
        return CodeData("Reed-Muller", (elements, int(code.order()), variables))
    if isinstance(code, GeneralizedReedSolomonCode):
        check_point_count(int(code.length()))
        points, multipliers = code.evaluation_points(), code.column_multipliers()
        data = _row(field, points), int(code.dimension()), _row(field, multipliers)
        return CodeData("Reed-Solomon", data)
    if isinstance(code, GoppaCode):
        g, points = code._generating_pol, code._defining_set  # Sage has no public accessors
        return CodeData("Goppa", (_row(g.base_ring(), points), _row(g.base_ring(), g.list())))
    rows = matrix_labels(code.generator_matrix(), field, "generator")
    return CodeData("matrix", (LabelMatrix(field, rows),))


def core_of(code: AbstractLinearCode) -> Core:
    """Return the core of any linear code, whether it is one of ours or one of Sage's."""
    if not isinstance(code, AbstractLinearCode):
        raise ValueError(f"code must be a linear code over a finite field, not {quote(code)}")
    return core_from(defining_data(code))


def core_from(code: CodeData | CodeWithCore) -> Core:
    if isinstance(code, CodeWithCore):
        return code._core
    description: Any = code.family, *code.data
    match description:
        case "cyclic", abelian:
            return core_from(abelian)
        case "extended", original:
            return ExtendedCore(core_from(original))
        case "punctured", original, removed:
            return PuncturedCore(core_from(original), np.array(removed, dtype=np.int64))
        case "Reed-Muller", elements, degree, variables:
            positions = _reed_muller_points(elements, variables)
            dual_degree = variables * (int(elements.field.order()) - 1) - degree - 1
            checks = positions.standard[positions.standard.sum(axis=1) <= dual_degree]
            return VarietyCore(positions, Checks(positions, checks.tolist()))
        case "Reed-Solomon", points, dimension, multipliers:
            checks = points.labels.size - dimension
            return _reed_solomon(points, checks, _dual_multipliers(points, multipliers))
        case "Goppa", points, coefficients:
            return _goppa(points, coefficients)
        case "matrix", rows:
            return MatrixCore.spanned_by(rows.field, _labels(rows))
        case "checks", rows:
            return MatrixCore.spanned_by(rows.field, _labels(rows)).dual()
    raise ValueError(f"the saved family {code.family!r} is unknown; upgrade sage_bms")


def generator_from(code: CodeData | CodeWithCore) -> Array | None:
    """Return the generator matrix by which Sage encodes, or ``None`` if it is in echelon form."""
    if isinstance(code, CodeWithCore):
        return code._generator_rows()
    description: Any = code.family, *code.data
    match description:
        case "cyclic", abelian:
            n, k, labels = int(abelian.length()), int(abelian.dimension()), abelian._core.labels
            check_label_matrix_size(k, n)
            g = labels.of(abelian.generator_polynomial().list())
            rows = np.zeros((k, n), dtype=labels.dtype)
            for i in range(k):
                rows[i, i : i + len(g)] = g
            return rows
        case "extended", original:
            return generator_from(original)  # the last position is in no first information set
        case "Reed-Muller", elements, degree, variables:
            positions = _reed_muller_points(elements, variables)
            exponents = positions.standard[positions.standard.sum(axis=1) <= degree]
            check_label_matrix_size(len(exponents), len(positions.points))
            return positions.values(exponents[np.lexsort([*-exponents.T[::-1], exponents.sum(1)])])
        case "Reed-Solomon", points, dimension, multipliers:
            check_label_matrix_size(dimension, points.labels.size)
            field = arithmetic_of(points.field)
            powers = field.monomial_values(np.arange(dimension)[:, None], _labels(points).T)
            return field.multiply(powers, _labels(multipliers))
        case "matrix", given:
            return _labels(given)
    return None


def _row(field: Field, elements: Iterable[Element]) -> LabelMatrix:
    return LabelMatrix(field, labels_of(field).of(list(map(field, elements)))[None])


def _labels(matrix: LabelMatrix) -> Array:
    return matrix.labels.astype(labels_of(matrix.field).dtype)


def _reed_muller_points(elements: LabelMatrix, variables: int) -> PointSet:
    """Return the points in Sage's order, in which the first coordinate runs fastest."""
    if not variables:
        return point_set(elements.field, [[0]], None, None)
    digits = np.indices((elements.labels.size,) * variables).reshape(variables, -1).T[:, ::-1]
    return point_set(elements.field, _labels(elements)[0][digits], None, None)


def _reed_solomon(points: LabelMatrix, checks: int, multipliers: Array) -> Core:
    """Return the core of the words c with Σ c_P multiplier_P P^i = 0 for all i below ``checks``."""
    positions = point_set(points.field, _labels(points).T, None, None)
    powers = Checks(positions, range(min(checks, len(positions.points))))
    return ScaledCore(VarietyCore(positions, powers), multipliers)


def _dual_multipliers(points: LabelMatrix, multipliers: LabelMatrix) -> Array:
    """Return the column multipliers of the dual code, much faster than Sage's own method."""
    field = arithmetic_of(points.field)
    labels, products = _labels(points)[0], _labels(multipliers)[0]
    for i in in_progress(range(len(labels)), "column multipliers"):
        differences = field.subtract(labels, labels[i : i + 1])
        differences[i] = 1
        products = field.multiply(products, differences)
    return field.inverse(products)


def _goppa(points: LabelMatrix, coefficients: LabelMatrix) -> Core:
    labels = labels_of(points.field)
    g = univariate_ring(points.field)(labels.elements(coefficients.labels[0]))
    if labels.characteristic == 2:  # the least square that g divides defines the same code
        g = prod((f ** (power + power % 2) for f, power in g.factor()), start=g.parent().one())
    multipliers = labels.of([~g(point) for point in labels.elements(points.labels[0])])
    return PrimeFieldCore(_reed_solomon(points, int(g.degree()), multipliers))
