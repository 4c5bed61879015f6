"""
One defining set from each equivalence class, under a group that permutes the q-orbits.

A set is stored as a row of bits, one for each orbit. It is *canonical* if none of its images is
lexicographically greater. Removing the last member of a canonical set leaves a canonical set, so
all canonical sets can be grown from the empty set by appending members [Rea1978]_.
"""

from collections.abc import Iterator
from itertools import count, permutations
from math import gcd

import numpy as np
from sage.all import Zmod, libgap
from sage.libs.gap.element import GapElement

from .._support.progress import in_progress
from .._support.types import Array
from ._group import IndexGroup
from ._setting import Setting


def class_representatives(setting: Setting, is_wanted: list[bool]) -> Iterator[Array]:
    """
    Iterate over the defining sets, as masks, of the codes whose dimension k has ``is_wanted[k]``.
    """
    leaders, orbit_of = np.unique(setting.orbits.leaders, return_inverse=True)
    generators = [orbit_of[images[leaders]] for images in _equivalences(setting)]
    chain, sizes = _stabilizer_chain(generators, len(leaders)), np.bincount(orbit_of).tolist()
    dimensions = np.flatnonzero(is_wanted).tolist()
    # The sets grow from the empty set, so enumerate the zeros or the nonzeros, whichever are fewer.
    length = setting.group.size
    grows_zeros = bool(dimensions) and length - dimensions[0] <= dimensions[-1]
    totals = is_wanted[::-1] if grows_zeros else is_wanted
    bit_set = sum(1 << total for total in np.flatnonzero(totals).tolist())
    for members in _canonical_sets(chain, sizes, bit_set):
        yield members[orbit_of] == grows_zeros


def _canonical_sets(
    chain: list[tuple[int, Array]], sizes: list[int], totals: int
) -> Iterator[Array]:
    """Iterate over the canonical sets whose total size t has the bit t set in ``totals``."""
    # For each orbit, a bit set of the sizes from which this orbit and later ones can reach a total.
    reachable = [totals]
    for size in reversed(sizes):
        reachable.append(reachable[-1] | reachable[-1] >> size)
    reachable.reverse()
    members, total, chosen, candidate = np.zeros(len(sizes), dtype=bool), 0, list[int](), 0
    if totals & 1:
        yield members
    for _ in in_progress(count(), "classes"):
        if not chosen and candidate == len(sizes):
            return
        if candidate == len(sizes):  # go back, and try what comes after the last member
            candidate = chosen.pop()
            members[candidate], total = False, total - sizes[candidate]
        elif reachable[candidate + 1] >> (total + sizes[candidate]) & 1:
            members[candidate] = True
            if _is_canonical(members, chain):
                chosen.append(candidate)
                if totals >> (total := total + sizes[candidate]) & 1:
                    yield members
            else:
                members[candidate] = False
        candidate += 1


def _is_canonical(members: Array, chain: list[tuple[int, Array]]) -> bool:
    """
    Return whether a set is canonical. At each level of the stabilizer chain, only the images that
    agree with the set on all points fixed so far are followed.
    """
    images = members[None]
    for fixed, transversal in chain:
        images = images[:, transversal].reshape(-1, len(members))
        differs = images != members
        first = differs.argmax(axis=1)
        if (differs.any(axis=1) & ~members[first]).any():
            return False
        images = images[~differs[:, :fixed].any(axis=1)]
        if len(images) > 1 and fixed < len(members):
            keys = map(bytes, np.packbits(images, axis=1))
            images = images[list({key: row for row, key in enumerate(keys)}.values())]
    return True


def _stabilizer_chain(generators: list[Array], count: int) -> list[tuple[int, Array]]:
    """
    Return the stabilizer chain of a permutation group on ``count`` points.

    Each level is a pair: the number of initial points that all later levels fix, and a transversal
    with one permutation in each row. Every group element is a product of one permutation from each
    level.
    """
    group, levels, starts = _gap_group(generators), [], []
    while not group.IsTrivial():
        place = group.SmallestMovedPoint()
        orbit = in_progress(list(group.Orbit(place)), "equivalences")
        elements = (group.RepresentativeAction(place, image) for image in orbit)
        levels.append(np.array([_images(element, count) for element in elements]))
        starts.append(int(place) - 1)
        group = group.Stabilizer(place)
    return list(zip([*starts[1:], count], levels, strict=False))


def _equivalences(setting: Setting) -> list[Array]:
    """Return generators, as permutations of the indices, of the maps that give equivalent codes."""
    group, whole = setting.group, IndexGroup(setting.moduli)
    # The indices j of the code, as positions among all j modulo r e.
    coset = whole.positions(setting.public_indices(group.indices(np.arange(group.size))))
    automorphisms = _automorphisms(whole)
    if setting.is_twisted:
        stabilizer = _gap_group(automorphisms).Stabilizer((coset + 1).tolist(), libgap.OnSets)
        automorphisms = [_images(g, whole.size) for g in stabilizer.GeneratorsOfGroup()]
    maps = [np.searchsorted(coset, images[coset]) for images in automorphisms]
    for axis, order in zip(np.eye(group.variables, dtype=int), group.orders, strict=True):
        # This power of the axis's root generates the powers that lie in the base field.
        maps.append(group.scaling(1, axis * (order // gcd(order, setting.q - 1))))
    return maps


def _automorphisms(group: IndexGroup) -> list[Array]:
    """
    Return generators of the group's automorphisms: multipliers of one axis, and transvections.
    """
    indices, axes = group.coordinates(np.arange(group.size)), np.eye(group.variables, dtype=int)
    maps = [
        group.scaling(1 + axis * (int(unit) - 1))
        for axis, order in zip(axes, group.orders, strict=True)
        for unit in Zmod(order).unit_gens()
    ]
    for i, j in permutations(group.shape_axes, 2):
        multiple = group.orders[i] // gcd(group.orders[i], group.orders[j])
        maps.append(group.positions(indices + multiple * indices[:, [j]] * axes[i]))
    return maps


def _gap_group(generators: list[Array]) -> GapElement:
    elements = [libgap.PermList((images + 1).tolist()) for images in generators]
    return libgap.Group(elements, libgap.PermList([]))


def _images(permutation: GapElement, count: int) -> Array:
    return np.array(list(map(int, permutation.ListPerm(count)))) - 1
