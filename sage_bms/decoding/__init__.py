"""
The decoders. ``paths/`` has the ways in which they find errors.

A word travels in one line: input, syndromes, relations, error positions, error values, check.
"""
