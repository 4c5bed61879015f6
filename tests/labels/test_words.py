"""Every form of a word, against every method that takes one."""

import galois
import numpy as np
import pandas as pd
import pytest
from examples import label, make_error
from sage.all import (
    GF,
    QQ,
    ZZ,
    CyclicPermutationGroup,
    GroupAlgebra,
    LaurentPolynomialRing,
    Zmod,
    codes,
    matrix,
    vector,
)
from sage.coding.encoder import EncodingError

from sage_bms import AbelianCode, HermitianCode, HyperbolicCode, berlekamp_massey_sakata

HAMMING = AbelianCode(GF(2), 7, [1])
CODES = {
    "GF(2)": HyperbolicCode(GF(2), (3, 5), 5),
    "GF(4)": HyperbolicCode(GF(4), (3, 5), 5),
    "GF(9)": HyperbolicCode(GF(9), (4, 2), 5),
    "curve over GF(4)": HermitianCode(GF(4), 3),
    "curve over GF(9)": HermitianCode(GF(9), 20),
}


def labels(word):
    return np.array(list(map(label, word)))


def as_galois(word):
    return galois.GF(int(word.base_ring().order()), compile="python-calculate")(labels(word))


def signed(word):
    """Write -1 for the label p - 1, if p is odd."""
    p = word.base_ring().characteristic()
    return np.where((labels(word) == p - 1) & (p > 2), -1, labels(word))


FLAT_FORMS = {
    "vector": lambda word: word,
    "sparse vector": lambda word: word.sparse_vector(),
    "list": list,
    "tuple": tuple,
    "array": labels,
    "bytes": lambda word: labels(word).astype(np.uint8),
    "booleans if binary": lambda word: labels(word).astype(
        bool if word.base_ring() is GF(2) else ">u2"
    ),
    "strided array": lambda word: np.repeat(labels(word), 2)[::2],
    "negative entries": signed,
    "array of integers as objects": lambda word: labels(word).astype(object),
    "array of elements": lambda word: np.fromiter(word, dtype=object),
    "galois": as_galois,
    "list of galois scalars": lambda word: list(as_galois(word)),
    "pandas": lambda word: pd.Series(labels(word)),
}
SHAPED_FORMS = {
    "ring element": lambda word, code: code.to_polynomial(word),
    "polynomial": lambda word, code: code.to_polynomial(word).lift(),
    "matrix": lambda word, code: matrix(*code.orders(), list(word)),
    "nested lists": lambda word, code: [list(row) for row in matrix(*code.orders(), list(word))],
    "grid": lambda word, code: labels(word).reshape(code.orders()),
    "list of rows": lambda word, code: list(labels(word).reshape(code.orders())),
    "galois grid": lambda word, code: as_galois(word).reshape(code.orders()),
    "data frame": lambda word, code: pd.DataFrame(labels(word).reshape(code.orders())),
}
CASES = [
    (name, form)
    for name, code in CODES.items()
    for form in [*FLAT_FORMS, *(SHAPED_FORMS if isinstance(code, AbelianCode) else [])]
]


@pytest.mark.parametrize(("name", "form"), CASES)
def test_every_method_takes_every_form(name, form, rng):
    code = CODES[name]
    is_abelian = isinstance(code, AbelianCode)

    def shown(word):
        return FLAT_FORMS[form](word) if form in FLAT_FORMS else SHAPED_FORMS[form](word, code)

    message = (code.base_field() ** code.dimension()).random_element()
    sent, error = message * code.generator_matrix(), make_error(rng, code, 2)
    word = shown(sent + error)
    assert shown(sent) in code
    assert word not in code
    assert code(shown(sent)) == code.to_vector(shown(sent)) == sent
    assert code.to_labels(word).tolist() == labels(sent + error).tolist()
    assert code.syndrome(word) == code.parity_check_matrix() * error
    assert code.unencode(shown(sent)) == code.decode_to_message(word) == message
    assert code.unencode_many([shown(sent)]).tolist() == [labels(message).tolist()]
    with pytest.raises(EncodingError, match="not in the code"):
        code.unencode(word)
    if form in FLAT_FORMS:
        assert code.encode(shown(message)) == sent
        assert code.encode_many([shown(message)]).tolist() == [labels(sent).tolist()]
    if is_abelian:
        assert code.to_polynomial(word) == code.to_polynomial(sent + error)
        assert code.encode(shown(sent), "Polynomial") == sent
        assert code.encode(code.unencode(shown(sent), "Polynomial"), "Polynomial") == sent

    for decoder in [
        code.decoder(),
        *([code.decoder("Permutation", radius=2)] if is_abelian else []),
    ]:
        assert decoder.decode_to_code(word) == sent
        assert decoder.decode_to_list(word) == [sent]
        assert decoder.decode_to_message(word) == message
        assert decoder.error_vector(word) == error
        assert decoder.decode_many([word, word]).codewords.tolist() == [labels(sent).tolist()] * 2
    assert code.decoder().trace(word) == code.decoder().trace(error)
    assert code.decoder().locator_ideal(word).gens() == code.decoder().locator_ideal(error).gens()

    mask = (GF(2) ** code.length())([int(x != 0) for x in error])
    masks = [
        FLAT_FORMS.get(form, labels)(mask),
        *([labels(mask).reshape(code.orders()) > 0] if is_abelian else []),
    ]
    erasures = code.decoder("BMSErrorErasure")
    for erased in masks:
        assert erasures.decode_to_code((word, erased)) == sent
        assert erasures.decode_many([word], [erased]).codewords.tolist() == [labels(sent).tolist()]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("name", CODES)
