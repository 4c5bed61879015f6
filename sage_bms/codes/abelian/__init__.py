"""Abelian codes, their encoders and their families."""
