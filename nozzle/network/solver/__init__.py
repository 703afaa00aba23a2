"""The compiled solver: Newton's method, the energy balance, sparse factors and sensitivities."""
