"""Sage's finite abelian groups and their elements, as tuples of integers."""

from typing import Any

from sage.algebras.group_algebra import GroupAlgebra_class
from sage.all import parent
from sage.groups.abelian_gps.abelian_group import AbelianGroup_class, AbelianGroup_subgroup
from sage.groups.additive_abelian.additive_abelian_group import (
    AdditiveAbelianGroup_class,
    AdditiveAbelianGroup_fixed_gens,
)

from .types import Index


def is_abelian_group(value: Any) -> bool:
    """
    Return whether ``value`` is a group whose generators present it as a product of cyclic groups.
    """
    if isinstance(value, AbelianGroup_class):
        return not isinstance(value, AbelianGroup_subgroup)
    if isinstance(value, AdditiveAbelianGroup_fixed_gens):
        return bool(tuple(g.lift() for g in value.gens()) == value.V().ambient_module().gens())
    return isinstance(value, AdditiveAbelianGroup_class)


def is_in_group_algebra(value: Any) -> bool:
    algebra = parent(value)
    return isinstance(algebra, GroupAlgebra_class) and is_abelian_group(algebra.group())


def orders_of(group: Any) -> Index:
    """Return the orders of the generators of an abelian group."""
    if not group.is_finite():
        raise ValueError(f"the group must be finite, unlike {group}")
    return tuple(int(generator.order()) for generator in group.gens()) or (1,)


def coordinates_of(element: Any) -> Index:
    """Return the exponents of an element of an abelian group, on the generators of that group."""
    group = element.parent()
    if isinstance(group, AbelianGroup_class):
        exponents = element.exponents()
    elif isinstance(group, AdditiveAbelianGroup_fixed_gens):
        exponents = element.lift()  # the method `vector` refers to the Smith form instead
    else:
        exponents = element.vector()
    return tuple(int(e) % r for e, r in zip(list(exponents) or [0], orders_of(group), strict=True))
