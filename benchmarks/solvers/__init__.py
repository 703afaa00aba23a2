"""Each family of solvers on problems of its own kind."""
