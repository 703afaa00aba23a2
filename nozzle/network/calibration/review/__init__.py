"""Third step: standard errors, faulty sensors and what else a user must know of the fit."""
