"""Abelian codes, their encoders and their bounds. Nothing here knows of decoding."""
