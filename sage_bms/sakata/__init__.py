"""The Berlekamp-Massey-Sakata algorithm on arrays, independent of any code."""
