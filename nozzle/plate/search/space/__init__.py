"""First step: from a request's bounds to the regions of designs that may be chosen."""
