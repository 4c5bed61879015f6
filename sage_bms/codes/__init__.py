"""Linear codes: the words, weights and distances that all of them share, and the families."""
