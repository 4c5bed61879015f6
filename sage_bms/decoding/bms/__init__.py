"""The Berlekamp-Massey-Sakata decoder. Start with ``_decoder.py``, which lists its five steps."""
