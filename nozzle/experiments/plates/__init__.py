"""Experiments on a plate, for which our model is the cheap level."""
