"""The plan of a run: which entries of a window are walked, and where each comes from."""

from dataclasses import dataclass

from .._support.types import Index
from ..sakata._indices import ORDER_KEYS, box_size, walk_indices
from ..zeros._defining_set import DefiningSet
from ._designed_distance import first_indices
from ._window import Window, footprint_sides, reach


@dataclass(frozen=True, slots=True)
class Entry:
    """
    The entry at ``index`` is the value in ``slot``, raised to ``exponent``, a power of q.

    The first slots hold the syndromes at the representatives of the defining set. An entry
    with an ``origin`` fills the next slot with the entry there. That is a vote if the origin
    is the index itself. Otherwise it lies earlier and off the walk, where no polynomial can
    fail, so the relations give its value.
    """

    index: Index
    slot: int
    exponent: int
    origin: Index | None


class Schedule:
    """A window on a defining set, with its designed ``distance``."""

    def __init__(self, zeros: DefiningSet, window: Window) -> None:
        self.zeros = zeros
        self.window = window
        self.sides = footprint_sides(window.steps, window.order, zeros.setting.group)
        self.distance, self._first_indices = first_indices(window, zeros)
        self._entries: dict[int, list[Entry]] = {}

    def radius(self, erasures: int = 0) -> int:
        return (self.distance - 1 - erasures) // 2

    def entries(self, points: int) -> list[Entry]:
        """Return the walk that finds up to ``points`` errors and erasures."""
        if points not in self._entries:
            self._entries[points] = self._plan(points)
        return self._entries[points]

    def _plan(self, points: int) -> list[Entry]:
        setting, window = self.zeros.setting, self.window
        group, orbits = setting.group, setting.orbits
        sources: dict[int, tuple[int, int]] = {}

        def fill(slot: int, position: int) -> None:
            for power, member in enumerate(orbits.orbit(group.indices([position])[0])):
                sources[group.position(member)] = slot, setting.q**power

        for slot, zero in enumerate(self.zeros.representatives):
            fill(slot, group.position(zero))
        slots = len(self.zeros.representatives)
        indices = sorted(walk_indices(points, self.sides), key=ORDER_KEYS[window.order])
        entries = []
        for index, position in zip(indices, reach(window, indices, group).tolist(), strict=True):
            origin = None
            if position not in sources:
                has_majority = box_size(index) >= self.distance
                origin = index if has_majority else self._first_indices[orbits.leaders[position]]
                fill(slots, reach(window, [origin], group)[0])
                slots += 1
            entries.append(Entry(index, *sources[position], origin))
        return entries
