"""
Objects that are built at their first use.

A process pool or Dask unpickles its results in a background thread. Building a code there would
call the PARI library, which crashes outside the main thread. So that thread gets an empty
*placeholder*, which turns into the real object when the user first accesses it.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from .collector import in_main_thread

#: Python looks up these special methods on the class, and so bypasses ``__getattribute__``.
_OPERATORS = [
    f"__{name}__"
    for name in "add bool call contains eq getitem hash iter len mul ne repr str".split()  # noqa: SIM905
]


def placeholder(like: type, build: Callable[[], Any], reduced: tuple[Any, ...]) -> Any:
    """Return an instance of ``like`` that will become ``build()``. It pickles as ``reduced``."""
    empty = _placeholder_class(like)()
    _attributes(empty).update(build=build, reduced=reduced)
    return empty


def _attributes(instance: Any) -> dict[str, Any]:
    return object.__getattribute__(instance, "__dict__")


def _become_real(empty: Any) -> Any:
    real = _attributes(empty)["build"]()
    _attributes(empty).clear()
    object.__setattr__(empty, "__class__", type(real))
    if hasattr(real, "_initialize_copy"):  # Sage's parents have state outside their ``__dict__``
        real._initialize_copy(empty)
    vars(empty).update(vars(real))
    return empty


@cache
def _placeholder_class(like: type) -> type:
    def attribute(empty: Any, name: str) -> Any:
        # Pools inspect their results for hooks such as __dask_graph__, which must not build them.
        is_probe = name.startswith("__") and name not in _OPERATORS and not in_main_thread()
        if is_probe or name in ("__reduce__", "__reduce_ex__"):
            return object.__getattribute__(empty, name)
        return getattr(_become_real(empty), name)

    def forwarded(name: str) -> Callable[..., Any]:
        return lambda empty, *arguments, **options: getattr(empty, name)(*arguments, **options)

    methods = {name: forwarded(name) for name in _OPERATORS if getattr(like, name, None)}
    methods["__init__"] = lambda empty: None
    methods["__getattribute__"] = attribute
    methods["__reduce__"] = lambda empty: _attributes(empty)["reduced"]
    return type(like.__name__, (like,), methods)
