"""The permutation decoder, which re-encodes a word from several information sets."""
