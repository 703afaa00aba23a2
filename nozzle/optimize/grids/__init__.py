"""Solvers of problems on a hierarchy of grids."""
