"""What a rerun is, as plain data and the rules on it. Every evaluator follows these rules."""
