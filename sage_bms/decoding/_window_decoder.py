"""What both decoders share: a code, a window on it, and their place in Sage's framework."""

from typing import Any

from sage.all import ZZ
from sage.coding.cyclic_code import CyclicCode
from sage.coding.decoder import Decoder

from .._support.arguments import quote
from .._support.types import Graphics, Vector
from ..codes.abelian._code import AbelianCode
from ..plots import plot_window
from ..sakata._indices import read_order
from ..windows._schedule import Schedule
from ..windows._search import best_window
from ..windows._window import Window, reach, read_steps


class WindowDecoder(Decoder):
    """A subclass gives its ``_title``, its ``_input_space_of`` a code, and ``decode_to_code``."""

    _title: str

    def __init__(self, code: Any, offset: Any = None, steps: Any = None, order: Any = None) -> None:
        if isinstance(code, CyclicCode):
            abelian = AbelianCode.from_cyclic_code(code)
        elif isinstance(code, AbelianCode):
            abelian = code
        else:
            raise ValueError(f"code must be an abelian, cyclic or BCH code, not {quote(code)}")
        self._setting, zeros = abelian._setting, abelian._zeros
        window = best_window(
            zeros,
            None if offset is None else self._setting.group.read(offset, "offset"),
            None if steps is None else read_steps(steps, self._setting.group),
            None if order is None else read_order(order),
        )
        self._schedule = Schedule(zeros, window)
        super().__init__(code, self._input_space_of(code), code._default_encoder_name)

    def _input_space_of(self, code: Any) -> Any:
        return code.ambient_space()

    def __eq__(self, other: object) -> bool:
        # Sage's own comparison of BCH codes ignores their zeros.
        return (
            isinstance(other, type(self))
            and (self._setting, self.window()) == (other._setting, other.window())
            and self._schedule.zeros.representatives == other._schedule.zeros.representatives
            and self._connected_encoder_name == other._connected_encoder_name
        )

    def __hash__(self) -> int:
        return hash((self._setting, self.window()))

    def _saved_arguments(self) -> tuple[Any, ...]:
        window = self.window()
        return self.code(), window.offset, window.steps, window.order

    def _repr_(self) -> str:
        return f"{self._title} for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._title} for }}{self.code()._latex_()}"

    def window(self) -> Window:
        r"""
        Return the :class:`Window` of syndromes that the decoder reads.

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: HyperbolicCode(GF(8), (7, 7), 5, offset=(5, 6)).decoder().window()
            Window(offset=(5, 6), steps=((1, 0), (0, 1)), order='graded')
        """
        return self._schedule.window

    def designed_distance(self) -> int:
        r"""
        Return the designed distance of the window, a lower bound on the minimum distance.

        For the zero code it is the length plus 1.

        EXAMPLES::

            sage: from sage_bms import MultivariateBCHCode
            sage: MultivariateBCHCode(GF(8), (7, 7), (3, 4)).decoder().designed_distance()
            12
        """
        return ZZ(self._schedule.distance)

    def decode_to_message(self, r: Any) -> Vector:
        r"""
        Return the message of the codeword that :meth:`decode_to_code` finds.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: r = C.encode([1, 0, 1, 1]); r[2] += 1
            sage: C.decoder().decode_to_message(r)
            (1, 0, 1, 1)
        """
        return self.connected_encoder().unencode_nocheck(self.decode_to_code(r))

    def plot(self) -> Graphics:
        r"""
        Draw the defining set and the window: the syndromes that are known, and those voted.

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: HyperbolicCode(GF(16), (15, 15), 13).decoder().plot()
            Graphics object consisting of ... graphics primitives
        """
        zeros, group = self._schedule.zeros, self._setting.group
        entries = self._schedule.entries(self._schedule.radius())
        positions = reach(self.window(), [entry.index for entry in entries], group).tolist()
        known = {position for position in positions if zeros.mask[position]}
        voted = {
            p for p, entry in zip(positions, entries, strict=True) if entry.origin == entry.index
        }
        derived = set(positions) - known - voted
        layers = (group.indices(sorted(layer)) for layer in (known, voted, derived))
        return plot_window(group.orders, zeros.indices(), self.window().offset, *layers)
