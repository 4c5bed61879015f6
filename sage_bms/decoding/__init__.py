"""
Decoding of abelian codes.

A word travels in one line: input, syndromes, relations, error positions, error values, check.
"""
