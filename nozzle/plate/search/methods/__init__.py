"""Third step: the global ranking of regions, the penalty methods, and their history."""
