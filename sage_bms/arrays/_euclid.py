"""
Polynomial gcds and shortest recurrences. Short polynomials go to Euclid's algorithm in the kernel,
and long ones to the subquadratic methods of Sage, NTL and PARI.

A polynomial is an array of its coefficients, starting with the constant term. The coefficients are
labels over a finite field, and elements otherwise. Only integers are passed to and from PARI, so no
PARI object outlives a call. PARI can be interrupted, but runs only in the main thread.
"""

from contextlib import suppress
from copy import copy

import numpy as np
from sage.all import pari
from sage.libs.ntl.ntl_GF2X import ntl_GF2X

from .._support.collector import in_main_thread
from .._support.polynomials import univariate_ring
from .._support.types import Array, Element, Field, Polynomial, Ring
from ..kernel import NoKernel
from ..labels._arithmetic import arithmetic_of
from ..labels._labels import labels_of
from ._table import is_finite_field

#: Sage builds some polynomials from a list in quadratic time, so longer lists are split in halves.
_LONGEST_LIST = 2**8
#: Up to these lengths, the kernel's quadratic algorithm is faster than the libraries: over GF(2),
#: over another prime field, and over an extension field.
_SHORT_BINARY, _SHORT_PRIME, _SHORT_EXTENSION = 2**8, 2**12, 2**15

# A template for a PARI function. It reads the `lists` of labels as the polynomials `f`, runs the
# program, and returns the labels of the monic `result`. Each list is passed as one big integer.
_ON_LABELS = """(p, modulus, base, numbers) ->
    my(lists = [digits(n, base)[^1] | n <- numbers]);
    my(is_prime = #modulus == 2, a = if(is_prime, Mod(1, p), ffgen(Polrev(modulus) * Mod(1, p))));
    my(element = n -> subst(Pol(digits(n, p)), 'x, a), label = c -> subst((c * a^0).pol, 'x, p));
    my(f = [Polrev(if(is_prime, v, apply(element, v))) * a^0 | v <- lists], result);
    {program};
    my(monic = Vec(result * a^0 / pollead(result)));
    fromdigits(if(is_prime, lift(monic), apply(label, monic)), base)"""

_GCD = "result = gcd(f[1], f[2])"
_QUOTIENT = r"result = f[1] \ f[2]"

# The half-gcd stops at the consecutive remainders r and s on either side of half the degree n. The
# cofactor of s is the recurrence, unless it fails in the last terms of the sequence. In that case
# one more division step is needed, whose quotient the sequence determines only in part. As in the
# Berlekamp-Massey algorithm, the undetermined coefficients are set to zero.
_RECURRENCE = r"""
    my(n = #lists[1], half = halfgcd('x^n * a^0, f[1]), r = half[2][1], s = half[2][2]);
    result = half[1][2, 2];
    if(s != 0 && poldegree(r) + poldegree(s) >= n,
        my(free = 'x^(n - 2 * poldegree(s)));
        result = half[1][1, 2] - (r \ s \ free) * free * result)"""


def shortest_recurrence(field: Field, sequence: Array) -> Array:
    """
    Return the relation that BMS finds for a ``sequence`` of labels that are not all zero.

    The equivalence of BMS in one variable with Euclid's algorithm is shown in [Dor1987]_.
    """
    return _in_pari(_RECURRENCE, field, sequence[::-1])


def monic_gcd(field: Field, f: Array, g: Array) -> Array:
    if _is_short(field, max(len(f), len(g))):
        with suppress(NoKernel):
            return arithmetic_of(field).compiled().monic_gcd(f, g)
    if _is_for_pari(field):
        return _in_pari(_GCD, field, f, g)
    if _is_binary(field):
        return _bits_of(_packed(f).GCD(_packed(g)))
    return _monic_coefficients(polynomial_of(field, f).gcd(polynomial_of(field, g)))


