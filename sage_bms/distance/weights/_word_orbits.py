"""A set of words that is closed under a group and the scalars, stored by representatives."""

from fractions import Fraction

import numpy as np

from ..._support.limits import MAX_LABEL_ENTRIES, TooLarge
from ..._support.parallel import rows_per_chunk
from ..._support.progress import in_progress
from ..._support.types import Array
from ...labels._arithmetic import Arithmetic
from ...labels._symmetry import GroupEnumeration


def sorted_rows(rows: Array) -> tuple[Array, Array]:
    """Return the distinct rows in lexicographic order, and where each occurs first."""
    if rows.dtype == object:
        firsts = {row: i for i, row in reversed(list(enumerate(map(tuple, rows))))}
        places = np.array([firsts[row] for row in sorted(firsts)], dtype=np.int64)
    else:  # big-endian bytes sort as the rows do
        keys = np.ascontiguousarray(rows, dtype=rows.dtype.newbyteorder(">"))
        places = np.unique(keys.view(f"V{keys.itemsize * rows.shape[1]}"), return_index=True)[1]
    return rows[places], places


class WordOrbits:
    """
    The orbits of some words under a ``group`` and the nonzero scalars.

    Each position has a fixed pseudo-random score, and the score of a word is the sum over its
    support. The *representatives* of an orbit are its words of least score that start with the
    symbol 1; usually there is one. If t group elements map a word to a representative, then each
    representative stands for |G| / t of the orbit's words that start with 1.
    """

    def __init__(self, field: Arithmetic, group: GroupEnumeration) -> None:
        self._field, self._images = field, np.array(list(group.elements()))  # (elements, length)
        self._scales = None if group.multipliers is None else np.array(list(group.scales(field)))
        # Sums of these scores are exact in floating point, so BLAS can compute them.
        length = self._images.shape[1]
        scores = np.random.default_rng(0).integers(0, 2**30, length).astype(float)
        self._scores = scores[np.argsort(self._images, axis=1)].T  # (length, elements)
        #: Pairs of an array of representatives and their numbers t. The first has no repeats.
        self._parts = [(np.zeros((0, length), dtype=field.dtype), np.zeros(0, dtype=np.int64))]
        self._unmerged = 0

    def add(self, words: Array) -> None:
        size = rows_per_chunk(max(self._images.shape))
        for some in (words[start : start + size] for start in range(0, len(words), size)):
            scores = (some != 0).astype(float) @ self._scores
            rows, elements = np.nonzero(scores == scores.min(axis=1, keepdims=True))
            ties = np.bincount(rows)[rows]
            # A word with a large stabilizer has many ties, so the images are formed in chunks too.
            for part in (slice(start, start + size) for start in range(0, len(rows), size)):
                images = self._normalized(self._moved(some[rows[part]], elements[part]))
                self._parts.append((images, ties[part]))
                self._unmerged += images.size
                if self._unmerged > max(self._parts[0][0].size, 2**22):
                    self._merge()

    def _moved(self, words: Array, elements: Array) -> Array:
        images = np.take_along_axis(words, self._images[elements], axis=1)
        scales = self._scales
        return images if scales is None else self._field.multiply(images, scales[elements])

    def _normalized(self, words: Array) -> Array:
        if self._field.size == 2:
            return words
        leading = np.take_along_axis(words, (words != 0).argmax(axis=1, keepdims=True), axis=1)
        return self._field.multiply(words, self._field.inverse(leading))

    def _merge(self) -> tuple[Array, Array]:
        words, places = sorted_rows(np.vstack([words for words, _ in self._parts]))
        if words.size > MAX_LABEL_ENTRIES:
            raise TooLarge(
                f"there are at least {len(words)} orbits of these words, and their representatives "
                "are past the limit of 2^26 entries"
            )
        ties = np.concatenate([ties for _, ties in self._parts])[places]
        self._parts, self._unmerged = [(words, ties)], 0
        return words, ties

    def count(self) -> int:
        ties, counts = (a.tolist() for a in np.unique(self._merge()[1], return_counts=True))
        return int(sum(map(Fraction, counts, ties)) * len(self._images)) * self._field.units

    def words(self) -> Array:
        """Return all words, sorted."""
        check_word_count(self.count(), self._images.shape[1])
        field, (representatives, _) = self._field, self._merge()
        lines = [representatives[:0]]
        size = rows_per_chunk(self._images.size)
        for start in in_progress(range(0, len(representatives), size), "orbits"):
            some = representatives[start : start + size]
            images = field.monomial_map(some, self._images, self._scales)
            lines.append(sorted_rows(self._normalized(images.reshape(-1, images.shape[2])))[0])
        words = np.vstack(lines)
        if field.size > 2 and len(words):
            units = np.arange(1, field.size).astype(field.dtype)
            words = field.multiply(words[:, None], units[:, None]).reshape(-1, words.shape[1])
        return sorted_rows(words)[0]


def check_word_count(count: int, length: int) -> None:
    if count * length > MAX_LABEL_ENTRIES:
        raise TooLarge(
            f"there are {count} such words, and a {count} x {length} array is past the limit of "
            "2^26 entries"
        )
