"""First step: from a measurement file to operating points, readings and their errors."""
