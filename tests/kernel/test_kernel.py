"""The compiled kernel: it matches the Sage path word for word, and trusts no input."""

from types import SimpleNamespace

import numpy as np
import pytest
from examples import PATTERNS, field_with_own_modulus, make_error, named_code, random_code
from sage.all import GF

from sage_bms import AbelianCode, HermitianCode, HyperbolicCode, kernel
from sage_bms.labels._arithmetic import arithmetic_of
from sage_bms.labels._labels import labels_of


@pytest.mark.parametrize(
    ("field", "orders"),
    [
        (GF(2), (5, 7)),
        (GF(2), (45,)),
        (GF(2), (3, 1, 3, 5)),
        (GF(3), (4, 8)),
        (GF(4), (3, 3, 3)),
        (GF(5), (4, 6)),
        (GF(8), (7, 3)),
        (field_with_own_modulus(9), (8, 2)),
        (GF(2), (257,)),
    ],
    ids=str,
)
def test_both_backends_agree_at_every_weight(field, orders, rng):
    outcomes = set()
    for density in (0.1, 0.3, 0.5) if orders != (257,) else (0.01,):
        code = random_code(rng, field, orders, density)
        compiled = code.decoder(backend="kernel")
        weights = range(min(compiled.decoding_radius() + 4, code.length()))
        sent = code.random_element()
        words = [sent + make_error(rng, code, w, pattern) for w in weights for pattern in PATTERNS]
        result = compiled.decode_many(words)
        assert result == code.decoder(**vars(compiled.window()), backend="sage").decode_many(words)
        outcomes |= set(result.failed.tolist())
    assert outcomes == {True, False}


def test_decoders_fall_back_without_the_kernel(without_kernel):
    code = named_code("A")
    assert code.decoder().backend() == code.decoder("Permutation").backend() == "sage"
    assert code.decoder().decode_to_code([1, 1] + [0] * 13) == 0
    assert code.decoder().decode_many([[0] + [1] * 14]).codewords.tolist() == [[1] * 15]
    with pytest.raises(ValueError, match="without a C compiler"):
        code.decoder(backend="kernel")


def test_what_is_too_large_for_the_kernel():
    with pytest.raises(ValueError, match=r"more than 2\^20 elements"):
        AbelianCode(GF(2), 47, [1]).decoder(backend="kernel")
    code = HyperbolicCode(GF(101), (100, 100, 100), 1001)
    with pytest.raises(ValueError, match=r"more than 2\^26 coefficients"):
        code.decoder(offset=(0, 0, 0), order="graded", backend="kernel")


@pytest.fixture
def calls(monkeypatch):
    """Return the arguments with which the package builds each kind of object in the kernel."""
    compiled, seen = kernel.compiled(), {}

    def spy(name):
        def build(*arguments, **options):
            seen[name] = getattr(compiled, name), list(arguments), options
            return seen[name][0](*arguments, **options)

        return build

    with monkeypatch.context() as patch:
        spies = {name: spy(name) for name in ENTRIES}
        patch.setattr(kernel, "_compiled", SimpleNamespace(**{**vars(compiled), **spies}))
        abelian = HyperbolicCode(GF(7), (6, 6), 9)
        abelian.decoder("Permutation", radius=2, backend="kernel")
        curve = HermitianCode(GF(9), 16)
        curve.decoder(backend="kernel").decode_to_code(curve.random_element())
    return seen


ENTRIES = [
    "Checks",
    "Decoder",
    "GridEncoder",
    "Enumerator",
    "MatrixEncoder",
    "Permuter",
    "best_offset",
]


@pytest.mark.parametrize("name", ENTRIES)
def test_kernel_checks_its_tables(name, calls):
    build, arguments, options = calls[name]
    given = {**dict(enumerate(arguments)), **options}
    numeric = {key: np.array(x) for key, x in given.items() if np.array(x).dtype.kind in "iu"}
    assert numeric
    for key, value in numeric.items():
        # An empty array has no entry to put out of range, but it still has a shape.
        out_of_range = [value.astype(int) - 2**40, value.astype(int) + 2**40] if value.size else []
        for wrong in (*out_of_range, value[None]):
            changed = {**given, key: wrong}
            positional = [changed.pop(i) for i in range(len(arguments))]
            with pytest.raises(ValueError, match="must"):
                build(*positional, **changed)


@pytest.mark.parametrize(("p", "powers"), [(2, [1, 2, 2]), (2, [1, 2]), (3, [0, 1]), (2, [])])
def test_kernel_checks_its_fields(p, powers):
    with pytest.raises(ValueError, match="must|no field"):
        kernel.compiled().Field(p, powers)


def test_kernel_checks_its_words(calls):
    build, arguments, options = calls["Decoder"]
    decoder, zeros = build(*arguments, **options), np.zeros((2, 27), dtype=np.uint8)
    for words in (zeros[:, 1:].copy(), zeros + 9, zeros.astype(np.uint32), zeros[0]):
        with pytest.raises(ValueError, match="must"):
            decoder.decode(words)
    with pytest.raises(ValueError, match="erased must"):
        decoder.decode(zeros, zeros)


@pytest.mark.parametrize(
    "field", [GF(2), GF(7), GF(256), GF(3**7), field_with_own_modulus(9)], ids=str
)
def test_euclid_against_sage(field, rng):
    ring, labels, compiled = field["x"], labels_of(field), arithmetic_of(field).compiled()

    def coefficients(f):
        return labels.of([*f.list(), field.zero()])

    for _ in range(40):
        common, f, g = (ring.random_element(degree=rng.randrange(9)) for _ in range(3))
        f, g = f * common * rng.choice([0, 1, 1, 1]), g * common
        for found, expected in [
            (compiled.monic_gcd(coefficients(f), coefficients(g)), f.gcd(g)),
            (compiled.monic_gcd(coefficients(g), coefficients(f)), f.gcd(g)),
            (compiled.monic_quotient(coefficients(f), coefficients(g)), f // g),
        ]:
            assert found.dtype == labels.dtype
            assert labels.elements(found) == (expected and expected.monic()).list()
    with pytest.raises(ZeroDivisionError):
        compiled.monic_quotient([1], [0])
    with pytest.raises(ValueError, match="labels of the field"):
        compiled.monic_gcd([1], [int(field.order())])


@pytest.mark.parametrize(
    ("q", "orders", "t"),
    [
        (2, (511,), 7),
        (2, (4095,), 16),
        (2, (73, 7), 4),
        (512, (73,), 5),
        (3, (26, 26), 8),
        (3, (242,), 9),
        (9, (80,), 6),
        (31, (30, 30), 8),
        (25, (24, 6), 4),
        (127, (126,), 20),
        (131, (130,), 20),
    ],
)
@pytest.mark.parametrize("bits", [0, 512])
def test_rows_of_digits_find_the_errors_that_were_added(q, orders, t, bits, rng):
    code = HyperbolicCode(GF(q), orders, 2 * t + 1)
    sent = [code.random_element() for _ in range(t + 1)]
    words = [c + make_error(rng, code, w, p) for p in PATTERNS for w, c in enumerate(sent)]
    kernel.compiled().use_vector_code(bits)
    try:
        result = code.decoder(backend="kernel").decode_many(words)
    finally:
        kernel.compiled().use_vector_code()
    assert list(map(code.to_vector, result.codewords)) == sent * len(PATTERNS)
