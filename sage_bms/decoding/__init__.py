"""
The decoders in Sage's framework, each in one file or folder.

A decoder reads its input and hands arrays of labels to its *searcher*, which finds the errors.
``_hard.py`` has the base class, and ``_searcher.py`` the interface of a searcher.
"""
