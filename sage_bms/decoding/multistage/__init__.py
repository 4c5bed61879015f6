"""The multistage decoder, which reaches half the concatenation bound of an abelian code."""
