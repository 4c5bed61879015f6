"""Codes on the points of a grid, a curve, or any finite set."""
