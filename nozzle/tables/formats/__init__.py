"""From a file's bytes to sheets of cells: one module a format. Nothing here knows a name."""
