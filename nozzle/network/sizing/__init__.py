"""Choosing the properties of a network's elements, within limits that hold in every load case."""
