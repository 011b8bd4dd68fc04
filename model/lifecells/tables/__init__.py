"""Report tables: their layouts, their figures, and the check against expected figures."""
