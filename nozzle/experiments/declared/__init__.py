"""Experiments on variables that the user declares, for which a solver proposes the points."""
