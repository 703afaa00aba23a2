"""Impossible inputs before a simulation; constraints, ranges and warnings after it."""