def monic_quotient(field: Field, f: Array, divisor: Array) -> Array:
    if _is_short(field, len(f)):
        with suppress(NoKernel):
            return arithmetic_of(field).compiled().monic_quotient(f, divisor)
    if _is_for_pari(field):
        return _in_pari(_QUOTIENT, field, f, divisor)
    if _is_binary(field):
        return _bits_of(_packed(f).DivRem(_packed(divisor))[0])
    return _monic_coefficients(polynomial_of(field, f) // polynomial_of(field, divisor))


def coefficients_of_integers(field: Field, integers: Array) -> Array:
    if not is_finite_field(field):
        return np.fromiter(map(field, integers.tolist()), object)
    residues = integers.astype(object) % int(field.characteristic())
    return residues.astype(labels_of(field).dtype)


def one_period(field: Field, period: int) -> Array:
    """Return x^period - 1."""
    integers = np.zeros(period + 1, dtype=np.int64)
    integers[[0, -1]] = -1, 1
    return coefficients_of_integers(field, integers)


def elements_of(field: Field, coefficients: Array) -> list[Element]:
    return labels_of(field).elements(coefficients) if is_finite_field(field) else list(coefficients)


def polynomial_of(field: Field, coefficients: Array) -> Polynomial:
    return _by_halves(univariate_ring(field), elements_of(field, coefficients))


def _by_halves(ring: Ring, elements: list[Element]) -> Polynomial:
    if len(elements) <= _LONGEST_LIST:
        return ring(elements)
    half = len(elements) // 2
    return _by_halves(ring, elements[:half]) + _by_halves(ring, elements[half:]).shift(half)


def _monic_coefficients(f: Polynomial) -> Array:
    field, elements = f.base_ring(), f.monic().list()
    if is_finite_field(field):
        return labels_of(field).of(elements)
    return np.fromiter(elements, object)


def _is_short(field: Field, length: int) -> bool:
    if not is_finite_field(field):
        return False
    if field.degree() > 1:
        return length <= _SHORT_EXTENSION
    return length <= (_SHORT_BINARY if _is_binary(field) else _SHORT_PRIME)


def _is_binary(field: Field) -> bool:
    """
    Return whether to call NTL directly, since over GF(2) Sage's conversions cost more than the gcd.
    """
    return bool(is_finite_field(field) and field.order() == 2)


def _packed(bits: Array) -> ntl_GF2X:
    """
    Convert bits into an NTL polynomial, through hexadecimal digits with the lowest digit first.
    """
    number = int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
    return ntl_GF2X("0x" + f"{number:x}"[::-1])


def _bits_of(f: ntl_GF2X) -> Array:
    number = int(f.hex().removeprefix("0x")[::-1], 16)
    packed = np.frombuffer(number.to_bytes(number.bit_length() // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, count=number.bit_length(), bitorder="little")


def _is_for_pari(field: Field) -> bool:
    """
    Return whether to use PARI. Over an extension field, Sage's gcd is slow and ignores Ctrl-C.
    """
    return bool(is_finite_field(field) and field.degree() > 1 and in_main_thread())


def _in_pari(program: str, field: Field, *polynomials: Array) -> Array:
    source = " ".join(_ON_LABELS.format(program=program).split())
    modulus = [0, 1] if field.degree() == 1 else list(map(int, field.modulus().list()))
    # If Ctrl-C comes while cypari2 converts a list entry by entry, it can be raised twice.
    width = int(field.order()).bit_length() // 8 + 1
    numbers = [  # the first digit is 1, which keeps leading zeros
        int.from_bytes(b"".join(n.to_bytes(width) for n in [1, *f.tolist()])) for f in polynomials
    ]
    result = _call_pari(source, int(field.characteristic()), modulus, 256**width, numbers)
    digits = result.to_bytes((result.bit_length() // (8 * width) + 1) * width, "little")
    labels = (int.from_bytes(digits[i : i + width], "little") for i in range(0, len(digits), width))
    return np.fromiter(labels, labels_of(field).dtype)


def _call_pari(source: str, *arguments: int | list[int]) -> int:
    """Call the function with this ``source``, and leave PARI as it was, also after Ctrl-C."""
    stack_size = pari.stacksize()
    try:
        # Do not bind a PARI object to a variable: a traceback would keep it, and any thread could
        # free it. The copy moves the function off PARI's stack, so cypari2 does not warn after an
        # interrupt.
        return int(copy(pari(source))(*arguments))
    finally:
        # Reset PARI's stack, which may have grown to hundreds of megabytes and never shrinks by
        # itself.
        pari.allocatemem(stack_size, pari.stacksizemax(), silent=True)
