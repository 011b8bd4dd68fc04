"""Running a file of policies through the formulas of a model."""
