"""Where an abelian code vanishes: index groups, orbits, roots, defining sets, transforms."""
