"""Many words at once."""

import tracemalloc

import numpy as np
import pytest
from examples import make_error, named_code
from sage.all import GF, matrix

from sage_bms import AbelianCode

pytestmark = pytest.mark.quick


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
        (np.full((2, 25), -2), {}, "entry -2"),
        (np.full((2, 25), 2**32), {}, "not 4294967296"),
        (np.zeros(25, dtype=int), {}, "shape"),
        (np.zeros((2, 24), dtype=int), {}, "shape"),
        (np.zeros((2, 25)), {}, "integer labels"),
        (matrix(GF(4), 2, 24), {}, "25 columns"),
        (matrix(GF(3), 2, 25), {}, "must lie in the field"),
        ([[0] * 25, [0] * 24], {}, "word 1 must have length 25"),
        ([[2] * 25], {}, "wrap them in np.array"),
        ([0] * 25, {}, "word 0 must be a vector"),
        ([], {"threads": 0}, "threads must be at least 1"),
    ],
)
def test_bad_batches_are_refused(words, options, message, backend):
    with pytest.raises(ValueError, match=message):
        named_code("D").decoder(backend=backend).decode_many(words, **options)


def test_no_copy_of_a_whole_batch_is_made():
    code = named_code("B")
    words = np.zeros((10**5, 49), dtype=np.int64)
    masks, messages = words != 0, words[:, :41].copy()
    calls = [
        lambda: vars(code.decoder().decode_many(words)).values(),
        lambda: vars(code.decoder("BMSErrorErasure").decode_many(words, masks)).values(),
        lambda: [code.encode_many(messages)],
        lambda: [code.unencode_many(words)],
    ]
    for call in calls:
        tracemalloc.start()
        output = sum(array.nbytes for array in call())
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak - output < words.size / 2
