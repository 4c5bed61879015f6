"""
The defining sets of abelian codes: index groups, orbits, roots of unity and Fourier transforms.
"""
