"""Solvers that follow a gradient within bounds: the problem's own, or one by differences."""
