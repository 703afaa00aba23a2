"""Solvers that need only a function's values."""
