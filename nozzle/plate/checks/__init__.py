"""Impossible inputs before a simulation; ranges of validity and warnings after it."""
