"""Slow, plain calculations that share no code with the library."""
