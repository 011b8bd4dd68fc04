"""The cells of a model as terms: Excel formulas that do not yet have addresses."""
