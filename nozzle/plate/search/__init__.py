"""Searches for the best plate. A request passes through space, descent, methods and review."""
