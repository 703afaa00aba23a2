"""Solvers of finite sums, which can work on a sample of the terms."""
