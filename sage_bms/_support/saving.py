"""
The format of saved objects.

A pickle names one function, ``sage_bms.restore``, and passes it a public name and plain arguments.
No private module or attribute is stored, so those are free to change.

A finite field that one version of Sage has pickled opens in another as a copy that is unequal to
the user's own field. So inside tuples and dicts, the following tuples replace Sage's objects:

- ``("@field", p, degree, name, modulus)``; the last two are ``None`` for ``GF(p^degree)``
- ``("@element", field, label)``
- ``("@map", field, image of its generator)``
- ``("@matrix", field, rows, columns, labels)``, with the labels row by row, as bytes if they fit
- ``("@code", family, data)``, the defining data of one of Sage's codes; see ``_sage_codes.py``

The arguments of a code may be followed by ``("@state", state)``, where the dict has these keys:

- ``"proved"`` -- an entry ``(words, lower bound, upper bound, lightest word or None)`` for each
  distance search. ``words`` is ``None`` for all nonzero codewords, a generator matrix of a subcode
  for the codewords outside that subcode, or ``"X"`` or ``"Z"`` for logical operators of a CSS code.
  An unfinished search adds ``(version of the plans, work so far, dict of each method's progress)``
- ``"fingerprint"`` -- a hash of the code for which these bounds were proved
- ``"keeps_rows"`` -- for a construction such as ``juxtapose``, whether it encodes by the rows that
  the construction gave, or else systematically, as a new code does

Format 4 has ``("@proved", entries)`` instead, and lacks the last two items; see ``format_4.py``.
"""

import dataclasses
import hashlib
import sys
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from inspect import signature
from operator import attrgetter
from typing import Any

import numpy as np
from sage.all import GF, ZZ, exists_conway_polynomial, parent
from sage.categories.map import Map
from sage.rings.finite_rings.finite_field_base import FiniteField

from .collector import in_main_thread, keep
from .compat import from_label, to_label
from .deferred import placeholder
from .format_4 import open_code_of_format_4
from .types import Array, Field, Reduced

FORMAT_VERSION = 5

# A saved code of Sage names the module of each decoder that was registered for its class. These
# modules have moved, and the package itself has all their decoders.
for _name in ("bms", "erasure", "multistage", "permutation", "recursive"):
    sys.modules[f"sage_bms.decoding._{_name}_decoder"] = sys.modules["sage_bms"]


@dataclasses.dataclass(frozen=True, eq=False)
class LabelMatrix:
    """A matrix that is saved as its ``labels``. It is accepted wherever a matrix is."""

    field: Field
    labels: Array


@dataclasses.dataclass(frozen=True, eq=False)
class CodeData:
    """The defining ``data`` of a code of one of Sage's families, free of Sage's own objects."""

    family: str
    data: tuple[Any, ...]


def fingerprint_of(parts: Iterable[Any]) -> str:
    """Return a hash of some strings and integer arrays, which is the same on every machine."""
    digest = hashlib.sha256()
    for part in parts:
        array = np.asarray(part)
        digest.update(repr(array.shape).encode())
        is_narrow = array.dtype.kind in "biu" and array.max(initial=0) < 256
        content = array.astype(np.uint8).tobytes() if is_narrow else str(array.tolist()).encode()
        digest.update(content)
    return digest.hexdigest()


def check_fingerprint(state: dict[str, Any], fingerprint: Callable[[], str]) -> None:
    if "fingerprint" in state and state["fingerprint"] != fingerprint():
        raise ValueError(
            "the saved bounds were proved for another code than the one that the file now "
            "describes; the file is damaged"
        )


def restore(version: int, name: str, arguments: tuple[Any, ...]) -> Any:
    r"""
    Rebuild a saved object. Sage's ``load`` and ``pickle`` call this for you.

    INPUT:

    - ``version`` -- the version of the format in which the object was saved
    - ``name`` -- the name of a public constructor of ``sage_bms``; or a dot and the name of a
      method of the first argument
    - ``arguments`` -- its positional arguments

    OUTPUT: the object that was saved

    EXAMPLES::

        sage: from sage_bms import restore
        sage: restore(1, 'AbelianCode', (GF(2), (3, 5), [(1, 1)]))
        [15, 11] Abelian Code over GF(2) of orders (3, 5)
    """
    if version > FORMAT_VERSION:
        raise ValueError(
            f"this object was saved in format {version}, and this release of sage_bms "
            f"reads formats up to {FORMAT_VERSION}; upgrade sage_bms"
        )
    saved_class = _class_of(name)
    # The dataclasses only store their arguments, so any thread can build them.
    if in_main_thread() or (dataclasses.is_dataclass(saved_class) and not _has_field(arguments)):
        return _build(version, name, arguments)
    reduced = restore, (version, name, arguments)
    return placeholder(saved_class, partial(_build, version, name, arguments), reduced)


restore.__module__ = "sage_bms"


def _class_of(name: str) -> type:
    """
    Return the class of a saved object. For a derived code, return one with the same memory layout.
    """
    package = sys.modules["sage_bms"]
    if name.startswith("."):
        return package.FastLinearCode
    name = {"berlekamp_massey_sakata": "LinearRelations", "ShortenedDecoder": "BMSDecoder"}.get(
        name, name
    )
    return getattr(package, name.partition(".")[0])


