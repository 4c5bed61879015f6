"""The compiled kernel: it matches the Sage path word for word, and trusts no input."""

import numpy as np
import pytest
from examples import PATTERNS, field_with_own_modulus, make_error, named_code, random_code
from sage.all import GF, matrix

from sage_bms import AbelianCode, HyperbolicCode
from sage_bms._support import labels as _labels
from sage_bms.decoding import _kernel_path
from sage_bms.kernel import _kernel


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
        kernel = code.decoder(backend="kernel")
        weights = range(min(kernel.decoding_radius() + 4, code.length()))
        sent = code.random_element()
        words = [sent + make_error(rng, code, w, pattern) for w in weights for pattern in PATTERNS]
        result = kernel.decode_many(words)
        assert result == code.decoder(**vars(kernel.window()), backend="sage").decode_many(words)
        outcomes |= set(result.failed.tolist())
    assert outcomes == {True, False}


def test_decoders_fall_back_without_the_kernel(monkeypatch):
    monkeypatch.setattr(_kernel_path, "_kernel", None)
    monkeypatch.setattr(_labels, "look_up", None)
    code = named_code("A")
    assert code.decoder().backend() == "sage"
    assert code.decoder().decode_to_code([1, 1] + [0] * 13) == 0
    assert code.decoder().decode_many([[0] + [1] * 14]).codewords.tolist() == [[1] * 15]
    with pytest.raises(ValueError, match="without a C compiler"):
        code.decoder(backend="kernel")


def test_field_too_large_for_tables():
    with pytest.raises(ValueError, match=r"more than 2\^20 elements"):
        AbelianCode(GF(2), 47, [1]).decoder(backend="kernel")


@pytest.fixture
def tables(monkeypatch):
    """Return the arguments of a real kernel, one that votes."""
    seen = {}

    def spy(**arguments):
        seen.update(arguments)
        return build(**arguments)

    build = _kernel.Kernel
    with monkeypatch.context() as patch:
        patch.setattr(_kernel, "Kernel", spy)
        HyperbolicCode(GF(7), (6, 6), 9).decoder(backend="kernel")
    return seen


def test_kernel_checks_its_tables(tables):
    for name, value in tables.items():
        for wrong in (np.array(value) - 10**9, np.array(value) + 10**9):
            with pytest.raises(ValueError, match="must|no field|does not suit"):
                _kernel.Kernel(**{**tables, name: wrong})
    for name in set(tables) - {"characteristic", "radius"}:
        with pytest.raises(ValueError, match="must"):
            _kernel.Kernel(**{**tables, name: [tables[name]]})


def test_kernel_checks_its_words(tables):
    decode = _kernel.Kernel(**tables).decode
    for words in (np.zeros((1, 35)), np.full((2, 36), 7), np.full((2, 36), -1)):
        with pytest.raises(ValueError, match="must"):
            decode(words.astype(np.intc))


@pytest.mark.parametrize("dtype", [np.uint8, np.int8, np.int64, np.uint64, ">u2", object])
@pytest.mark.parametrize("threads", [1, 3])
def test_decode_many_on_arrays(dtype, threads, backend):
    decoder = named_code("B").decoder(backend=backend)
    count = 6000 if backend == "kernel" else 12
    words = np.zeros((49, count), dtype=dtype).T
    words[1::3, [4, 30]] = 7, 2
    words[2::3, :5] = 1
    before = words.copy()
    result = decoder.decode_many(words, threads=threads)
    assert (words == before).all()
    assert result.codewords.dtype == dtype
    assert result.failed.tolist() == [False, False, True] * (count // 3)
    assert result.error_counts.tolist() == [0, 2, 0] * (count // 3)
    assert not result.codewords[~result.failed].any()
    assert (result.codewords[2::3] == before[2::3]).all()


def test_decode_many_on_matrices_and_lists(backend, rng):
    code = named_code("D")
    decoder, sent = code.decoder(backend=backend), code.random_element()
    words = [sent + make_error(rng, code, 2) for _ in range(3)]
    result = decoder.decode_many(matrix(words))
    labels = [int(x.polynomial().change_ring(GF(101))(2)) for x in sent]
    assert result.codewords.tolist() == [labels] * 3
    assert result == decoder.decode_many([words[0], list(words[1]), code.to_polynomial(words[2])])
    for empty in ([], np.zeros((0, 25), dtype=int), matrix(GF(4), 0, 25)):
        assert decoder.decode_many(empty).codewords.shape == (0, 25)


def test_a_narrow_type_is_widened(backend):
    code = AbelianCode.from_nonzeros(GF(257), 8, [0, 1])
    sent = np.array([int(x) for x in code.encode([256, 3])])
    received = np.where(sent == 256, 0, sent).astype(np.uint8)
    assert (code.decoder(backend=backend).decode_many(received[None]).codewords == sent).all()


@pytest.mark.parametrize(
    ("words", "options", "message"),
    [
        (np.full((2, 25), 4), {}, "from 0 to 3, not 4"),
        (np.full((2, 25), -1), {}, "not -1"),
        (np.full((2, 25), 2**32), {}, "not 4294967296"),
        (np.zeros(25, dtype=int), {}, "shape"),
        (np.zeros((2, 24), dtype=int), {}, "shape"),
        (np.zeros((2, 25)), {}, "integer labels"),
        (matrix(GF(4), 2, 24), {}, "25 columns"),
        (matrix(GF(3), 2, 25), {}, "must lie in the field"),
        ([[0] * 25, [0] * 24], {}, "word 1 must have length 25"),
        ([0] * 25, {}, "word 0 must be a vector"),
        ([], {"threads": 0}, "threads must be at least 1"),
    ],
)
def test_bad_batches_are_refused(words, options, message, backend):
    with pytest.raises(ValueError, match=message):
        named_code("D").decoder(backend=backend).decode_many(words, **options)
