"""Second step, compiled: a design's merit, and the best design of one region."""
