"""A channel in Sage's framework that adds one burst."""

import numpy as np
from sage.all import getrandbits
from sage.coding import channels_catalog
from sage.coding.channel import Channel
from sage.coding.linear_code import AbstractLinearCode

from .._support.saving import saved_as
from .._support.types import Array, IndexLike, Reduced, Vector
from ..codes._bursts import Bursts
from ..codes._fast import as_our_code


class BurstChannel(Channel):
    r"""
    The channel that adds a random nonzero burst to a word.

    All shifts of the box are equally likely, and so are all nonzero errors within it.

    INPUT:

    - ``code`` -- a linear code, whose words are sent
    - ``shape`` -- the sides of the box, as for :meth:`~AbelianCode.corrects_bursts`

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), (15, 15), [(3, 3), (3, 8), (7, 10)])
        sage: channel = channels.BurstChannel(C, (2, 2)); channel
        Burst channel of shape (2, 2) on Vector space of dimension 225 over Finite Field of size 2
        sage: 1 <= channel(C.zero()).hamming_weight() <= 4
        True
    """

    def __init__(self, code: AbstractLinearCode, shape: IndexLike) -> None:
        self._code = as_our_code(code)
        self._bursts = Bursts(self._code._core, shape)
        if (symbols := self._code._core.labels.count) > 2**63:
            raise ValueError(f"a channel is limited to 2^63 symbols, not {symbols}")
        super().__init__(code.ambient_space(), code.ambient_space())

    def _errors(self, random: np.random.Generator, count: int) -> Array:
        """Return the labels of some bursts, in the shape (``count``, length)."""
        bursts, core = self._bursts, self._bursts.core
        values = np.zeros((count, bursts.size), dtype=core.labels.dtype)
        while (are_zero := ~values.any(axis=1)).any():
            values[are_zero] = random.integers(0, core.labels.count, values[are_zero].shape)
        errors = np.zeros((count, core.length), dtype=values.dtype)
        np.put_along_axis(
            errors, bursts.positions(random.integers(0, bursts.count, count)), values, 1
        )
        return errors

    def transmit_unsafe(self, message: Vector) -> Vector:
        r"""
        Return ``message`` plus a burst, without checking that it lies in the input space.

        EXAMPLES::

            sage: from sage_bms import AbelianCode, BurstChannel
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: BurstChannel(C, 1).transmit_unsafe(C.zero()).hamming_weight()
            1
        """
        (errors,) = self._errors(np.random.default_rng(getrandbits(128)), 1)
        return message + self._code.to_vector(errors)

    def _identity(self) -> tuple[object, ...]:
        core = self._bursts.core
        return core.field, core.length, core.has_shifts and core.orders, self._bursts.shape

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BurstChannel) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __reduce__(self) -> Reduced:
        return saved_as("BurstChannel", self._code, self._bursts.shape)

    def _repr_(self) -> str:
        return f"Burst channel of shape {self._bursts.shape} on {self.input_space()}"

    def _latex_(self) -> str:
        space = self.input_space()._latex_()
        return rf"\textnormal{{Burst channel of shape {self._bursts.shape} on }}{space}"


channels_catalog.BurstChannel = BurstChannel
