"""Second step: the values that minimize chi-square."""
