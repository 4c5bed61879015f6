"""
Word error rates on the symmetric, the Gaussian and the erasure channel, and on Sage's channels.
"""

from ._burst_channel import BurstChannel
from ._results import ErrorCounts, Simulation, plot_simulations
from ._simulate import simulate, simulate_channels, simulate_erasures, simulate_gaussian

__all__ = [
    "BurstChannel",
    "ErrorCounts",
    "Simulation",
    "plot_simulations",
    "simulate",
    "simulate_channels",
    "simulate_erasures",
    "simulate_gaussian",
]
