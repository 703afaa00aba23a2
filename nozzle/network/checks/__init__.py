"""The topology before a solve; failures, backflow and warnings after it."""
