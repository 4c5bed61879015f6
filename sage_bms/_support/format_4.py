"""
Opening the codes of format 4, whose meaning can depend on the version of Sage that saved them.

A construction such as ``permuted_code`` encoded by the rows that it gave in Sage 9.5, and by their
echelon form in Sage 10.8. The words of a juxtaposition depend on the encoders of its parts. So such
a code has two *readings*, one for each value of ``keeps_rows``, and the file does not say which.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, NoReturn

import numpy as np

#: The constructions whose encoder depended on the version of Sage.
_CONSTRUCTIONS = {
    ".construction_x",
    ".direct_sum",
    ".juxtapose",
    ".permuted_code",
    ".product_code",
    ".u_u_plus_v_code",
}
_ADVICE = "name that version, as in: with saved_by_sage('9.5'): code = load(path)"

#: The values of ``keeps_rows`` that the user has not ruled out.
_possible_readings = ContextVar[tuple[bool, ...]]("possible_readings", default=(True, False))


@contextmanager
def saved_by_sage(version: str) -> Iterator[None]:
    r"""
    Name the version of Sage that saved the files which are loaded inside a ``with`` block.

    Only a file of sage_bms 1.0 with a construction such as ``juxtapose`` or ``permuted_code`` can
    need this, and then an error says so. Once the code is saved again, it opens by itself.

    INPUT:

    - ``version`` -- a string: ``'9.5'``, or ``'10.8'`` or any later version

    EXAMPLES::

        sage: from sage_bms import AbelianCode, restore, saved_by_sage
        sage: C = AbelianCode(GF(2), 3, [0])
        sage: with saved_by_sage('9.5'):
        ....:     D = restore(4, '.permuted_code', (C, (3, 2, 1)))
        sage: D.generator_matrix()
        [1 0 1]
        [1 1 0]
    """
    match = re.match(r"(\d+)\.(\d+)", version) if isinstance(version, str) else None
    release = tuple(map(int, match.groups())) if match else ()
    if release != (9, 5) and release < (10, 8):
        raise ValueError(
            f"version must be '9.5', or '10.8' or later, not {version!r}. For another Sage, pass "
            "'9.5' if LinearCode(G).generator_matrix() is G there, and '10.8' if it is the echelon "
            "form of G"
        )
    token = _possible_readings.set((release == (9, 5),))
    try:
        yield
    finally:
        _possible_readings.reset(token)


class UnknownEncoder:
    """
    Stands for the message basis of a code whose readings have the same words, and refuses any use.
    """

    def refuse(self) -> NoReturn:
        raise ValueError(
            "the encoder of this code of sage_bms 1.0 depends on the version of Sage that saved "
            f"it; load the file again and {_ADVICE}"
        )

    def __getattr__(self, name: str) -> NoReturn:
        self.refuse()


def _readings_of(value: Any) -> dict[bool, Any]:
    return getattr(value, "__dict__", {}).get("_readings", {})


def open_code_of_format_4(
    build: Callable[[tuple[Any, ...], dict[str, Any]], Any],
    name: str,
    arguments: tuple[Any, ...],
    state: dict[str, Any],
) -> Any:
    """
    Return ``build(arguments, state)`` in the readings that fit, where the saved words are
    codewords.
    """
    if name not in _CONSTRUCTIONS and not any(map(_readings_of, arguments)):
        return build(arguments, state)

    def read(keeps_rows: bool) -> Any:
        operands = tuple(_readings_of(a)[keeps_rows] if _readings_of(a) else a for a in arguments)
        return build(operands, state | {"keeps_rows": keeps_rows})

    readings = {}
    for keeps_rows in _possible_readings.get():
        with suppress(KeyError, ValueError):
            readings[keeps_rows] = read(keeps_rows)
    if not readings:
        raise ValueError(
            "the saved word is not one of this code; the file is damaged, or was saved by another "
            "version of Sage"
        )
    if len(readings) == 1:
        (code,) = readings.values()
    elif readings[True] != readings[False]:
        raise ValueError(
            "this file of sage_bms 1.0 describes two different codes, depending on the version of "
            f"Sage that saved it; {_ADVICE}"
        )
    elif name not in _CONSTRUCTIONS:
        code = build(arguments, state)
    else:
        code = read(False)
        if not np.array_equal(*(reading._generator_rows() for reading in readings.values())):
            code._message_basis = UnknownEncoder()
    code._readings = readings
    return code