def _tag_of(value: Any) -> str | None:
    """Return the string with which a tuple starts, if any."""
    return value[0] if type(value) is tuple and value and isinstance(value[0], str) else None


def _has_field(value: Any) -> bool:
    if isinstance(value, tuple | dict):
        return any(map(_has_field, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str) and value == "@field"


def _build(version: int, name: str, arguments: tuple[Any, ...]) -> Any:
    arguments, state = _from_plain(arguments), dict[str, Any]()
    if arguments and (tag := _tag_of(arguments[-1])) in ("@proved", "@state"):
        arguments, (_, content) = arguments[:-1], arguments[-1]
        state = {"proved": content} if tag == "@proved" else content
    if name == "ShortenedDecoder":  # until format 5, it wrapped a decoder of the longer code
        code, longer = arguments
        radius = min(longer.decoding_radius(), code.length())
        return type(longer)(code, **longer._options() | {"radius": radius})
    if version == 4 and hasattr(_class_of(name), "_restore_state"):
        return open_code_of_format_4(partial(_call, name), name, arguments, state)
    return _call(name, arguments, state)


def _call(name: str, arguments: tuple[Any, ...], state: dict[str, Any]) -> Any:
    if name == ".product_code":  # a saved product keeps its encoder, even if it is abelian
        built = arguments[0]._plain_product(arguments[1])
    elif name.startswith("."):
        built = getattr(arguments[0], name[1:])(*arguments[1:])
    elif name.endswith("Decoder"):  # some options of a decoder can only be passed by name
        build = _class_of(name)
        built = build(**dict(zip(signature(build).parameters, arguments, strict=False)))
    else:
        built = attrgetter(name)(sys.modules["sage_bms"])(*arguments)
    if state:
        built._restore_state(state)
    return built


def saved_as(name: str, *arguments: Any, state: dict[str, Any] | None = None) -> Reduced:
    """Return the value of ``__reduce__`` for an object equal to ``sage_bms.name(*arguments)``."""
    arguments += (("@state", state),) if state else ()
    return restore, (FORMAT_VERSION, name, _to_plain(arguments))


class SavedByFields:
    """A base for public dataclasses, which are saved as their fields in order."""

    def __reduce__(self: Any) -> Reduced:
        values = (getattr(self, field.name) for field in dataclasses.fields(self))
        return saved_as(type(self).__name__, *values)


def _to_plain(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_to_plain, value))
    if type(value) is dict:
        return {key: _to_plain(item) for key, item in value.items()}
    if isinstance(value, LabelMatrix):
        labels = value.labels.ravel().tolist()
        packed = bytes(labels) if value.field.order() <= 256 else labels
        return "@matrix", _describe(value.field), *value.labels.shape, packed
    if isinstance(value, CodeData):
        return "@code", value.family, _to_plain(value.data)
    if isinstance(value, FiniteField):
        return _describe(value)
    if isinstance(parent(value), FiniteField):
        return "@element", _describe(value.parent()), to_label(value)
    if isinstance(value, Map):
        return "@map", *_to_plain((value.domain(), value(value.domain().gen())))
    return value


def _from_plain(value: Any) -> Any:
    if type(value) is dict:
        return {key: _from_plain(item) for key, item in value.items()}
    if type(value) is not tuple:
        return value
    if (tag := _tag_of(value)) == "@field":
        return _field(*value[1:])
    items = tuple(map(_from_plain, value))
    if tag == "@code":
        return CodeData(*items[1:])
    if tag == "@element":
        return from_label(*items[1:])
    if tag == "@matrix":
        _, field, rows, columns, labels = items
        is_packed = type(labels) is bytes
        flat = np.frombuffer(labels, np.uint8) if is_packed else np.array(labels, object)
        return LabelMatrix(field, flat.reshape(rows, columns))
    if tag == "@map":
        _, field, image = items
        if field.degree() == 1:
            return None  # a prime field has one embedding, which is the default
        return field.hom([image], image.parent(), check=False)
    return items


@lru_cache(maxsize=16)
def _describe(field: Field) -> Any:
    """
    Return the tuple that describes a field, or the field itself if it has options that tuples lack.
    """
    p, degree, name = int(field.characteristic()), int(field.degree()), field.variable_name()
    options: list[Any] = [(name, tuple(map(int, field.modulus())))]
    # Without a Conway polynomial, the modulus of GF(p^degree) may differ between processes.
    if degree == 1 or (hasattr(field, "_prefix") and exists_conway_polynomial(p, degree)):
        options.insert(0, (None, None))
    fitting = (option for option in options if _field(p, degree, *option) is field)
    return next((("@field", p, degree, *option) for option in fitting), field)


@lru_cache(maxsize=16)
def _field(p: int, degree: int, name: str | None, modulus: tuple[int, ...] | None) -> Field:
    options = {} if modulus is None else {"name": name, "modulus": GF(p)["x"](modulus)}
    field = GF(ZZ(p) ** degree, **options)
    return keep(field, field)
