"""From the formulas of one policy to machine code, by way of numba."""
