"""A design's chance of meeting its limits: the scatter, its samples, and their statistics."""
