"""One reading of a formula's syntax tree, shared by the Excel and numba back ends."""
