"""Word error rates on the q-ary symmetric channel."""

from ._results import ErrorCounts, Simulation, plot_simulations
from ._simulate import simulate

__all__ = ["ErrorCounts", "Simulation", "plot_simulations", "simulate"]
