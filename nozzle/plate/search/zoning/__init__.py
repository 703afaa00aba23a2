"""The search among zoned plates: a plan, its descent, its rounding, and the walk between plans.

Only a request for more than one zone compiles any of this.
"""
