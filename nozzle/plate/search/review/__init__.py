"""Last step: the chosen design's reliability, what holds it, and what it misses."""
