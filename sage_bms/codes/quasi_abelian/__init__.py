"""Quasi-abelian codes, whose words consist of several blocks, each of which is a polynomial."""
