"""Compiled loops on integer tables."""
