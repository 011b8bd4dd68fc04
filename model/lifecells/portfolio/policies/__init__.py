"""A file of policies, read in chunks, with the faults of each row."""
