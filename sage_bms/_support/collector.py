"""
Preventing other threads from garbage-collecting objects of the PARI library.

Any thread can trigger Python's cycle collector, and Sage crashes if a thread other than the main
one frees a PARI object. The elements of large fields of odd characteristic are PARI objects. So
every object that owns such elements is registered by :func:`keep`, which makes it reachable and
therefore safe from collection. Periodically the main thread clears the register, runs a collection
itself, and registers the surviving objects again.
"""

import gc
import os
import weakref
from collections.abc import Generator, Iterator
from operator import methodcaller
from threading import current_thread, main_thread
from typing import TypeVar

from sage.all import MatrixSpace

from .types import Field, Ring

_Owner = TypeVar("_Owner")
_Result = TypeVar("_Result")

#: A full collection takes about as long as building twenty codes, so it runs only after this many
#: owners have been added. To bound the memory, a code counts as one further owner for every
#: `_POSITIONS_PER_OWNER` of its positions.
_OWNERS_BEFORE_COLLECTING, _POSITIONS_PER_OWNER = 256, 2**10

#: The registered owners by their ``id``, and how many have been added since the last collection.
_kept: dict[int, object] = {}
_added = 0
_is_paused = False


def in_main_thread() -> bool:
    return current_thread() is main_thread()


def _is_held_in_pari(field: Field) -> bool:
    return type(field.zero()).__name__ == "FiniteFieldElement_pari_ffelt"


def keep(owner: _Owner, field: Field, positions: int = 0) -> _Owner:
    """
    Register and return an ``owner`` of elements of ``field``, so that only the main thread frees
    it.
    """
    global _added
    if id(owner) not in _kept and _is_held_in_pari(field):
        _kept[id(owner)], _kept[id(field)] = owner, field
        _added += 1 + positions // _POSITIONS_PER_OWNER
        # The threshold grows with the number of live owners, which keeps the total time linear.
        if _added > _OWNERS_BEFORE_COLLECTING + len(_kept) // 2 and in_main_thread():
            _added = 0
            _free_unused_owners()
    return owner


def _free_unused_owners() -> None:
    references = {key: weakref.ref(owner) for key, owner in _kept.copy().items()}
    try:
        # Both run inside one call of C code, so no other thread can collect between them.
        list(map(methodcaller("__call__"), (_kept.clear, gc.collect)))
    finally:
        owners = ((key, reference()) for key, reference in references.items())
        _kept.update((key, owner) for key, owner in owners if owner is not None)


def with_collector_paused(results: Iterator[_Result]) -> Generator[_Result, None, None]:
    """
    Iterate without automatic garbage collection, since our threads could free PARI objects.

    This is no context manager, because Ctrl-C can strike on entering its ``__exit__``, or any other
    function of Python. The collector would then stay off.
    """
    global _is_paused
    if not (gc.isenabled() and in_main_thread()):
        yield from results
        return
    try:
        _is_paused = True
        gc.disable()
        yield from results
    finally:
        _is_paused = False
        gc.enable()


def _end_inherited_pause() -> None:
    global _is_paused
    if _is_paused:
        gc.enable()
        _is_paused = False


# A process pool may fork its workers during a pause, and they must not inherit that pause.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_end_inherited_pause)


def collect_if_due() -> None:
    """In the main thread, run the collection that would have been automatic without the pause."""
    counts, thresholds = gc.get_count(), gc.get_threshold()
    if in_main_thread() and 0 < thresholds[0] < counts[0]:
        gc.collect(1 if counts[1] >= thresholds[1] else 0)


def matrix_space(field: Field, rows: int, columns: int, **options: str) -> Ring:
    """Return Sage's ``MatrixSpace``. It is registered because it caches a zero matrix."""
    return keep(MatrixSpace(field, rows, columns, **options), field)
