"""Experiments on plates, against synthetic stand-ins for CFD."""