def test_every_form_of_a_batch(name):
    code = CODES[name]
    words = [code.random_element() for _ in range(3)]
    rows = np.array(list(map(labels, words)))
    field = type(as_galois(words[0]))
    batches = [rows, np.asfortranarray(rows), field(rows), pd.DataFrame(rows), matrix(words), words]
    batches += [
        matrix(words).numpy(dtype=object),
        np.array(list(map(signed, words))),
        pd.Series(list(rows)),
    ]
    if name == "GF(2)":
        batches += [matrix(words).numpy(), rows.tolist(), rows > 0, rows.reshape(3, *code.orders())]
    for batch in batches:
        assert code.decoder().decode_many(batch).codewords.tolist() == rows.tolist()
        assert code.encode_many(code.unencode_many(batch)).tolist() == rows.tolist()
    assert code.decoder().decode_many(iter(words)).codewords.tolist() == rows.tolist()


@pytest.mark.parametrize(
    ("code", "options", "message"),
    [
        (
            AbelianCode(GF(64), 63, [1, 2]),
            (64, 1, "x^6+x+1"),
            r"x\^6 \+ x \+ 1.*x\^6 \+ x\^4 \+ x\^3",
        ),
        (AbelianCode(GF(16), 15, [1, 2]), (17, 1, None), r"GF\(17\).*GF\(16\)"),
    ],
)
def test_galois_arrays_of_another_field_are_refused(code, options, message):
    word = galois.GF(options[0], irreducible_poly=options[2], compile="python-calculate").Zeros(
        code.length()
    )
    decoder = code.decoder()
    calls = [decoder.decode_to_code, code.to_vector, code.syndrome, code.unencode]
    calls += [lambda w: decoder.decode_many(w[None]), lambda w: decoder.decode_many([list(w)])]
    calls += [
        lambda w: code.encode(w[2:]),
        lambda w: berlekamp_massey_sakata(w, field=code.base_field()),
    ]
    for call in calls:
        with pytest.raises(ValueError, match=message):
            call(word)
    with pytest.raises(ValueError, match=message):
        word in code  # noqa: B015


def test_galois_arrays_as_tables():
    word = (GF(9) ** 6).random_element()
    relations = berlekamp_massey_sakata(list(word))
    for table in (as_galois(word), list(as_galois(word))):
        assert (
            berlekamp_massey_sakata(table, field=GF(9))
            == berlekamp_massey_sakata(table)
            == relations
        )


def test_labels_are_not_guessed_from_lists():
    code = AbelianCode(GF(4), 3, [1])
    assert np.array([2, 2, 2]) in code
    for word in ([2, 2, 2], np.array([4, 4, 4]), np.array([1.0, 1.0, 1.0])):
        with pytest.raises(ValueError, match="label"):
            word in code  # noqa: B015


def test_a_syndrome_needs_a_word():
    with pytest.raises(ValueError, match="length 7"):
        HAMMING.syndrome([1, 0])


def test_indices_may_be_residues_and_exact_quotients():
    bch = codes.BCHCode(GF(2), 15, 5)
    code = AbelianCode(GF(2), 15, [1, 3])
    assert AbelianCode(GF(2), 15, bch.defining_set()) == code
    cosets = Zmod(15).cyclotomic_cosets(2)
    assert AbelianCode(GF(2), QQ(45) / 3, [*cosets[1], *cosets[2]]) == code
    assert code.decoder(offset=Zmod(15)(1), radius=QQ(4) / 2) == code.decoder(offset=1)
    with pytest.raises(ValueError, match="must be"):
        AbelianCode(GF(2), QQ(45) / 2, [1])


def test_generators_in_every_form():
    assert AbelianCode.from_generators(GF(2), 7, HAMMING.gens()) == HAMMING
    x, y = LaurentPolynomialRing(GF(2), "x,y").gens()
    expected = AbelianCode.from_generators(GF(2), (3, 3), [1 + y + x**2])
    assert AbelianCode.from_generators(GF(2), (3, 3), [1 + y + x**-1]) == expected
    t = LaurentPolynomialRing(GF(2), "t").gen()
    assert AbelianCode.from_generators(GF(2), 7, [t**-1 + 1 + t**2]) == HAMMING
    with pytest.raises(ValueError, match="must be a polynomial"):
        AbelianCode.from_generators(
            GF(2), 7, [GroupAlgebra(CyclicPermutationGroup(7), GF(2)).one()]
        )


def test_an_unaligned_array_is_copied():
    code = AbelianCode(GF(257), 4, [0, 1])
    messages = np.frombuffer(bytearray(17), np.uint32, offset=1).reshape(2, 2)
    messages[:] = [[1, 2], [256, 0]]
    assert not messages.flags.aligned
    assert code.unencode_many(code.encode_many(messages)).tolist() == [[1, 2], [256, 0]]


@pytest.mark.parametrize("field", [GF(2), GF(4)])
@pytest.mark.parametrize("form", [np.array, list, vector, lambda signs: list(map(ZZ, signs))])
def test_a_negative_symbol_is_refused_in_characteristic_2(form, field):
    code, sent = AbelianCode(field, 7, [1]), np.array([1, 0, 1, 1, 1, 0, 0])
    signs, word = 1 - 2 * sent, np.array([1, -1, 1, 1, 1, 0, -1])
    for given in (signs, word):
        with pytest.raises(ValueError, match=r"-1.*\(1 - signs\) // 2.*\(word, word < 0\)"):
            code.decode_to_code(form(given.tolist()))
        with pytest.raises(ValueError, match="a sign would be lost"):
            code.decoder().decode_many([form(given.tolist())])
    assert code.to_labels((1 - signs) // 2).tolist() == sent.tolist()
    filled = code.decoder("BMSErrorErasure").decode_to_code((form(word.tolist()), word < 0))
    assert filled == code.to_vector(sent)
