"""What all solvers share: problems, variables, runs and solutions. It knows no solver."""
