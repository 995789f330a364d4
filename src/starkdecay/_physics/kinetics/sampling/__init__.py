"""Kinetic Monte Carlo: `walkers` follows atoms through the jumps of any one kind of level."""
