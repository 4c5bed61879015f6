"""
The decoders in Sage's framework. The ``searchers/`` do the actual work, on the core of a code.

A word passes through these stages: input, syndromes, relations, error positions, error values, and
a final check.
"""
