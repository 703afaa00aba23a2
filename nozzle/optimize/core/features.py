"""The terms in which a problem says what it needs, and a solver what it can handle."""

from enum import Enum


class Feature(Enum):
    """A property of a problem. Each value completes the sentence "cannot handle ...".

    The last three are offers: any solver may leave them unused.
    """

    SCALAR = "an objective given as one number"
    RESIDUALS = "an objective given as a vector of residuals without derivatives"
    FINITE_SUM = "a finite sum of terms with gradients"
    SUM_OF_SQUARES = "a finite sum of squares with its Jacobian"
    GRIDS = "an objective on a hierarchy of grids"
    BOUNDS = "bounds"
    CONSTRAINTS = "constraints other than bounds"
    INTEGER = "integer variables"
    CATEGORICAL = "categorical variables"
    GRADIENT = "a gradient"
    FIDELITIES = "levels of fidelity"
    NOISE = "fresh samples of a noisy point"
